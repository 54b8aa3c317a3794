"""What is wrong with a solution, one sentence for each fault, with the customers' names."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from antvrp.model.checks import listing
from antvrp.model.fleet import Fleet
from antvrp.model.schedule import last_starts, time_text, windows_of

if TYPE_CHECKING:
    from antvrp.model.solution import Solution
if TYPE_CHECKING:
    from antvrp.model.solution import Solution

_LEAST = 999
_SAME = 0.99  # of the longest leg


def violations_of(solution: "Solution", fleet: Fleet, kinds: np.ndarray) -> Iterator[str]:
    instance = solution.instance
    visits = np.bincount(np.fromiter(chain(*solution.routes), int), minlength=instance.n + 1)[1:]
    for faulty, what in ((visits == 0, "not visited"), (visits > 1, "visited more than once")):
        if faulty.any():
            yield f"{what}: {listing(instance.labels[c + 1] for c in np.flatnonzero(faulty))}"
    yield from _over_limits(solution, fleet, kinds)
    if instance.time_windows is not None:
        yield from _late(solution)
    for r, rule in np.argwhere(solution.excesses > 0) if instance.rules else ():
        how = f"the rule {instance.rules[rule].__name__} by {solution.excesses[r, rule]:.6g}"
        yield f"route {r + 1} breaks {how}; it serves {listing(instance.labels[c] for c in solution.routes[r])}"
    yield from _without_vehicle(solution, fleet)


def _over_limits(solution: "Solution", fleet: Fleet, kinds: np.ndarray) -> Iterator[str]:
    instance = solution.instance
    for r in np.flatnonzero(solution.loads > fleet.max_load[kinds]):
        route = np.array(solution.routes[r])
        no_room = route[np.cumsum(instance.demands[route]) > fleet.max_load[kinds[r]]]
        limit, names = f"the capacity of {fleet.capacity[kinds[r]]:.10g}", listing(instance.labels[c] for c in no_room)
        yield f"route {r + 1} carries {solution.loads[r]:.10g}, over {limit}; left over: {names}"
    for r in np.flatnonzero(solution.durations > fleet.max_duration[kinds]):
        limit, names = (
            f"the maximum duration of {fleet.limit[kinds[r]]:.10g}",
            listing(instance.labels[c] for c in solution.routes[r]),
        )
        yield f"route {r + 1} takes {solution.durations[r]:.10g}, over {limit}; it serves {names}"


def _late(solution: "Solution") -> Iterator[str]:
    instance, last = solution.instance, last_starts(solution.instance).tolist()
    due = windows_of(instance)[:, 1]
    for r, schedule in enumerate(solution.schedules, 1):
        late = [
            f"{instance.labels[stop]} ({time_text(instance, start)}, closes at {time_text(instance, due[stop])})"
            for stop, start in zip(schedule.stops, schedule.start, strict=True)
            if start > last[stop]
        ]
        if late:
            yield f"route {r} is late at {listing(late)}"


def _without_vehicle(solution: "Solution", fleet: Fleet) -> Iterator[str]:
    instance, routes, most = solution.instance, solution.routes, solution.instance.max_vehicles

    def customers(of: list[int]) -> str:
        return listing(instance.labels[c] for r in of for c in routes[r])

    if most is not None and len(routes) > most:
        lightest = np.argsort(solution.loads, kind="stable")[: len(routes) - most].tolist()
        yield f"{len(routes)} routes, but the fleet has {most} vehicles; left over: {customers(lightest)}"
    if solution.vehicles is None:
        yield "the routes cannot be shared among the vehicles within each one's own limits"
    elif instance.vehicles is not None:
        for r in (r for r, number in enumerate(solution.vehicles) if number > fleet.size):
            yield f"route {r + 1} has no vehicle, since the fleet has {fleet.size}; left over: {customers([r])}"
        if twice := [number for number, routes in Counter(solution.vehicles).items() if routes > 1]:
            yield f"more than one route for {listing(fleet.names_of(twice))}"


def no_road_driven(solution: "Solution") -> str | None:
    """A matrix can only say "no road" with a very large number. This names the legs of the plan that have one."""
    instance = solution.instance
    for what, matrix in (("distance", instance.distances), ("duration", instance.durations)):
        if matrix is None or not solution.routes:
            continue
        starts, ends = np.array(solution.arcs).T
        legs = matrix[starts, ends]
        longest = float(legs.max())
        if _stands_apart(longest, legs) and _stands_apart(longest, matrix, needs_others=True):
            labels = instance.labels
            names = [f"{labels[starts[k]]} to {labels[ends[k]]}" for k in np.flatnonzero(legs >= _SAME * longest)]
            return f'the plan drives from {listing(names)}, where the {what} of {longest:.10g} seems to mean "no road"'
    return None


def _stands_apart(value: float, among: np.ndarray, needs_others: bool = False) -> bool:
    """Whether the value is 1,000 times the next smaller one, or 3 times if it is 9999, 1e6, 2**31 - 1 or the like."""
    if value < _LEAST:
        return False
    next_smaller = among.max(where=among < _SAME * value, initial=0)
    digits = f"{value:.15g}".partition("e")[0].replace(".", "")
    invented = re.fullmatch("9{3,}0*|10*", digits) or np.log2(value + 1) in (15, 16, 31, 32)
    return bool(value >= (3 if invented else 1000) * next_smaller and (next_smaller > 0 or not needs_others))
