import subprocess
import sys

import psutil
import pytest

from antvrp.runtime import processes

CHILD = """
import subprocess, sys, time
from antvrp.runtime import processes
processes.end_with_parent()
print(subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"]).pid, flush=True)
time.sleep(600)
"""
PARENT = f"from antvrp.runtime import processes; processes.start_python(['-c', {CHILD!r}]).wait()"


@pytest.mark.parametrize("killed", [True, False])
def test_a_child_and_its_own_children_end_with_the_parent_or_when_stopped(killed):
    if killed:
        first = subprocess.Popen([sys.executable, "-c", PARENT], stdout=subprocess.PIPE)
    else:
        first = processes.start_python(["-c", CHILD], stdout=subprocess.PIPE)
    assert psutil.pid_exists(int(first.stdout.readline()))
    first.kill() if killed else processes.stop(first)
    assert first.communicate(timeout=60)[0] == b""  # the pipe only closes when all that share it have ended
