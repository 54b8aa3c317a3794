"""A plan as one HTML page that needs no network: a zoomable map, a timeline, and a sheet for each driver."""

import base64
import io
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
from matplotlib import rc_context
from matplotlib.figure import Figure

from antvrp import plot
from antvrp.export.page import maps
from antvrp.model import Instance, Solution, display, violations
from antvrp.model.schedule import Schedule, last_starts, time_text, windows_of
from antvrp.plot.days import MOST_VEHICLES

_STOPS_ON_A_PAGE = 25


def page_of(solution: Solution) -> str:
    instance = solution.instance
    points = None if instance.coordinates is None else maps.projected(instance)
    windows, last = windows_of(instance), last_starts(instance)
    routes = [_rows(instance, schedule, windows, last) for schedule in solution.schedules]
    environment = jinja2.Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.filters |= {"amount": display.amount, "time": partial(time_text, instance)}
    return environment.from_string((Path(__file__).parent / "page.html").read_text("utf-8")).render(
        solution=solution,
        instance=instance,
        headline=display.headline(solution),
        faults=[*solution.violations, *filter(None, [violations.no_road_driven(solution)])],
        names=solution.vehicle_names,
        colours=plot.COLOURS,
        routes=routes,
        pages=[list(_pages(rows, points)) for rows in routes],
        points=None if points is None else maps.fitted(points, points, maps.OVERVIEW).round(3),
        maps=maps,
        notes=lambda stop: [(name, texts[stop]) for name, texts in (instance.notes or {}).items() if stop in texts],
        timeline=_timeline(solution),
    )


def _timeline(solution: Solution) -> str:
    """As an SVG picture in base64, where no id can be taken for markup."""
    height = 1.4 + 0.55 * min(len(solution.routes), MOST_VEHICLES)
    figure, picture = Figure(figsize=(11, height), layout="constrained"), io.BytesIO()
    plot.timeline(solution, figure.subplots())
    with rc_context({"svg.fonttype": "none"}):  # the browser's fonts have every script
        figure.savefig(picture, format="svg", metadata={"Date": None})
    return base64.b64encode(picture.getvalue()).decode()


def _rows(instance: Instance, schedule: Schedule, windows: np.ndarray, last: np.ndarray) -> list[dict[str, Any]]:
    legs = instance.distance(np.append(0, schedule.stops[:-1]), schedule.stops)
    return [
        {"order": order, "stop": stop, "leg": legs[order], "arrival": arrival, "start": start, "end": end}
        | {"window": windows[stop].tolist(), "is_late": start > last[stop]}
        for order, (stop, arrival, start, end) in enumerate(zip(*schedule, strict=True))
    ]


def _pages(rows: list[dict[str, Any]], points: np.ndarray | None) -> Iterator[dict[str, Any]]:
    """Each page has the rows of its stops. Its map also has the way to the first, and from the last."""
    for first in range(1, sum(row["stop"] > 0 for row in rows) + 1, _STOPS_ON_A_PAGE):
        own, way = rows[first : first + _STOPS_ON_A_PAGE], rows[first - 1 : first + _STOPS_ON_A_PAGE + 1]
        is_shown = np.array([row in own and row["stop"] > 0 for row in way])
        drawn = (
            [] if points is None else maps.of_sheet(points[[row["stop"] for row in way]], is_shown).round(1).tolist()
        )
        yield {"rows": [row for row in way if row in own or row["stop"] == 0], "way": way, "points": drawn}
