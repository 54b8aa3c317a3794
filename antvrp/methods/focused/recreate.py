"""The second half of a step: put each customer back at its cheapest place beside a near neighbour."""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.jit import inline
from antvrp.kernels.streams import below, uniform
from antvrp.kernels.tours import NODE
from antvrp.methods.focused.linked_routes import insert
from antvrp.methods.focused.links import LinkedRoutes, ProblemData
from antvrp.methods.focused.ruin import Removed

_NEIGHBOURS = 13
_BLINK = 0.3  # the chance of overlooking one of them, so that the same ruin can end in different ways
_PLACE_BITS = 16


class PenaltyWeights(NamedTuple):
    """The penalties for one whole vehicle load too much, and for one whole working day too much."""

    load: float
    time: float


@inline
def penalty(links: np.ndarray, depot: int, weights: PenaltyWeights) -> float:
    return weights.load * max(links[depot].load - 1, 0.0) + weights.time * max(links[depot].duration - 1, 0.0)


@inline
def order_removed(data: ProblemData, removed: Removed, size: int, stream: np.ndarray) -> None:
    """Order the pool at random, the heaviest first, the farthest first or the nearest first, at odds of 4:4:2:1."""
    pool, keys = removed.customers, removed.keys
    rule = below(stream, 11)
    depot = data.out[data.depots[0]]  # the distances from it
    for at in range(size):
        c = pool[at]
        key = uniform(stream) if rule < 4 else -data.demand[c] if rule < 8 else -depot[c] if rule < 10 else depot[c]
        while at and keys[np.uint64(at - 1)] > key:
            keys[np.uint64(at)], pool[np.uint64(at)] = keys[np.uint64(at - 1)], pool[np.uint64(at - 1)]
            at -= 1
        keys[np.uint64(at)], pool[np.uint64(at)] = key, c


@inline
def insert_all(
    data: ProblemData,
    linked: LinkedRoutes,
    pool: np.ndarray,
    depots: np.ndarray,
    weights: PenaltyWeights,
    allowance: float,
    stream: np.ndarray,
) -> tuple[float, float]:
    """Insert each customer beside a neighbour or a depot in ``depots``. Returns the cost and the penalties this adds.

    Once their sum passes ``allowance`` it gives up, and the cost is infinite.
    """
    now, added, added_penalty = linked.now, 0.0, 0.0
    for c in pool:
        if added + added_penalty >= allowance:
            return np.inf, 0.0
        best, blink = 2**62, 1 + int(uniform(stream) * (_NEIGHBOURS / _BLINK))
        for rank in range(1, min(_NEIGHBOURS + 1, data.near.shape[1])):
            if rank != blink:
                best = min(best, _beside(data, now, c, data.near[c, np.uint64(rank)], weights))
        for depot in depots:
            best = min(best, _beside(data, now, c, depot, weights))
        a = NODE(best & (2**_PLACE_BITS - 1))
        added_penalty -= penalty(now, now[a].route, weights)
        added += insert(data, linked, c, a)
        added_penalty += penalty(now, now[a].route, weights)
    return added, added_penalty


@inline
def _beside(data: ProblemData, now: np.ndarray, c: int, v: int, weights: PenaltyWeights) -> int:
    """The better of the places before and after v: its cost in the high bits, the node it follows in the low ones.

    One ``min`` then picks both cost and place, without a jump for the processor to mispredict.
    """
    before, after, depot = now[v].prev, now[v].next, now[v].route
    overload = np.float32(weights.load * min(max(now[depot].load + (data.demand[c] - 1), 0.0), data.demand[c]))
    early = overload + (data.into[c, before] + data.out[c, v] - now[before].leg)
    late = overload + (data.into[c, v] + data.out[c, after] - now[v].leg)
    if data.timed:
        time, left = data.time, max(1 - now[depot].duration, 0.0)
        early += np.float32(weights.time * max(time[before, c] + time[c, v] - time[before, v] - left, 0.0))
        late += np.float32(weights.time * max(time[v, c] + time[c, after] - time[v, after] - left, 0.0))
    return int(min((int(early) << _PLACE_BITS) | np.int64(before), (int(late) << _PLACE_BITS) | np.int64(v)))
