"""How long one call of the user's function may stay in ``while`` loops, and the end of a Python call that stays longer.

``runtime/compiler_changes.py`` does the same for compiled code.
"""

import ctypes
import dis
import os
import sys
import threading
import time
import traceback
from collections.abc import Callable
from types import CodeType
from typing import Any

from antvrp.model import checks

_TOLD = os.environ.get("ANTVRP_LOOP_SECONDS") or "10"
SECONDS = checks.whole("ANTVRP_LOOP_SECONDS", int(_TOLD) if _TOLD.isdecimal() else _TOLD, 1)

_calls: dict[int, list[int]] = {}  # by their threads: the seconds so far
_watcher = threading.Lock()  # held while a thread watches


class EndlessLoop(Exception):
    def __str__(self) -> str:
        advice = "does each turn bring it nearer to its end? If it needs so long, set ANTVRP_LOOP_SECONDS"
        return f"a while loop has run for {SECONDS} seconds in one call; {advice}"


def watched(function: Callable[..., Any], *arguments: Any) -> Any:
    """Call a Python function. Another thread watches it, since a trace function would make every call slow."""
    _calls[thread := threading.get_ident()] = [0]
    try:
        if _watcher.acquire(blocking=False):
            threading.Thread(target=_watch, daemon=True).start()
        return function(*arguments)
    finally:
        _calls.pop(thread, None)


def _watch() -> None:
    while _calls:
        time.sleep(1)
        for thread, seconds in _calls.copy().items():
            seconds[0] += 1
            if seconds[0] > SECONDS and _is_in_a_while_loop(thread):
                ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(EndlessLoop))
    _watcher.release()


def _is_in_a_while_loop(thread: int) -> bool:
    frames = [frame for frame, _ in traceback.walk_stack(sys._current_frames().get(thread))]
    if any(frame.f_trace for frame in frames):  # a debugger is at work
        return False
    codes = [frame.f_code for frame in frames]
    return watched.__code__ in codes and any(map(_has_while_loop, codes[: codes.index(watched.__code__)]))


def _has_while_loop(code: CodeType) -> bool:
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    targets = (step.argval for step in steps if "JUMP_BACKWARD" in step.opname)
    return any(next(step for step in steps if step.offset >= target).opname != "FOR_ITER" for target in targets)
