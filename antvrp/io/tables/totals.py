"""Telling a row of sums from a customer who is called Total."""

import math
import re

import numpy as np

from antvrp.io.cells import numbers, units
from antvrp.io.cells.grid import Row, text_of
from antvrp.io.options import Options
from antvrp.io.tables.columns import COORDINATES
from antvrp.io.tables.table import Table

_WORD = re.compile(r"(grand|sub)?totals?|sum|(zwischen|gesamt)?summe|gesamt|totaal|totale|suma|somme|all|overall")
_MEAN = {"average", "mean"}


def says_total(cell: object) -> bool:
    words = units.words(cell) if isinstance(cell, str) else []
    return len(words) < 4 and any(_WORD.fullmatch(word) or word in _MEAN for word in words)


def leave_out_totals(table: Table, options: Options) -> None:
    """A row is left out if it is called a total, or has no id, and its numbers show that it is one."""
    if options.totals is False:
        return
    named = [at for at, row in enumerate(table.rows) if _is_called_total(table, row)]
    if not named or table.roles.keys().isdisjoint(("demand", *COORDINATES)):
        return
    order = np.arange(len(table.rows))
    is_stop, group_start = np.ones(len(order), dtype=bool), 0
    columns = {role: _column(table, role) for role in ("demand", *COORDINATES) if role in table.roles}
    columns.setdefault("demand", next(iter(columns.values())))  # in a list of cities, x shows the sum
    for at in named:
        above = is_stop & (order < at)
        groups = (above & (order >= group_start), above, ~np.isin(order, named))  # for a subtotal, and for totals
        if _is_total(table, at, columns, groups, options):
            is_stop[at], group_start = False, at + 1
    totals = {table.rows[at].number for at in order[~is_stop]}
    table.leave_out("totals", lambda row: row.number in totals)


def _is_total(
    table: Table, at: int, columns: dict[str, np.ndarray], groups: tuple[np.ndarray, ...], options: Options
) -> bool:
    row, demand, report = table.rows[at], columns["demand"][at], table.report
    words = units.words(next(filter(says_total, _first_cells(table, row)), ""))
    is_only_the_word = bool(words) and all(_WORD.fullmatch(word) or word == "grand" for word in words)
    places = [column for role, column in columns.items() if role != "demand"]

    def sums_up(column: np.ndarray, or_mean: bool) -> bool:
        return any(_sums_up(column[at], column[group], or_mean) for group in groups)

    adds_up = sums_up(columns["demand"], or_mean=bool(_MEAN.intersection(words)))
    has_no_place = bool(places) and all(math.isnan(column[at]) for column in places)
    sums_places = bool(places) and all(sums_up(column, or_mean=True) for column in places)
    can_be_served = demand <= (options.capacity or math.inf)
    could_be_in_matrix = not places or options.distances is not None
    what = f"row {row.number} ({text_of(row.filled[0])})"
    if (options.totals and words) or (adds_up and (has_no_place or sums_places or not can_be_served)):
        return True
    if adds_up and not places and len(words) < 3:
        report.warn(f"{what} is passed over as the sum of other rows; if it is a customer, pass --no-totals")
        return True
    if is_only_the_word and (has_no_place or not places) and not (can_be_served and could_be_in_matrix):
        report.warn(
            f"{what} is passed over, though it is no sum of the other rows; if it is a customer, pass --no-totals"
        )
        return True
    is_large = demand >= 2 * np.nanmax(columns["demand"][groups[-1]], initial=0)
    if (adds_up and words) or (is_only_the_word and is_large):
        report.warn(f"{what} is read as a customer; if it is the sum of other rows, pass --totals")
    return False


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


def _sums_up(value: float, parts: np.ndarray, or_mean: bool) -> bool:
    """Whether the value is the sum or the mean of the parts, as far as a printed number can show."""
    parts = parts[np.isfinite(parts)]
    if not parts.any():
        return False
    is_mean = math.isclose(value, parts.mean(), rel_tol=1e-4)
    return math.isclose(value, parts.sum(), rel_tol=1e-6, abs_tol=0.006) or (or_mean and is_mean)
