"""The integer program: its vehicles, its variables, its constraints, and the cuts that are added to it."""

import math
from typing import Any, NamedTuple

import numpy as np

from antvrp.methods.exact import highs
from antvrp.model import Instance, Solution, checks
from antvrp.model.fleet import Fleet
from antvrp.model.validation import max_load


class OneVehicle(NamedTuple):
    capacity: float  # Q^k
    max_duration: float  # T^k
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    kind: int = 0


def vehicles_of(instance: Instance, cost_to_beat: float) -> list[OneVehicle]:
    """Each one less makes the program smaller, so there are only as many as can be of use."""
    """Of each kind, a number of vehicles that some optimal solution does not exceed."""
    fleet, d = Fleet(instance), instance.distance_matrix
    inward = (d + np.diag(np.full(len(d), np.inf)))[:, 1:].min(axis=0)  # every customer is reached somehow
    least = inward.sum() + np.cumsum(np.sort(d[0, 1:] - inward)) + np.cumsum(np.sort(d[1:, 0]))  # for 1, 2, ... routes
    routes, joining_is_free = np.arange(1, instance.n + 1), np.all(d[:, :1] + d[:1, :] >= d * (1 - 1e-12))
    vehicles = []
    for kind, given in enumerate(fleet.kinds):
        vehicle = OneVehicle(given.capacity, float(fleet.limit[kind]), given.fixed_cost, given.distance_cost, kind)
        lowest = routes * vehicle.fixed_cost + fleet.distance_cost.min() * np.minimum.accumulate(least[::-1])[::-1]
        most = min(max(int(np.sum(lowest <= cost_to_beat * (1 + 1e-9))), 1), instance.max_vehicles or instance.n)
        if vehicle.max_duration == math.inf and joining_is_free:  # no two need be light enough to share a vehicle
            most = min(most, int(2 * instance.demands.sum() / vehicle.capacity) + 1)
        vehicles += [vehicle] * min(most, fleet.count[kind])
    return vehicles


class Program:
    """The constraints, as rows over the flattened x[k, i, j]."""

    def __init__(self, instance: Instance, fleet: list[OneVehicle], cost_to_beat: float) -> None:
        self.instance, self.fleet, self.rows = instance, fleet, list[highs.Row]()
        size = instance.n + 1
        self.x = x = np.arange(len(fleet) * size * size).reshape(len(fleet), size, size)
        nodes = np.arange(size)
        self.upper = np.tile((nodes[:, None] != nodes).ravel(), len(fleet)).astype(float)  # (7)
        self.keep_arcs_up_to(cost_to_beat)

        time = instance.travel_time(nodes[:, None], nodes) + instance.service_times[:, None]
        for k, (capacity, duration, *_) in enumerate(fleet):
            self._add(x[k], instance.demands[:, None] / capacity, 0, 1 + checks.TOLERANCE)  # (2)
            if duration < math.inf:
                self._add(x[k], np.minimum(time / duration, 2), 0, 1 + checks.TOLERANCE)  # (3)
            for j in nodes:
                others = nodes != j
                self._add(np.array([x[k, others, j], x[k, j, others]]), [[1], [-1]], 0, 0)  # (4)
            self._add(x[k, 0], 1, 0, 1)  # each vehicle leaves the depot at most once
        for j in nodes[1:]:
            self._add(x[:, :, j], 1, 1, 1)  # (5)
        needed = math.ceil(instance.demands.sum() / max(fleet)[0] - 1e-6)
        self._add(x[:, :, 0], 1, max(needed, 1), math.inf)
        if instance.max_vehicles is not None:
            self._add(x[:, :, 0], 1, 0, instance.max_vehicles)
        heaviest_first = 1 + np.argsort(-instance.demands[1:], kind="stable")
        # Number equal vehicles by their heaviest customer, or HiGHS tries every order.
        for k, vehicle in enumerate(fleet):
            for c in heaviest_first[: fleet[:k].count(vehicle)]:
                self.upper[x[k, c]] = self.upper[x[k, :, c]] = 0

    def keep_arcs_up_to(self, cost_to_beat: float) -> None:
        """Rule out the arcs that cost more than a whole plan, and scale the costs (1) of the others.

        HiGHS's tolerances are absolute, so it tells costs apart only to a share of the dearest arc.
        """
        costs = np.array([vehicle.distance_cost * self.instance.distance_matrix for vehicle in self.fleet])
        costs[:, 0, 1:] += [[vehicle.fixed_cost] for vehicle in self.fleet]  # paid on leaving the depot
        usable = costs <= cost_to_beat
        self.upper *= usable.ravel()
        costs = _with_smaller_no_road(np.where(usable, costs, 0))
        self.dearest = float(costs.max())
        self.unit = (self.dearest or 1.0) / 1e4
        self.cost = costs.ravel() / self.unit

    def read(self, values: np.ndarray) -> tuple[list[list[int]], list[list[int]]]:
        """Each vehicle's route (perhaps empty), and the loops that miss the depot."""
        routes, subtours = [], []
        for used in values[self.x] > 0.5:
            onward = {int(i): int(j) for i, j in np.argwhere(used)}
            loops = [_loop(onward, 0)[1:]]
            while onward:
                loops.append(_loop(onward, min(onward)))
            routes.append(loops[0])
            subtours += loops[1:]
        return routes, subtours

    def forbid(self, subtours: list[list[int]], routes: list[list[int]]) -> None:
        """Add (6) for each subtour, and cut off routes that only HiGHS's tolerance let by.

        (6) is summed over the vehicles, and tightened where the subtour's demand needs several of them.
        """
        for loop in subtours:
            visits = max(math.ceil(self.instance.demands[loop].sum() / max(self.fleet)[0] - 1e-6), 1)
            self._add(self.x[:, loop][:, :, loop], 1, 0, len(loop) - visits)
        for route, vehicle in zip(routes, self.fleet, strict=False):
            alone = Solution(self.instance, [route])
            is_heavy = alone.loads > max_load(vehicle.capacity, self.instance.demands)
            if np.any(is_heavy | (alone.durations > vehicle.max_duration * (1 + checks.TOLERANCE))):
                i, j = np.array(alone.arcs).T
                for k in (k for k, other in enumerate(self.fleet) if other == vehicle):
                    self._add(self.x[k, i, j], 1, 0, len(route))

    def _add(self, columns: np.ndarray, factors: Any, lower: float, upper: float) -> None:
        self.rows.append(highs.Row(columns.ravel(), np.broadcast_to(factors, columns.shape).ravel(), lower, upper))


def _with_smaller_no_road(d: np.ndarray) -> np.ndarray:
    """Any value for "no road" that exceeds the cost of every plan on real roads leads to the same best plan."""
    longest_road = d.max(where=d < d.max(), initial=0)
    return np.minimum(d, 4 * d.shape[-1] * longest_road) if longest_road else d


def _loop(onward: dict[int, int], start: int) -> list[int]:
    """Follow the arcs from ``start`` until they return to it, using them up."""
    loop = [start]
    while (to := onward.pop(loop[-1], start)) != start:
        loop.append(to)
    return loop
