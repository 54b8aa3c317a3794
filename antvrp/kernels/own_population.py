"""Ants that run a user's function: what they read, where they keep their paths, and how much they deposit."""

from collections.abc import Callable
from functools import cached_property, partial
from typing import Any

import numpy as np

from antvrp.kernels.construct.attractiveness import SMALLEST, trail_power
from antvrp.kernels.construct.own_ant import AS_BUILT, CHOICES, COUNTS, END, FAULT, MOST, OPTIONS, Ant, Refused
from antvrp.kernels.construct.own_function import OwnFunction
from antvrp.kernels.population import Population
from antvrp.kernels.trails import COMPONENT, Ants, Paths
from antvrp.model import InputError
from antvrp.model.arc_values import checked_component_trails
from antvrp.model.own_problem import OwnSolution
from antvrp.model.settings import ColonySettings
from antvrp.runtime.jit import kernel
from antvrp.runtime.run import BaseRun
from antvrp.runtime.streams import skipped_ahead

_NEAR_ZERO = 0.01  # of the first ants' costs

_Arrays = tuple[np.ndarray, np.ndarray, np.ndarray]  # an ant's notes, as_built and cumulative
_spare: list[_Arrays] = []  # they are large, but only the pages in use take memory


class OwnPopulation(Population):
    """``initial_level`` gives the update rule's initial trail, for a number of choices and a cost."""

    best: OwnSolution

    def __init__(
        self,
        run: BaseRun,
        function: Callable[..., Any],
        data: Any,
        maximise: bool,
        settings: ColonySettings,
        initial_level: Callable[[float, float], float],
    ) -> None:
        self._settings, self._initial_level = settings, initial_level
        self._trail = self._power = self.gradient = np.empty(0)
        self._trail_is_logarithm = False
        self._function = OwnFunction(function, data, self._ant(_new_arrays(0)))
        super().__init__(run, settings.ants, run.threads if self._function.is_thread_safe else 1)
        self.sign = -1 if maximise else 1
        self.best = OwnSolution(self.sign * np.inf, np.empty(0, np.int64))
        self.first_ants: tuple[float, float, float] | None = None  # the size of their costs, their best, their choices
        self.advantages = np.zeros(settings.ants)
        self.faults[:] = 0
        self._first_streams = super()._streams_of(1)
        self._zero_and_lengths = np.zeros(settings.ants + 1, np.int64)
        self._lengths = self._zero_and_lengths[1:]  # of each ant's path
        self._pieces: dict[int, np.ndarray] = {}  # runs of paths, by their first ant
        self._counts: list[np.ndarray] = []

    def start_from(self, solution: OwnSolution, first_ants: tuple[float, float, float] | None) -> None:
        """Count this solution as the best so far."""
        self.best, self.first_ants = solution, first_ants
        self._record = (0, self.sign * solution.cost)

    def follow(self, trails: np.ndarray, may_rise_to: float = 0.0) -> None:
        self._trail, self._strongest = trails, max(trails.max(), may_rise_to, SMALLEST)
        if len(self._power) != len(trails):
            self._power = np.empty(len(trails))
        _raise_all(trails, self._strongest, self._settings.alpha, self._power)

    def follow_along(self, trails: np.ndarray, path: np.ndarray) -> None:
        _raise_along(trails, self._strongest, self._settings.alpha, self._power, path)

    def follow_logarithms(self, log_trails: np.ndarray) -> None:
        """For alpha = 1."""
        self._trail, self._trail_is_logarithm = log_trails, True
        self._power = np.exp(log_trails - log_trails.max())

    def build_and_improve(self, after_each: Callable[[np.ndarray], None] | None = None) -> bool:
        self._pieces, self._counts = {}, []
        return super().build_and_improve(after_each)

    def for_update(self) -> Ants | None:
        chosen, offered = (sum(int(counts[at]) for counts in self._counts) for at in (CHOICES, OPTIONS))
        choices, options = chosen / len(self.costs), offered / max(chosen, 1)
        if self.first_ants is None:
            sizes = np.abs(self.costs[np.isfinite(self.costs) & (self.costs != 0)])
            if not len(sizes):
                return None
            self.first_ants = (abs(self.best.cost) or float(sizes.min()), self._record[1], choices)
        best_path, best_cost, iteration = self.best.components.astype(COMPONENT), self._record[1], len(self.run.history)
        return Ants(
            self._paths(),
            self.costs,
            self.faults,
            best_path,
            best_cost,
            iteration + 1,
            choices,
            options,
            self._to_positive,
        )

    @cached_property
    def _to_positive(self) -> Callable[[Any], Any]:
        assert self.first_ants is not None
        size, first_best, choices = self.first_ants
        if self._settings.pheromone_rule == "max-min":
            # Its bounds follow the best's deposit. Near a cost of zero the lower one would rise above all other
            # deposits. So the one ant that deposits always lays the same amount, unless it failed.
            unit = self._initial_level(choices, 1.0)
            return lambda cost: unit if cost < np.inf else unit * 1e100
        unit = self._initial_level(choices, _positive(first_best, size * _NEAR_ZERO, self.sign, 1.0))
        return partial(_positive, near_zero=size * _NEAR_ZERO, sign=self.sign, unit=unit)

    def solution_maker(self) -> Callable[[], list[OwnSolution]]:
        return partial(_solutions_of, self.shown_costs(), self._paths())

    def checked_trails(self, trails: Any, name: str) -> np.ndarray:
        return checked_component_trails(len(self._trail), trails, name)

    def _streams_of(self, iteration: int) -> np.ndarray:
        """New streams would take a tenth of the time of an iteration of small ants."""
        return skipped_ahead(self._first_streams, iteration - 1)

    def _paths(self) -> Paths:
        pieces = [self._pieces[first] for first in sorted(self._pieces)]
        return Paths(np.concatenate(pieces), self._zero_and_lengths.cumsum())

    def _ant(self, arrays: _Arrays) -> Ant:
        alpha, beta, q0 = self._settings.alpha, self._settings.beta, self._settings.q0
        stream, counts, advantage = np.empty(1, np.uint64), np.zeros(COUNTS, np.int64), np.empty(1)
        return Ant(
            self._power,
            self._trail,
            self._trail_is_logarithm,
            alpha,
            beta,
            q0,
            stream,
            counts,
            *arrays,
            advantage,
            self.gradient,
        )

    def _build(self, ants: slice) -> None:
        ant = self._ant(arrays := _large_arrays())
        try:
            first = ants.start
            while first < ants.stop:
                rest = slice(first, ants.stop)
                done = self._function.send(
                    ant, self.sign, self._streams[rest], self.advantages[rest], self.costs[rest], self._lengths[rest]
                )
                self._as_built = self._pieces[first] = ant.notes[: ant.counts[END]].copy()
                first += done
        except Refused as fault:
            best, last = -self.sign * np.inf, len(self._trail) - 1
            message = str(fault).format(fault=ant.counts[FAULT], last=last, most=MOST, best=best, worst=-best)
            raise InputError(message).with_traceback(fault.__traceback__) from None
        if ant.counts[AS_BUILT] >= 0:
            self._as_built = ant.as_built[: ant.counts[AS_BUILT]].copy()
        self._counts.append(ant.counts)
        _spare.append(arrays)

    def _path_as_built(self, ant: int) -> np.ndarray:
        return self._as_built

    def _improve(self, ants: slice) -> None:
        """The user's function has done this itself."""

    def _keep(self, ant: int) -> None:
        first = max(first for first in self._pieces if first <= ant)
        start = self._lengths[first:ant].sum()
        path = self._pieces[first][start : start + self._lengths[ant]]
        self.best = OwnSolution(float(self.sign * self.costs[ant]), path.astype(np.int64))


