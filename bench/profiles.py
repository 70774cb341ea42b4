"""Moving set points, with FMPy closing the loop: profiles.py [FOLDER [PLANT...]]

Each plant follows two slow sines, with and without preview. With a folder, the designs stay there
and serve again.
"""

import json
import os
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TextIO

import numpy as np
from fmpy_host import CO_SIMULATION, MODEL_EXCHANGE
from plant_cases import CASES
from plant_design import run_plant
from service_loop import Array, Range, closed
from servo_pid import best_pid

Profile = Callable[[Array], Array]
"""Shares of the range, from the seconds since it began."""
SETTLING, PREVIEW = 400, 40


def errors(
    run: Path, track: Mapping[str, Range], interface: str, profile: Profile, seconds: float
) -> Array:
    """In Jacobi order, as shares of the ranges."""
    with closed(run, track, interface) as loop:
        model, period = loop.controller.model, loop.controller.period
        count = len(model.names(f"ahead_r_{next(iter(track))}["))
        ahead = model.references([f"ahead_r_{s}[{k + 1}]" for s in track for k in range(count)])
        found = []
        for sample in range(-SETTLING, round(seconds / period)):
            levels = profile(np.fmax(0, sample + np.arange(count + 1)) * period)
            loop.aim(levels[0])
            model.fmu.setReal(
                ahead, np.ravel(loop.floor[:, None] + np.outer(loop.widths, levels[1:]))
            )
            found.append(loop.go(1)[0][0])
    return np.array(found[SETTLING:])


def sines(period: float) -> Profile:
    turn = 2 * np.pi / period
    return lambda t: 0.5 + 0.25 * np.sin(turn * t / 2.7) + 0.1 * np.sin(turn * t)


def step_of(run: Path) -> float:
    return float(json.loads((run / "summary.json").read_text())["plant"]["step"])


def designs(
    name: str, track: Mapping[str, Range], safe: Mapping[str, Range], folder: Path
) -> list[Path]:
    """Without preview and with it, at the step that the first finds."""
    plain, ahead = folder / name, folder / f"{name}-preview"
    if not plain.exists():
        run_plant(name, track, safe, plain)
    step = step_of(plain)
    if not ahead.exists():
        keys = [f"goal.preview={PREVIEW * step}", "trials.margins=false"]
        run_plant(name, track, safe, ahead, "--step", str(step), *(f"--set={key}" for key in keys))
    return [plain, ahead]


def rms(values: Array) -> float:
    return float(np.sqrt(np.mean(values**2)))


def servo(folder: Path, out: TextIO) -> None:
    """Its range is 2 rad wide."""
    track = {"phi": (-1.0, 1.0)}

    def wave(t: Array) -> Array:
        return 0.5 - 0.25 * np.cos(np.pi * t)

    runs = designs("Servo", track, {}, folder)
    for run in runs:
        ramp = errors(run, track, CO_SIMULATION, lambda t: np.fmin(0.02 + t / 2, 0.98), 1.6)
        lag = 2000 * np.abs(ramp[len(ramp) // 2 :]).max()
        error = 2000 * rms(errors(run, track, CO_SIMULATION, wave, 8))
        print(f"{run.name}: ramp {lag:.2g} mrad, 0.5 Hz {error:.2g} mrad RMS", file=out)
    for most in 2, np.inf:
        error, peak = best_pid(lambda t: 2 * wave(t), 8, step_of(runs[0]), most)
        print(f"PID with Ms {peak:.3g}: 0.5 Hz {1000 * error:.2g} mrad RMS", file=out)


def main() -> None:
    # The plants write their solvers' logs to standard output.
    out = os.fdopen(os.dup(1), "w", 1)
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    wanted = sys.argv[2:]
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[1] if len(sys.argv) > 1 else scratch)
        print("| Plant | Period (s) | No preview | Preview |\n|---|---|---|---|", file=out)
        for case in (case for case in CASES if not wanted or case.name in wanted):
            runs = designs(case.name, case.track, case.safe, folder)
            interface = MODEL_EXCHANGE if case.switched else CO_SIMULATION
            period = 2 * case.hold
            figures = [
                rms(errors(run, case.track, interface, sines(period), 5.4 * period)) for run in runs
            ]
            cells = [case.name, f"{period:g}", *(f"{100 * figure:.2g}" for figure in figures)]
            print("| " + " | ".join(cells) + " |", file=out)
        if not wanted or "Servo" in wanted:
            servo(folder, out)


if __name__ == "__main__":
    main()
