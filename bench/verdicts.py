"""Holds ngrc's verdict against a long independent simulation: verdicts.py [FOLDER]

With a folder, the designs stay there and serve again.
"""

import hashlib
import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import TextIO

from run_folder import NGRC
from verdict_cases import DEVELOPMENT, HELD_OUT, Job, Pair
from verdict_oracle import first_flaw


def ngrc(*words: str, keys: Mapping[str, object]) -> subprocess.CompletedProcess[str]:
    sets = [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]
    done = subprocess.run([NGRC, *words, *sets], capture_output=True, text=True, check=False)
    if done.returncode > 1 or "error:" in done.stderr:
        raise RuntimeError(done.stderr)
    return done


def designed(job: Job, folder: Path) -> Path:
    run = folder / hashlib.sha256(repr(job).encode()).hexdigest()[:8]
    file, _, model = job.model.partition(":")
    words = ["run", str(Path(__file__).parent / file), "--out", str(run)]
    words += ["--model", f"{Path(file).stem}.{model}"] if model else []
    for signal, (low, high) in job.track.items():
        words += ["--track", f"{signal}={low}:{high}"]
    keys = {**job.keys, "trials.margins": "false", "trials.baseline": "false"}
    if not run.exists():
        run.with_suffix(".txt").write_text(ngrc(*words, keys=keys).stdout)
    return run


def row(pair: Pair, folder: Path, out: TextIO) -> tuple[bool, bool]:
    """Prints the pair, and returns whether ngrc passes it and whether the simulation does."""
    run = designed(pair.job, folder)
    start = {f"plant.start-values.{name}": value for name, value in pair.start.items()}
    done = ngrc("verify", str(run), keys={**start, **pair.keys})
    tally = next(line for line in done.stdout.splitlines() if line.endswith("trials passed."))
    flaw = first_flaw(pair, run)
    cells = [pair.name, "yes" if pair.spoiled else "no", flaw or "sound", tally.split(" trials")[0]]
    print("| " + " | ".join(cells) + " |", file=out, flush=True)
    return done.returncode == 0, flaw is None


def main() -> None:
    # The plants write their solvers' logs to standard output.
    out = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(sys.argv[1] if len(sys.argv) > 1 else scratch)
        for title, pairs in ("Development", DEVELOPMENT), ("Held out", HELD_OUT):
            print(f"\n| {title} | Spoiled | FMPy finds | ngrc says |\n|---|---|---|---|", file=out)
            results = [row(pair, folder, out) for pair in pairs]
            passes, failures = results.count((True, False)), results.count((False, True))
            print(f"\n{passes} false passes, and {failures} false failures", file=out, flush=True)


if __name__ == "__main__":
    main()
