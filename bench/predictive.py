"""Times the predictive step of an exported controller beside other MPC solvers.

Every law closes the loop on the same plant FMU, through the task of `bench/run plants`.
"""

import os
import shutil
import struct
import subprocess
import tempfile
import zlib
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TextIO
from zipfile import ZipFile

import fmpy
import numpy as np
from peers import compiled
from plant_cases import CASES
from plant_loop import VARIANTS, Array, Law, Rig, exported, run
from plant_peers import ExactMpc
from plants import design
from predictive_peers import RealTimeSqp, Tiny

HORIZON = 40
LAW_HEADER, LAW_SECTION = 16, 41


@dataclass(frozen=True)
class Timed:
    seconds: Array
    """Of each sample in all variants of the task."""
    error: float
    heap: int = 0

    def cells(self) -> str:
        median, rare = 1e6 * np.percentile(self.seconds, [50, 99.9])
        return f"{median:.1f} | {rare:.1f} | {self.error:.4f}"


def replayed(rig: Rig, controller: Path, inputs: list[list[float]], work: Path) -> Array:
    """The heap, and then each sample's nanoseconds and first command, from a host in C."""
    folder = Path(fmpy.extract(controller, tempfile.mkdtemp(dir=work)))
    model = fmpy.read_model_description(folder)
    references = {v.name: str(v.valueReference) for v in model.modelVariables}
    names = [f"u_{rig.inputs[0]}", *(f"r_{name}" for name in rig.case.track)]
    names += [f"y_{name}" for name in rig.case.states]
    command = [str(compiled("replay", work)), f"{folder}/binaries/linux64/NgrcController.so"]
    command += [model.guid, (folder / "resources").as_uri(), str(rig.case.step)]
    text = "\n".join(" ".join(map(repr, row)) for row in inputs)
    printed = subprocess.check_output(command + [references[n] for n in names], input=text.encode())
    return np.array(printed.split(), float).reshape(-1, 2)


def ours(rig: Rig, controller: Path, work: Path) -> Timed:
    inputs: list[list[float]] = []
    commands: list[float] = []

    def recorded(law: Law, set_points: Array, states: Array) -> Array:
        inputs.append([*set_points.tolist(), *states.tolist()])
        command = law(set_points, states)
        commands.append(command[0])
        return command

    seconds, errors = [], []
    for factor, load in VARIANTS:
        inputs.clear()
        commands.clear()
        with exported(rig, controller, rig.case.step) as law:
            errors.append(run(rig, rig.case.step, partial(recorded, law), factor, load).mean)
        table = replayed(rig, controller, inputs, work)
        if table[1:, 1].tolist() != commands:
            raise RuntimeError("the timed controller does not repeat the closed loop's commands")
        seconds.append(1e-9 * table[1:, 0])
    return Timed(np.concatenate(seconds), float(np.mean(errors)), int(table[0, 0]))


def theirs(rig: Rig, fresh: Callable[[], ExactMpc | RealTimeSqp | Tiny], repeats: int) -> Timed:
    """Only the solver's own call counts, and each sample gets its least time, as ours does."""
    rounds = []
    for _ in range(repeats):
        laws = [fresh() for _ in VARIANTS]
        errors = [
            run(rig, rig.case.step, law, *v).mean for law, v in zip(laws, VARIANTS, strict=True)
        ]
        rounds.append(np.concatenate([law.seconds for law in laws]))
    return Timed(np.min(rounds, axis=0), float(np.mean(errors)))


def with_horizon(controller: Path, horizon: int, work: Path) -> Path:
    """The same twin and weights. The horizon is the third number of the law's section."""
    folder = Path(fmpy.extract(controller, tempfile.mkdtemp(dir=work)))
    law = folder / "resources/law.bin"
    content = law.read_bytes()
    numbers = np.frombuffer(content[LAW_HEADER:], "<f8").copy()
    at = 0
    while numbers[at] != LAW_SECTION:
        at += 2 + int(numbers[at + 1])
    numbers[at + 4] = horizon
    body = numbers.tobytes()
    law.write_bytes(content[: LAW_HEADER - 4] + struct.pack("<I", zlib.crc32(body)) + body)
    return Path(shutil.make_archive(str(folder), "zip", folder))


def main(work: Path, table: TextIO) -> None:
    say = partial(print, file=table, flush=True)
    say("| Plant | Law | Median (µs) | 99.9th percentile | Error | Times as slow as ngrc |")
    say("|---" * 6 + "|")
    rigs = {}
    for name in ("CSTR", "DCPM"):
        case = next(case for case in CASES if case.name == name)
        rig = rigs[name] = design(case, case.step, work / name).rig
        own = ours(rig, with_horizon(work / name / "controller.fmu", HORIZON, work), work)
        say(f"| {name} | ngrc | {own.cells()} | |")
        others = (
            {
                "do-mpc": theirs(rig, partial(ExactMpc, rig, 0.3, 2.0), 1),
                "CasADi's SQP": theirs(rig, RealTimeSqp.maker(rig, work), 3),
            }
            if name == "CSTR"
            else {"TinyMPC": theirs(rig, partial(Tiny, rig), 15)}
        )
        for peer, timed in others.items():
            ratio = np.median(timed.seconds) / np.median(own.seconds)
            say(f"| {name} | {peer} | {timed.cells()} | {ratio:.3g} |")

    say("\n| Horizon | Median (µs) | 99.9th percentile | Error | Heap (kB) |\n" + "|---" * 5 + "|")
    for horizon in (HORIZON, 100, 200, 400):
        timed = ours(rigs["CSTR"], with_horizon(work / "CSTR/controller.fmu", horizon, work), work)
        say(f"| {horizon} | {timed.cells()} | {timed.heap / 1e3:.0f} |")
    with ZipFile(work / "CSTR/controller.fmu") as fmu:
        for name in ("binaries/linux64/NgrcController.so", "resources/law.bin"):
            say(f"\n{name} has {fmu.getinfo(name).file_size / 1e3:.1f} kB.")


if __name__ == "__main__":
    # OpenModelica's FMUs and the solvers print to standard output.
    with os.fdopen(os.dup(1), "w") as console, open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        with tempfile.TemporaryDirectory() as temporary:
            main(Path(temporary), console)
