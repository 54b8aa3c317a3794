"""The map of the HTML page, drawn by Bokeh. Its script is part of the page, so the routes show without a network."""

from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from bokeh.embed import components
from bokeh.models import ColumnDataSource, CustomJS, HoverTool
from bokeh.models.annotations.labels import LabelSet
from bokeh.models.annotations.legends import Legend, LegendItem
from bokeh.plotting import figure
from bokeh.resources import Resources

from antvrp.model import Instance, Solution
from antvrp.model.schedule import time_text
from antvrp.plot.maps import places
from antvrp.plot.style import COLOURS, INK

_LEGEND_UP_TO = 24  # routes, each of which can then be hidden
_MERCATOR_RADIUS = 6_378_137  # metres
# Names are shown once few enough stops are in view.
_SHOW_NAMES = """
const {x, y} = stops.data
const in_view = x.filter((_, k) => xs.start <= x[k] && x[k] <= xs.end && ys.start <= y[k] && y[k] <= ys.end).length
names.forEach((set, k) => set.visible = in_view <= 70 && (k >= lines.length || lines[k].visible))
"""


class Map(NamedTuple):
    has_legend: bool
    library: str  # this and the next two are HTML
    script: str
    place: str


def map_of(solution: Solution) -> Map:
    instance, points = solution.instance, _projected(solution.instance)
    on_globe = instance.metric == "great-circle"
    axes: dict[str, Any] = {"x_axis_type": "mercator", "y_axis_type": "mercator"} if on_globe else {}
    plot = figure(
        height=620,
        sizing_mode="stretch_width",
        match_aspect=True,
        tools="pan,wheel_zoom,zoom_in,zoom_out,reset",
        active_scroll="wheel_zoom",
        **axes,
    )
    plot.toolbar.logo = None
    plot.grid.grid_line_alpha = 0.4

    names = solution.vehicle_names
    routes = list(zip(solution.schedules, names, cycle(COLOURS)))
    groups = [[route] for route in routes] if len(routes) <= _LEGEND_UP_TO else [routes]
    drawn = [_draw(plot, instance, points, group) for group in groups]
    depot = ColumnDataSource({"x": points[:1, 0], "y": points[:1, 1], "stop": instance.labels[:1]})
    plot.scatter("x", "y", source=depot, marker="square", size=14, color=INK)
    labels = [
        LabelSet(
            x="x",
            y="y",
            text="stop",
            source=source,
            x_offset=7,
            y_offset=4,
            text_font_size="12px",
            visible=instance.n < 70,
        )
        for source in (*(dots.data_source for _, _, dots in drawn), depot)
    ]
    for label_set in labels:
        plot.add_layout(label_set)
    tips = [("stop", "@stop"), ("vehicle", "@vehicle"), ("order", "@order"), ("start", "@start")]
    plot.add_tools(HoverTool(renderers=[dots for _, _, dots in drawn], tooltips=tips, visible=False))
    if len(groups) == len(routes):
        items = [
            LegendItem(label={"value": name}, renderers=list(parts)) for name, parts in zip(names, drawn, strict=True)
        ]
        plot.add_layout(Legend(items=items, click_policy="hide", location="top", border_line_color=None), "right")

    lines = [line for line, _, _ in drawn]
    everyone = ColumnDataSource({"x": points[:, 0], "y": points[:, 1]})
    known = {"stops": everyone, "names": labels, "lines": lines, "xs": plot.x_range, "ys": plot.y_range}
    show_names = CustomJS(args=known, code=_SHOW_NAMES)
    for model, change in ((plot.x_range, "end"), (plot.y_range, "end"), *((line, "visible") for line in lines)):
        model.js_on_change(change, show_names)
    return Map(
        len(groups) == len(routes), Resources(mode="inline", components=["bokeh"]).render_js(), *components(plot)
    )


def _projected(instance: Instance) -> np.ndarray:
    """Degrees become Web Mercator, which keeps shapes as street maps show them."""
    points = places(instance)
    if instance.metric != "great-circle":
        return points
    longitude, latitude = np.radians(points[:, 0]), np.radians(np.clip(points[:, 1], -85, 85))
    return _MERCATOR_RADIUS * np.column_stack([longitude, np.arcsinh(np.tan(latitude))])


def _draw(plot: Any, instance: Instance, points: np.ndarray, routes: list[Any]) -> tuple[Any, Any, Any]:
    """The lines, arrows and dots of some routes."""
    legs: dict[str, list[Any]] = {"start": [], "end": [], "colour": []}
    stops: dict[str, list[Any]] = {name: [] for name in ("x", "y", "stop", "vehicle", "order", "start", "colour")}
    for schedule, name, colour in routes:
        legs["start"] += schedule.stops[:-1]
        legs["end"] += schedule.stops[1:]
        legs["colour"] += [colour] * (len(schedule.stops) - 1)
        for order, (stop, start) in enumerate(zip(schedule.stops, schedule.start, strict=True)):
            row = (*points[stop], instance.labels[stop], name, order, time_text(instance, start), colour)
            for column, value in zip(stops.values(), row, strict=True) if stop else ():
                column.append(value)
    start, end = points[legs["start"]].T, points[legs["end"]].T
    few = instance.n <= 300
    lines = plot.segment(*start, *end, color=legs["colour"], line_width=2.5 if few else 1)
    angles = np.arctan2(*(end - start)[::-1]) - np.pi / 2
    arrows = plot.scatter(
        *(0.45 * start + 0.55 * end), marker="triangle_pin", angle=angles, size=9 if few else 4, color=legs["colour"]
    )
    dots = plot.scatter(
        "x", "y", source=ColumnDataSource(stops), color="colour", size=10 if few else 5, line_color="white"
    )
    return lines, arrows, dots
