"""The first half of a step: take short strings out of neighbouring routes, and perhaps cross two of them."""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.jit import inline
from antvrp.kernels.streams import below, uniform
from antvrp.kernels.tours import NODE
from antvrp.methods.focused.linked_routes import join, recount, remove_string, reverse
from antvrp.methods.focused.links import LinkedRoutes, ProblemData

_MOST_STRINGS = 4
_LONGEST = 7
_TWO_OPT_STAR, _TWO_OPT = 0.7, 0.5  # the chances of trying each


class Removed(NamedTuple):
    """The removed customers, and where they were."""

    customers: np.ndarray
    gaps: np.ndarray  # for each string, the node that came before it
    depots: np.ndarray  # and the depot of its route
    keys: np.ndarray  # room for sorting the pool


@inline
def remove_strings(
    data: ProblemData, linked: LinkedRoutes, removed: Removed, centre: int, stream: np.ndarray
) -> tuple[int, int, float]:
    """One string from each of the routes nearest to ``centre``. Returns strings, customers and change in cost."""
    now, made, size, change = linked.now, 0, 0, 0.0
    strings = 1 + below(stream, _MOST_STRINGS)
    for c in data.near[centre]:
        depot, ruined = now[c].route, False
        for s in range(made):
            ruined |= removed.depots[s] == depot
        if ruined:
            continue
        length, first = 1 + below(stream, _LONGEST), c
        for _ in range(below(stream, length)):
            if now[first].prev != depot:
                first = now[first].prev
        removed.gaps[made], removed.depots[made] = now[first].prev, depot
        size, saved = remove_string(data, linked, first, length, removed.customers, size)
        made, change = made + 1, change + saved
        if made == strings:
            break
    return made, size, change


@inline
def reconnect(
    data: ProblemData,
    linked: LinkedRoutes,
    removed: Removed,
    strings: int,
    centre: int,
    allowance: float,
    stream: np.ndarray,
) -> float:
    """Perhaps close the gaps crosswise, for less than ``allowance``. Returns the change in cost.

    That moves long stretches at once, which taking out and putting back a few customers never would.
    """
    now, change = linked.now, 0.0
    if strings > 1 and uniform(stream) < _TWO_OPT_STAR:
        change = _two_opt_star(data, linked, removed.gaps[0], removed.gaps[1 + below(stream, strings - 1)], allowance)
    if data.symmetric and uniform(stream) < _TWO_OPT:
        a, b = removed.gaps[0], data.near[centre, below(stream, min(data.near.shape[1], 14))]
        if a != b and now[b].next != b and now[a].route == now[b].route:
            change += _two_opt(data, linked, a, b, allowance - change)
    return change


@inline
def _two_opt_star(data: ProblemData, linked: LinkedRoutes, a: int, b: int, allowance: float) -> float:
    """Let two routes exchange their tails after a and b (2-opt*), with the second turned round if that is shorter."""
    now = linked.now
    after_a, after_b, one, other = now[a].next, now[b].next, now[a].route, now[b].route
    head_on = (
        data.symmetric and data.out[a, b] + data.out[after_a, after_b] < data.out[a, after_b] + data.out[b, after_a]
    )
    start, rest = (after_b, NODE(b)) if head_on else (NODE(b), after_b)
    change = np.float64(data.out[a, rest]) + data.out[start, after_a] - now[a].leg - now[b].leg
    if change >= allowance:
        return 0.0
    tail = _load_after(data, linked, b)
    moved = _load_after(data, linked, a) - (now[other].load - tail if head_on else tail)
    if max(now[one].load - moved, now[other].load + moved) > 1:
        return 0.0
    if head_on and now[other].next != other:
        reverse(data, linked, other, now[other].prev)
    last_one, last_other = now[one].prev, now[other].prev
    _append(data, linked, a, rest, last_other, one)
    _append(data, linked, start, after_a, last_one, other)
    recount(data, linked, one)
    recount(data, linked, other)
    return change


@inline
def _two_opt(data: ProblemData, linked: LinkedRoutes, a: int, b: int, allowance: float) -> float:
    """Reverse the stretch between the arcs that leave a and b, in one route (2-opt)."""
    now = linked.now
    change = np.float64(data.out[a, b]) + data.out[now[a].next, now[b].next] - now[a].leg - now[b].leg
    if change >= allowance:
        return 0.0
    depot, node = now[a].route, now[a].next
    while node != b and node != depot:
        node = now[node].next
    if node == depot:
        a, b = b, a
    reverse(data, linked, a, b)
    if data.timed:
        recount(data, linked, depot)
    return change


@inline
def _load_after(data: ProblemData, linked: LinkedRoutes, a: int) -> float:
    load, node = 0.0, linked.now[a].next
    while node < len(data.near):
        load += data.demand[node]
        node = linked.now[node].next
    return load


@inline
def _append(data: ProblemData, linked: LinkedRoutes, a: int, first: int, last: int, depot: int) -> None:
    """End a route with the customers ``first`` to ``last``; there are none if ``first`` is a depot."""
    if first < len(data.near):
        join(data, linked, a, first)
        a = last
    join(data, linked, a, depot)
