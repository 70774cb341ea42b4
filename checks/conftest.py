import os
import subprocess
from pathlib import Path

import pytest
from run_folder import NGRC, RunFolder


@pytest.fixture(scope="session")
def run(tmp_path_factory):
    """The main job's folder: the one that NGRC_RUN names, or a new one."""
    folder = os.environ.get("NGRC_RUN")
    if folder is None:
        folder = tmp_path_factory.mktemp("runs") / "power-system"
        subprocess.run([NGRC, "run", "power-system", "--out", folder], check=True)
    return RunFolder(Path(folder))
