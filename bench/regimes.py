"""Tries a controller of regimes on the power system from outside, with a C host and SciPy.

    bench/regimes.py [RUN_FOLDER] [requests] [hold] [ramp] [timing]

Without a folder, it first runs power-system-regimes.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import fmpy
import numpy as np
from numpy.typing import NDArray
from product import ngrc
from scipy.interpolate import CubicSpline
from scipy.spatial import cKDTree

Array = NDArray[np.float64]

SIGNALS = ["delta_m", "omega", "delta", "V"]
VOLTAGE, PHASE, FAULT, NANOSECONDS = 3, 4, 5, 6
STEP = 0.05
TOLERANCE = 0.05
WINDOW = (2.989784, 2.98979)
WARM_UP = 3000
HOLD = 2000


class Rig:
    """The plant and the controller of a run folder, under regimes.c."""

    def __init__(self, folder: Path, work: Path) -> None:
        summary = json.loads((folder / "summary.json").read_text())
        self.home: float = summary["goal"]["from"]
        self.low: float = summary["goal"]["range"][0]["window"]["from"]
        served = [part for part in summary["goal"]["range"] if part["status"] == "served"]
        self.high: float = served[-1]["window"]["to"]
        actuators = [actuator["input"]["name"] for actuator in summary["control"]["actuators"]]
        program = work / "regimes"
        source = Path(__file__).with_suffix(".c")
        subprocess.run(["cc", "-O2", "-std=c99", source, "-o", program, "-ldl"], check=True)
        plant = self.arguments(folder / "plant.fmu", work)
        controller = self.arguments(folder / "controller.fmu", work)
        start = [str(program), str(STEP), *plant(SIGNALS)]
        self.plain = [*start, "1", *plant(["Q1"])[3:]]
        wires = ["phase", "fault", "r_Q1", *(f"y_{name}" for name in SIGNALS)]
        self.closed = [*start, str(len(actuators)), *plant(actuators)[3:]]
        self.closed += controller(wires + [f"u_{name}" for name in actuators])

    @staticmethod
    def arguments(fmu: Path, work: Path) -> Callable[[list[str]], list[str]]:
        folder = Path(fmpy.extract(fmu, work / fmu.stem))
        description = fmpy.read_model_description(fmu)
        library = folder / "binaries/linux64" / f"{description.coSimulation.modelIdentifier}.so"
        references = {v.name: str(v.valueReference) for v in description.modelVariables}
        source = [str(library), description.guid, (folder / "resources").as_uri()]
        return lambda names: source + [references[name] for name in names]

    def run(self, requests: Array, controlled: bool = True) -> NDArray[np.float32]:
        """A row for each request, up to a collapse."""
        command = self.closed if controlled else self.plain
        done = subprocess.run(command, input=requests.tobytes(), capture_output=True, check=True)
        return np.frombuffer(done.stdout, np.float32).reshape(-1, 7)

    def orbit(self, value: float) -> Array | None:
        """The plant's own motion at a value, if that repeats within 40 maxima."""
        for ramp in (2000, 2500, 3000):
            schedule = np.r_[np.linspace(self.home, value, ramp), np.full(20_000, value)]
            rows = self.run(schedule, controlled=False)
            if len(rows) == len(schedule):
                tail = rows[-6000:, :4].astype(float)
                peaks = maxima(tail[:, VOLTAGE])
                if any(np.abs(peaks[n:] - peaks[:-n]).max() < 1e-4 for n in range(1, 41)):
                    return tail[-2000:]
        return None


def maxima(signal: Array) -> Array:
    before, here, after = signal[:-2], signal[1:-1], signal[2:]
    at = (here > before) & (here >= after)
    bend = before[at] - 2 * here[at] + after[at]
    return np.asarray(here[at] - (after[at] - before[at]) ** 2 / (8 * bend))


def settling(rows: Array, orbit: Array) -> float:
    """The seconds to the last row that is farther from the orbit than the tolerance."""
    scale = orbit.std(axis=0)
    curve = CubicSpline(np.arange(len(orbit)), orbit / scale)(np.arange(0, len(orbit) - 1, 0.05))
    distances = cKDTree(curve, balanced_tree=False).query(rows / scale)[0]
    return float(np.flatnonzero(distances > TOLERANCE).max(initial=0) * STEP)


