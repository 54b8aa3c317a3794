"""Some routes of an instance as a problem of their own, small enough for full matrices."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from antvrp.kernels.rules.asking import rules_of
from antvrp.kernels.tours import SOLVER_SHARE
from antvrp.methods.focused.nodes import Nodes
from antvrp.methods.focused.plans import NO_VEHICLE, Plan
from antvrp.methods.focused.sampling import NO_SCALES, RuleScales
from antvrp.methods.focused.step.links import FAR, KIND, WINDOW, ProblemData
from antvrp.model import Instance, checks
from antvrp.model.fleet import Fleet
from antvrp.runtime.jit import kernel, records

UNIT = 1024.0  # costs are scaled so that a customer's five nearest others lie this far away on average
_SHORT_ROUTE = 8  # customers
_WAITING, _LATENESS = 0.1, 0.3  # how much each counts, beside distance, when neighbours are ranked
_HOTTER_WITH_RULES = 1.2
_EXCESS_PENALTY = 0.2  # a typical excess counts like this share of a vehicle's load
_WARP_PENALTY = 5.0  # times the cost of driving for as long
_NEAR = 48


class Subproblem:
    """The kernels' ``data``, and the routes as a ``sequence``: one array, in which -1 less its kind ends each route.

    Args:
        vehicles: how many routes the subproblem may have.
        counts: how many vehicles of each kind it may use; by default the whole fleet.
        as_nodes: makes the nodes from the instance, the routes and ``vehicles``.
        scales: those of the instance's rules.

    Attributes:
        scale: the kernels' cost for a cost of 1.
        short_arc: the kernels' cost for the distance between neighbours. It is UNIT, unless rules add to the costs.
        temperature_factor: the factor for all temperatures.
        penalty_factors: the factors for the first penalties for load, duration, time warp and the rules' excess.
    """

    def __init__(
        self,
        instance: Instance,
        plan: Plan,
        vehicles: int,
        counts: Any = None,
        as_nodes: Callable[..., Nodes] = Nodes,
        scales: RuleScales = NO_SCALES,
    ) -> None:
        self._instance, self._fleet = instance, Fleet(instance, SOLVER_SHARE)
        self._nodes = nodes = as_nodes(instance, plan.routes, vehicles)
        self.n = nodes.n
        self.temperature_factor = _HOTTER_WITH_RULES if instance.rules else 1.0
        self.penalty_factors = np.array([1.0, 1.0, 1.0, _EXCESS_PENALTY]) * scales.cost
        # Sums of shares are not exact, so even whole demands get a little room, though less than one more.
        self._room = np.minimum(
            self._fleet.capacity * (1 + SOLVER_SHARE * checks.TOLERANCE), self._fleet.capacity + 0.5
        )
        demand = nodes.demands() / self._room.max()
        self.sequence = _sequence(Plan(nodes.routes, plan.kinds), demand, vehicles)

        cost = nodes.distances()
        symmetric = instance.symmetric_roads and not nodes.has_stretches  # rules are asked about any turned stretch
        times, remoteness = self._times(cost)
        near, spacing = _neighbours(remoteness, nodes.n, symmetric)
        self.short_arc = UNIT / scales.cost
        self.scale = self.short_arc / spacing
        if instance.vehicles is not None:  # a stretch's own length costs more on a dearer vehicle
            cost = cost + nodes.inner_distances()[:, None] * (1 - np.eye(len(cost)))
        out = np.minimum(cost * self.scale, FAR, out=np.empty(cost.shape, np.float32))
        kinds = self._kinds(plan, cost)
        self._customers, first_customer = nodes.for_rules()
        self._excess_scales = 1 / scales.excess
        self.data = ProblemData(
            out=out,
            into=out if symmetric else _transposed(out),
            demand=demand,
            near=near,
            routes=np.arange(nodes.n, nodes.n + vehicles, dtype=np.uint32),
            fewest_routes=math.ceil(demand.sum() - 1e-12),
            symmetric=symmetric,
            has_fleet=(True,) * (instance.vehicles is not None),
            kinds=kinds,
            counts=np.append(self._fleet.count if counts is None else counts, vehicles),
            has_rules=(True,) * bool(instance.rules),
            rules=None,
            first_customer=first_customer,
            scale=self.scale,
            fineness=np.float32(np.clip(scales.cost, 1, 1e5)),
            spread=scales.spread * self.scale,
            **times,
        )

    @property
    def has_short_routes(self) -> bool:
        """Whether a few customers fill a vehicle. It is false with time windows, a mixed fleet or rules."""
        data = self.data
        return not (data.has_windows or data.has_fleet or data.has_rules) and self.n < _SHORT_ROUTE * data.fewest_routes

    def for_this_thread(self) -> ProblemData:
        """``data``, with the means to ask the rules."""
        if (rules := rules_of(self._instance, with_windows=False)) is None:
            return self.data
        return self.data._replace(rules=rules._replace(scales=self._excess_scales, numbers=self._customers))

    def plan(self, sequence: np.ndarray) -> Plan:
        """A sequence of the subproblem, as routes of the instance."""
        kinds = -1 - sequence[sequence < 0]
        return Plan(self._nodes.customers(sequence), np.where(kinds < len(self._fleet.kinds), kinds, NO_VEHICLE))

    def _times(self, cost: np.ndarray) -> tuple[dict[str, Any], np.ndarray]:
        """The fields of the data that concern time. And how remote each node is from each other, in place and time."""
        instance, nodes, n = self._instance, self._nodes, self.n
        limits = self._fleet.max_duration[np.isfinite(self._fleet.max_duration)]
        unused = np.zeros((1, 1))
        fields = {"timed": len(limits) > 0, "time": unused, "travel_out": unused, "travel_into": unused}
        fields |= {"has_windows": (), "windows": records(1, WINDOW), "back_by": np.inf}
        self._day = limits.max() if len(limits) else 1.0
        if not len(limits) and instance.time_windows is None:
            return fields, cost
        travel = cost if instance.durations is None and instance.speed is None else nodes.travel_times()
        from_depot = float(np.median(travel[n, :n])) or 1.0
        if len(limits):  # a leg without a road must not drown the other times in a sum
            fields["time"] = np.minimum((travel + nodes.service_times()) / self._day, 4)
        else:
            self._day = 2 * from_depot
        if instance.time_windows is None:
            return fields, cost

        ready, due, service = nodes.windows()
        windows = records(len(ready), WINDOW)
        windows["ready"], windows["due"], windows["service"] = ready / self._day, due / self._day, service / self._day
        too_late = 4 * max(ready.max(), due[np.isfinite(due)].max(initial=0), self._day)
        in_days = np.minimum(travel, too_late) / self._day
        fields |= {
            "has_windows": (True,),
            "windows": windows,
            "travel_out": in_days,
            "travel_into": _transposed(in_days),
        }
        fields["back_by"] = np.inf if instance.open_routes else float(windows["due"][n])
        self.penalty_factors[2] *= _WARP_PENALTY * self._day / (2 * from_depot)
        # As in Vidal, Crainic, Gendreau and Prins (2013): the waiting and the lateness that an arc cannot avoid.
        waiting = np.maximum(ready - (due + service)[:, None] - travel, 0)
        lateness = np.maximum((ready + service)[:, None] + travel - due, 0)
        return fields, cost + np.median(cost[n, :n]) / from_depot * (_WAITING * waiting + _LATENESS * lateness)

    def _kinds(self, plan: Plan, cost: np.ndarray) -> np.ndarray:
        """The kinds of vehicle, with their costs in a scale where that of distance is about 1."""
        fleet, n, kinds = self._fleet, self.n, records(len(self._fleet.kinds) + 1, KIND)
        if self._instance.vehicles is None:
            return kinds
        trip = float(np.median(cost[n, :n] + cost[:n, n])) or 1.0
        fixed, rate = fleet.fixed_cost[plan.kinds].mean() / trip, fleet.distance_cost[plan.kinds].mean()
        rate = max(rate, fixed / 20, fleet.distance_cost.max() / 50) or 1.0
        self.scale /= rate
        self.temperature_factor *= math.sqrt(1 + fixed / rate)
        self.penalty_factors *= 1 + fixed / rate
        self.penalty_factors[0] *= self._room.max() / self._room[plan.kinds].mean()
        kinds["capacity"] = np.append(self._room / self._room.max(), 1)
        kinds["max_duration"] = np.append(fleet.max_duration / self._day, np.inf)
        kinds["fixed_cost"] = np.append(np.minimum(fleet.fixed_cost * self.scale, FAR), 32 * FAR)
        kinds["distance_cost"] = np.append(fleet.distance_cost / rate, 1)
        return kinds


def _sequence(plan: Plan, demand: np.ndarray, vehicles: int) -> np.ndarray:
    """Routes without a vehicle are left out, and so are the lightest if there are too many."""
    by_load = np.argsort([-demand[route].sum() for route in plan.routes], kind="stable")
    kept = by_load[plan.kinds[by_load] != NO_VEHICLE][:vehicles]
    return np.concatenate([np.zeros(0, int), *(np.append(plan.routes[r], -1 - plan.kinds[r]) for r in sorted(kept))])


def _transposed(matrix: np.ndarray) -> np.ndarray:
    """The matrix itself if it is symmetric, so that it takes its room in the cache only once."""
    return matrix if np.array_equal(matrix, matrix.T) else np.ascontiguousarray(matrix.T)


def _neighbours(cost: np.ndarray, n: int, symmetric: bool) -> tuple[np.ndarray, float]:
    """Each of the first ``n`` nodes followed by its nearest others, and the typical distance between neighbours."""
    apart = np.ascontiguousarray(cost if symmetric else np.minimum(cost, cost.T), dtype=np.float64)
    near = np.zeros((n, min(_NEAR, n)), np.uint32)
    _find_nearest(apart, near, np.empty(near.shape[1]))
    for lengths in (np.take_along_axis(apart[:n], near[:, 1:6], 1), cost):
        if lengths.any():  # a huge number that stands for "no road" must not set the scale
            return near, float(np.minimum(lengths, 20 * np.quantile(lengths[lengths > 0], 0.25)).mean())
    return near, 1.0


@kernel
def _find_nearest(apart: np.ndarray, near: np.ndarray, lengths: np.ndarray) -> None:
    """Keep a sorted list for each customer, and look at the others in the order c + 1, c - 1, c + 2, c - 2 and so on.

    Customers are numbered along the routes. So most near ones come early, and those at one address pick different ones.
    """
    n, count = near.shape
    for c in range(n):
        near[c, 0], lengths[0], found = c, -1.0, 1
        for turn in range(1, n):
            other = c + (turn + 1) // 2 if turn % 2 else c - turn // 2
            other += n * (other < 0) - n * (other >= n)
            length = apart[c, other]
            if found == count and length >= lengths[count - 1]:
                continue
            found = min(found + 1, count)
            at = found - 1
            while lengths[at - 1] > length:
                near[c, at], lengths[at] = near[c, at - 1], lengths[at - 1]
                at -= 1
            near[c, at], lengths[at] = other, length
