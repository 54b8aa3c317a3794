"""``insert_only``: new stops go into a plan in which all others keep their vehicle and their order.

Each new stop goes to its cheapest feasible place. Later iterations take some of them out again, and insert them in
another order.
"""

import math
from dataclasses import dataclass, replace
from itertools import chain, count
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from antvrp.methods.method import Method, plan_of
from antvrp.model import InputError, Instance, Solution
from antvrp.model.fleet import Fleet
from antvrp.model.instance import FEATURES
from antvrp.model.rules import Verdict
from antvrp.model.schedule import last_starts, schedules, windows_of
from antvrp.runtime.run import Run

_PATIENCE = 200  # iterations without a gain, after which the search has finished
_MOST_REMOVED = 10  # stops, in one iteration
_BLINK = 0.1  # the chance to pass over a feasible place, since two stops may be cheap only together
# A place between two stops. `leaves` is the earliest departure from the one, and `due` the latest arrival at the other.
_PLACE = np.dtype([("before", int), ("after", int), ("position", int), ("leaves", float), ("due", float)])


@dataclass(frozen=True, kw_only=True)
class Insertion(Method):
    initial: Any = None
    honours: ClassVar[tuple[str, ...]] = FEATURES
    has_kernels: ClassVar[bool] = False

    def checked(self, instance: Instance) -> Self:
        if self.initial is None:
            raise InputError("--insert-only needs the plan to insert into; pass --initial (initial= in Python)")
        return replace(self, initial=plan_of(instance, self.initial))

    def search(self, run: Run) -> None:
        run.best, rng = self.initial, np.random.default_rng(run.seed)
        new = sorted({*range(1, run.instance.n + 1)} - set(chain(*self.initial.routes)))
        inserter, faults = _Inserter(run, rng), len(self.initial.violations) - bool(new)
        best, standing, last_gain = inserter.routes_of(self.initial), (math.inf, math.inf), 0
        for iteration in count():
            chosen = rng.permutation(new).tolist()[: rng.integers(2, _MOST_REMOVED + 1) if iteration else None]
            routes = inserter.with_stops(inserter.without(best, set(chosen)), chosen, _BLINK * (iteration > 0))
            left_over = run.instance.n - sum(len(route.stops) for route in routes)
            cost = math.fsum(route.cost for route in routes)
            if (left_over, cost) < standing:
                plan = Solution(run.instance, [r.stops for r in routes], vehicles=[r.vehicle for r in routes])
                if len(plan.violations) - bool(left_over) <= faults:  # on roads, a route can be later without a stop
                    run.best, best, standing, last_gain = plan, routes, (left_over, cost), iteration
            run.solutions += 1
            run.record(standing[1], cost, cost)
            if len(new) < 2 or iteration - last_gain >= _PATIENCE:
                run.stopped = "finished"
            if run.should_stop():
                return


class _Route(NamedTuple):
    vehicle: int
    kind: int
    stops: list[int]
    load: float
    cost: float
    places: np.ndarray  # of _PLACE
    verdict: Verdict  # of the rules


