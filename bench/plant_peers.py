"""The peers of `bench/run plants`. Both know the plant's equations and the task that is scored."""

import time
import warnings
from collections.abc import Sequence
from contextlib import nullcontext
from functools import partial
from typing import Any

import casadi
import numpy as np
from plant_loop import VARIANTS, Array, Law, Rig, Score, score
from scipy.optimize import differential_evolution

with warnings.catch_warnings(action="ignore"):  # It warns of optional parts that are missing.
    import do_mpc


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


def pid_costs(genes: Array, rig: Rig) -> Array:
    """The mean error of each tuning on the equations, with a penalty for missing a set point."""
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
    return np.asarray(costs.reshape(len(VARIANTS), count).mean(0))


def best_pid(rig: Rig) -> Score:
    bounds = list(Pid.BOUNDS) * len(rig.inputs) + [(-2, 2)] * len(rig.case.inner)
    found = differential_evolution(
        pid_costs, bounds, (rig,), popsize=25, maxiter=120, tol=1e-3, rng=1,
        polish=False, vectorized=True, updating="deferred",
    )  # fmt: skip

    def fresh() -> Law:
        pid = Pid(rig, found.x[:, None])
        return lambda set_points, states: pid(set_points, states[:, None])[:, 0]

    return score(rig, rig.case.step, lambda: nullcontext(fresh()))


class ExactMpc:
    """do-mpc on the exact model, with an additive disturbance estimate and the delay predicted."""

    HORIZON = 40

    def __init__(self, rig: Rig, move: float, damping: float) -> None:
        self.rig = rig
        model = do_mpc.model.Model("discrete")
        x = model.set_variable("_x", "x", (len(rig.start), 1))
        u = model.set_variable("_u", "u", (len(rig.inputs), 1))
        drift = model.set_variable("_tvp", "drift", x.shape)
        target = model.set_variable("_tvp", "target", (len(rig.tracked), 1))
        acting = casadi.vertsplit(rig.low + (rig.high - rig.low) * u)
        after = casadi.vertcat(*advance(rig, casadi, casadi.vertsplit(x), acting, rig.nominal))
        model.set_rhs("x", after + drift)
        model.set_expression("error", casadi.sumsqr((x[rig.tracked] - target) / rig.widths))
        model.set_expression("change", casadi.sumsqr((after + drift - x)[rig.tracked] / rig.widths))
        model.setup()
        self.mpc = do_mpc.controller.MPC(model)
        self.mpc.set_param(n_horizon=self.HORIZON, t_step=rig.case.step)
        self.mpc.settings.supress_ipopt_output()
        self.mpc.set_objective(
            lterm=model.aux["error"] + damping**2 * model.aux["change"],
            mterm=25 * model.aux["error"],
        )
        self.mpc.set_rterm(u=move**2)
        self.mpc.bounds["lower", "_u", "u"], self.mpc.bounds["upper", "_u", "u"] = 0, 1
        self.mpc.bounds["lower", "_x", "x"], self.mpc.bounds["upper", "_x", "x"] = rig.safe
        self.varying = self.mpc.get_tvp_template()
        self.mpc.set_tvp_fun(lambda _: self.varying)
        self.mpc.setup()
        self.mpc.x0, self.mpc.u0 = rig.start, (rig.rest - rig.low) / (rig.high - rig.low)
        self.mpc.set_initial_guess()
        self.command: Array = rig.rest
        self.expected, self.drift = rig.start, np.zeros_like(rig.start)
        self.seconds: list[float] = []

    def __call__(self, set_points: Array, states: Array) -> Array:
        rig = self.rig
        self.drift = self.drift + 0.3 * (states - self.expected)
        after = advance(rig, np, list(states), list(self.command), rig.nominal)
        self.expected = np.array(after) + self.drift
        self.varying["_tvp", :, "drift"] = casadi.DM(self.drift)
        self.varying["_tvp", :, "target"] = casadi.DM(set_points)
        start = time.perf_counter()
        share = self.mpc.make_step(self.expected)[:, 0]
        self.seconds.append(time.perf_counter() - start)
        self.command = rig.low + (rig.high - rig.low) * share
        return np.asarray(self.command, dtype=np.float64)


def best_mpc(rig: Rig) -> Score:
    """The best of three weightings. One that meets every set point comes first."""

    def fresh(move: float, damping: float) -> nullcontext[Law]:
        return nullcontext(ExactMpc(rig, move, damping))

    weights = [(0.3, 2.0), (0.1, 1.0), (0.03, 0.5)]
    scores = [score(rig, rig.case.step, partial(fresh, *pair)) for pair in weights]
    return min(scores, key=lambda s: (s.final > 0.01, s.mean))
