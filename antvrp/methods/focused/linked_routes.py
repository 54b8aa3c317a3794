"""Routes as circular linked lists, which a step can change in a few writes and take back as cheaply.

Every change is written to a log, so that it can be kept or undone.
"""

import numpy as np

from antvrp.kernels.jit import inline, kernel
from antvrp.kernels.tours import NODE
from antvrp.methods.focused.links import OFF_ROUTE, LinkedRoutes, ProblemData, log_change


@inline
def join(data: ProblemData, linked: LinkedRoutes, a: int, b: int) -> None:
    """Drive from a to b."""
    log_change(linked, a)
    log_change(linked, b)
    linked.now[a].next, linked.now[b].prev, linked.now[a].leg = b, a, data.out[a, b]


@inline
def remove_string(
    data: ProblemData, linked: LinkedRoutes, first: int, count: int, pool: np.ndarray, size: int
) -> tuple[int, float]:
    """Move up to ``count`` customers, from ``first`` on, to the pool. Returns its new size and the change in cost."""
    now = linked.now
    before, c, depot = now[first].prev, NODE(first), now[first].route
    saved, load = np.float64(now[before].leg), 0.0
    duration = data.time[before, c] if data.timed else 0.0
    for _ in range(count):
        following = now[c].next
        saved += now[c].leg
        load += data.demand[c]
        if data.timed:
            duration += data.time[c, following]
        log_change(linked, c)
        now[c].next, now[c].prev, now[c].leg = c, c, OFF_ROUTE
        pool[np.uint64(size)] = c
        size, c = size + 1, following
        if c == depot:
            break
    join(data, linked, before, c)
    log_change(linked, depot)
    now[depot].load -= load
    if data.timed:
        now[depot].duration += data.time[before, c] - duration
    return size, now[before].leg - saved


@inline
def insert(data: ProblemData, linked: LinkedRoutes, c: int, a: int) -> float:
    """Insert c after a. Returns the change in cost."""
    now = linked.now
    b, depot, old = now[a].next, now[a].route, now[a].leg
    log_change(linked, a)
    log_change(linked, b)
    log_change(linked, depot)
    now[a].next, now[c].prev, now[a].leg = c, a, data.into[c, a]
    now[c].next, now[b].prev, now[c].leg = b, c, data.out[c, b]
    now[c].route = depot
    now[depot].load += data.demand[c]
    if data.timed:
        now[depot].duration += data.time[a, c] + data.time[c, b] - data.time[a, b]
    return np.float64(now[a].leg) + now[c].leg - old


@inline
def recount(data: ProblemData, linked: LinkedRoutes, depot: int) -> None:
    """Walk round a route to set its load, its duration, and its customers' ``route``."""
    now, node, load, duration = linked.now, NODE(depot), 0.0, 0.0
    while True:
        if data.timed:
            duration += data.time[node, now[node].next]
        node = now[node].next
        if node == depot:
            break
        load += data.demand[node]
        if now[node].route != depot:
            log_change(linked, node)
            now[node].route = depot
    log_change(linked, depot)
    now[depot].load, now[depot].duration = load, duration


@inline
def reverse(data: ProblemData, linked: LinkedRoutes, a: int, last: int) -> None:
    """Turn round the stretch that follows a and ends with ``last``."""
    now = linked.now
    node, onward = now[a].next, now[last].next
    while onward != last:
        following = now[node].next
        join(data, linked, node, onward)
        onward, node = node, following
    join(data, linked, a, last)


@kernel
def link_up(data: ProblemData, linked: LinkedRoutes, tour: np.ndarray) -> None:
    """Set the links from a tour, in which each route ends with -1. Customers that it lacks are off route."""
    now, n = linked.now, len(data.near)
    for node in range(len(now)):
        now[node].next = now[node].prev = node
        now[node].route, now[node].leg = max(node, n), OFF_ROUTE if node < n else 0.0
        now[node].load = now[node].duration = 0.0
    depot = last = n
    for c in tour:
        join(data, linked, last, depot if c < 0 else c)
        last = c
        if c < 0:
            recount(data, linked, depot)
            depot = last = depot + 1
        linked.log[0] = 0
    for node in range(len(now)):
        linked.kept[node] = now[node]


@inline
def write_tour(links: np.ndarray, n: int, tour: np.ndarray) -> int:
    """The opposite of :func:`link_up`. Returns the length of the tour."""
    at = 0
    for depot in range(n, len(links)):
        c = links[depot].next
        while c != depot:
            tour[at], tour[at + 1] = c, -1
            c = links[c].next
            at += 1 + (c == depot)
    return at
