"""The PID of `bench/run plants`. It is tuned on the plant's equations, for the scored task."""

from contextlib import nullcontext

import numpy as np
from plant_loop import VARIANTS, Array, Law, Rig, Score, advance, score
from scipy.optimize import approx_fprime, differential_evolution, root

Linear = tuple[Array, Array]
LEVELS, NOISE = (0.02, 0.5, 0.98), 0.003
FREQUENCIES = np.geomspace(0.004, np.pi, 60)
LIMITS, PENALTIES = np.array([2, 0.01, 0.03, 1]), np.array([0.5, 0.2, 0.2, 50])
"""Of the loop's figures, and what it costs to be e times beyond each."""


class Pid:
    """One PID for each input, with a weighted set point, a filtered derivative of the measurement
    and back-calculation against wind-up. A column of `genes` is one tuning, in ranges and samples.
    """

    BOUNDS = ((-1, 1), (-2, 2.5), (-5, 0.5), (-2, 3.5), (0, 1), (0, 0.95), (-3, 0))

    def __init__(self, rig: Rig, genes: Array) -> None:
        self.rig = rig
        loops = len(rig.inputs)
        own = genes[: loops * len(self.BOUNDS)].reshape(loops, len(self.BOUNDS), -1).swapaxes(0, 1)
        self.kp, self.ki, self.kd = np.sign(own[0]) * 10 ** own[1:4]
        self.weight, self.smoothing, self.unwinding = own[4], own[5], 10 ** own[6]
        self.inner = 10 ** genes[loops * len(self.BOUNDS) :]
        self.start = rig.start[rig.tracked, None]
        self.last = self.integral = self.slope = np.zeros_like(self.kp)

    def __call__(self, set_points: Array, states: Array) -> Array:
        rig = self.rig
        wanted = (set_points[:, None] - self.start) / rig.widths[:, None]
        measured = (states[rig.tracked] - self.start) / rig.widths[:, None]
        self.slope = self.smoothing * self.slope + (1 - self.smoothing) * (measured - self.last)
        self.last = measured
        share = self.kp * (self.weight * wanted - measured) + self.integral - self.kd * self.slope
        for gain, name in zip(self.inner, rig.case.inner, strict=True):
            share = share + gain * states[rig.case.states.index(name)]
        span = (rig.high - rig.low)[:, None]
        demand = rig.rest[:, None] + span * share
        command: Array = np.clip(demand, rig.low[:, None], rig.high[:, None])
        self.integral = (
            self.integral
            + self.ki * (wanted - measured)
            + self.unwinding * (command - demand) / span
        )
        return command


def linearised(rig: Rig, level: float) -> Linear | None:
    """A and B where the plant rests at a share of each range, with inputs as shares of theirs."""
    n, span = len(rig.start), rig.high - rig.low
    targets = np.array([low for low, _ in rig.case.track.values()]) + level * rig.widths

    def after(point: Array) -> Array:
        inputs = rig.low + span * point[n:]
        return np.array(advance(rig, np, list(point[:n]), list(inputs), rig.nominal))

    def residual(point: Array) -> Array:
        return np.concatenate([after(point) - point[:n], point[rig.tracked] - targets])

    guess = np.concatenate([rig.start, np.full(len(span), 0.5)])
    guess[rig.tracked] = targets
    rest = root(residual, guess, method="lm").x
    if np.abs(residual(rest)).max() > 1e-6 or not np.all(abs(rest[n:] - 0.5) < 0.5):
        return None
    slopes = approx_fprime(rest, after, 1e-7)
    return slopes[:, :n], slopes[:, n:]


