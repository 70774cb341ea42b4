"""Closes the loop between a plant FMU and a controller FMU with FMPy's own calls and solver."""

import itertools
import shutil
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import fmpy
import numpy as np
from fmpy.simulation import Input
from fmpy.sundials import CVodeSolver
from numpy.typing import NDArray

CO_SIMULATION = "CoSimulation"
MODEL_EXCHANGE = "ModelExchange"
TOLERANCE = 1e-10


class Stepped:
    """An initialised FMU that advances by itself, under co-simulation."""

    def __init__(self, fmu: Any, description: Any) -> None:
        self.fmu = fmu
        self.description = description

    def references(self, names: Sequence[str]) -> list[int]:
        known = {v.name: v.valueReference for v in self.description.modelVariables}
        return [known[name] for name in names]

    def names(self, prefix: str) -> list[str]:
        """The variables with that prefix, without it."""
        names = [v.name for v in self.description.modelVariables]
        return [name.removeprefix(prefix) for name in names if name.startswith(prefix)]

    def advance(self, time: float, step: float) -> None:
        self.fmu.doStep(time, step)

    def sampled(
        self, inputs: Sequence[str], outputs: Sequence[str], step: float
    ) -> Callable[[NDArray[np.float64]], NDArray[np.float64]]:
        """A function that sets those inputs, takes the next step, and gives those outputs."""
        given, wanted = self.references(inputs), self.references(outputs)
        samples = itertools.count()

        def sample(values: NDArray[np.float64]) -> NDArray[np.float64]:
            self.fmu.setReal(given, [float(value) for value in values])
            self.advance(next(samples) * step, step)
            return np.array(self.fmu.getReal(wanted))

        return sample


class Integrated(Stepped):
    """A model-exchange FMU without events, integrated by FMPy's CVode."""

    def __init__(self, fmu: Any, description: Any) -> None:
        super().__init__(fmu, description)
        fmu.newDiscreteStates()
        fmu.enterContinuousTimeMode()
        self.solver = CVodeSolver(
            nx=description.numberOfContinuousStates,
            nz=description.numberOfEventIndicators,
            get_x=fmu.getContinuousStates,
            set_x=fmu.setContinuousStates,
            get_dx=fmu.getDerivatives,
            get_z=fmu.getEventIndicators,
            get_nominals=fmu.getNominalsOfContinuousStates,
            set_time=fmu.setTime,
            input=Input(fmu, description, None),
            startTime=0.0,
            relativeTolerance=TOLERANCE,
        )

    def advance(self, time: float, step: float) -> None:
        self.solver.reset(time)  # The inputs have jumped.
        self.solver.step(time, time + step)
        self.fmu.setTime(time + step)
        self.fmu.completedIntegratorStep()


class Switched(Integrated):
    """The same with events. Spans too short for CVode, as between near events, are skipped."""

    def advance(self, time: float, step: float) -> None:
        end, slack = time + step, 1e-9 * step
        while time < end - slack:
            _, _, _, _, timed, instant = self.settle()
            goal = min(end, instant) if timed else end
            if goal > time + slack:
                self.solver.reset(time)
                goal = self.solver.step(time, goal)[-1]
            time = goal
            self.fmu.setTime(time)
            self.fmu.completedIntegratorStep()
        self.settle()

    def settle(self) -> Any:
        self.fmu.enterEventMode()
        while (info := self.fmu.newDiscreteStates())[0]:
            pass
        self.fmu.enterContinuousTimeMode()
        return info


class Sampled(Stepped):
    """A model-exchange FMU without states, which asks for a time event at each sample."""

    def __init__(self, fmu: Any, description: Any) -> None:
        super().__init__(fmu, description)
        self.next_event = 0.0

    def sample(self, time: float) -> None:
        if abs(time - self.next_event) > 1e-9:
            raise RuntimeError(f"the FMU asked for an event at {self.next_event}, not at {time}")
        if time > 0:  # Initialisation ends in event mode.
            self.fmu.setTime(self.next_event)
            self.fmu.completedIntegratorStep()
            self.fmu.enterEventMode()
        *_, defined, self.next_event = self.fmu.newDiscreteStates()
        if not defined:
            raise RuntimeError("the FMU asked for no further time event")
        self.fmu.enterContinuousTimeMode()


@contextmanager
def opened(file: Path, interface: str | None, start: Mapping[str, float]) -> Iterator[Stepped]:
    """An initialised instance. Without an interface, it is co-simulation if the FMU has that."""
    description = fmpy.read_model_description(file, validate=False)
    interface = interface or (CO_SIMULATION if description.coSimulation else MODEL_EXCHANGE)
    with ExitStack() as cleanup:
        folder = fmpy.extract(file)
        cleanup.callback(shutil.rmtree, folder)
        fmu = fmpy.instantiate_fmu(folder, description, interface)
        cleanup.callback(fmu.freeInstance)
        fmu.setupExperiment(startTime=0.0)
        fmpy.simulation.apply_start_values(fmu, description, dict(start))
        fmu.enterInitializationMode()
        fmu.exitInitializationMode()
        if interface == CO_SIMULATION:
            yield Stepped(fmu, description)
        elif description.numberOfContinuousStates and description.numberOfEventIndicators:
            yield Switched(fmu, description)
        elif description.numberOfContinuousStates:
            yield Integrated(fmu, description)
        else:
            yield Sampled(fmu, description)
        fmu.terminate()


def step_loop(plant: Stepped, controller: Stepped, steps: int, delay: int) -> NDArray[np.float64]:
    """Steps open instances. Returns the measured signals, one row per sample from time 0.

    `delay` must be the controller's outputDelay: 1 is Jacobi order and 0 Gauss-Seidel.
    """
    step = float(controller.description.defaultExperiment.stepSize)
    sensors, actuators = controller.names("y_"), controller.names("u_")
    signals, inputs = plant.references(sensors), plant.references(actuators)
    measurements = controller.references([f"y_{name}" for name in sensors])
    commands = controller.references([f"u_{name}" for name in actuators])
    rows = [plant.fmu.getReal(signals)]
    for time in (step * n for n in range(steps)):
        if isinstance(controller, Sampled):  # It delays its own outputs.
            controller.fmu.setReal(measurements, rows[-1])
            controller.sample(time)
            acting = controller.fmu.getReal(commands)
        else:
            acting = controller.fmu.getReal(commands) if delay else None
            controller.fmu.setReal(measurements, rows[-1])
            controller.advance(time, step)
            acting = acting or controller.fmu.getReal(commands)
        plant.fmu.setReal(inputs, acting)
        plant.advance(time, step)
        rows.append(plant.fmu.getReal(signals))
    return np.array(rows)


def close_loop(
    plant: Path,
    controller: Path,
    steps: int,
    *,
    plant_interface: str | None = None,
    controller_interface: str = CO_SIMULATION,
    delay: int = 1,
    plant_start: Mapping[str, float] | None = None,
) -> NDArray[np.float64]:
    """Opens both FMUs and runs `step_loop`."""
    with (
        opened(plant, plant_interface, plant_start or {}) as driven,
        opened(controller, controller_interface, {"outputDelay": delay}) as driving,
    ):
        return step_loop(driven, driving, steps, delay)
