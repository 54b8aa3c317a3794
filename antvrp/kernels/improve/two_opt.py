"""The 2-opt kernel: reverse a stretch of a route wherever that shortens it."""

import numpy as np

from antvrp.kernels.rules.rule_gains import hope, rule_gain, verdict_on, verdict_on_spliced
from antvrp.kernels.tours import NODE, NOISE, LastMove, Problem
from antvrp.model.rules import Verdict
from antvrp.runtime.jit import inline, kernel


@kernel
def two_opt(problem: Problem, tours: np.ndarray, most: int) -> LastMove:
    """Improve the tours in place. Returns the number of moves, and the last one's two end customers and gain."""
    moves, last = 0, (0, 0, 0, 0.0)
    for ant in range(len(tours)):
        tour, start = tours[ant], 0
        for end in range(1, len(tour)):
            if tour[end] == 0:  # one route lies between the depot visits at start and end
                known = -1
                while known < moves:
                    known = moves
                    for low in range(start + 1, end - 1):
                        high, gain = _first_reversal(problem, tour, start, low, end)
                        if high and moves < most:
                            moves += 1
                            last = moves, int(np.int64(tour[low])), int(np.int64(tour[high])), gain
                            for step in range((high - low + 1) // 2):
                                tour[low + step], tour[high - step] = tour[high - step], tour[low + step]
                start = end
    return last


@inline
def _first_reversal(problem: Problem, tour: np.ndarray, start: int, low: int, end: int) -> tuple[int, float]:
    """The first place ``high`` for which reversing ``tour[low..high]`` is feasible and gains, or 0."""
    cost, a, first = problem.cost, tour[low - 1], tour[low]
    forwards = backwards = 0.0  # the cost of the stretch itself, which one-way streets make differ
    now = verdict_on(problem.rules, tour, start + 1, end) if problem.has_rules else Verdict(0.0, 0.0)
    for high in range(low + 1, end):
        last, b = tour[NODE(high)], tour[NODE(high + 1)]
        if not problem.symmetric:
            forwards += cost[tour[high - 1], last]
            backwards += cost[last, tour[high - 1]]
        removed = cost[a, first] + cost[last, b] + forwards
        gain = removed - (cost[a, last] + cost[first, b] + backwards)
        if problem.has_rules and gain + hope(now, 1) > 0:
            turned = tour[high : low - 1 : -1]
            then = verdict_on_spliced(problem.rules, tour, (start + 1, end), (low, high + 1), low, turned)
            gain += rule_gain(now, then)
        if gain > NOISE * removed and _in_time_reversed(problem, tour, start, low, high, end):
            return high, gain
    return 0, 0.0


@inline
def _in_time_reversed(problem: Problem, tour: np.ndarray, start: int, low: int, high: int, end: int) -> bool:
    if problem.max_duration == np.inf:
        return True
    duration, before = 0.0, tour[start]
    for at in range(start + 1, end + 1):
        here = tour[low + high - at] if low <= at <= high else tour[at]
        duration += problem.time[before, here]
        before = here
    return duration <= problem.max_duration