def sequence(rig: Rig, seed: int) -> tuple[Array, list[int]]:
    """Ten values from anywhere, one in the period-3 window. Half interrupt a decoy's transition."""
    random = np.random.default_rng(seed)
    values = random.uniform(rig.low, rig.high, 10)
    values[random.integers(10)] = random.uniform(*WINDOW)
    parts, starts = [np.full(WARM_UP + random.integers(1000), rig.home)], []
    for value in values:
        if random.random() < 0.5:
            parts.append(np.full(random.integers(1, 300), random.uniform(rig.low, rig.high)))
        starts.append(sum(map(len, parts)))
        parts.append(np.full(HOLD, value))
    return np.concatenate(parts), starts


def requests(rig: Rig, sequences: int = 100) -> None:
    waits, times, late = [], [], []
    collapsed = refused = 0
    for seed in range(sequences):
        asked, starts = sequence(rig, seed)
        rows = rig.run(asked)
        collapsed += len(rows) < len(asked)
        for start in (start for start in starts if start + HOLD <= len(rows)):
            leg = rows[start + 1 : start + HOLD]
            if leg[-1, FAULT] != 0:
                refused += 1
                continue
            switch = int(np.argmax(leg[:, PHASE] >= 2))
            waits.append((switch + 1) * STEP)
            orbit = rig.orbit(asked[start])
            if orbit is not None:
                times.append(settling(leg[switch:, :4].astype(float), orbit))
                if times[-1] > 12.5:
                    late.append(f"{asked[start]:.8f} ({times[-1]:.1f} s)")
    print(f"{sequences} sequences: {collapsed} collapsed, and {refused} requests ended in a fault")
    print(f"Wait: median {np.median(waits):.1f} s, worst {max(waits):.1f} s")
    print(
        f"{len(times)} periodic targets: median {np.median(times):.1f} s, worst {max(times):.1f} s"
    )
    print(f"Later than 12.5 s: {', '.join(late) or 'none'}")


def hold(rig: Rig, samples: int = 10_000_000) -> None:
    rows = rig.run(np.r_[np.full(WARM_UP, rig.home), np.full(samples, rig.high)])[WARM_UP:]
    choices = np.count_nonzero((rows[1:, PHASE] == 1) & (rows[:-1, PHASE] != 1)) - 1
    peaks = maxima(rows[-100_000:, VOLTAGE].astype(float))
    print(
        f"Held {rig.high} for {len(rows)} of {samples} samples, with {choices} further choices and"
        f" {np.count_nonzero(rows[:, FAULT])} samples of fault. Least voltage"
        f" {rows[:, VOLTAGE].min():.3f}; the last {len(peaks)} maxima take"
        f" {len(np.unique(peaks.round(4)))} values to four places"
    )


def ramp(rig: Rig, samples: int = 50_000) -> None:
    asked = np.r_[np.full(WARM_UP, rig.home), np.linspace(rig.low, rig.high, samples)]
    rows = rig.run(asked)
    gaps = np.diff(np.flatnonzero((rows[1:, PHASE] == 2) & (rows[:-1, PHASE] != 2))) * STEP
    print(
        f"A ramp over {samples} samples ran for {len(rows) - WARM_UP}, with a switch every"
        f" {np.median(gaps):.1f} s, and at worst after {gaps.max():.1f} s"
    )


def timing(rig: Rig) -> None:
    """The least of several replays leaves out what else the machine did."""
    asked = np.concatenate([sequence(rig, seed)[0] for seed in range(3)])
    least = np.min([rig.run(asked)[:, NANOSECONDS] for _ in range(5)], axis=0) / 1000
    print(f"{len(least)} samples: median {np.median(least):.1f} µs, worst {least.max():.0f} µs")


def main() -> None:
    parts: dict[str, Callable[[Rig], None]] = {
        "requests": requests,
        "hold": hold,
        "ramp": ramp,
        "timing": timing,
    }
    folders = [Path(word) for word in sys.argv[1:] if word not in parts]
    with tempfile.TemporaryDirectory() as temporary:
        work = Path(temporary)
        if not folders:
            folders = [work / "run"]
            brief = ["--set", "trials.count=2", "--set", "trials.margins=false"]
            ngrc("run", "power-system-regimes", "--out", folders[0], *brief)
        rig = Rig(folders[0], work)
        for name in [word for word in sys.argv[1:] if word in parts] or parts:
            parts[name](rig)


if __name__ == "__main__":
    main()
