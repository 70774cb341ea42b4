"""Designs a set-point controller for each textbook plant, and scores it beside its peers."""

import json
import os
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

import numpy as np
from plant_cases import CASES, Case
from plant_design import run_plant
from plant_loop import Rig, Score, exported, score
from plant_peers import best_mpc
from plant_pid import best_pid

BESIDE_MPC = {"Pendulum", "QuadTank", "CSTR", "MagLev"}
RESEEDED, OTHER_SEEDS = "CSTR", range(2, 6)


@dataclass(frozen=True)
class Designed:
    rig: Rig
    step: float
    seconds: float
    passed: str
    score: Score
    peak: float


def design(case: Case, step: float | None, folder: Path, *settings: str) -> Designed:
    more = [word for setting in settings for word in ("--set", setting)]
    more += [] if step is None else ["--step", str(step)]
    seconds = run_plant(case.name, case.track, case.safe, folder, *more)
    summary = json.loads((folder / "summary.json").read_text())
    chosen = float(summary["plant"]["step"])
    peak = float(summary.get("margins", {}).get("loop", {}).get("sensitivity", np.nan))
    passed = "{passed} of {trials}".format_map(summary["tracking"])
    rig = Rig(case, folder / "plant.fmu")
    scored = score(rig, chosen, lambda: exported(rig, folder / "controller.fmu", chosen))
    return Designed(rig, chosen, seconds, passed, scored, peak)


def cell(result: Score | None, peak: float = 0) -> str:
    """The mean error, marked if a hold ends more than 1% from its set point, or Ms is above 2."""
    if result is None or np.isinf(result.mean):
        return "" if result is None else "lost"
    marks = [f"ends {result.final:.1%} off"] * (result.final > 0.01)
    marks += [f"Ms {peak:.2f}"] * (peak >= 2.005)
    return f"{result.mean:.4f}" + (f" ({', '.join(marks)})" if marks else "")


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
            cells = [case.name, f"{own.step:g}", f"{own.seconds:.0f}", own.passed]
            cells += [cell(own.score, own.peak), f"{case.step:g}", cell(given.score, given.peak)]
            cells += [cell(*best_pid(given.rig)), cell(mpc)]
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
