"""Twenty plants under a controller that is already in service, and the logs that they leave."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Law = Callable[[Array, Array], Array]
"""The commands, from the set points and the measurements. All are about the level."""

ROWS = 1200
STEP = 10.0
LEVEL = 50.0
"""Where each input and each signal rests."""


@dataclass(frozen=True)
class Channel:
    """From one input to one signal. Times are in samples."""

    gain: float
    lags: tuple[float, ...]
    """Time constants in a row. An infinite one integrates, and a negative one is unstable."""
    delay: int = 0
    lead: float = 0
    """The time constant of a zero. A negative one makes the signal start the wrong way."""


@dataclass(frozen=True)
class Pid:
    gain: float
    integral: float = np.inf
    derivative: float = 0


@dataclass(frozen=True)
class Loop:
    name: str
    channels: list[list[Channel]]
    """A row for each signal. Each controller pairs an input with the signal of the same number."""
    pids: list[Pid]
    noise: float = 0.02
    load: float = 0.5
    """The deviation of an unlogged load on each input."""
    load_jumps: bool = False
    logs_set_point: bool = False
    valve: Callable[[Array], Array] = field(default=lambda u: u)


def single(name: str, channel: Channel, pid: Pid, **more: Any) -> Loop:
    return Loop(name, [[channel]], [pid], **more)


COLUMN = [
    [Channel(1.28, (17,), 1), Channel(-1.89, (21,), 3)],
    [Channel(0.66, (11,), 7), Channel(-1.94, (14,), 3)],
]
ROOMS = [[Channel(1, (12,)), Channel(0.4, (20,))], [Channel(0.3, (25,)), Channel(0.8, (9,))]]
INF = np.inf

LOOPS = [
    single("lag, P", Channel(0.5, (9.5,)), Pid(2), load=1),
    single("lag, PI", Channel(0.5, (9.5,)), Pid(2, 10), load=1, logs_set_point=True),
    single("reverse lag, PI", Channel(-2, (20,)), Pid(-1, 20), load=0.3),
    single("slow lag, PI", Channel(1, (60,)), Pid(3, 50), load_jumps=True),
    single("fast lag, PI", Channel(1, (1.5,)), Pid(0.3, 2), logs_set_point=True),
    single("noisy lag, PI", Channel(1, (15,)), Pid(1, 15), noise=0.15),
    single("two lags, PID", Channel(1, (20, 6)), Pid(3, 22, 4), logs_set_point=True),
    single("three lags, PI", Channel(0.8, (8, 8, 8)), Pid(0.8, 16)),
    single("short dead time, PI", Channel(1, (12,), 4), Pid(1.2, 12), load_jumps=True),
    single("long dead time, PI", Channel(1, (10,), 20), Pid(0.3, 12), load=0.3),
    single("dead time, PID", Channel(-1, (25, 5), 8), Pid(-1.5, 28, 4), logs_set_point=True),
    single("level, P", Channel(0.05, (INF,)), Pid(2)),
    single("level, PI", Channel(-0.03, (INF, 4)), Pid(-2, 60), logs_set_point=True),
    single("level and dead time, PI", Channel(0.02, (INF,), 6), Pid(2.5, 80), load_jumps=True),
    single("inverse response, PI", Channel(1, (15, 5), lead=-5), Pid(0.7, 16)),
    single("overshoot, PI", Channel(1, (12, 4), lead=20), Pid(0.6, 6), logs_set_point=True),
    single("unstable, PI", Channel(-1, (-40,)), Pid(5, 40)),
    single("curved valve, PI", Channel(1, (10,), 1), Pid(1, 10), valve=lambda u: u + 0.06 * u**2),
    Loop("two rooms, PI", ROOMS, [Pid(1.5, 12), Pid(1.5, 9)], logs_set_point=True),
    Loop("column, PI", COLUMN, [Pid(1.5, 10), Pid(-0.5, 20)], load=0.2),
]


class Plant:
    """A loop's plant, about its level."""

    def __init__(self, loop: Loop) -> None:
        self.loop = loop
        self.inputs: list[Array] = []
        self.states = [[np.zeros(len(c.lags)) for c in row] for row in loop.channels]

    def step(self, inputs: Array) -> Array:
        self.inputs.append(self.loop.valve(inputs))
        signals = np.zeros(len(self.states))
        for s, row in enumerate(self.loop.channels):
            for j, channel in enumerate(row):
                late = len(self.inputs) > channel.delay
                value = channel.gain * self.inputs[-1 - channel.delay][j] if late else 0.0
                states, before = self.states[s][j], self.states[s][j][-1]
                for i, lag in enumerate(channel.lags):
                    states[i] += value if lag == INF else (value - states[i]) * -np.expm1(-1 / lag)
                    value = states[i]
                signals[s] += value + channel.lead * (value - before)
        return signals


def in_service(loop: Loop) -> Law:
    gain, integral, derivative = np.array([[p.gain, p.integral, p.derivative] for p in loop.pids]).T
    total, filtered = np.zeros((2, len(loop.pids)))

    def law(wanted: Array, measured: Array) -> Array:
        total[:] += (wanted - measured) / integral
        slope = (measured - filtered) / (1 + derivative / 5)
        filtered[:] += slope
        return np.asarray(gain * (wanted - measured + total - derivative * slope))

    return law


def loads(loop: Loop, random: np.random.Generator, rows: int) -> Array:
    """They drift with a time constant of 100 samples, or jump about that often."""
    values = np.zeros((rows, len(loop.pids)))
    for k in range(1, rows):
        draw = loop.load * random.standard_normal(len(loop.pids))
        if loop.load_jumps:
            values[k] = draw if random.random() < 0.01 else values[k - 1]
        else:
            values[k] = 0.99 * values[k - 1] + np.sqrt(1 - 0.99**2) * draw
    return values


def write_log(loop: Loop, stepped: bool, seed: int, file: Path) -> None:
    """If `stepped`, each set point goes to a level within ±1.5 about every 120 samples."""
    random = np.random.default_rng(seed)
    size = len(loop.pids)
    plant, law = Plant(loop), in_service(loop)
    signals, wanted = np.zeros((2, size))
    due = random.integers(40, 120, size)
    rows = []
    for k, load in enumerate(loads(loop, random, ROWS)):
        for s in np.flatnonzero(stepped & (due == k)):
            wanted[s] = random.uniform(-1.5, 1.5)
            due[s] += random.integers(80, 160)
        measured = signals + loop.noise * random.standard_normal(size)
        commands = law(wanted, measured)
        logged = [commands, measured, wanted] if loop.logs_set_point else [commands, measured]
        rows.append([STEP * k, *(LEVEL + np.concatenate(logged))])
        signals = plant.step(commands + load)
    names = [f"{kind}{s}" for kind in "uyr"[: len(logged)] for s in range(size)]
    np.savetxt(file, rows, "%.3f", ",", header=",".join(["time", *names]), comments="")
