"""Some routes of an instance as a problem of their own, small enough for full matrices."""

import math

import numpy as np

from antvrp.kernels.tours import SOLVER_SHARE
from antvrp.methods.focused.links import FAR, ProblemData
from antvrp.methods.route_groups import Routes
from antvrp.model import Instance, checks
from antvrp.model.validation import limits

UNIT = 1024.0  # costs are scaled so that a customer's five nearest others lie this far away on average
_NEAR = 48


class Part:
    """Customers are renumbered along the routes, which keeps the data of neighbours close together in memory.

    Args:
        vehicles: how many the part may use.
        free: for each customer along the routes, whether it may move. A stretch of others becomes a single node.
    """

    def __init__(self, instance: Instance, routes: Routes, vehicles: int, free: np.ndarray | None = None) -> None:
        self._walk = walk = np.concatenate(routes).astype(np.int64)
        route_ends = np.cumsum([len(route) for route in routes])
        opens = np.ones(len(walk), dtype=bool) if free is None else free | np.roll(free, 1)
        opens[0] = opens[route_ends[:-1]] = True
        self._first = first = np.flatnonzero(opens)  # where along the walk each node begins
        self._size = np.diff(first, append=len(walk))
        self.n = n = len(first)

        depots = np.zeros(vehicles, dtype=np.int64)
        entry, exit_ = np.append(walk[first], depots), np.append(walk[first + self._size - 1], depots)
        cost = instance.distance(exit_[:, None], entry)
        np.fill_diagonal(cost, 0)
        symmetric = instance.symmetric and n == len(walk)
        near, spacing = _neighbours(cost, n, symmetric)
        self.scale = UNIT / spacing
        out = np.minimum(cost * self.scale, FAR).astype(np.float32)

        # Sums of shares are not exact, so even whole demands get a little room, though less than one more.
        room = min(instance.capacity * (1 + SOLVER_SHARE * checks.TOLERANCE), instance.capacity + 0.5)
        demand = np.append(np.add.reduceat(instance.demands[walk], first), depots) / room
        time = np.zeros((1, 1))
        if instance.max_duration is not None:
            inside = np.where(opens, 0, instance.travel_time(np.roll(walk, 1), walk)) + instance.service_times[walk]
            time = cost if instance.durations is None else instance.travel_time(exit_[:, None], entry)
            time = (time + np.append(np.add.reduceat(inside, first), depots)) / limits(instance, SOLVER_SHARE)[1]
            time = np.minimum(time, 4)

        self.data = ProblemData(
            out=out,
            into=out if symmetric else np.ascontiguousarray(out.T),
            time=time,
            demand=demand,
            near=near,
            depots=np.arange(n, n + vehicles, dtype=np.uint32),
            fewest_routes=math.ceil(demand.sum() - 1e-12),
            timed=instance.max_duration is not None,
            symmetric=symmetric,
        )
        self.tour = _tour(np.split(np.arange(n), np.searchsorted(first, route_ends[:-1])), demand, vehicles)

    def routes(self, tour: np.ndarray) -> Routes:
        """A tour of the part, as routes of the instance."""
        nodes = tour[tour >= 0]
        size = self._size[nodes]
        stops = self._walk[np.repeat(self._first[nodes] - np.cumsum(size) + size, size) + np.arange(size.sum())]
        return np.split(stops, np.cumsum(np.where(tour < 0, 0, self._size[tour]))[tour < 0][:-1])


def _tour(routes: Routes, demand: np.ndarray, vehicles: int) -> np.ndarray:
    """The routes in one array, each ended by -1. If they outnumber the vehicles, the lightest are left out."""
    heaviest = np.argsort([-demand[route].sum() for route in routes], kind="stable")[:vehicles]
    return np.concatenate([np.append(routes[r], -1) for r in sorted(heaviest)])


def _neighbours(cost: np.ndarray, n: int, symmetric: bool) -> tuple[np.ndarray, float]:
    """Each customer followed by its nearest others, and the typical distance between neighbours."""
    apart = cost[:n, :n] if symmetric else np.minimum(cost[:n, :n], cost[:n, :n].T)
    # Customers at one address would all pick the same few. Break such ties by the order along the routes.
    along = np.lib.stride_tricks.sliding_window_view(np.abs(np.arange(1.0 - n, n)), n)[::-1]
    rank = 1e-12 * (np.median(cost[n, :n]) or 1) * along
    rank += apart
    np.fill_diagonal(rank, -1)
    near = rank.argpartition(min(_NEAR, n) - 1)[:, :_NEAR]
    near = np.take_along_axis(near, np.take_along_axis(rank, near, 1).argsort(kind="stable"), 1).astype(np.uint32)
    for lengths in (np.take_along_axis(apart, near[:, 1:6], 1), cost):
        if lengths.any():  # a huge number that stands for "no road" must not set the scale
            return near, float(np.minimum(lengths, 20 * np.quantile(lengths[lengths > 0], 0.25)).mean())
    return near, 1.0
