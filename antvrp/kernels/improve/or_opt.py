"""The kernel of relocate and Or-opt: a string of consecutive customers goes to another place, in any route.

Relocate moves one customer. Or-opt moves up to three, and may turn them round.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.improve import route_table
from antvrp.kernels.improve.route_table import RouteTable, close_route, gain_of_splice, total_duration, total_load
from antvrp.kernels.tours import NODE, NOISE, LastMove, Problem
from antvrp.runtime.jit import inline, kernel


class Insertion(NamedTuple):
    gain: float
    route: int
    after: int  # the place in that route that the string follows
    backwards: bool


@kernel
def or_opt(problem: Problem, table: RouteTable, tours: np.ndarray, longest: int, most: int) -> LastMove:
    """Improve the tours in place. The last move names the string's first customer and the stop that it now follows."""
    last = 0, 0, 0, 0.0
    for ant in range(len(tours)):
        count = route_table.read_tour(problem, tours[ant], table)
        r = moves = settled = 0
        while settled < count and moves < most:  # round and round the routes, until all in a row find nothing
            first, length, to = _first_move_from(problem, table, count, r, longest)
            if to.gain > 0:
                moves, settled = moves + 1, 0
                head, follows = table.stop[r, first], table.stop[to.route, to.after]
                last = moves, int(np.int64(head)), int(np.int64(follows)), to.gain
                _move_string(problem, table, r, first, length, to, moves)
            else:
                table.looked[r] = moves
                settled += 1
                r = (r + 1) % count
        route_table.write_back(table, count, tours[ant])
    return last


@inline
def _first_move_from(
    problem: Problem, table: RouteTable, count: int, r: int, longest: int
) -> tuple[int, int, Insertion]:
    """The first string of route r that gains by a move: its place, its length and where it goes."""
    for s in range(count):
        if not route_table.is_new_pair(table, r, s):
            continue
        room = problem.max_load - total_load(table, s)
        for first in range(1, table.size[r] + 1):
            for length in range(1, min(longest, table.size[r] + 1 - first) + 1):
                load = table.load[r, first + length - 1] - table.load[r, first - 1]
                if (0.0 if s == r else load) > room:
                    break
                to = _best_insertion(problem, table, r, first, length, s)
                if to.gain > 0 and total_load(table, r) - load <= problem.max_load:
                    return first, length, to
    return 0, 0, Insertion(0.0, 0, 0, False)


@inline
def _best_insertion(problem: Problem, table: RouteTable, r: int, first: int, length: int, s: int) -> Insertion:
    """The place in route s where the string gains most, within the duration limit."""
    cost, time = problem.cost, problem.time
    source, target = table.stop[r], table.stop[s]
    before, head = source[first - 1], source[first]
    tail, behind = source[first + length - 1], source[first + length]
    removed_cost = cost[before, head] + _along(cost, source, first, length, False) + cost[tail, behind]
    removed_time = time[before, head] + _along(time, source, first, length, False) + time[tail, behind]
    source_duration = total_duration(table, r) - removed_time + time[before, behind]
    target_duration = source_duration if s == r else total_duration(table, s)
    best = Insertion(0.0, s, 0, False)
    if s != r and source_duration > problem.max_duration:
        return best
    hope = route_table.hope_of(problem, table, r, s)
    for direction in range(min(length, 2)):
        backwards = direction == 1
        enter, leave = (tail, head) if backwards else (head, tail)
        saved = removed_cost - cost[before, behind] - _along(cost, source, first, length, backwards)
        for at in range(table.size[s] + 1):
            a, b = target[NODE(at)], target[NODE(at + 1)]
            gain = saved + cost[a, b] - cost[a, enter] - cost[leave, b]
            if s == r and first - 1 <= at < first + length:  # the arcs at the string itself
                continue
            if problem.has_rules and gain + hope > best.gain:
                string, added = (first, first + length), source[first : first + length][:: -1 if backwards else 1]
                gain += gain_of_splice(problem, table, s, string if s == r else (1, 1), at + 1, added)
                if s != r and gain > -np.inf:
                    gain += gain_of_splice(problem, table, r, string, first, added[:0])
            if gain > best.gain and gain > NOISE * (removed_cost + cost[a, b]):
                added_time = time[a, enter] + _along(time, source, first, length, backwards) + time[leave, b]
                if target_duration + added_time - time[a, b] <= problem.max_duration:
                    best = Insertion(gain, s, at, backwards)
    return best


@inline
def _along(matrix: np.ndarray, stop: np.ndarray, first: int, length: int, backwards: bool) -> float:
    """The sum over the arcs inside a string."""
    total = 0.0
    for at in range(first, first + length - 1):
        total += matrix[stop[at + 1], stop[at]] if backwards else matrix[stop[at], stop[at + 1]]
    return total


@inline
def _move_string(
    problem: Problem, table: RouteTable, r: int, first: int, length: int, to: Insertion, moves: int
) -> None:
    source, target = table.stop[r], table.stop[to.route]
    for step in range(length):
        table.spare[length - 1 - step if to.backwards else step] = source[first + step]
    for at in range(first, table.size[r] + 1 - length):
        source[at] = source[at + length]
    close_route(problem, table, r, table.size[r] - length, moves)

    after = to.after - length if to.route == r and to.after > first else to.after
    for at in range(table.size[to.route], after, -1):
        target[at + length] = target[at]
    for step in range(length):
        target[after + 1 + step] = table.spare[step]
    close_route(problem, table, to.route, table.size[to.route] + length, moves)
