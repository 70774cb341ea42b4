"""Designs controllers from logs of TargetGym's tasks under their PIDs, and scores the FMUs.

Arguments name the tasks; logs and runs stay in GYM_WORK if that is set.
"""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np
from fmpy_host import CO_SIMULATION, opened
from numpy.typing import NDArray
from run_folder import NGRC
from target_gym.registry import REGISTRY
from target_gym.runners.runners import baseline_policy, rollout

Array = NDArray[np.float64]
Policy = Callable[[Array], Array]

DEVELOPMENT = ["cstr", "ph_neutralization", "distillation", "glass_furnace"]
FIRST_ATTEMPTS = ["first_order", "four_tank", "cement_kiln", "boiler_drum"]

ROWS = 3000
TEST_STEP = 0.3
LONGEST_STEP = 40
SCORED_SEEDS = range(10)
FIRST_LOGGED_SEED = 1000

SKIPPED = [f"--set=trials.{key}" for key in ("baseline=false", "margins=false", "count=1")]
"""Parts of the report that do not change the controller."""

ECHO = 0.999
"""An observation that correlates so closely with the last action only repeats it."""


@dataclass(frozen=True)
class Episode:
    observations: Array
    actions: Array
    reward: float


class Task:
    def __init__(self, name: str) -> None:
        self.spec: Any = REGISTRY[name]
        self.parameters = self.spec.make_test_params()
        plant = self.spec.make_env()
        self.tracked = [int(i) for i in np.atleast_1d(plant.obs_value_index)]
        self.targets = [int(i) for i in np.atleast_1d(plant.obs_target_index)]
        if name == "distillation":
            # The suite lists only the top product, though it rewards both.
            self.tracked, self.targets = [0, 1], [4, 5]

    def episode(self, policy: Policy, seed: int) -> Episode:
        observations, actions = [], []

        def watched(observation: Array) -> Array:
            observations.append(observation)
            actions.append(policy(observation))
            return actions[-1]

        rewards = rollout(self.spec, self.parameters, watched, seed)[2]
        return Episode(np.array(observations, float), np.array(actions, float), rewards.sum())

    def pid(self) -> Policy:
        policy: Policy = baseline_policy(self.spec, "pid")
        return policy

    def tested_pid(self, random: np.random.Generator) -> Policy:
        """The PID, with a random step on each action that lasts for a random time."""
        pid = self.pid()
        steps: dict[int, tuple[float, int]] = {}

        def policy(observation: Array) -> Array:
            actions = np.array(pid(observation), float)
            for j in range(len(actions)):
                size, left = steps.get(j, (0.0, 0))
                if left == 0:
                    size = random.uniform(-TEST_STEP, TEST_STEP)
                    left = int(random.integers(1, LONGEST_STEP + 1))
                steps[j] = size, left - 1
                actions[j] += size
            return np.asarray(np.clip(actions, -1, 1))

        return policy


def record(task: Task, folder: Path) -> list[str]:
    """Writes a file for each episode, and gives the options that say what its columns are."""
    random = np.random.default_rng(0)
    episodes: list[Episode] = []
    while sum(len(e.actions) for e in episodes) < ROWS:
        episodes.append(task.episode(task.tested_pid(random), FIRST_LOGGED_SEED + len(episodes)))
    first = episodes[0]
    untested = task.episode(task.pid(), FIRST_LOGGED_SEED).observations
    both = min(len(untested), len(first.actions))
    columns, options = [], []
    for i, values in enumerate(first.observations.T):
        if i not in task.tracked:
            if i in task.targets or np.ptp(values) == 0:
                continue
            if any(abs(np.corrcoef(values[1:], u[:-1])[0, 1]) > ECHO for u in first.actions.T):
                continue
            if np.array_equal(values[:both], untested[:both, i]):
                options.append(f"--disturbance=o{i}")
        columns.append(i)
    actuators = [f"a{j}" for j in range(first.actions.shape[1])]
    header = ",".join(["time", *actuators, *(f"o{i}" for i in columns)])
    folder.mkdir(parents=True, exist_ok=True)
    left = ROWS
    for number, e in enumerate(episodes):
        rows = np.column_stack([np.arange(len(e.actions)), e.actions, e.observations[:, columns]])
        np.savetxt(
            folder / f"{number:02}.csv", rows[:left], "%.9g", ",", header=header, comments=""
        )
        left -= len(rows)
    return options + [f"--actuator={name}=-1:1" for name in actuators]


def score(task: Task, controller: Path, seed: int) -> float:
    with opened(controller, CO_SIMULATION, {"outputDelay": 0}) as law:
        sensed = law.names("y_")
        inputs = [f"r_o{i}" for i in task.tracked] + [f"y_{name}" for name in sensed]
        step = law.sampled(inputs, sorted(f"u_{name}" for name in law.names("u_")), 1)
        columns = task.targets + [int(name.removeprefix("o")) for name in sensed]
        return task.episode(lambda observation: step(observation[columns]), seed).reward


def row(name: str, work: Path) -> list[str]:
    task = Task(name)
    under_pid = [task.episode(task.pid(), seed) for seed in SCORED_SEEDS]
    targets = np.vstack([e.observations[:, task.targets] for e in under_pid]).T
    ranges = [
        f"--track=o{i}={r.min():.6g}:{r.max():.6g}"
        for i, r in zip(task.tracked, targets, strict=True)
    ]
    options = record(task, work / "logs")
    command = [NGRC, "run", str(work / "logs"), *ranges, *options, "--out", str(work / "run")]
    done = subprocess.run(
        [*command, "--force", *SKIPPED], capture_output=True, text=True, check=False
    )
    (work / "output.txt").write_text(" ".join(command) + "\n" + done.stderr + done.stdout)
    controller = work / "run" / "controller.fmu"
    ours = "refused"
    if controller.exists():
        ours = f"{np.mean([score(task, controller, seed) for seed in SCORED_SEEDS]):.1f}"
    published = json.loads((files("target_gym") / "data" / "baseline_returns.json").read_text())
    peers = [np.mean([e.reward for e in under_pid]), np.mean(published[name]["mpc_returns"])]
    return [name, ours, *(f"{peer:.1f}" for peer in peers)]


def main(names: list[str]) -> None:
    print("| Task | ngrc | PID | MPC |\n" + "|---" * 4 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        for name in names or DEVELOPMENT + FIRST_ATTEMPTS:
            cells = row(name, Path(os.environ.get("GYM_WORK", scratch)) / name)
            print("| " + " | ".join(cells) + " |", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
