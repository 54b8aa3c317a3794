"""What the update rules work with: the ants, their order and their leader, and the two ways to change trails.

A trail lies on a *component*, which is a number. In routing it is the arc ``i * (n + 1) + j``. An ant's *path* is the
list of its components.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from antvrp.runtime.jit import kernel

COMPONENT = np.uint32


class Paths(NamedTuple):
    """The path of ant a is ``components[starts[a]:starts[a + 1]]``."""

    components: np.ndarray
    starts: np.ndarray

    def of(self, ant: int) -> np.ndarray:
        return self.components[self.starts[ant] : self.starts[ant + 1]]


def nonzero(cost: Any) -> Any:
    """A plan that costs nothing deposits as if it cost 1. A route rule can make a cost negative; its size counts."""
    return abs(cost) + (cost == 0)


class Ants(NamedTuple):
    """What an update rule reads."""

    paths: Paths
    costs: np.ndarray
    faults: np.ndarray  # 0 for a feasible ant
    best_path: np.ndarray  # the best so far, of any iteration
    best_cost: float
    iteration: int
    choices: float  # how many an ant makes
    options: float  # in a choice, on average
    positive: Callable[[Any], Any] = nonzero  # from a cost to the L of its deposit 1 / L


def ranking(costs: np.ndarray, faults: np.ndarray) -> np.ndarray:
    """The ants from best to worst, feasible ones first, with one ant standing for all of its cost."""
    order = np.lexsort((costs, faults))
    ordered = np.minimum(costs[order], 1e300)  # inf - inf is no number
    distinct = np.ones(len(order), dtype=bool)
    distinct[1:] = np.abs(ordered[1:] - ordered[:-1]) > 1e-12 * np.abs(ordered[1:])
    return order[distinct]


@kernel
def deposit(trails: np.ndarray, path: np.ndarray, amount: float) -> None:
    """Add the amount to the trail of each component of the path."""
    for component in path:
        trails[component] += amount


@kernel
def deposit_each(trails: np.ndarray, paths: Paths, ants: np.ndarray, amounts: np.ndarray) -> None:
    """Each of these ants deposits its own amount."""
    for at, ant in enumerate(ants):
        deposit(trails, paths.components[paths.starts[ant] : paths.starts[ant + 1]], amounts[at])


@kernel
def blend(trails: np.ndarray, path: np.ndarray, kept: float, level: float) -> None:
    """The trail of each component of the path keeps the share ``kept``, and takes the rest from ``level``."""
    for component in path:
        trails[component] = kept * trails[component] + (1 - kept) * level


class Leader(NamedTuple):
    """The best solution since the last restart. The defaults are the state at a start, before any ant.

    A restart makes all trails equal again. If the best so far went on depositing, the ants would soon be back at it.
    So from then on the update rule sees only the leader.
    """

    restarts: int = 0
    waited: int = 0  # iterations since it was found
    faults: float = np.inf
    cost: float = np.inf
    path: np.ndarray = np.empty(0)

    def after(self, ants: Ants) -> "Leader":
        winner = ranking(ants.costs, ants.faults)[0]
        faults, cost = int(ants.faults[winner]), float(ants.costs[winner])
        if (faults, cost + 1e-12 * abs(cost)) < (self.faults, self.cost):
            return Leader(self.restarts, 0, faults, cost, ants.paths.of(winner).copy())
        return self._replace(waited=self.waited + 1)

    def leading(self, ants: Ants) -> Ants:
        """Until the first restart the best so far stays, since it may be the user's initial solution."""
        return ants._replace(best_path=self.path, best_cost=self.cost) if self.restarts else ants
