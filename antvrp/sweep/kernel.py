"""Running a notebook in a kernel. As a script, this runs the job that ``worker.py`` has put in the current folder."""

import json
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from traitlets.config import Config

from antvrp.runtime import processes

_LONGEST_PATH = 90  # of a socket file; the systems allow 104 or 108 bytes
_START_ATTEMPTS = 3


@contextmanager
def private_transport(folder: Path | None = None) -> Iterator[Config]:
    """Settings for nbclient: socket files in a private folder, which need no port. Windows has only TCP."""
    with tempfile.TemporaryDirectory(dir=folder, ignore_cleanup_errors=True) as name:
        sockets = Path(name, "k")
        usable = sys.platform != "win32" and len(bytes(sockets)) <= _LONGEST_PATH
        yield Config({"KernelManager": {"transport": "ipc", "ip": str(sockets)}} if usable else {})


def _child() -> None:
    # jsonschema imports this if it can, which takes two seconds in every cell, for formats that notebooks do not use.
    sys.modules["rfc3987_syntax"] = None  # type: ignore[assignment]
    import papermill

    scratch = Path.cwd()
    processes.end_with_parent(lambda: shutil.rmtree(scratch, ignore_errors=True))
    job = json.loads((scratch / "job.json").read_bytes())
    options = {"kernel_name": "python3", "language": "python", "progress_bar": False}  # it saves at every cell
    for attempt in range(1, _START_ATTEMPTS + 1):
        try:
            with private_transport(scratch) as config:
                papermill.execute_notebook("in.ipynb", "out.ipynb", config=config, **job, **options)
            return
        except papermill.PapermillExecutionError as fault:
            if "execution_timeout" in job:  # papermill also raises for cells that were allowed to fail
                return
            sys.exit(" ".join(f"{fault.ename}: {fault.evalue}".split()))
        except RuntimeError as fault:  # over TCP, kernels that start together can race for a port
            if attempt == _START_ATTEMPTS or not re.search("before replying|didn't respond", str(fault)):
                raise


if __name__ == "__main__":
    _child()
