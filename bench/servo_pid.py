"""The PID beside which Servo follows its profile. It is tuned on the equations for that very
profile, at ngrc's step and in Jacobi order."""

from collections.abc import Callable

import numpy as np
from scipy.linalg import expm
from scipy.optimize import differential_evolution
from service_loop import Array

GENES = ((-0.5, 2), (-1, 3), (-1.5, 0.7), (0, 1), (0, 1), (0, 0.9))
"""The logarithms of Kp, Ki and Kd, the set point's weights in P and D, and D's smoothing."""
SUB_STEP = 0.001


def rms_errors(genes: Array, set_points: Array, step: float) -> Array:
    """For each column of `genes`, in rad, from rest at the first set point."""
    (kp, ki, kd), (weight, slope_weight, smoothing) = 10 ** genes[:3], genes[3:]
    phi, current, twist, motor, load, integral, slope, last, command, squares = np.zeros(
        (10, genes.shape[1])
    )
    for wanted in set_points - set_points[0]:
        acting, error = command, wanted - phi
        squares = squares + error**2
        seen = slope_weight * wanted - phi
        slope, last = smoothing * slope + (1 - smoothing) * (seen - last) / step, seen
        demand = kp * (weight * wanted - phi) + integral + kd * slope
        command = np.clip(demand, -10, 10)
        integral = integral + ki * step * error + command - demand
        for _ in range(round(step / SUB_STEP)):
            current = current + (1 - np.exp(-SUB_STEP / 0.002)) * (acting - current)
            shaft = 150 * twist + 0.1 * (motor - load)
            motor = motor + SUB_STEP * (current - shaft) / 0.04
            load = load + SUB_STEP * (shaft - 0.4 * np.tanh(load / 0.02) - 0.03 * load) / 0.08
            twist, phi = twist + SUB_STEP * (motor - load), phi + SUB_STEP * load
    return np.asarray(np.sqrt(squares / len(set_points)))


def sensitivities(genes: Array, step: float) -> Array:
    """Ms of each column of `genes` while the load slides."""
    rates = np.zeros((6, 6))  # of phi, the current, the twist, both speeds, and the command
    rates[0, 4], rates[1, [1, 5]], rates[2, 3:5] = 1, (-500, 500), (1, -1)
    rates[3, 1:5] = np.array([1, -150, -0.1, 0.1]) / 0.04
    rates[4, 2:5] = np.array([150, 0.1, -0.13]) / 0.08
    sample, z = expm(step * rates), np.exp(1j * np.geomspace(0.004, np.pi, 400))[:, None]
    plant = np.linalg.solve(z[:, None] * np.eye(5) - sample[:5, :5], sample[None, :5, 5:])[:, 0]
    (kp, ki, kd), smoothing = 10 ** genes[:3], genes[5]
    law = kp + ki * step / (z - 1) + kd * (1 - smoothing) * (z - 1) / (z - smoothing) / step
    return np.asarray((1 / abs(1 + law * plant / z)).max(0))


def best_pid(
    profile: Callable[[Array], Array], seconds: float, step: float, most: float
) -> tuple[float, float]:
    """The least RMS error that differential evolution finds with an Ms of at `most`, and that Ms.
    The profile is in rad."""
    set_points = profile(np.arange(0, seconds, step))

    def costs(genes: Array) -> Array:
        beyond = np.fmax(sensitivities(genes, step) / most, 1)
        return np.asarray(rms_errors(genes, set_points, step) * beyond**10)

    found = differential_evolution(
        costs, GENES, popsize=30, maxiter=60, rng=1, polish=False, vectorized=True,
        updating="deferred",
    )  # fmt: skip
    best = found.x[:, None]
    return float(rms_errors(best, set_points, step)[0]), float(sensitivities(best, step)[0])
