"""Fast MPC solvers on the exact model, with the disturbance estimate that do-mpc gets."""

import subprocess
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import casadi
import numpy as np
import tinympc
from plant_loop import Array, Rig, advance
from plant_peers import ExactMpc

HORIZON = ExactMpc.HORIZON


class Observed:
    """Predicts the state across the sample of delay, and estimates an additive disturbance."""

    def __init__(self, rig: Rig) -> None:
        self.rig = rig
        self.command: Array = rig.rest
        self.expected, self.drift = rig.start, np.zeros_like(rig.start)
        self.seconds: list[float] = []

    def observe(self, states: Array) -> None:
        self.drift = self.drift + 0.3 * (states - self.expected)
        after = advance(self.rig, np, list(states), list(self.command), self.rig.nominal)
        self.expected = np.array(after) + self.drift


class RealTimeSqp(Observed):
    """One warm-started Gauss-Newton step of CasADi's SQP in each sample, on do-mpc's problem.

    The whole solver is generated as C, and compiled.
    """

    MOVE, DAMPING = 0.3, 2.0

    def __init__(self, rig: Rig, solver: Any) -> None:
        super().__init__(rig)
        rest = (rig.rest - rig.low) / (rig.high - rig.low)
        low, high = (np.append(np.full(len(rest), end), rig.safe[end]) for end in (0, 1))
        gaps = np.zeros(HORIZON * len(rig.start))
        self.given = {
            "x0": np.tile(np.append(rest, rig.start), HORIZON),
            "p": np.zeros(solver.nnz_in("p")),
            "lbx": np.tile(low, HORIZON),
            "ubx": np.tile(high, HORIZON),
            "lbg": gaps,
            "ubg": gaps,
            "lam_x0": np.zeros(HORIZON * len(low)),
            "lam_g0": gaps.copy(),
        }
        self.solver = solver

    @classmethod
    def maker(cls, rig: Rig, work: Path) -> Callable[[], "RealTimeSqp"]:
        states, inputs = len(rig.start), len(rig.inputs)
        plan = casadi.SX.sym("plan", inputs + states, HORIZON)
        given = [casadi.SX.sym("p", n) for n in (states, inputs, states, len(rig.tracked))]
        x, last, drift, target = given
        residuals, gaps = [], []
        for k in range(HORIZON):
            u, reached = plan[:inputs, k], plan[inputs:, k]
            acting = casadi.vertsplit(casadi.DM(rig.low) + casadi.DM(rig.high - rig.low) * u)
            after = advance(rig, casadi, casadi.vertsplit(x), acting, rig.nominal)
            gaps.append(casadi.vertcat(*after) + drift - reached)
            error = (reached[rig.tracked] - target) / casadi.DM(rig.widths)
            change = (reached - x)[rig.tracked] / casadi.DM(rig.widths)
            residuals += [(5 if k == HORIZON - 1 else 1) * error, cls.DAMPING * change]
            residuals.append(cls.MOVE * (u - last))
            x, last = reached, u
        w, p = casadi.vec(plan), casadi.vertcat(*given)
        r, g = casadi.vertcat(*residuals), casadi.vertcat(*gaps)
        slope, factor = casadi.jacobian(r, w), casadi.SX.sym("factor")
        arguments = [w, p, factor, casadi.SX.sym("multipliers", g.shape[0])]
        hessian = casadi.Function("nlp_hess_l", arguments, [2 * factor * slope.T @ slope])
        quiet = dict.fromkeys(("print_header", "print_iter", "print_info", "error_on_fail"), False)
        options: dict[str, Any] = {
            **dict.fromkeys(("print_header", "print_iteration", "print_status"), False),
            "print_time": False,
            "calc_lam_p": False,
            "max_iter": 1,
            "max_iter_ls": 0,
            "qpsol": "qrqp",
            "qpsol_options": quiet,
        }
        problem = {"x": w, "p": p, "f": casadi.sumsqr(r), "g": g}
        plain = casadi.nlpsol("sqp", "sqpmethod", problem, options | {"hess_lag": hessian})
        generator = casadi.CodeGenerator("sqp.c")
        generator.add(plain)
        source, library = generator.generate(f"{work}/"), work / "sqp.so"
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", source, "-o", library, "-lm"], check=True)
        solver = casadi.external("sqp", str(library))
        return lambda: cls(rig, solver)

    def __call__(self, set_points: Array, states: Array) -> Array:
        rig = self.rig
        self.observe(states)
        last = (self.command - rig.low) / (rig.high - rig.low)
        self.given["p"][:] = np.concatenate((self.expected, last, self.drift, set_points))
        arguments = {name: casadi.DM(values) for name, values in self.given.items()}
        start = time.perf_counter()
        found = self.solver.call(arguments)
        self.seconds.append(time.perf_counter() - start)
        for name in ("x", "lam_x", "lam_g"):
            stages = found[name].full().reshape(HORIZON, -1)
            self.given[name + "0"][:] = np.vstack((stages[1:], stages[-1:])).ravel()
        share = found["x"].full()[: len(last), 0].clip(0, 1)
        self.command = np.asarray(rig.low + (rig.high - rig.low) * share)
        return self.command


class Tiny(Observed):
    """TinyMPC on a linear plant, about the steady state that meets the set point."""

    EFFORT, RHO = 0.1, 0.01

    def __init__(self, rig: Rig) -> None:
        super().__init__(rig)
        count, span = len(rig.start), rig.high - rig.low
        probes = np.eye(count + len(span), count + len(span) + 1)
        after = np.array(advance(rig, np, list(probes[:count]), list(probes[count:]), rig.nominal))
        self.offset = after[:, -1]
        a, b = np.hsplit(after[:, :-1] - after[:, -1:], [count])
        chosen = np.eye(count)[rig.tracked]
        self.steady = np.block([[np.eye(count) - a, -b], [chosen, np.zeros((len(span),) * 2)]])
        weights = np.diag(chosen.sum(0) + 1e-6)
        # ADMM needs states of like size: each is scaled by the peak of its step response.
        pulses = [np.linalg.matrix_power(a, k) @ b @ span for k in range(HORIZON)]
        self.scale = np.abs(np.cumsum(pulses, axis=0)).max(axis=0)
        self.scale[rig.tracked] = rig.widths
        a, b = a * self.scale / self.scale[:, None], b * span / self.scale[:, None]
        self.solver = tinympc.TinyMPC()
        effort = self.EFFORT**2 * np.eye(len(span))
        self.solver.setup(a, b, weights, effort, HORIZON + 1, rho=self.RHO)

    def __call__(self, set_points: Array, states: Array) -> Array:
        rig, count = self.rig, len(states)
        self.observe(states)
        target = np.linalg.solve(self.steady, np.append(self.offset + self.drift, set_points))
        rest, span = target[count:], rig.high - rig.low
        self.solver.set_bound_constraints(
            None, None, (rig.low - rest) / span, (rig.high - rest) / span
        )
        self.solver.update_settings(en_input_bound=1, en_state_bound=0)
        self.solver.set_x0((self.expected - target[:count]) / self.scale)
        native = self.solver._solver
        start = time.perf_counter()
        native.solve()
        self.seconds.append(time.perf_counter() - start)
        self.command = np.asarray(rest + span * native.solution.u[:, 0]).clip(rig.low, rig.high)
        return self.command
