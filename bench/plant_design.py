"""Has ngrc design a controller for one of the plants in `bench/plants`."""

import subprocess
import time
from collections.abc import Mapping
from pathlib import Path

from plant_cases import Range
from run_folder import NGRC

MODELS = Path(__file__).parent / "plants"


def run_plant(
    name: str, track: Mapping[str, Range], safe: Mapping[str, Range], folder: Path, *more: str
) -> float:
    """Returns the seconds that it took."""
    command = [NGRC, "run", str(MODELS / f"{name}.mo"), "--out", str(folder), *more]
    for signal, (low, high) in track.items():
        command += ["--track", f"{signal}={low}:{high}"]
    for signal, (low, high) in safe.items():
        command += ["--set", f"plant.fails-when.{signal}={{below: {low}, above: {high}}}"]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if not (folder / "controller.fmu").exists():
        raise RuntimeError(done.stderr)
    return time.perf_counter() - start
