"""The predictive peer of `bench/run plants`. It knows the equations and the scored task."""

import time
import warnings
from contextlib import nullcontext
from functools import partial

import casadi
import numpy as np
from plant_loop import Array, Law, Rig, Score, advance, score

with warnings.catch_warnings(action="ignore"):  # It warns of optional parts that are missing.
    import do_mpc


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