def loop_figures(pid: Pid, a: Array, b: Array) -> Array:
    """For each tuning: Ms, and under noise and a further sample the RMS error and move, and the
    largest pole's magnitude."""
    rig, (n, m) = pid.rig, b.shape
    seen = np.eye(n)[rig.tracked] / rig.widths[:, None]
    inner = pid.inner.T @ np.eye(n)[[rig.case.states.index(name) for name in rig.case.inner]]
    kp, ki, kd, smoothing = (g.T[:, :, None] for g in (pid.kp, pid.ki, pid.kd, pid.smoothing))
    # The loop's states: the plant's, two samples of delay, the last reading, slope and integral.
    x, sent, acting, last, slope, integral = np.split(np.eye(n + 5 * m), n + m * np.arange(5))
    reading = seen @ x
    new_slope = smoothing * slope + (1 - smoothing) * (reading - last)
    command = integral - kp * reading - kd * new_slope + (inner @ x)[:, None]
    rows = [a @ x + b @ acting, command, sent, reading, new_slope, integral - ki * reading]
    loop = np.concatenate([np.broadcast_to(r, (len(kp), *r.shape[-2:])) for r in rows], axis=1)

    z = np.exp(1j * FREQUENCIES)[:, None, None, None]
    plant = np.linalg.solve(z * np.eye(n) - a, b[None, None]) / z
    law = np.eye(m) * (kp + ki / (z - 1) + kd * (1 - smoothing) * (z - 1) / (z - smoothing))
    gain = (law @ seen - inner[:, None]) @ plant
    peak = np.linalg.norm(np.linalg.inv(np.eye(m) + gain), 2, axis=(2, 3)).max(0)
    commands = NOISE * np.linalg.solve(np.eye(m) + gain / z, law)
    error, moves = (
        np.sqrt(np.trapezoid((abs(response) ** 2).sum(3), FREQUENCIES, axis=0).max(1) / np.pi)
        for response in (seen @ plant @ commands, (z - 1) * commands)
    )
    return np.array([peak, error, moves, abs(np.linalg.eigvals(loop)).max(1)])


def worst_figures(genes: Array, rig: Rig, plants: list[Linear]) -> Array:
    return np.asarray(np.max([loop_figures(Pid(rig, genes), *plant) for plant in plants], axis=0))


def pid_costs(genes: Array, rig: Rig, plants: list[Linear]) -> Array:
    """The mean error of each tuning on the equations, with penalties for missing a set point and
    for passing the limits that ngrc's controller is held to."""
    count = genes.shape[1]
    factors, loads = np.repeat(np.array(VARIANTS).T, count, axis=1)
    law = Pid(rig, np.tile(genes, len(VARIANTS)))
    states = np.tile(rig.start[:, None], len(factors))
    command = np.tile(rig.rest[:, None], len(factors))
    alive, total, finals, samples = np.ones(len(factors), bool), 0.0, {}, 0
    with np.errstate(all="ignore"):
        for hold, set_points, loaded in rig.schedule(rig.case.step):
            alive &= np.all((rig.safe[0, :, None] < states) & (states < rig.safe[1, :, None]), 0)
            miss = np.abs(states[rig.tracked] - set_points[:, None]) / rig.widths[:, None]
            errors = np.where(alive, np.fmin(miss, 1), 1)
            total, finals[hold], samples = total + errors.mean(0), errors.max(0), samples + 1
            pushed = command + loaded * loads * (rig.high - rig.low)[:, None]
            acting = np.clip(pushed, rig.low[:, None], rig.high[:, None])
            command = law(set_points, states)
            states = np.array(advance(rig, np, list(states), list(acting), factors * rig.nominal))
    costs = total / samples + np.fmax(np.max(list(finals.values()), 0) - 0.009, 0)
    beyond = np.fmax(np.log(worst_figures(genes, rig, plants) / LIMITS[:, None]), 0)
    return np.asarray(costs.reshape(len(VARIANTS), count).mean(0) + PENALTIES @ beyond)


def best_pid(rig: Rig) -> tuple[Score, float]:
    """Its score, and its Ms."""
    plants = [plant for level in LEVELS if (plant := linearised(rig, level))]
    plants = plants[:1] if np.allclose(plants[0][0], plants[-1][0], 0, 1e-6) else plants
    bounds = list(Pid.BOUNDS) * len(rig.inputs) + [(-2, 2)] * len(rig.case.inner)
    found = differential_evolution(
        pid_costs, bounds, (rig, plants), popsize=25, maxiter=150, tol=1e-3, rng=1,
        polish=False, vectorized=True, updating="deferred",
    )  # fmt: skip

    def fresh() -> Law:
        pid = Pid(rig, found.x[:, None])
        return lambda set_points, states: pid(set_points, states[:, None])[:, 0]

    peak = float(worst_figures(found.x[:, None], rig, plants)[0, 0])
    return score(rig, rig.case.step, lambda: nullcontext(fresh())), peak
