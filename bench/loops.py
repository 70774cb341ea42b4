"""Designs from the logs of twenty loops, with and without set-point steps, and tries each result
on the true plant. Arguments are the loops' numbers; runs stay in LOOPS_WORK if that is set.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from fmpy_host import CO_SIMULATION, opened
from loop_cases import LEVEL, LOOPS, STEP, Array, Law, Loop, Plant, in_service, loads, write_log
from run_folder import NGRC

TRACKED = 1.0
COMMANDED = 10.0
"""Half the widths of the ranges, about the level."""

HOLD = 400
SET_POINTS = [0.8, -0.8, 0.3]

OFFSET = 0.1
RIPPLE = 0.5
"""The most that the mean and the RMS error may be in the second half of a hold."""


def errors(loop: Loop, law: Law) -> Array:
    """By hold, sample and signal, on the true plant under a load that the log does not have."""
    size = len(loop.pids)
    random = np.random.default_rng(len(LOOPS))
    plant = Plant(loop)
    signals = np.zeros(size)
    rows = []
    for k, load in enumerate(loads(loop, random, HOLD * len(SET_POINTS))):
        wanted = np.roll(SET_POINTS, -(k // HOLD))[:size]
        rows.append(signals - wanted)
        signals = plant.step(
            law(wanted, signals + loop.noise * random.standard_normal(size)) + load
        )
    return np.reshape(rows, (len(SET_POINTS), HOLD, size))


@contextmanager
def exported(controller: Path, size: int) -> Iterator[Law]:
    with opened(controller, CO_SIMULATION, {"outputDelay": 0}) as fmu:
        inputs = [f"{kind}_y{s}" for kind in "ry" for s in range(size)]
        step = fmu.sampled(inputs, [f"u_u{j}" for j in range(size)], STEP)
        yield lambda wanted, measured: step(LEVEL + np.concatenate([wanted, measured])) - LEVEL


def outcome(number: int, stepped: bool, work: Path) -> list[str]:
    """What became of the controller, the first channel's gain, and the error over the old one's."""
    loop = LOOPS[number]
    log = work / f"{number}-{'steps' if stepped else 'quiet'}.csv"
    write_log(loop, stepped, number, log)
    run = log.with_suffix("")
    command = [NGRC, "run", str(log), "--out", str(run), "--force"]
    command += ["--set=trials.baseline=false", "--set=trials.margins=false"]
    for s in range(len(loop.pids)):
        command.append(f"--track=y{s}={LEVEL - TRACKED}:{LEVEL + TRACKED}")
        command.append(f"--actuator=u{s}={LEVEL - COMMANDED}:{LEVEL + COMMANDED}")
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    log.with_suffix(".txt").write_text(done.stderr + done.stdout)
    if not (run / "controller.fmu").exists():
        return ["refused" if "unsound" in done.stderr + done.stdout else "no controller", "", ""]
    summary = json.loads((run / "summary.json").read_text())
    response = summary["tracking"]["twin"]["recorded"]["responses"][0]
    gain = response["gain"]["value"] * (1 if response["settles"] else STEP)
    verdict = "passed" if done.returncode == 0 else "not passed"
    with exported(run / "controller.fmu", len(loop.pids)) as law:
        ours = errors(loop, law)
    ends = ours[:, HOLD // 2 :]
    holds = np.abs(ends.mean(axis=1)).max() < OFFSET and (ends**2).mean(axis=1).max() < RIPPLE**2
    return [
        f"{verdict}, {'holds' if holds else 'does not hold'}",
        f"{gain:.3g}",
        f"{np.abs(ours).mean() / np.abs(errors(loop, in_service(loop))).mean():.2f}",
    ]


def main(numbers: list[int]) -> None:
    print(
        "| Loop | No excitation | Set-point steps | Gain | Learned | Error |\n" + "|---" * 6 + "|"
    )
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(os.environ.get("LOOPS_WORK", scratch))
        for number in numbers or range(len(LOOPS)):
            loop = LOOPS[number]
            quiet = outcome(number, False, work)[0]
            stepped, *figures = outcome(number, True, work)
            cells = [loop.name, quiet, stepped, str(loop.channels[0][0].gain), *figures]
            print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main([int(number) for number in sys.argv[1:]])
