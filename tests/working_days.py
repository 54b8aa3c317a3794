"""Random instances with any combination of time windows, a fleet and open routes, and their optimum by enumeration."""

import math
from itertools import combinations, pairwise, permutations

import numpy as np

import antvrp
from antvrp import Vehicle
from tests.strategies import KINDS, random_instance

SLACK = 1 + 1e-9


def working_day(n, seed, windows=None, fleet=None, is_open=None):
    """A feature that is not asked for is drawn. Draws again until the instance is not plainly impossible."""
    rng = np.random.default_rng(seed)
    windows, fleet, is_open = (
        rng.random() < p if v is None else v for v, p in ((windows, 0.6), (fleet, 0.6), (is_open, 0.3))
    )
    while True:
        base = random_instance(n, rng.integers(10**6), rng.choice(KINDS), rng.random() < 0.4, rng.random() < 0.3)
        changes = {"open_routes": bool(is_open), "service_times": np.append(0, rng.integers(0, 15, n))}
        if base.durations is None and rng.random() < 0.3:
            changes["speed"] = rng.uniform(45, 90)
        if base.max_duration:
            changes["max_duration"] = 1.3 * base.max_duration
        if windows:
            ready = rng.uniform(0, 500, n + 1)
            due = np.where(rng.random(n + 1) < 0.2, np.inf, ready + rng.uniform(0, 200, n + 1) + 150 * (ready < 150))
            changes["time_windows"] = [
                (rng.choice([0, 20]), rng.choice([800, np.inf])),
                *zip(ready[1:], due[1:], strict=True),
            ]
        if fleet:
            changes["vehicles"] = [random_vehicle(base, rng) for _ in range(rng.integers(1, 4))]
        if rng.random() < 0.2:
            changes["max_vehicles"] = int(rng.integers(n // 3 + 1, n + 2))
        try:
            return base.replace(**changes)
        except antvrp.InputError:
            continue


def random_vehicle(instance, rng):
    fixed_cost = rng.choice([0, 20, 300])
    return Vehicle(
        capacity=instance.capacity * rng.choice([0.5, 0.75, 1, 1.5]),
        count=None if rng.random() < 0.3 else int(rng.integers(1, instance.n // 2 + 2)),
        max_duration=rng.uniform(200, 500) if rng.random() < 0.3 else None,
        fixed_cost=fixed_cost,
        distance_cost=rng.choice([0 if fixed_cost else 2, 0.5, 1, 1, 1.7]),
    )


def drive(instance, route, distances, times):
    """A route's distance and its least duration, or None if it misses a window."""
    stops = [0, *route] if instance.open_routes else [0, *route, 0]
    windows = [(0, math.inf)] * (instance.n + 1) if instance.time_windows is None else instance.time_windows.tolist()
    leave_by = math.inf
    for a, b in reversed(list(pairwise(stops))):
        leave_by = min(leave_by - instance.service_times[b], windows[b][1]) - times[a][b]
    now = leave = max(min(leave_by, windows[0][1], 1e4), windows[0][0])  # the later it leaves, the less it waits
    for a, b in pairwise(stops):
        now = max(now + times[a][b], windows[b][0])
        if now > windows[b][1] * SLACK:
            return None
        now += instance.service_times[b]
    return sum(distances[a][b] for a, b in pairwise(stops)), now - leave


def optimum(instance):
    """The least cost, or None if there is no feasible plan."""
    nodes, customers = np.arange(instance.n + 1), range(1, instance.n + 1)
    matrices = instance.distance_matrix.tolist(), instance.travel_time(nodes[:, None], nodes).tolist()
    groups = [group for size in customers for group in combinations(customers, size)]
    groups = [group for group in groups if instance.demands[list(group)].sum() <= instance.capacity * SLACK]
    trips = {
        group: list(filter(None, (drive(instance, r, *matrices) for r in permutations(group)))) for group in groups
    }
    cheapest = {(frozenset(), 0): 0.0}  # by who is served, and by how many vehicles
    for kind in instance.vehicles or [Vehicle(instance.capacity)]:
        limit, costs = min(kind.max_duration or math.inf, instance.max_duration or math.inf) * SLACK, {}
        for group in (group for group in groups if instance.demands[list(group)].sum() <= kind.capacity * SLACK):
            if distances := [distance for distance, duration in trips[group] if duration <= limit]:
                costs[frozenset(group)] = kind.fixed_cost + kind.distance_cost * min(distances)
        for _ in range(instance.n if kind.count is None else kind.count):
            for (served, used), cost in list(cheapest.items()):
                for group in (group for group in costs if not served & group):
                    key = served | group, used + 1
                    cheapest[key] = min(cheapest.get(key, math.inf), cost + costs[group])
    most = instance.max_vehicles or instance.n
    return min(
        (cost for (served, used), cost in cheapest.items() if len(served) == instance.n and used <= most), default=None
    )
