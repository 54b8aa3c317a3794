"""A plan on a map: each route in its colour, with its direction, its vehicle and the names of its stops."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.lines import Line2D

from antvrp.model import Instance, Result, Solution, display
from antvrp.plot import style
from antvrp.plot.maps import LABELS_UP_TO, base_map, cost_and_routes, lines, places
from antvrp.plot.style import COLOURS, GREY, literal, without_overlap

_GUIDED_UP_TO = 20  # routes
_NAMES_UP_TO = 300  # customers


def routes(
    what: Result | Solution | Instance,
    ax: Axes | None = None,
    *,
    labels: bool | None = None,
    legend: bool | None = None,
) -> Axes:
    """One colour for each route; legs to and from the depot are dashed. An Instance is drawn without routes.

    Args:
        labels: whether to write each stop's id. By default all are written for up to 30 customers. Beyond that, names
            (not numbers) are written where they do not cover each other.
        legend: whether to show each route's vehicle and direction. By default it is shown for up to 20 routes, unless
            the map is one of several panels.
    """
    if isinstance(what, Instance):
        return base_map(what, ax, f"{what.name}: {display.count(what.n, 'customer')}", labels)
    solution = what.solution if isinstance(what, Result) else what
    instance, summary = solution.instance, cost_and_routes(solution)
    if legend is None:
        legend = 0 < len(solution.routes) <= _GUIDED_UP_TO and (ax is None or len(ax.figure.axes) == 1)
    colours = np.tile(to_rgba(GREY), (instance.n + 1, 1))
    for route, colour in zip(solution.routes, cycle(COLOURS)):
        colours[list(route)] = to_rgba(colour)
    ax = base_map(
        instance, style.axes(ax, (6.8 if legend else 5.4, 5.2)), f"{instance.name}: {summary}", labels, colours[1:]
    )
    arcs = np.array(solution.arcs, dtype=int).reshape(-1, 2)
    inner, thin = arcs.min(axis=1) > 0, min((150 / max(instance.n, 1)) ** 0.4, 1)
    lines(ax, instance, arcs[inner], colors=colours[arcs[inner, 0]], linewidths=1.7 * thin)
    spokes = {"colors": colours[arcs[~inner].max(axis=1)], "linestyles": "--", "alpha": 0.75 * thin}
    lines(ax, instance, arcs[~inner], linewidths=thin, **spokes)
    badges = _show_vehicles(ax, solution) if legend else []
    has_names = not all(label.isdecimal() for label in instance.labels) or bool(instance.reading)
    if labels is None and has_names and LABELS_UP_TO < instance.n <= _NAMES_UP_TO:
        offset: dict[str, Any] = {"xytext": (3, 3), "textcoords": "offset points", "fontsize": 7, "zorder": 5}
        ax.margins(0.08)
        names = zip(instance.labels, places(instance), strict=True)
        without_overlap(
            ax, [*badges, *(ax.annotate(literal(name), point, **offset) for name, point in names)], len(badges)
        )
    return ax


def _show_vehicles(ax: Axes, solution: Solution) -> list[Any]:
    """Arrows on the longest legs, and the route's number at its farthest stop, since ten colours do not go far."""
    points, handles, names, badges = places(solution.instance), [], [], []
    for r, (schedule, name, colour) in enumerate(zip(solution.schedules, solution.vehicle_names, cycle(COLOURS)), 1):
        way = points[schedule.stops]
        legs = np.diff(way, axis=0)
        for leg in np.argsort(-np.hypot(*legs.T), kind="stable")[: 2 + len(legs) // 5]:
            head = {
                "arrowstyle": "-|>",
                "color": colour,
                "shrinkA": 0,
                "shrinkB": 0,
                "linewidth": 0,
                "mutation_scale": 15,
            }
            ax.annotate("", way[leg] + 0.6 * legs[leg], way[leg] + 0.59 * legs[leg], arrowprops=head)
        badge = {"boxstyle": "circle,pad=0.2", "facecolor": colour, "edgecolor": "white"}
        farthest = way[np.hypot(*(way - way[0]).T).argmax()]
        text: dict[str, Any] = {
            "color": "white",
            "fontsize": 8,
            "fontweight": "bold",
            "ha": "center",
            "va": "center",
            "zorder": 6,
        }
        badges.append(ax.annotate(str(r), farthest, xytext=(-9, -7), textcoords="offset points", bbox=badge, **text))
        handles.append(Line2D([], [], color=colour, linewidth=2.5))
        names.append(name if name == f"vehicle {r}" else f"{r}: {name}")
    style.legend(
        ax, dict(zip(names, handles, strict=True)), loc="upper left", bbox_to_anchor=(1.01, 1), handlelength=1.2
    )
    return badges
