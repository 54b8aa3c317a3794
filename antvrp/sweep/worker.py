"""Running one notebook, here or on a Dask worker. A job carries its files and an answer carries its notebook."""

import json
import os
import platform
import re
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

from antvrp.runtime import processes
from antvrp.sweep import kernel
from antvrp.sweep.reporting import REPORTS
from antvrp.sweep.template import package_digest

_ONE_THREAD = ("ANTVRP_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS")
_PAPERMILL = ("-P", kernel.__file__)  # as a script, which need not import this package


@dataclass(frozen=True)
class Job:
    notebook: str
    arguments: dict[str, Any]
    package: str  # the digest of the antvrp that planned it
    folder: Path | None  # the notebook's own, for a local job
    modules: dict[str, bytes]  # for a remote job: Python files to lay beside the notebook
    inputs: dict[str, bytes]  # for a remote job: instance files and matrices, by their name in the arguments
    import_from: tuple[Path, ...] = ()  # for a local job: the folders of the modules that its arguments name
    watched: dict[Path, bytes] = field(default_factory=dict)  # and those modules, as they were when the sweep began
    cell_seconds: int | None = None  # for cells that may fail: each is interrupted after so long


class Answer(NamedTuple):
    notebook: str
    error: str | None
    machine: dict[str, Any]
    reports: Sequence[dict[str, Any]] = ()


def machine() -> dict[str, Any]:
    processor = platform.processor() or platform.machine()
    with suppress(OSError, IndexError):
        processor = re.findall(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())[0]
    about = {"processor": processor, "cores": os.cpu_count(), "system": f"{platform.system()} {platform.machine()}"}
    return about | {"python": platform.python_version(), "numpy": version("numpy"), "numba": version("numba")}


def execute(job: Job, is_cancelled: Callable[[], bool]) -> Answer:
    """Run the job in a process of its own, so that a crash costs one cell and no more."""
    if package_digest() != job.package:
        return Answer(job.notebook, "the antvrp code here differs from the code that started the sweep", machine())
    with tempfile.TemporaryDirectory(prefix="antvrp-", ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        environment = _lay_out(job, scratch)
        with (scratch / "log").open("wb") as log:
            pipes: dict[str, Any] = {"stdin": subprocess.DEVNULL, "stdout": log, "stderr": log}
            child = processes.start_python(_PAPERMILL, environment, cwd=scratch, **pipes)
            try:
                while child.poll() is None and not is_cancelled():
                    with suppress(subprocess.TimeoutExpired):
                        child.wait(0.2)
            finally:
                processes.stop(child)
        edited = [path.name for path, text in job.watched.items() if not path.is_file() or path.read_bytes() != text]
        error = f"{edited[0]} changed while the sweep ran; start the sweep again" if edited else None
        if child.returncode:
            lines = (scratch / "log").read_text(errors="replace").strip().splitlines() if scratch.exists() else []
            error = lines[-1] if lines else f"the process ended with status {child.returncode}"
        executed = scratch / "out.ipynb"
        notebook = executed.read_text("utf-8") if executed.exists() else job.notebook
        reported = [] if error else (scratch / "reports").read_bytes().splitlines()
        return Answer(notebook, error, machine(), list(map(json.loads, reported)))


def _lay_out(job: Job, scratch: Path) -> dict[str, str]:
    """Write what the child needs, and return its environment."""

    def put(name: str, content: bytes) -> str:
        (scratch / name).parent.mkdir(parents=True, exist_ok=True)
        (scratch / name).write_bytes(content)
        return str(scratch / name)

    environment = os.environ | dict.fromkeys(_ONE_THREAD, "1") | {"ANTVRP_PROGRESS": "0", "JUPYTER_PATH": str(scratch)}
    environment[REPORTS] = put("reports", b"")
    environment.pop("ANTVRP_FIGURES", None)  # a chapter's kept pictures are those of its own parameters
    for name in ("ANTVRP_DATA", "ANTVRP_CACHE"):  # the notebook runs in another folder
        if environment.get(name):
            environment[name] = str(Path(environment[name]).expanduser().resolve())
    folders = list(job.import_from)
    if folders:
        environment["PYTHONDONTWRITEBYTECODE"] = "1"  # Python would miss an edit made in the same second
        environment["PYTHONPATH"] = os.pathsep.join(map(str, filter(None, [*folders, environment.get("PYTHONPATH")])))
    moved = {}
    for count, (name, content) in enumerate(job.inputs.items()):
        if re.search(r"[\\/]", name):
            moved[name] = put(f"inputs/{count}/" + re.split(r"[\\/]", name)[-1], content)
        else:  # a benchmark's name
            environment["ANTVRP_DATA"] = str(Path(put(f"inputs/{name}.vrp", content)).parent)
    for name, content in job.modules.items():
        put(f"notebook/{name}", content)
    (scratch / "notebook").mkdir(exist_ok=True)

    def relocated(value: Any) -> Any:
        if isinstance(value, dict):
            return {key: relocated(inner) for key, inner in value.items()}
        return moved.get(value, value) if isinstance(value, str) else value

    # A kernel of our own: the user's "python3" may belong to another environment.
    put("kernels/python3/kernel.json", json.dumps(kernel.KERNEL | {"display_name": "Python 3"}).encode())
    put("in.ipynb", job.notebook.encode())
    folder = str(job.folder or scratch / "notebook")
    options = {"parameters": relocated(job.arguments), "cwd": folder}
    if job.cell_seconds is not None:
        options |= {"execution_timeout": job.cell_seconds, "interrupt_on_timeout": True}
    put("job.json", json.dumps(options).encode())
    return environment
