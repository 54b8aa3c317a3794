"""Maps of an instance, with savings, subtours or trails on top."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_rgba

from antvrp.model import InputError, Instance, Solution, checks, display
from antvrp.model.arc_values import checked_trails
from antvrp.plot.style import BLUE, GREY, INK, RED, axes, literal

LABELS_UP_TO = 30


def savings(instance: Instance, ax: Axes | None = None, *, customer: int | None = None, top: int = 30) -> Axes:
    """The ``top`` pairs of the savings list; or, for one ``customer``, what joining it to each other one saves."""
    from antvrp.savings import savings_list, savings_matrix

    if customer is None:
        listed, top = savings_list(instance), checks.whole("top", top, 1)
        shown = min(top, len(listed))
        ax = base_map(instance, ax, "the largest saving" if shown == 1 else f"the {shown} largest savings")
        pairs = np.column_stack([listed.i[:top], listed.j[:top]])
        drawn: Any = lines(ax, instance, pairs, array=listed.saving[:top], cmap="viridis", linewidths=2)
    else:
        customer = checks.whole("customer", customer, 1, instance.n)
        ax, points = base_map(instance, ax, f"savings with customer {instance.labels[customer]}"), places(instance)
        others = np.setdiff1d(np.arange(1, instance.n + 1), customer)
        drawn = dots(ax, points[others], c=savings_matrix(instance)[customer, others], s=70, zorder=3)
        lines(ax, instance, [(0, customer)], colors=RED, linestyles="--")
        dots(ax, points[customer], marker="*", s=260, color=RED, zorder=4)
    ax.figure.colorbar(drawn, ax=ax, label="saving", shrink=0.75)
    return ax


def trails(instance: Instance, strengths: np.ndarray, ax: Axes | None = None) -> Axes:
    """Arcs between customers, drawn darker and thicker the more their trail exceeds the weakest.

    Full strength is the strongest trail, or twice the weakest if that is more, so that even trails look faint.
    """
    strengths, ax = checked_trails(instance, strengths), base_map(instance, ax, "trails")
    i, j = np.add(np.triu_indices(instance.n, 1), 1)
    level = np.maximum(strengths[i, j], strengths[j, i])
    if len(level) and level.max() > 0:
        share = (level - level.min()) / (max(level.max(), 2 * level.min()) - level.min())
        shown = np.flatnonzero(share > 0.005)
        colours = [to_rgba(BLUE, 0.12 + 0.88 * value) for value in share[shown]]
        lines(ax, instance, np.column_stack([i, j])[shown], colors=colours, linewidths=0.5 + 2.8 * share[shown])
    return ax


def subtours(
    instance: Instance, tours: Iterable[Sequence[int]], loops: Iterable[Sequence[int]], ax: Axes | None = None
) -> Axes:
    """A round of ``exact``: its routes in blue, and in red the loops that never visit the depot."""
    loops = list(loops)
    ax = base_map(instance, ax, display.count(len(loops), "subtour"))
    lines(ax, instance, [arc for tour in tours for arc in pairwise([0, *tour, 0])], colors=BLUE, linewidths=1.4)
    lines(ax, instance, [arc for loop in loops for arc in pairwise([*loop, loop[0]])], colors=RED, linewidths=3.5)
    return ax


def cost_and_routes(solution: Solution) -> str:
    verdict = "" if solution.feasible else ", infeasible"
    return f"cost {display.amount(solution.cost)}, {display.count(len(solution.routes), 'route')}{verdict}"


def places(instance: Instance) -> np.ndarray:
    """Where each node is drawn. Longitudes go the short way round from the depot's."""
    if instance.coordinates is None:
        raise InputError(f"{instance.name} has no coordinates to draw")
    points = instance.coordinates.copy()
    if instance.metric == "great-circle":
        points[:, 0] = points[0, 0] + (points[:, 0] - points[0, 0] + 180) % 360 - 180
    return points


def base_map(instance: Instance, ax: Axes | None, title: str, labels: bool | None = None, colours: Any = GREY) -> Axes:
    """The depot as a square, and the customers as dots that grow with their demand."""
    points, ax = places(instance), axes(ax, (5.4, 5.2))
    sizes = (10 + 30 * instance.demands[1:] / (instance.demands.max() or 1)) * min((60 / len(points)) ** 0.7, 1)
    dots(ax, points[1:], s=sizes, color=colours, linewidths=0, zorder=3)
    dots(ax, points[0], marker="s", s=70, color=INK, zorder=4)
    if instance.n <= LABELS_UP_TO if labels is None else labels:
        for label, point in zip(instance.labels, points, strict=True):
            ax.annotate(literal(label), point, xytext=(4, 4), textcoords="offset points", fontsize=8, zorder=5)
        ax.margins(0.08)
    if instance.metric == "great-circle":  # a degree of longitude shrinks towards the poles
        ax.set(
            xlabel="longitude (°)", ylabel="latitude (°)", aspect=1 / max(np.cos(np.radians(points[:, 1].mean())), 0.01)
        )
        ax.ticklabel_format(useOffset=False)
    else:
        ax.set(xlabel="x", ylabel="y", aspect="equal")
    spans = np.ptp(points, axis=0)
    if spans.min() < spans.max() / 3:  # stops along one road must not squeeze the map to a sliver
        ax.set_adjustable("datalim")
    ax.set_title(literal(title), fontsize=11)
    return ax


def dots(ax: Axes, points: np.ndarray, **style: Any) -> PathCollection:
    return ax.scatter(points[..., 0], points[..., 1], **style)


def lines(ax: Axes, instance: Instance, arcs: Any, **style: Any) -> LineCollection:
    segments: Any = places(instance)[np.array(arcs, dtype=int).reshape(-1, 2)]
    ax.add_collection(drawn := LineCollection(segments, capstyle="round", **style), autolim=False)
    return drawn
