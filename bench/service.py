"""Measures from outside how each plant's controller stands handovers, bad readings and noise."""

import json
import os
import sys
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TextIO

import numpy as np
from fmpy_host import CO_SIMULATION, MODEL_EXCHANGE
from plant_cases import CASES
from plant_design import run_plant
from service_loop import Array, Loop, Range, closed

LEVELS, SETTLING, RECOVERY = (0.1, 0.5, 0.9), 1200, 300
LIMITS = {
    "Handover": 0.02,
    "Start at rest": 0.02,
    "One bad reading": 0.02,
    "Twelve": 0.05,
    "Noisy error": 0.01,
    "Noisy moves": 0.03,
}
FURTHER: dict[str, tuple[dict[str, Range], list[str]]] = {
    "Servo": ({"phi": (-1, 1)}, []),
    "LongLine": ({"T": (318, 348)}, ["--actuator", "valve"]),
}


def upsets(loop: Loop) -> Iterator[tuple[str, float]]:
    """The figures at one set point, from a loop that has just been aimed at it."""
    standby = loop.another()
    standby.enable(False)
    loop.go(SETTLING, standby=standby)
    standby.enable(True)
    for name, successor in ("Handover", standby), ("Start at rest", loop.another()):
        loop.controller = successor
        yield name, np.abs(loop.go(RECOVERY)[0]).max()
    for size in 0.3, -0.3, 0.8, -0.8:
        loop.go(1, misread=size)
        yield "One bad reading", np.abs(loop.go(RECOVERY)[0]).max()
    yield "Twelve", np.abs(np.vstack([loop.go(12, misread=-1)[0], loop.go(RECOVERY)[0]])).max()
    errors, reached = loop.go(1000, noise=0.003, late=True)
    yield "Noisy error", np.sqrt(np.mean(errors**2, 0)).max()
    yield "Noisy moves", np.sqrt(np.mean(np.diff(reached, axis=0) ** 2, 0)).max()


def peak_sensitivity(run: Path, track: Mapping[str, Range], interface: str, level: float) -> float:
    """From a step of 1% on each command, beside a run without it."""

    def response(pushed: int) -> Array:
        with closed(run, track, interface) as loop:
            loop.aim(level)
            loop.go(SETTLING)
            return loop.go(500, load=0.01 * (np.arange(len(loop.low)) == pushed))[1]

    plain = response(-1)
    steps = np.stack([response(j) - plain for j in range(plain.shape[1])], axis=2) / 0.01
    spectrum = np.fft.rfft(np.diff(steps, axis=0, prepend=0), 4096, axis=0)
    return float(np.linalg.norm(spectrum, 2, axis=(1, 2)).max())


def overshoot(run: Path, track: Mapping[str, Range], start: Mapping[str, float]) -> float:
    """The worst, as a share of the range, on the way from cold and between set points."""
    worst = 0.0
    with closed(run, track, CO_SIMULATION, start) as loop:
        for level in 0.5, 0.9, 0.1, 0.7:
            loop.aim(level)
            errors = loop.go(RECOVERY)[0]
            worst = max(worst, (-np.sign(errors[0]) * errors).max())
    return worst


def row(name: str, run: Path, track: Mapping[str, Range], interface: str, table: TextIO) -> bool:
    worst = dict.fromkeys(LIMITS, 0.0)
    for level in LEVELS:
        with closed(run, track, interface) as loop:
            loop.aim(level)
            for figure, value in upsets(loop):
                worst[figure] = float(np.maximum(worst[figure], value))
    summary = json.loads((run / "summary.json").read_text())
    peak = max(peak_sensitivity(run, track, interface, level) for level in LEVELS)
    cells = [name, f"{summary['tracking']['passed']} of {summary['tracking']['trials']}"]
    cells += [f"{100 * value:.2f}" for value in worst.values()]
    cells += [f"{peak:.2f}", f"{summary['margins'].get('loop', {}).get('sensitivity', np.nan):.2f}"]
    print("| " + " | ".join(cells) + " |", file=table, flush=True)
    held = all(worst[figure] < limit for figure, limit in LIMITS.items())
    if name == "LongLine":
        late = overshoot(run, track, {"line": 360})
        print(f"\nLongLine with 20% more dead time overshoots by {late:.1%}.", file=table)
        held &= late < 0.1
    return held


def main(names: list[str], table: TextIO) -> int:
    header = ["Plant", "Trials passed", *(f"{name} (%)" for name in LIMITS), "Ms", "Ms reported"]
    print("| " + " | ".join(header) + " |", "|---" * len(header) + "|", sep="\n", file=table)
    plants = [(c.name, c.track, c.safe, list[str](), c.switched) for c in CASES]
    plants += [(name, track, {}, more, False) for name, (track, more) in FURTHER.items()]
    held = True
    for name, track, safe, more, switched in plants:
        if not names or name in names:
            with tempfile.TemporaryDirectory() as work:
                run = Path(work, "run")
                run_plant(name, track, safe, run, *more)
                interface = MODEL_EXCHANGE if switched else CO_SIMULATION
                held &= row(name, run, track, interface, table)
    return 0 if held else 1


if __name__ == "__main__":
    # OpenModelica's FMUs print their solver's settings to standard output.
    with os.fdopen(os.dup(1), "w") as console, open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), 1)
        sys.exit(main(sys.argv[1:], console))
