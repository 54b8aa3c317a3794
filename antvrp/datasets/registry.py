"""The registered benchmark instances: their facts, and finding or downloading their files."""

import csv
import hashlib
import os
import re
import time
from contextlib import suppress
from email.utils import mktime_tz, parsedate_tz
from functools import cache
from pathlib import Path
from typing import NamedTuple

from antvrp.model import InputError
from antvrp.runtime import saving

_BUSY = (429, 502, 503, 504)
_PAUSES = (1, 3, 9)  # seconds before each further attempt, unless the server asks for another time
_LONGEST_PAUSE = 30


class Benchmark(NamedTuple):
    name: str
    set: str
    customers: int
    rounding: str
    best_known: float
    sha256: str
    url: str


@cache
def benchmarks() -> dict[str, Benchmark]:
    """Every registered instance, by name."""
    with (Path(__file__).parent / "registry.csv").open(encoding="utf-8") as file:
        _, *rows = csv.reader(file)
    return {r[0]: Benchmark(r[0], r[1], int(r[2]), r[3], float(r[4]), r[5], r[6]) for r in rows}


def find(name: str) -> Benchmark | None:
    """The benchmark of this name, in any case. The paper's C1 and OR-Library's vrpnc1 are CMT1."""
    key = re.sub(r"^(c|vrpnc)(?=\d\d?$)", "cmt", name.strip().lower())
    return next((entry for entry in benchmarks().values() if entry.name.lower() == key), None)


def places(filename: str) -> list[Path]:
    """Where a benchmark's file may lie: in the folder ANTVRP_DATA if that is set, and in the user's cache."""
    from platformdirs import user_cache_dir

    folders = os.environ.get("ANTVRP_DATA"), os.environ.get("ANTVRP_CACHE") or user_cache_dir("antvrp")
    return [Path(folder).expanduser() / filename for folder in folders if folder]


def fetch(entry: Benchmark) -> Path:
    """The instance's file: from the folder ANTVRP_DATA, else from the user's cache, else downloaded into that."""
    *own, path = places(f"{entry.name}.vrp")
    if own and own[0].is_file():
        return own[0]
    try:
        if not path.is_file() or hashlib.sha256(path.read_bytes()).hexdigest() != entry.sha256:
            content = download(entry.url)
            if hashlib.sha256(content).hexdigest() != entry.sha256:
                raise InputError("the download does not have the expected SHA-256 sum")
            path.parent.mkdir(parents=True, exist_ok=True)
            with saving.replacing(path) as scratch:
                scratch.write_bytes(content)
    except (InputError, OSError) as fault:
        raise InputError(
            f"cannot get {entry.name}: {fault}. Fetch {entry.url} and save it as {path}, "
            "or in a folder named by the environment variable ANTVRP_DATA"
        ) from None
    return path


def download(url: str) -> bytes:
    """With patience for a busy server, and the true cause of a failure."""
    import requests

    try:
        reply = requests.get(url, timeout=30)
        for pause in _PAUSES:
            if reply.status_code not in _BUSY:
                break
            time.sleep(min(_seconds(reply.headers.get("Retry-After", ""), pause), _LONGEST_PAUSE))
            reply = requests.get(url, timeout=30)
    except (OSError, ValueError) as fault:
        detail = re.sub(r"//[^/\s]*@", "//", str(fault))  # without the password of a proxy
        raise InputError(f"the download failed ({type(fault).__name__}: {detail[-200:]})") from None
    if not reply.ok:
        raise InputError(f"the download failed (HTTP status {reply.status_code} {reply.reason})")
    return reply.content


def _seconds(asked: str, otherwise: float) -> float:
    """Retry-After holds seconds or a date."""
    if date := parsedate_tz(asked):
        with suppress(ValueError, OverflowError):
            return max(mktime_tz(date) - time.time(), 0)
    return float(asked) if asked.isdecimal() else otherwise
