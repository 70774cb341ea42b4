"""Prints how time and memory grow with ten times the rows, steps or trials."""

import random
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from product import Cost, ngrc


def row(work: str, size: int, run: Callable[[int], Cost]) -> None:
    small, large = run(size), run(10 * size)
    print(
        f"| {work} | {size:,} | {small.seconds:.1f} | {large.seconds:.1f} "
        f"| {small.megabytes:.0f} | {large.megabytes:.0f} |",
        flush=True,
    )


def main(work: Path) -> None:
    def train(rows: int) -> Cost:
        folder = work / f"rows-{rows}"
        ngrc("record", "power-system", "--set", f"training.samples={rows // 7}", "--out", folder)
        return ngrc("train", folder, "--parameter", "Q1", "--out", f"{folder}.json", heap="128m")

    def trials(count: int) -> Cost:
        return ngrc("run", "power-system", "--set", f"trials={count}", "--out", work / str(count))

    def tracking(count: int) -> Cost:
        return ngrc("run", "reactor", "--set", f"trials={count}", "--out", work / f"r{count}")

    def driven(rows: int) -> Cost:
        """The reactor under coolant temperatures that change every ten samples."""
        levels = random.Random(1)
        steps = (f"{5 * n},{levels.uniform(285, 300)}\n" for n in range(rows // 10))
        table, recording = work / "coolant.csv", work / f"driven-{rows}.csv"
        table.write_text("time,Tc\n" + "".join(steps))
        columns = ["--output-variables", "Ca", "T", "Tc", "--output-file", recording]
        length = ["--stop-time", rows / 2, "--input-file", table]
        ngrc("simulate", work / "r50/plant.fmu", *length, *columns)
        return ngrc("train", recording, "--input", "Tc", "--out", f"{recording}.json")

    def simulate(steps: int) -> Cost:
        length = ["--stop-time", steps * 0.05, "--output-interval", 0.05]
        columns = ["--output-variables", "plant.V", "--output-file", work / f"{steps}.csv"]
        return ngrc("simulate", work / "250/system.ssp", *length, *columns, heap="256m")

    print("| Work | Size | Seconds | At ten times | MB | At ten times |\n|---|---|---|---|---|---|")
    row("Rows: `train` with no settings, in a 128 MB heap", 70_000, train)
    row("Trials: `run power-system`", 250, trials)
    row("Trials: `run reactor`", 50, tracking)
    row("Samples: `train --input` on the reactor", 8000, driven)
    row("Steps: `simulate system.ssp` to CSV, in a 256 MB heap", 1_000_000, simulate)

    long = work / "long"
    ngrc("run", "power-system", "--set", "trials=1", "--set", "trials.steps=1000000", "--out", long)
    script = Path(__file__).parents[1] / "scenarios/src/test/js/draw-time.js"
    subprocess.run(["node", script, long / "report.html"], check=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
