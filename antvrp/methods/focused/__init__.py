"""``focused``: a small colony whose ants improve a savings solution and work only where they disagree.

From the outside in: ``colony`` (or ``districts``, for a large instance) spends the ``budget`` on ``ant``s, who share
routes by ``grafting`` along ``trails`` on a ``part`` of the instance. An ant runs ``annealing``, whose steps ``ruin``
and ``recreate`` its ``linked_routes``.
"""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np

from antvrp.kernels.run import Run
from antvrp.methods.focused import colony, districts
from antvrp.methods.focused.ant import Ant
from antvrp.methods.focused.budget import Budget
from antvrp.methods.focused.part import Part
from antvrp.methods.focused.trails import Layout, graft
from antvrp.methods.method import Method, plan_of
from antvrp.methods.route_groups import spare_vehicles
from antvrp.model import Instance, Solution, checks
from antvrp.model.validation import limits
from antvrp.savings import clarke_wright

_COLONY_UP_TO = 1_200  # customers


@dataclass(frozen=True, kw_only=True)
class Focused(Method):
    """The parameters of ``focused``; docs/methods.md explains each."""

    initial: Any = None
    ants: int | None = None
    pheromone: bool = True
    crossings: bool = True
    overloading: bool = True

    def checked(self, instance: Instance) -> "Focused":
        for name in ("pheromone", "crossings", "overloading"):
            checks.flag(name, getattr(self, name))
        ants = None if self.ants is None else checks.whole("ants", self.ants, 1, 256)
        if (ants or 1) > 1:
            checks.size(instance.n, _COLONY_UP_TO, "a colony of several ants", "; leave ants out")
        return replace(self, ants=ants, initial=None if self.initial is None else plan_of(instance, self.initial))

    def compile(self, toy: Instance) -> None:
        """The ants of a tiny problem all agree, so they would never compile the graft."""
        super().compile(toy)
        graft(Layout(np.array([0, 1, -1])), Layout(np.array([0, -1, 1, -1])), 0, 1)

    def search(self, run: Run) -> None:
        instance = run.instance
        run.best = start = clarke_wright(instance) if self.initial is None else _mended(self.initial)
        if instance.n < 2:
            run.stopped = "finished"
            return
        budget = Budget(run)
        new_ant = partial(Ant, crossings=self.crossings, overloading=self.overloading)
        if instance.n > _COLONY_UP_TO:
            districts.search(start, budget, new_ant)
        elif not run.should_stop():
            vehicles = min(len(start.routes) + spare_vehicles(len(start.routes)), instance.max_vehicles or instance.n)
            part = Part(instance, [np.array(route) for route in start.routes], vehicles)
            count = self.ants or colony.size_for(instance.n, budget)
            colony.Colony(part, budget, new_ant, count, self.pheromone).search()


def _mended(given: Solution) -> Solution:
    """A plan for other demands is still a good start: cut its routes at the limits, and add who is missing."""
    if given.feasible:
        return given
    instance, waiting = given.instance, set(range(1, given.instance.n + 1))
    (max_load, max_duration), routes = limits(instance, 0), list[list[int]]()
    for route in given.routes:
        last, load, duration = 0, 0.0, 0.0
        for c in filter(waiting.__contains__, route):
            waiting.remove(c)
            load += instance.demands[c]
            duration += instance.travel_time(last, c) + instance.service_times[c]
            if last == 0 or load > max_load or duration + instance.travel_time(c, 0) > max_duration:
                routes.append([])
                load, duration = instance.demands[c], float(instance.travel_time(0, c) + instance.service_times[c])
            routes[-1].append(last := c)
    return Solution(instance, routes + [[c] for c in sorted(waiting)])
