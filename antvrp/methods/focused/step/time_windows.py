"""Time windows on linked routes, with the time warp of Nagata, Bräysy and Dullaert (2010).

A vehicle that comes too late is put back to the end of the window, and the time that it is put back is the route's
*time warp*. Each node holds the earliest ``departure`` from it, and the ``latest`` arrival that adds no time warp
further on. With those two, the effect of an insertion is known at once. After a change they are passed on along the
route, until a wait absorbs the difference.
"""

import numpy as np

from antvrp.methods.focused.step.links import LinkedRoutes, ProblemData, log_change
from antvrp.runtime.jit import inline


@inline
def departure_after(data: ProblemData, c: int, arrival: float) -> float:
    window = data.windows[c]
    return min(max(arrival, window.ready), window.due) + window.service


@inline
def latest_before(data: ProblemData, c: int, leave_by: float) -> float:
    window = data.windows[c]
    return max(min(leave_by - window.service, window.due), window.ready)


@inline
def warp_on_arc(links: np.ndarray, a: int) -> float:
    """The time warp that arises from driving on after a, beyond what the route has before and after that arc."""
    return max(links[a].departure + links[a].drive - links[links[a].next].latest, 0.0)


@inline
def warp_between(data: ProblemData, links: np.ndarray, a: int, c: int, b: int) -> float:
    """As :func:`warp_on_arc`, if the way from a to b led through c."""
    arrival = links[a].departure + data.travel_into[c, a]
    onward = departure_after(data, c, arrival) + data.travel_out[c, b]
    return max(arrival - data.windows[c].due, 0.0) + max(onward - links[b].latest, 0.0)


@inline
def pass_on(data: ProblemData, linked: LinkedRoutes, a: int, b: int) -> None:
    """After a change between a and b, whose own times are right: update the stops after a and before b."""
    now, n = linked.now, len(data.near)
    time, node = now[a].departure + now[a].drive, now[a].next
    while node < n:
        time = departure_after(data, node, time)
        if time == now[node].departure:
            break
        log_change(linked, node)
        now[node].departure = time
        time += now[node].drive
        node = now[node].next
    time, node = now[b].latest, now[b].prev
    while node < n:
        time = latest_before(data, node, time - now[node].drive)
        if time == now[node].latest:
            break
        log_change(linked, node)
        now[node].latest = time
        node = now[node].prev
    if data.timed:
        _set_duration(data, linked, now[a].route)


@inline
def retime(data: ProblemData, linked: LinkedRoutes, route: int) -> None:
    """Work out all times of a route, and its time warp."""
    now, warp = linked.now, 0.0
    time, node = now[route].departure + now[route].drive, now[route].next
    while node != route:
        log_change(linked, node)
        warp += max(time - data.windows[node].due, 0.0)
        now[node].departure = departure_after(data, node, time)
        time, node = now[node].departure + now[node].drive, now[node].next
    log_change(linked, route)
    now[route].time_warp = warp + max(time - now[route].latest, 0.0)
    time, node = now[route].latest, now[route].prev
    while node != route:
        time = now[node].latest = latest_before(data, node, time - now[node].drive)
        node = now[node].prev
    if data.timed:
        _set_duration(data, linked, route)


@inline
def _set_duration(data: ProblemData, linked: LinkedRoutes, route: int) -> None:
    """A customer's ``duration`` is the driving and service up to its departure. The route's includes waiting."""
    now = linked.now
    work, node = now[route].drive, now[route].next
    while node != route:
        log_change(linked, node)
        now[node].duration = work + data.windows[node].service
        work, node = now[node].duration + now[node].drive, now[node].next
    now[route].duration = max(work, _back_at(now, route) - _leave_by(data, now, route))


@inline
def duration_with(data: ProblemData, links: np.ndarray, a: int, c: int, b: int) -> float:
    """The duration of the route if c stood between a and b."""
    route, window = links[a].route, data.windows[c]
    to_c = _work_up_to(links, a) + data.travel_into[c, a]
    last = links[route].prev
    rest = _work_up_to(links, last) + links[last].drive - _work_up_to(links, a) - links[a].drive
    from_c = window.service + data.travel_out[c, b] + rest
    back_at = max(_back_at(links, route), max(links[a].departure + data.travel_into[c, a], window.ready) + from_c)
    leave_by = min(
        _leave_by(data, links, route), latest_before(data, c, links[b].latest - data.travel_out[c, b]) - to_c
    )
    return max(to_c + from_c, back_at - leave_by)


@inline
def _work_up_to(links: np.ndarray, node: int) -> float:
    return 0.0 if links[node].route == node else links[node].duration


@inline
def _back_at(links: np.ndarray, route: int) -> float:
    """The earliest end of the route."""
    last = links[route].prev
    return links[last].departure + links[last].drive


@inline
def _leave_by(data: ProblemData, links: np.ndarray, route: int) -> float:
    return min(links[links[route].next].latest - links[route].drive, data.windows[route].due)
