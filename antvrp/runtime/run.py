"""What every method shares: the clock, the budget, the best solution so far, history, progress and threads."""

import math
import os
import sys
import warnings
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any, TypeVar

import numpy as np

from antvrp.model import Instance, Solution, checks
from antvrp.model.parameters import Parameters
from antvrp.model.result import HISTORY_COLUMNS, BaseResult
from antvrp.model.settings import Settings
from antvrp.runtime import clock

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")

_BAR_AFTER = 2.0  # seconds
_LONG = 600.0
_LARGE = 500  # customers


def cores() -> int:
    """How many cores this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def checked_limits(
    seed: int, iterations: int | None, time_limit: float | None, threads: int | None, progress: bool | None
) -> dict[str, Any]:
    """The user's arguments, as a run takes them."""
    if threads is None and (told := os.environ.get("ANTVRP_THREADS", "")):
        threads = checks.whole("ANTVRP_THREADS", int(told) if told.isdecimal() else told, 1, 1024)
    return {
        "seed": checks.whole("seed", seed),
        "iterations": None if iterations is None else checks.whole("iterations", iterations, 1),
        "time_limit": None if time_limit is None else checks.positive("time_limit", time_limit),
        "threads": cores() if threads is None else checks.whole("threads", threads, 1, 1024),
        "progress": progress,
    }


class BaseRun:
    """One search, on any problem. A method asks it when to stop."""

    def __init__(
        self,
        name: str,
        *,
        seed: int = 0,
        iterations: int | None = None,
        time_limit: float | None = None,
        threads: int = 1,
        progress: bool | None = False,
    ) -> None:
        self.name, self.seed, self.threads = name, seed, threads
        self.iterations, self.time_limit = iterations, time_limit
        self.default_budget = iterations is None and time_limit is None
        self.trails: Any = None  # a colony's, as an array
        self.leader: Any = ()  # what a colony remembers since its last restart, as a tuple
        self.solutions = 0
        self.history: list[dict[str, float]] = []
        self.stopped = ""
        self._started = clock.now()
        self._progress = has_display() if progress is None else progress
        self._bar: Any = None
        self._pool = ThreadPoolExecutor(threads)

    def go_on_from(self, earlier: BaseResult, history: list[dict[str, float]]) -> None:
        """Take over an earlier run's trails and counts. The limits of this run come on top."""
        self.trails, self.leader = earlier.trails.copy(), earlier.leader
        self.history, self.solutions = history, earlier.solutions
        self._started -= earlier.seconds
        if self.iterations is not None:
            self.iterations += len(history)
        if self.time_limit is not None:
            self.time_limit += earlier.seconds

    @property
    def seconds(self) -> float:
        return clock.now() - self._started

    @property
    def seconds_left(self) -> float:
        return math.inf if self.time_limit is None else self.time_limit - self.seconds

    def should_stop(self) -> bool:
        """Whether the run is over; ``stopped`` then says why."""
        if not self.stopped and self.iterations is not None and len(self.history) >= self.iterations:
            self.stopped = "iterations"
        if not self.stopped and self.seconds_left <= 0:
            self.stopped = "time limit"
        return bool(self.stopped)

    def record(self, best: float, iteration_best: float, iteration_mean: float, **more: float) -> None:
        """Close an iteration."""
        row = len(self.history) + 1, self.seconds, self.solutions, best, iteration_best, iteration_mean
        self.history.append(dict(zip(HISTORY_COLUMNS, row, strict=True)) | more)
        self.show_progress()

    def stop_if(self, answer: object) -> None:
        """Stop if a callback returned True."""
        if isinstance(answer, bool | np.bool_) and answer:
            self.stopped = self.stopped or "callback"

    def show_progress(self, share_of_iteration: float = 0.0) -> None:
        if not self._progress or self.seconds < _BAR_AFTER:
            return
        if self._bar is None:
            self._bar = progress_bar(total=1, desc=self.name, bar_format="{l_bar}{bar}| {elapsed}{postfix}", miniters=0)
        by_count = (len(self.history) + share_of_iteration) / (self.iterations or math.inf)
        done = min(max(by_count, self.seconds / (self.time_limit or math.inf)), 1)
        if self.history:
            self._bar.set_postfix_str(f"best {self.history[-1]['best']:.7g}", refresh=False)
        self._bar.update(done - self._bar.n)

    def warn_if_long(self, expected_seconds: float) -> None:
        """Say once that the default budget will take more than ten minutes."""
        if self.default_budget and expected_seconds > _LONG:
            self.default_budget = False
            warnings.warn(
                f"the default budget will take about {expected_seconds / 60:,.0f} minutes on {self.name}; "
                "set --time-limit (time_limit= in Python), or press Ctrl-C for the best so far",
                stacklevel=2,
            )

    def in_parallel(self, work: Callable[[Job], Outcome], jobs: Iterable[Job]) -> list[Outcome]:
        """``work`` for each job, on the run's threads. The outcomes keep the order of the jobs."""
        jobs = list(jobs)
        return list(map(work, jobs) if self.threads == 1 or len(jobs) == 1 else self._pool.map(work, jobs))

    def perform(self, search: Callable[[], None]) -> None:
        """Call the search. Ctrl-C ends it like a limit."""
        clock.hold(0)  # an earlier Ctrl-C may have come between a stop of the clock and its start
        try:
            search()
        except KeyboardInterrupt:
            self.stopped = "interrupted"
        finally:
            self._pool.shutdown(cancel_futures=True)
            if self._bar is not None:
                self._bar.close()

    def report(self, method: str, settings: Settings) -> dict[str, Any]:
        """The fields of a BaseResult."""
        return {
            "method": method,
            "seed": self.seed,
            "parameters": Parameters(settings.parameters),
            "arguments": Parameters(settings.given_parameters),
            "iterations": len(self.history),
            "solutions": self.solutions,
            "seconds": self.seconds,
            "stopped": self.stopped,
            "trails": self.trails,
            "leader": tuple(self.leader),
            "_history": tuple(self.history),
        }


