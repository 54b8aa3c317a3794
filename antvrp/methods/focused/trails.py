"""The trails of ``focused``, and how an ant follows one.

Every living ant lays pheromone on its arcs, the more the better its rank, and nothing older remains (as in Guntsch
and Middendorf's population-based ant colony). So trails take memory in proportion to n, and each leads to an ant.
"""

import numpy as np

from antvrp.kernels.jit import inline, kernel

_UNCHOSEN = 2**30


class Layout:
    """A tour, by customer: the route, the next stop and the one before, with -1 for the depot."""

    def __init__(self, tour: np.ndarray) -> None:
        at = np.flatnonzero(tour >= 0)
        at[tour[at]] = at.copy()
        self.tour = tour
        self.route_at: np.ndarray = np.cumsum(tour < 0) - (tour < 0)
        self.route: np.ndarray = self.route_at[at]
        self.onward, self.back = np.maximum(tour[at + 1], -1), np.maximum(tour[at - 1], -1)

    def lacks(self, onward: np.ndarray, symmetric: bool) -> np.ndarray:
        """For arcs from each customer to ``onward``, whether this tour does without them."""
        return (onward != self.onward) & (onward != self.back) if symmetric else onward != self.onward


class Trails:
    """Row r stands for the arcs of the ant of rank r, one leaving each customer."""

    def __init__(self, ranked: list[Layout], symmetric: bool) -> None:
        self.ranked, self.symmetric = ranked, symmetric
        self.onward = np.array([layout.onward for layout in ranked])
        self._deposits = np.arange(len(ranked), 0, -1)[:, None]  # an arc's trail is the sum over the rows that hold it

    def draw(self, own: Layout, rng: np.random.Generator) -> tuple[Layout, int] | None:
        """An arc that ``own`` lacks, by the strength of its trail: an ant that laid it, and the customer it leaves."""
        wheel = np.cumsum(self._deposits * own.lacks(self.onward, self.symmetric))
        if wheel[-1] == 0:
            return None
        rank, customer = divmod(int(np.searchsorted(wheel, rng.random() * wheel[-1], "right")), len(own.route))
        return self.ranked[rank], customer

    def closest(self, layout: Layout) -> int:
        """The rank of the ant that shares the most arcs with this tour."""
        return int(layout.lacks(self.onward, self.symmetric).sum(axis=1).argmin())


def graft(own: Layout, leader: Layout, customer: int, most: int) -> tuple[np.ndarray, np.ndarray]:
    """Take over up to ``most`` of the leader's routes around ``customer``, in place of as many of one's own.

    Returns the new tour and its seam: the customers that were on only one side of the exchange. Those of them that
    the leader's routes do not serve are missing from the tour.
    """
    mine, theirs = (np.full(layout.route_at[-1] + 1, _UNCHOSEN) for layout in (own, leader))
    tally = np.empty((2, max(len(mine), len(theirs))))
    count = _match(own.route, leader.route, mine, theirs, customer, min(most, len(mine), len(theirs)), tally)
    dropped, taken = mine < count, theirs < count
    moving = taken[leader.route]
    stays = ~dropped[own.route_at] & ((own.tour < 0) | ~moving[own.tour])
    seam = np.flatnonzero(moving != dropped[own.route])
    return np.append(own.tour[stays], leader.tour[taken[leader.route_at]]), seam


@kernel
def _match(
    own: np.ndarray, led: np.ndarray, mine: np.ndarray, theirs: np.ndarray, customer: int, most: int, tally: np.ndarray
) -> int:
    """Choose routes from both sides in turn, each time the one that the other side's choice covers best.

    ``mine`` and ``theirs`` receive each route's turn. Returns the number of turns that leaves the least seam for each.
    """
    best, least, route = 1, np.inf, led[customer]
    for turn in range(most):
        theirs[route] = turn
        mine[_best_covered(own, mine, led, theirs, tally)] = turn
        seam = 0
        for c in range(len(own)):
            seam += (mine[own[c]] == _UNCHOSEN) != (theirs[led[c]] == _UNCHOSEN)
        if seam == 0:
            return turn + 1
        if turn and seam / (turn + 1) < least:
            best, least = turn + 1, seam / (turn + 1)
        route = _best_covered(led, theirs, own, mine, tally)
    return best


@inline
def _best_covered(
    route: np.ndarray, turn: np.ndarray, other_route: np.ndarray, other_turn: np.ndarray, tally: np.ndarray
) -> int:
    """The unchosen route with the largest share of its customers on the other side's chosen routes."""
    covered, size = tally[0], tally[1]
    for r in range(len(turn)):
        covered[r] = size[r] = 0
    for c in range(len(route)):
        size[route[c]] += 1
        covered[route[c]] += other_turn[other_route[c]] != _UNCHOSEN
    best, share = 0, -1.0
    for r in range(len(turn)):
        if turn[r] == _UNCHOSEN and covered[r] / size[r] > share:
            best, share = r, covered[r] / size[r]
    return best
