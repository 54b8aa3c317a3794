"""A tour as a table with one row for each route, for the moves that change the number of customers on a route.

A row holds the depot, the customers and the depot again. Running sums along it give the load and the duration of any
head or tail in one step. A route that loses its last customer keeps its row until the tour is written back.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.rules.rule_gains import Stretch, hope, rule_gain, store, stored, verdict_on, verdict_on_spliced
from antvrp.kernels.tours import NODE, Problem
from antvrp.runtime.jit import inline


class RouteTable(NamedTuple):
    stop: np.ndarray  # [r, at]
    load: np.ndarray  # [r, at]: delivered up to and including this stop
    duration: np.ndarray  # [r, at]: when the service at this stop ends
    size: np.ndarray  # the number of customers on each route
    changed: np.ndarray  # the number of moves made when each route last changed
    looked: np.ndarray  # the number of moves made when a search from each route last found nothing
    spare: np.ndarray  # room for some stops while a move is made
    verdicts: np.ndarray  # the rules' extra cost and excess, for each route


def new_table(n: int) -> RouteTable:
    rows = n + 1  # one more than there can be routes
    load, duration = np.empty((2, rows, n + 2))
    size, changed, looked = np.empty((3, rows), np.int64)
    stop, spare = np.empty((rows, n + 2), NODE), np.empty(n + 2, NODE)
    return RouteTable(stop, load, duration, size, changed, looked, spare, np.empty((rows, 2)))


@inline
def read_tour(problem: Problem, tour: np.ndarray, table: RouteTable) -> int:
    """Fill the table. Returns the number of routes."""
    count = size = 0
    for at in range(1, len(tour)):
        if tour[at]:
            size += 1
            table.stop[count, size] = tour[at]
        elif size:
            close_route(problem, table, count, size, 0)
            table.looked[count] = -1
            count, size = count + 1, 0
    return count


@inline
def close_route(problem: Problem, table: RouteTable, r: int, size: int, moves: int) -> None:
    """Once the ``size`` customers of route r are in place, add the depot and the running sums."""
    stop = table.stop[r]
    stop[0] = stop[size + 1] = 0
    table.load[r, 0] = table.duration[r, 0] = load = duration = 0.0
    for at in range(1, size + 2):
        load += problem.demand[stop[at]]
        duration += problem.time[stop[at - 1], stop[at]]
        table.load[r, at], table.duration[r, at] = load, duration
    table.size[r], table.changed[r] = size, moves
    if problem.has_rules:
        store(table.verdicts, r, verdict_on(problem.rules, stop, 1, size + 1))


@inline
def hope_of(problem: Problem, table: RouteTable, r: int, s: int) -> float:
    """What the rules may add to the gain of a move between two routes."""
    if not problem.has_rules:
        return 0.0
    return hope(stored(table.verdicts, r), table.size[r]) + hope(stored(table.verdicts, s), table.size[s])


@inline
def gain_of_splice(
    problem: Problem, table: RouteTable, r: int, left_out: Stretch, before: int, added: np.ndarray
) -> float:
    """What the rules add to the gain, if route r loses some stops and gets others."""
    verdict = verdict_on_spliced(problem.rules, table.stop[r], (1, table.size[r] + 1), left_out, before, added)
    return rule_gain(stored(table.verdicts, r), verdict)


@inline
def is_new_pair(table: RouteTable, r: int, s: int) -> bool:
    """Whether both routes are in use, and one has changed since the last search from r."""
    return min(table.size[r], table.size[s]) > 0 and max(table.changed[r], table.changed[s]) > table.looked[r]


@inline
def total_load(table: RouteTable, r: int) -> float:
    return table.load[r, table.size[r] + 1]


@inline
def total_duration(table: RouteTable, r: int) -> float:
    return table.duration[r, table.size[r] + 1]


@inline
def write_back(table: RouteTable, count: int, tour: np.ndarray) -> None:
    end = 0
    for r in range(count):
        if table.size[r]:
            for at in range(1, table.size[r] + 2):
                end += 1
                tour[end] = table.stop[r, at]
    for rest in range(end, len(tour)):
        tour[rest] = 0
