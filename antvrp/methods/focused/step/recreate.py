"""The second half of a step: put each customer back at its cheapest place beside a near neighbour."""

import numpy as np

from antvrp.methods.focused.step.linked_routes import insert
from antvrp.methods.focused.step.links import LinkedRoutes, ProblemData, is_about_packing
from antvrp.methods.focused.step.penalties import PenaltyWeights, surcharge
from antvrp.methods.focused.step.places import NO_PLACE, NOWHERE, best_place, costs_beside, node_of, place
from antvrp.methods.focused.step.ruin import Removed
from antvrp.runtime.jit import inline
from antvrp.runtime.streams import below, uniform

_NEIGHBOURS, _NEIGHBOURS_WITH_WINDOWS = 13, 20
_MOVE_ON = 0.7  # the chance that the first customer avoids its old route; else most steps would rebuild the same plan


@inline
def order_removed(data: ProblemData, removed: Removed, size: int, stream: np.ndarray) -> None:
    """Sort the pool by one of the rules of :func:`_key`."""
    pool, keys = removed.customers, removed.keys
    rule = below(stream, 18)
    for at in range(size):
        c = pool[at]
        key = _key(data, c, removed.gaps[0], rule, stream)
        while at and keys[np.uint64(at - 1)] > key:
            keys[np.uint64(at)], pool[np.uint64(at)] = keys[np.uint64(at - 1)], pool[np.uint64(at - 1)]
            at -= 1
        keys[np.uint64(at)], pool[np.uint64(at)] = key, c


@inline
def _key(data: ProblemData, c: int, gap: int, rule: int, stream: np.ndarray) -> float:
    """The lowest key goes first. The more numbers a rule has, the more often it is drawn."""
    if rule < 4:
        return uniform(stream)
    if rule < 8:
        return -data.demand[c]  # the heaviest
    if rule < 11:
        from_depot = data.out[data.routes[0], c]
        return -from_depot if rule < 10 else from_depot  # the farthest, or the nearest
    if not data.has_windows:
        return -data.out[gap, c]  # the farthest from where the first string was
    window = data.windows[c]
    if rule < 14:
        return window.due - window.ready  # the narrowest window
    return window.ready if rule < 16 else -window.due  # the first to open, or the last to close


@inline
def insert_all(
    data: ProblemData,
    linked: LinkedRoutes,
    pool: np.ndarray,
    routes: np.ndarray,
    gaps: np.ndarray,
    weights: PenaltyWeights,
    allowance: float,
    stream: np.ndarray,
) -> tuple[float, float]:
    """Insert each customer beside a neighbour, a gap or a depot. Returns the distance and the surcharge that this adds.

    Once their sum passes ``allowance`` it gives up, and the distance is infinite.
    """
    now, added, added_surcharge = linked.now, 0.0, 0.0
    neighbours = _NEIGHBOURS_WITH_WINDOWS if data.has_windows else _NEIGHBOURS
    for c in pool:
        if added + added_surcharge >= allowance:
            return np.inf, 0.0
        if data.has_rules:
            left = allowance - added - added_surcharge
            a, verdict = best_place(data, linked, c, routes, gaps, neighbours, weights, left)
        else:  # as a function of its own, LLVM would vectorise this, and a step would be a tenth slower
            best = NO_PLACE
            old_route = now[now[c].route]
            true_load = old_route.load
            if is_about_packing(data) and c == pool[0] and len(gaps) > 1 and uniform(stream) < _MOVE_ON:
                old_route.load = 1.0  # it looks full
            for gap in gaps:  # the only place with room or time may be far from all neighbours
                best = _beside(data, now, c, gap, weights, best)
            for rank in range(1, min(neighbours + 1, data.near.shape[1])):
                best = _beside(data, now, c, data.near[c, np.uint64(rank)], weights, best)
            for route in routes:
                best = _beside(data, now, c, route, weights, best)
            a = node_of(best)
            old_route.load = true_load
        added_surcharge -= surcharge(data, now, now[a].route, weights)
        added += insert(data, linked, c, a)
        if data.has_rules:
            now[now[a].route].extra, now[now[a].route].excess = verdict
        added_surcharge += surcharge(data, now, now[a].route, weights)
    return added, added_surcharge


@inline
def _beside(data: ProblemData, now: np.ndarray, c: int, v: int, weights: PenaltyWeights, best: int) -> int:
    """The best of the places before v, after v, and ``best``."""
    early, late = costs_beside(data, now, c, v, weights, best)
    if data.has_windows and early == NOWHERE:
        return best
    return min(best, min(place(early, now[v].prev), place(late, v)))
