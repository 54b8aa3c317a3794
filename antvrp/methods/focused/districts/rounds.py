"""The last stage of a long run on a large instance: in each round, new districts, and a colony for each."""

import math
from collections.abc import Callable

from antvrp.methods.focused.budget import Budget, Span
from antvrp.methods.focused.colony import AnnealingColony, DistrictColony, UserChoices
from antvrp.methods.focused.districts.lone_ant import MOST_NODES
from antvrp.methods.focused.districts.partition import District
from antvrp.methods.focused.plans import Plan
from antvrp.methods.focused.subproblem import Subproblem


class Rounds:
    """``count`` rounds that share ``steps``."""

    def __init__(self, budget: Budget, settings: UserChoices, count: int, steps: float) -> None:
        self._budget = budget
        self._settings = settings
        self._count = count
        self._steps = steps
        self._number = -1
        self._districts: list[tuple[District, AnnealingColony | None]] = []

    @property
    def colonies(self) -> list[AnnealingColony]:
        return [colony for _, colony in self._districts if colony is not None]

    def advance(self, plan: Plan, span: Span, partition: Callable[[Plan], list[District]]) -> Plan:
        """Against the clock, a span can begin before the last one ended. It never goes back to an earlier round."""
        count = self._count
        for number in range(max(int(span.start * count), self._number), min(math.ceil(span.end * count), count)):
            if (of_round := span.within(number / count, (number + 1) / count)).steps:
                if number > self._number:
                    self._number = number
                    self._districts = []  # the old colonies leave memory before the new ones are made
                    self._districts = [(district, self._colony_for(district)) for district in partition(plan)]
                plan = self._advance_colonies(of_round)
        return plan

    def _colony_for(self, district: District) -> AnnealingColony | None:
        if district.size > MOST_NODES or self._budget.spent:
            return None
        instance = self._budget.run.instance
        subproblem = Subproblem(
            instance, district.plan, district.vehicles, district.counts, scales=self._settings.scales
        )
        steps = self._steps / self._count / instance.n * subproblem.n
        return DistrictColony(subproblem, self._budget, self._settings, steps, district.seed)

    def _advance_colonies(self, span: Span) -> Plan:
        run = self._budget.run

        def advance(job: tuple[District, AnnealingColony | None]) -> Plan:
            district, colony = job
            if colony is None:
                return district.plan
            colony.advance(span._replace(steps=span.steps * district.size // run.instance.n))
            return colony.subproblem.plan(colony.best.sequence) if colony.best.cost < math.inf else district.plan

        run.solutions += span.steps
        return Plan.joined(run.in_parallel(advance, self._districts))
