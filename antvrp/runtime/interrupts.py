"""Ctrl-C without a traceback, for a program's whole life. This module imports nothing slow."""

import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NoReturn


@contextmanager
def quietly() -> Iterator[None]:
    """Ctrl-C still raises KeyboardInterrupt, so that a solve can return its best plan. So does SIGTERM.

    But an import can turn that into another error, and the compiler's callbacks can swallow it. Both end the program.
    """
    was_pressed, usual_hook = False, sys.unraisablehook

    def on_signal(*_: Any) -> NoReturn:
        nonlocal was_pressed
        was_pressed = True
        raise KeyboardInterrupt

    def on_swallowed(report: Any) -> None:
        if isinstance(report.exc_value, KeyboardInterrupt):
            print("interrupted", file=sys.stderr, flush=True)
            os._exit(130)
        usual_hook(report)

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:  # a job in the background ignores the signal
        signal.signal(signal.SIGINT, on_signal)
    if signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:
        signal.signal(signal.SIGTERM, on_signal)
    sys.unraisablehook = on_swallowed
    try:
        yield
    except (Exception, KeyboardInterrupt):
        if not was_pressed:
            raise
        print("interrupted", file=sys.stderr)
        sys.exit(130)
