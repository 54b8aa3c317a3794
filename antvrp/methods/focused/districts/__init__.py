"""Large instances: the routes are divided into districts, again and again and each time differently.

This is the decomposition of the paper's authors' later D-Ants. Distances exist only within a district, so memory grows
with n. A run has up to three stages. Lone ants anneal clusters, if the routes are long. Lone ants anneal customers.
And in a long run, a colony works on each district, in several rounds.
"""

import math

import numpy as np

from antvrp.methods.focused.budget import Budget, Span
from antvrp.methods.focused.colony import UserChoices
from antvrp.methods.focused.districts.lone_ant import MOST_NODES, LoneAnt
from antvrp.methods.focused.districts.partition import partition
from antvrp.methods.focused.districts.rounds import Rounds
from antvrp.methods.focused.nodes import can_cluster
from antvrp.methods.focused.plans import Plan
from antvrp.methods.focused.watching import report
from antvrp.model import Solution

_SIZE = 300  # customers in a district, or _ROUTES routes if those hold more
_ROUTES = 14
_FEWEST_ROUTES = 8  # where more would leave threads without a district
_STEPS_A_PARTITION = 40  # for each customer, at least, in districts of _SIZE; larger ones take longer to set up
_HOT, _COLD = 1.6, 0.04  # with 4,000 steps for each customer

_CLUSTERS_A_ROUTE = 10  # at first; they then shrink to single customers
_SMALLEST_CLUSTERS = 3  # customers; if the first clusters would be smaller, there are none
_CLUSTERS_A_DISTRICT = 700
_CLUSTER_STEPS, _MOST_FOR_CLUSTERS = 900, 0.6  # for each customer, and as a share of the run
_CLUSTER_TEMPERATURE = 0.5
_AFTER_CLUSTERS = 0.4  # at least, times the usual first temperature: a higher one would undo their work

_ROUND = 15_000  # steps for each customer in a round of colonies, in districts of _SIZE
_FOR_COLONIES = 0.5  # of the run


def search(start: Solution, budget: Budget, settings: UserChoices) -> None:
    run, stages = budget.run, _Stages(start, budget, settings)
    for span in budget.iterations(at_least=stages.iterations):
        stages.advance(span, np.random.default_rng([run.seed, len(run.history)]))
        handing_in = run.seconds
        run.offer(solution := stages.plan.solution(run.instance))
        assert run.best is not None
        run.record(run.best.cost, solution.cost, solution.cost)
        budget.reserve = run.seconds - handing_in
        report(run, settings, stages.phase, stages.rounds.colonies)


class _Stages:
    def __init__(self, start: Solution, budget: Budget, settings: UserChoices) -> None:
        self._budget, self._settings, self._run, self._instance = budget, settings, budget.run, start.instance
        self.plan, steps = Plan.of(start), budget.steps / start.instance.n
        self._threads = budget.threads
        self.iterations = int(
            np.clip(steps / _STEPS_A_PARTITION / math.sqrt(self._district_size(self.plan) / _SIZE), 1, 60)
        )

        rounds = self._number_of_rounds(steps)
        self.rounds = Rounds(budget, settings, rounds, budget.steps * _FOR_COLONIES)
        self._colonies_from = 1 - _FOR_COLONIES * (rounds > 0)

        self._largest_cluster = self._route_size(self.plan) / _CLUSTERS_A_ROUTE
        has_clusters = can_cluster(start.instance) and self._largest_cluster >= _SMALLEST_CLUSTERS
        for_clusters = _CLUSTER_STEPS / max(steps, 1) if has_clusters else 0.0
        self._clusters_until = min(for_clusters, _MOST_FOR_CLUSTERS * self._colonies_from)

        steps *= self._colonies_from - self._clusters_until
        hot = _HOT * (steps / 4000) ** 0.3  # a short run must start cooler
        if has_clusters:
            hot *= float(np.clip(steps / 4000, _AFTER_CLUSTERS, 1))
        self._hot = float(np.clip(hot, 2 * _COLD, 2.0))
        self._lone_phase = "districts"

    @property
    def phase(self) -> str:
        return self.rounds.colonies[0].phase if self.rounds.colonies else self._lone_phase

    def advance(self, span: Span, rng: np.random.Generator) -> None:
        if (coarse := span.within(0, self._clusters_until)).steps:
            size = self._largest_cluster ** (1 - coarse.start)
            self._send_lone_ants(coarse.steps, (_CLUSTER_TEMPERATURE,) * 2, size, rng)
        if (fine := span.within(self._clusters_until, self._colonies_from)).steps:
            self._send_lone_ants(fine.steps, fine.temperatures(self._hot, _COLD), 1, rng)
        if (late := span.within(self._colonies_from, 1)).steps:
            assert self._run.best is not None
            if self._run.best.feasible:
                self.plan = self.rounds.advance(
                    self.plan, late, lambda plan: partition(self._instance, plan, self._district_size(plan), rng)
                )
            else:  # only new districts let an overload or a spare vehicle travel across the map
                self._send_lone_ants(late.steps, (_COLD, _COLD), 1, rng)

    def _send_lone_ants(
        self, steps: int, temperatures: tuple[float, float], cluster_size: float, rng: np.random.Generator
    ) -> None:
        self._lone_phase = "clusters" if cluster_size > 1 else "districts"
        most = self._district_size(self.plan)
        if cluster_size > 1:
            most = max(most, min(_CLUSTERS_A_DISTRICT * cluster_size, self._instance.n / self._threads))
        ant = LoneAnt(self._budget, self._settings, steps, temperatures, cluster_size)
        self.plan = Plan.joined(self._run.in_parallel(ant.improve, partition(self._instance, self.plan, most, rng)))
        self._run.solutions += steps

    def _number_of_rounds(self, steps: float) -> int:
        """As many as the steps for each customer allow, and at least one if the user asked for several ants."""
        fits_in_a_subproblem = 3 * self._route_size(self.plan) <= MOST_NODES  # a district can have three routes
        if self._settings.ants == 1 or not fits_in_a_subproblem:
            return 0
        rounds = int(_FOR_COLONIES * steps / (_ROUND * self._district_size(self.plan) / _SIZE))
        return max(rounds, self._settings.ants is not None)

    def _route_size(self, plan: Plan) -> float:
        return self._instance.n / len(plan.routes)

    def _district_size(self, plan: Plan) -> float:
        routes = min(max(len(plan.routes) / self._threads, _FEWEST_ROUTES), _ROUTES)
        return min(max(_SIZE, routes * self._route_size(plan)), MOST_NODES)
