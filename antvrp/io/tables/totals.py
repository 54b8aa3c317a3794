"""Telling a row of sums from a customer who is called Total."""

import math
import re

import numpy as np

from antvrp.io import numbers, units
from antvrp.io.grid import Row, text_of
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.io.tables.table import Table

_WORD = re.compile(r"(grand|sub)?totals?|sum|(zwischen|gesamt)?summe|gesamt|totaal|totale|suma|somme|average|mean")
_COORDINATES = ("x", "y", "latitude", "longitude")


def says_total(cell: object) -> bool:
    return isinstance(cell, str) and any(map(_WORD.fullmatch, units.words(cell)))


def leave_out_totals(table: Table, options: Options, report: Report) -> None:
    """A row is left out if it is called a total, or has no id, and its numbers show that it is one."""
    if options.totals is False:
        return
    named = [at for at, row in enumerate(table.rows) if _is_called_total(table, row)]
    if not named:
        return
    is_stop = np.ones(len(table.rows), dtype=bool)
    demands, totals = _column(table, "demand"), set()
    places = [_column(table, role) for role in _COORDINATES if role in table.roles]
    group_start = 0
    for at in named:
        row, is_stop[at] = table.rows[at], False
        order = np.arange(len(is_stop))
        groups = (is_stop & (order < at) & (order >= group_start), is_stop & (order < at), ~np.isin(order, named))
        adds_up = any(_sums_up(demands[at], demands[group]) for group in groups)
        has_no_place = bool(places) and all(math.isnan(column[at]) for column in places)
        sums_places = bool(places) and all(any(_sums_up(c[at], c[group]) for group in groups) for c in places)
        by_word = any(map(says_total, _first_cells(table, row)))
        what = f"row {row.number} ({text_of(row.filled[0])})"
        if (options.totals and by_word) or (adds_up and (has_no_place or sums_places)):
            pass
        elif adds_up and not places:
            if demands[at] <= (options.capacity or math.inf):  # else it could not be served
                report.warn(f"{what} is passed over as the sum of other rows; if it is a customer, pass --no-totals")
        elif by_word and has_no_place and options.distances is None:
            report.warn(f"{what} is passed over, though it is not the sum of the other rows; see --no-totals")
        else:
            if adds_up and by_word:
                report.warn(f"{what} is read as a customer; if it is the sum of other rows, pass --totals")
            is_stop[at] = True
            continue
        totals.add(row.number)
        group_start = at + 1
    table.leave_out("totals", lambda row: row.number in totals)


def _first_cells(table: Table, row: Row) -> list[object]:
    return [*row.filled[:2], *([row.cell(table.roles["id"])] if "id" in table.roles else [])]


def _is_called_total(table: Table, row: Row) -> bool:
    nameless = "id" in table.roles and row.cell(table.roles["id"]) == "" and row is table.rows[-1]
    return nameless or any(map(says_total, _first_cells(table, row)))


def _column(table: Table, role: str) -> np.ndarray:
    """The column's numbers as far as they can be read, and NaN for the rest. The real reading comes later."""
    cells = table.cells(role)
    readings = [np.array([numbers.reading(cell, mark) for cell in cells], dtype=float) for mark in ".,"]
    return min(readings, key=lambda values: np.isnan(values).sum())


def _sums_up(value: float, parts: np.ndarray) -> bool:
    """Whether the value is the sum or the mean of the parts, as far as a printed number can show."""
    parts = parts[np.isfinite(parts)]
    if not parts.any():
        return False
    return math.isclose(value, parts.sum(), rel_tol=1e-6, abs_tol=0.006) or math.isclose(
        value, parts.mean(), rel_tol=1e-4
    )
