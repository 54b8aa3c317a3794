"""Which kind of vehicle drives each route. A step may change that between its ruin and its recreate."""

import numpy as np

from antvrp.methods.focused.step import rules
from antvrp.methods.focused.step.links import LinkedRoutes, ProblemData, log_change
from antvrp.methods.focused.step.penalties import PenaltyWeights
from antvrp.runtime.jit import inline
from antvrp.runtime.streams import below, uniform

_CHOOSE_ANEW, _EXCHANGE = 0.3, 0.4  # the chances in a step


@inline
def no_vehicle(data: ProblemData) -> int:
    """The kind of an unused route. It is so dear that a customer goes anywhere else."""
    return len(data.kinds) - 1


@inline
def give(linked: LinkedRoutes, route: int, kind: int) -> None:
    log_change(linked, route)
    linked.free[0, linked.now[route].kind] += 1
    linked.free[0, kind] -= 1
    linked.now[route].kind = kind


@inline
def give_cheapest(
    data: ProblemData, linked: LinkedRoutes, route: int, more_load: float, weights: PenaltyWeights
) -> None:
    """The best of its own vehicle and the unused ones, for a route that expects so much more load."""
    totals = linked.now[route]
    best, least = no_vehicle(data), np.inf
    for k in range(no_vehicle(data)):
        if linked.free[0, k] > 0 or k == totals.kind:
            kind = data.kinds[k]
            cost = kind.fixed_cost + kind.distance_cost * totals.distance
            cost += weights.load * max(totals.load + more_load - kind.capacity, 0.0)
            cost += weights.time * max(totals.duration - kind.max_duration, 0.0)
            if data.has_rules:
                verdict = rules.verdict_on(data, linked.now, route, k)
                cost += verdict.extra + weights.rules * verdict.excess
            if cost < least:
                best, least = k, cost
    give(linked, route, best)


@inline
def give_any(data: ProblemData, linked: LinkedRoutes, route: int, stream: np.ndarray) -> None:
    """An unused vehicle of a random kind, if there is one."""
    kinds = no_vehicle(data)
    first = below(stream, kinds)
    for k in range(first, first + kinds):
        kind = k if k < kinds else k - kinds
        if linked.free[0, kind] > 0:
            give(linked, route, kind)
            return


@inline
def change_vehicles(
    data: ProblemData,
    linked: LinkedRoutes,
    routes: np.ndarray,
    removed: np.ndarray,
    weights: PenaltyWeights,
    stream: np.ndarray,
) -> None:
    """Perhaps let the ruined routes choose their vehicles anew, or let two of them exchange theirs."""
    chance = uniform(stream)
    if chance < _CHOOSE_ANEW:
        _choose_anew(data, linked, routes, removed, weights, stream)
    elif chance < _CHOOSE_ANEW + _EXCHANGE and len(routes) > 1:
        exchange(linked, routes[0], routes[1 + below(stream, len(routes) - 1)])


@inline
def _choose_anew(
    data: ProblemData,
    linked: LinkedRoutes,
    routes: np.ndarray,
    removed: np.ndarray,
    weights: PenaltyWeights,
    stream: np.ndarray,
) -> None:
    """Each route makes room for a random share of the removed load, and the last one for all that is left."""
    now, waiting = linked.now, 0.0
    for c in removed:
        waiting += data.demand[c]
    for route in routes:
        give(linked, route, no_vehicle(data))
    first = below(stream, len(routes))
    for turn in range(len(routes)):
        route = routes[(first + turn) % len(routes)]
        share = uniform(stream) if turn < len(routes) - 1 else 1.0
        give_cheapest(data, linked, route, share * waiting, weights)
        room = data.kinds[now[route].kind].capacity - now[route].load
        waiting -= min(max(room, 0.0), waiting)


@inline
def exchange(linked: LinkedRoutes, one: int, other: int) -> None:
    kind = linked.now[other].kind
    give(linked, other, linked.now[one].kind)
    give(linked, one, kind)


@inline
def share_out(data: ProblemData, linked: LinkedRoutes, one: int, other: int, weights: PenaltyWeights) -> None:
    """After two routes have exchanged their tails: the heavier one chooses its vehicle first."""
    heavier, lighter = (one, other) if linked.now[one].load > linked.now[other].load else (other, one)
    give(linked, lighter, no_vehicle(data))
    give_cheapest(data, linked, heavier, 0.0, weights)
    give_cheapest(data, linked, lighter, 0.0, weights)


@inline
def end_step(linked: LinkedRoutes, keep: bool) -> None:
    """Keep or undo the step's change to the numbers of unused vehicles."""
    for kind in range(linked.free.shape[1]):
        linked.free[int(keep), kind] = linked.free[1 - int(keep), kind]
