"""Bands at least cost, with FMPy closing the loop on a duty that design has not seen:
duties.py [FOLDER [JOB...]]. With a folder, the designs stay there and serve again."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import TextIO

import numpy as np
from duty_cases import FOLDER, HOUSE, SAMPLES, STEP, TOWER, DutyCase
from duty_peers import edge_follower, optimum
from fmpy_host import CO_SIMULATION, opened
from run_folder import NGRC

JOBS = {"House": (HOUSE, None), "Tower": (TOWER, None), "House-on-off": (HOUSE, 2)}
"""Each with its dwell in samples, if its actuator is on or off."""


def design(case: DutyCase, dwell: int | None, run: Path) -> float:
    """Returns the seconds that it took."""
    keys = [f"goal.keep.{case.signal}={{}}", "goal.minimise=power", "goal.preview=86400"]
    keys += [f"goal.duty={case.design}"]
    keys += [f"plant.actuators.u={{levels: [0, 1], dwell: {dwell * STEP}}}"] if dwell else []
    keys += [f"plant.disturbances.{n}={list(r)}" for n, r in case.disturbances.items() if r]
    command = [NGRC, "run", str(FOLDER / f"{case.name}.mo"), "--out", str(run)]
    start = time.perf_counter()
    done = subprocess.run(
        command + [word for key in keys for word in ("--set", key)],
        capture_output=True, text=True, check=False,
    )  # fmt: skip
    if not (run / "controller.fmu").exists():
        raise RuntimeError(done.stderr)
    run.with_suffix(".txt").write_text(done.stderr + done.stdout)
    return time.perf_counter() - start


def closed_loop(case: DutyCase, run: Path, factor: float) -> tuple[float, float, float]:
    """In Jacobi order: the cost, the excess, and the 99th percentile of a sample's work in s."""
    duty, (parameter, value) = case.test(), case.changed
    with (
        opened(run / "plant.fmu", CO_SIMULATION, {parameter: factor * value}) as plant,
        opened(run / "controller.fmu", CO_SIMULATION, {}) as controller,
    ):
        told = {f"y_{n}" if n in case.disturbances else n: duty[n] for n in duty if n != "time"}
        count = len(controller.names("ahead_price_power"))
        ahead = [f"ahead_{name}[{k + 1}]" for name in told for k in range(count)]
        inputs = controller.references([f"y_{case.signal}", "y_power", *told, *ahead])
        read = plant.references([case.signal, "power"])
        driven = plant.references(list(case.disturbances))
        table, signals, powers, seconds = np.array(list(told.values())), [], [], []
        for k in range(SAMPLES):
            readings = plant.fmu.getReal(read)
            command = controller.fmu.getReal(controller.references(["u_u"]))
            future = table[:, k + 1 : k + 1 + count].ravel()
            controller.fmu.setReal(inputs, [*readings, *table[:, k], *future])
            start = time.thread_time()
            controller.advance(k * STEP, STEP)
            seconds.append(time.thread_time() - start)
            plant.fmu.setReal(driven, [duty[name][k] for name in case.disturbances])
            plant.fmu.setReal(plant.references(["u"]), command)
            signals.append(readings[0])
            powers.append(plant.fmu.getReal(read)[1])
            plant.advance(k * STEP, STEP)
    cost, excess = case.score(np.array(signals), np.array(powers))
    return float(cost), float(excess), float(np.percentile(seconds, 99))


def rows(job: str, folder: Path, out: TextIO) -> None:
    case, dwell = JOBS[job]
    run = folder / job
    took = "" if run.exists() else f"{design(case, dwell, run):.0f}"
    for factor, label in (1, "exact"), (1.1, "+10%"), (0.9, "-10%"):
        cost, excess, seconds = closed_loop(case, run, factor)
        peer, least = edge_follower(case, factor, dwell), optimum(case, factor)
        cells = [job, f"{case.changed[0]} {label}", f"{peer:.4g}", f"{cost:.4g}", f"{least:.4g}"]
        cells += [f"{(peer - cost) / (peer - least):.2f}", f"{excess:.4f}", f"{1e3 * seconds:.2f}"]
        print("| " + " | ".join([*cells, took if factor == 1 else ""]) + " |", file=out, flush=True)


def main() -> None:
    # The plants write their solvers' logs to standard output.
    out = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    header = "Job | Plant | Peer | ngrc | Optimum | Share | Excess | Sample (ms) | Run (s)"
    print(f"| {header} |\n" + "|---" * 9 + "|", file=out)
    with tempfile.TemporaryDirectory() as scratch:
        for job in sys.argv[2:] or JOBS:
            rows(job, Path(sys.argv[1] if len(sys.argv) > 1 else scratch), out)


if __name__ == "__main__":
    main()
