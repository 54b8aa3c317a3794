"""Ants that build routes: a construction makes each tour, and a local search improves it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from antvrp.kernels.construct.builder import Builder
from antvrp.kernels.improve import repair
from antvrp.kernels.improve.moves import apply_moves, move_kinds
from antvrp.kernels.improve.own_search import is_python_function, own_search_for
from antvrp.kernels.population import Population
from antvrp.kernels.rules.asking import report_failure
from antvrp.kernels.tours import empty_tours, measure, paths_of, problem_of, to_solution, to_tour
from antvrp.kernels.trails import Ants
from antvrp.model import Instance, Solution
from antvrp.model.arc_values import checked_trails
from antvrp.runtime.run import Run


class RoutingPopulation(Population):
    run: Run
    best: Solution

    def __init__(self, run: Run, builder: Builder, search: str | Callable[..., Any], count: int) -> None:
        super().__init__(run, count, 1 if is_python_function(search) else run.threads)  # Python need not be thread-safe
        self._builder = builder
        self._tours = empty_tours(run.instance, count)
        self._own_search = own_search_for(search, run.instance) if callable(search) else None
        self._moves = [] if callable(search) else move_kinds(search)
        self._repairs = repair.may_be_needed(run.instance)

    def start_from(self, plan: Solution) -> None:
        """Count this plan as the best so far."""
        self._tours[0] = to_tour(plan)
        self._measure(slice(0, 1))
        self._record = (0 if plan.feasible else int(self.faults[0]), float(self.costs[0]))
        self._best_path = self._path_as_built(0)
        self.run.best = self.best = plan

    def follow(self, trails: np.ndarray, may_rise_to: float = 0.0) -> None:
        self._builder.follow(trails, may_rise_to)

    def follow_along(self, trails: np.ndarray, path: np.ndarray) -> None:
        self._builder.follow_along(trails, path)

    def for_update(self) -> Ants:
        paths = paths_of(self._tours, self._builder.both_ways)
        n, iteration = self.run.instance.n, len(self.run.history) + 1
        return Ants(paths, self.costs, self.faults, self._best_path, self.best.cost, iteration, n, n / 2)

    def solution_maker(self) -> Callable[[], list[Solution]]:
        return partial(_solutions_of, self.run.instance, self._tours.copy())

    def checked_trails(self, trails: Any, name: str) -> np.ndarray:
        return checked_trails(self.run.instance, trails, name)

    def _build(self, ants: slice) -> None:
        self._builder.build(self._streams[ants], self._tours[ants], ants.start)

    def _path_as_built(self, ant: int) -> np.ndarray:
        return paths_of(self._tours[ant : ant + 1], self._builder.both_ways).of(0)

    def _improve(self, ants: slice) -> None:
        instance, tours = self.run.instance, self._tours[ants]
        if self._repairs or self._moves:
            # A colony that has settled builds the same few tours again and again: improve each of them once.
            kinds: dict[bytes, int] = {}
            kind_of = [kinds.setdefault(tour.tobytes(), len(kinds)) for tour in tours]
            distinct = np.frombuffer(bytearray().join(kinds), tours.dtype).reshape(len(kinds), -1)
            if self._repairs:
                repair.repair(instance, distinct)
            for kind in self._moves:
                apply_moves(instance, distinct, kind)
            tours[:] = distinct[kind_of]
        if self._own_search is not None:
            self._own_search(tours, self._streams[ants])
        self._measure(ants)

    def _measure(self, ants: slice) -> None:
        instance, tours = self.run.instance, self._tours[ants]
        measure(problem_of(instance), tours, self.costs[ants], self.faults[ants], np.empty((2, instance.n + 1)))

    def _keep_best(self, first: int, last: int) -> None:
        report_failure(self.run.instance)
        super()._keep_best(first, last)

    def _keep(self, ant: int) -> None:
        self._best_path = self._path_as_built(ant)
        self.run.best = self.best = to_solution(self.run.instance, self._tours[ant])


def _solutions_of(instance: Instance, tours: np.ndarray) -> list[Solution]:
    return [to_solution(instance, tour) for tour in tours]
