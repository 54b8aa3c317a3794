"""A graft takes over some of a leader's routes, in place of the ant's own that serve nearly the same customers.

The customers that only one side of the exchange serves are its seam. Mending a seam takes hundreds of steps, and most
grafts are then worse than the ant's own plan. So many are compared by a quick estimate, and only the best is made.
"""

from typing import NamedTuple

import numpy as np

from antvrp.methods.focused.sharing.population import IndexedPlan, RankedPlans, routes_along
from antvrp.methods.focused.subproblem import UNIT
from antvrp.runtime.jit import inline, kernel

_MOST_ROUTES = 30  # of both sides together
_FOR_A_ROUTE_ON_SEAM = 2 * UNIT  # the estimated cost of mending each route that has customers on the seam
_FOR_MISSING_RADIAL = 2.0  # customers without a route must go into vehicles that are nearly full
_OWN, _LEADER = 0, 1
_EXCHANGED = -np.inf  # as a route's share of customers that the other side has exchanged


class Graft(NamedTuple):
    leader: int  # its rank
    dropped: np.ndarray  # for each of the ant's own routes, whether it goes
    taken: np.ndarray  # for each of the leader's, whether it comes

    def made(self, own: IndexedPlan, leader: IndexedPlan) -> tuple[np.ndarray, np.ndarray]:
        """The new sequence and its seam. Customers of the seam that the leader's routes do not serve are missing."""
        moving = self.taken[leader.stops["route"]]
        stays = ~self.dropped[routes_along(own.sequence)] & ((own.sequence < 0) | ~moving[np.maximum(own.sequence, 0)])
        seam = np.flatnonzero(moving != self.dropped[own.stops["route"]])
        return np.append(own.sequence[stays], leader.sequence[self.taken[routes_along(leader.sequence)]]), seam


def best_graft(own: IndexedPlan, population: RankedPlans, arcs: np.ndarray, tried: np.ndarray) -> Graft | None:
    """Of the grafts that hold one of the drawn ``arcs`` and were not ``tried``, the one with the best estimate."""
    shares, exchanged = np.empty((2, len(own.routes))), np.zeros((2, len(own.routes)), bool)
    leader = _compare(own.stops, own.routes, population.stops, population.routes, arcs, tried, shares, exchanged)
    return None if leader < 0 else Graft(int(leader), exchanged[_OWN], exchanged[_LEADER])


@kernel
def _compare(
    own_stops: np.ndarray,
    own_routes: np.ndarray,
    all_stops: np.ndarray,
    all_routes: np.ndarray,
    arcs: np.ndarray,
    tried: np.ndarray,
    shares: np.ndarray,
    exchanged: np.ndarray,
) -> int:
    """Grow a graft from each arc, one route at a time. Returns the best one's leader, and sets ``exchanged``."""
    used = 0
    for route in own_routes:
        used += route.customers > 0
    least, leader, best_code = np.inf, -1, 0
    for arc in arcs:
        rank, customer = divmod(arc, len(own_stops))
        stops, routes = all_stops[rank], all_routes[rank]
        for r in range(len(routes)):
            shares[_OWN, r] = shares[_LEADER, r] = 0.0
        side, r = _LEADER, int(stops[customer].route)
        change, missing_radial, more_routes, on_seam, code = 0.0, 0.0, 0, 1, 0
        for turn in range(min(_MOST_ROUTES, max(used, 6))):  # a graft of more than half of a plan is nearly a copy
            shares[side, r] = _EXCHANGED
            if side == _LEADER:
                sign, route = 1, routes[r]
                cost, newly_on_seam = _exchange(route, stops, own_stops, own_routes, shares[_OWN])
            else:
                sign, route = -1, own_routes[r]
                cost, newly_on_seam = _exchange(route, own_stops, stops, routes, shares[_LEADER])
            change += sign * cost
            missing_radial -= sign * route.radial_cost
            more_routes += sign
            on_seam += newly_on_seam - 1
            code += int(route.cost) * (7919 if side == _LEADER else 104729)

            estimate = change + _FOR_MISSING_RADIAL * max(missing_radial, 0.0) + _FOR_A_ROUTE_ON_SEAM * on_seam
            fits = turn > 0 and abs(more_routes) <= 1 and used + more_routes <= len(routes)
            if fits and estimate < least and (on_seam > 0 or change < -1) and tried[code % len(tried)] != code:
                least, leader, best_code = estimate, rank, code
                for r in range(len(routes)):
                    exchanged[_OWN, r] = shares[_OWN, r] == _EXCHANGED
                    exchanged[_LEADER, r] = shares[_LEADER, r] == _EXCHANGED
            if on_seam == 0:
                break
            side, r = _most_covered(shares)
    tried[best_code % len(tried)] = best_code
    return leader


@inline
def _exchange(
    route: np.void, stops: np.ndarray, other_stops: np.ndarray, other_routes: np.ndarray, other_shares: np.ndarray
) -> tuple[float, int]:
    """Add a route to the graft. Returns its cost without the detours of the seam, and how many routes join the seam."""
    cost, newly_on_seam, c = route["cost"], 0, route["first"]
    while c < len(stops):
        other = other_stops[c].route
        if other_shares[other] == _EXCHANGED:  # c leaves the seam, which takes back what the other side counted
            cost -= stops[c].detour
        else:
            cost -= other_stops[c].detour
            newly_on_seam += other_shares[other] == 0
            other_shares[other] += 1 / other_routes[other].customers
        c = stops[c].onward
    return cost, newly_on_seam


@inline
def _most_covered(shares: np.ndarray) -> tuple[int, int]:
    """The side and number of the route that has the largest share of its customers on the seam."""
    largest, best = 0.0, (0, 0)
    for side in range(2):
        for r in range(shares.shape[1]):
            if shares[side, r] > largest:
                largest, best = shares[side, r], (side, r)
    return best
