"""The first half of a step: take short strings out of neighbouring routes."""

from typing import NamedTuple

import numpy as np

from antvrp.methods.focused.step import vehicles
from antvrp.methods.focused.step.linked_routes import remove_string
from antvrp.methods.focused.step.links import LinkedRoutes, ProblemData, is_about_packing
from antvrp.methods.focused.step.penalties import capacity
from antvrp.runtime.jit import inline
from antvrp.runtime.streams import below, uniform

# The number of strings is drawn between these bounds, and rounded down.
_STRINGS, _STRINGS_WITH_WINDOWS, _STRINGS_WITH_RULES = (1.7, 3.7), (1.0, 5.0), (1.0, 4.4)
_LONGEST_STRING = 7  # customers
_MATCHING = 0.6  # the chance that the later strings are chosen to match the load of the first
_FAR_STRING, _LONGEST_FAR = 0.15, 4  # with a fleet: the chance of one more string from anywhere, and its length


class Removed(NamedTuple):
    """The removed customers, and where they were."""

    customers: np.ndarray
    gaps: np.ndarray  # for each string, the node that came before it
    routes: np.ndarray  # and its route; after those, an unused route
    keys: np.ndarray  # room for sorting the pool


@inline
def remove_strings(
    data: ProblemData, linked: LinkedRoutes, removed: Removed, centre: int, stream: np.ndarray
) -> tuple[int, int, float]:
    """One string from each of the routes nearest to ``centre``. Returns strings, customers and change in cost."""
    now, made, size, change = linked.now, 0, 0, 0.0
    low, high = _STRINGS_WITH_WINDOWS if data.has_windows else _STRINGS_WITH_RULES if data.has_rules else _STRINGS
    strings = int(low + uniform(stream) * (high - low))
    matches_loads = is_about_packing(data) and uniform(stream) < _MATCHING
    for c in data.near[centre]:
        route = now[c].route
        if _is_ruined(removed, made, route):
            continue
        length, first = 1 + below(stream, _LONGEST_STRING), c
        for _ in range(below(stream, length)):
            if now[first].prev != route:
                first = now[first].prev
        if matches_loads and made:
            length = _matching_length(data, linked, first, removed.routes[0])
            if length == 0:
                continue
        removed.gaps[made], removed.routes[made] = now[first].prev, route
        size, saved = remove_string(data, linked, first, length, removed.customers, size)
        made, change = made + 1, change + saved
        if made == strings:
            break
    if data.has_fleet and uniform(stream) < _FAR_STRING:  # a large vehicle may serve better in another area
        c = below(stream, len(data.near))
        route = now[c].route
        if not _is_ruined(removed, made, route):
            removed.gaps[made], removed.routes[made] = now[c].prev, route
            size, saved = remove_string(data, linked, c, 1 + below(stream, _LONGEST_FAR), removed.customers, size)
            made, change = made + 1, change + saved
            vehicles.exchange(linked, route, removed.routes[0])
    return made, size, change


@inline
def _matching_length(data: ProblemData, linked: LinkedRoutes, first: int, other: int) -> int:
    """The length of the shortest string from ``first`` on that can change routes with the one taken out of ``other``.

    It is 0 if there is none. Between nearly full vehicles, strings of random lengths seldom fit in each other's place.
    """
    now, route = linked.now, linked.now[first].route
    other_string = linked.kept[other].load - now[other].load
    least = other_string - (capacity(data, now, route) - now[route].load)
    most = capacity(data, now, other) - now[other].load
    length, load, c = 1, data.demand[first], now[first].next
    while load < least and c != route:
        length += 1
        load += data.demand[c]
        c = now[c].next
    return length if least <= load <= most else 0


@inline
def _is_ruined(removed: Removed, strings: int, route: int) -> bool:
    is_ruined = False
    for s in range(strings):
        is_ruined |= removed.routes[s] == route
    return is_ruined