class Run(BaseRun):
    """One call of ``antvrp.solve``. It also holds the instance, and the best plan that the method has offered."""

    def __init__(self, instance: Instance, **limits: Any) -> None:
        super().__init__(instance.name, **limits)
        self.instance = instance
        self.best: Solution | None = None
        self.bound: float | None = None

    def offer(self, solution: Solution) -> None:
        """Keep the solution if it is the best so far. A feasible one beats any that is not."""
        if self.best is None or standing(solution) < standing(self.best):
            self.best = solution

    def unless_time_runs_out(self, work: Callable[[], Outcome]) -> Outcome | None:
        """For numpy's work on all pairs of a large instance, which cannot look at the clock.

        It runs on a thread of its own. At the time limit this returns None, and leaves the thread to finish unused.
        """
        if self.time_limit is None or self.instance.n < _LARGE:
            return work()
        helper = ThreadPoolExecutor(1)
        future = helper.submit(work)
        helper.shutdown(wait=False)
        while not self.should_stop():
            if wait([future], min(self.seconds_left, 0.05)).done:
                return future.result()
        return None


def standing(solution: Solution) -> tuple[int, float]:
    """A sort key: lower is better."""
    surplus = len(solution.routes) - (solution.instance.max_vehicles or len(solution.routes))
    return len(solution.violations) + max(surplus, 0), solution.cost


def progress_bar(**options: Any) -> Any:
    """It is text in a notebook too, since a widget turns into an error message when the notebook is opened again."""
    from tqdm import tqdm

    return tqdm(leave=False, file=display_stream(), **options)


def display_stream() -> Any:
    """A notebook shows sys.stderr in red, like an error."""
    return sys.stdout if "ipykernel" in sys.modules else sys.stderr


def has_display() -> bool:
    """Whether someone is watching, in a terminal or in Jupyter."""
    watched = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    return watched and not is_batch()


def is_batch() -> bool:
    """True if ANTVRP_PROGRESS is 0, and under papermill, which tells the kernel that nobody can type an answer."""
    shell = sys.modules["IPython"].get_ipython() if "ipykernel" in sys.modules else None
    request = getattr(shell, "parent_header", None) or {}
    return os.environ.get("ANTVRP_PROGRESS") == "0" or request.get("content", {}).get("allow_stdin") is False
