"""Child processes that Ctrl-C does not reach and that never outlive their parent, on every system."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from threading import Thread
from typing import Any

import psutil

_PARENT = "ANTVRP_PARENT"


def start_python(
    arguments: Sequence[str], environment: Mapping[str, str] = os.environ, **options: Any
) -> "subprocess.Popen[bytes]":
    """A Python that imports this same antvrp. It should call :func:`end_with_parent`."""
    environment = {**environment, _PARENT: str(os.getpid())}
    home = Path(__file__).parents[2]
    if not home.is_relative_to(sys.prefix):  # a checkout, which may not be installed
        environment["PYTHONPATH"] = os.pathsep.join(filter(None, [str(home), environment.get("PYTHONPATH")]))
    if sys.platform == "win32":
        options["creationflags"] = subprocess.CREATE_NEW_PROCESS_GROUP
    else:
        options["start_new_session"] = True
    return subprocess.Popen([sys.executable, *arguments], env=environment, **options)


def stop(child: "subprocess.Popen[bytes]") -> None:
    """Kill the child and all that it has started."""
    if child.poll() is None:
        _kill_descendants(child.pid)
        child.kill()
    child.wait()


def end_with_parent(clean_up: Callable[[], None] = lambda: None) -> None:
    """In the child: watch the parent by its id. On Windows, a thread that waits on a pipe can block imports."""

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            parent = psutil.Process(int(os.environ[_PARENT]))
            while parent.is_running() and parent.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.3)
        _kill_descendants(os.getpid())
        clean_up()
        os._exit(1)

    Thread(target=watch, daemon=True).start()


def _kill_descendants(pid: int) -> None:
    with suppress(psutil.Error):
        for process in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                process.kill()
