"""``exact``: the three-index model of section 2, on HiGHS.

x[k, i, j] is 1 if vehicle k drives from i to j. The subtour constraints (6) are too many to write down, so the model
is solved without them, those that the answer breaks are added, and it is solved again. Two slips in the printed
model are mended: (2) counts a route's last customer too, and (5) sends out at most K vehicles, not exactly K.
"""

import math
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

import numpy as np

from antvrp import local_search, savings
from antvrp.methods.exact import highs
from antvrp.methods.exact.program import OneVehicle, Program, vehicles_of
from antvrp.methods.focused import Focused
from antvrp.methods.method import Method
from antvrp.model import InputError, Instance, Solution, Vehicle, checks
from antvrp.model.fleet import Fleet
from antvrp.model.instance import FLEET
from antvrp.runtime.run import Run

MAX_CUSTOMERS = 50
_DEFAULT_SECONDS = 60.0
_FIRST_ITERATIONS = 30
_PRECISE = 2  # in a proof, no arc may cost more than so many times the whole plan


@dataclass(frozen=True)
class Round:
    """What a callback sees after each solve: the bound so far, and the routes and subtours of the answer."""

    number: int
    bound: float
    routes: list[list[int]]
    subtours: list[list[int]]


@dataclass(frozen=True, kw_only=True)
class Exact(Method):
    """The parameters of ``exact``; docs/methods.md explains each."""

    capacities: Sequence[float] | None = None
    max_durations: Sequence[float] | None = None
    callback: Callable[[Round], Any] | None = None
    honours: ClassVar[tuple[str, ...]] = (FLEET,)

    def checked(self, instance: Instance) -> "Exact":
        checks.size(instance.n, MAX_CUSTOMERS, "the method 'exact'", "; try 'focused'")
        checks.function("callback", self.callback)
        capacities = _per_vehicle("capacities", self.capacities, instance.capacity)
        durations = _per_vehicle("max_durations", self.max_durations, instance.max_duration or math.inf)
        if instance.vehicles is not None and (capacities or durations):
            raise InputError("the instance has its own vehicles; leave capacities and max_durations out")
        if capacities and durations and len(capacities) != len(durations):
            raise InputError("capacities and max_durations need one entry each for every vehicle")
        return replace(self, capacities=capacities, max_durations=durations)

    def search(self, run: Run) -> None:
        instance = run.instance
        if run.default_budget:
            run.time_limit = _DEFAULT_SECONDS
        own_fleet = self._own_fleet(instance)
        run.best = first = self._first_plan(run, own_fleet)
        run.bound = 0.0
        if instance.n == 0:
            run.stopped = "optimal"
            return
        cost_to_beat = first.cost if first.feasible else math.inf
        fleet = [OneVehicle(*limits) for limits in own_fleet] if own_fleet else vehicles_of(instance, cost_to_beat)
        model = Program(instance, fleet, cost_to_beat)

        def offer(routes: list[list[int]]) -> Solution:
            numbers = Fleet(instance).numbers_of(vehicle.kind for vehicle, r in zip(fleet, routes, strict=True) if r)
            run.offer(solution := Solution(instance, filter(None, routes), fleet=own_fleet, vehicles=numbers))
            return solution

        while not run.should_stop():
            answer = highs.minimise(run, model.cost, model.rows, model.upper)
            if answer.error or (answer.infeasible and (run.best or first).feasible):
                cause = answer.error or "it finds no solution, though there is one"
                warnings.warn(f"HiGHS failed, so the plan is not proved optimal: {cause}", stacklevel=4)
                run.stopped = "solver error"
                return
            if answer.infeasible:
                run.stopped, run.bound = "infeasible", None
                return
            run.bound = max(run.bound, (answer.bound - highs.TOLERANCE) * model.unit)
            if answer.x is None:
                run.stopped = "time limit"
                break
            routes, subtours = model.read(answer.x)
            run.solutions += 1
            solved = not subtours and offer(routes).feasible
            model.forbid(subtours, [] if subtours or solved else routes)
            best = run.best or first
            if best.feasible and model.dearest > _PRECISE * best.cost:  # the answer was too coarse to prove anything
                model.keep_arcs_up_to(best.cost)
                run.bound = 0.0
            elif best.feasible and ((solved and answer.optimal) or run.bound >= best.cost * (1 - 1e-9)):
                run.stopped, run.bound = "optimal", best.cost
            run.record(best.cost, math.nan, math.nan, bound=run.bound, subtours=len(subtours))
            if self.callback is not None:
                run.stop_if(self.callback(Round(len(run.history), run.bound, [r for r in routes if r], subtours)))

    def _own_fleet(self, instance: Instance) -> list[tuple[float, float]] | None:
        """Each vehicle's Q^k and T^k, if the parameters give them."""
        count = len(self.capacities or self.max_durations or ())
        capacities = self.capacities or [instance.capacity] * count
        durations = self.max_durations or [instance.max_duration or math.inf] * count
        return list(zip(capacities, durations, strict=True)) or None

    def _first_plan(self, run: Run, own_fleet: list[tuple[float, float]] | None) -> Solution:
        """Clarke and Wright's, or that of a short run of ``focused`` where theirs does not fit the vehicles."""
        instance = with_fleet = run.instance
        if instance.vehicles is None:
            plan = Solution(instance, local_search.improve(savings.clarke_wright(instance)).routes, fleet=own_fleet)
            if plan.feasible:
                return plan
            try:
                with_fleet = instance.replace(vehicles=own_fleet and [Vehicle(q, 1, t) for q, t in own_fleet])
            except InputError:  # the program will prove that there is no plan
                return plan
        limit = None if run.time_limit is None else max(run.seconds_left / 2, 1e-3)
        Focused().search(short := Run(with_fleet, seed=run.seed, iterations=_FIRST_ITERATIONS, time_limit=limit))
        assert short.best is not None
        return short.best if instance.vehicles else Solution(instance, short.best.routes, fleet=own_fleet)


def _per_vehicle(name: str, values: Any, most: float) -> tuple[float, ...] | None:
    if values is None:
        return None
    if not isinstance(values, list | tuple | np.ndarray) or not 0 < len(values) <= MAX_CUSTOMERS:
        raise InputError(
            f"{name} must be a list with one number for each vehicle (1 to {MAX_CUSTOMERS}), not {values!r}"
        )
    limits = tuple(math.inf if value in (None, math.inf) else checks.positive(name, value) for value in values)
    if max(limits) > most:
        raise InputError(f"{name} may not exceed the instance's own limit of {most:g}; load it with the largest")
    return limits
