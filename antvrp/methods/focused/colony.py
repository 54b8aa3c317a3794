"""A colony on one subproblem. Its ants first anneal apart, and then take routes from each other."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import cycle
from typing import Any

from antvrp.methods.focused.ant import AnnealingAnt
from antvrp.methods.focused.budget import Budget, Span
from antvrp.methods.focused.sampling import RuleScales
from antvrp.methods.focused.sharing.grafting import Grafting, KeptGraft
from antvrp.methods.focused.sharing.population import RankedPlans
from antvrp.methods.focused.subproblem import UNIT, Subproblem
from antvrp.runtime.streams import new_streams

_APART_TEMPERATURES = 1.3, 0.08  # the first and the last
_APART_WITH_WINDOWS = 6.0, 0.08  # their first plan is poor, so the ants start hotter
_APART_IN_A_DISTRICT = 0.8, 0.08  # its first plan is good
_FORGET_AT = 0.2  # of the time apart; by then an ant is far from its first plan
_LEAST_FOLLOWING, _MORE_FOLLOWING = 0.03, 0.35  # of the run: for one ant, and on top of that for very many

_FIRST_WEIGHT = 6.0
_STEPS_AN_ANT = 2000  # of the whole run's, for each customer
_SLOW_STEPS_AN_ANT = 5  # the same with windows or a fleet, times the number of customers
_SLOWER_WITH_RULES = 3  # times, for a step
_MANY_ANTS, _MOST_ANTS = 16, 64
_FEWER = (0, 1, 2, 1)  # routes, for the ants in turn
_LONG = 10  # customers on a route
_LIMIT_AT = 0.08  # of the time apart
_REVIEWS = {0.2: 0.08, 0.35: 0.04, 0.5: 0.02}  # when, and what is much dearer then: so many units for each customer


@dataclass(frozen=True)
class UserChoices:
    """What the user chose. ``ants`` is None if the budget decides. ``scales`` are those of the user's rules."""

    new_ant: Callable[..., AnnealingAnt]
    ants: int | None
    shares: bool
    callback: Callable[[Any], Any] | None
    scales: RuleScales


