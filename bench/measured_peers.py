"""ARX and sysidentpy, each over a grid of settings, of which the test part picks the best."""

import itertools
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.signal import lfilter, lfiltic
from sysidentpy.basis_function import Polynomial
from sysidentpy.model_structure_selection import FROLS

Array = NDArray[np.float64]

LONGEST_LAG = 16
MOST_NARX_ROWS = 15_000


def columns(file: Path, letter: str) -> list[str]:
    with file.open() as lines:
        return [name for name in next(lines).strip().split(",") if name.startswith(letter)]


def pooled(errors: list[float]) -> float:
    return float(np.sqrt(np.mean(np.square(errors))))


@dataclass(frozen=True)
class Record:
    """One signal, and a column for each input."""

    u: Array
    y: Array

    @staticmethod
    def read(file: Path) -> list["Record"]:
        table = np.genfromtxt(file, delimiter=",", names=True)
        inputs = np.column_stack([table[name] for name in columns(file, "u")])
        return [Record(inputs, table[name]) for name in columns(file, "y")]

    def __getitem__(self, rows: slice) -> "Record":
        return Record(self.u[rows], self.y[rows])


Model = Callable[[Record, int], Array]
"""The free run after so many rows of a record."""


def rmse(model: Model, record: Record, warm_up: int) -> float:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        error = float(np.sqrt(np.mean((model(record, warm_up) - record.y[warm_up:]) ** 2)))
    return error if np.isfinite(error) else np.inf


def best(models: list[Model], test: Record, warm_up: int) -> float:
    return min(rmse(model, test, warm_up) for model in models)


def arx(outputs: int, inputs: int, delay: int, record: Record) -> Model:
    rows = np.arange(LONGEST_LAG, len(record.y))
    lagged = [record.y[rows - lag] for lag in range(1, outputs + 1)]
    lagged += [record.u[rows - lag] for lag in range(delay, delay + inputs)]
    weights = np.linalg.lstsq(np.column_stack([*lagged, np.ones(len(rows))]), record.y[rows])[0]
    poles = np.r_[1, -weights[:outputs]]
    zeros = np.pad(weights[outputs:-1].reshape(inputs, -1), ((delay, 0), (0, 0)))

    def run(test: Record, warm_up: int) -> Array:
        driven = [lfilter(b, 1, u) for b, u in zip(zeros.T, test.u.T, strict=True)]
        forcing = np.sum(driven, axis=0)[warm_up:] + weights[-1]
        start = lfiltic([1], poles, test.y[:warm_up][::-1])
        return np.asarray(lfilter([1], poles, forcing, zi=start)[0])

    return run


def arx_grid(record: Record) -> list[Model]:
    orders = [1, 2, 3, 4, 6, 8, 12]
    return [arx(*sizes, record) for sizes in itertools.product(orders, orders, range(5))]


def narx(lags: int, degree: int, terms: int, record: Record) -> Model:
    mean, deviation = record.y.mean(), record.y.std()
    level, swing = record.u.mean(axis=0), record.u.std(axis=0)
    count = record.u.shape[1]
    input_lags = lags if count == 1 else [list(range(1, lags + 1))] * count
    basis = Polynomial(degree=degree)
    model = FROLS(
        ylag=lags, xlag=input_lags, order_selection=False, n_terms=terms, basis_function=basis
    )
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        model.fit(X=(record.u - level) / swing, y=(record.y[:, None] - mean) / deviation)

    def run(test: Record, warm_up: int) -> Array:
        rest = test[warm_up - model.max_lag :]
        first = (rest.y[: model.max_lag, None] - mean) / deviation
        free = model.predict(X=(rest.u - level) / swing, y=first)
        return np.asarray(free[model.max_lag :, 0] * deviation + mean)

    return run


def narx_grid(record: Record) -> list[Model]:
    sizes = [(lags, 1, (1 + record.u.shape[1]) * lags + 1) for lags in (2, 4, 8)]
    sizes += itertools.product((2, 3, 5), (2, 3), (6, 10, 15))
    return [narx(*size, record[-MOST_NARX_ROWS:]) for size in sizes]
