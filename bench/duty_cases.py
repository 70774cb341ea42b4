"""The plants of `bench/run duties`: each one's job, its equations for the peers, and its duties."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from plant_cases import Range
from service_loop import Array

FOLDER = Path(__file__).parent / "duties"
SHIPPED = Path(__file__).parents[1] / "scenarios/src/main/resources/org/ngrcfmi/app/scenario"
STEP, DAY = 900.0, 96
SAMPLES = 7 * DAY
"""The first day is not scored."""

Equations = Callable[[Sequence[Any], Any, Sequence[Any], float], tuple[list[Any], Any]]
"""The derivatives and the power, from the states, the command, the disturbances and a factor."""


@dataclass(frozen=True)
class DutyCase:
    name: str
    signal: str
    disturbances: Mapping[str, Range | None]
    changed: tuple[str, float]
    start: Sequence[float]
    """The signal comes first."""
    equations: Equations
    design: Path

    def test(self) -> Mapping[str, Array]:
        table = np.genfromtxt(FOLDER / f"{self.name.lower()}-test.csv", delimiter=",", names=True)
        return {name: table[name] for name in table.dtype.names or ()}

    def advance(self, x: Sequence[Any], u: Any, d: Sequence[Any], factor: float) -> list[Any]:
        """One sample, by three steps of the classical Runge-Kutta method."""
        h, x = STEP / 3, list(x)
        for _ in range(3):
            slopes = [self.equations(x, u, d, factor)[0]]
            for share in 0.5, 0.5, 1:
                moved = [a + share * h * b for a, b in zip(x, slopes[-1], strict=True)]
                slopes.append(self.equations(moved, u, d, factor)[0])
            x = [
                a + h * (p + 2 * q + 2 * r + s) / 6
                for a, p, q, r, s in zip(x, *slopes, strict=True)
            ]
        return x

    def score(self, signal: Array, power: Array) -> tuple[Array, Array]:
        """The cost, and the mean excess as a share of the narrowest band. Time is the last axis."""
        duty = {name: column[DAY:SAMPLES] for name, column in self.test().items()}
        low, high = duty[f"min_{self.signal}"], duty[f"max_{self.signal}"]
        excess = np.abs(signal[..., DAY:] - np.clip(signal[..., DAY:], low, high))
        cost = (duty["price_power"] * power[..., DAY:]).sum(-1) * STEP / 3600
        return cost, excess.mean(-1) / (high - low).min()


def house(x: Sequence[Any], u: Any, d: Sequence[Any], factor: float) -> tuple[list[Any], Any]:
    (room, walls, radiators), (outdoors, sun) = x, d
    radiated, stored = 400 * (radiators - room), 900 * (room - walls)
    pumped = 4000 * u * 0.45 * radiators / (radiators - outdoors + 15)
    return [
        (radiated - stored + 140 * factor * (outdoors - room) + 6 * sun) / 4e6,
        (stored + 60 * (outdoors - walls)) / 4e7,
        (pumped - radiated) / 1.5e6,
    ], 4 * u


def tower(x: Sequence[Any], u: Any, d: Sequence[Any], factor: float) -> tuple[list[Any], Any]:
    flow = 0.12 * factor * u * (1 - x[0] / 20) ** 0.5
    return [(flow - d[0]) / 400], 1000 * flow * (0.3 + 0.01 * x[0] + 0.2 * u**2)


HOUSE = DutyCase(
    "House", "T", {"Tout": (262, 292), "sun": (0, 600)}, ("UA", 140), (294, 293, 305), house,
    SHIPPED / "house-week.csv",
)  # fmt: skip
TOWER = DutyCase(
    "Tower", "h", {"demand": None}, ("Qmax", 0.12), (4,), tower, FOLDER / "tower-design.csv"
)
