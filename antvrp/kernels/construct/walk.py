"""The two ants that go from stop to stop.

That of the plain Ant System goes to any customer that fits, or back to the depot. That of Bullnheimer, Hartl and
Strauss fills one vehicle at a time, from short lists of neighbours.
"""

import numpy as np

from antvrp.kernels.construct.attractiveness import Attractiveness, arcs_from, choose
from antvrp.kernels.construct.builder import Builder, all_arcs
from antvrp.kernels.rules.asking import add_stop, add_stops, ask
from antvrp.kernels.tours import NODE, Problem, problem_of
from antvrp.model import Instance
from antvrp.runtime.jit import inline, kernel


class WalkBuilder(Builder):
    """Its trails are directed, even on a symmetric instance."""

    def __init__(self, instance: Instance, attractiveness: Attractiveness) -> None:
        super().__init__(instance, all_arcs(instance), attractiveness)
        self.both_ways = False

    def build(self, streams: np.ndarray, tours: np.ndarray, first_ant: int) -> None:
        size = self.instance.n + 1
        _build_tours(
            problem_of(self.instance), self.attractiveness, streams, tours, np.empty((3, size), NODE), np.empty(size)
        )


@kernel
def _build_tours(
    problem: Problem,
    attractiveness: Attractiveness,
    streams: np.ndarray,
    tours: np.ndarray,
    nodes: np.ndarray,
    cumulative: np.ndarray,
) -> None:
    n = len(problem.demand) - 1
    heaviest = 0.0
    for demand in problem.demand:
        heaviest = max(heaviest, demand)
    reachable = nodes[0]
    waiting = nodes[1]  # the depot, then the customers that are not yet served
    place = nodes[2]  # of each customer in `waiting`
    for ant in range(len(tours)):
        tour = tours[ant]
        for c in range(n + 1):
            waiting[c] = place[c] = c
        left = n
        at = here = 0
        load = duration = 0.0
        while left:
            options = waiting[0 if here else 1 : left + 1]
            if load + heaviest > problem.max_load or problem.max_duration < np.inf or problem.has_rules:  # else all fit
                size = list_reachable(problem, options, problem.demand, here, load, duration, reachable)
                size = keep_allowed(problem, tour, at, reachable, size)
                if size == 0 and here:  # the route is too long already
                    reachable[0], size = 0, 1
                if size:  # else the rest are too far for a trip of their own, which is repaired afterwards
                    options = reachable[:size]
            onward = arcs_from(attractiveness, here, n + 1)
            to = options[choose(onward, options, len(options), cumulative, streams[ant : ant + 1])]
            if to:
                load += problem.demand[to]
                duration += problem.time[here, to]
                waiting[place[to]] = waiting[left]
                place[waiting[left]] = place[to]
                left -= 1
            else:
                load = duration = 0.0
            at += 1
            tour[at] = here = to
        for rest in range(at + 1, len(tour)):
            tour[rest] = 0


@inline
def list_reachable(
    problem: Problem,
    customers: np.ndarray,
    demand: np.ndarray,
    here: int,
    load: float,
    duration: float,
    options: np.ndarray,
) -> int:
    """List those ``customers`` that the vehicle can still serve and get home from. Returns how many."""
    size = 0
    onward = problem.time[here]
    for slot in range(len(customers)):
        c = customers[slot]
        fits = load + demand[c] <= problem.max_load
        if problem.max_duration < np.inf:
            fits &= duration + onward[c] + problem.time[c, 0] <= problem.max_duration
        # Written in any case and kept only if it fits, which spares a jump that the processor cannot predict.
        options[np.uint64(size)] = c
        size += fits
    return size


@inline
def keep_allowed(problem: Problem, tour: np.ndarray, at: int, options: np.ndarray, size: int) -> int:
    """Keep the options that the rules allow after ``tour[at]``. Returns how many.

    As with a merge, the excess may not rise, nor may the stop cost more here than alone unless the fleet is limited.
    A new route must start somewhere, so at the depot they all stay if none is allowed.
    """
    if not problem.has_rules:
        return size
    first = at + 1
    while tour[first - 1]:
        first -= 1
    rules, kept = problem.rules, 0
    length = add_stops(rules, 0, tour, first, at + 1)
    now, here, may_weigh_costs = ask(rules, length, 0), tour[at], problem.max_vehicles >= len(problem.demand) - 1
    for slot in range(size):
        c = options[slot]
        longer = ask(rules, add_stop(rules, length, c), 0) if c else now
        is_allowed = longer.excess <= now.excess
        if is_allowed and may_weigh_costs and length and longer.extra != now.extra and now.excess == 0:
            alone = ask(rules, add_stop(rules, 0, c), 0)
            add_stop(rules, 0, tour[first])  # the route's first stop is put back
            saving = problem.cost[here, 0] + problem.cost[0, c] - problem.cost[here, c]
            is_allowed = alone.excess > 0 or longer.extra - now.extra - alone.extra <= max(saving, 0.0)
        options[kept] = c
        kept += is_allowed
    return kept if kept or length else size


class NearestNeighbourBuilder(Builder):
    """``near`` lists, for each node, the customers that an ant may visit next."""

    def __init__(self, instance: Instance, attractiveness: Attractiveness, near: np.ndarray) -> None:
        super().__init__(instance, all_arcs(instance), attractiveness)
        self.near = np.ascontiguousarray(near, NODE)
        self.everyone = np.arange(1, instance.n + 1, dtype=NODE)

    def build(self, streams: np.ndarray, tours: np.ndarray, first_ant: int) -> None:
        size, problem = self.instance.n + 1, problem_of(self.instance)
        scratch = np.empty(size, NODE), np.empty((2, size))
        _fill_vehicles(problem, self.attractiveness, self.near, self.everyone, streams, tours, first_ant, *scratch)


@kernel
def _fill_vehicles(
    problem: Problem,
    attractiveness: Attractiveness,
    near: np.ndarray,
    everyone: np.ndarray,
    streams: np.ndarray,
    tours: np.ndarray,
    first_ant: int,
    options: np.ndarray,
    figures: np.ndarray,
) -> None:
    n = len(everyone)
    cumulative = figures[0]
    unserved = figures[1]  # a customer's demand, or infinity once it is served
    for ant in range(len(tours) if n else 0):
        tour = tours[ant]
        for c in range(n + 1):
            unserved[c] = problem.demand[c]
        at = here = 0
        load = duration = 0.0
        for served in range(n):
            size = list_reachable(problem, near[here], unserved, here, load, duration, options) if here else 0
            size = keep_allowed(problem, tour, at, options, size)
            if here and size == 0:  # back to the depot
                at += 1
                tour[at] = here = 0
                load = duration = 0.0
            if here == 0:
                size = list_reachable(problem, everyone, unserved, 0, 0.0, -np.inf, options)
                size = keep_allowed(problem, tour, at, options, size)
            onward = arcs_from(attractiveness, here, n + 1)
            to = options[choose(onward, options, size, cumulative, streams[ant : ant + 1])]
            if served == 0:
                to = options[(first_ant + ant) % size]
            load += problem.demand[to]
            duration += problem.time[here, to]
            unserved[to] = np.inf
            at += 1
            tour[at] = here = to
        for rest in range(at + 1, len(tour)):
            tour[rest] = 0
