"""Groups of neighbouring routes, which ``d-ants`` and ``focused`` improve apart from each other."""

from collections.abc import Iterator

import numpy as np

from antvrp.model import Instance, Solution
from antvrp.model.instance import part_of

Routes = list[np.ndarray]
_FEWEST_ROUTES = 4
_MOST_CUSTOMERS = 1_000  # in a group of several routes
_SIZE_SPREAD = 2.0  # a group is up to this many times smaller or larger than the typical one


def sample_stops(routes: Routes) -> np.ndarray:
    """Four stops along each route, which stand for it when routes are grouped by distance."""
    return np.array([route[len(route) * np.array([1, 3, 5, 7]) // 8] for route in routes])


def spare_vehicles(routes: int) -> int:
    """How many more routes the search may open where the fleet has no limit."""
    return 4 + routes // 20


def fleet_shares(instance: Instance, groups: list[Routes], rng: np.random.Generator) -> np.ndarray:
    """Vehicles for each group. With too many routes, those with the most room try to do with one less."""
    used = np.array([len(group) for group in groups])
    spare = np.array([spare_vehicles(count) for count in used])
    if instance.max_vehicles is None:
        return used + spare
    free = instance.max_vehicles - int(used.sum())
    if free >= 0:
        return used + np.minimum(rng.multinomial(free, used / used.sum()), spare)
    room = used - np.array([instance.demands[np.concatenate(group)].sum() for group in groups]) / instance.capacity
    roomiest = np.argsort(-room, kind="stable")[:-free]
    used[roomiest] -= (room[roomiest] >= 1) & (used[roomiest] > 1)
    return used


def neighbouring_routes(instance: Instance, routes: Routes, size: int, rng: np.random.Generator) -> Iterator[Routes]:
    """Groups of about ``size`` customers, until every route is in one. Each gathers around a random customer."""
    sizes = np.array([len(route) for route in routes])
    samples = sample_stops(routes)
    left = np.arange(len(routes))
    while len(left):
        first = rng.choice(left)
        remoteness = instance.distance(rng.choice(routes[first]), samples[left]).min(axis=1)
        remoteness[left == first] = -1
        left = left[np.argsort(remoteness, kind="stable")]
        customers = np.cumsum(sizes[left])
        wanted = np.searchsorted(customers, size * _SIZE_SPREAD ** rng.uniform(-1, 1)) + 1
        allowed = np.searchsorted(customers, _MOST_CUSTOMERS, "right")
        count = max(min(max(wanted, _FEWEST_ROUTES), allowed), 1)
        yield [routes[r] for r in left[:count]]
        left = left[count:]


def as_instance(instance: Instance, routes: Routes, vehicles: int | None) -> tuple[np.ndarray, Solution]:
    """The group's nodes, with the depot first, and its routes as a solution of an instance of only those nodes."""
    nodes = np.concatenate([[0], *routes])
    has_own_times = instance.durations is not None or instance.speed is not None
    group = part_of(
        instance,
        nodes,
        name=instance.name,
        labels=[instance.labels[node] for node in nodes.tolist()],
        capacity=instance.capacity,
        coordinates=None if instance.coordinates is None else instance.coordinates[nodes],
        metric=instance.metric,
        distances=instance.distance(nodes[:, None], nodes),
        durations=instance.travel_time(nodes[:, None], nodes) if has_own_times else None,
        service_times=instance.service_times[nodes],
        max_duration=instance.max_duration,
        max_vehicles=vehicles,
        time_windows=None if instance.time_windows is None else instance.time_windows[nodes],
    )
    ends = np.cumsum([len(route) for route in routes])
    return nodes, Solution(group, np.split(np.arange(1, len(nodes)), ends[:-1]))
