"""2-opt and Or-opt on a travelling salesman's tour, tried only where they join a city to a near neighbour.

Each city waits in a queue for its turn. One that found no move leaves the queue until a move changes one of its arcs
(Bentley's "don't look bits"). So the search takes time in proportion to n, and may overlook a move that gains.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.sorting import CANDIDATES, candidate_lists
from antvrp.kernels.tours import NODE, NOISE, LastMove, per_instance, problem_of, write_cycle
from antvrp.model import Instance
from antvrp.model.instance import check_salesman
from antvrp.runtime.jit import inline, kernel

_LONGEST = 3  # cities that Or-opt moves at once


class Neighbours(NamedTuple):
    city: np.ndarray  # a row for each city, the nearest first
    distance: np.ndarray  # to each of them; the shorter, if the two directions differ


class Cycle(NamedTuple):
    """A tour, with what the moves need to know."""

    cost: np.ndarray
    symmetric: bool
    order: np.ndarray  # the cities
    place: np.ndarray  # of each city in `order`
    queue: np.ndarray  # a ring
    is_waiting: np.ndarray


def near_moves(instance: Instance, tours: np.ndarray, most: int) -> LastMove:
    """Improve the tours in place. The last move names a city and the neighbour that it was joined to."""
    neighbours = _neighbours_of(instance)
    cycle = Cycle(problem_of(instance).cost, instance.symmetric, *np.empty((4, instance.n + 1), NODE))
    return _improve(cycle, neighbours, tours, most)


@per_instance
def _neighbours_of(instance: Instance) -> Neighbours:
    check_salesman(instance, "the local search 'neighbours'")
    shorter = np.minimum(instance.distance_matrix, instance.distance_matrix.T)
    near = candidate_lists(shorter, CANDIDATES)
    return Neighbours(near, np.take_along_axis(shorter, near, axis=1))


@kernel
def _improve(cycle: Cycle, neighbours: Neighbours, tours: np.ndarray, most: int) -> LastMove:
    cities = len(cycle.order)
    moves, last = 0, (0, 0, 0, 0.0)
    for ant in range(len(tours)):
        _read(cycle, tours[ant])
        head, tail = 0, cities  # of the queue; both only rise
        while head < tail and moves < most:
            a = cycle.queue[head % cities]
            head += 1
            cycle.is_waiting[a] = False
            for forwards in (True, False):
                gain, touched = _two_opt(cycle, neighbours, a, forwards)
                if gain == 0:
                    gain, touched = _or_opt(cycle, neighbours, a, forwards)
                if gain > 0:
                    moves += 1
                    last = moves, int(np.int64(a)), int(np.int64(touched[1])), gain
                    for city in touched:
                        if not cycle.is_waiting[city]:
                            cycle.is_waiting[city] = True
                            cycle.queue[tail % cities] = city
                            tail += 1
                    break
        write_cycle(cycle.order, cycle.place[0], tours[ant])
    return last


@inline
def _read(cycle: Cycle, tour: np.ndarray) -> None:
    """Several routes become one."""
    cycle.order[0] = 0
    count = 1
    for city in tour:
        if city:
            cycle.order[count] = city
            count += 1
    for at, city in enumerate(cycle.order):
        cycle.place[city] = at
        cycle.queue[at] = city
        cycle.is_waiting[city] = True


# Each move is written for one direction along the tour, and is also tried in the other. It returns its gain, or 0, and
# the cities whose arcs it changed.

Move = tuple[float, tuple[int, ...]]


@inline
def _two_opt(cycle: Cycle, neighbours: Neighbours, a: int, forwards: bool) -> Move:
    """``a b ... c d`` becomes ``a c ... b d``, where c is a neighbour of a. That needs symmetric costs."""
    cost, b = cycle.cost, _after(cycle, a, forwards)
    for slot in range(neighbours.city.shape[1] if cycle.symmetric else 0):
        if neighbours.distance[a, slot] >= cost[a, b]:  # a move that gains is also found from another of its cities
            break
        c = neighbours.city[a, slot]
        d = _after(cycle, c, forwards)
        removed = cost[a, b] + cost[c, d]
        gain = removed - (neighbours.distance[a, slot] + cost[b, d])
        if gain > NOISE * removed:
            _reverse(cycle, a, b, c)
            return gain, (a, c, b, d, d, d)
    return 0.0, (a, a, a, a, a, a)


@inline
def _or_opt(cycle: Cycle, neighbours: Neighbours, a: int, forwards: bool) -> Move:
    """The string from a to z leaves its place, and goes between c and d, with a beside its neighbour c."""
    before = _after(cycle, a, not forwards)
    z = before_z = a  # with a, these two are all that the string can hold
    for _ in range(min(_LONGEST, len(cycle.order) - 2)):
        behind = _after(cycle, z, forwards)
        removed = _arc(cycle, before, a, forwards) + _arc(cycle, z, behind, forwards)
        saved = removed - _arc(cycle, before, behind, forwards)
        for slot in range(neighbours.city.shape[1]):
            if neighbours.distance[a, slot] >= saved:
                break
            c = neighbours.city[a, slot]
            for direction in (forwards, not forwards):  # the second turns the string round
                d = _after(cycle, c, direction)
                if c in (before_z, z) or d in (a, z) or (direction != forwards and not cycle.symmetric):
                    continue
                opened = _arc(cycle, c, d, forwards)
                gain = saved + opened - _arc(cycle, c, a, forwards) - _arc(cycle, z, d, forwards)
                if gain > NOISE * (removed + opened):
                    first = c if direction == forwards else d  # the one of the two that the tour reaches first
                    _reverse(cycle, before, a, first)  # this gives: before first ... behind z .. a
                    _reverse(cycle, before, first, behind)  # before behind ... first z .. a
                    if first == c:
                        _reverse(cycle, c, z, a)
                    return gain, (a, c, d, z, before, behind)
        before_z, z = z, behind
    return 0.0, (a, a, a, a, a, a)


@inline
def _after(cycle: Cycle, city: int, forwards: bool) -> int:
    at, last = np.int64(cycle.place[city]), len(cycle.order) - 1
    if forwards:
        return cycle.order[NODE(0 if at == last else at + 1)]
    return cycle.order[NODE(last if at == 0 else at - 1)]


@inline
def _arc(cycle: Cycle, i: int, j: int, forwards: bool) -> float:
    return cycle.cost[i, j] if forwards else cycle.cost[j, i]


@inline
def _reverse(cycle: Cycle, before: int, first: int, last: int) -> None:
    """Turn round the stretch from ``first`` to ``last``, which lies beside ``before``."""
    order, place, cities = cycle.order, cycle.place, len(cycle.order)
    low, high = int(np.int64(place[first])), int(np.int64(place[last]))
    if _after(cycle, before, True) != first:
        low, high = high, low
    length = (high - low) % cities + 1
    if cycle.symmetric and 2 * length > cities:  # turning all the rest gives the same tour
        low, high = high + 1, low - 1
        length = cities - length
    for _ in range(length // 2):
        low = 0 if low == cities else low
        high = cities - 1 if high < 0 else high
        i, j = order[NODE(low)], order[NODE(high)]
        order[NODE(low)], order[NODE(high)] = j, i
        place[j], place[i] = low, high
        low += 1
        high -= 1
