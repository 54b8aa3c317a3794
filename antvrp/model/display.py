"""A solution as a route table, and other text, for the terminal and for Jupyter."""

import textwrap
from collections.abc import Iterable
from html import escape
from typing import TYPE_CHECKING

from antvrp.model import stop_rows, violations
from antvrp.model.rules import rule_names
from antvrp.model.schedule import time_text

if TYPE_CHECKING:
    from antvrp.model.solution import Solution

_MOST_ROUTES = 50
_WIDTH = 100
_ROUNDING = {
    "none": "distances are not rounded",
    "nearest": "each distance is rounded to a whole number",
    "dimacs": "each distance and travel time is cut to one decimal",
}


def amount(value: float) -> str:
    """A number with two decimals, or with four digits where two decimals would hide it."""
    if value.is_integer() and abs(value) < 1e15:
        return f"{value:.0f}"
    return f"{value:.2f}" if 1 <= abs(value) < 1e15 else f"{value:.4g}"


def count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def headline(solution: "Solution") -> str:
    line = f"{solution.instance.name}: cost {amount(solution.cost)}, {count(len(solution.routes), 'route')}"
    if not solution.feasible:
        return f"{line}, INFEASIBLE"
    if solution.gap is None:
        return line
    return f"{line}, gap {round(solution.gap, 2) + 0.0:.2f}% to the best known {solution.instance.best_known:.10g}"


def text(solution: "Solution", *notes: str) -> str:
    rows = _rows(solution)
    widths = [max(len(row[k]) for row in rows) for k in range(len(rows[0]) - 1)]
    lines = [headline(solution), *notes, *_remarks(solution), ""]
    for *figures, stops in rows:
        left = "  ".join(cell.rjust(width) for cell, width in zip(figures, widths, strict=True)) + "  "
        wrapped = textwrap.wrap(stops, _WIDTH - min(len(left), 60), break_long_words=False, break_on_hyphens=False)
        lines.append(left + ("\n" + " " * len(left)).join(wrapped))
    return "\n".join(map(printable, "\n".join(lines).split("\n")))


def printable(line: str) -> str:
    """An id must not be able to send control codes to the terminal."""
    return "".join(c if c.isprintable() else " " for c in line)


def html(solution: "Solution", *notes: str) -> str:
    def row(cells: list[str], tag: str) -> str:
        figures = "".join(f"<{tag}>{_plain(cell)}</{tag}>" for cell in cells[:-1])
        return f'<tr>{figures}<{tag} style="text-align:left">{_plain(cells[-1])}</{tag}></tr>'

    header, *body = _rows(solution)
    table = f"<table><thead>{row(header, 'th')}</thead><tbody>{''.join(row(r, 'td') for r in body)}</tbody></table>"
    return paragraph(headline(solution), (*notes, *_remarks(solution)), table)


def paragraph(title: str, lines: Iterable[str], html_below: str = "") -> str:
    """HTML for a bold line with plain lines under it."""
    shown = "<br>".join([f"<strong>{_plain(title)}</strong>", *map(_plain, lines)])
    return f'<div class="tex2jax_ignore mathjax_ignore"><p>{shown}</p>{html_below}</div>'


def _plain(words: str) -> str:
    """Text that neither the browser nor MathJax interprets: MathJax pairs no delimiters across elements."""
    return escape(words).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")


def _remarks(solution: "Solution") -> list[str]:
    rounding = solution.instance.rounding
    meaning = _ROUNDING[rounding]
    remarks = [f"rounding: {rounding} ({meaning})", *(f"violation: {fault}" for fault in solution.violations)]
    if solution.instance.rules:
        remarks.insert(1, f"rules: {rule_names(solution.instance)}")
    if driven := violations.no_road_driven(solution):
        remarks.append(f"warning: {driven}")
    if len(solution.routes) > _MOST_ROUTES:
        remarks.append(f"the table shows the first {_MOST_ROUTES} routes; a saved plan has all of them")
    return remarks


def _rows(solution: "Solution") -> list[list[str]]:
    instance = solution.instance
    columns = {
        "load": solution.loads,
        f"distance ({instance.unit})" if instance.unit else "distance": solution.distances,
    }
    is_timed = instance.max_duration is not None or instance.durations is not None or instance.service_times.any()
    if is_timed or stop_rows.has_timetable(instance):
        columns["duration"] = solution.durations
    if instance.vehicles is not None or solution.extra_costs.any():
        columns["cost"] = solution.costs
    texts = {name: [amount(float(value)) for value in column[:_MOST_ROUTES]] for name, column in columns.items()}
    if instance.time_windows is not None or (instance.clock_times and instance.rules):
        for name, at in (("leaves", 0), ("ends", -1)):
            texts[name] = [time_text(instance, schedule.end[at]) for schedule in solution.schedules[:_MOST_ROUTES]]
    if instance.vehicles is not None:
        texts["vehicle"] = solution.vehicle_names
    elif solution.vehicles and (solution.fleet or solution.vehicles != tuple(range(1, len(solution.routes) + 1))):
        texts["vehicle"] = list(map(str, solution.vehicles))
    rows = [["route", "stops", *texts, "customers"]]
    for r, labels in enumerate(solution.labels[:_MOST_ROUTES]):
        rows.append([str(r + 1), str(len(labels)), *(column[r] for column in texts.values()), ", ".join(labels)])
    return rows
