"""The 2-opt* kernel: cut two routes, and let them exchange their tails.

On a symmetric instance a route has no direction, so one of the two is also tried turned round.
"""

import numpy as np

from antvrp.kernels.improve import route_table
from antvrp.kernels.improve.route_table import RouteTable, close_route, gain_of_splice, total_duration, total_load
from antvrp.kernels.tours import NODE, NOISE, LastMove, Problem
from antvrp.runtime.jit import inline, kernel


@kernel
def two_opt_star(problem: Problem, table: RouteTable, tours: np.ndarray, most: int) -> LastMove:
    """Improve the tours in place. The last move names the two stops that now end the heads."""
    last = 0, 0, 0, 0.0
    for ant in range(len(tours)):
        count = route_table.read_tour(problem, tours[ant], table)
        turned = count  # a free row, for route r turned round
        r = moves = settled = 0
        while settled < count and moves < most:  # round and round the routes, until all in a row find nothing
            if problem.symmetric:
                _copy_backwards(problem, table, r, turned)
            row, s, p, q, gain = _first_move_from(problem, table, r, turned)
            if gain > 0:
                moves, settled = moves + 1, 0
                last = moves, int(np.int64(table.stop[row, p])), int(np.int64(table.stop[s, q])), gain
                _exchange_tails(problem, table, row, p, s, q, moves)
                if row == turned:
                    _copy_backwards(problem, table, turned, r)
            else:
                table.looked[r] = moves
                settled += 1
                r = (r + 1) % count
        route_table.write_back(table, count, tours[ant])
    return last


@inline
def _first_move_from(problem: Problem, table: RouteTable, r: int, turned: int) -> tuple[int, int, int, int, float]:
    """The first earlier route s with which r gains. Returns r's row, s, the places of both cuts, and the gain."""
    for s in range(r):
        if route_table.is_new_pair(table, r, s):
            for direction in range(2 if problem.symmetric else 1):
                row = turned if direction else r
                p, q, gain = _best_cuts(problem, table, row, s)
                if gain > 0:
                    return row, s, p, q, gain
    return 0, 0, 0, 0, 0.0


@inline
def _best_cuts(problem: Problem, table: RouteTable, r: int, s: int) -> tuple[int, int, float]:
    """The feasible cuts that gain most: after place p of route r, and after place q of route s."""
    cost, time = problem.cost, problem.time
    room_in_r = problem.max_load - total_load(table, r)
    room_in_s = problem.max_load - total_load(table, s)
    best_p, best_q, best_gain = 0, 0, 0.0
    hope = route_table.hope_of(problem, table, r, s)
    lowest = 0  # the two heads must have nearly the same load, so q moves forward with p
    for p in range(table.size[r] + 1):
        a, after_a = table.stop[r, NODE(p)], table.stop[r, NODE(p + 1)]
        head = table.load[r, NODE(p)]
        while lowest <= table.size[s] and head - table.load[s, NODE(lowest)] > room_in_s:
            lowest += 1
        for q in range(lowest, table.size[s] + 1):
            if table.load[s, NODE(q)] - head > room_in_r:
                break
            b, after_b = table.stop[s, NODE(q)], table.stop[s, NODE(q + 1)]
            removed = cost[a, after_a] + cost[b, after_b]
            gain = removed - cost[a, after_b] - cost[b, after_a]
            if problem.has_rules and gain + hope > best_gain:
                gain += _rule_gain(problem, table, r, p, s, q) + _rule_gain(problem, table, s, q, r, p)
            if gain > best_gain and gain > NOISE * removed:
                new_r = table.duration[r, p] + time[a, after_b] + total_duration(table, s) - table.duration[s, q + 1]
                new_s = table.duration[s, q] + time[b, after_a] + total_duration(table, r) - table.duration[r, p + 1]
                if max(new_r, new_s) <= problem.max_duration:
                    best_p, best_q, best_gain = p, q, gain
    return best_p, best_q, best_gain


@inline
def _rule_gain(problem: Problem, table: RouteTable, r: int, p: int, s: int, q: int) -> float:
    """Of route r, if it goes on after place p with the tail of route s."""
    own_tail, other_tail = (p + 1, table.size[r] + 1), table.stop[s, q + 1 : table.size[s] + 1]
    return gain_of_splice(problem, table, r, own_tail, p + 1, other_tail)


@inline
def _copy_backwards(problem: Problem, table: RouteTable, source: int, target: int) -> None:
    size = table.size[source]
    for at in range(1, size + 1):
        table.stop[target, at] = table.stop[source, size + 1 - at]
    close_route(problem, table, target, size, table.changed[source])


@inline
def _exchange_tails(problem: Problem, table: RouteTable, r: int, p: int, s: int, q: int, moves: int) -> None:
    tail_of_r, tail_of_s = table.size[r] - p, table.size[s] - q
    for step in range(1, tail_of_r + 1):
        table.spare[step] = table.stop[r, p + step]
    for step in range(1, tail_of_s + 1):
        table.stop[r, p + step] = table.stop[s, q + step]
    for step in range(1, tail_of_r + 1):
        table.stop[s, q + step] = table.spare[step]
    close_route(problem, table, r, p + tail_of_s, moves)
    close_route(problem, table, s, q + tail_of_r, moves)
