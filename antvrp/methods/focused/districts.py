"""Large instances: every iteration cuts the routes into districts afresh, and one ant anneals each.

This is the decomposition of the paper's authors' later D-Ants. Distances exist only within a district, and only
while its ant works, so memory grows with n.
"""

import math
from collections.abc import Callable
from functools import partial

import numpy as np

from antvrp.kernels.streams import new_streams
from antvrp.methods.focused.ant import Ant
from antvrp.methods.focused.budget import Budget, Span
from antvrp.methods.focused.cutting import District, cut
from antvrp.methods.focused.part import Part
from antvrp.methods.focused.plans import Plan
from antvrp.model import Solution

_MOST = 1_500  # customers in one part
_SIZE = 300  # customers in a district, or _ROUTES routes if those hold more
_ROUTES = 8
_WINDOW = 500  # customers
_HOT, _COLD = 1.6, 0.04  # with 4,000 steps for each customer
_ADAPTATION = 0.005
_FIRST_WEIGHT = 9.0  # high, since a district has little time to get rid of an overload


def search(start: Solution, budget: Budget, new_ant: Callable[..., Ant]) -> None:
    run, instance = budget.run, start.instance
    plan = Plan.of(start)
    hot = max(min(_HOT * (budget.steps / instance.n / 4000) ** 0.3, 2.0), 2 * _COLD)  # a short run must start cooler
    for span in budget.iterations(at_least=int(np.clip(budget.steps / instance.n / 40, 1, 60))):
        rng = np.random.default_rng([run.seed, len(run.history)])
        districts = cut(instance, plan, min(max(_SIZE, _ROUTES * instance.n / len(plan.routes)), _MOST), rng)
        found = run.in_parallel(partial(_improve, budget, new_ant, span, hot), districts)
        handing_in = run.seconds
        plan = Plan.joined(found)
        run.offer(solution := plan.solution(instance))
        run.solutions += span.steps
        assert run.best is not None
        run.record(run.best.cost, solution.cost, solution.cost)
        budget.reserve = run.seconds - handing_in


def _improve(budget: Budget, new_ant: Callable[..., Ant], span: Span, hot: float, district: District) -> Plan:
    """Anneal a district. One whose routes are too long for a part is done in windows around random customers."""
    instance, (plan, vehicles, counts, seed) = budget.run.instance, district
    rng, size = np.random.default_rng(seed), sum(map(len, plan.routes))
    windows = 1 if size <= _MOST else math.ceil(size / _WINDOW)
    steps, (hot, cold) = span.steps * size // instance.n // windows, span.temperatures(hot, _COLD)
    for window in range(windows):
        if budget.spent:
            break
        free = None
        if windows > 1:
            walk = np.concatenate(plan.routes)
            free = np.zeros(size, dtype=bool)
            free[instance.distance(rng.choice(walk), walk).argpartition(_WINDOW)[:_WINDOW]] = True
        part = Part(instance, plan, vehicles, free, counts)
        ant = new_ant(part, budget, new_streams(int(seed), window, 1), _FIRST_WEIGHT)
        ant.anneal_everywhere(steps - steps // 10, hot, cold, _ADAPTATION)
        earlier, ant.cost = ant.cost, math.inf  # go on from a late state, even if the start was cheaper
        ant.anneal_everywhere(steps // 10, cold, cold, 4 * _ADAPTATION)
        if min(earlier, ant.cost) < math.inf:
            plan = part.plan(ant.tour)
        elif counts is not None and ant.steps:  # an overload can move on to a district that has room
            plan = part.plan(ant.current_tour())
    return plan
