"""An ant of ``focused``: a solution that it keeps, and the arrays in which it anneals."""

import math
from functools import cached_property

import numpy as np

from antvrp.kernels.rules.asking import report_failure
from antvrp.methods.focused.budget import Budget
from antvrp.methods.focused.penalty_manager import PenaltyManager
from antvrp.methods.focused.sharing.population import IndexedPlan, routes_along
from antvrp.methods.focused.step.annealing import STATE, Schedule, anneal
from antvrp.methods.focused.step.linked_routes import link_up, read_sequence
from antvrp.methods.focused.step.links import LinkedRoutes, link_type
from antvrp.methods.focused.step.ruin import Removed
from antvrp.methods.focused.subproblem import UNIT, Subproblem
from antvrp.runtime.jit import records

_REMEMBERED = 2**14  # grafts


class AnnealingAnt:
    """``sequence`` is the best feasible one that the ant has seen, and ``cost`` its cost in the subproblem's scale.

    ``weight`` and ``may_raise_temperature`` are for its ``PenaltyManager``.
    """

    def __init__(
        self,
        subproblem: Subproblem,
        budget: Budget,
        stream: np.ndarray,
        weight: float,
        *,
        crossings: bool,
        overloading: bool,
        may_raise_temperature: bool = True,
    ) -> None:
        self.subproblem, self.budget, self.stream = subproblem, budget, stream
        self.crossings = crossings and not subproblem.has_short_routes  # there, a string can be a route's whole end
        self.overloading = overloading
        self.sequence, self.cost = subproblem.sequence, math.inf
        self.steps = 0  # taken so far
        self.extra_steps = 0  # steps by which its last anneal went past the iteration's share
        self.most_routes: int | None = None  # if it may have fewer than the subproblem
        size = len(subproblem.data.demand)
        switches = subproblem.data.has_windows, subproblem.data.has_fleet, subproblem.data.has_rules
        now, kept = records((2, size), link_type(*map(bool, switches)))
        # A step logs fewer. With time windows, each of its insertions can change the times of a whole route.
        log = np.zeros((100 if subproblem.data.has_windows else 12) * size + 1000, np.uint32)
        free, places = np.zeros((2, len(subproblem.data.kinds)), np.int64), np.zeros(2 * size + 20, np.int64)
        self._linked = LinkedRoutes(now, kept, log, free, places)
        pool, gaps, routes = np.zeros((3, size + 1), np.uint32)
        self._removed = Removed(pool, gaps, routes, np.zeros(size))
        self._everyone = np.arange(subproblem.n, dtype=np.uint32)
        self._best, self._state = np.zeros(size + 1, np.int64), records(1, STATE)
        self._penalties = PenaltyManager(subproblem, weight if overloading else None, may_raise_temperature)
        self._indexed: IndexedPlan | None = None
        self.move_to(subproblem.sequence)

    @property
    def indexed(self) -> IndexedPlan:
        """Of ``sequence``."""
        if self._indexed is None or self._indexed.sequence is not self.sequence:
            self._indexed = IndexedPlan.of(self.subproblem, self.sequence)
        return self._indexed

    @cached_property
    def rng(self) -> np.random.Generator:
        """For the choices that the ant makes outside the kernels."""
        return np.random.default_rng(int(self.stream[0]))

    @cached_property
    def tried(self) -> np.ndarray:
        """The grafts that it has tried. Each is known by a number made from the costs of its routes."""
        return np.zeros(_REMEMBERED, np.int64)

    def move_to(self, sequence: np.ndarray) -> None:
        """Stand on this sequence. It may break limits and lack customers."""
        link_up(self.subproblem.for_this_thread(), self._linked, sequence)

    def limit_routes(self, most: int) -> None:
        """Start anew from its best sequence without the smallest routes, and open no more than ``most``."""
        route_of = routes_along(self.sequence)
        kept = np.argsort(-np.bincount(route_of), kind="stable")[:most]
        self.most_routes, self.sequence, self.cost = most, self.sequence[np.isin(route_of, kept)], math.inf
        self._penalties.has_been_feasible = False
        self.move_to(self.sequence)

    def current_sequence(self) -> np.ndarray:
        """The sequence on which the ant stands. Unlike ``sequence``, it may break limits."""
        return self._best[: read_sequence(self.subproblem.data, self._linked, self._best)].copy()

    def anneal_everywhere(self, steps: int, hot: float, cold: float, adaptation: float) -> None:
        """Anneal everywhere, on from where the ant stands. Temperatures count in distances between neighbours."""
        weights = self._penalties
        slices = -(-steps // self.budget.slice)
        temperatures = hot * (cold / hot) ** np.linspace(0, 1, slices + 1)
        for at in range(slices):
            if self.budget.spent:
                return
            hot, cold = np.maximum(temperatures[at : at + 2], weights.lowest_temperature)
            cost, sequence = self._anneal(
                steps // slices, hot, cold, adaptation, self._everyone, weights.now, self.cost
            )
            weights.now = np.array(self._state.item()[:-2])
            if cost < self.cost:
                self.cost, self.sequence = cost, sequence
                weights.has_been_feasible = True
            if not weights.has_been_feasible:
                weights.raise_fast()

    def forget_best(self) -> None:
        """Let the next feasible sequence count as the best, even if an earlier one was cheaper."""
        self.cost = math.inf

    def anneal_around(
        self, sequence: np.ndarray, focus: np.ndarray, steps: int, hot: float, cold: float
    ) -> tuple[float, np.ndarray]:
        """Anneal around the customers in ``focus``. Returns the best found, and leaves the ant's own sequence alone."""
        self.move_to(sequence)
        return self._anneal(steps, hot, cold, min(200 / steps, 0.15), focus, self._penalties.moderate, math.inf)

    def _anneal(
        self,
        steps: int,
        hot: float,
        cold: float,
        adaptation: float,
        focus: np.ndarray,
        weights: np.ndarray,
        to_beat: float,
    ) -> tuple[float, np.ndarray]:
        unit = UNIT * self.subproblem.temperature_factor
        schedule = Schedule(steps, hot * unit, cold * unit, float(adaptation) * self.overloading, self.crossings)
        self._state[0] = *weights, to_beat, 0
        data = self.subproblem.for_this_thread()
        if self.most_routes is not None:
            data = data._replace(routes=data.routes[: self.most_routes])
        anneal(data, self._linked, self._removed, schedule, focus, self.stream, self._state, self._best)
        report_failure(self.budget.run.instance)
        self.steps += steps
        cost, length = self._state.item()[-2:]
        return cost, self._best[:length].copy()
