"""The predictive law against IPOPT, on a nonlinear plant whose limits, rates and bounds all act."""

import casadi
import numpy as np
import pytest
from control_driver import ours

HORIZON, DT, SLEW = 30, 0.15, 0.3
CONVERGED, OUT_OF_PASSES, STALLED = range(3)
ERRORS, CHANGES, EXCESSES, MOVE = np.array([1, 0]), np.array([0.5, 0.1]), np.array([0, 100]), 0.05


class Problem:
    """A stiffening spring, unstable at rest, with a gain that depends on the position.

    The reference jumps, the bound on the speed tightens, and the disturbance varies along the
    horizon. With two commands, the second also pushes the position.
    """

    def __init__(self, seed):
        random = np.random.default_rng(seed)
        self.commands = m = 1 + seed % 2
        self.a = np.eye(2) + DT * np.array([[0, 1], [0.2, -0.3]])
        self.b = DT * np.array([[0, 0.2][:m] + [0], [1, 0.3][:m] + [1]])
        steps, side = np.arange(HORIZON), random.choice([-1, 1])
        self.references = np.zeros((HORIZON, 2))
        self.references[:, 0] = side * np.where(steps < random.integers(14, 20), 1.2, -0.4)
        self.upper = np.full((HORIZON, 2), 1e9)
        self.upper[:, 1] = np.linspace(0.7, 0.4, HORIZON)
        self.disturbances = 0.2 * np.sin(0.3 * steps + random.uniform(0, 6))
        self.start = np.array([-side * random.uniform(0.2, 0.6), 0])
        self.last = np.append(random.uniform(-0.3, 0.3, m), 0)
        self.offsets = random.normal(0, 0.003, 2)

    def numbers(self, passes, tolerance):
        m = self.commands
        monomials = [2, 3, 0, 0, 0, 0, -0.6 * DT, 2, 0, 3 + m, 0, 0.25 * DT]
        settings = [HORIZON, passes, tolerance, SLEW]
        weights = [ERRORS, CHANGES, EXCESSES, [MOVE] * m]
        data = [self.references, -self.upper, self.upper, self.disturbances]
        point = [self.start, self.last, self.last]
        return self.a, self.b, monomials, settings, *weights, *data, *point, self.offsets

    def step(self, x, inputs):
        force = -0.6 * x[0] ** 3 + 0.25 * x[0] * inputs[0]
        return self.a @ x + self.b @ inputs + casadi.vertcat(0, DT * force) + self.offsets

    def cost(self, plan, terminal, excess=None):
        """A plan's cost and its speeds. `excess` holds slack variables for the soft bound."""
        x, last, cost, speeds = casadi.DM(self.start), self.last[:-1], 0, []
        for k in range(HORIZON):
            inputs = casadi.vertcat(plan[k, :].T, self.disturbances[k])
            after = self.step(x, inputs)
            beyond = casadi.fmax(0, casadi.fabs(after[1]) - self.upper[k, 1])
            cost += casadi.dot(ERRORS, (after - self.references[k]) ** 2)
            cost += casadi.dot(CHANGES, (after - x) ** 2)
            cost += MOVE * casadi.sumsqr(plan[k, :].T - last)
            cost += EXCESSES[1] * (beyond if excess is None else excess[k]) ** 2
            x, last = after, plan[k, :].T
            speeds.append(x[1])
        drift = self.step(x, inputs) - x
        end = casadi.vertcat(drift, [0] * len(self.last), x[0] - self.references[-1, 0], 0)
        return cost + end.T @ terminal @ end, casadi.vertcat(*speeds)

    def optimum(self, terminal):
        nlp = casadi.Opti()
        plan, excess = nlp.variable(HORIZON, self.commands), nlp.variable(HORIZON)
        cost, speeds = self.cost(plan, terminal, excess)
        moves = casadi.diff(casadi.vertcat(self.last[None, :-1], plan))
        nlp.minimize(cost)
        nlp.subject_to([nlp.bounded(-1, plan[:], 1), nlp.bounded(-SLEW, moves[:], SLEW)])
        nlp.subject_to([speeds - excess <= self.upper[:, 1], -speeds - excess <= self.upper[:, 1]])
        options = {"print_level": 0, "sb": "yes", "tol": 1e-10}
        nlp.solver("ipopt", {"print_time": False, "expand": True}, options)
        found = nlp.solve()
        return found.value(plan).reshape(HORIZON, -1), found.value(cost), found.value(excess)

    def moves(self, plan):
        return np.diff(np.vstack([self.last[:-1], plan]), axis=0)


PROBLEMS = [Problem(seed) for seed in range(12)]


def solved(passes, tolerance):
    """Each problem's status, terminal matrix and plan."""
    answers = ours("nonlinear", [problem.numbers(passes, tolerance) for problem in PROBLEMS])
    for problem, answer in zip(PROBLEMS, answers, strict=True):
        size = 5 + problem.commands
        terminal, plan = np.split(answer[1:], [size * size])
        yield answer[0], terminal.reshape(size, size), plan.reshape(HORIZON, -1)


@pytest.fixture(scope="module")
def thorough():
    return list(solved(1000, 1e-9))


@pytest.mark.parametrize("seed", range(len(PROBLEMS)))
def test_the_law_finds_the_optimum(thorough, seed):
    problem, (status, terminal, plan) = PROBLEMS[seed], thorough[seed]
    best, least, excess = problem.optimum(terminal)
    assert np.sum(abs(best) > 1 - 1e-6) >= 2
    assert np.sum(abs(problem.moves(best)) > SLEW - 1e-6) >= 2
    assert np.sum(excess > 1e-4) >= 2

    cost = float(problem.cost(casadi.DM(plan), terminal)[0])
    assert status in (CONVERGED, STALLED)
    assert cost == pytest.approx(least, rel=1e-4)
    assert plan[:5] == pytest.approx(best[:5], abs=1e-3)
    assert abs(plan).max() <= 1 and abs(problem.moves(plan)).max() <= SLEW + 1e-12


def test_a_solve_that_is_cut_short_says_so_and_keeps_the_limits():
    for problem, (status, _, plan) in zip(PROBLEMS, solved(4, 1e-9), strict=True):
        assert status == OUT_OF_PASSES
        assert abs(plan).max() <= 1 and abs(problem.moves(plan)).max() <= SLEW + 1e-12
