"""One ant anneals a district for one iteration: customer by customer, in windows, or in clusters."""

import math
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from antvrp.methods.focused.ant import AnnealingAnt
from antvrp.methods.focused.budget import Budget
from antvrp.methods.focused.colony import UserChoices
from antvrp.methods.focused.districts.partition import District
from antvrp.methods.focused.nodes import Clusters, Nodes
from antvrp.methods.focused.plans import Plan
from antvrp.methods.focused.subproblem import Subproblem
from antvrp.runtime.streams import new_streams

MOST_NODES = 1_800  # in one subproblem
_WINDOW = 500  # customers
_ADAPTATION = 0.005
_FIRST_WEIGHT = 9.0  # high, since a district has little time to get rid of an overload


class LoneAnt(NamedTuple):
    budget: Budget
    settings: UserChoices
    steps: int  # for all districts together
    temperatures: tuple[float, float]
    cluster_size: float

    def improve(self, district: District) -> Plan:
        """A district whose routes are too long for a subproblem is done in windows around random customers."""
        instance, plan, size = self.budget.run.instance, district.plan, district.size
        rng = np.random.default_rng(district.seed)
        windows = 1 if size <= MOST_NODES * self.cluster_size else math.ceil(size / _WINDOW)
        for window in range(windows):
            if self.budget.spent:
                break
            as_nodes: Callable[..., Nodes] = Nodes
            if windows > 1:
                walk, free = np.concatenate(plan.routes), np.zeros(size, dtype=bool)
                free[instance.distance(rng.choice(walk), walk).argpartition(_WINDOW)[:_WINDOW]] = True
                as_nodes = partial(Nodes, opens=free | np.roll(free, 1))
            elif self.cluster_size > 1:
                as_nodes = partial(Clusters, size=self.cluster_size, rng=rng)
            subproblem = Subproblem(instance, plan, district.vehicles, district.counts, as_nodes, self.settings.scales)
            stream = new_streams(district.seed, window, 1)
            # It may not raise its temperature, since it has no time to cool again.
            ant = self.settings.new_ant(subproblem, self.budget, stream, _FIRST_WEIGHT, may_raise_temperature=False)
            if self._anneal(ant, self.steps * size // instance.n // windows):
                plan = subproblem.plan(ant.sequence)
            elif district.counts is not None and ant.steps:  # an overload can move on to a district that has room
                plan = subproblem.plan(ant.current_sequence())
        return plan

    def _anneal(self, ant: AnnealingAnt, steps: int) -> bool:
        """Whether the ant found a feasible sequence."""
        hot, cold = self.temperatures
        ant.anneal_everywhere(steps - steps // 10, hot, cold, _ADAPTATION)
        earlier = ant.cost
        ant.forget_best()  # go on from a late state, even if the start was cheaper
        ant.anneal_everywhere(steps // 10, cold, cold, 4 * _ADAPTATION)
        return min(earlier, ant.cost) < math.inf
