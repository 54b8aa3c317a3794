"""``focused``: a small population of annealing ants that share routes. It uses no pheromone.

From the outside in: ``whole`` spends the ``budget`` on one ``colony``, whose ``ant``s work on a ``subproblem``. An ant
anneals with the compiled code in ``step``, and takes over the routes of others by ``sharing``. A large instance is
divided into ``districts``.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, ClassVar

from antvrp.methods.focused import districts, whole
from antvrp.methods.focused.ant import AnnealingAnt
from antvrp.methods.focused.budget import Budget
from antvrp.methods.focused.colony import UserChoices
from antvrp.methods.focused.plans import Plan
from antvrp.methods.focused.sampling import sampled
from antvrp.methods.focused.start import first_plan, mended
from antvrp.methods.focused.subproblem import Subproblem
from antvrp.methods.focused.watching import FocusedIteration
from antvrp.methods.method import Method, plan_of
from antvrp.methods.route_groups import spare_vehicles
from antvrp.model import Instance, Solution, checks
from antvrp.model.fleet import Fleet
from antvrp.model.instance import FEATURES, beyond_the_paper
from antvrp.runtime.run import Run

_COLONY_UP_TO = 1_200  # customers
_MOST_ANTS_TIMES_N = 2_000_000  # the ants of all districts are in memory at once
_ROOM_FOR_ROUTES = 50  # at least, where small vehicles or open routes may pay


@dataclass(frozen=True, kw_only=True)
class Focused(Method):
    """The parameters of ``focused``; docs/methods.md explains each."""

    initial: Any = None
    ants: int | None = None
    pheromone: bool = True
    crossings: bool = True
    overloading: bool = True
    callback: Callable[[FocusedIteration], Any] | None = None
    honours: ClassVar[tuple[str, ...]] = FEATURES

    def checked(self, instance: Instance) -> "Focused":
        for name in ("pheromone", "crossings", "overloading"):
            checks.flag(name, getattr(self, name))
        checks.function("callback", self.callback)
        ants = None if self.ants is None else checks.whole("ants", self.ants, 1, 256)
        if ants is not None and ants > 1:
            checks.size(instance.n, _MOST_ANTS_TIMES_N // ants, f"colonies of {ants} ants", "; leave ants out")
        return replace(self, ants=ants, initial=None if self.initial is None else plan_of(instance, self.initial))

    def search(self, run: Run) -> None:
        instance = run.instance
        run.best = start = first_plan(instance) if self.initial is None else mended(self.initial)
        if instance.n < 2:
            run.stopped = "finished"
        else:
            self._improve(run, start)
        if instance.vehicles is not None and instance.n <= _COLONY_UP_TO:  # no step exchanges vehicles without a ruin
            run.offer(Plan.of(Solution(instance, run.best.routes)).solution(instance))

    def _improve(self, run: Run, start: Solution) -> None:
        instance = run.instance
        scales = sampled(instance, Plan.of(start))
        budget = Budget(run, scales.slowness)
        new_ant = partial(AnnealingAnt, crossings=self.crossings, overloading=self.overloading)
        settings = UserChoices(new_ant, self.ants, self.pheromone, self.callback, scales)
        if instance.n > _COLONY_UP_TO:
            districts.search(start, budget, settings)
        elif not run.should_stop():
            subproblem = Subproblem(
                instance, Plan.of(start), _most_routes(start, self.initial is not None), scales=scales
            )
            whole.search(subproblem, budget, settings)


def _most_routes(start: Solution, is_given: bool) -> int:
    """How many routes the search has room for. Each costs time, but the best plan may have many more than the start."""
    instance, routes = start.instance, len(start.routes)
    if is_given and beyond_the_paper(instance):
        routes = max(routes, len(first_plan(instance).routes))
    routes += spare_vehicles(routes)
    if instance.vehicles is not None or instance.open_routes or instance.rules:
        routes = min(max(2 * routes, _ROOM_FOR_ROUTES), Fleet(instance).size)
    return min(routes, instance.max_vehicles or instance.n, instance.n)
