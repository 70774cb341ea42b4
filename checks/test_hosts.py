"""Other FMI hosts close the loop with the exported controller."""

import shutil
import subprocess
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import numpy as np
import pytest
from fmpy.build import build_platform_binary
from fmpy.validation import validate_fmu
from fmpy_host import CO_SIMULATION, MODEL_EXCHANGE, close_loop, opened
from run_folder import NGRC, RunFolder
from ssp_hosts import run_ecos, run_fmpy, run_libcosim

STEPS = 3000


@pytest.fixture(scope="module")
def ours(run):
    return run.simulate(STEPS)


def test_fmpy_has_no_finding(run):
    assert validate_fmu(run.controller) == []
    assert validate_fmu(run.plant) == []


def test_a_plant_without_control_does_not_arrive(run):
    with opened(run.plant, None, {}) as plant:
        rows = []
        for step in range(STEPS):
            plant.advance(step * run.step, run.step)
            rows.append(plant.fmu.getReal(plant.references(run.signals)))
    assert not run.arrives(np.array(rows))


@pytest.mark.parametrize("interface", [CO_SIMULATION, MODEL_EXCHANGE])
def test_fmpy_follows_our_trajectory(run, ours, interface):
    signals = close_loop(run.plant, run.controller, STEPS, controller_interface=interface)
    assert run.arrives(signals)
    np.testing.assert_allclose(signals, ours, rtol=0, atol=1e-12)


def test_fmpy_arrives_in_gauss_seidel_order(run):
    assert run.arrives(close_loop(run.plant, run.controller, STEPS, delay=0))


def test_fmpy_recompiles_the_controller(run, ours, tmp_path):
    folder = tmp_path / "controller"
    shutil.unpack_archive(run.controller, folder, "zip")
    shutil.rmtree(folder / "binaries")
    build_platform_binary(folder)
    rebuilt = shutil.make_archive(folder, "zip", folder)
    np.testing.assert_allclose(close_loop(run.plant, rebuilt, STEPS), ours, rtol=0, atol=1e-9)


@pytest.mark.parametrize("host", [run_ecos, run_libcosim, run_fmpy])
def test_a_host_with_its_own_master_arrives(run, host):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        signals = process.submit(host, run.system, run.signals, run.step, STEPS).result()
    assert len(signals) == STEPS
    assert run.arrives(signals)


def test_the_modelica_plant_arrives_in_the_window_that_its_twin_found(tmp_path):
    short = ["--set", "trials=40", "--set", "trials.margins=false"]
    subprocess.run([NGRC, "run", "power-system-modelica", *short, "--out", tmp_path], check=True)
    summary = RunFolder(tmp_path).summary
    assert summary["controlled"]["fast"] == summary["controlled"]["trials"] == 40
    assert 2.989792 <= summary["goal"]["to"] <= 2.989796
    assert summary["goal"]["plantRegime"] == "period 3"
