"""Instances that fit in one subproblem: a single colony spends the whole budget."""

import math

import numpy as np

from antvrp.methods.focused.budget import Budget
from antvrp.methods.focused.colony import AnnealingColony, UserChoices
from antvrp.methods.focused.subproblem import Subproblem
from antvrp.methods.focused.watching import report


def search(subproblem: Subproblem, budget: Budget, settings: UserChoices) -> None:
    run, offered = budget.run, math.inf
    colony = AnnealingColony(subproblem, budget, settings, budget.steps, run.seed)
    for span in budget.iterations(at_least=60):
        run.solutions += colony.advance(span)
        best = colony.best
        if best.cost < offered:
            offered = best.cost
            run.offer(subproblem.plan(best.sequence).solution(run.instance))
        elif best.cost == math.inf:  # a run that finds nothing feasible returns the plan that breaks the fewest limits
            ant = colony.ants[len(run.history) % len(colony.ants)]
            if ant.steps:
                run.offer(subproblem.plan(ant.current_sequence()).solution(run.instance))
        costs = [ant.cost / subproblem.scale for ant in colony.ranked] or [math.nan]
        assert run.best is not None
        run.record(run.best.cost, costs[0], float(np.mean(costs)))
        report(run, settings, colony.phase, [colony])
