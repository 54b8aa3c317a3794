"""How an ant learns from the others: it grafts their routes, mends the seams, and keeps what is better."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from antvrp.methods.focused.ant import AnnealingAnt
from antvrp.methods.focused.sharing.grafts import Graft, best_graft
from antvrp.methods.focused.sharing.population import IndexedPlan, RankedPlans, draw
from antvrp.methods.focused.subproblem import UNIT


class _Anneal(NamedTuple):
    around: int  # customers in focus, near each one that is named
    steps: int  # for each customer in focus
    hot: float
    cold: float


_SHORT = _Anneal(8, 5, 0.06, 0.04)  # enough to see whether a graft has promise
_LONG = _Anneal(16, 40, 0.3, 0.05)
_ALONE = _Anneal(48, 90, 0.6, 0.05)  # around a random customer, if there is no graft to try
_PROMISING = 2.5 * UNIT  # above the ant's own cost
_DRAWS = 16  # arcs, for one graft
_SAME = 1e-2  # costs this close are taken for one solution


class KeptGraft(NamedTuple):
    graft: Graft
    own: IndexedPlan
    leader: IndexedPlan
    mended: np.ndarray


@dataclass(frozen=True)
class Grafting:
    """One iteration's grafts, with the population and the ants' costs as they were when it began."""

    population: RankedPlans
    costs: list[float]
    steps: int  # for each ant
    shares: bool

    def send(self, ant: AnnealingAnt) -> list[KeptGraft]:
        """Let an ant try grafts for its share of the steps."""
        population, own, kept = self.population, ant.indexed, []
        wheel, until = population.wheel(own), ant.steps + self.steps - ant.extra_steps
        while ant.steps < until and not ant.budget.spent:
            graft = best_graft(own, population, draw(wheel, _DRAWS, ant.rng), ant.tried) if self.shares else None
            if graft is None:
                cost, sequence = _anneal_near(ant, ant.sequence, ant.rng.integers(ant.subproblem.n, size=1), _ALONE)
            else:
                cost, sequence = _mend(ant, graft, own, population.ranked[graft.leader])
            if cost >= ant.cost - _SAME:
                continue
            if graft is not None:
                if cost >= self.costs[population.closest(IndexedPlan.of(ant.subproblem, sequence))] - _SAME:
                    continue  # a copy of another ant adds nothing to the colony
                kept.append(KeptGraft(graft, own, population.ranked[graft.leader], sequence))
            ant.cost, ant.sequence = cost, sequence
            own = ant.indexed
            wheel = population.wheel(own)
        ant.extra_steps = ant.steps - until
        return kept


def _mend(ant: AnnealingAnt, graft: Graft, own: IndexedPlan, leader: IndexedPlan) -> tuple[float, np.ndarray]:
    """Make the graft and anneal along its seam: briefly, and then for longer if it has come close."""
    sequence, seam = graft.made(own, leader)
    if not len(seam):
        seam = own.routes["first"][graft.dropped][:1]
    cost, sequence = _anneal_near(ant, sequence, seam, _SHORT)
    if cost < ant.cost + _PROMISING and abs(cost - ant.cost) > _SAME:
        return min((cost, sequence), _anneal_near(ant, sequence, seam, _LONG), key=lambda found: found[0])
    return cost, sequence


def _anneal_near(
    ant: AnnealingAnt, sequence: np.ndarray, customers: np.ndarray, how: _Anneal
) -> tuple[float, np.ndarray]:
    focus = np.unique(ant.subproblem.data.near[customers, : how.around])
    return ant.anneal_around(sequence, focus, how.steps * len(focus), how.hot, how.cold)
