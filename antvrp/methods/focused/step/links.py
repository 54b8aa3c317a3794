"""The data that the kernels of ``focused`` work on, and the log by which a step is kept or undone.

Customers are the nodes 0..n - 1. Each route has a copy of the depot, from node n on, that closes its circle and holds
the route's totals. The number of that node is what the code calls the ``route``.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.rules.asking import Rules
from antvrp.kernels.tours import NODE
from antvrp.runtime.jit import Switch, inline

FAR = 2.0**38  # no arc costs more
OFF_ROUTE = -32 * FAR  # as the leg of a customer that is taken out: it makes every insertion beside it too dear

# A kind of vehicle. Its `capacity` and `max_duration` are shares of the largest.
KIND = np.dtype([("capacity", "f8"), ("max_duration", "f8"), ("fixed_cost", "f8"), ("distance_cost", "f8")])
WINDOW = np.dtype([("ready", "f8"), ("due", "f8"), ("service", "f8")])


def link_type(has_windows: bool, has_fleet: bool, has_rules: bool) -> np.dtype:
    """The record of a node. `leg` is the cost of the arc to `next`, and `route` the one that it is on."""
    always = [("next", "u4"), ("prev", "u4"), ("route", "u4"), ("leg", "f4"), ("load", "f8"), ("duration", "f8")]
    of_windows = [("departure", "f8"), ("latest", "f8"), ("drive", "f8"), ("time_warp", "f8")]
    of_fleet = [("distance", "f8"), ("kind", "u8")]
    of_rules = [("extra", "f8"), ("excess", "f8")]
    used = np.dtype(always + of_windows * has_windows + of_fleet * has_fleet + of_rules * has_rules)
    # numba wants every field that the code names, even behind a switch that is off. Those take no room.
    names, formats = zip(*always, *of_windows, *of_fleet, *of_rules, strict=True)
    offsets = [used.fields[name][1] if name in used.fields else 0 for name in names]  # type: ignore[index, operator]
    return np.dtype({"names": names, "formats": formats, "offsets": offsets, "itemsize": used.itemsize}, align=True)


class ProblemData(NamedTuple):
    """A problem as the kernels see it. Loads count in the largest vehicle, and times in its working day."""

    out: np.ndarray  # [i, j]: the cost from i to j
    into: np.ndarray  # [j, i]: the same, so that all arcs of a customer lie in two rows
    time: np.ndarray  # [i, j]: the drive from i to j plus the service at j
    demand: np.ndarray
    near: np.ndarray  # each customer, then its nearest others
    routes: np.ndarray
    fewest_routes: int
    timed: bool
    symmetric: bool
    has_windows: Switch
    windows: np.ndarray  # of WINDOW, for each node
    travel_out: np.ndarray  # [i, j]: the drive from i to j, without service
    travel_into: np.ndarray  # [j, i]: the same
    back_by: float  # at the depot
    has_fleet: Switch
    kinds: np.ndarray  # of KIND; the last stands for "no vehicle"
    counts: np.ndarray  # of each kind
    has_rules: Switch
    rules: Rules | None  # its `numbers` are the customers in the order of the nodes
    first_customer: np.ndarray  # where each node's begin among those
    scale: float  # the cost here of a cost of 1
    fineness: np.float32  # places are ranked by whole numbers, so detours are first made so many times larger
    spread: float  # by how much the places for an insertion typically differ in their extra cost


class LinkedRoutes(NamedTuple):
    now: np.ndarray  # of link_type
    kept: np.ndarray  # as they were before the step
    log: np.ndarray  # log[0] counts the nodes that follow
    free: np.ndarray  # the unused vehicles of each kind: [0] now, and [1] before the step
    places: np.ndarray  # room for ranking the places of an insertion


@inline
def is_about_packing(data: ProblemData) -> bool:
    """Without time windows, a fleet and rules, it is mostly the loads that keep a customer off a route."""
    return not (data.has_windows or data.has_fleet or data.has_rules)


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
