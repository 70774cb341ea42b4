"""The yardsticks of `bench/run duties`. All know the equations, and are tuned on the test duty."""

import itertools

import casadi
import numpy as np
from duty_cases import SAMPLES, DutyCase
from service_loop import Array

ALLOWED = 0.005
LEADS = (0, 2, 4, 6, 8, 12, 16, 24, 32)
MARGINS = (-0.02, 0, 0.01, 0.02, 0.04, 0.06, 0.1, 0.15, 0.2, 0.3)


def optimum(case: DutyCase, factor: float) -> float:
    """The least cost within the band, with the state and the whole duty known, by IPOPT."""
    duty, problem = case.test(), casadi.Opti()
    samples = len(duty["time"]) - 1
    states, commands = problem.variable(len(case.start), samples + 1), problem.variable(1, samples)
    x, u = casadi.SX.sym("x", len(case.start)), casadi.SX.sym("u")
    d = casadi.SX.sym("d", len(case.disturbances))
    now, weather = casadi.vertsplit(x), casadi.vertsplit(d)
    after = casadi.vertcat(*case.advance(now, u, weather, factor))
    sample = casadi.Function("f", [x, u, d], [after, case.equations(now, u, weather, factor)[1]])
    table = np.array([duty[name][:-1] for name in case.disturbances])
    following, power = sample.map(samples)(states[:, :-1], commands, table)
    low, high = (duty[f"{end}_{case.signal}"][None, 1:] for end in ("min", "max"))
    problem.subject_to([states[:, 0] == np.array(case.start), states[:, 1:] == following])
    problem.subject_to([problem.bounded(0, commands, 1), problem.bounded(low, states[0, 1:], high)])
    # It pays for the days that are not scored too, or it would fill and drain the storage in them.
    problem.minimize(power @ duty["price_power"][:-1])
    problem.set_initial(states, np.tile(np.array(case.start)[:, None], samples + 1))
    problem.solver("ipopt", {"print_time": False}, {"print_level": 0, "sb": "yes"})
    found = problem.solve()
    signal, used = (np.array(found.value(row))[:SAMPLES] for row in (states[0, :], power))
    return float(case.score(signal, used)[0])


def edge_follower(case: DutyCase, factor: float, dwell: int | None) -> float:
    """The least cost of a PI, or with a dwell of a thermostat, that keeps the band. It holds a
    margin above the lower edge, and takes a rising edge early. Every setting runs at once."""
    duty = case.test()
    low = duty[f"min_{case.signal}"]
    width = (duty[f"max_{case.signal}"] - low).min()
    others = [(0.0, h) for h in (0, 0.02, 0.05, 0.1, 0.2, 0.4)] if dwell else list(
        itertools.product((0.5, 1, 2, 4, 8), (4, 16, 64))
    )  # fmt: skip
    settings = [(*a, *b) for a in itertools.product(LEADS, MARGINS) for b in others]
    lead, margin, gain, other = np.array(settings, float).T
    states = [np.full(len(lead), float(value)) for value in case.start]
    command, integral, stayed = np.full((3, len(lead)), [[0.0 if dwell else 0.3], [0.3], [99.0]])
    signals, powers = [], []
    for k in range(SAMPLES):
        edge = np.maximum.accumulate(low[k : k + max(LEADS) + 1])[lead.astype(int)]
        error = (edge - states[0]) / width + margin
        weather = [duty[name][k] for name in case.disturbances]
        signals.append(states[0])
        powers.append(case.equations(states, command, weather, factor)[1])
        states = case.advance(states, command, weather, factor)
        if dwell:
            switch = (abs(error) > other / 2) & (stayed >= dwell) & ((error > 0) != command)
            command, stayed = (
                np.where(switch, 1 - command, command),
                np.where(switch, 1, stayed + 1),
            )
        else:
            demand = integral + gain * error
            command = np.clip(demand, 0, 1)
            integral = integral + (gain * error + command - demand) / other
    costs: Array
    costs, excesses = case.score(np.array(signals).T, np.array(powers).T)
    return float(costs[excesses <= ALLOWED].min(initial=np.inf))
