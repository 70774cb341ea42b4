"""Has the Java side answer problems in control, through ControlDriver.java."""

import json
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

ROOT = Path(__file__).resolve().parent.parent


def ours(kind: str, problems: Sequence[Sequence[Any]]) -> list[NDArray[np.float64]]:
    """Each problem is A, B and the further numbers of its kind."""
    lines = [
        " ".join([kind, *map(str, np.concatenate([np.ravel(p) for p in [b.shape, a, b, *rest]]))])
        for a, b, *rest in problems
    ]
    libraries, driver = ROOT / "scenarios/target/lib/*", ROOT / "checks/ControlDriver.java"
    output = subprocess.check_output(
        ["java", "-cp", libraries, driver], input="\n".join(lines), text=True
    )
    return [np.array(json.loads(line)) for line in output.splitlines()]
