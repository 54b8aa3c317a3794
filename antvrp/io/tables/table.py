"""A header with the rows under it, and an account of every row that is left out."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from antvrp.io.cells import numbers, units
from antvrp.io.cells.grid import Grid, Row, Unreadable, text_of
from antvrp.io.cells.sheets import TITLE_ROWS
from antvrp.io.report import Report
from antvrp.io.tables import columns
from antvrp.model import InputError, checks


@dataclass
class Table:
    header: list[Any]
    rows: list[Row]
    separator: str | None
    roles: dict[str, int] = field(default_factory=dict)
    units_row: Row = field(default=Row(0, []))
    left_out: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))  # row numbers, by reason

    @classmethod
    def of(cls, sheet: Grid, named: Mapping[str, Any], names: columns.Names) -> "Table":
        """The header is the row that names the most roles."""
        top = list(islice(sheet.rows, TITLE_ROWS))
        cells = [[row.cell(column) for column in range(_width(row))] for row in top]
        at = max(range(len(top)), key=lambda r: (len(columns.roles_named(cells[r], named, names)), -r))
        rows = [*top[at + 1 :], *islice(sheet.rows, 2 * checks.MAX_CUSTOMERS)]
        header = ["" if isinstance(cell, Unreadable) else cell for cell in cells[at]]
        table = cls(header, rows, sheet.separator)
        table.left_out["above the header"] = [row.number for row in top[:at]]
        table.leave_out("the header again", lambda row: row.cells == top[at].cells)
        if len(table.rows) > checks.MAX_CUSTOMERS + TITLE_ROWS or next(sheet.rows, None):
            raise too_long()
        return table

    def take_roles(self, roles: dict[str, int], numeric: Iterable[str], report: Report) -> None:
        """Keep the rows that hold data in these columns."""
        self.roles = roles
        self.leave_out("a comment", lambda row: len(row.cells) == 1 and text_of(row.cells[0]).startswith("# "))
        if self.rows and _holds_units([self.rows[0].cell(roles[role]) for role in numeric if role in roles]):
            self.units_row = self.rows[0]
            self.leave_out("units", lambda row: row is self.units_row)
        self.leave_out("nothing in the columns that are read", self._is_empty)
        longer = [row for row in self.rows if len(row.cells) > len(self.header)]
        if longer and self.separator in (",", " "):
            raise InputError(
                f"row {longer[0].number} has {len(longer[0].cells)} cells but the header has {len(self.header)}; "
                f"is there an unquoted {self.separator!r} in a name or a number?"
            )
        if longer and self.separator:
            report.warn(
                f"row {longer[0].number} has more cells than the header, and the last ones are passed over; "
                "if a name is missing from the header, the columns are read under the wrong names"
            )
        if hidden := [row.number for row in self.rows if row.hidden]:
            report.warn(f"hidden rows are read like the others ({checks.listing(hidden)}); to leave one out, delete it")

    def leave_out(self, reason: str, test: Callable[[Row], bool]) -> None:
        dropped = {row.number for row in self.rows if test(row)}
        self.left_out[reason] += sorted(dropped)
        self.rows = [row for row in self.rows if row.number not in dropped]

    def cells(self, role: str) -> list[Any]:
        return self.column(self.roles[role])

    def column(self, column: int) -> list[Any]:
        return [row.cell(column) for row in self.rows]

    def texts(self, role: str) -> list[str]:
        """A column of names, none of which may be missing."""
        for row, cell in zip(self.rows, self.cells(role), strict=True):
            if isinstance(cell, Unreadable):
                raise InputError(f"row {row.number}: the {role} is {cell.why}")
            if text_of(cell) == "":
                raise InputError(f"row {row.number} has no {role}")
        return list(map(text_of, self.cells(role)))

    def unit(self, role: str, among: Collection[str]) -> str | None:
        column = self.roles[role]
        return units.unit_of(self.units_row.cell(column), among) or units.unit_of(self.header[column], among)

    def load_unit(self, role: str) -> str | None:
        column = self.roles[role]
        return units.load_unit(self.units_row.cell(column)) or units.load_unit(self.header[column])

    def name(self, column: int) -> str:
        """For a message."""
        name = text_of(self.header[column]) if column < len(self.header) else ""
        return repr(name) if name else f"number {column + 1}"

    def other_columns(self) -> list[int]:
        """Those without a role that have a name or a value."""
        used = set(self.roles.values())
        named = {column for column, name in enumerate(self.header) if text_of(name) != ""}
        filled = {column for row in self.rows for column, cell in enumerate(row.cells) if cell != ""}
        return sorted((named | filled) - used)

    def describe(self, report: Report) -> None:
        in_order = sorted(self.roles.items(), key=lambda role: role[1])
        report.note("columns: " + ", ".join(f"{role} = {self.name(column)}" for role, column in in_order))
        if others := self.other_columns():
            report.note(f"columns passed over: {checks.listing(map(self.name, others), 40)}")
        if rows := [f"{checks.listing(found)} ({reason})" for reason, found in self.left_out.items() if found]:
            report.note(f"rows passed over: {'; '.join(rows)}")

    def _is_empty(self, row: Row) -> bool:
        return not any(text_of(row.cell(column)).strip("-–—") for column in self.roles.values())


def too_long() -> InputError:
    return InputError(f"the table has more than the limit of {checks.MAX_CUSTOMERS:,} customers")


def _width(row: Row) -> int:
    return max([len(row.cells), *(merge.first + 1 for merge in row.merges)])


def _holds_units(cells: list[Any]) -> bool:
    """Whether these cells, which should be numbers, are names of units."""
    texts = [text_of(cell) for cell in cells if not numbers.is_blank(cell)]
    if any(map(numbers.is_number, texts)) or any(numbers.minutes(cell) is not None for cell in cells):
        return False
    return any(
        (units.unit_of(text) and len(units.words(text)) < 3) or re.fullmatch(r"(?i)\[\D*\]|°|hh?:mm", text)
        for text in texts
    )
