"""The second half of a step: put each customer back at its cheapest place beside a near neighbour."""

import numpy as np

from antvrp.kernels.tours import NODE
from antvrp.methods.focused import time_windows
from antvrp.methods.focused.linked_routes import insert
from antvrp.methods.focused.links import FAR, LinkedRoutes, ProblemData
from antvrp.methods.focused.penalties import PenaltyWeights, capacity, max_duration, surcharge
from antvrp.methods.focused.ruin import Removed
from antvrp.runtime.jit import inline
from antvrp.runtime.streams import below, uniform

_NEIGHBOURS, _NEIGHBOURS_WITH_WINDOWS = 13, 20
_BLINK = 0.3  # the chance of overlooking one of them, so that the same ruin can end in different ways
_PLACE_BITS = 16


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
        from_depot = data.out[data.depots[0], c]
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
    depots: np.ndarray,
    gaps: np.ndarray,
    weights: PenaltyWeights,
    allowance: float,
    stream: np.ndarray,
) -> tuple[float, float]:
    """Insert each customer beside a neighbour or a depot in ``depots``. Returns the distance and surcharge this adds.

    Once their sum passes ``allowance`` it gives up, and the distance is infinite.
    """
    now, added, added_surcharge = linked.now, 0.0, 0.0
    neighbours = _NEIGHBOURS_WITH_WINDOWS if data.has_windows else _NEIGHBOURS
    for c in pool:
        if added + added_surcharge >= allowance:
            return np.inf, 0.0
        best, blink = 2**62, 1 + int(uniform(stream) * (neighbours / _BLINK))
        if data.has_windows:  # the only place in time may be far from all neighbours, but a gap has just been used
            for gap in gaps:
                best = _beside(data, now, c, gap, weights, best)
        for rank in range(1, min(neighbours + 1, data.near.shape[1])):
            if rank != blink:
                best = _beside(data, now, c, data.near[c, np.uint64(rank)], weights, best)
        for depot in depots:
            best = _beside(data, now, c, depot, weights, best)
        a = NODE(best & (2**_PLACE_BITS - 1))
        added_surcharge -= surcharge(data, now, now[a].route, weights)
        added += insert(data, linked, c, a)
        added_surcharge += surcharge(data, now, now[a].route, weights)
    return added, added_surcharge


@inline
def _beside(data: ProblemData, now: np.ndarray, c: int, v: int, weights: PenaltyWeights, best: int) -> int:
    """The best of the places before v, after v, and ``best``.

    A place has its cost in the high bits, and the node that it follows in the low ones. One ``min`` then picks both,
    without a jump for the processor to mispredict.
    """
    before, after, depot = now[v].prev, now[v].next, now[v].route
    early = data.into[c, before] + data.out[c, v] - now[before].leg
    late = data.into[c, v] + data.out[c, after] - now[v].leg
    if data.has_fleet:
        is_empty = after == v
        if is_empty and v != depot:  # v is taken out
            return best
        kind = data.kinds[now[depot].kind]
        opening = np.float32(kind.fixed_cost if is_empty else 0.0)
        early = opening + early * np.float32(kind.distance_cost)
        late = opening + late * np.float32(kind.distance_cost)
    excess = now[depot].load + (data.demand[c] - capacity(data, now, depot))
    overload = np.float32(weights.load * min(max(excess, 0.0), data.demand[c]))
    early += overload
    late += overload
    if data.has_windows:
        if int(min(early, late)) << _PLACE_BITS >= best:  # most places end here, before any time is looked up
            return best
        early += _for_time_windows(data, now, before, c, v, weights)
        late += _for_time_windows(data, now, v, c, after, weights)
    elif data.timed:
        time, left = data.time, max(max_duration(data, now, depot) - now[depot].duration, 0.0)
        early += np.float32(weights.time * max(time[before, c] + time[c, v] - time[before, v] - left, 0.0))
        late += np.float32(weights.time * max(time[v, c] + time[c, after] - time[v, after] - left, 0.0))
    better = int(min((int(early) << _PLACE_BITS) | np.int64(before), (int(late) << _PLACE_BITS) | np.int64(v)))
    return min(best, better)


@inline
def _for_time_windows(
    data: ProblemData, now: np.ndarray, a: int, c: int, b: int, weights: PenaltyWeights
) -> np.float32:
    """The penalty for c between a and b: for time warp, and for a day that gets too long."""
    penalty = weights.warp * time_windows.warp_between(data, now, a, c, b)
    if data.timed:
        depot = now[a].route
        allowed = max(max_duration(data, now, depot), now[depot].duration)
        penalty += weights.time * max(time_windows.duration_with(data, now, a, c, b) - allowed, 0.0)
    return np.float32(min(penalty, 4 * FAR))
