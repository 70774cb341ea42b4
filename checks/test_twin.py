"""FMPy's run of a twin's FMU is what `ngrc predict` gives."""

import subprocess
from pathlib import Path

import fmpy
import numpy as np
import pytest
from fmpy.validation import validate_fmu
from numpy.testing import assert_allclose
from run_folder import NGRC

STORED = Path(__file__).parents[1] / "scenarios/src/test/resources/stored/1"


@pytest.mark.parametrize(
    ("twin", "first", "last", "stop"),
    [("measured/twin.json", 280, 297, 600), ("twin.json", 0.6, 0.62, 40)],
)
def test_fmpy_runs_the_twin_as_predict_does(twin, first, last, stop, tmp_path):
    fmu = tmp_path / "twin.fmu"
    subprocess.run([NGRC, "export", STORED / twin, "--twin", "--out", fmu], check=True)
    ramp = ["--from", first, "--to", last, "--ramp", stop / 2, "--stop-time", stop]
    lines = subprocess.check_output([NGRC, "predict", STORED / twin, *map(str, ramp)], text=True)
    expected = np.genfromtxt(lines.splitlines(), delimiter=",", names=True)
    *signals, driver = expected.dtype.names[1:]
    step = expected["time"][1]

    assert validate_fmu(str(fmu)) == []
    for kind in ("CoSimulation", "ModelExchange"):
        result = fmpy.simulate_fmu(
            fmu,
            fmi_type=kind,
            stop_time=stop,
            output_interval=step,
            input=expected[["time", driver]],
        )
        # At an event there is a row from before it and one from after it.
        rows = np.searchsorted(result["time"], expected["time"][:-1] + step / 2) - 1
        for signal in signals:
            assert np.ptp(expected[signal]) > 0
            assert_allclose(result[signal][rows], expected[signal][:-1], rtol=1e-9)


def test_a_twin_takes_an_input_that_comes_after_its_time_event(tmp_path):
    fmu, inputs = tmp_path / "twin.fmu", tmp_path / "inputs.csv"
    twin = STORED / "measured/twin.json"
    subprocess.run([NGRC, "export", twin, "--twin", "--out", fmu], check=True)
    model = fmpy.read_model_description(fmu)
    driver = next(v.name for v in model.modelVariables if v.causality == "input")
    step = float(model.defaultExperiment.stepSize)
    inputs.write_text(f"time,{driver}\n0,290\n{2 * step},290\n{2 * step},285\n{5 * step},285\n")
    simulate = [NGRC, "simulate", fmu, "--input-file", inputs, "--stop-time", str(5 * step)]
    stepped, exchanged = (
        np.loadtxt(
            subprocess.check_output([*simulate, "--interface-type", kind]).splitlines()[1:],
            delimiter=",",
            usecols=(0, 1),
        )
        for kind in ("CoSimulation", "ModelExchange")
    )
    assert stepped[3, 1] != stepped[2, 1]
    assert_allclose(exchanged, stepped, rtol=1e-12)


@pytest.mark.parametrize(("level", "outside"), [(290, False), (330, True)])
def test_a_twin_says_when_it_has_left_its_data(level, outside, tmp_path):
    twin, fmu = STORED / "measured/twin.json", tmp_path / "twin.fmu"
    subprocess.run([NGRC, "export", twin, "--twin", "--out", fmu], check=True)
    step = ["--from", "285", "--to", str(level), "--stop-time", "100"]
    done = subprocess.run([NGRC, "predict", twin, *step], capture_output=True, text=True)
    table = np.genfromtxt(done.stdout.splitlines(), delimiter=",", names=True)
    result = fmpy.simulate_fmu(fmu, stop_time=100, input=table[["time", table.dtype.names[-1]]])

    assert ("has left its data" in done.stderr) == outside
    assert result["outsideData"][-1] == outside
