"""Each vehicle's day along a time axis."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MultipleLocator

from antvrp.model import Result, Solution
from antvrp.model.schedule import Schedule, last_starts, time_text, windows_of
from antvrp.plot.style import BLUE, INK, ORANGE, PALE, RED, axes, legend, literal, without_overlap

MOST_VEHICLES = 40
_NAMES_UP_TO = 300  # customers
_WINDOW_ROWS = 4  # the windows of one vehicle take turns on so many lines


def timeline(what: Result | Solution, ax: Axes | None = None) -> Axes:
    """A bar for each vehicle, up to 40: driving, waiting and serving. A line under a stop is its time window."""
    solution = what.solution if isinstance(what, Result) else what
    instance, schedules = solution.instance, solution.schedules[:MOST_VEHICLES]
    ax = axes(ax, (9, 1.6 + 0.55 * len(schedules)))
    first, last = min((s.end[0] for s in schedules), default=0), max((s.end[-1] for s in schedules), default=0)
    margin = 0.02 * (last - first) or 1
    ax.set(xlim=(first - margin, last + margin), ylim=(max(len(schedules), 1) - 0.4, -0.6))
    windows, due, names = np.clip(windows_of(instance), *ax.get_xlim()), last_starts(instance), []
    for row, schedule in enumerate(schedules):
        _draw_day(ax, row, schedule)
        for order, (stop, start) in enumerate(zip(schedule.stops, schedule.start, strict=True)):
            if start > due[stop]:
                ax.plot(start, row, "X", color=RED, markersize=9, markeredgecolor="white", zorder=5)
            if stop and instance.time_windows is not None and (windows_of(instance)[stop] != [0, np.inf]).any():
                level = row + 0.2 + 0.07 * ((order - 1) % _WINDOW_ROWS)
                ax.plot(windows[stop], [level, level], color=INK, linewidth=0.7)
                ax.plot([start, start], [row + 0.13, level], color=INK, linewidth=0.5, marker=".", markevery=[1], ms=3)
            if stop and instance.n <= _NAMES_UP_TO:
                names.append(ax.text(start, row - 0.17, literal(instance.labels[stop]), fontsize=7, clip_on=True))

    ax.set_yticks(range(len(schedules)), [literal(name) for name in solution.vehicle_names[: len(schedules)]])
    ax.set_xlabel("time of day" if instance.clock_times else "time")
    if instance.clock_times:
        step = next(
            (step for step in (5, 15, 30, 60, 120) if last - first <= 12 * step), 360 * ((last - first) // 4320 + 1)
        )
        ax.xaxis.set(
            major_locator=MultipleLocator(step), major_formatter=FuncFormatter(lambda t, _: time_text(instance, t))
        )
    shown = f" (the first {MOST_VEHICLES} of {len(solution.routes)})" if len(solution.routes) > MOST_VEHICLES else ""
    verdict = "" if solution.feasible else ", infeasible"
    ax.set_title(literal(f"{instance.name}: each vehicle's day{shown}{verdict}"), fontsize=11)
    entries: dict[str, object] = {"driving": Patch(color=PALE), "serving": Patch(color=BLUE)}
    if instance.time_windows is not None:
        entries |= {"waiting": Patch(color=ORANGE), "window": Line2D([], [], color=INK, linewidth=0.7)}
    if any(np.any(np.array(schedule.start) > due[schedule.stops]) for schedule in schedules):
        entries["late"] = Line2D([], [], color=RED, marker="X", linewidth=0)
    legend(ax, entries, loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.2)
    without_overlap(ax, names)
    return ax


def _draw_day(ax: Axes, row: int, schedule: Schedule) -> None:
    arrival, start, end = (np.array(times) for times in schedule[1:])
    for begin, finish, colour in ((end[:-1], arrival[1:], PALE), (arrival, start, ORANGE), (start, end, BLUE)):
        ax.broken_barh(
            list(zip(begin, finish - begin, strict=True)), (row - 0.13, 0.26), facecolors=colour, linewidth=0
        )
    visits = start[np.flatnonzero(schedule.stops)]
    ax.vlines(visits, row - 0.13, row + 0.13, color=BLUE, linewidth=1)  # so that a stop shows without service time
