"""What a route costs beyond its distance: penalties for the limits that it breaks, and its other costs."""

from typing import NamedTuple

import numpy as np

from antvrp.methods.focused.step.links import FAR, ProblemData
from antvrp.runtime.jit import inline


class PenaltyWeights(NamedTuple):
    """The penalties for a whole vehicle load or working day too much, a day of time warp, and a typical excess."""

    load: float
    time: float
    warp: float
    rules: float


class Status(NamedTuple):
    """Of all routes together."""

    heavy: bool  # some route carries too much
    long: bool  # takes too long
    late: bool  # misses a time window
    breaks_rules: bool
    used: int  # routes
    spare: int  # an unused route, if there is one
    other_costs: float  # than distance: those of the vehicles, and the rules' extra costs


@inline
def capacity(data: ProblemData, links: np.ndarray, route: int) -> float:
    return data.kinds[links[route].kind].capacity if data.has_fleet else 1.0


@inline
def max_duration(data: ProblemData, links: np.ndarray, route: int) -> float:
    return data.kinds[links[route].kind].max_duration if data.has_fleet else 1.0


@inline
def vehicle_cost(data: ProblemData, links: np.ndarray, route: int) -> float:
    """The route's distance is counted already, at a cost of 1."""
    if not data.has_fleet or links[route].next == route:
        return 0.0
    kind = data.kinds[links[route].kind]
    return kind.fixed_cost + (kind.distance_cost - 1) * links[route].distance


@inline
def surcharge(data: ProblemData, links: np.ndarray, route: int, weights: PenaltyWeights) -> float:
    totals = links[route]
    total = weights.load * max(totals.load - capacity(data, links, route), 0.0)
    total += weights.time * max(totals.duration - max_duration(data, links, route), 0.0)
    if data.has_windows:
        total += weights.warp * totals.time_warp
    if data.has_fleet:
        total += vehicle_cost(data, links, route)
    if data.has_rules:
        total += totals.extra + weights.rules * totals.excess
    return total


@inline
def adapted(weights: PenaltyWeights, status: Status, adaptation: float) -> PenaltyWeights:
    """A weight rises while its limit is broken, and falls while it is kept."""
    return PenaltyWeights(
        _moved(weights.load, status.heavy, 1 + adaptation),
        _moved(weights.time, status.long, 1 + adaptation),
        _moved(weights.warp, status.late, 1 + adaptation),
        _moved(weights.rules, status.breaks_rules, 1 + adaptation),
    )


@inline
def _moved(weight: float, is_broken: bool, factor: float) -> float:
    return min(weight * factor, FAR) if is_broken else max(weight / factor, 1.0)
