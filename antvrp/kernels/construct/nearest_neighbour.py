"""The ant of Bullnheimer, Hartl and Strauss, which fills one vehicle at a time from short lists of neighbours."""

import numpy as np

from antvrp.kernels.construct.attractiveness import Attractiveness, arcs_from, choose
from antvrp.kernels.construct.builder import Builder, all_arcs
from antvrp.kernels.construct.walk import keep_allowed, list_reachable
from antvrp.kernels.tours import NODE, Problem, problem_of
from antvrp.model import Instance
from antvrp.runtime.jit import kernel


class NearestNeighbourBuilder(Builder):
    """``near`` lists, for each node, the customers that an ant may visit next."""

    def __init__(self, instance: Instance, attractiveness: Attractiveness, near: np.ndarray) -> None:
        super().__init__(instance, all_arcs(instance), attractiveness)
        self.near = np.ascontiguousarray(near, NODE)
        self.everyone = np.arange(1, instance.n + 1, dtype=NODE)

    def build(self, streams: np.ndarray, tours: np.ndarray, first_ant: int) -> None:
        size, problem = self.instance.n + 1, problem_of(self.instance)
        scratch = np.empty(size, NODE), np.empty((2, size))
        _build_tours(problem, self.attractiveness, self.near, self.everyone, streams, tours, first_ant, *scratch)


@kernel
def _build_tours(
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
