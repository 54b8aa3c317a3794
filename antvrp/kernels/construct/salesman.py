"""The classic ant for a travelling salesman: from city to city, with a short list of candidates at each.

Only when it has visited all of a city's candidates does it look at the other cities. It then takes the most
attractive one without a draw.
"""

import math

import numpy as np

from antvrp.kernels.construct.attractiveness import SMALLEST, Attractiveness, arcs_from, choose, new_attractiveness
from antvrp.kernels.construct.builder import Arcs, Builder
from antvrp.kernels.sorting import candidate_lists
from antvrp.kernels.tours import NODE, write_cycle
from antvrp.model import Instance
from antvrp.runtime.jit import inline, kernel
from antvrp.runtime.streams import below


class SalesmanBuilder(Builder):
    """The option number ``i * k + slot`` is the arc from city i to its candidate ``near[i, slot]``."""

    def __init__(self, instance: Instance, heuristic: np.ndarray, k: int, alpha: float, beta: float, q0: float) -> None:
        near = candidate_lists(-heuristic, k)
        arcs = Arcs(np.arange(len(near), dtype=NODE).repeat(near.shape[1]), near.ravel(), False)
        super().__init__(instance, arcs, new_attractiveness(heuristic[arcs.i, arcs.j].clip(0), alpha, beta, q0))
        self.near, self.heuristic, self.beta = near, heuristic, beta

    def follow(self, trails: np.ndarray, may_rise_to: float = 0.0) -> None:
        super().follow(trails, may_rise_to)
        self.trails = trails

    def build(self, streams: np.ndarray, tours: np.ndarray, first_ant: int) -> None:
        scratch = np.empty((3, len(self.near)), NODE), np.empty(len(self.near))
        _build_tours(self.attractiveness, self.near, self.trails, self.heuristic, self.beta, streams, tours, *scratch)


@kernel
def _build_tours(
    attractiveness: Attractiveness,
    near: np.ndarray,
    trails: np.ndarray,
    heuristic: np.ndarray,
    beta: float,
    streams: np.ndarray,
    tours: np.ndarray,
    nodes: np.ndarray,
    cumulative: np.ndarray,
) -> None:
    cities, k = near.shape
    order = nodes[0]  # the visited cities in their order, then the others
    place = nodes[1]  # of each city in `order`
    open_slots = nodes[2]
    for ant in range(len(tours)):
        stream = streams[ant : ant + 1]
        for city in range(cities):
            order[city] = place[city] = city
        here = NODE(below(stream, cities))
        _visit(order, place, here, 0)
        for visited in range(1, cities):
            size = 0
            for slot in range(k):
                open_slots[np.uint64(size)] = slot  # kept only if the city is still to be visited
                size += place[near[here, slot]] >= visited
            if size:
                drawn = choose(arcs_from(attractiveness, here, k), open_slots, size, cumulative, stream)
                here = near[here, open_slots[drawn]]
            else:
                here = _most_attractive(order[visited:], trails[here], heuristic[here], attractiveness.alpha, beta)
            _visit(order, place, here, visited)
        write_cycle(order, place[0], tours[ant])


@inline
def _visit(order: np.ndarray, place: np.ndarray, city: int, at: int) -> None:
    other = order[at]
    order[place[city]] = other
    place[other] = place[city]
    order[at] = city
    place[city] = at


@inline
def _most_attractive(cities: np.ndarray, trail: np.ndarray, heuristic: np.ndarray, alpha: float, beta: float) -> int:
    """By the logarithm of eq. 9. That is slow to compute, so a city must first beat the best in one of the factors."""
    best = cities[0]
    best_trail = best_heuristic = best_value = -np.inf
    for city in cities:
        if trail[city] > best_trail or heuristic[city] > best_heuristic:
            value = alpha * math.log(max(trail[city], SMALLEST)) + beta * math.log(max(heuristic[city], SMALLEST))
            if value > best_value:
                best, best_value = city, value
                best_trail, best_heuristic = trail[city], heuristic[city]
    return best
