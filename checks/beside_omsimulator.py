"""Runs SSP systems in `ngrc simulate` and in OMSimulator, and prints how far the results differ.

    python checks/beside_omsimulator.py A.ssp FOLDER ... [--stop-time T]

A folder is an unpacked package. The outputs of all components are compared at ngrc's rows. A
difference is measured against the largest size of its variable, or 1 if that is larger.
"""

import argparse
import csv
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

NGRC = os.environ.get("NGRC", str(Path(__file__).parents[1] / "ngrc"))
OMSIMULATOR = os.environ.get("OMSIMULATOR", "OMSimulator")
LIMIT = 1e-3
TIMEOUT = 300

Columns = dict[str, NDArray[np.float64]]


def run(command: list[str], result: Path) -> Columns:
    done = subprocess.run(
        command, capture_output=True, text=True, cwd=result.parent, timeout=TIMEOUT, check=False
    )
    if done.returncode != 0 or not result.exists():
        said = (done.stdout + done.stderr).strip()
        raise RuntimeError(f"{Path(command[0]).name} failed: {said[-300:]!r}")
    with result.open(newline="") as lines:
        names, *rows = csv.reader(lines, skipinitialspace=True)
    return dict(zip(names, np.array(rows, float).T, strict=False))


def compare(package: Path, stop: float | None, folder: Path) -> tuple[bool, str]:
    """Whether the two agree, and a line that says how well."""
    if package.is_dir():
        zipped = Path(shutil.make_archive(str(folder / "system"), "zip", package))
        package = zipped.rename(folder / "system.ssp")
    ends = [f"--stop-time={stop}"] if stop else []
    ours = run([NGRC, "simulate", str(package), "--output-file=a.csv", *ends], folder / "a.csv")
    times = ours.pop("time")
    command = [OMSIMULATOR, "--resultFile=b.csv", f"--stopTime={times[-1]}", str(package)]
    theirs = run(command, folder / "b.csv")
    # Of several rows at one time, the last one has the values after the exchange.
    rows = np.searchsorted(theirs["time"], times + 1e-9, side="right") - 1
    shared = np.abs(theirs["time"][rows] - times) < 1e-9
    # OMSimulator puts the names of the model and of its root system first.
    named = {name.split(".", 2)[-1]: values[rows] for name, values in theirs.items()}
    errors = {
        name: np.abs(values - named[name])[shared].max() / max(1, np.abs(named[name]).max())
        for name, values in ours.items()
        if name in named
    }
    if not errors:
        return False, "no variable in common"
    worst = max(errors, key=errors.__getitem__)
    line = f"{errors[worst]:.1e} in {worst}, of {len(errors)} variables at {shared.sum()} times"
    return bool(errors[worst] <= LIMIT), line


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("packages", nargs="+", type=Path)
    parser.add_argument("--stop-time", type=float)
    options = parser.parse_args()
    disagreements = 0
    for package in options.packages:
        with tempfile.TemporaryDirectory() as folder:
            try:
                agrees, line = compare(package.resolve(), options.stop_time, Path(folder))
            except RuntimeError as failure:
                agrees, line = False, str(failure)
        disagreements += not agrees
        print("ok  " if agrees else "DIFF", package.name, line, flush=True)
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
