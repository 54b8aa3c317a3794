"""The ants' sequences by customer and by route, so that an ant can draw an arc that it lacks, and find who has it."""

from typing import NamedTuple

import numpy as np

from antvrp.methods.focused.step.rules import extra_costs
from antvrp.methods.focused.subproblem import Subproblem
from antvrp.runtime.jit import records

# `onward` and `back` are the next stop and the one before, with n for the depot. `detour` is what the visit adds.
STOP = np.dtype([("route", "i4"), ("onward", "i4"), ("back", "i4"), ("detour", "f4")])
# `radial_cost` is the cost of bringing the route's demands from the depot in full vehicles.
ROUTE = np.dtype([("first", "i4"), ("customers", "i4"), ("cost", "f8"), ("radial_cost", "f8")])


class IndexedPlan(NamedTuple):
    sequence: np.ndarray
    stops: np.ndarray  # of STOP, for each customer
    routes: np.ndarray  # of ROUTE, for each depot of the subproblem

    @classmethod
    def of(cls, subproblem: Subproblem, sequence: np.ndarray) -> "IndexedPlan":
        data, n, customers = subproblem.data, subproblem.n, np.arange(subproblem.n)
        at, nodes = np.flatnonzero(sequence >= 0), np.where(sequence < 0, n, sequence)
        at[sequence[at]] = at.copy()
        route, onward, back = routes_along(sequence)[at], nodes[at + 1], nodes[at - 1]
        arriving, leaving = data.out[back, customers], data.out[customers, onward]
        stops, routes = records(n, STOP), records(len(data.routes), ROUTE)
        stops["route"], stops["onward"], stops["back"] = route, onward, back
        stops["detour"] = arriving + leaving - data.out[back, onward]

        def by_route(values: np.ndarray | None) -> np.ndarray:
            return np.bincount(route, values, len(routes))

        routes["first"][route[back == n]] = customers[back == n]
        routes["customers"], routes["cost"] = by_route(None), by_route(arriving + leaving * (onward == n))
        routes["radial_cost"] = subproblem.penalty_factors[0] * by_route(
            (data.out[n, :n] + data.into[n, :n]) * data.demand[:n]
        )
        if data.has_fleet:
            kinds = data.kinds[-1 - sequence[sequence < 0]]
            routes["cost"][: len(kinds)] = kinds["fixed_cost"] + kinds["distance_cost"] * routes["cost"][: len(kinds)]
        if data.has_rules:
            extra = np.zeros(len(routes))
            extra_costs(subproblem.for_this_thread(), sequence, extra)
            routes["cost"] += extra
        return cls(sequence, stops, routes)


def routes_along(sequence: np.ndarray) -> np.ndarray:
    """For each place in a sequence, the number of its route."""
    return np.cumsum(sequence < 0) - (sequence < 0)


class RankedPlans:
    """Row r of ``stops`` and of ``routes`` is the sequence of the ant of rank r, with one arc leaving each customer."""

    def __init__(self, ranked: list[IndexedPlan], symmetric: bool) -> None:
        self.ranked, self._symmetric = ranked, symmetric
        self.stops = np.stack([indexed.stops for indexed in ranked]).view(type(ranked[0].stops))
        self.routes = np.stack([indexed.routes for indexed in ranked]).view(type(ranked[0].routes))
        self._onward = self.stops["onward"].copy()
        self._chances = chances(self._onward, symmetric)

    def wheel(self, own: IndexedPlan) -> np.ndarray:
        """A roulette wheel for :func:`draw`: the running sum of the chances of the arcs that ``own`` lacks."""
        return np.cumsum(self._chances * self._lacked_by(own), dtype=float)

    def closest(self, indexed: IndexedPlan) -> int:
        """The rank of the ant that shares the most arcs with this sequence."""
        return int(self._lacked_by(indexed).sum(axis=1).argmin())

    def _lacked_by(self, own: IndexedPlan) -> np.ndarray:
        lacked = self._onward != own.stops["onward"]
        return lacked & (self._onward != own.stops["back"]) if self._symmetric else lacked


def chances(onward: np.ndarray, symmetric: bool) -> np.ndarray:
    """All arcs are equally likely. One that three ants use is on the wheel three times, each time with a third."""
    ends = np.stack(np.broadcast_arrays(np.arange(onward.shape[1]), onward))
    start, end = np.sort(ends, axis=0) if symmetric else ends
    _, arc, users = np.unique(start * (onward.shape[1] + 1) + end, return_inverse=True, return_counts=True)
    return 1 / users[arc].reshape(onward.shape)


def draw(wheel: np.ndarray, count: int, rng: np.random.Generator) -> np.ndarray:
    """Each arc is given as n * the rank of an ant that uses it + the customer that it leaves."""
    return np.searchsorted(wheel, rng.random(count if wheel[-1] else 0) * wheel[-1], "right")
