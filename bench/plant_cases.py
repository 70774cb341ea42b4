"""The textbook plants of `bench/run plants`: each one's task, and its equations for the peers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

Range = tuple[float, float]
Equations = Callable[[Any, Sequence[Any], Sequence[Any], Any], list[Any]]
"""The derivatives, from NumPy or CasADi, the states, the inputs and the changed parameter."""


@dataclass(frozen=True)
class Case:
    name: str
    step: float
    track: Mapping[str, Range]
    set_points: Sequence[Sequence[float]]
    hold: float
    changed: str
    states: Sequence[str]
    equations: Equations
    safe: Mapping[str, Range] = field(default_factory=dict)
    inner: Sequence[str] = ()
    """Signals that a PID also needs to hold the plant."""
    switched: bool = False
    """OpenModelica's co-simulation fails at its events, so FMPy integrates it."""


def dc_machine(_: Any, x: Sequence[Any], u: Sequence[Any], load: Any) -> list[Any]:
    current, speed = x
    return [(u[0] - 0.05 * current - 0.6366 * speed) / 0.0015, (0.6366 * current - load) / 0.3]


def thermal_motor(_: Any, x: Sequence[Any], u: Sequence[Any], cooling: Any) -> list[Any]:
    core, winding = x
    flow = 10 * (winding - core)
    losses = u[0] * (1 + 3.03e-3 * (winding - 95))
    return [(500 + flow - cooling * (core - 20)) / 25000, (losses - flow) / 2500]


def flex_drive(_: Any, x: Sequence[Any], u: Sequence[Any], inertia: Any) -> list[Any]:
    twist, near, far = x
    shaft = 1e4 * twist + 100 * (far - near)
    return [far - near, u[0] + shaft, (10 - shaft) / inertia]


def pendulum(m: Any, x: Sequence[Any], u: Sequence[Any], mass: Any) -> list[Any]:
    speed, angle = x
    return [(u[0] - 0.1 * speed - 4.905 * mass * m.cos(angle)) / (0.25 * mass), speed]


def four_tanks(m: Any, x: Sequence[Any], u: Sequence[Any], outlet: Any) -> list[Any]:
    areas = [outlet, 0.057, 0.071, 0.057]
    out = [a * m.sqrt(1962 * m.fmax(h, 1e-9)) for a, h in zip(areas, x, strict=True)]
    left, right = 3.33 * u[0], 3.35 * u[1]
    return [
        (out[2] - out[0] + 0.7 * left) / 28,
        (out[3] - out[1] + 0.6 * right) / 32,
        (0.4 * right - out[2]) / 28,
        (0.3 * left - out[3]) / 32,
    ]


def reactor(m: Any, x: Sequence[Any], u: Sequence[Any], transfer: Any) -> list[Any]:
    concentration, temperature = x
    rate = 7.2e10 * m.exp(-8750 / temperature) * concentration
    cooling = transfer / 23900 * (u[0] - temperature)
    return [1 - concentration - rate, 350 - temperature + 5e4 / 239 * rate + cooling]


def levitation(_: Any, x: Sequence[Any], u: Sequence[Any], mass: Any) -> list[Any]:
    current, speed, gap = x
    return [(u[0] - current) / 0.01, 9.8 - 1e-4 * current**2 / gap / mass, speed]


def cart_pole(m: Any, x: Sequence[Any], u: Sequence[Any], length: Any) -> list[Any]:
    angle, turning, speed, _ = x
    push = (u[0] + 0.1 * length * turning**2 * m.sin(angle)) / 1.1
    inertia = length * (4 / 3 - m.cos(angle) ** 2 / 11)
    spin = (9.8 * m.sin(angle) - m.cos(angle) * push) / inertia
    return [turning, spin, push - length * spin * m.cos(angle) / 11, speed]


def averaged_buck(_: Any, x: Sequence[Any], u: Sequence[Any], supply: Any) -> list[Any]:
    current, voltage = x
    return [(u[0] * supply - voltage) / 2e-3, (current - voltage / 5) / 470e-6]


def each(*values: float) -> list[list[float]]:
    return [[value] for value in values]


# fmt: off
CASES = [
    Case("DCPM", 0.002, {"w": (30, 160)}, each(120, 50, 150, 80), 0.5, "TLoad",
         ["ia", "w"], dc_machine),
    Case("ThermalMotor", 20, {"Twinding": (70, 150)}, each(130, 90, 145, 100), 4000, "Gc",
         ["Tcore", "Twinding"], thermal_motor),
    Case("FlexDrive", 0.01, {"w1": (-1, 1)}, each(0.5, -0.8, 0, -0.4), 6, "J2",
         ["phi_rel", "w1", "w2"], flex_drive),
    Case("Pendulum", 0.03, {"phi": (-1.6, 1.7)}, each(-0.8, 0.5, 1.5708, 0), 4, "mass",
         ["w", "phi"], pendulum, {"phi": (-4.5, 3.5)}),
    Case("QuadTank", 3, {"h1": (8, 18), "h2": (8, 18)}, [[15, 15], [10, 12], [16, 13], [12, 12]],
         360, "a1", ["h1", "h2", "h3", "h4"], four_tanks),
    Case("CSTR", 0.02, {"T": (320, 365)}, each(335, 350, 362, 325), 3, "UA",
         ["Ca", "T"], reactor, {"T": (280, 400)}),
    Case("MagLev", 0.002, {"h": (0.007, 0.016)}, each(0.012, 0.008, 0.015, 0.01), 0.3, "M",
         ["i", "v", "h"], levitation, {"h": (0.003, 0.03)}),
    Case("CartPole", 0.05, {"x": (-1, 1)}, each(0.5, -0.8, 1, 0), 7, "l",
         ["theta", "omega", "v", "x"], cart_pole, {"theta": (-0.8, 0.8), "x": (-3, 3)},
         ["theta", "omega"]),
    Case("Buck", 1e-4, {"v": (10, 36)}, each(24, 14, 34, 18), 0.02, "Vin",
         ["iL", "v"], averaged_buck, switched=True),
]
# fmt: on
