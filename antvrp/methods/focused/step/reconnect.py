"""Between ruin and recreate: join the routes differently at the gaps, which moves long stretches at once."""

import numpy as np

from antvrp.kernels.tours import NODE
from antvrp.methods.focused.step import rules, vehicles
from antvrp.methods.focused.step.linked_routes import join, recount, reverse
from antvrp.methods.focused.step.links import LinkedRoutes, ProblemData
from antvrp.methods.focused.step.penalties import PenaltyWeights, capacity
from antvrp.methods.focused.step.ruin import Removed
from antvrp.runtime.jit import inline
from antvrp.runtime.streams import below, uniform

_TWO_OPT_STAR, _TWO_OPT = 0.7, 0.3  # the chances of trying each
_TURN = 0.2  # with rules, of driving a whole route the other way
_SPLIT = 0.35  # and of splitting a route in two; see `may_split`


@inline
def may_split(data: ProblemData) -> bool:
    """Time windows, a fleet or rules can make more routes the cheaper plan."""
    return bool(data.has_windows or data.has_fleet or data.has_rules)


@inline
def reconnect(
    data: ProblemData,
    linked: LinkedRoutes,
    removed: Removed,
    strings: int,
    centre: int,
    allowance: float,
    weights: PenaltyWeights,
    stream: np.ndarray,
) -> float:
    """Perhaps exchange two tails or reverse a stretch, for less than ``allowance``. Returns the change in cost."""
    now, change = linked.now, 0.0
    spare, other = removed.routes[strings], removed.gaps[0]
    if strings > 1 and uniform(stream) < _TWO_OPT_STAR:
        other = removed.gaps[1 + below(stream, strings - 1)]
    elif may_split(data) and uniform(stream) < _SPLIT and linked.kept[spare].next == spare:
        other = spare
    if other != removed.gaps[0]:
        change = _two_opt_star(data, linked, removed.gaps[0], other, allowance, weights)
    if data.symmetric and uniform(stream) < _TWO_OPT:
        a, b = removed.gaps[0], data.near[centre, below(stream, min(data.near.shape[1], 14))]
        if a != b and now[b].next != b and now[a].route == now[b].route:
            change += _two_opt(data, linked, a, b, allowance - change)
    return change


@inline
def turn_by_chance(data: ProblemData, linked: LinkedRoutes, route: int, stream: np.ndarray) -> bool:
    """To the rules, the direction of a route can matter where it does not to its distance. Says whether it turned."""
    totals = linked.now[route]
    turns = data.symmetric and totals.next != totals.prev and uniform(stream) < _TURN
    if turns:
        _two_opt(data, linked, route, totals.prev, np.inf)
    return turns


@inline
def turn_if_better(data: ProblemData, linked: LinkedRoutes, route: int, weights: PenaltyWeights) -> None:
    """A tail exchange puts a route together in either direction, and the rules may like the other one better."""
    totals = linked.now[route]
    if totals.next != totals.prev and (totals.extra != 0 or totals.excess > 0):
        turned = rules.verdict_backwards(data, linked.now, route)
        if turned.extra + weights.rules * turned.excess < totals.extra + weights.rules * totals.excess:
            _two_opt(data, linked, route, totals.prev, np.inf)
            totals.extra, totals.excess = turned


@inline
def _two_opt_star(
    data: ProblemData, linked: LinkedRoutes, a: int, b: int, allowance: float, weights: PenaltyWeights
) -> float:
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
    if data.has_windows:
        warp = max(now[a].departure + data.travel_out[a, after_b] - now[after_b].latest, 0.0)
        warp += max(now[b].departure + data.travel_out[b, after_a] - now[after_a].latest, 0.0)
        if change + weights.warp * warp >= allowance:
            return 0.0
    tail = _load_after(data, linked, b)
    moved = _load_after(data, linked, a) - (now[other].load - tail if head_on else tail)
    if max(now[one].load - moved, now[other].load + moved) > 1:
        return 0.0
    is_split = b == after_b
    if head_on and now[other].next != other:
        reverse(data, linked, other, now[other].prev)
    last_one, last_other = now[one].prev, now[other].prev
    _append(data, linked, a, rest, last_other, one)
    _append(data, linked, start, after_a, last_one, other)
    recount(data, linked, one)
    recount(data, linked, other)
    if data.has_fleet:
        fits = now[one].load <= capacity(data, now, one) and now[other].load <= capacity(data, now, other)
        if is_split or not fits:
            vehicles.share_out(data, linked, one, other, weights)
    return change


@inline
def _two_opt(data: ProblemData, linked: LinkedRoutes, a: int, b: int, allowance: float) -> float:
    """Reverse the stretch between the arcs that leave a and b, in one route (2-opt)."""
    now = linked.now
    change = np.float64(data.out[a, b]) + data.out[now[a].next, now[b].next] - now[a].leg - now[b].leg
    if change >= allowance:
        return 0.0
    route, node = now[a].route, now[a].next
    while node != b and node != route:
        node = now[node].next
    if node == route:
        a, b = b, a
    reverse(data, linked, a, b)
    if data.timed or data.has_fleet:
        recount(data, linked, route)
    return change


@inline
def _load_after(data: ProblemData, linked: LinkedRoutes, a: int) -> float:
    load, node = 0.0, linked.now[a].next
    while node < len(data.near):
        load += data.demand[node]
        node = linked.now[node].next
    return load


@inline
def _append(data: ProblemData, linked: LinkedRoutes, a: int, first: int, last: int, route: int) -> None:
    """End a route with the customers ``first`` to ``last``; there are none if ``first`` is a depot."""
    if first < len(data.near):
        join(data, linked, a, first)
        a = last
    join(data, linked, a, route)
