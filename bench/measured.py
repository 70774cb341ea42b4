"""Trains a twin on each measured record in a folder, and scores its free runs beside its peers.

A record is NAME_train.csv and one or more NAME_PART.csv, with the columns time, u and y. Several
inputs or signals are u1, u2 and y1, y2; their errors are pooled.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measured_peers import Record, arx_grid, best, columns, narx_grid, pooled

NGRC = str(Path(__file__).parents[1] / "ngrc")

WARM_UP = 20
PUBLISHED_WARM_UP = {"silverbox": 50, "tanks": 50}


def ours(train: Path, tests: list[Path], warm_up: int) -> tuple[list[str], list[str]]:
    """What training gave, as cells, and the error on each test part."""
    with tempfile.TemporaryDirectory() as work:
        start = time.perf_counter()
        command = [NGRC, "train", str(train), *(f"--input={u}" for u in columns(train, "u"))]
        done = subprocess.run(command, cwd=work, capture_output=True, text=True, check=False)
        seconds = f"{time.perf_counter() - start:.0f}"
        if done.returncode != 0:
            return [seconds, "", "refused"], [""] * len(tests)
        reported = pooled(json.loads(Path(work, "twin.json").read_text())["errors"])
        said = [word for word in ("poor", "unsound", "cannot know") if word in done.stdout]
        errors = []
        for test in tests:
            command = [NGRC, "validate", "twin.json", str(test), "--warm-up", str(warm_up)]
            judged = subprocess.run([*command, "--json"], cwd=work, capture_output=True)
            each = [signal["rmse"] for signal in json.loads(judged.stdout)["signals"].values()]
            errors.append("diverges" if None in each else f"{pooled(each):.3g}")
        return [seconds, f"{reported:.3g}", ", ".join(said)], errors


def main(folder: Path, names: list[str]) -> int:
    trains = sorted(folder.glob("*_train.csv"))
    if not trains:
        print(f"{folder} holds no NAME_train.csv", file=sys.stderr)
        return 2
    print("| Record | ngrc | ARX | sysidentpy | Training (s) | Error that it reports | It says |")
    print("|---" * 7 + "|")
    for train in trains:
        name = train.name.removesuffix("_train.csv")
        if names and name not in names:
            continue
        tests = sorted(file for file in folder.glob(f"{name}_*.csv") if file != train)
        warm_up = PUBLISHED_WARM_UP.get(name, WARM_UP)
        training, errors = ours(train, tests, warm_up)
        peers = [[fit(record) for record in Record.read(train)] for fit in (arx_grid, narx_grid)]
        for test, error in zip(tests, errors, strict=True):
            records = Record.read(test)
            theirs = [
                f"{pooled([best(m, r, warm_up) for m, r in zip(peer, records, strict=True)]):.3g}"
                for peer in peers
            ]
            cells = [test.stem.replace("_", ", "), error, *theirs, *training]
            print("| " + " | ".join(cells) + " |", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), sys.argv[2:]))
