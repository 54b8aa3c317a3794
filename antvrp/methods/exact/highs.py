"""Binary programs on HiGHS (``scipy.optimize.milp``), in a child process.

HiGHS does not notice Ctrl-C, can overrun its time limit, and sometimes prints on standard output. A child process can
be stopped at once and its output dropped. It is kept for the next solve, since starting takes half a second.
"""

import atexit
import os
import pickle
import subprocess
import sys
from concurrent.futures import Future
from contextlib import suppress
from threading import Thread
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from antvrp.runtime import clock, processes

if TYPE_CHECKING:
    from antvrp.runtime.run import Run

TOLERANCE = 1e-6  # HiGHS's own, on the objective
_GRACE = 0.05  # seconds on either side of the time limit: HiGHS is asked to stop before it, and killed after


class Row(NamedTuple):
    """``lower <= sum(factors * x[columns]) <= upper``"""

    columns: np.ndarray
    factors: np.ndarray
    lower: float
    upper: float


class Answer(NamedTuple):
    x: np.ndarray | None = None
    bound: float = -np.inf
    optimal: bool = False
    infeasible: bool = False
    error: str | None = None  # neither an answer nor the time limit


_idle: dict[int, list["subprocess.Popen[bytes]"]] = {}  # by parent, so that a fork does not share them


def minimise(run: "Run", cost: np.ndarray, rows: list[Row], upper: np.ndarray) -> Answer:
    """Minimise ``cost @ x`` over whole x between 0 and ``upper``, within the run's time limit."""
    with clock.stopped():
        child = _child()
    reply: Future[Any] = Future()
    request = cost, [tuple(row) for row in rows], upper, run.seconds_left * 0.99 - _GRACE
    Thread(target=_ask, args=(child, request, reply), daemon=True).start()
    try:
        while run.seconds_left > -_GRACE:
            with suppress(TimeoutError):
                return Answer(*reply.result(timeout=0.02))
            run.show_progress()
        return Answer()
    except ChildProcessError as fault:
        return Answer(error=str(fault))
    finally:
        if reply.done() and reply.exception() is None:
            _idle[os.getpid()].append(child)
        else:
            processes.stop(child)


def _child() -> "subprocess.Popen[bytes]":
    with suppress(IndexError):
        while (child := _idle.setdefault(os.getpid(), []).pop()).poll() is not None:
            pass
        return child
    child = processes.start_python(["-P", __file__], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    assert child.stdout is not None
    child.stdout.read(1)  # it is ready
    return child


def _ask(child: Any, request: tuple[Any, ...], reply: "Future[Any]") -> None:
    try:
        pickle.dump(request, child.stdin)
        child.stdin.flush()
        reply.set_result(pickle.load(child.stdout))
    except (OSError, EOFError, pickle.UnpicklingError):
        reply.set_exception(ChildProcessError("its process ended unexpectedly"))


@atexit.register
def _dismiss() -> None:
    for child in _idle.pop(os.getpid(), []):
        processes.stop(child)
        child.communicate()


def answer_of(found: Any) -> Answer:
    """From scipy's result. Its status 2 stands for an infeasible model, but also for one that HiGHS rejects."""
    if found.status in (0, 1):  # optimal, or at the time limit
        bound = -np.inf if found.mip_dual_bound is None else float(found.mip_dual_bound)
        return Answer(found.x, bound, optimal=found.status == 0)
    if found.status == 2 and found.message.startswith("The problem is infeasible"):
        return Answer(infeasible=True)
    return Answer(error=found.message)


def _serve() -> None:
    """The child's whole life: answer requests until the parent goes away."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import csr_array

    processes.end_with_parent()
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    replies.write(b".")
    while True:
        replies.flush()
        cost, rows, upper, seconds = pickle.load(sys.stdin.buffer)
        columns, factors, lowers, uppers = zip(*rows, strict=True)
        starts = np.cumsum([0, *map(len, columns)], dtype=np.int32)
        entries = np.concatenate(factors).astype(float), np.concatenate(columns).astype(np.int32), starts
        constraints = LinearConstraint(csr_array(entries, (len(rows), len(cost))), lowers, uppers)
        options = {"mip_rel_gap": 1e-9, "time_limit": min(max(seconds, 0.0), 1e9)}
        found = milp(cost, constraints=constraints, integrality=1, bounds=Bounds(0, upper), options=options)
        pickle.dump(tuple(answer_of(found)), replies)


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError):
        _serve()
