"""Problems that plainly have no solution are refused before any search, with the customers' names."""

from typing import TYPE_CHECKING

import numpy as np

from antvrp.model.checks import InputError, listing
from antvrp.model.fleet import Fleet
from antvrp.model.schedule import last_starts, time_text, windows_of
from antvrp.model.validation import refuse

if TYPE_CHECKING:
    from antvrp.model.instance import Instance


def refuse_impossible(instance: "Instance") -> None:
    fleet, ids = Fleet(instance), instance.labels
    exists = (fleet.count > 0) | (instance.n == 0)
    too_heavy = instance.demands > fleet.max_load[exists].max()
    refuse(too_heavy, ids, f"demand above the vehicle capacity of {instance.capacity:.10g} for")
    if instance.time_windows is not None or np.isfinite(fleet.limit).any():
        nodes = np.arange(instance.n + 1)
        try:
            _refuse_out_of_reach(instance, fleet, instance.travel_time(0, nodes), instance.travel_time(nodes, 0))
        except InputError:
            if instance.distances is None and instance.durations is None and not _rounding_can_help(instance):
                raise
            # Without the triangle inequality, the way through other customers can be the quicker one.
            times, service = instance.travel_time(nodes[:, None], nodes), instance.service_times
            there, back = (_from_depot(legs + service) - service for legs in (times, times.T))
            _refuse_out_of_reach(instance, fleet, there, back)
    _refuse_small_fleet(instance, fleet)


def _rounding_can_help(instance: "Instance") -> bool:
    return instance.rounding != "none" and instance.time_windows is not None and instance.n <= 2000


def _refuse_out_of_reach(instance: "Instance", fleet: Fleet, there: np.ndarray, back: np.ndarray) -> None:
    """``there`` and ``back`` are times from and to the depot that no route can beat."""
    ids, service, (ready, due) = instance.labels, instance.service_times, windows_of(instance).T
    back = back * (not instance.open_routes)
    start, last = np.maximum(ready[0] + there, ready), last_starts(instance)
    if late := np.flatnonzero(start > last).tolist():
        times = [f"{ids[c]} ({time_text(instance, start[c])}, closes at {time_text(instance, due[c])})" for c in late]
        raise InputError(
            f"even a vehicle that leaves when the depot opens comes after the time window at {listing(times)}"
        )
    if not instance.open_routes and np.isfinite(due[0]):
        cause = f"no vehicle can be back before the depot's time window ends at {time_text(instance, due[0])} from"
        refuse(start + service + back > last[0], ids, cause)
    longest = np.zeros(len(ids))  # the limit of the best vehicle that can carry each demand
    for kind in np.flatnonzero(fleet.count):
        longest = np.maximum(longest, np.where(instance.demands <= fleet.max_load[kind], fleet.max_duration[kind], 0))
    limit = (
        f"of {instance.max_duration:.10g}"
        if instance.vehicles is None and instance.max_duration
        else "of any vehicle that fits"
    )
    trip = "a trip" if instance.open_routes else "a round trip"
    refuse(
        there + service + back > longest, ids, f"{trip} with service takes more than the maximum duration {limit} for"
    )


def _refuse_small_fleet(instance: "Instance", fleet: Fleet) -> None:
    total, most = instance.demands.sum(), instance.max_vehicles
    if instance.vehicles is None:
        needed = max(
            int(np.ceil(total / fleet.max_load[0] - 1e-12)), int(np.sum(instance.demands > fleet.max_load[0] / 2))
        )
        if most is not None and needed > most:
            raise InputError(
                f"the demand ({total:.10g} in all) needs at least {needed} vehicles of capacity "
                f"{instance.capacity:.10g}, but the fleet is limited to {most}"
            )
        return
    room = np.sort(np.repeat(fleet.max_load, np.minimum(fleet.count, instance.n)))[::-1][:most]
    if total > room.sum() * (1 + 1e-12):
        raise InputError(
            f"the demand is {total:.10g} in all, but the fleet of {len(room)} vehicles carries {room.sum():.8g}"
        )
    for smaller in np.unique(room)[:-1]:
        heavy = instance.demands > smaller
        if instance.demands[heavy].sum() > room[room > smaller].sum() * (1 + 1e-12):
            refuse(heavy, instance.labels, "the vehicles that are large enough cannot carry all the demand of")


def _from_depot(legs: np.ndarray) -> np.ndarray:
    """Shortest paths from node 0 in a full matrix (Dijkstra)."""
    reach, settled = legs[0].copy(), np.zeros(len(legs), dtype=bool)
    for _ in range(len(legs)):
        node = np.where(settled, np.inf, reach).argmin()
        settled[node] = True
        np.minimum(reach, reach[node] + legs[node], out=reach)
    return reach
