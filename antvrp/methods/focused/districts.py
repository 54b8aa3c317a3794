"""Large instances: the routes are cut into districts, again and again and each time differently.

This is the decomposition of the paper's authors' later D-Ants. Distances exist only within a district, so memory grows
with n. A run has up to three stages. Lone ants anneal clusters, if the routes are long. Lone ants anneal customers.
And in a long run, a colony works on each district, in several rounds.
"""

import math

import numpy as np

from antvrp.methods.focused.budget import Budget, Span
from antvrp.methods.focused.clusters import can_cluster
from antvrp.methods.focused.colony import Colony, DistrictColony, Settings
from antvrp.methods.focused.cutting import District, cut
from antvrp.methods.focused.lone_ant import MOST_NODES, LoneAnt
from antvrp.methods.focused.part import Part
from antvrp.methods.focused.plans import Plan
from antvrp.methods.focused.watching import report
from antvrp.model import Solution

_SIZE = 300  # customers in a district, or _ROUTES routes if those hold more
_ROUTES = 14
_FEWEST_ROUTES = 8  # where more would leave threads without a district
_STEPS_A_CUT = 40  # for each customer, at least, in districts of _SIZE; larger ones take longer to set up
_HOT, _COLD = 1.6, 0.04  # with 4,000 steps for each customer

_CLUSTERS_A_ROUTE = 10  # at first; they then shrink to single customers
_SMALLEST_CLUSTERS = 3  # customers; if the first clusters would be smaller, there are none
_CLUSTERS_A_DISTRICT = 700
_CLUSTER_STEPS, _MOST_FOR_CLUSTERS = 900, 0.6  # for each customer, and as a share of the run
_CLUSTER_TEMPERATURE = 0.5
_AFTER_CLUSTERS = 0.4  # at least, times the usual first temperature: more heat would undo their work

_ROUND = 15_000  # steps for each customer in a round of colonies, in districts of _SIZE
_FOR_COLONIES = 0.5  # of the run


def search(start: Solution, budget: Budget, settings: Settings) -> None:
    run, stages = budget.run, _Stages(start, budget, settings)
    for span in budget.iterations(at_least=stages.iterations):
        stages.advance(span, np.random.default_rng([run.seed, len(run.history)]))
        handing_in = run.seconds
        run.offer(solution := stages.plan.solution(run.instance))
        assert run.best is not None
        run.record(run.best.cost, solution.cost, solution.cost)
        budget.reserve = run.seconds - handing_in
        report(run, settings, stages.phase, stages.colonies)


class _Stages:
    def __init__(self, start: Solution, budget: Budget, settings: Settings) -> None:
        self._budget, self._settings, self._run, self._instance = budget, settings, budget.run, start.instance
        self.plan, steps = Plan.of(start), budget.steps / start.instance.n
        self._threads = budget.threads
        self.iterations = int(np.clip(steps / _STEPS_A_CUT / math.sqrt(self._district_size() / _SIZE), 1, 60))

        self._rounds = self._number_of_rounds(steps)
        self._colonies_from = 1 - _FOR_COLONIES * (self._rounds > 0)
        self._round, self._colonies = -1, list[tuple[District, Colony | None]]()

        self._largest_cluster = self._route_size() / _CLUSTERS_A_ROUTE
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
    def colonies(self) -> list[Colony]:
        return [colony for _, colony in self._colonies if colony is not None]

    @property
    def phase(self) -> str:
        return self.colonies[0].phase if self.colonies else self._lone_phase

    def advance(self, span: Span, rng: np.random.Generator) -> None:
        if (coarse := span.within(0, self._clusters_until)).steps:
            size = self._largest_cluster ** (1 - coarse.start)
            self._send_lone_ants(coarse.steps, (_CLUSTER_TEMPERATURE,) * 2, size, rng)
        if (fine := span.within(self._clusters_until, self._colonies_from)).steps:
            self._send_lone_ants(fine.steps, fine.temperatures(self._hot, _COLD), 1, rng)
        if (late := span.within(self._colonies_from, 1)).steps:
            assert self._run.best is not None
            if self._run.best.feasible:
                self._go_through_rounds(late, rng)
            else:  # only new cuts let an overload or a spare vehicle travel across the map
                self._send_lone_ants(late.steps, (_COLD, _COLD), 1, rng)

    def _go_through_rounds(self, span: Span, rng: np.random.Generator) -> None:
        """Against the clock, a span can begin before the last one ended. It never goes back to an earlier round."""
        rounds = self._rounds
        for number in range(max(int(span.start * rounds), self._round), min(math.ceil(span.end * rounds), rounds)):
            if (of_round := span.within(number / rounds, (number + 1) / rounds)).steps:
                if number > self._round:
                    self._found_colonies(number, rng)
                self._advance_colonies(of_round)

    def _send_lone_ants(
        self, steps: int, temperatures: tuple[float, float], cluster_size: float, rng: np.random.Generator
    ) -> None:
        self._lone_phase = "clusters" if cluster_size > 1 else "districts"
        most = self._district_size()
        if cluster_size > 1:
            most = max(most, min(_CLUSTERS_A_DISTRICT * cluster_size, self._instance.n / self._threads))
        ant = LoneAnt(self._budget, self._settings.new_ant, steps, temperatures, cluster_size)
        self.plan = Plan.joined(self._run.in_parallel(ant.improve, cut(self._instance, self.plan, most, rng)))
        self._run.solutions += steps

    def _found_colonies(self, number: int, rng: np.random.Generator) -> None:
        steps = self._budget.steps * _FOR_COLONIES / self._rounds / self._instance.n
        self._round, self._colonies = number, []
        for district in cut(self._instance, self.plan, self._district_size(), rng):
            colony = None
            if district.size <= MOST_NODES and not self._budget.spent:
                part = Part(self._instance, district.plan, district.vehicles, district.counts)
                colony = DistrictColony(part, self._budget, self._settings, steps * part.n, district.seed)
            self._colonies.append((district, colony))

    def _advance_colonies(self, span: Span) -> None:
        def advance(job: tuple[District, Colony | None]) -> Plan:
            district, colony = job
            if colony is None:
                return district.plan
            colony.advance(span._replace(steps=span.steps * district.size // self._instance.n))
            return colony.part.plan(colony.best.tour) if colony.best.cost < math.inf else district.plan

        self.plan = Plan.joined(self._run.in_parallel(advance, self._colonies))
        self._run.solutions += span.steps

    def _number_of_rounds(self, steps: float) -> int:
        """As many as the steps for each customer allow, and at least one if the user asked for several ants."""
        if self._settings.ants == 1 or 3 * self._route_size() > MOST_NODES:  # a district would not fit in a part
            return 0
        rounds = int(_FOR_COLONIES * steps / (_ROUND * self._district_size() / _SIZE))
        return max(rounds, self._settings.ants is not None)

    def _route_size(self) -> float:
        return self._instance.n / len(self.plan.routes)

    def _district_size(self) -> float:
        routes = min(max(len(self.plan.routes) / self._threads, _FEWEST_ROUTES), _ROUTES)
        return min(max(_SIZE, routes * self._route_size()), MOST_NODES)
