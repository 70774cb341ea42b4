"""The measures of controller-core against SciPy and nolds, on a chaotic Lorenz signal."""

import importlib.metadata
import json
import runpy
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
import pytest
from numpy.testing import assert_allclose
from numpy.typing import NDArray
from scipy import integrate, signal, spatial, stats  # type: ignore[import-untyped, unused-ignore]

Vector = NDArray[np.float64]
Results = dict[str, Vector]

ROOT = Path(__file__).resolve().parent.parent
STEP = 0.05
RADII = np.geomspace(1.5, 5, 10)


@pytest.fixture(scope="module")
def nolds() -> dict[str, Any]:
    """The functions of nolds. Its package cannot be imported before Python 3.12; this file can."""
    source = importlib.metadata.distribution("nolds").locate_file("nolds/measures.py")
    return runpy.run_path(str(source))


@pytest.fixture(scope="module")
def x() -> Vector:
    def lorenz(_: float, s: Vector) -> list[float]:
        return [10 * (s[1] - s[0]), s[0] * (28 - s[2]) - s[1], s[0] * s[1] - 8 / 3 * s[2]]

    times = 10 + STEP * np.arange(3000)
    run = integrate.solve_ivp(lorenz, (0, times[-1]), [1, 1, 20], t_eval=times, rtol=1e-6)
    return np.asarray(run.y[0])


@pytest.fixture(scope="module")
def ours(x: Vector, tmp_path_factory: pytest.TempPathFactory) -> Results:
    file = tmp_path_factory.mktemp("measures") / "signal.txt"
    np.savetxt(file, x)
    libraries = ROOT / "scenarios/target/lib/*"
    driver = ROOT / "checks/MeasureDriver.java"
    output = subprocess.check_output(["java", "-cp", libraries, driver, file, str(STEP)], text=True)
    lines = (line.split(" ", 1) for line in output.splitlines())
    return {name: np.array(json.loads(values)) for name, values in lines}


@pytest.mark.parametrize(("name", "samples"), [("even", 3000), ("odd", 2999)])
def test_spectrum(x: Vector, ours: Results, name: str, samples: int) -> None:
    _, power = signal.periodogram(x[:samples], 1 / STEP, "hann", scaling="spectrum")
    # SciPy gives mean squares: half a sine's squared amplitude, but all of it at the band's ends.
    squares = 2 * power
    squares[[0, -1] if samples % 2 == 0 else [0]] /= 2
    assert_allclose(ours[name], np.sqrt(squares), rtol=0, atol=1e-12)


def test_spectral_entropy(x: Vector, ours: Results) -> None:
    hertz, _, frames = signal.stft(x, 1 / STEP, "hann", 2000, 1950, boundary=None, padded=False)
    band = (hertz > 0.1 - 1e-9) & (hertz < 2 + 1e-9)
    assert_allclose(ours["entropy"], stats.entropy(np.abs(frames[band]) ** 2), rtol=1e-12)


def test_scnr(x: Vector, ours: Results) -> None:
    assert_allclose(ours["scnr"], 10 * np.log10(np.var(x[:-1]) / np.var(np.diff(x))), rtol=1e-12)


def test_maxima(x: Vector, ours: Results) -> None:
    peaks = signal.find_peaks(x[1:-1])[0] + 1
    a, b, c = np.polyfit([-1, 0, 1], [x[peaks - 1], x[peaks], x[peaks + 1]], 2)
    assert_allclose(ours["maxima"], c - b * b / (4 * a), rtol=0, atol=1e-12)


def test_correlation_dimension(x: Vector, ours: Results, nolds: dict[str, Any]) -> None:
    expected = nolds["corr_dim"](x, 3, lag=2, rvals=RADII, fit="poly")
    assert_allclose(ours["dimension"], expected, rtol=1e-12)


def test_running_correlation_dimension(x: Vector, ours: Results) -> None:
    states = np.column_stack([x[:-4], x[2:-2], x[4:]])
    assert len(ours["running"]) == len(states) - 499
    for first in range(0, len(states) - 499, 64):
        tree = spatial.KDTree(states[first : first + 500])
        slope = np.polyfit(np.log(RADII), np.log(tree.count_neighbors(tree, RADII)), 1)[0]
        assert_allclose(ours["running"][first], slope, rtol=1e-12)


def test_lyapunov_exponent(x: Vector, ours: Results, nolds: dict[str, Any]) -> None:
    expected = nolds["lyap_r"](
        x, emb_dim=3, lag=2, min_tsep=20, tau=STEP, trajectory_len=40, fit_offset=5, fit="poly"
    )
    assert_allclose(ours["exponent"], expected, rtol=1e-12)
