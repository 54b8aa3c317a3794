"""What it costs to put a customer just before or just after another node, with the penalties for the usual limits.

A *place* is one number, with its cost in the high bits and the node that it follows in the low ones. One ``min`` then
picks both, without a jump for the processor to mispredict.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.tours import NODE
from antvrp.methods.focused.step import rules, time_windows
from antvrp.methods.focused.step.links import FAR, LinkedRoutes, ProblemData
from antvrp.methods.focused.step.penalties import PenaltyWeights, capacity, max_duration
from antvrp.model.rules import Verdict
from antvrp.runtime.jit import inline

PLACE_BITS = 16
NO_PLACE = 2**62
NOWHERE = np.float32(NO_PLACE >> PLACE_BITS)  # the cost of NO_PLACE
_MOST_ASKED = 24  # places
_MOST_ALLOWED = 6  # of them, that do not raise the excess
_DEAREST = np.float32(2**45)  # that a place can hold
_HOPE = 1.5  # a later place may have no extra cost, or so many times the usual spread less than any before it


@inline
def place(cost: np.float32, node: int) -> int:
    return (int(cost) << PLACE_BITS) | int(np.int64(node))


@inline
def node_of(place: int) -> int:
    return NODE(place & (2**PLACE_BITS - 1))


@inline
def costs_beside(
    data: ProblemData, now: np.ndarray, c: int, v: int, weights: PenaltyWeights, best: int
) -> tuple[np.float32, np.float32]:
    """Before v, and after v. If neither can beat the place ``best``, both may be given as ``NOWHERE``."""
    before, after, route = now[v].prev, now[v].next, now[v].route
    early = data.into[c, before] + data.out[c, v] - now[before].leg
    late = data.into[c, v] + data.out[c, after] - now[v].leg
    if data.has_fleet:
        is_empty = after == v
        if is_empty and v != route:  # v is taken out
            return NOWHERE, NOWHERE
        kind = data.kinds[now[route].kind]
        opening = np.float32(kind.fixed_cost if is_empty else 0.0)
        early = opening + early * np.float32(kind.distance_cost)
        late = opening + late * np.float32(kind.distance_cost)
    excess = now[route].load + (data.demand[c] - capacity(data, now, route))
    overload = np.float32(weights.load * min(max(excess, 0.0), data.demand[c]))
    early += overload
    late += overload
    if data.has_windows:
        if int(min(early, late)) << PLACE_BITS >= best:  # most places end here, before any time is looked up
            return NOWHERE, NOWHERE
        early += _for_time_windows(data, now, before, c, v, weights)
        late += _for_time_windows(data, now, v, c, after, weights)
    elif data.timed:
        time, left = data.time, max(max_duration(data, now, route) - now[route].duration, 0.0)
        early += np.float32(weights.time * max(time[before, c] + time[c, v] - time[before, v] - left, 0.0))
        late += np.float32(weights.time * max(time[v, c] + time[c, after] - time[v, after] - left, 0.0))
    return early, late


@inline
def _for_time_windows(
    data: ProblemData, now: np.ndarray, a: int, c: int, b: int, weights: PenaltyWeights
) -> np.float32:
    """The penalty for c between a and b: for time warp, and for a day that gets too long."""
    penalty = weights.warp * time_windows.warp_between(data, now, a, c, b)
    if data.timed:
        route = now[a].route
        allowed = max(max_duration(data, now, route), now[route].duration)
        penalty += weights.time * max(time_windows.duration_with(data, now, a, c, b) - allowed, 0.0)
    return np.float32(min(penalty, 4 * FAR))


class _Listed(NamedTuple):
    """The places in ``linked.places``."""

    size: int
    cheapest: int


@inline
def best_place(
    data: ProblemData,
    linked: LinkedRoutes,
    c: int,
    routes: np.ndarray,
    gaps: np.ndarray,
    neighbours: int,
    weights: PenaltyWeights,
    allowance: float,
) -> tuple[int, Verdict]:
    """With route rules: the node that c should follow, and what the rules then say of its route.

    Asking the rules takes much longer than working out a detour. So the places are ranked by their cost without the
    rules, and the rules are asked about one after the other, until no later place is likely to win.
    While every place raises the excess, it goes on to the next ``neighbours``, which are farther away.
    """
    now = linked.now
    best, best_cost, best_verdict = NODE(0), np.inf, Verdict(0.0, 0.0)
    least_extra = np.inf
    asked = allowed = 0
    listed = _Listed(0, NO_PLACE)
    for route in routes:
        listed = _list_beside(data, linked, c, route, weights, listed)
    for gap in gaps:
        listed = _list_beside(data, linked, c, gap, weights, listed)
    for first in range(1, data.near.shape[1] + 1, neighbours):
        for rank in range(first, min(first + neighbours, data.near.shape[1])):
            listed = _list_beside(data, linked, c, data.near[c, np.uint64(rank)], weights, listed)
        found = listed.cheapest
        while found != NO_PLACE:
            a, cost = node_of(found), float(found >> PLACE_BITS) / float(data.fineness)
            if asked and cost + min(least_extra - _HOPE * data.spread, 0.0) >= min(best_cost, allowance):
                return best, best_verdict
            route = now[a].route
            verdict = rules.verdict_with(data, now, route, rules.kind_of(data, now, route), c, a)
            extra = verdict.extra - now[route].extra
            excess = verdict.excess - now[route].excess
            cost += extra + weights.rules * excess
            if cost < best_cost:
                best, best_cost, best_verdict = a, cost, verdict
            least_extra = min(least_extra, extra)
            asked += 1
            allowed += excess <= 0
            is_plainly_best = excess <= 0 and extra == 0 and data.spread == 0
            if is_plainly_best or allowed == _MOST_ALLOWED or asked == _MOST_ASKED:
                return best, best_verdict
            found = _next_cheapest(linked.places, listed.size, found)
        if allowed:
            break
        listed = _Listed(0, NO_PLACE)
    return best, best_verdict


@inline
def _list_beside(
    data: ProblemData, linked: LinkedRoutes, c: int, v: int, weights: PenaltyWeights, listed: _Listed
) -> _Listed:
    """Add the places before and after v to the list, unless v is taken out."""
    now, size = linked.now, listed.size
    early, late = costs_beside(data, now, c, v, weights, NO_PLACE)
    before = place(min(early * data.fineness, _DEAREST), now[v].prev)
    after = place(min(late * data.fineness, _DEAREST), v)
    linked.places[np.uint64(size)] = before
    linked.places[np.uint64(size + 1)] = after
    is_on_a_route = (now[v].next != v) | (v >= len(data.near))
    return _Listed(size + 2 * is_on_a_route, min(listed.cheapest, min(before, after) if is_on_a_route else NO_PLACE))


@inline
def _next_cheapest(places: np.ndarray, size: int, previous: int) -> int:
    """A place that is listed twice comes only once."""
    cheapest = NO_PLACE
    for at in range(size):
        listed = places[np.uint64(at)]
        cheapest = min(cheapest, listed if listed > previous else NO_PLACE)
    return cheapest
