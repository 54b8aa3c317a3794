"""Getting rid of routes that merging cannot: those beyond the fleet, too long round trips, and those against a rule.

The paper needs none of this, since its fleet is unlimited and its distances obey the triangle inequality. Here such a
route is dissolved and its customers go to their cheapest feasible places. One that fits nowhere takes the place of
another, who then looks for a place in turn (a simple form of Nagata and Bräysy's ejection pool).
A customer who is still too far away gets a route along the quickest way there and back.
"""

import numpy as np

from antvrp.kernels.construct import merging
from antvrp.kernels.rules.asking import Rules, add_stop, ask
from antvrp.kernels.rules.rule_gains import verdict_on, verdict_on_spliced
from antvrp.kernels.tours import (
    NODE,
    Problem,
    end_of_route,
    loads_and_durations,
    per_instance,
    problem_of,
    to_solution,
    to_tour,
)
from antvrp.model import Instance, Solution
from antvrp.runtime.jit import inline, kernel

_EJECTIONS = 200  # for one route, before giving up
_MOST_WAYS = 20  # each takes two searches of the whole matrix


def may_be_needed(instance: Instance) -> bool:
    ends = merging.new_ends(instance)
    if instance.max_vehicles is not None or np.any(ends.round_trip > ends.max_duration):
        return True
    return ends.rules is not None and _one_breaks_a_rule_alone(ends.rules)


@kernel
def _one_breaks_a_rule_alone(rules: Rules) -> bool:
    """If no customer does, no construction makes a route that does."""
    excess = 0.0
    for c in range(1, len(rules.numbers)):
        excess += ask(rules, add_stop(rules, 0, c), 0).excess
    return excess > 0


def repair(instance: Instance, tours: np.ndarray) -> None:
    """Mend the tours in place, as far as possible."""
    problem, size = problem_of(instance), tours.shape[1]
    scratch = np.empty((3, size), NODE), np.empty((2, size))
    _repair(problem, tours, *scratch)
    for c, way in _quickest_ways(instance).items():
        for tour in tours:
            routes = to_solution(instance, tour).routes
            if (c,) in routes:
                others = [[stop for stop in route if stop not in way] for route in routes]
                tour[:] = to_tour(Solution(instance, [way, *others]))
                _repair(problem, tour[None], *scratch)


@per_instance
def _quickest_ways(instance: Instance) -> dict[int, list[int]]:
    """A feasible route, where shortest paths give one, for each customer whose own round trip takes too long."""
    ends, ways = merging.new_ends(instance), {}
    for c in np.flatnonzero(ends.round_trip > ends.max_duration)[:_MOST_WAYS].tolist():
        time = problem_of(instance).time.copy()
        there = _quickest_path(time, 0, c)
        time[:, there] = np.inf
        way = [*there, c, *_quickest_path(time, c, 0)]
        alone = Solution(instance, [way])
        if alone.loads[0] <= ends.max_load and alone.durations[0] <= ends.max_duration:
            ways[c] = way
    return ways


def _quickest_path(time: np.ndarray, start: int, end: int) -> list[int]:
    """The nodes in between."""
    from scipy.sparse import csgraph

    graph = csgraph.csgraph_from_dense(time, null_value=np.inf)
    before, path = csgraph.dijkstra(graph, indices=start, return_predecessors=True)[1], [end]
    while before[path[0]] != start:
        path.insert(0, int(before[path[0]]))
    return path[:-1]


@kernel
def _repair(problem: Problem, tours: np.ndarray, nodes: np.ndarray, figures: np.ndarray) -> None:
    trial, pool, failures, load, duration = nodes[0], nodes[1], nodes[2], figures[0], figures[1]
    for ant in range(len(tours)):
        tour = tours[ant]
        for _ in range(len(tour)):
            dissolved = _worst_route(problem, tour, load, duration)
            if dissolved < 0:
                break
            waiting = _dissolve(tour, dissolved, trial, pool)
            if not _reinsert(problem, trial, pool, waiting, failures, load, duration):
                break
            for at in range(len(tour)):
                tour[at] = trial[at]


@inline
def _worst_route(problem: Problem, tour: np.ndarray, load: np.ndarray, duration: np.ndarray) -> int:
    """A route that takes too long or breaks a rule, else the lightest if there are too many, else -1."""
    routes, _ = loads_and_durations(problem, tour, load, duration)
    lightest = home = 0
    for r in range(routes):
        if duration[r] > problem.max_duration:
            return r
        if problem.has_rules:
            first, home = home + 1, end_of_route(tour, home + 1)
            if verdict_on(problem.rules, tour, first, home).excess > 0:
                return r
        if load[r] < load[lightest]:
            lightest = r
    return lightest if routes > problem.max_vehicles else -1


@inline
def _dissolve(tour: np.ndarray, dissolved: int, trial: np.ndarray, pool: np.ndarray) -> int:
    """Copy the tour without one route, whose customers go to the pool. Returns how many they are."""
    route = kept = waiting = 0
    for at in range(len(tour)):
        trial[at] = 0
    for at in range(1, len(tour)):
        if route != dissolved:
            kept += 1
            trial[kept] = tour[at]
        elif tour[at]:
            pool[waiting] = tour[at]
            waiting += 1
        route += tour[at] == 0
    return waiting


@inline
def _reinsert(
    problem: Problem,
    tour: np.ndarray,
    pool: np.ndarray,
    waiting: int,
    failures: np.ndarray,
    load: np.ndarray,
    duration: np.ndarray,
) -> bool:
    for c in range(len(failures)):
        failures[c] = 0
    ejections = 0
    while waiting and ejections < _EJECTIONS:
        c = pool[waiting - 1]
        _, end = loads_and_durations(problem, tour, load, duration)
        at = _best_place(problem, tour, end, c, 0, failures, load, duration)
        if at > 0:
            for later in range(end, at - 1, -1):
                tour[later + 1] = tour[later]
            waiting -= 1
        else:
            at = _best_place(problem, tour, end, c, 1, failures, load, duration)
            if at == 0:
                return False
            pool[waiting - 1] = tour[at]
            failures[c] += 1
            ejections += 1
        tour[at] = c
    return waiting == 0


@inline
def _best_place(
    problem: Problem,
    tour: np.ndarray,
    end: int,
    c: int,
    eject: int,
    failures: np.ndarray,
    load: np.ndarray,
    duration: np.ndarray,
) -> int:
    """The cheapest feasible place for c, or 0. With ``eject``, c replaces whoever has been easiest to place."""
    cost, time = problem.cost, problem.time
    best, fewest, cheapest = 0, np.inf, np.inf
    route, first = -1, 1  # the number of the route at this place, and where it begins
    for at in range(1, end + 1 - eject):
        a, v, b = tour[at - 1], tour[at], tour[at + eject]
        if a == 0:
            route, first = route + 1, at
        if eject and v == 0:
            continue
        extra_cost = cost[a, c] + cost[c, b] - cost[a, v] - cost[v, b]
        extra_time = time[a, c] + time[c, b] - time[a, v] - eject * time[v, b]
        extra_load = problem.demand[c] - eject * problem.demand[v]
        failed = float(eject * failures[v])
        fits = load[route] + extra_load <= problem.max_load and duration[route] + extra_time <= problem.max_duration
        if fits and (failed < fewest or (failed == fewest and extra_cost < cheapest)):
            if problem.has_rules:
                stops = first, end_of_route(tour, at)
                if verdict_on_spliced(problem.rules, tour, stops, (at, at + eject), at, (c,)).excess > 0:
                    continue
            best, fewest, cheapest = at, failed, extra_cost
    return best
