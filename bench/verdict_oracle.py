"""Judges a pair by one long simulation on each of three plants, with FMPy and a rule of its own.

Every hold is long, and its last three quarters must be within the tolerance in every sample.
"""

import json
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

import fmpy
import numpy as np
from fmpy.fmi1 import FMICallException
from fmpy_host import CO_SIMULATION, opened
from service_loop import Array, Controller
from verdict_cases import Pair

HOLDS = (2000,) * 8 + (30_000,)
VARIANTS = ((1.0, 0.0), (1.1, 0.02), (0.9, -0.02))
"""The changed parameter's factor, and the offset on each command from the second hold on."""
FAULT = 4


class Simulation:
    """One plant under the controller, in Jacobi order."""

    def __init__(self, stack: ExitStack, pair: Pair, run: Path, factor: float) -> None:
        self.job, self.keys = pair.job, {**pair.job.keys, **pair.keys}
        known = {v.name: v for v in fmpy.read_model_description(run / "plant.fmu").modelVariables}
        start = {**self.under("plant.start-values."), **self.under("plant.inputs."), **pair.start}
        changed = self.job.changed
        start[changed] = factor * start.get(changed, float(known[changed].start))
        self.plant = stack.enter_context(opened(run / "plant.fmu", CO_SIMULATION, start))
        self.controller = Controller(stack, run / "controller.fmu", self.job.track)
        inputs = [known[name] for name in self.controller.actuators]
        self.low, self.high, self.command = np.array(
            [[v.min, v.max, v.start] for v in inputs], float
        ).T
        self.signals = self.controller.sensed
        self.noise = np.array([self.under("plant.noise.").get(s, 0) for s in self.signals])
        self.random = np.random.default_rng(int(10 * factor))

    def under(self, prefix: str) -> dict[str, float]:
        return {
            key.removeprefix(prefix): float(value)
            for key, value in self.keys.items()
            if key.startswith(prefix)
        }

    def hold(self, set_points: Array, samples: int, offset: float) -> tuple[Array, Array, int]:
        """The signals and the commands, and the count of samples with a fault."""
        plant, controller = self.plant, self.controller
        read, driven = plant.references(self.signals), plant.references(controller.actuators)
        phase = controller.model.references(["phase"])
        signals, commands, faults = [], [], 0
        for _ in range(samples):
            signals.append(plant.fmu.getReal(read))
            commands.append(self.command)
            acting = np.clip(self.command + offset * (self.high - self.low), self.low, self.high)
            time = controller.samples * controller.period
            readings = signals[-1] + self.noise * self.random.normal(size=len(read))
            self.command = controller.step(set_points, readings)
            faults += controller.model.fmu.getInteger(phase)[0] == FAULT
            plant.fmu.setReal(driven, list(acting))
            plant.advance(time, controller.period)
        return np.array(signals), np.array(commands), faults

    def disturb(self) -> None:
        values = [self.random.uniform(*ends) for ends in self.job.varying.values()]
        self.plant.fmu.setReal(self.plant.references(list(self.job.varying)), values)

    def flaws(self, offset: float, tolerances: dict[str, float]) -> Iterator[str]:
        ranges = [self.job.reach.get(name, ends) for name, ends in self.job.track.items()]
        set_points, moved = np.zeros(len(ranges)), []
        for number, samples in enumerate(HOLDS):
            stepped = number % 3 != 1
            if stepped:
                shares = {2: 0.0, 3: 1.0}.get(number, self.random.uniform(size=len(ranges)))
                set_points = np.array(ranges)[:, 0] + shares * np.ptp(ranges, axis=1)
            else:
                self.disturb()
            signals, commands, faults = self.hold(set_points, samples, offset * (number > 0))
            if faults > (0 if stepped else 2):
                yield "a fault"
            yield from self.beyond_bounds(signals, number == 0)
            for name, wanted in zip(self.job.track, set_points, strict=True):
                errors = signals[:, self.signals.index(name)] - wanted
                yield from self.off_target(name, errors, tolerances[name], stepped and number > 0)
            moved.append(np.abs(np.diff(commands, axis=0)).mean(0) / self.controller.period)
        for name, travel in zip(self.controller.actuators, np.mean(moved, 0), strict=True):
            if travel > float(self.keys.get(f"plant.actuators.{name}.travel", "inf")):
                yield f"travel of {name}"
        for name, column in zip(self.signals, signals.T, strict=True):
            early, late = (np.ptp(part) for part in np.array_split(column, 4)[1::2])
            if not late <= 2 * early + 1e-3 * np.abs(column).max():
                yield f"{name} diverges"

    def beyond_bounds(self, signals: Array, first: bool) -> Iterator[str]:
        for key, bound in self.under("goal.keep.").items():
            name, end = key.rsplit(".", 1)
            excess = (signals[:, self.signals.index(name)] - bound) * (1 if end == "max" else -1)
            if excess.max() > 0.01 * abs(bound) + (max(0, excess[0]) if first else 0):
                yield f"{name} beyond its bound"

    def off_target(self, name: str, errors: Array, tolerance: float, step: bool) -> Iterator[str]:
        asked = self.under(f"goal.track.{name}.")
        outside = np.flatnonzero(~(np.abs(errors) <= tolerance))
        settled = outside[-1] + 1 if len(outside) else 0
        if settled > HOLDS[0] / 4:
            yield f"{name} out of tolerance"
        if step and settled * self.controller.period > asked.get("settling", np.inf):
            yield f"settling of {name}"
        large = abs(errors[0]) > 0.1 * np.ptp(self.job.track[name])
        if step and large and (-errors / errors[0]).max() > asked.get("overshoot", np.inf):
            yield f"overshoot of {name}"


def tolerances_of(pair: Pair, run: Path) -> dict[str, float]:
    """The stated ones, or those that the run claims: at rest, they are the least of its list."""
    claimed = json.loads((run / "summary.json").read_text())["tracking"]["requirements"]
    return {
        name: float(
            pair.keys.get(f"goal.track.{name}.tolerance")
            or min(r["limit"] for r in claimed if (r["kind"], r["variable"]) == ("tolerance", name))
        )
        for name in pair.job.track
    }


def first_flaw(pair: Pair, run: Path) -> str | None:
    for factor, offset in VARIANTS:
        with ExitStack() as stack:
            try:
                flaws = Simulation(stack, pair, run, factor).flaws(offset, tolerances_of(pair, run))
                if flaw := next(flaws, None):
                    return flaw
            except FMICallException:
                return "the plant fails"
    return None
