"""Times ngrc beside its peers, in alternating rounds, and prints a table of the ratios."""

import csv
import json
import tempfile
from pathlib import Path

import numpy as np
import peers
from product import jmh, ngrc

ROUNDS = 3
ROWS = [
    ("Closed-loop step", "closedLoop", "FMPy", "fmpy"),
    ("Closed-loop step", "closedLoop", "ecospy", "ecospy"),
    ("Closed-loop step", "closedLoop", "plain C loop", "c"),
    ("Twin step", "twinStep", "NumPy", "numpy"),
    ("Twin step", "twinStep", "reservoirpy", "reservoirpy"),
    ("Step of one of 256 twins", "manyTwins", "NumPy, batched", "numpyBatch"),
    ("Training", "train", "NumPy and SciPy", "scipyTrain"),
    ("Running correlation dimension", "runningDimension", "SciPy", "scipyDimension"),
    ("All of the main job", "whole", "FMPy, stepping the controlled trials", "fmpyTrials"),
    ("250 trials on two warm workers", "trials2", "one worker", "trials1"),
    ("250 trials on two cold workers", "cold2", "one worker", "cold1"),
]


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds / 1e-9:.3g} ns"


def ratio(value: float) -> str:
    return f"{float(f'{value:.3g}'):g}"


def trial_lengths(run: Path) -> list[int]:
    """Each controlled trial's steps up to its switch, and those that are graded after it."""
    step = json.loads((run / "summary.json").read_text())["plant"]["step"]
    with (run / "trials.csv").open() as file:
        trials = [trial for trial in csv.DictReader(file) if trial["run"] == "controlled"]
    return [round(float(trial["switched_at"]) / step) + 10_000 for trial in trials]


def measure(work: Path, runs: list[peers.Table]) -> dict[str, float]:
    """One round: every time of ours and of the peers."""
    run = work / "run"
    times = {"whole": ngrc("run", "power-system", "--out", run, "--force").seconds}
    times["fmpyTrials"] = peers.fmpy_trials(run, trial_lengths(run))
    kernels = ["-p", f"folder={work}", "-wi", "3", "-w", "1", "-i", "40", "-r", "50ms"]
    times |= jmh(work, "Kernels", *kernels)
    # A worker's JIT is busy for its first 600 trials or so, and two workers share the trials.
    times |= jmh(work, "Trials", "-wi", "6", "-i", "10", "-w", "1", "-r", "1")
    cold = jmh(work, "Trials", "-wi", "0", "-i", "1", "-r", "1")
    times |= {"cold1": cold["trials1"], "cold2": cold["trials2"]}
    times |= zip(("c", "median", "rare"), peers.c_loop(run, work), strict=True)
    return times | {
        "fmpy": peers.fmpy_step(run),
        "ecospy": peers.ecos_step(run),
        "numpy": peers.numpy_step(runs),
        "numpyBatch": peers.numpy_batch(runs),
        "reservoirpy": peers.reservoirpy_step(runs),
        "scipyTrain": peers.best(lambda: peers.train(runs)),
        "scipyDimension": peers.scipy_dimension(runs[0][:, :4]),
    }


def main(work: Path) -> None:
    ngrc("record", "power-system-paper", "--out", work / "recordings")
    files = sorted((work / "recordings").iterdir())
    runs = [np.loadtxt(file, delimiter=",", skiprows=1)[:, 1:] for file in files]
    rounds = [measure(work, runs) for _ in range(ROUNDS)]
    best = {name: min(times[name] for times in rounds) for name in rounds[0]}

    print("| Work | ngrc | Peer | Its time | Times as fast | In single rounds |")
    print("|---|---|---|---|---|---|")
    for label, ours, peer, theirs in ROWS:
        single = sorted(times[theirs] / times[ours] for times in rounds)
        print(
            f"| {label} | {duration(best[ours])} | {peer} | {duration(best[theirs])} "
            f"| {ratio(best[theirs] / best[ours])} | {ratio(single[0])} to {ratio(single[-1])} |"
        )
    median, rare = duration(best["median"]), duration(best["rare"])
    print(f"\nController step: median {median}, 99.9th percentile {rare}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