class AnnealingColony:
    """Its ants share ``steps``, and work on the run's threads.

    Attributes:
        phase: that of the last span.
        grafts: those that were kept in the last span.
    """

    _resting_ants = 0  # they do not anneal apart

    def __init__(self, subproblem: Subproblem, budget: Budget, settings: UserChoices, steps: float, seed: int) -> None:
        self.subproblem = subproblem
        self._budget = budget
        self._shares = settings.shares
        count = settings.ants or _size_for(subproblem, steps, self._threads)
        streams = new_streams(seed, 0, count + self._resting_ants)
        self.ants = [settings.new_ant(subproblem, budget, stream.copy(), _FIRST_WEIGHT) for stream in streams[:, None]]
        self._annealing = self.ants[:count]
        self._adaptation = min(max(1000 * count / max(steps, 1), 0.012), 0.3)
        self._apart = _APART_WITH_WINDOWS if subproblem.data.has_windows else _APART_TEMPERATURES
        self._follow_from = 1 - _LEAST_FOLLOWING - _MORE_FOLLOWING * (1 - len(self.ants) ** -0.7)
        self._varies_route_counts = pays_to_vary(subproblem)
        self._apart_so_far = 0.0
        self.phase = "apart"
        self.grafts: list[KeptGraft] = []

    @property
    def best(self) -> AnnealingAnt:
        return min(self.ants, key=lambda ant: ant.cost)

    @property
    def ranked(self) -> list[AnnealingAnt]:
        """The ants that have a feasible sequence, the best first."""
        return sorted((ant for ant in self.ants if ant.cost < math.inf), key=lambda ant: ant.cost)

    def advance(self, span: Span) -> int:
        """Work through a span of the colony's time. Returns the steps that this took."""
        before, self.grafts = sum(ant.steps for ant in self.ants), []
        self._anneal_apart(span.within(0, self._follow_from))
        self._follow(span.within(self._follow_from, 1))
        return sum(ant.steps for ant in self.ants) - before

    @property
    def _threads(self) -> int:
        return self._budget.threads

    def _for_each(self, work: Callable[[AnnealingAnt], Any], ants: list[AnnealingAnt]) -> list[Any]:
        return self._budget.run.in_parallel(work, ants)

    def _anneal_apart(self, span: Span) -> None:
        if span.steps and self._varies_route_counts:
            adjust_route_counts(self.ants, self._apart_so_far, span.start)
            self._apart_so_far = span.start
        self._anneal_everywhere(span)

    def _anneal_everywhere(self, span: Span) -> None:
        if span.steps:
            steps, (hot, cold) = max(span.steps // len(self._annealing), 1), span.temperatures(*self._apart)
            self._for_each(lambda ant: ant.anneal_everywhere(steps, hot, cold, self._adaptation), self._annealing)

    def _follow(self, span: Span) -> None:
        """Fewer and fewer of the best ants try grafts as the phase goes on. All still offer their routes."""
        if not span.steps:
            return
        for ant in self.ants:
            ant.most_routes = None
        if not (ranked := self.ranked):
            self._anneal_everywhere(span)  # nobody has found a feasible plan yet
            return
        self.phase, fewest = "follow", max(2, self._threads)
        active = ranked[: fewest * max(round((len(self.ants) / fewest) ** (1 - span.start)), 1)]
        population = RankedPlans([ant.indexed for ant in ranked], self.subproblem.data.symmetric)
        grafting = Grafting(population, [ant.cost for ant in ranked], span.steps // len(active), self._shares)
        self.grafts = [graft for kept in self._for_each(grafting.send, active) for graft in kept]


class DistrictColony(AnnealingColony):
    """One of many colonies, each on one thread, that start from a good plan.

    Most ants never beat that plan. They forget it, or else all would have the same routes. One more ant keeps it.
    """

    _resting_ants = 1

    def __init__(self, subproblem: Subproblem, budget: Budget, settings: UserChoices, steps: float, seed: int) -> None:
        super().__init__(subproblem, budget, settings, steps, seed)
        self.ants[-1].anneal_everywhere(1, 1e-9, 1e-9, 0.0)  # to know its cost
        self._apart = _APART_IN_A_DISTRICT
        self._varies_route_counts = False  # new districts can have other numbers of routes
        self._must_forget = True

    @property
    def _threads(self) -> int:
        return 1

    def _for_each(self, work: Callable[[AnnealingAnt], Any], ants: list[AnnealingAnt]) -> list[Any]:
        return [work(ant) for ant in ants]

    def _anneal_apart(self, span: Span) -> None:
        if self._must_forget and span.end > _FORGET_AT:
            leaving = Span(span.start, max(span.start, _FORGET_AT), span.within(0, _FORGET_AT).steps)
            super()._anneal_apart(leaving)
            for ant in self._annealing:
                ant.forget_best()
            self._must_forget = False
            span = Span(leaving.end, span.end, span.steps - leaving.steps)
        super()._anneal_apart(span)


def _size_for(subproblem: Subproblem, steps: float, threads: int) -> int:
    """As many ants as can each anneal for long enough. Once there are many, more time also makes each anneal longer."""
    is_slow = subproblem.data.has_windows or subproblem.data.has_fleet
    ants = steps / subproblem.n / max(_STEPS_AN_ANT, _SLOW_STEPS_AN_ANT * subproblem.n if is_slow else 0)
    if subproblem.data.has_rules:
        ants /= _SLOWER_WITH_RULES
    ants = min(ants, math.sqrt(_MANY_ANTS * ants), _MOST_ANTS)
    return max(round(ants / threads), 1) * threads


def pays_to_vary(subproblem: Subproblem) -> bool:
    """Savings leave room on short routes, and merge long ones badly where the order of the stops is limited."""
    data = subproblem.data
    return subproblem.has_short_routes or bool((data.has_windows or data.has_rules) and not data.has_fleet)


def adjust_route_counts(ants: list[AnnealingAnt], since: float, now: float) -> None:
    """Let the ants try different numbers of routes. It does what is due between two shares of the time apart.

    A step moves only a few customers, and hardly ever empties a route. So while they are hot, most ants give up one or
    two routes. An ant gets a route back if it then finds no feasible plan, or only much dearer ones than the others.
    """
    subproblem, feasible = ants[0].subproblem, [ant for ant in ants if ant.cost < math.inf]
    margins = [margin for at, margin in _REVIEWS.items() if since < at <= now]
    if feasible and since < _LIMIT_AT <= now:
        usual = min(int((ant.sequence < 0).sum()) for ant in feasible)  # a negative number ends each route
        uses_every_vehicle = usual == len(subproblem.data.routes)  # then more routes would pay, not fewer
        for ant, fewer in zip(feasible, cycle(_FEWER), strict=False):
            if fewer and (subproblem.has_short_routes or subproblem.n >= _LONG * usual) and not uses_every_vehicle:
                ant.limit_routes(max(usual - fewer, subproblem.data.fewest_routes, 1))
    elif feasible and margins:
        too_dear = min(ant.cost for ant in feasible) + margins[0] * UNIT * subproblem.n
        for ant in ants:
            if ant.most_routes is not None and ant.cost > too_dear:
                ant.most_routes += 1
