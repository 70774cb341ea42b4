"""What a commissioning engineer does to a controller FMU, with FMPy closing the loop."""

from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

import fmpy
import numpy as np
from fmpy_host import CO_SIMULATION, opened
from numpy.typing import NDArray

Array = NDArray[np.float64]
Range = tuple[float, float]


class Controller:
    """One instance of a controller FMU."""

    def __init__(self, stack: ExitStack, file: Path, track: Mapping[str, Range]) -> None:
        self.model = model = stack.enter_context(opened(file, CO_SIMULATION, {}))
        self.sensed: list[str] = model.names("y_")
        self.actuators: list[str] = model.names("u_")
        self.inputs = model.references([f"r_{s}" for s in track] + [f"y_{s}" for s in self.sensed])
        self.outputs = model.references([f"u_{a}" for a in self.actuators])
        self.period = float(fmpy.read_model_description(file).defaultExperiment.stepSize)
        self.samples = 0

    def enable(self, on: bool) -> None:
        self.model.fmu.setBoolean(self.model.references(["enable"]), [on])

    def step(self, set_points: Array, readings: Array) -> Array:
        self.model.fmu.setReal(self.inputs, [*set_points, *readings])
        self.model.advance(self.samples * self.period, self.period)
        self.samples += 1
        return np.array(self.model.fmu.getReal(self.outputs))


class Loop:
    """A plant under its controller in Jacobi order. Errors and moves are shares of their ranges."""

    def __init__(
        self, stack: ExitStack, run: Path, track: Mapping[str, Range], interface: str,
        start: Mapping[str, float],
    ) -> None:  # fmt: skip
        self.stack, self.run, self.track = stack, run, track
        self.controller = self.another()
        self.plant = stack.enter_context(opened(run / "plant.fmu", interface, dict(start)))
        declared = fmpy.read_model_description(run / "plant.fmu").modelVariables
        inputs = [next(v for v in declared if v.name == a) for a in self.controller.actuators]
        self.low, self.high, self.command = np.array(
            [[v.min, v.max, v.start] for v in inputs], float
        ).T
        self.signals = self.plant.references(self.controller.sensed)
        self.inputs = self.plant.references(self.controller.actuators)
        self.tracked = [self.controller.sensed.index(name) for name in track]
        self.floor, ceiling = np.array(list(track.values()), float).T
        self.widths = ceiling - self.floor
        self.set_points = self.floor
        self.sent = deque([self.command], maxlen=2)
        self.random = np.random.default_rng(1)
        self.samples = 0

    def another(self) -> Controller:
        return Controller(self.stack, self.run / "controller.fmu", self.track)

    def aim(self, level: float) -> None:
        self.set_points = self.floor + level * self.widths

    def go(
        self, samples: int, *, misread: float = 0, noise: float = 0, late: bool = False,
        load: Array | float = 0, standby: Controller | None = None,
    ) -> tuple[Array, Array]:  # fmt: skip
        """The errors and what reached the plant, with a row for each sample."""
        errors, reached = [], []
        span, period = self.high - self.low, self.controller.period
        for _ in range(samples):
            readings = np.array(self.plant.fmu.getReal(self.signals))
            errors.append((readings[self.tracked] - self.set_points) / self.widths)
            offsets = misread + noise * self.random.normal(size=len(self.tracked))
            readings[self.tracked] += offsets * self.widths
            self.sent.append(self.command)
            acting = np.clip(self.sent[-2 if late else -1] + load * span, self.low, self.high)
            reached.append((acting - self.low) / span)
            if standby:
                standby.step(self.set_points, readings)
            self.command = self.controller.step(self.set_points, readings)
            self.plant.fmu.setReal(self.inputs, list(acting))
            self.plant.advance(self.samples * period, period)
            self.samples += 1
        return np.array(errors), np.array(reached)


@contextmanager
def closed(
    run: Path, track: Mapping[str, Range], interface: str, start: Mapping[str, float] | None = None
) -> Iterator[Loop]:
    with ExitStack() as stack:
        yield Loop(stack, run, track, interface, start or {})
