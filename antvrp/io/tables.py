"""A table with one row for each stop."""

import math
import re
from collections.abc import Iterator
from itertools import chain, islice

import numpy as np

from antvrp.io import columns, files, numbers
from antvrp.io.draft import Draft
from antvrp.io.grid import Grid, Row, text_of
from antvrp.io.options import Options
from antvrp.model import InputError, checks

_NUMERIC = ("x", "y", "longitude", "latitude", "demand", "service")
_DEPOT_WORDS = {"depot", "deposito", "warehouse"}
_YES = {"1", "true", "yes", "y", "x", "ja", "wahr", "oui", "si"}
_TITLE_ROWS = 50


def read_table(grids: dict[str, Grid], name: str, options: Options) -> Draft:
    """The stops on the one sheet that has any."""
    headed = {sheet: found for sheet, grid in grids.items() if (found := _header(grid.rows, options))}
    if not headed:
        raise InputError("the file is empty")
    likely = [sheet for sheet, (header, _) in headed.items() if columns.is_header(header.cells, options.columns) > 1]
    if len(likely) > 1:
        raise InputError(f"the sheets {checks.listing(map(repr, likely))} all list stops; choose with --sheet")
    sheet = (likely or list(headed))[0]
    (header, below), separator = headed[sheet], grids[sheet].separator
    roles = columns.find(header.cells, options.columns)
    rows = _stops(header, below, roles, separator)
    labels = [text_of(row.cell(roles["id"])) if "id" in roles else str(at) for at, row in enumerate(rows)]
    if "" in labels:
        raise InputError(f"row {rows[labels.index('')].number} has no id")

    values = _values(rows, labels, roles, options.decimal, separator)
    depot = _depot(rows, labels, roles, values["demand"], options.depot)
    for role, column in values.items():
        if role == "service" or (role == "demand" and math.isnan(column[depot])):
            column[np.isnan(column) if role == "service" else depot] = 0
        if missing := [f"{labels[at]} (row {rows[at].number})" for at in np.flatnonzero(np.isnan(column))]:
            raise InputError(f"missing {role} for {checks.listing(missing)}")

    fields = {"name": name, "labels": labels, "demands": values["demand"]}
    if "service" in values:
        fields["service_times"] = values["service"]
    if "x" in values:
        fields["coordinates"] = np.column_stack([values["x"], values["y"]])
    if "latitude" in values:
        fields |= {"coordinates": np.column_stack([values["longitude"], values["latitude"]]), "metric": "great-circle"}
    return Draft(fields, depot, is_table=True)


def _header(rows: Iterator[Row], options: Options) -> tuple[Row, Iterator[Row]] | None:
    """The row that looks most like column names, and the rows below it."""
    top = list(islice(rows, _TITLE_ROWS))
    if not top:
        return None
    at = max(range(len(top)), key=lambda r: (columns.is_header(top[r].cells, options.columns), -r))
    return top[at], chain(top[at + 1 :], rows)


def _stops(header: Row, below: Iterator[Row], roles: dict[str, int], separator: str | None) -> list[Row]:
    rows = list(islice((row for row in below if row.cells != header.cells), checks.MAX_CUSTOMERS + 2))
    if len(rows) > checks.MAX_CUSTOMERS + 1:
        raise InputError(f"the table has more than the limit of {checks.MAX_CUSTOMERS:,} customers")
    rows = [row for row in rows if not _is_remark(row, roles)]
    if not rows:
        raise InputError("there are no stops below the header")
    for row in rows if separator in (",", " ") else ():
        if len(row.cells) > len(header.cells):
            raise InputError(
                f"row {row.number} has {len(row.cells)} cells but the header has {len(header.cells)}; "
                f"is there an unquoted {separator!r} in a name or a number?"
            )
    last = rows[-1]
    if any(re.fullmatch("(grand|sub)?totals?|sum|summe|gesamt", columns.simple(cell)) for cell in last.cells[:2]):
        places = [last.cell(roles[role]) for role in _NUMERIC[:4] if role in roles]
        if all(map(numbers.is_blank, places)) or _adds_up(rows, roles["demand"]):
            rows.pop()
    return rows


def _adds_up(rows: list[Row], column: int) -> bool:
    """Whether the last row holds the sum of the others."""
    for mark in ".,":
        *parts, total = (np.nan_to_num(numbers.reading(row.cell(column), mark) or 0) for row in rows)
        if len(parts) > 2 and total > 0 and math.isclose(sum(parts), total):
            return True
    return False


def _is_remark(row: Row, roles: dict[str, int]) -> bool:
    """A comment line, or a row with nothing in any column that is read."""
    comment = len(row.cells) == 1 and text_of(row.cells[0]).startswith("# ")
    return comment or all(text_of(row.cell(column)) == "" for column in roles.values())


def _values(
    rows: list[Row], labels: list[str], roles: dict[str, int], mark: str | None, separator: str | None
) -> dict[str, np.ndarray]:
    used = {role: roles[role] for role in _NUMERIC if role in roles}
    mark = mark or numbers.decimal_mark(((row.number, row.cell(c)) for row in rows for c in used.values()), separator)
    values = {}
    for role, column in used.items():
        read = [numbers.reading(row.cell(column), mark) for row in rows]
        if None in read:
            at = read.index(None)
            cell = text_of(rows[at].cell(column))
            raise InputError(f"row {rows[at].number}: the {role} of {labels[at]} is {cell!r}, which is no number")
        values[role] = np.array(read)
    return values


def _depot(rows: list[Row], labels: list[str], roles: dict[str, int], demands: np.ndarray, told: str | None) -> int:
    """The row that the user names, else the one that says so, else the first if it has no demand."""
    if told is not None:
        keys = [files.key_of(label) for label in labels]
        if files.key_of(told) not in keys:
            raise InputError(f"there is no stop {told!r} to be the depot; the ids are {checks.listing(labels)}")
        return keys.index(files.key_of(told))
    no_demand = np.isnan(demands) | (demands == 0)

    def saying(role: str, words: set[str]) -> list[int]:
        return [r for r, row in enumerate(rows) if role in roles and columns.simple(row.cell(roles[role])) in words]

    clues = (
        saying("type", _DEPOT_WORDS),
        saying("depot", _YES | _DEPOT_WORDS),
        saying("id", {"depot"}),
        [r for r, row in enumerate(rows) if no_demand[r] and any(map(_says_depot, row.cells))],
        [0] if no_demand[0] else [],
    )
    for found in clues:
        if len(found) > 1:
            names = checks.listing(labels[r] for r in found)
            raise InputError(f"several depots ({names}) are not supported; if only one is, name it with --depot")
        if found:
            return found[0]
    raise InputError(
        f"which row is the depot? None is called so, and the first ({labels[0]}) has a demand; name it with --depot ID"
    )


def _says_depot(cell: object) -> bool:
    return isinstance(cell, str) and any(columns.simple(word) in _DEPOT_WORDS for word in re.split(r"[\W\d_]+", cell))
