"""The data that the kernels of ``focused`` work on, and the log by which a step is kept or undone.

Customers are the nodes 0..n - 1. Each route has a copy of the depot, from node n on, that closes its circle and holds
what is known of the whole route.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.jit import inline
from antvrp.kernels.tours import NODE

LINK = np.dtype(
    [("next", "u4"), ("prev", "u4"), ("route", "u4"), ("leg", "f4"), ("load", "f8"), ("duration", "f8")], align=True
)
FAR = 2.0**38  # no arc costs more
OFF_ROUTE = -32 * FAR  # as the leg of a customer that is taken out: it makes every insertion beside it too dear


class ProblemData(NamedTuple):
    """A problem as the kernels see it. Loads count in vehicles and times in working days, so both limits are 1."""

    out: np.ndarray  # [i, j]: the cost from i to j
    into: np.ndarray  # [j, i]: the same, so that all arcs of a customer lie in two rows
    time: np.ndarray  # [i, j]: the drive from i to j plus the service at j
    demand: np.ndarray
    near: np.ndarray  # each customer, then its nearest others
    depots: np.ndarray
    fewest_routes: int
    timed: bool
    symmetric: bool


class LinkedRoutes(NamedTuple):
    now: np.ndarray  # of LINK; `leg` is the cost of the arc to `next`
    kept: np.ndarray  # as they were before the step
    log: np.ndarray  # log[0] counts the nodes that follow


@inline
def log_change(linked: LinkedRoutes, node: int) -> None:
    count = NODE(linked.log[0] + 1)
    linked.log[0] = count
    linked.log[count] = node


@inline
def copy_logged(linked: LinkedRoutes, source: np.ndarray, target: np.ndarray) -> None:
    """Copy the logged nodes: from ``now`` to ``kept`` to keep a step, the other way to undo it."""
    for at in range(1, linked.log[0] + 1):
        node = linked.log[np.uint64(at)]
        target[node] = source[node]
    linked.log[0] = 0
