"""The Riccati recursion, Kalman filter and bounded solver against python-control and SciPy."""

import control
import numpy as np
from control_driver import ours
from numpy.testing import assert_allclose
from scipy.optimize import lsq_linear


def plants():
    """Seeded systems x' = Ax + Bu: stable, integrating and unstable."""
    for seed in range(12):
        random = np.random.default_rng(seed)
        states, inputs = 2 + seed % 4, 1 + seed % 3
        a = random.normal(size=(states, states))
        a *= [0.8, 1.0, 1.2][seed // 4] / max(abs(np.linalg.eigvals(a)))
        yield random, a, random.normal(size=(states, inputs))


def test_the_riccati_recursion_reaches_the_algebraic_solution():
    problems = []
    for random, a, b in plants():
        n = len(a)
        root = random.normal(size=(sum(b.shape) + 2, sum(b.shape)))
        cost = root.T @ root
        problems.append((a, b, cost[:n, :n], cost[n:, n:], cost[:n, n:]))
    for problem, answer in zip(problems, ours("riccati", problems), strict=True):
        assert_allclose(answer, control.dlqr(*problem)[1].ravel(), rtol=1e-8)


def test_the_filter_becomes_the_steady_kalman_predictor():
    problems, expected = [], []
    for random, a, b in plants():
        n, m = b.shape
        growth, variance = random.uniform(0.05, 1, 2 * n), 0.3
        rows = random.normal(size=(300, n + m))
        f = np.block([[a, np.eye(n)], [np.zeros((n, n)), np.eye(n)]])
        c = np.eye(n, 2 * n)
        gain, _, _ = control.dlqe(f, np.eye(2 * n), c, np.diag(growth), variance * np.eye(n))
        estimate = np.zeros(2 * n)
        for row in rows:
            push = np.concatenate([b @ row[n:], np.zeros(n)])
            estimate = f @ estimate + push + gain @ (row[:n] - c @ estimate)
        problems.append((a, b, variance, growth, rows))
        expected.append(estimate)
    for answer, estimate in zip(ours("filter", problems), expected, strict=True):
        assert_allclose(answer, estimate, atol=1e-8)


def best_commands(a, b, horizon, change, moves, target):
    """The first commands of the plan, from the dense bounded least-squares problem."""
    n, m = b.shape
    response = np.zeros((n, horizon * m))
    rows, goals = [], []
    for k in range(horizon):
        after = a @ response + b @ np.eye(m, horizon * m, k * m)
        move = np.eye(m, horizon * m, k * m) - (k > 0) * np.eye(m, horizon * m, (k - 1) * m)
        rows += [after, np.sqrt(change) * (after - response), np.sqrt(moves)[:, None] * move]
        goals += [target, np.zeros(n), np.zeros(m)]
        response = after
    return lsq_linear(np.vstack(rows), np.concatenate(goals), (-1, 1), "bvls", 1e-14).x[:m]


def test_the_law_solves_the_bounded_problem():
    # Small targets leave the limits alone. With one step, large ones test the limits exactly.
    problems = [
        (a, b, horizon, 0.5, random.uniform(0.1, 1, b.shape[1]), size * random.normal(size=len(a)))
        for horizon, size in [(15, 0.1), (1, 3), (1, 8)]
        for random, a, b in plants()
    ]
    answers = ours("law", problems)
    for problem, answer in zip(problems, answers, strict=True):
        assert_allclose(answer, best_commands(*problem), atol=1e-8)
    assert any(0 < np.sum(abs(answer) == 1) < len(answer) for answer in answers)
