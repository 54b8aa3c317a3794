"""The clock of all runs. It stands still while numba compiles, so a first run gets as much time as any other."""

import threading
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

_lock = threading.Lock()
_stops = Counter[int]()  # by thread: how often it has stopped the clock without starting it again
_stopped_at = _lost = 0.0


def now() -> float:
    with _lock:
        return (_stopped_at if _stops.total() else time.perf_counter()) - _lost


def hold(change: int) -> None:
    """With 1, this thread stops the clock, and with -1 it takes that back. With 0, it takes back all its stops."""
    global _stopped_at, _lost
    with _lock:
        moment, thread = time.perf_counter(), threading.get_ident()
        if _stops.total():
            _lost += moment - _stopped_at
        _stopped_at = moment
        _stops[thread] = max(_stops[thread] + change, 0) if change else 0


@contextmanager
def stopped() -> Iterator[None]:
    hold(1)
    try:
        yield
    finally:
        hold(-1)
