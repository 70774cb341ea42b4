"""Runs FMUs through `ngrc simulate` and through FMPy, and prints how far the results differ.

    python checks/beside_fmpy.py A.fmu B.fmu ... [--stop-time T] [--start-values NAME VALUE ...]

Each interface of each FMU is run over its default experiment in 100 intervals. Every continuous
input is on a ramp under co-simulation, and constant under model exchange, where FMPy's solver lags
behind a ramp by more than its tolerance. The outputs and up to 40 other varying variables are
compared; a difference is measured against the largest size of its variable, or 1 if that is larger.
"""

import argparse
import multiprocessing
import os
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import fmpy
import numpy as np
from numpy.typing import NDArray

NGRC = os.environ.get("NGRC", str(Path(__file__).parents[1] / "ngrc"))
LIMITS = {"CoSimulation": 1e-9, "ModelExchange": 1e-5}
TIMEOUT = 120

Table = NDArray[np.float64]


@dataclass(frozen=True)
class Case:
    fmu: Path
    interface: str
    start: float
    stop: float
    variables: list[str]
    ramps: dict[str, tuple[float, float]]
    start_values: dict[str, str]
    solver_tolerance: float

    @property
    def interval(self) -> float:
        return (self.stop - self.start) / 100

    @property
    def tolerance(self) -> float | None:
        return self.solver_tolerance if self.interface == "ModelExchange" else None


def cases(fmu: Path, options: argparse.Namespace) -> list[Case]:
    model = fmpy.read_model_description(fmu, validate=False)
    start = float(getattr(model.defaultExperiment, "startTime", None) or 0)
    stop = options.stop_time or float(getattr(model.defaultExperiment, "stopTime", None) or start)
    stop = stop if stop > start else start + 1
    values = dict(zip(options.start_values[::2], options.start_values[1::2], strict=True))
    numeric = [v for v in model.modelVariables if v.type not in ("String", "Binary")]
    varying = [v for v in numeric if v.variability in ("continuous", "discrete")]
    others = [v.name for v in varying if v.causality == "local" and v.name != "time"]
    names = [v.name for v in numeric if v.causality == "output"]
    names += others[:: len(others) // 40 + 1]
    ramps = {
        v.name: (float(v.start or 0), 1.01 * float(v.start or 0) + 0.01)
        for v in varying
        if v.causality == "input" and v.variability == "continuous"
        if v.type in ("Real", "Float64") and not v.dimensions
    }
    constants = {name: (last, last) for name, (_, last) in ramps.items()}
    inputs = {"CoSimulation": ramps, "ModelExchange": constants}
    offered = {"CoSimulation": model.coSimulation, "ModelExchange": model.modelExchange}
    return [
        Case(fmu, kind, start, stop, names, inputs[kind], values, options.relative_tolerance)
        for kind in offered
        if offered[kind]
    ]


def write_input(case: Case, file: Path) -> None:
    rows = np.array([(case.start, case.stop), *case.ramps.values()]).T
    header = ",".join(f'"{name}"' for name in ["time", *case.ramps])
    np.savetxt(file, rows, delimiter=",", header=header, comments="")


def run_ngrc(case: Case, folder: Path) -> Table:
    result = folder / "ngrc.csv"
    command = [NGRC, "simulate", str(case.fmu), "--interface-type", case.interface]
    command += ["--start-time", repr(case.start), "--stop-time", repr(case.stop)]
    command += ["--output-interval", repr(case.interval), "--timeout", str(TIMEOUT)]
    command += ["--output-file", str(result)]
    if case.tolerance:
        command += ["--relative-tolerance", repr(case.tolerance)]
    if case.ramps:
        write_input(case, folder / "input.csv")
        command += ["--input-file", str(folder / "input.csv")]
    for pair in case.start_values.items():
        command += ["--start-values", *pair]
    if case.variables:
        command += ["--output-variables", *case.variables]
    done = subprocess.run(command, capture_output=True, text=True, cwd=folder, check=False)
    if done.returncode != 0:
        raise RuntimeError(f"exit {done.returncode}: {done.stderr.strip()[-400:]!r}")
    return np.loadtxt(result, delimiter=",", skiprows=1, ndmin=2)


def fmpy_process(case: Case, folder: Path) -> None:
    os.chdir(folder)
    log = os.open("fmpy.log", os.O_WRONLY | os.O_CREAT)
    os.dup2(log, 1)
    os.dup2(log, 2)
    signals: Any = None
    if case.ramps:
        ends = [(case.start, case.stop), *case.ramps.values()]
        types = [(name, np.float64) for name in ["time", *case.ramps]]
        signals = np.array(list(zip(*ends, strict=True)), dtype=types)
    result = fmpy.simulate_fmu(
        case.fmu,
        validate=False,
        fmi_type=case.interface,
        start_time=case.start,
        stop_time=case.stop,
        output_interval=case.interval,
        relative_tolerance=case.tolerance,
        record_events=False,
        start_values=case.start_values,
        input=signals,
        output=case.variables,
    )
    columns = [result[n].reshape(len(result), -1) for n in ["time", *case.variables]]
    np.save("fmpy.npy", np.hstack(columns, dtype=float))


def run_fmpy(case: Case, folder: Path) -> Table:
    """Runs in a process of its own, which the FMU may crash."""
    process = multiprocessing.Process(target=fmpy_process, args=(case, folder))
    process.start()
    process.join(TIMEOUT)
    process.kill()
    process.join()
    if not (folder / "fmpy.npy").exists():
        log = (folder / "fmpy.log").read_text(errors="replace")
        raise RuntimeError(f"exit {process.exitcode}: {log.strip()[-160:]!r}")
    table: Table = np.load(folder / "fmpy.npy")
    return table


def compare(case: Case) -> tuple[bool, str]:
    """Whether the two agree, and a line that says how well."""
    tables, problems = [], []
    with tempfile.TemporaryDirectory() as folder:
        for name, run in (("ngrc", run_ngrc), ("FMPy", run_fmpy)):
            try:
                tables.append(run(case, Path(folder)))
            except RuntimeError as failure:
                problems.append(f"{name} failed, {failure}")
    if problems:
        return False, "; ".join(problems)
    ours, theirs = tables
    if ours.shape != theirs.shape:
        return False, f"ngrc wrote {ours.shape} values, FMPy {theirs.shape}"
    same = (ours == theirs) | (np.isnan(ours) & np.isnan(theirs))
    scale = np.maximum(1, np.abs(np.nan_to_num(theirs)).max(axis=0))
    error = np.where(same, 0, np.abs(ours - theirs) / scale)
    row, column = np.unravel_index(np.argmax(error), error.shape)
    worst = float(error[row, column])
    names = ["time", *case.variables]
    name = names[column] if len(names) == ours.shape[1] else f"column {column + 1}"
    where = f"{name} at t = {ours[row, 0]:g}"
    return worst <= LIMITS[case.interface], f"{worst:.1e} in {where}"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("fmus", nargs="+", type=Path)
    parser.add_argument("--stop-time", type=float)
    parser.add_argument("--start-values", nargs="+", default=[])
    parser.add_argument("--relative-tolerance", type=float, default=1e-9, help="of both solvers")
    options = parser.parse_args()
    disagreements = 0
    for fmu in options.fmus:
        for case in cases(fmu.resolve(), options):
            agrees, line = compare(case)
            disagreements += not agrees
            print("ok  " if agrees else "DIFF", case.fmu.name, case.interface, line, flush=True)
    return 1 if disagreements else 0


if __name__ == "__main__":
    sys.exit(main())
