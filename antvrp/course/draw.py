"""Pictures that only the chapters need, so that their cells can show ideas and not plotting code."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from antvrp import plot
from antvrp.model import Instance, Result, Solution
from antvrp.model.display import count
from antvrp.plot.maps import base_map, dots, lines, places
from antvrp.plot.style import BLUE, COLOURS, DASHES, GREY, INK, ORANGE, axes, literal

__all__ = [
    "curves",
    "directed_plans",
    "districts",
    "double_bridge",
    "graft",
    "intervals",
    "loads",
    "plans",
    "spread",
    "tour",
    "tour_trails",
    "trail_table",
]

Routes = Sequence[Sequence[int]]


def plans(problem: Instance, named: Mapping[str, Routes], marked: Iterable[int] = ()) -> Any:
    """Plans side by side, each with its name and cost. The ``marked`` customers get a ring."""
    panels = np.atleast_1d(plot.panels(len(named), size=(5.4, 5) if len(named) == 1 else None))
    rings = places(problem)[list(marked)]
    for ax, (name, routes) in zip(panels, named.items(), strict=True):
        solution = Solution(problem, _ordered_like(next(iter(named.values())), routes))
        cost = format(solution.cost, ".1f" if 10 <= solution.cost < 1e9 else ".5g")
        plot.routes(solution, ax, legend=False).set_title(literal(f"{name}: cost {cost}"), fontsize=11)
        dots(ax, rings, s=130, facecolors="none", edgecolors=INK, zorder=5)
    return panels


def directed_plans(named: Mapping[str, Result]) -> None:
    """Plans side by side, with arrows that show the direction of each route."""
    for ax, (name, result) in zip(plot.panels(len(named), size=(5, 4.8)), named.items(), strict=True):
        plot.routes(result, ax, labels=False, legend=True).set_title(literal(name), fontsize=11)
        ax.get_legend().remove()


def loads(on_routes: Sequence[Sequence[float]], capacity: float) -> None:
    """What each vehicle carries when it leaves the depot, and after each stop."""
    ax = axes(None)
    for number, (load, colour) in enumerate(zip(on_routes, cycle(COLOURS)), 1):
        ax.plot(load, "o-", color=colour, markersize=4, label=f"route {number}")
    ax.axhline(capacity, color=INK, linestyle="--", label="capacity")
    ax.set(xlabel="stops made", ylabel="load on the vehicle", ylim=(0, None))
    ax.locator_params("x", integer=True)
    ax.legend(frameon=False, fontsize=9, loc="upper left", bbox_to_anchor=(1, 1))


def curves(named: Mapping[str, Sequence[float]], x: str, y: str, ax: Axes | None = None) -> Axes:
    """A line for each sequence, against 1, 2, 3 and so on. ``x`` and ``y`` name the axes."""
    ax = axes(ax)
    for (name, values), dashes in zip(named.items(), cycle(DASHES)):
        ax.plot(range(1, len(values) + 1), values, dashes, marker="o" if len(values) == 1 else "", label=literal(name))
    ax.set(xlabel=x, ylabel=y)
    ax.locator_params("x", integer=True, min_n_ticks=1)
    if len(named) > 1:
        ax.legend(frameon=False, ncols=3, fontsize=9, loc="lower center", bbox_to_anchor=(0.5, 1), columnspacing=0.6)
    return ax


def spread(samples: Mapping[Any, Sequence[float]], x: str, y: str, ax: Axes | None = None) -> Axes:
    """The distribution of each sample, with a line at zero."""
    frame = pd.DataFrame([(str(name), value) for name in samples for value in samples[name]], columns=[x, y])
    ax = plot.gaps(frame, ax, x=x, y=y)
    ax.axhline(0, color=GREY, linewidth=1)
    return ax


def intervals(numbers: pd.DataFrame, x: str, ax: Axes | None = None) -> Axes:
    """For each row, its ``mean`` as a dot and its ``±`` as a bar, with a line at zero."""
    ax = axes(ax, (6.4, 0.9 + 0.26 * len(numbers)))
    names = [literal(str(name)) for name in numbers.index]
    ax.errorbar(numbers["mean"], names, xerr=numbers["±"], fmt="o", color=BLUE, capsize=3)
    ax.axvline(0, color=GREY, linewidth=1)
    ax.set(xlabel=x, ylim=(len(numbers) - 0.5, -0.5))
    return ax


def districts(problem: Instance, groups: Sequence[Routes], ax: Axes | None = None) -> Axes:
    """The routes of each district in one colour, without their arcs at the depot."""
    ax = base_map(problem, ax, count(len(groups), "district"))
    for routes, colour in zip(groups, cycle(COLOURS)):
        lines(ax, problem, [arc for arc in Solution(problem, routes).arcs if 0 not in arc], colors=colour)
        dots(ax, places(problem)[[c for route in routes for c in route]], s=5, color=colour, zorder=3.5)
    return ax


def graft(problem: Instance, own: Routes, dropped: Routes, taken: Routes, mended: Routes) -> Any:
    """Three maps: the routes that an ant drops, those that it takes, and its plan with the seam mended."""
    before, leader, after = (Solution(problem, routes) for routes in (own, taken, mended))
    from antvrp.methods.focused.watching import GraftRecord  # only a few chapters need that solver

    record = GraftRecord(before, leader, list(map(list, dropped)), list(map(list, taken)), after)
    panels = plot.panels(3)
    for ax, show in zip(panels, ("dropped", "taken", "mended"), strict=True):
        plot.graft(record, ax, show=show)
    return panels


def double_bridge() -> Axes:
    """A nest and food, joined by a short and a long branch."""
    ax = plot.panels(size=(6.4, 2.6))
    turn = np.linspace(0, np.pi, 60)
    ax.plot([-2, -1, np.nan, 1, 2], np.zeros(5), color=GREY, linewidth=5)
    for height, colour, name, offset in ((-0.25, BLUE, "short branch", -0.25), (1.55, ORANGE, "long branch", 0.12)):
        ax.plot(np.cos(turn), height * np.sin(turn), color=colour, linewidth=5)
        ax.text(0, height + offset, name, ha="center")
    for x, name in ((-2, "nest"), (2, "food")):
        ax.text(x, 0, name, ha="center", va="center", bbox={"boxstyle": "circle", "facecolor": "white"})
    ax.set(aspect="equal", xlim=(-2.4, 2.4), ylim=(-0.6, 1.9))
    ax.set_axis_off()
    return ax


def tour(points: Sequence[Sequence[float]], order: Sequence[int], title: str, ax: Axes | None = None) -> Axes:
    """A closed tour through cities."""
    ax = _cities(points, title, ax)
    ax.plot(*np.array(points)[[*order, *order[:1]]].T, color=BLUE)
    return ax


def tour_trails(points: Sequence[Sequence[float]], trails: Any, title: str, ax: Axes | None = None) -> Axes:
    """An arc between every two cities. Its width is in proportion to its trail."""
    ax, pairs = _cities(points, title, ax), list(combinations(range(len(points)), 2))
    strength = np.array([trails[i][j] for i, j in pairs])
    share = strength / max(strength.max(), 8 * strength.min())  # equal trails look thin
    segments: Any = np.array(points)[np.array(pairs)]
    ax.add_collection(LineCollection(segments, colors=BLUE, linewidths=3.5 * share, alpha=share**0.5))
    return ax


def trail_table(trails: np.ndarray, x: str, y: str, ax: Axes | None = None) -> Axes:
    """A square for each trail. The stronger the trail, the darker it is."""
    ax = axes(ax, (4, 4))
    ax.imshow(trails, cmap="Blues", vmin=0, origin="lower")
    ax.set(xlabel=x, ylabel=y)
    return ax


def _ordered_like(first: Routes, routes: Routes) -> Routes:
    """So that a route has the colour of the one in the first plan with which it shares the most customers."""
    if routes is first:
        return routes
    shared = {(a, b): len(set(one) & set(other)) for a, one in enumerate(first) for b, other in enumerate(routes)}
    matched: dict[int, int] = {}
    for a, b in sorted(shared, key=lambda pair: -shared[pair]):  # greedily, since scipy's optimiser is slow to import
        if a not in matched and b not in matched.values():
            matched[a] = b
    return [routes[at] for at in dict.fromkeys([*(matched[a] for a in sorted(matched)), *range(len(routes))])]


def _cities(points: Sequence[Sequence[float]], title: str, ax: Axes | None) -> Axes:
    ax = axes(ax, (4, 4))
    dots(ax, np.array(points), s=18, color=INK, zorder=3)
    ax.set(aspect="equal", xlabel="x", ylabel="y")
    ax.set_title(literal(title), fontsize=11)
    return ax
