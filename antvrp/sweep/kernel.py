"""Running a notebook in a kernel. As a script, this runs the job that ``worker.py`` has put in the current folder."""

import gc
import json
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from traitlets.config import Config

from antvrp.runtime import processes

_LONGEST_PATH = 90  # of a socket file; the systems allow 104 or 108 bytes
_START_ATTEMPTS = 3

# Importing numba, pandas and matplotlib makes so many objects that Python's garbage collector takes a third of the
# time, and as much again when the kernel ends. So it runs less often, and not at the end. Nobody uses the debugger.
_START_KERNEL = """
import atexit, gc, runpy, sys
sys.modules["debugpy"] = None
gc.set_threshold(100_000)
atexit.register(gc.freeze)
runpy.run_module("ipykernel_launcher", run_name="__main__")
"""
KERNEL = {"argv": [sys.executable, "-c", _START_KERNEL, "-f", "{connection_file}"], "language": "python"}


@contextmanager
def private_transport(folder: Path | None = None) -> Iterator[Config]:
    """Settings for nbclient: socket files in a private folder, which need no port. Windows has only TCP."""
    with tempfile.TemporaryDirectory(dir=folder, ignore_cleanup_errors=True) as name:
        sockets = Path(name, "k")
        usable = sys.platform != "win32" and len(bytes(sockets)) <= _LONGEST_PATH
        yield Config({"KernelManager": {"transport": "ipc", "ip": str(sockets)}} if usable else {})


def _child() -> None:
    # jsonschema imports these if it can, which takes up to two seconds, for formats that notebooks do not use.
    sys.modules["rfc3987_syntax"] = sys.modules["isoduration"] = None  # type: ignore[assignment]
    gc.disable()
    import papermill
    from jupyter_client.asynchronous.client import AsyncKernelClient
    from papermill.engines import NBClientEngine, papermill_engines

    gc.freeze()
    gc.enable()

    class SavingOnce(NBClientEngine):
        """papermill checks and saves the whole notebook twice for each cell. This saves it when the run has ended."""

        @classmethod
        def execute_managed_notebook(cls, manager: Any, *arguments: Any, **options: Any) -> None:
            path, manager.output_path = manager.output_path, None
            try:
                super().execute_managed_notebook(manager, *arguments, **options)
            finally:
                manager.output_path = path

    class ReadySooner(AsyncKernelClient):
        async def wait_for_ready(self, timeout: float | None = None) -> None:
            """It ends with 0.2 s of waiting for old messages, which nbclient would ignore anyway."""
            usual = self.iopub_channel.get_msg
            vars(self.iopub_channel)["get_msg"] = lambda timeout: usual(0.02)
            await super().wait_for_ready(timeout)
            del vars(self.iopub_channel)["get_msg"]

    scratch = Path.cwd()
    processes.end_with_parent(lambda: shutil.rmtree(scratch, ignore_errors=True))
    job = json.loads((scratch / "job.json").read_bytes())
    options = {"kernel_name": "python3", "language": "python", "progress_bar": False}
    if "execution_timeout" not in job:  # a job with a time limit may be killed, and must then show how far it came
        papermill_engines.register("saving-once", SavingOnce)
        options["engine_name"] = "saving-once"
    for attempt in range(1, _START_ATTEMPTS + 1):
        try:
            with private_transport(scratch) as config:
                config.KernelManager.client_factory = ReadySooner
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
