"""The vehicles of the integer program. Each one less makes it smaller, so there are only as many as can be of use."""

import math
from typing import NamedTuple

import numpy as np

from antvrp.model import Instance
from antvrp.model.fleet import Fleet


class OneVehicle(NamedTuple):
    capacity: float  # Q^k
    max_duration: float  # T^k
    fixed_cost: float = 0.0
    distance_cost: float = 1.0
    kind: int = 0


def vehicles_of(instance: Instance, cost_to_beat: float) -> list[OneVehicle]:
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
