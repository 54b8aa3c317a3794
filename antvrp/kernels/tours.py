"""Instances and solutions in the form that the kernels of the paper's steps read.

A *tour* holds all routes in one array, with the depot between them and as padding: ``0 3 1 0 2 0 0``. Its length,
2n + 1, leaves room for one route for each customer. Node numbers are unsigned, which spares numba a test for
negative indices at every look-up.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, NamedTuple, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from antvrp.kernels.rules.asking import Rules, report_failure, rules_of
from antvrp.kernels.rules.rule_gains import verdict_on
from antvrp.kernels.trails import COMPONENT, Paths
from antvrp.model import InputError, Instance, Solution
from antvrp.model.instance import ASKED, refuse_features
from antvrp.model.solution import trusted_solution, walk_of
from antvrp.model.validation import limits
from antvrp.runtime.jit import Switch, inline, kernel

NODE: Any = np.uint32  # to mypy, a node is an int
SOLVER_SHARE = 0.1  # of the feasibility tolerance
NOISE = 1e-12  # a gain below this share of the costs involved is rounding error

Value = TypeVar("Value")
LastMove = tuple[int, int, int, float]  # of a local search: its number, the two stops that it names, and its gain


def per_instance(build: Callable[[Instance], Value]) -> Callable[[Instance], Value]:
    """Remember ``build(instance)`` for as long as the instance lives."""
    known: WeakKeyDictionary[Instance, Value] = WeakKeyDictionary()

    @wraps(build)
    def remembered(instance: Instance) -> Value:
        if instance not in known:
            known[instance] = build(instance)
        return known[instance]

    return remembered


class Problem(NamedTuple):
    cost: np.ndarray
    time: np.ndarray  # [i, j]: the drive from i to j plus the service at j
    demand: np.ndarray
    max_load: float
    max_duration: float
    max_vehicles: int
    symmetric: bool
    has_rules: Switch = ()  # time windows count as one
    rules: Rules | None = None


def problem_of(instance: Instance) -> Problem:
    """For use on this thread."""
    problem, rules = _without_rules(instance), rules_of(instance)
    return problem if rules is None else problem._replace(has_rules=(True,), rules=rules)


@per_instance
def _without_rules(instance: Instance) -> Problem:
    refuse_features(instance, "a step of the paper", ASKED)
    cost = instance.distance_matrix.copy()
    time = cost  # without a duration limit, no time is ever too long
    if instance.max_duration is not None:
        nodes = np.arange(instance.n + 1)
        time = instance.travel_time(nodes[:, None], nodes) + instance.service_times
    fleet = instance.max_vehicles or instance.n
    return Problem(cost, time, instance.demands.copy(), *limits(instance, SOLVER_SHARE), fleet, instance.symmetric)


def empty_tours(instance: Instance, count: int) -> np.ndarray:
    return np.zeros((count, 2 * instance.n + 1), dtype=NODE)


def to_tour(solution: Solution) -> np.ndarray:
    instance, walk = solution.instance, walk_of(solution.routes)
    if not np.array_equal(np.sort(walk[walk > 0]), np.arange(1, instance.n + 1)):
        raise InputError(f"the solution must visit every customer once ({solution.violations[0]})")
    tour = empty_tours(instance, 1)[0]
    tour[: len(walk)] = walk
    return tour


def to_solution(instance: Instance, tour: np.ndarray) -> Solution:
    report_failure(instance)
    stops, routes, start = tour.tolist(), [], 1
    while start < len(stops) and stops[start]:
        end = stops.index(0, start)
        routes.append(tuple(stops[start:end]))
        start = end + 1
    return trusted_solution(instance, tuple(routes))


def paths_of(tours: np.ndarray, both_ways: bool) -> Paths:
    """The arcs of each tour, as components. With ``both_ways``, an arc brings its opposite too."""
    paths = Paths(np.empty(2 * tours.size, COMPONENT), np.empty(len(tours) + 1, np.int64))
    _list_arcs(tours, both_ways, *paths)
    return paths


@kernel
def _list_arcs(tours: np.ndarray, both_ways: bool, arcs: np.ndarray, starts: np.ndarray) -> None:
    nodes = (tours.shape[1] + 1) // 2
    count = starts[0] = 0
    for ant in range(len(tours)):
        for at in range(tours.shape[1] - 1):
            i, j = tours[ant, at], tours[ant, at + 1]
            if i == j:  # the padding begins
                break
            arcs[count] = i * nodes + j
            arcs[count + 1] = j * nodes + i
            count += 2 if both_ways else 1
        starts[ant + 1] = count


@inline
def loads_and_durations(problem: Problem, tour: np.ndarray, load: np.ndarray, duration: np.ndarray) -> tuple[int, int]:
    """Fill in each route's load and duration. Returns the number of routes and the place of the last depot visit."""
    routes, end, carried, taken = 0, 0, 0.0, 0.0
    while end + 1 < len(tour) and (tour[end] or tour[end + 1]):
        end += 1
        carried += problem.demand[tour[end]]
        taken += problem.time[tour[end - 1], tour[end]]
        if tour[end] == 0:
            load[routes], duration[routes] = carried, taken
            routes, carried, taken = routes + 1, 0.0, 0.0
    return routes, end


@inline
def write_cycle(cities: np.ndarray, depot_at: int, tour: np.ndarray) -> None:
    """A salesman's cities, among which the depot has this place, as a tour of one route."""
    for at in range(len(tour)):
        tour[at] = 0
    for at, city in enumerate(cities):
        tour[at - depot_at if at >= depot_at else at - depot_at + len(cities)] = city


@inline
def end_of_route(tour: np.ndarray, at: int) -> int:
    """The place of the next depot visit, from ``at`` on."""
    while tour[at]:
        at += 1
    return at


@kernel
def measure(problem: Problem, tours: np.ndarray, costs: np.ndarray, faults: np.ndarray, scratch: np.ndarray) -> None:
    for ant in range(len(tours)):
        costs[ant], faults[ant] = cost_and_faults(problem, tours[ant], scratch)


@inline
def cost_and_faults(problem: Problem, tour: np.ndarray, scratch: np.ndarray) -> tuple[float, int]:
    """A tour's faults are its routes over a limit or against a rule, plus its routes beyond the fleet."""
    load, duration = scratch[0], scratch[1]
    routes, end = loads_and_durations(problem, tour, load, duration)
    cost = 0.0
    for at in range(end):
        cost += problem.cost[tour[at], tour[at + 1]]
    faults = max(routes - problem.max_vehicles, 0)
    for r in range(routes):
        faults += load[r] > problem.max_load or duration[r] > problem.max_duration
    if problem.has_rules:
        first = 1
        for _ in range(routes):
            home = end_of_route(tour, first)
            extra, excess = verdict_on(problem.rules, tour, first, home)
            cost += extra
            faults += excess > 0
            first = home + 1
    return cost, faults
