"""A solution with a row for each stop, as a driver gets it."""

from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

from antvrp.model.schedule import time_text

if TYPE_CHECKING:
    from antvrp.model.instance import Instance
    from antvrp.model.solution import Solution

_TIMETABLE = ["arrival", "wait", "start"]


def has_timetable(instance: "Instance") -> bool:
    given = (instance.time_windows, instance.vehicles, instance.speed)
    return instance.open_routes or instance.clock_times or any(value is not None for value in given)


def columns(instance: "Instance") -> list[str]:
    usual = ["vehicle", "order", "stop", "load", "distance", "time"]
    return [*usual, *_TIMETABLE, "vehicle_name"] if has_timetable(instance) else usual


def of(solution: "Solution") -> list[dict[str, Any]]:
    """Each row has all columns. Times are texts such as 08:30 where the input had clock times."""
    instance, rows = solution.instance, []

    def shown(time: float) -> float | str:
        return time_text(instance, time) if instance.clock_times else time

    for number, name, schedule in zip(
        solution.vehicles or count(1), solution.vehicle_names, solution.schedules, strict=False
    ):
        stops = np.array(schedule.stops)
        loads = np.cumsum(instance.demands[stops]).tolist()
        distances = np.cumsum(instance.distance(np.append(0, stops[:-1]), stops)).tolist()
        for order, (stop, arrival, start, end) in enumerate(zip(*schedule, strict=True)):
            row = {"vehicle": number, "vehicle_name": name, "order": order, "stop": instance.labels[stop]}
            row |= {"load": loads[order], "distance": distances[order], "time": shown(end)}
            rows.append(row | {"arrival": shown(arrival), "wait": round(start - arrival, 9), "start": shown(start)})
    return rows


def for_json(solution: "Solution") -> dict[str, Any]:
    """``schedule`` has a list for each route, with an object for each stop from the depot on."""
    routes: list[list[dict[str, Any]]] = []
    for row in of(solution):
        if row["order"] == 0:
            routes.append([])
        routes[-1].append({name: row[name] for name in ("stop", *_TIMETABLE)})
    return {"vehicles": solution.vehicles, "vehicle_names": solution.vehicle_names, "schedule": routes}
