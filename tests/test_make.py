import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
pytestmark = pytest.mark.skipif(not shutil.which("make"), reason="needs make")


def old_python(path):
    """A Python that says it is 3.9."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f'#!/bin/sh\nexec "{sys.executable}" -c "import sys; sys.version_info = (3, 9); $2"\n')
    path.chmod(0o755)
    return path


def make_venv(folder, python):
    command = ["make", "-f", ROOT / "Makefile", "venv", "VENV=.venv", f"PYTHON={python}"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


def test_an_old_python_is_refused_and_leaves_nothing(tmp_path):
    done = make_venv(tmp_path, old_python(tmp_path / "old"))
    assert (done.returncode, "3.11 or later" in done.stderr, (tmp_path / ".venv").exists()) == (2, True, False)


def test_an_environment_of_an_old_python_is_made_anew(tmp_path):
    for name in ("python", "python3"):
        old_python(tmp_path / ".venv" / "bin" / name)
    (tmp_path / ".venv" / "pyvenv.cfg").touch()
    assert make_venv(tmp_path, sys.executable).returncode == 0
    assert (
        subprocess.check_output([tmp_path / ".venv/bin/python", "-V"], text=True).split()[1] == sys.version.split()[0]
    )


def test_the_first_run_prints_a_cost_and_no_warning(tmp_path):
    done = subprocess.run([sys.executable, ROOT / "notebooks/start.py", tmp_path], capture_output=True, text=True)
    assert ("cost" in done.stdout, done.stderr, (tmp_path / "routes.png").exists()) == (True, "", True)