def _new_arrays(most: int) -> _Arrays:
    return np.empty(2 * most, COMPONENT), np.empty(most, COMPONENT), np.empty(most)


def _large_arrays() -> _Arrays:
    try:
        return _spare.pop()
    except IndexError:
        return _new_arrays(MOST)


def _positive(cost: Any, near_zero: float, sign: int, unit: float) -> Any:
    """The L of a deposit 1 / L. ``unit`` makes the initial trail 1."""
    costs = np.array(cost, float, ndmin=1)
    _make_positive(costs, near_zero, sign, unit)
    return costs if isinstance(cost, np.ndarray) else costs[0]


@kernel
def _make_positive(costs: np.ndarray, near_zero: float, sign: int, unit: float) -> None:
    """L is in proportion to the cost, or to 1 / value when maximising. That has no meaning at zero and below.

    So from ``near_zero`` down, 1 / x gives way to its tangent. A better ant then always deposits more.
    """
    for ant in range(len(costs)):
        x = sign * costs[ant] / near_zero
        inverse = min(max(1 / x if x > 1 else 2 - x, 1e-100), 1e100)
        costs[ant] = unit / inverse if sign > 0 else unit * inverse


def _solutions_of(costs: np.ndarray, paths: Paths) -> list[OwnSolution]:
    return [OwnSolution(cost, paths.of(ant).astype(np.int64)) for ant, cost in enumerate(costs.tolist())]


@kernel
def _raise_all(trails: np.ndarray, strongest: float, alpha: float, power: np.ndarray) -> None:
    for component in range(len(trails)):
        power[component] = trail_power(alpha, trails[component], strongest)


@kernel
def _raise_along(trails: np.ndarray, strongest: float, alpha: float, power: np.ndarray, path: np.ndarray) -> None:
    for component in path:
        power[component] = trail_power(alpha, trails[component], strongest)
