"""Single steps of the algorithm, as the ``trace`` functions and callbacks record them."""

from typing import TYPE_CHECKING

from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from antvrp.model import Solution, checks, display
from antvrp.plot.maps import base_map, dots, lines, places
from antvrp.plot.style import BLUE, GREEN, INK, ORANGE, PALE, PINK, RED, legend, literal

if TYPE_CHECKING:
    from antvrp.construction import Merge
    from antvrp.local_search import Move
    from antvrp.methods.focused.watching import GraftRecord

_BELOW = {"loc": "upper center", "bbox_to_anchor": (0.5, -0.14), "ncols": 3, "columnspacing": 1, "handlelength": 1.5}


def construction_step(merge: "Merge", ax: Axes | None = None, *, key: bool = True) -> Axes:
    """The routes so far, the candidates (the likelier the thicker), and the pair that the ant drew."""
    instance, table = merge.before.instance, merge.candidates
    i, j = (instance.labels[c] for c in merge.pair)
    ax = base_map(instance, ax, f"join {i} and {j}, saving {display.amount(merge.saving)}")
    lines(ax, instance, [arc for arc in merge.before.arcs if 0 in arc], colors=PALE, linewidths=0.5)
    lines(ax, instance, [arc for arc in merge.before.arcs if 0 not in arc], colors=BLUE, linewidths=1.7)
    if len(table) > 1:
        widths = 0.6 + 5 * table["probability"].to_numpy() / table["probability"].max()
        lines(ax, instance, table[["i", "j"]], colors=ORANGE, linewidths=widths, alpha=0.65)
    lines(ax, instance, [merge.pair], colors=INK, linewidths=2.2, zorder=4)
    dots(ax, places(instance)[list(merge.pair)], s=110, facecolors="none", edgecolors=INK, zorder=4)
    if key:
        names = {"joined": BLUE, **({"candidates": ORANGE} if len(table) > 1 else {}), "chosen": INK}
        legend(ax, {name: Line2D([], [], color=colour, linewidth=2.5) for name, colour in names.items()}, **_BELOW)
    return ax


def move(move: "Move", ax: Axes | None = None, *, show: str = "both") -> Axes:
    """A local search move: the arcs it removes and those it adds. ``show`` can be ``"before"`` or ``"after"``."""
    instance, (u, v) = move.before.instance, (move.before.instance.labels[c] for c in move.customers)
    titles = {
        "both": f"{move.kind} of {u} and {v} gains {display.amount(move.gain)}",
        "before": f"before: cost {display.amount(move.before.cost)}",
        "after": f"after the {move.kind} of {u} and {v}: {display.amount(move.after.cost)}",
    }
    ax = base_map(instance, ax, titles[checks.choice("show", show, titles)])
    old, new = _arcs(move.before), _arcs(move.after)
    lines(ax, instance, sorted(old & new), colors=PALE, linewidths=0.8)
    # Each vehicle keeps its colour, so after a swap the two customers have changed theirs.
    plan, riders = (move.after, move.customers[::-1]) if show == "after" else (move.before, move.customers)
    touched = dict.fromkeys(route for c in riders for route in plan.routes if c in route)
    for route, colour in zip(touched, (GREEN, PINK), strict=False):
        lines(ax, instance, sorted(_arcs(Solution(instance, [route])) & old & new), colors=colour, linewidths=1.6)
        dots(ax, places(instance)[list(route)], s=48, color=colour, zorder=3.5)
    entries = {}
    for name, arcs, colour, dashed, hidden in (
        ("removed", old - new, RED, True, "after"),
        ("added", new - old, BLUE, False, "before"),
    ):
        if show != hidden:
            lines(ax, instance, sorted(arcs), colors=colour, linewidths=2.4, linestyles="--" if dashed else "-")
            entries[name] = Line2D([], [], color=colour, linewidth=2.4, linestyle="--" if dashed else "-")
    dots(ax, places(instance)[list(move.customers)], s=110, facecolors="none", edgecolors=INK, zorder=4)
    for label, point in zip((u, v), places(instance)[list(move.customers)], strict=True):
        ax.annotate(literal(label), point, xytext=(-7, 7), textcoords="offset points", ha="right", weight="bold")
    legend(ax, entries, **_BELOW)
    return ax


def graft(graft: "GraftRecord", ax: Axes | None = None, *, show: str = "taken") -> Axes:
    """A graft of ``focused``: the routes ``"dropped"``, those ``"taken"`` from the leader, or the ``"mended"`` plan."""
    instance = graft.before.instance
    dropped, taken = (_arcs(Solution(instance, routes)) for routes in (graft.dropped, graft.taken))
    kept = _arcs(Solution(instance, [route for route in graft.before.routes if list(route) not in graft.dropped]))
    after = _arcs(graft.after)
    pictures = {
        "dropped": (f"before: cost {display.amount(graft.before.cost)}", kept, {"dropped": (dropped, RED)}),
        "taken": (f"{display.count(len(graft.taken), 'route')} of the leader", kept, {"taken": (taken, BLUE)}),
        "mended": (
            f"mended: cost {display.amount(graft.after.cost)}",
            after & kept,
            {"taken": (after & taken, BLUE), "mended": (after - taken - kept, ORANGE)},
        ),
    }
    title, unchanged, marked = pictures[checks.choice("show", show, pictures)]
    ax, entries = base_map(instance, ax, title), {}
    lines(ax, instance, sorted(unchanged), colors=PALE, linewidths=0.8)
    for name, (arcs, colour) in marked.items():
        lines(ax, instance, sorted(arcs), colors=colour, linewidths=1.8)
        entries[name] = Line2D([], [], color=colour, linewidth=2.4)
    seam = dots(ax, places(instance)[graft.seam], s=90, facecolors="none", edgecolors=INK, zorder=4)
    legend(ax, entries | ({"seam": seam} if graft.seam else {}), **_BELOW)
    return ax


def _arcs(solution: Solution) -> set[tuple[int, int]]:
    return {(min(arc), max(arc)) if solution.instance.symmetric else arc for arc in solution.arcs}
