"""The colony of section 3: build, improve, update, and again. Each colony method is a choice of its parts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from antvrp import pheromone
from antvrp.construction import DecisionRule
from antvrp.kernels.population import Population
from antvrp.kernels.routing_population import RoutingPopulation
from antvrp.kernels.trails import Leader
from antvrp.model import InputError, Solution
from antvrp.model.settings import ColonySettings
from antvrp.runtime.run import BaseRun, Run
from antvrp.savings import clarke_wright


@dataclass(frozen=True, eq=False)
class Iteration:
    """What a callback sees after each iteration.

    Attributes:
        number: counted from 1.
        costs: of each ant, after local search.
        best: the best solution so far.
        trails: after this iteration's update.
    """

    number: int
    costs: np.ndarray
    best: Any
    trails: np.ndarray
    _solutions: Callable[[], list[Any]]

    @cached_property
    def ants(self) -> list[Any]:
        """Each ant's solution, after local search."""
        return self._solutions()


def iterate(run: BaseRun, ants: Population, settings: ColonySettings, level: float) -> None:
    """The loop of every colony, on ``run.trails``. ``level`` is the trail of what nothing is known about."""
    while not run.should_stop():
        if not _send(ants, run.trails, settings, level):  # 3.1 and 3.2
            continue  # out of time
        _update(run, ants, settings, level)  # 3.3
        ants.record()
        if settings.callback is not None:
            seen = Iteration(len(run.history), ants.shown_costs(), ants.best, run.trails.copy(), ants.solution_maker())
            run.stop_if(settings.callback(seen))


def _send(ants: Population, trails: np.ndarray, settings: ColonySettings, level: float) -> bool:
    if settings.pheromone_rule != "colony-system":
        ants.follow(trails)
        return ants.build_and_improve()

    def local_update(path: np.ndarray) -> None:
        pheromone.local_update(trails.ravel(), path, level)
        ants.follow_along(trails, path)

    ants.follow(trails, may_rise_to=level)
    return ants.build_and_improve(after_each=local_update)


def _update(run: BaseRun, ants: Population, settings: ColonySettings, level: float) -> None:
    if callable(settings.pheromone_rule):
        if (new := settings.pheromone_rule(run.trails, ants.solution_maker()(), ants.best)) is None:
            raise InputError("pheromone_rule must return the new trails")
        run.trails = ants.checked_trails(new, "the trails from pheromone_rule")
        return
    if (found := ants.for_update()) is None:
        return
    if settings.restart_after is not None:
        run.leader = Leader(*run.leader).after(found)
        found = run.leader.leading(found)
        if run.leader.waited >= settings.restart_after:
            run.leader = Leader(run.leader.restarts + 1)
            run.trails.fill(level)
            return
    pheromone.RULES[settings.pheromone_rule](run.trails.ravel(), found, settings)


@dataclass(frozen=True)
class Colony:
    """The parts of a colony for routing, already checked. docs/colonies.md explains each."""

    settings: ColonySettings
    decision_rule: DecisionRule
    local_search: str | Callable[..., Any]

    def search(self, run: Run) -> None:
        """Section 3 of the paper. It goes on from ``run.best`` and ``run.trails``, where those are already set."""
        instance, initial = run.instance, run.best
        greedy = clarke_wright(instance)
        run.best = initial or greedy  # the answer if the run ends before any ant has finished
        level = self.settings.initial_trail or pheromone.initial_level(self.settings, instance.n, greedy.cost)
        if run.trails is None:
            run.trails = np.full((instance.n + 1, instance.n + 1), level)
        if not run.should_stop():
            self.search_from(run, level, initial)

    def search_from(self, run: Run, level: float, initial: Solution | None) -> None:
        builder = run.unless_time_runs_out(partial(self.decision_rule.builder, run.instance))
        if builder is None:
            return
        ants = RoutingPopulation(run, builder, self.local_search, self.settings.ants)
        if initial is not None:
            ants.start_from(initial)
        iterate(run, ants, self.settings, level)
