"""What a callback of ``focused`` sees. Plans and trails are worked out only when it asks for them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from antvrp.methods.focused.colony import AnnealingColony, UserChoices
from antvrp.methods.focused.sharing.grafting import KeptGraft
from antvrp.methods.focused.subproblem import Subproblem
from antvrp.model import Instance, Solution, checks
from antvrp.runtime.run import Run


@dataclass(frozen=True)
class GraftRecord:
    """A graft that an ant has kept. In a district, the three plans hold only that district's routes.

    Attributes:
        before: the ant's plan.
        leader: the plan from which it took routes.
        dropped: the routes of ``before`` that it gave up.
        taken: the routes of ``leader`` that it took over.
        after: its plan once the seam was mended.
    """

    before: Solution
    leader: Solution
    dropped: list[list[int]]
    taken: list[list[int]]
    after: Solution

    @property
    def seam(self) -> list[int]:
        """The customers on only one side of the exchange."""
        dropped, taken = ({c for route in routes for c in route} for routes in (self.dropped, self.taken))
        return sorted(dropped ^ taken)


@dataclass(frozen=True)
class FocusedIteration:
    """The state after an iteration.

    Attributes:
        number: counted from 1.
        phase: ``"apart"`` or ``"follow"``; for a large instance also ``"clusters"`` or ``"districts"``.
        best: the best solution so far.
    """

    number: int
    phase: str
    best: Solution
    _sequences: list[tuple[Subproblem, list[np.ndarray]]] = field(repr=False)  # of each colony, by rank
    _grafts: list[tuple[Subproblem, KeptGraft]] = field(repr=False)

    @cached_property
    def ants(self) -> list[Solution]:
        """The best plan of each ant that has one within the limits, by rank.

        With districts, they come colony after colony, and each holds only its district's routes. Lone ants have none.
        """
        return [
            subproblem.plan(sequence).solution(self.best.instance)
            for subproblem, sequences in self._sequences
            for sequence in sequences
        ]

    @cached_property
    def trails(self) -> np.ndarray:
        """For each arc, the rank weights of the ants that use it. It is for pictures: the search does not use it."""
        instance = self.best.instance
        checks.size(instance.n, checks.MAX_MATRIX_CUSTOMERS, "a full matrix of trails")
        trails = np.zeros((instance.n + 1, instance.n + 1))
        amounts = [amount for _, sequences in self._sequences for amount in range(len(sequences), 0, -1)]
        for ant, amount in zip(self.ants, amounts, strict=True):
            arcs = {*ant.arcs, *((j, i) for i, j in ant.arcs if instance.symmetric)}
            trails[tuple(np.array(list(arcs)).T)] += amount
        return trails

    @cached_property
    def grafts(self) -> list[GraftRecord]:
        """Those that the ants kept in this iteration."""
        return [_record(self.best.instance, subproblem, kept) for subproblem, kept in self._grafts]


def report(run: Run, settings: UserChoices, phase: str, colonies: Sequence[AnnealingColony]) -> None:
    """Call the user's callback, if there is one."""
    if settings.callback is not None:
        assert run.best is not None
        sequences = [(colony.subproblem, [ant.sequence for ant in colony.ranked]) for colony in colonies]
        grafts = [(colony.subproblem, kept) for colony in colonies for kept in colony.grafts]
        run.stop_if(settings.callback(FocusedIteration(len(run.history), phase, run.best, sequences, grafts)))


def _record(instance: Instance, subproblem: Subproblem, kept: KeptGraft) -> GraftRecord:
    before, leader, after = (
        subproblem.plan(sequence) for sequence in (kept.own.sequence, kept.leader.sequence, kept.mended)
    )
    return GraftRecord(
        before=before.solution(instance),
        leader=leader.solution(instance),
        dropped=[before.routes[r].tolist() for r in np.flatnonzero(kept.graft.dropped)],
        taken=[leader.routes[r].tolist() for r in np.flatnonzero(kept.graft.taken)],
        after=after.solution(instance),
    )