class _Inserter:
    def __init__(self, run: Run, rng: np.random.Generator) -> None:
        self.run, self.instance, self.rng = run, run.instance, rng
        self.fleet, self.service = Fleet(run.instance, 0.5), run.instance.service_times
        self.ready, self.due = windows_of(run.instance)[:, 0], last_starts(run.instance, 0.5)

    def routes_of(self, plan: Solution) -> list[_Route]:
        vehicles = plan.vehicles or range(1, len(plan.routes) + 1)
        return [self._route(vehicle, list(stops)) for vehicle, stops in zip(vehicles, plan.routes, strict=True)]

    def without(self, routes: list[_Route], stops: set[int]) -> list[_Route]:
        def shortened(route: _Route) -> _Route:
            kept = [stop for stop in route.stops if stop not in stops]
            return route if kept == route.stops else self._route(route.vehicle, kept)

        return [route for route in map(shortened, routes) if route.stops]

    def with_stops(self, routes: list[_Route], stops: list[int], blink: float) -> list[_Route]:
        """A stop that fits nowhere stays out."""
        for stop in stops:
            if self.run.history and self.run.should_stop():  # the first plan is always completed
                break
            candidates = routes + self._unused(routes)
            if found := self._cheapest(candidates, stop, blink):
                candidates[found[0]] = found[1]
            routes = [route for route in candidates if route.stops]
        return routes

    def _cheapest(self, routes: list[_Route], stop: int, blink: float) -> tuple[int, _Route] | None:
        """The number of the route that takes the stop, and that route with it."""
        instance, fleet = self.instance, self.fleet
        able = [
            r for r, route in enumerate(routes) if route.load + instance.demands[stop] <= fleet.max_load[route.kind]
        ]
        if not able:
            return None
        owners = np.repeat(able, [len(routes[r].places) for r in able])
        places, kinds = np.concatenate([routes[r].places for r in able]), np.array([r.kind for r in routes])[owners]
        before, after = places["before"], places["after"]
        is_driven = (after != 0) | (not instance.open_routes)
        onward = instance.distance(stop, after) - instance.distance(before, after)
        detour = instance.distance(before, stop) + onward * is_driven
        extra = fleet.distance_cost[kinds] * detour + fleet.fixed_cost[kinds] * (before == after)

        start = np.maximum(places["leaves"] + instance.travel_time(before, stop), self.ready[stop])
        arrival = start + self.service[stop] + instance.travel_time(stop, after)
        in_time = np.flatnonzero((start <= self.due[stop]) & (arrival <= places["due"]))

        def longer(at: int) -> list[int]:
            stops, position = routes[owners[at]].stops, places["position"][at]
            return [*stops[:position], stop, *stops[position:]]

        for at in in_time.tolist() if instance.rules else ():
            now, then = routes[owners[at]].verdict, instance.rulebook.total(longer(at), kinds[at])
            extra[at] += then.extra - now.extra if then.excess <= now.excess else math.inf
        for at in in_time[extra[in_time].argsort(kind="stable")].tolist():
            if extra[at] < math.inf and self._is_short_enough(longer(at), kinds[at]) and self.rng.random() >= blink:
                return owners[at], self._route(routes[owners[at]].vehicle, longer(at))
        return None

    def _is_short_enough(self, stops: list[int], kind: int) -> bool:
        limit = self.fleet.max_duration[kind]
        return limit == math.inf or schedules(self.instance, [stops])[0].duration <= limit

    def _unused(self, routes: list[_Route]) -> list[_Route]:
        """An empty route for the first free vehicle of each kind."""
        if len(routes) >= (self.instance.max_vehicles or math.inf):
            return []
        used, unused = {route.vehicle for route in routes}, []
        for last, size in zip(np.cumsum(self.fleet.count).tolist(), self.fleet.count.tolist(), strict=True):
            if free := next((k for k in range(last - size + 1, last + 1) if k not in used), None):
                unused.append(self._route(free, []))
        return unused

    def _route(self, vehicle: int, stops: list[int]) -> _Route:
        instance, kind = self.instance, int(self.fleet.kinds_of([vehicle])[0])
        places = np.zeros(len(stops) + 1, _PLACE)
        places["before"], places["after"], places["position"] = [0, *stops], [*stops, 0], range(len(places))
        drives = instance.travel_time(places["before"], places["after"])
        leaves, due = [self.ready[0]], [math.inf if instance.open_routes else self.due[0]]
        for stop, drive in zip(stops, drives, strict=False):
            leaves.append(max(leaves[-1] + drive, self.ready[stop]) + self.service[stop])
        for stop, drive in zip(stops[::-1], drives[::-1], strict=False):
            due.append(min(due[-1] - drive - self.service[stop], self.due[stop]))
        places["leaves"], places["due"] = leaves, due[::-1]
        legs = instance.distance(places["before"], places["after"])
        cost = (
            self.fleet.fixed_cost[kind]
            + self.fleet.distance_cost[kind] * legs[: len(legs) - instance.open_routes].sum()
        )
        verdict = instance.rulebook.total(stops, kind) if stops and instance.rules else Verdict(0.0, 0.0)
        return _Route(vehicle, kind, stops, instance.demands[stops].sum(), cost + verdict.extra, places, verdict)
