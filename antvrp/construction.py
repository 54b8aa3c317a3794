"""How one ant builds a solution (eq. 9 and 10): the paper's way down the savings list, and three older ways.

Every construction draws each option with a probability in proportion to ``heuristic**beta * trail**alpha``. They
differ in what the options are, and in the heuristic that they use unless they are given one.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from antvrp.kernels.construct.attractiveness import new_attractiveness
from antvrp.kernels.construct.builder import Builder
from antvrp.kernels.construct.salesman import SalesmanBuilder
from antvrp.kernels.construct.savings_ant import SavingsBuilder, new_window
from antvrp.kernels.construct.walk import NearestNeighbourBuilder, WalkBuilder
from antvrp.kernels.tours import empty_tours, to_solution
from antvrp.model import Instance, Solution, checks
from antvrp.model.arc_values import checked_heuristic, checked_trails, refuse_cells
from antvrp.runtime.streams import new_streams
from antvrp.savings import list_of, savings_list

if TYPE_CHECKING:
    import pandas as pd

__all__ = ["Merge", "construct", "nearest_neighbour", "trace", "walk"]

CONSTRUCTIONS = ("savings", "nearest-neighbour", "walk", "tour")
VISIBILITIES = ("savings", "savings-per-distance")
_FEWEST_CANDIDATES = 6  # n / 4 would leave an ant hardly any choice among a few customers


@dataclass(frozen=True, eq=False)
class Merge:
    """One decision of an ant.

    Attributes:
        candidates: the k best feasible pairs, indexed by their row in the savings list, with the columns i, j,
            saving, trail, probability and chosen.
        pair: the pair that the ant drew.
        saving: what that merge saved.
    """

    candidates: "pd.DataFrame"
    pair: tuple[int, int]
    saving: float
    before: Solution
    after: Solution


def construct(
    instance: Instance,
    trails: np.ndarray | None = None,
    *,
    k: int | None = None,
    alpha: float = 5,
    beta: float = 5,
    heuristic: Any = None,
    q0: float = 0,
    seed: int = 0,
    iteration: int = 1,
    ant: int = 0,
) -> Solution:
    """One ant's solution. It merges routes until no merge with a positive saving is feasible.

    Each time it takes the k feasible pairs with the largest savings (by default n / 4, and at least 6) and draws one,
    with a probability (eq. 10) in proportion to its attractiveness ``saving**beta * trail**alpha`` (eq. 9).

    Args:
        trails: without them, all arcs have the same. On a symmetric instance, a pair has the mean of both directions.
        heuristic: an array, or a function from the instance to one, that takes the place of the savings.
        q0: the chance of taking the most attractive candidate without a draw.
        seed, iteration, ant: they name a random stream, the one that this ant has in :func:`antvrp.solve`.
    """
    return _one_ant(
        DecisionRule("savings", heuristic, k, alpha, beta, q0).builder(instance), trails, seed, iteration, ant
    )


def nearest_neighbour(
    instance: Instance,
    trails: np.ndarray | None = None,
    *,
    k: int | None = None,
    alpha: float = 5,
    beta: float = 5,
    heuristic: Any = None,
    q0: float = 0,
    seed: int = 0,
    iteration: int = 1,
    ant: int = 0,
) -> Solution:
    """One ant of ``standard-as``, which fills one vehicle at a time. Ant number a starts at customer a + 1.

    It draws each next stop from the k customers nearest to it. The arguments are those of :func:`construct`.
    """
    builder = DecisionRule("nearest-neighbour", heuristic, k, alpha, beta, q0).builder(instance)
    return _one_ant(builder, trails, seed, iteration, ant)


def walk(
    instance: Instance,
    trails: np.ndarray | None = None,
    *,
    alpha: float = 1,
    beta: float = 1,
    heuristic: Any = None,
    q0: float = 0,
    seed: int = 0,
    iteration: int = 1,
    ant: int = 0,
) -> Solution:
    """One ant of ``ant-system``. It draws each next stop from all customers that fit and the depot.

    Its heuristic is 1 / distance. The arguments are those of :func:`construct`.
    """
    return _one_ant(
        DecisionRule("walk", heuristic, None, alpha, beta, q0).builder(instance), trails, seed, iteration, ant
    )


def trace(
    instance: Instance,
    trails: np.ndarray | None = None,
    *,
    k: int | None = None,
    alpha: float = 5,
    beta: float = 5,
    seed: int = 0,
    iteration: int = 1,
    ant: int = 0,
) -> list[Merge]:
    """Every decision that :func:`construct` takes with the same arguments. With ``k=1`` that is Clarke-Wright."""
    import pandas as pd

    builder, listed = DecisionRule("savings", None, k, alpha, beta).builder(instance), savings_list(instance)
    assert isinstance(builder, SavingsBuilder)
    builder.follow(checked_trails(instance, trails))
    window, tours = new_window(builder.k), empty_tours(instance, 1)
    before, merges = Solution(instance, [[c] for c in range(1, instance.n + 1)]), list[Merge]()
    while True:
        # Run the same ant again, one merge further, and read the window that it leaves behind.
        size, slot = builder.build_part(_stream(seed, iteration, ant), tours, window, len(merges) + 1)
        if size == 0:
            return merges
        rows, cumulative = window.row[:size], window.cumulative[:size]
        i, j, saving = listed.i[rows], listed.j[rows], listed.saving[rows]
        table = {"i": i, "j": j, "saving": saving, "trail": builder.attractiveness.trail[rows]}
        table |= {"probability": np.diff(cumulative, prepend=0) / cumulative[-1], "chosen": np.arange(size) == slot}
        after = to_solution(instance, tours[0])
        candidates = pd.DataFrame(table, index=rows.astype(int)).sort_index()
        merges.append(Merge(candidates, (int(i[slot]), int(j[slot])), float(saving[slot]), before, after))
        before = after


@dataclass(frozen=True)
class DecisionRule:
    """How the ants of a colony decide."""

    construction: str
    heuristic: Any
    k: int | None
    alpha: float
    beta: float
    q0: float = 0
    resort: bool = False
    visibility: str | None = None

    def builder(self, instance: Instance) -> Builder:
        k = candidate_count(instance, self.k)
        alpha = checks.number("alpha", self.alpha, most=1e6)
        beta = checks.number("beta", self.beta, most=1e6)
        q0 = checks.number("q0", self.q0, 0, 1)
        given = None if self.heuristic is None else usable_heuristic(instance, self.construction, self.heuristic)

        if self.construction == "savings":
            listed = savings_list(instance) if given is None else list_of(instance, given)
            attractiveness = new_attractiveness(listed.saving, alpha, beta, q0)
            return SavingsBuilder(instance, listed.i, listed.j, attractiveness, k, self.resort)

        if self.construction in ("walk", "tour"):
            heuristic = _inverse_distance(instance) if given is None else given
            if self.construction == "tour":
                return SalesmanBuilder(instance, heuristic, k, alpha, beta, q0)
            return WalkBuilder(instance, new_attractiveness(heuristic.ravel(), alpha, beta, q0))

        heuristic = _visibility(instance, self.visibility) if given is None else given
        remoteness = instance.distance_matrix.copy() if given is None else -given
        np.fill_diagonal(remoteness, np.inf)
        near = 1 + remoteness[:, 1:].argsort(kind="stable")[:, :k]
        return NearestNeighbourBuilder(instance, new_attractiveness(heuristic.ravel(), alpha, beta, q0), near)


def candidate_count(instance: Instance, k: int | None) -> int:
    return max(instance.n // 4, _FEWEST_CANDIDATES) if k is None else checks.whole("k", k, 1)


def usable_heuristic(instance: Instance, construction: str, heuristic: Any) -> np.ndarray:
    """Like a saving, a value of zero or less keeps a pair off the list, and makes an arc of "tour" the last resort."""
    array = checked_heuristic(instance, heuristic)
    if construction in ("nearest-neighbour", "walk"):
        refuse_cells(array < 0, array, f"with the construction {construction!r}, heuristic must not be negative")
    return array


def _inverse_distance(instance: Instance) -> np.ndarray:
    """Two stops at one address count as a thousand times nearer than any others."""
    d = instance.distance_matrix
    shortest = d[d > 0].min() if d.any() else 1.0
    return 1 / np.maximum(d, shortest / 1000)


def _visibility(instance: Instance, kind: str | None) -> np.ndarray:
    """Bullnheimer, Hartl and Strauss's form of the savings, with their factors f = g = 2."""
    d = instance.distance_matrix
    back, out = d[:, :1], d[:1, :]
    visibility = back + out - 2 * d + 2 * np.abs(back - out)
    visibility = np.maximum(visibility / (visibility.max() or 1), 1e-6)  # the formula is negative for far-apart stops
    if kind == "savings-per-distance":
        visibility /= np.maximum(d / (d.max() or 1), 1e-3)  # two customers at one address divide nothing by zero
    return visibility


def _stream(seed: int, iteration: int, ant: int) -> np.ndarray:
    count = checks.whole("ant", ant, most=10**6) + 1
    return new_streams(checks.whole("seed", seed), checks.whole("iteration", iteration), count)[-1:]


def _one_ant(builder: Builder, trails: np.ndarray | None, seed: int, iteration: int, ant: int) -> Solution:
    tours = empty_tours(builder.instance, 1)
    builder.follow(checked_trails(builder.instance, trails))
    builder.build(_stream(seed, iteration, ant), tours, ant)
    return to_solution(builder.instance, tours[0])
