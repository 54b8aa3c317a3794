"""Routes as circular linked lists, which a step can change in a few writes and take back as cheaply.

Every change is written to a log, so that it can be kept or undone.
"""

import numpy as np

from antvrp.kernels.tours import NODE
from antvrp.methods.focused.step import rules, time_windows, vehicles
from antvrp.methods.focused.step.links import OFF_ROUTE, LinkedRoutes, ProblemData, log_change
from antvrp.runtime.jit import inline, kernel


@inline
def join(data: ProblemData, linked: LinkedRoutes, a: int, b: int) -> None:
    """Drive from a to b."""
    log_change(linked, a)
    log_change(linked, b)
    linked.now[a].next, linked.now[b].prev, linked.now[a].leg = b, a, data.out[a, b]
    if data.has_windows:
        linked.now[a].drive = data.travel_out[a, b]


@inline
def remove_string(
    data: ProblemData, linked: LinkedRoutes, first: int, count: int, pool: np.ndarray, size: int
) -> tuple[int, float]:
    """Move up to ``count`` customers, from ``first`` on, to the pool. Returns its new size and the change in cost."""
    now = linked.now
    before, c, route = now[first].prev, NODE(first), now[first].route
    saved, load = np.float64(now[before].leg), 0.0
    duration = data.time[before, c] if data.timed else 0.0
    warp, last = 0.0, before
    for _ in range(count):
        following = now[c].next
        if data.has_windows:
            warp += max(now[last].departure + now[last].drive - data.windows[c].due, 0.0)
            last = c
        saved += now[c].leg
        load += data.demand[c]
        if data.timed:
            duration += data.time[c, following]
        log_change(linked, c)
        now[c].next, now[c].prev, now[c].leg = c, c, OFF_ROUTE
        pool[np.uint64(size)] = c
        size, c = size + 1, following
        if c == route:
            break
    join(data, linked, before, c)
    log_change(linked, route)
    now[route].load -= load
    if data.timed:
        now[route].duration += data.time[before, c] - duration
    if data.has_fleet:
        now[route].distance += now[before].leg - saved
    if data.has_windows:
        warp += max(now[last].departure + now[last].drive - now[c].latest, 0.0)
        now[route].time_warp += time_windows.warp_on_arc(now, before) - warp
        time_windows.pass_on(data, linked, before, c)
    return size, now[before].leg - saved


@inline
def insert(data: ProblemData, linked: LinkedRoutes, c: int, a: int) -> float:
    """Insert c after a. Returns the change in cost."""
    now = linked.now
    b, route, old = now[a].next, now[a].route, now[a].leg
    log_change(linked, a)
    log_change(linked, b)
    log_change(linked, route)
    if data.has_windows:
        now[route].time_warp += time_windows.warp_between(data, now, a, c, b) - time_windows.warp_on_arc(now, a)
    now[a].next, now[c].prev, now[a].leg = c, a, data.into[c, a]
    now[c].next, now[b].prev, now[c].leg = b, c, data.out[c, b]
    now[c].route = route
    now[route].load += data.demand[c]
    if data.timed:
        now[route].duration += data.time[a, c] + data.time[c, b] - data.time[a, b]
    change = np.float64(now[a].leg) + now[c].leg - old
    if data.has_fleet:
        now[route].distance += change
    if data.has_windows:
        now[a].drive, now[c].drive = data.travel_into[c, a], data.travel_out[c, b]
        now[c].departure = time_windows.departure_after(data, c, now[a].departure + now[a].drive)
        now[c].latest = time_windows.latest_before(data, c, now[b].latest - now[c].drive)
        time_windows.pass_on(data, linked, c, c)
    return change


@inline
def recount(data: ProblemData, linked: LinkedRoutes, route: int) -> None:
    """Walk round a route to set its load, distance and times, and its customers' ``route``."""
    now, node, load, duration = linked.now, NODE(route), 0.0, 0.0
    distance = 0.0
    while True:
        distance += now[node].leg
        if data.timed:
            duration += data.time[node, now[node].next]
        node = now[node].next
        if node == route:
            break
        load += data.demand[node]
        if now[node].route != route:
            log_change(linked, node)
            now[node].route = route
    log_change(linked, route)
    now[route].load, now[route].duration = load, duration
    if data.has_fleet:
        now[route].distance = distance
    if data.has_windows:
        time_windows.retime(data, linked, route)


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
def link_up(data: ProblemData, linked: LinkedRoutes, sequence: np.ndarray) -> None:
    """Set the links from a sequence, in which each route ends with -1 less its kind of vehicle.

    Customers that it lacks are off route, and a route whose kind has run out has no vehicle.
    """
    now, n = linked.now, len(data.near)
    for node in range(len(now)):
        now[node].next = now[node].prev = node
        now[node].route, now[node].leg = max(node, n), OFF_ROUTE if node < n else 0.0
        now[node].load = now[node].duration = 0.0
        if data.has_fleet:
            now[node].distance, now[node].kind = 0.0, vehicles.no_vehicle(data)
        if data.has_rules:
            now[node].extra = now[node].excess = 0.0
        if data.has_windows:
            now[node].departure, now[node].latest = data.windows[node].ready, data.back_by
            now[node].drive = now[node].time_warp = 0.0
    for kind in range(len(data.counts)):
        linked.free[0, kind] = data.counts[kind]
    route = last = n
    for c in sequence:
        join(data, linked, last, route if c < 0 else c)
        last = c
        if c < 0:
            recount(data, linked, route)
            if data.has_fleet and linked.free[0, -1 - c] > 0:
                vehicles.give(linked, route, -1 - c)
            if data.has_rules:
                rules.ask_again(data, linked, route)
            route = last = route + 1
        linked.log[0] = 0
    for node in range(len(now)):
        linked.kept[node] = now[node]
    vehicles.end_step(linked, True)


@kernel
def read_sequence(data: ProblemData, linked: LinkedRoutes, sequence: np.ndarray) -> int:
    return write_sequence(data, linked.kept, sequence)


@inline
def write_sequence(data: ProblemData, links: np.ndarray, sequence: np.ndarray) -> int:
    """The opposite of :func:`link_up`. Returns the length of the sequence."""
    at = 0
    for route in range(len(data.near), len(links)):
        c = links[route].next
        while c != route:
            sequence[at], sequence[at + 1] = c, -1 - np.int64(links[route].kind) if data.has_fleet else -1
            c = links[c].next
            at += 1 + (c == route)
    return at
