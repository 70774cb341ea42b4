"""Designs a set-point controller for each textbook plant, and scores it beside its peers."""

import json
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

import numpy as np
from plant_cases import CASES, Case
from plant_loop import Rig, Score, exported, score
from plant_peers import best_mpc, best_pid
from run_folder import NGRC

MODELS = Path(__file__).parent / "plants"
BESIDE_MPC = {"Pendulum", "QuadTank", "CSTR", "MagLev"}
RESEEDED, OTHER_SEEDS = "CSTR", range(2, 6)


@dataclass(frozen=True)
class Designed:
    rig: Rig
    step: float
    seconds: float
    passed: str
    score: Score


def design(case: Case, step: float | None, folder: Path, *settings: str) -> Designed:
    command = [NGRC, "run", str(MODELS / f"{case.name}.mo"), "--out", str(folder)]
    for name, (low, high) in case.track.items():
        command += ["--track", f"{name}={low}:{high}"]
    for name, (low, high) in case.safe.items():
        command += ["--set", f"plant.fails-when.{name}={{below: {low}, above: {high}}}"]
    if step is not None:
        command += ["--set", f"plant.step={step}"]
    for setting in settings:
        command += ["--set", setting]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    seconds = time.perf_counter() - start
    if not (folder / "controller.fmu").exists():
        raise RuntimeError(done.stderr)
    chosen = float(json.loads((folder / "summary.json").read_text())["plant"]["step"])
    trials = (folder / "trials.csv").read_text().splitlines()[1:]
    passed = f"{sum(',passed,' in row for row in trials)} of {len(trials)}"
    rig = Rig(case, folder / "plant.fmu")
    scored = score(rig, chosen, lambda: exported(rig, folder / "controller.fmu", chosen))
    return Designed(rig, chosen, seconds, passed, scored)


def cell(result: Score | None) -> str:
    """The mean error, marked if a hold ends more than 1% from its set point."""
    if result is None or np.isinf(result.mean):
        return "" if result is None else "lost"
    return f"{result.mean:.4f}" + (f" (ends {result.final:.1%} off)" if result.final > 0.01 else "")


def other_seeds(case: Case, step: float | None) -> str:
    cells = []
    for seed in OTHER_SEEDS:
        with tempfile.TemporaryDirectory() as work:
            designed = design(case, step, Path(work, "run"), f"seed={seed}", "trials.margins=false")
            cells.append(f"{cell(designed.score)} ({designed.passed})")
    return f"{case.name} with other seeds, at a step of {designed.step:g}: {', '.join(cells)}"


def main(names: list[str], table: TextIO) -> int:
    header = "| Plant | Own step | Seconds | Trials passed | Error | Given step | Error | PID |"
    print(header + " do-mpc |", "|---" * 9 + "|", sep="\n", file=table)
    held = True
    cases = [case for case in CASES if not names or case.name in names]
    for case in cases:
        with tempfile.TemporaryDirectory() as work:
            given = design(case, case.step, Path(work, "given"))  # This fills the FMU cache.
            own = design(case, None, Path(work, "own"))
            mpc = best_mpc(given.rig) if case.name in BESIDE_MPC else None
            cells = [case.name, f"{own.step:g}", f"{own.seconds:.0f}", own.passed, cell(own.score)]
            cells += [f"{case.step:g}", cell(given.score), cell(best_pid(given.rig)), cell(mpc)]
        print("| " + " | ".join(cells) + " |", file=table, flush=True)
        held &= own.score.final <= 0.01
    for case in (case for case in cases if case.name == RESEEDED):
        for step in (None, case.step):
            print("\n" + other_seeds(case, step), file=table, flush=True)
    return 0 if held else 1


if __name__ == "__main__":
    # OpenModelica's FMUs print their solver's settings to standard output.
    with os.fdopen(os.dup(1), "w") as console, open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        sys.exit(main(sys.argv[1:], console))
