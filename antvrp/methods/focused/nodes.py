"""The nodes of a subproblem. Most are one customer, but a stretch of customers that may not move is a node too."""

from collections.abc import Callable

import numpy as np

from antvrp.kernels.tours import SOLVER_SHARE
from antvrp.methods.route_groups import Routes
from antvrp.model import Instance
from antvrp.model.instance import beyond_the_paper
from antvrp.model.schedule import last_starts, windows_of

_ROWS = 32  # of a matrix at a time, so that numpy works within the cache
_AT_LONG_ARCS = 0.8  # of the borders between clusters; the others are spread evenly, so that no cluster is very large
_NOISE = 1.5  # arcs count up to this many times their length, so that the clusters differ each time


class Nodes:
    """They are numbered along the routes, which keeps the data of neighbours close together in memory.

    Every array has a value for each node and then for each of the ``depots``. ``opens`` says of each customer along
    the routes whether a node begins with it; by default one does.
    """

    def __init__(self, instance: Instance, routes: Routes, depots: int, opens: np.ndarray | None = None) -> None:
        self._instance, self._depots = instance, np.zeros(depots, dtype=np.int64)
        self._walk = walk = np.concatenate(routes).astype(np.int64)
        route_ends = np.cumsum([len(route) for route in routes])
        self._opens = np.ones(len(walk), dtype=bool) if opens is None else opens.copy()
        self._opens[0] = self._opens[route_ends[:-1]] = True
        self._first = np.flatnonzero(self._opens)  # where along the walk each node begins
        self._size = np.diff(self._first, append=len(walk))
        self._entry = np.append(walk[self._first], self._depots)
        self._exit = np.append(walk[self._first + self._size - 1], self._depots)
        self.n = len(self._first)
        self.has_stretches = self.n < len(walk)
        self.routes = np.split(np.arange(self.n), np.searchsorted(self._first, route_ends[:-1]))

    def distances(self) -> np.ndarray:
        return self._matrix(self._instance.distance, self._exit, self._entry)

    def travel_times(self) -> np.ndarray:
        return self._matrix(self._instance.travel_time, self._exit, self._entry)

    def demands(self) -> np.ndarray:
        return self._totals(self._instance.demands[self._walk])

    def inner_distances(self) -> np.ndarray:
        return self._totals(np.where(self._opens, 0, self._instance.distance(np.roll(self._walk, 1), self._walk)))

    def service_times(self) -> np.ndarray:
        """Those of a stretch include the drives within it."""
        return self._totals(self._inner_drives() + self._instance.service_times[self._walk])

    def windows(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The earliest and latest start, and the service time. A stretch's includes waiting that no start avoids."""
        ready, due = windows_of(self._instance)[:, 0], last_starts(self._instance, SOLVER_SHARE)
        if not self.has_stretches:
            return ready[self._entry], due[self._entry], self.service_times()
        service = self._instance.service_times[self._walk]
        elapsed = np.cumsum(self._inner_drives() + service) - service
        since_entry = elapsed - np.repeat(elapsed[self._first], self._size)
        earliest = np.append(np.maximum.reduceat(ready[self._walk] - since_entry, self._first), ready[self._depots])
        latest = np.append(np.minimum.reduceat(due[self._walk] - since_entry, self._first), due[self._depots])
        return np.minimum(earliest, latest), latest, self.service_times() + np.maximum(earliest - latest, 0)

    def for_rules(self) -> tuple[np.ndarray, np.ndarray]:
        """All customers in the order of the nodes, and where each node's begin."""
        return self._walk, np.append(self._first, len(self._walk))

    def customers(self, sequence: np.ndarray) -> Routes:
        """A sequence of nodes, in which a negative number ends each route, as routes of the instance."""
        nodes = sequence[sequence >= 0]
        size = self._size[nodes]
        stops = self._walk[np.repeat(self._first[nodes] - np.cumsum(size) + size, size) + np.arange(size.sum())]
        return np.split(
            stops, np.cumsum(np.where(sequence < 0, 0, self._size[np.maximum(sequence, 0)]))[sequence < 0][:-1]
        )

    def _matrix(
        self, between: Callable[[np.ndarray, np.ndarray], np.ndarray], starts: np.ndarray, ends: np.ndarray
    ) -> np.ndarray:
        matrix = np.empty((len(starts), len(ends)))
        for row in range(0, len(matrix), _ROWS):
            matrix[row : row + _ROWS] = between(starts[row : row + _ROWS, None], ends)
        np.fill_diagonal(matrix, 0)
        if self._instance.open_routes:
            matrix[:, self.n :] = 0
        return matrix

    def _inner_drives(self) -> np.ndarray:
        return np.where(self._opens, 0, self._instance.travel_time(np.roll(self._walk, 1), self._walk))

    def _totals(self, along_walk: np.ndarray) -> np.ndarray:
        return np.append(np.add.reduceat(along_walk, self._first), self._depots)


def can_cluster(instance: Instance) -> bool:
    """A cluster's load is exact, but its distances are not: it could break a limit on time, or use a missing road."""
    return not beyond_the_paper(instance) and instance.max_duration is None and instance.distances is None


class Clusters(Nodes):
    """Nodes of about ``size`` customers who follow each other closely. Each stands where its middle customer does.

    A step that moves a few customers hardly changes the shape of a route with a hundred. One that moves clusters does.
    """

    def __init__(self, instance: Instance, routes: Routes, depots: int, size: float, rng: np.random.Generator) -> None:
        walk = np.concatenate(routes)
        lengths = instance.distance(np.roll(walk, 1), walk) * rng.uniform(1, _NOISE, len(walk))
        opens = lengths > np.quantile(lengths, 1 - _AT_LONG_ARCS / size)
        width = int(size / (1 - _AT_LONG_ARCS))
        rows = lengths[: len(walk) // width * width].reshape(-1, width)
        opens[width * np.arange(len(rows)) + rows.argmax(axis=1)] = True
        super().__init__(instance, routes, depots, opens)
        self._middle = np.append(self._walk[self._first + self._size // 2], self._depots)
        self.has_stretches = False  # a route may be turned, since all distances count from the middles

    def distances(self) -> np.ndarray:
        return self._matrix(self._instance.distance, self._middle, self._middle)
