"""The peers' side of each benchmark. Every result is in seconds."""

import subprocess
import time
import timeit
from collections.abc import Callable
from pathlib import Path

import fmpy
import numpy as np
from ecospy import EcosLib, EcosSimulation
from fmpy_host import opened, step_loop
from numpy.typing import NDArray
from reservoirpy.nodes import NVAR
from scipy import linalg, spatial

Table = NDArray[np.float64]

SIGNALS = ["delta_m", "omega", "delta", "V"]
SPACING = 63
GAMMA = 0.292
FIRST, SECOND = np.triu_indices(2 * len(SIGNALS))
STEPS = 2000


def best(work: Callable[[], object]) -> float:
    """The fastest of the runs that fit in two seconds, as on our side, and of at least three."""
    times: list[float] = []
    while len(times) < 3 or sum(times) < 2:
        times.append(timeit.timeit(work, number=1))
    return min(times)


def fmpy_steps(run: Path, steps: int) -> None:
    with (
        opened(run / "plant.fmu", None, {}) as plant,
        opened(run / "controller.fmu", None, {}) as controller,
    ):
        step_loop(plant, controller, steps, 1)


def fmpy_step(run: Path) -> float:
    return (best(lambda: fmpy_steps(run, 20_000)) - best(lambda: fmpy_steps(run, 0))) / 20_000


def fmpy_trials(run: Path, lengths: list[int]) -> float:
    """Unpacks and loads the FMUs once, and resets them for each trial."""
    start = time.perf_counter()
    with (
        opened(run / "plant.fmu", None, {}) as plant,
        opened(run / "controller.fmu", None, {}) as controller,
    ):
        for steps in lengths:
            step_loop(plant, controller, steps, 1)
            for fmu in (plant.fmu, controller.fmu):
                fmu.reset()
                fmu.enterInitializationMode()
                fmu.exitInitializationMode()
    return time.perf_counter() - start


def ecos_step(run: Path) -> float:
    """The whole loop stays inside the native master."""
    EcosLib.set_log_level("warn")
    with EcosSimulation(step_size=0.05, ssp_path=str(run / "system.ssp")) as simulation:
        simulation.init(parameter_set="initialValues")
        seconds = best(lambda: simulation.step(20_000)) / 20_000
        simulation.terminate()
    return seconds


def compiled(name: str, work: Path) -> Path:
    """One of the hosts in C that lie beside this file."""
    source = Path(__file__).with_name(f"{name}.c")
    flags = ["-std=c99", "-O2", "-Wall", "-Wextra", "-Werror"]
    subprocess.run(["cc", *flags, source, "-ldl", "-o", work / name], check=True)
    return work / name


def c_loop(run: Path, work: Path) -> list[float]:
    """One step of the loop, and the median and 99.9th percentile of the controller's step."""
    program = compiled("loop", work)
    arguments = []
    for name, prefixes in (("plant", ("F_", "")), ("controller", ("y_", "u_F_"))):
        folder = Path(fmpy.extract(run / f"{name}.fmu", work / name))
        model = fmpy.read_model_description(folder)
        references = {v.name: v.valueReference for v in model.modelVariables}
        arguments += [f"{folder}/binaries/linux64/{model.coSimulation.modelIdentifier}.so"]
        arguments += [model.guid, (folder / "resources").as_uri()]
        arguments += [str(references[prefix + s]) for prefix in prefixes for s in SIGNALS]
    return [1e-9 * float(word) for word in subprocess.check_output([program, *arguments]).split()]


def features(now: Table, earlier: Table, parameter: Table | float) -> Table:
    """The paper's 89 features, of one sample or of one per row."""
    taps = np.concatenate((now, earlier), axis=-1)
    shifted = np.concatenate((taps, taps[..., FIRST] * taps[..., SECOND]), axis=-1)
    shifted += GAMMA * parameter
    return np.concatenate((np.ones_like(taps[..., :1]), shifted, shifted * shifted), axis=-1)


def train(runs: list[Table]) -> Table:
    """Each run has the signals and then the parameter. Q is never formed."""
    blocks = [
        np.hstack(
            (
                features(run[SPACING:-1, :4], run[: -1 - SPACING, :4], run[SPACING:-1, 4:]),
                np.diff(run[SPACING:, :4], axis=0),
            )
        )
        for run in runs
    ]
    count = blocks[0].shape[1] - 4
    stacked = np.vstack([*blocks, 1e-4 * np.eye(count, count + 4)])
    _, factor = linalg.qr(stacked, mode="raw", overwrite_a=True, check_finite=False)
    return np.asarray(linalg.solve_triangular(factor[:count, :count], factor[:count, count:]))


def numpy_step(runs: list[Table]) -> float:
    weights = train(runs)
    states = np.vstack((runs[0][-SPACING - 1 :, :4], np.empty((STEPS, 4))))
    parameter = float(runs[0][0, 4])

    def free_run() -> None:
        for i in range(SPACING, SPACING + STEPS):
            now = states[i]
            states[i + 1] = now + features(now, states[i - SPACING], parameter) @ weights

    seconds = best(free_run) / STEPS
    if not np.abs(states).max() < 2:
        raise RuntimeError("the NumPy twin diverged, so it does not do our work")
    return seconds


def numpy_batch(runs: list[Table]) -> float:
    """One of 256 twins that step together, with each feature a row and no new arrays."""
    members, linear = 256, 2 * len(SIGNALS)
    weights = np.ascontiguousarray(train(runs).T)
    start = np.repeat(runs[0][-SPACING - 1 :, :4, None], members, axis=2)
    shift = GAMMA * (runs[0][0, 4] + 1e-7 * np.arange(members))
    states, rows = np.empty_like(start), np.ones((weights.shape[1], members))
    shifted, squared = np.split(rows[1:], 2)
    ends = linear + np.cumsum(np.arange(linear, 0, -1))
    products = [
        (shifted[i], shifted[i:linear], shifted[end - linear + i : end])
        for i, end in enumerate(ends)
    ]

    def free_run() -> None:
        states[:] = start
        for i in range(SPACING, SPACING + STEPS):
            now, oldest = states[i % len(states)], states[(i + 1) % len(states)]
            shifted[:4], shifted[4:linear] = now, oldest
            for first, others, product in products:
                np.multiply(first, others, out=product)
            np.add(shifted, shift, out=shifted)
            np.square(shifted, out=squared)
            np.matmul(weights, rows, out=oldest)
            oldest += now

    seconds = best(free_run) / STEPS / members
    if not np.abs(states).max() < 2:
        raise RuntimeError("the NumPy twins diverged, so they do not do our work")
    return seconds


def reservoirpy_step(runs: list[Table]) -> float:
    """NVAR with 3 taps of order 2 has 90 features. It is fed the recording, and read out."""
    node = NVAR(delay=3, order=2, strides=1)
    weights = np.ones((len(node.step(runs[0][0, :4])), 4))
    return best(lambda: [row + node.step(row) @ weights for row in runs[0][:STEPS, :4]]) / STEPS


def scipy_dimension(states: Table) -> float:
    radii = np.geomspace(0.02, 0.06, 10)

    def dimension(window: Table) -> float:
        distances = spatial.distance.pdist(window)
        near = distances[distances < radii[-1]]
        pairs = np.array([np.count_nonzero(near < radius) for radius in radii])
        return float(np.polyfit(np.log(radii), np.log(2 * pairs + len(window)), 1)[0])

    return best(lambda: [dimension(states[i : i + 500]) for i in range(2001)])
