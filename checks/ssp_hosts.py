"""Runs an exported system.ssp in hosts that bring their own master.

Each returns the plant's signals, one row per step from the end of the first step. The hosts are
imported on use, since each loads a native library of its own.
"""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Table = NDArray[np.float64]


def run_ecos(ssp: Path, signals: Sequence[str], step: float, steps: int) -> Table:
    from ecospy import EcosLib, EcosSimulation

    EcosLib.set_log_level("warn")
    with EcosSimulation(step_size=step, ssp_path=str(ssp)) as simulation:
        if not simulation.init(parameter_set="initialValues"):
            raise RuntimeError(EcosLib.get_last_error())
        rows = []
        for _ in range(steps):
            simulation.step()
            rows.append([simulation.get_real(f"plant::{name}") for name in signals])
        simulation.terminate()
    return np.array(rows)


def run_libcosim(ssp: Path, signals: Sequence[str], step: float, steps: int) -> Table:
    from libcosimpy.CosimExecution import CosimExecution
    from libcosimpy.CosimLogging import CosimLogLevel, log_output_level
    from libcosimpy.CosimObserver import CosimObserver

    log_output_level(CosimLogLevel.WARNING)
    execution = CosimExecution.from_ssp_file(str(ssp), round(step * 1e9))
    observer = CosimObserver.create_last_value()
    execution.add_observer(observer)
    plant = execution.slave_index_from_instance_name("plant")
    known = {v.name.decode(): v.reference for v in execution.slave_variables(plant)}
    references = [known[name] for name in signals]
    rows = []
    for _ in range(steps):
        if not execution.step():
            raise RuntimeError("libcosim could not step")
        rows.append(observer.last_real_values(plant, references))
    return np.array(rows)


def run_fmpy(ssp: Path, signals: Sequence[str], step: float, steps: int) -> Table:
    from fmpy.ssp.simulation import simulate_ssp

    result = simulate_ssp(ssp, stop_time=(steps - 0.5) * step, step_size=step)
    return np.array([result[f"plant.{name}"] for name in signals]).T
