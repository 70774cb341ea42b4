"""Scores any controller on a plant FMU under FMPy, in Jacobi order."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import fmpy
import numpy as np
from fmpy.fmi1 import FMICallException
from fmpy_host import CO_SIMULATION, MODEL_EXCHANGE, opened
from numpy.typing import NDArray
from plant_cases import Case

Array = NDArray[np.float64]
Law = Callable[[Array, Array], Array]
"""The commands for the next sample, from the set points and the plant's states."""

VARIANTS = [(1.0, 0.0), (1.1, 0.02), (0.9, -0.02)]
"""The factor on the changed parameter, and the load as a share of each input's range."""


class Rig:
    """A case, with what its plant FMU declares."""

    def __init__(self, case: Case, file: Path) -> None:
        self.case = case
        self.file = file
        variables = {v.name: v for v in fmpy.read_model_description(file).modelVariables}
        inputs = [v for v in variables.values() if v.causality == "input"]
        self.inputs: list[str] = [v.name for v in inputs]
        self.low, self.high, self.rest = np.array(
            [[v.min, v.max, v.start] for v in inputs], float
        ).T
        self.nominal = float(variables[case.changed].start)
        self.tracked = [case.states.index(name) for name in case.track]
        self.widths = np.array([high - low for low, high in case.track.values()], float)
        self.safe = np.array([case.safe.get(name, (-np.inf, np.inf)) for name in case.states]).T
        with opened(file, CO_SIMULATION, {}) as plant:
            self.start = np.array(plant.fmu.getReal(plant.references(case.states)))

    def schedule(self, step: float) -> Iterator[tuple[int, Array, bool]]:
        """Each sample's hold, its set points, and whether the load has arrived."""
        holds = len(self.case.set_points)
        for n in range(round(holds * self.case.hold / step)):
            place = (n + 0.5) * step / self.case.hold
            hold = min(int(place), holds - 1)
            yield hold, np.array(self.case.set_points[hold], float), place >= 1.5


def advance(rig: Rig, m: Any, x: Sequence[Any], u: Sequence[Any], parameter: Any) -> list[Any]:
    """One sample by two steps of the classical Runge-Kutta method."""
    h = rig.case.step / 2

    def slopes(along: Sequence[Any], distance: float) -> list[Any]:
        moved = [a + distance * b for a, b in zip(x, along, strict=True)]
        return rig.case.equations(m, moved, u, parameter)

    for _ in range(2):
        k1 = slopes(x, 0)
        k2 = slopes(k1, h / 2)
        k3 = slopes(k2, h / 2)
        k4 = slopes(k3, h)
        x = [x[i] + h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]) for i in range(len(x))]
    return list(x)


@dataclass(frozen=True)
class Score:
    """Errors as shares of the tracked range. They are infinite if the plant was lost."""

    mean: float
    final: float
    """The largest at the end of a hold."""


def score(rig: Rig, step: float, controller: Callable[[], AbstractContextManager[Law]]) -> Score:
    runs = []
    for factor, load in VARIANTS:
        with controller() as law:
            try:
                runs.append(run(rig, step, law, factor, load))
            except FMICallException:
                runs.append(Score(np.inf, np.inf))
    return Score(float(np.mean([r.mean for r in runs])), max(r.final for r in runs))


def run(rig: Rig, step: float, law: Law, factor: float, load: float) -> Score:
    errors, finals = [], {}
    interface = MODEL_EXCHANGE if rig.case.switched else CO_SIMULATION
    with opened(rig.file, interface, {rig.case.changed: factor * rig.nominal}) as plant:
        signals, inputs = plant.references(rig.case.states), plant.references(rig.inputs)
        command = rig.rest
        for n, (hold, set_points, loaded) in enumerate(rig.schedule(step)):
            states = np.array(plant.fmu.getReal(signals))
            if not np.all((rig.safe[0] <= states) & (states <= rig.safe[1])):
                return Score(np.inf, np.inf)
            errors.append(np.abs(states[rig.tracked] - set_points) / rig.widths)
            finals[hold] = errors[-1].max()
            acting = np.clip(command + loaded * load * (rig.high - rig.low), rig.low, rig.high)
            command = law(set_points, states)
            plant.fmu.setReal(inputs, list(acting))
            plant.advance(n * step, step)
    return Score(float(np.mean(errors)), float(max(finals.values())))


@contextmanager
def exported(rig: Rig, file: Path, step: float) -> Iterator[Law]:
    """A controller FMU as a law."""
    with opened(file, CO_SIMULATION, {}) as controller:
        sensed = controller.names("y_")
        columns = [rig.case.states.index(name) for name in sensed]
        inputs = [f"r_{name}" for name in rig.case.track] + [f"y_{name}" for name in sensed]
        sample = controller.sampled(inputs, [f"u_{name}" for name in rig.inputs], step)
        yield lambda set_points, states: sample(np.concatenate([set_points, states[columns]]))
