"""Times ngrc beside its peers, one after the other, and prints a table of the ratios."""

import csv
import json
import tempfile
from pathlib import Path

import numpy as np
import peers
from product import jmh, ngrc


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3), ("µs", 1e-6)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds / 1e-9:.3g} ns"


def row(work: str, ours: float, peer: str, theirs: float) -> None:
    ratio = f"{float(f'{theirs / ours:.3g}'):g}"
    print(f"| {work} | {duration(ours)} | {peer} | {duration(theirs)} | {ratio} |", flush=True)


def trial_lengths(run: Path) -> list[int]:
    """Each controlled trial's steps up to its switch, and those that are graded after it."""
    step = json.loads((run / "summary.json").read_text())["plant"]["step"]
    with (run / "trials.csv").open() as file:
        trials = [trial for trial in csv.DictReader(file) if trial["run"] == "controlled"]
    return [round(float(trial["switched_at"]) / step) + 10_000 for trial in trials]


def main(work: Path) -> None:
    run = work / "run"
    whole = min(ngrc("run", "power-system", "--out", run, "--force").seconds for _ in range(3))
    ngrc("record", "power-system-paper", "--out", work / "recordings")
    files = sorted((work / "recordings").iterdir())
    runs = [np.loadtxt(file, delimiter=",", skiprows=1)[:, 1:] for file in files]
    ours = jmh(work, "Kernels", "-p", f"folder={work}", "-wi", "4", "-i", "5", "-w", "1", "-r", "1")

    print("| Work | ngrc | Peer | Its time | Times as fast |\n|---|---|---|---|---|")
    plain, median, rare = peers.c_loop(run, work)
    row("Closed-loop step", ours["closedLoop"], "FMPy", peers.fmpy_step(run))
    row("Closed-loop step", ours["closedLoop"], "ecospy", peers.ecos_step(run))
    row("Closed-loop step", ours["closedLoop"], "plain C loop", plain)
    for peer, step in (("NumPy", peers.numpy_step), ("reservoirpy", peers.reservoirpy_step)):
        theirs = step(runs)
        row("Twin step", ours["twinStep"], peer, theirs)
        row("Step of one of 256 twins", ours["manyTwins"], peer, theirs)
    row("Training", ours["train"], "NumPy and SciPy", peers.best(lambda: peers.train(runs)))
    dimension = peers.scipy_dimension(runs[0][:, :4])
    row("Running correlation dimension", ours["runningDimension"], "SciPy", dimension)
    stepping = peers.fmpy_trials(run, trial_lengths(run))
    row("All of the main job", whole, "FMPy, stepping the controlled trials", stepping)
    trials = jmh(work, "Trials", "-wi", "3", "-i", "5", "-w", "1", "-r", "1")
    row("250 trials on two threads", trials["trials2"], "one thread", trials["trials1"])
    print(f"\nController step: median {duration(median)}, 99.9th percentile {duration(rare)}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        main(Path(folder))
