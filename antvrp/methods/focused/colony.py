"""A colony on one part. Its ants first anneal apart, then follow each other's trails, and the last ones polish."""

import math
from collections.abc import Callable

import numpy as np

from antvrp.kernels.streams import new_streams
from antvrp.methods.focused.ant import Ant
from antvrp.methods.focused.budget import Budget, Span
from antvrp.methods.focused.grafting import Grafting
from antvrp.methods.focused.part import Part
from antvrp.methods.focused.trails import Trails

_APART_TEMPERATURES, _POLISH_TEMPERATURES = (1.3, 0.08), (0.1, 0.03)  # the first and last temperature of each phase
_APART_WITH_WINDOWS = 3.0, 0.08  # their first plan is poor, so the ants start hotter
_POLISH_FROM = 0.97  # of the run

_FIRST_WEIGHT = 6.0
_STEPS_AN_ANT = 1700  # of the whole run's, for each customer, at 200 customers
_MORE_WITH_WINDOWS = 2  # times as many ants


def size_for(n: int, budget: Budget) -> int:
    """As many ants as can each anneal for long enough; a larger instance needs longer for each customer too."""
    more = 1 if budget.run.instance.time_windows is None else _MORE_WITH_WINDOWS
    ants = min(round(more * budget.steps / n / (_STEPS_AN_ANT * max(n, 140) / 200)), 32)
    threads = budget.run.threads if budget.timed else 1
    return max(round(ants / threads), 1) * threads


class Colony:
    def __init__(self, part: Part, budget: Budget, new_ant: Callable[..., Ant], count: int, pheromone: bool) -> None:
        self.part, self.budget, self.run, self.pheromone = part, budget, budget.run, pheromone
        streams = new_streams(self.run.seed, 0, count)
        self.ants = [new_ant(part, budget, streams[at : at + 1].copy(), _FIRST_WEIGHT) for at in range(count)]
        self._count, self._offered = count, math.inf
        self._adaptation = min(max(1000 * count / max(budget.steps, 1), 0.012), 0.3)
        self._apart = _APART_WITH_WINDOWS if part.data.has_windows else _APART_TEMPERATURES
        self._polishing = False

    def search(self) -> None:
        apart = _POLISH_FROM - 0.25 * (1 - self._count**-0.7)  # the more ants, the more they can learn from each other
        for span in self.budget.iterations(at_least=60):
            self._anneal_everywhere(span.within(0, apart), self._apart)
            self._follow(span.within(apart, _POLISH_FROM))
            self._polish(span.within(_POLISH_FROM, 1))
            self._record()

    def _anneal_everywhere(self, span: Span, temperatures: tuple[float, float]) -> None:
        if span.steps:
            steps, (hot, cold) = max(span.steps // len(self.ants), 1), span.temperatures(*temperatures)
            self.run.in_parallel(lambda ant: ant.anneal_everywhere(steps, hot, cold, self._adaptation), self.ants)
            self.run.solutions += steps * len(self.ants)

    def _follow(self, span: Span) -> None:
        """The colony shrinks to its best few as the phase goes on. All that it began with still lay trails."""
        ranked = sorted((ant for ant in self.ants if ant.cost < math.inf), key=lambda ant: ant.cost)
        if not ranked:
            self._anneal_everywhere(span, self._apart)  # nobody has found a feasible plan yet
        elif span.steps:
            fewest = max(2, self.run.threads if self.budget.timed else 1)
            active = ranked[: fewest * max(round((self._count / fewest) ** (1 - span.start)), 1)]
            trails = Trails([ant.layout for ant in ranked], self.part.data.symmetric)
            costs = [ant.cost for ant in ranked]
            grafting = Grafting(trails, costs, span.steps // len(active), self.pheromone)
            before = sum(ant.steps for ant in active)
            self.run.in_parallel(grafting.send, active)
            self.run.solutions += sum(ant.steps for ant in active) - before

    def _polish(self, span: Span) -> None:
        if span.steps and not self._polishing:
            self._polishing = True
            best = min(self.ants, key=lambda ant: ant.cost)
            self.ants = self.ants[: self.run.threads if self.budget.timed else 1]
            for ant in self.ants if best.cost < math.inf else ():
                ant.cost, ant.tour = best.cost, best.tour
                ant.move_to(best.tour)
        self._anneal_everywhere(span, _POLISH_TEMPERATURES)

    def _record(self) -> None:
        run, best = self.run, min(self.ants, key=lambda ant: ant.cost)
        if best.cost < self._offered:
            self._offered = best.cost
            run.offer(self.part.plan(best.tour).solution(run.instance))
        elif best.cost == math.inf and best.steps:  # so that a run that finds nothing can say who is late or left over
            run.offer(self.part.plan(best.current_tour()).solution(run.instance))
        costs = [ant.cost / self.part.scale for ant in self.ants if ant.cost < math.inf] or [math.nan]
        assert run.best is not None
        run.record(run.best.cost, min(costs), float(np.mean(costs)))
