"""Reads the folder that `ngrc run` wrote, and grades trajectories without ngrc's own measures."""

import json
import os
import subprocess
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline
from scipy.spatial import KDTree

NGRC = os.environ.get("NGRC", str(Path(__file__).parents[1] / "ngrc"))

Table = NDArray[np.float64]


class RunFolder:
    def __init__(self, path: Path) -> None:
        self.plant = path / "plant.fmu"
        self.controller = path / "controller.fmu"
        self.system = path / "system.ssp"
        self.summary = json.loads((path / "summary.json").read_text())
        self.step: float = self.summary["plant"]["step"]
        self.signals: list[str] = [signal["name"] for signal in self.summary["plant"]["signals"]]
        orbit = np.loadtxt(path / "target.csv", delimiter=",", skiprows=1)[:, 1:]
        rows = np.arange(len(orbit))
        self._scale = orbit.std(axis=0)
        self._orbit = KDTree(CubicSpline(rows, orbit / self._scale)(np.arange(0, rows[-1], 0.05)))

    def simulate(self, steps: int, system: Path | None = None) -> Table:
        """The plant's signals under ngrc's orchestrator, one row per sample from time 0."""
        command = [NGRC, "simulate", str(system or self.system)]
        command += ["--stop-time", repr(steps * self.step), "--output-interval", repr(self.step)]
        command += ["--output-variables", *(f"plant.{name}" for name in self.signals)]
        lines = subprocess.check_output(command, text=True).splitlines()
        return np.loadtxt(lines, delimiter=",", skiprows=1)[:, 1:]

    def hold_distance(self, signals: Table) -> float:
        """The farthest that the second half of a run is from the plant's true target orbit.

        Each signal counts in units of its deviation on that orbit.
        """
        return float(self._orbit.query(signals[len(signals) // 2 :] / self._scale)[0].max())

    def arrives(self, signals: Table) -> bool:
        return bool(self.hold_distance(signals) <= self.summary["goal"]["tolerance"])
