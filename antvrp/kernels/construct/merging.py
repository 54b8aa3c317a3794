"""Joining routes end to end: the bookkeeping that every savings method shares.

A merge only ever looks at route ends, so only they carry the route's load and duration. A customer that is no
longer an end gets an infinite load, and the capacity test then rules it out for free.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.rules.asking import Rules, add_stop, ask, rules_of
from antvrp.kernels.rules.rule_gains import store, stored
from antvrp.kernels.tours import NODE, SOLVER_SHARE, per_instance
from antvrp.model import Instance
from antvrp.model.instance import ASKED, refuse_features
from antvrp.model.rules import Verdict
from antvrp.model.validation import limits
from antvrp.runtime.jit import Switch, inline, kernel


class Pairs(NamedTuple):
    """Possible merges, in the order they are considered: drive from ``i`` straight on to ``j``."""

    i: np.ndarray
    j: np.ndarray
    time_saved: np.ndarray
    saving: np.ndarray  # only to weigh against the rules' extra costs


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
    has_rules: Switch = ()
    rules: Rules | None = None
    verdicts: np.ndarray = np.empty((0, 2))  # of the rules, on the route that ends or starts with this customer
    surplus: np.ndarray = np.empty(0, int)  # [0]: the number of routes beyond the fleet
    max_vehicles: int = 0


def new_ends(instance: Instance) -> Ends:
    size, reversible = instance.n + 1, instance.symmetric
    as_last = np.empty(size)
    as_first = as_last if reversible else np.empty(size)
    other_end, links = np.empty((2, size), NODE)
    usual = as_last, as_first, np.empty(size), other_end, links, *_constants(instance), reversible
    if (rules := rules_of(instance)) is None:
        return Ends(*usual)
    return Ends(*usual, (True,), rules, np.empty((size, 2)), np.empty(1, int), instance.max_vehicles or size)


@per_instance
def _constants(instance: Instance) -> tuple[np.ndarray, np.ndarray, float, float]:
    refuse_features(instance, "a step of the paper", ASKED)
    nodes = np.arange(instance.n + 1)
    round_trip = instance.travel_time(0, nodes) + instance.service_times + instance.travel_time(nodes, 0)
    return instance.demands.copy(), round_trip, *limits(instance, SOLVER_SHARE)


def pairs_of(instance: Instance, i: np.ndarray, j: np.ndarray) -> Pairs:
    nodes, time_saved = np.arange(instance.n + 1), np.zeros(len(i))
    saving = time_saved
    if instance.rules:
        saving = instance.distance(nodes, 0)[i] + instance.distance(0, nodes)[j] - instance.distance(i, j)
    if instance.max_duration is not None:
        time_saved = instance.travel_time(nodes, 0)[i] + instance.travel_time(0, nodes)[j] - instance.travel_time(i, j)
    return Pairs(i.astype(NODE), j.astype(NODE), time_saved, saving)


@inline
def separate(ends: Ends) -> None:
    """Give every customer a route of its own."""
    for c in range(len(ends.demand)):
        ends.as_last[c] = ends.as_first[c] = ends.demand[c]
        ends.duration[c] = ends.round_trip[c]
        ends.other_end[c] = c
        ends.links[c] = 0
    if ends.has_rules:
        ends.surplus[0] = len(ends.demand) - 1 - ends.max_vehicles
        for c in range(1, len(ends.demand)):
            store(ends.verdicts, c, ask(ends.rules, add_stop(ends.rules, 0, c), 0))


@inline
def has_room(ends: Ends, i: int, j: int) -> bool:
    """Whether i ends a route, j starts one, and one vehicle could carry both loads."""
    return ends.as_last[i] + ends.as_first[j] <= ends.max_load


@inline
def can_merge(ends: Ends, pairs: Pairs, row: int | np.uint32) -> bool:
    i, j = pairs.i[row], pairs.j[row]
    feasible = has_room(ends, i, j) & (ends.other_end[i] != j)  # `&` spares the unpredictable jump of `and`
    if ends.max_duration < np.inf:
        feasible &= ends.duration[i] + ends.duration[j] - pairs.time_saved[row] <= ends.max_duration
    if ends.has_rules:
        return feasible and _rules_allow(ends, i, j, pairs.saving[row])
    return feasible


@inline
def _rules_allow(ends: Ends, i: int, j: int, saving: float) -> bool:
    """A merge may not raise the excess. It may raise the cost only to lower the excess, or to fit the fleet."""
    one, other, merged = stored(ends.verdicts, i), stored(ends.verdicts, j), _verdict_on_merged(ends, i, j)
    if merged.excess > max(one.excess, other.excess):
        return False
    is_needed = merged.excess < one.excess + other.excess or ends.surplus[0] > 0
    return is_needed or merged.extra - one.extra - other.extra <= max(saving, 0.0)


@inline
def _verdict_on_merged(ends: Ends, i: int, j: int) -> Verdict:
    """With rules, routes are never reversed: i is the last of its route, and j the first of its own."""
    length = 0
    for first in (NODE(ends.other_end[i]), NODE(j)):
        before, here = NODE(0), first
        while here:
            length = add_stop(ends.rules, length, here)
            before, here = here, NODE(ends.links[here] ^ before)
    return ask(ends.rules, length, 0)


@inline
def merge(ends: Ends, pairs: Pairs, row: int) -> None:
    i, j, time_saved = pairs.i[row], pairs.j[row], pairs.time_saved[row]
    first, last = ends.other_end[i], ends.other_end[j]
    if ends.has_rules:
        verdict = _verdict_on_merged(ends, i, j)
        store(ends.verdicts, first, verdict)
        store(ends.verdicts, last, verdict)
        ends.surplus[0] -= 1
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
    for row in range(len(pairs.i)):
        if can_merge(ends, pairs, NODE(row)):  # the type that the ants use, so that one form serves both
            merge(ends, pairs, NODE(row))
            made += 1
    write_tour(ends, tour)
    return made
