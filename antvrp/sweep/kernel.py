"""How to talk to a notebook's kernel."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from traitlets.config import Config

_LONGEST_PATH = 90  # of a socket file; the systems allow 104 or 108 bytes


@contextmanager
def private_transport(folder: Path | None = None) -> Iterator[Config]:
    """Settings for nbclient: socket files in a private folder, which need no port. Windows has only TCP."""
    with tempfile.TemporaryDirectory(dir=folder, ignore_cleanup_errors=True) as name:
        sockets = Path(name, "k")
        usable = sys.platform != "win32" and len(bytes(sockets)) <= _LONGEST_PATH
        yield Config({"KernelManager": {"transport": "ipc", "ip": str(sockets)}} if usable else {})
