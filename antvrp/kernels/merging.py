"""Joining routes end to end: the bookkeeping that every savings method shares.

A merge only ever looks at route ends, so only they carry the route's load and duration. A customer that is no
longer an end gets an infinite load, and the capacity test then rules it out for free.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.tours import NODE, SOLVER_SHARE, per_instance
from antvrp.model import Instance
from antvrp.model.instance import refuse_features
from antvrp.model.validation import limits
from antvrp.runtime.jit import inline, kernel


class Pairs(NamedTuple):
    """Possible merges, in the order they are considered: drive from ``i`` straight on to ``j``."""

    i: np.ndarray
    j: np.ndarray
    time_saved: np.ndarray


class Ends(NamedTuple):
    """Routes under construction. Where routes can be reversed, ``as_last`` and ``as_first`` are one array."""

    as_last: np.ndarray  # the load of the route that ends with this customer
    as_first: np.ndarray  # the load of the route that starts with it
    duration: np.ndarray
    other_end: np.ndarray
    links: np.ndarray  # the XOR of a customer's two neighbours: knowing one gives the other
    demand: np.ndarray
    round_trip: np.ndarray
    max_load: float
    max_duration: float
    reversible: bool


def new_ends(instance: Instance) -> Ends:
    size, reversible = instance.n + 1, instance.symmetric
    as_last = np.empty(size)
    as_first = as_last if reversible else np.empty(size)
    other_end, links = np.empty((2, size), NODE)
    return Ends(as_last, as_first, np.empty(size), other_end, links, *_constants(instance), reversible)


@per_instance
def _constants(instance: Instance) -> tuple[np.ndarray, np.ndarray, float, float]:
    refuse_features(instance, "a step of the paper")
    nodes = np.arange(instance.n + 1)
    round_trip = instance.travel_time(0, nodes) + instance.service_times + instance.travel_time(nodes, 0)
    return instance.demands.copy(), round_trip, *limits(instance, SOLVER_SHARE)


def pairs_of(instance: Instance, i: np.ndarray, j: np.ndarray) -> Pairs:
    time_saved = np.zeros(len(i))
    if instance.max_duration is not None:
        nodes = np.arange(instance.n + 1)
        time_saved = instance.travel_time(nodes, 0)[i] + instance.travel_time(0, nodes)[j] - instance.travel_time(i, j)
    return Pairs(i.astype(NODE), j.astype(NODE), time_saved)


@inline
def separate(ends: Ends) -> None:
    """Give every customer a route of its own."""
    for c in range(len(ends.demand)):
        ends.as_last[c] = ends.as_first[c] = ends.demand[c]
        ends.duration[c] = ends.round_trip[c]
        ends.other_end[c] = c
        ends.links[c] = 0


@inline
def has_room(ends: Ends, i: int, j: int) -> bool:
    """Whether i ends a route, j starts one, and one vehicle could carry both loads."""
    return ends.as_last[i] + ends.as_first[j] <= ends.max_load


@inline
def can_merge(ends: Ends, i: int, j: int, time_saved: float) -> bool:
    feasible = has_room(ends, i, j) & (ends.other_end[i] != j)  # `&` spares the unpredictable jump of `and`
    if ends.max_duration < np.inf:
        feasible &= ends.duration[i] + ends.duration[j] - time_saved <= ends.max_duration
    return feasible


@inline
def merge(ends: Ends, i: int, j: int, time_saved: float) -> None:
    first, last = ends.other_end[i], ends.other_end[j]
    load = ends.as_last[i] + ends.as_first[j]
    ends.as_last[i] = ends.as_first[j] = np.inf
    ends.as_first[first] = ends.as_last[last] = load
    ends.duration[first] = ends.duration[last] = ends.duration[i] + ends.duration[j] - time_saved
    ends.other_end[first], ends.other_end[last] = last, first
    ends.links[i] ^= j
    ends.links[j] ^= i


@inline
def write_tour(ends: Ends, tour: np.ndarray) -> None:
    at = 0
    tour[0] = 0
    for first in range(1, len(ends.demand)):
        if ends.as_first[first] == np.inf or (ends.reversible and ends.other_end[first] < first):
            continue
        before, here = 0, first
        while here:
            at += 1
            tour[at] = here
            before, here = here, ends.links[here] ^ before
        at += 1
        tour[at] = 0
    for rest in range(at, len(tour)):
        tour[rest] = 0


@kernel
def merge_in_order(ends: Ends, pairs: Pairs, tour: np.ndarray, afresh: bool) -> int:
    """Make each merge that is feasible when its turn comes, and write the tour. Returns the number made."""
    if afresh:
        separate(ends)
    made = 0
    for e in range(len(pairs.i)):
        if can_merge(ends, pairs.i[e], pairs.j[e], pairs.time_saved[e]):
            merge(ends, pairs.i[e], pairs.j[e], pairs.time_saved[e])
            made += 1
    write_tour(ends, tour)
    return made
