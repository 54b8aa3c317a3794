"""A problem of the user's, its solutions and the result of a colony on it. ``antvrp.aco`` is their public home."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from antvrp.model.parameters import name_of
from antvrp.model.result import BaseResult


@dataclass(frozen=True, eq=False)
class OwnSolution:
    """What one ant built.

    Attributes:
        cost: what your function returned.
        components: those that the ant chose, in their order, or what it gave to ``replace``.
    """

    cost: float
    components: np.ndarray


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class OwnResult(BaseResult):
    """The outcome of :func:`antvrp.aco.solve`. It tells the story of the search as :class:`antvrp.Result` does.

    Attributes:
        solution: the best ant. Its ``cost`` and ``components`` are repeated here.
        trails: one for each component. They started at 1.
        problem: the arguments ``function``, ``data``, ``components`` and ``maximise``.
        first_ants: for the package's own use: the size of the first ants' costs, their best, and their choices.
        checksum: by which the package notices that the ant or the data has changed since, and so may the cost.
    """

    solution: OwnSolution
    problem: Mapping[str, Any]
    first_ants: tuple[float, float, float] | None
    checksum: str | int  # a number in results of an older format, which cannot be compared
    best_known: float | None = None

    @property
    def gap(self) -> float | None:
        """How much worse than ``best_known`` the result is, in percent. None without one, or if it is 0."""
        if not self.best_known:
            return None
        return (
            100 * (self.best_known - self.cost if self.maximise else self.cost - self.best_known) / abs(self.best_known)
        )

    @property
    def cost(self) -> float:
        return self.solution.cost

    @property
    def components(self) -> np.ndarray:
        return self.solution.components

    @property
    def feasible(self) -> bool:
        """False if no ant returned a finite cost."""
        return math.isfinite(self.cost)

    @property
    def maximise(self) -> bool:
        return self.problem["maximise"]

    @property
    def name(self) -> str:
        """That of the ant's function."""
        function = self.problem["function"]
        return function if isinstance(function, str) else name_of(function)

    def is_for(self, problem: Mapping[str, Any]) -> bool:
        """Whether the arguments are the same. A function counts by its name, so its compiled form is the same."""
        ours, theirs = {**self.problem, "function": self.name}, {**problem, "function": name_of(problem["function"])}
        if ours["data"] is theirs["data"]:  # it may be a DataFrame, which numpy cannot compare
            ours["data"] = theirs["data"] = None
        try:
            np.testing.assert_equal(ours, theirs)
        except (AssertionError, ValueError):
            return False
        return True

    def __repr__(self) -> str:
        found = f"{'value' if self.maximise else 'cost'} {self.cost:.10g} with {len(self.components)} components"
        return f"Result({self.name}: {found}; {self._search()})"
