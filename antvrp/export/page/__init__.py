"""A plan as one HTML page that needs no network: a zoomable map, a timeline, and a printable sheet for each driver."""

import base64
import io
from itertools import cycle
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from antvrp import plot
from antvrp.export.page.zoomable_map import map_of
from antvrp.model import Solution, display, no_road
from antvrp.model.schedule import last_starts, time_text, windows_of
from antvrp.plot.days import MOST_VEHICLES


def page_of(solution: Solution) -> str:
    instance = solution.instance
    windows, last = windows_of(instance), last_starts(instance)
    template = jinja2.Environment(autoescape=True).from_string((Path(__file__).parent / "page.html").read_text("utf-8"))
    return template.render(
        title=instance.name,
        headline=display.headline(solution),
        faults=[*solution.violations, *filter(None, [no_road.driven(solution)])],
        reading=instance.reading,
        unit=f" ({instance.unit})" if instance.unit else "",
        has_windows=instance.time_windows is not None,
        has_costs=instance.vehicles is not None,
        map=None if instance.coordinates is None else map_of(solution),
        timeline=_timeline(solution),
        sheets=[
            _sheet(solution, *route, windows, last)
            for route in zip(range(len(solution.routes)), solution.vehicle_names, cycle(plot.COLOURS))
        ],
    )


def _timeline(solution: Solution) -> str:
    """As an SVG picture in base64, where no id can be taken for markup."""
    figure, picture = (
        Figure(figsize=(11, 1.4 + 0.55 * min(len(solution.routes), MOST_VEHICLES)), layout="constrained"),
        io.BytesIO(),
    )
    plot.timeline(solution, figure.subplots())
    with rc_context({"svg.fonttype": "none"}):  # the browser's fonts have every script
        figure.savefig(picture, format="svg", metadata={"Date": None})
    return base64.b64encode(picture.getvalue()).decode()


def _sheet(solution: Solution, r: int, name: str, colour: str, windows: np.ndarray, last: np.ndarray) -> dict[str, Any]:
    instance, schedule = solution.instance, solution.schedules[r]
    legs = instance.distance(np.append(0, schedule.stops[:-1]), schedule.stops)

    def window(stop: int) -> str:
        ready, due = windows[stop]
        if due == np.inf:
            return f"from {time_text(instance, ready)}" if ready else ""
        return f"{time_text(instance, ready)} – {time_text(instance, due)}"

    rows = [
        {
            "order": order if stop else "",
            "stop": instance.labels[stop],
            "demand": display.amount(instance.demands[stop]) if stop else "",
            "leg": display.amount(legs[order]) if order else "",
            "window": window(stop),
            "arrival": time_text(instance, arrival) if order else "",
            "wait": display.amount(round(start - arrival, 0 if instance.clock_times else 2))
            if start > arrival + 1e-6
            else "",
            "start": time_text(instance, start) if stop else "",
            "leave": time_text(instance, end) if stop or not order else "",
            "is_late": start > last[stop],
        }
        for order, (stop, arrival, start, end) in enumerate(zip(*schedule, strict=True))
    ]
    totals = {"load": solution.loads[r], "distance": solution.distances[r], "cost": solution.costs[r]}
    day = {"leaves": time_text(instance, schedule.end[0]), "ends": time_text(instance, schedule.end[-1])}
    about = {"number": r + 1, "name": name, "colour": colour, "stops": len(solution.routes[r]), "rows": rows}
    return about | day | {key: display.amount(value) for key, value in totals.items()}
