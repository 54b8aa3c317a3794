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
    kind: columns.Kind
    named: Mapping[str, Any]  # the columns that the user has chosen, by role
    report: Report
    roles: dict[str, int] = field(default_factory=dict)
    ignored: set[int] = field(default_factory=set)  # by the user's wish, or since an option takes their place
    units_row: Row = field(default=Row(0, []))
    left_out: dict[str, list[int]] = field(default_factory=lambda: defaultdict(list))  # row numbers, by reason

    @classmethod
    def of(cls, sheet: Grid, kind: columns.Kind, named: Mapping[str, Any], report: Report) -> "Table":
        """The header is the row that names the most roles. A list of places may have none."""
        top = list(islice(sheet.rows, TITLE_ROWS))
        cells = [[row.cell(column) for column in range(_width(row))] for row in top]
        counts = [len(columns.roles_named(line, named, kind)) for line in cells]
        first = next((at for at, row in enumerate(top) if len(row.filled) > 1), 0)
        # One role is too few beside numbers, since a city may be called X.
        starts_with_numbers = max(counts) < 2 and sum(map(numbers.is_number, top[first].cells)) > 1
        at = first if starts_with_numbers else counts.index(max(counts))
        header = ["" if isinstance(cell, Unreadable) else cell for cell in cells[at]]
        is_data = starts_with_numbers and top[at].number > 0  # a DataFrame's row 0 is always its header
        rows = [*top[at + (not is_data) :], *islice(sheet.rows, 2 * checks.MAX_CUSTOMERS)]
        table = cls([""] * len(header) if is_data else header, rows, sheet.separator, kind, named, report)
        table.left_out["above the header"] = [row.number for row in top[:at]]
        table.leave_out("the header again", lambda row: not is_data and row.cells == top[at].cells)
        table.leave_out("the end of the file", lambda row: row.cells == ["EOF"])
        if len(table.rows) > checks.MAX_CUSTOMERS + TITLE_ROWS or next(sheet.rows, None):
            raise InputError(f"the table has more than the limit of {checks.MAX_CUSTOMERS:,} customers")
        return table

    def find_roles(self, overridden: Collection[str] = ()) -> None:
        """By the user's choice, or else by the usual names. An option takes the place of the ``overridden`` roles."""
        self.ignored = self.listed("ignore")
        for role in (role for role in self.named if role not in columns.LISTS):
            found = columns.called(self.header, self.named[role])
            if len(found) > 1:
                advice = f"choose one by its place, as {self.kind.flag} {role}='column {found[-1] + 1}'"
                raise InputError(f"{len(found)} columns are called {self.named[role]!r}; {advice}")
            if found:
                self.roles[role] = found[0]
            elif self.kind is not columns.DEPOT:  # it shares the option with the stops, and may lack their columns
                raise InputError(f"no column {self.named[role]!r} among {self._listed_names()}")
        for role in self.kind.names:
            free = sorted({*range(len(self.header))} - {*self.roles.values(), *self.ignored, *self.listed("note")})
            if role in overridden:
                self.ignored |= {column for column in free if columns.could_be(self.header[column], role, self.kind)}
                self.set_aside(role)
            elif role not in self.roles and (column := columns.usual(self.header, free, role, self.kind)) is not None:
                self.roles[role] = column

    def listed(self, role: str) -> set[int]:
        """The columns that the user has given one of ``columns.LISTS``."""
        return {column for name in self.named.get(role, ()) for column in columns.called(self.header, name)}

    def set_aside(self, *roles: str) -> None:
        self.ignored |= {self.roles.pop(role) for role in roles if role in self.roles}

    def require(self, role: str) -> None:
        if role not in self.roles:
            advice = f"name it with {self.kind.flag} {role}=NAME"
            raise InputError(f"no {role} column among {self._listed_names()}; {advice}")

    def keep_data(self, numeric: Iterable[str]) -> None:
        """Keep the rows that hold data in the columns that have a role."""
        roles, report = self.roles, self.report
        self.leave_out("a comment", lambda row: len(row.cells) == 1 and text_of(row.cells[0]).startswith("# "))
        if self.rows and _holds_units([self.rows[0].cell(roles[role]) for role in numeric if role in roles]):
            self.units_row = self.rows[0]
            self.leave_out("units", lambda row: row is self.units_row)
        self.leave_out("nothing in the columns that are read", self._is_empty)
        if longer := next((row for row in self.rows if len(row.cells) > len(self.header) and self.separator), None):
            fault = f"row {longer.number} has {len(longer.cells)} cells but the header has {len(self.header)}"
            if self.separator in (",", " "):
                raise InputError(f"{fault}; put a name or a number that holds {self.separator!r} in quotation marks")
            report.warn(f"{fault}, so the columns may be read under the wrong names; give each column a name")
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

    def texts(self, role: str, if_empty: str = "") -> list[str]:
        """A column of names, in which none may be missing unless one is given ``if_empty``."""
        for row, cell in zip(self.rows, self.cells(role), strict=True):
            if isinstance(cell, Unreadable):
                raise InputError(f"row {row.number}: the {role} is {cell.why}")
            if text_of(cell) == "" == if_empty:
                raise InputError(f"row {row.number} has no {role}; fill it in, or delete the row")
        return [text_of(cell) or if_empty for cell in self.cells(role)]

    def captions(self, role: str) -> list[Any]:
        """The texts that may name the column's unit."""
        return [self.units_row.cell(self.roles[role]), self.caption(self.roles[role])]

    def unit(self, role: str, among: Collection[str]) -> str | None:
        return next(filter(None, (units.unit_of(caption, among) for caption in self.captions(role))), None)

    def load_unit(self, role: str) -> str | None:
        return next(filter(None, map(units.load_unit, self.captions(role))), None)

    def caption(self, column: int) -> str:
        """The name by which an option knows the column."""
        return (text_of(self.header[column]) if column < len(self.header) else "") or f"column {column + 1}"

    def name(self, column: int) -> str:
        """For a message."""
        return repr(self.caption(column))

    def is_index(self, column: int) -> bool:
        """Whether it is the index of a saved DataFrame."""
        return column == 0 and columns.simple(self.header[0]) in ("", "unnamed0") and any(self.header)

    def other_columns(self) -> list[int]:
        """Those without a role that have a name or a value."""
        used = set(self.roles.values())
        named = {column for column, name in enumerate(self.header) if text_of(name) != ""}
        filled = {column for row in self.rows for column, cell in enumerate(row.cells) if cell != ""}
        return sorted((named | filled) - used)

    def describe(self) -> None:
        report, in_order = self.report, sorted(self.roles.items(), key=lambda role: role[1])
        report.note("columns: " + ", ".join(f"{role} = {self.name(column)}" for role, column in in_order))
        if others := self.other_columns():
            report.note(f"columns passed over: {checks.listing(map(self.name, others), 40)}")
        if rows := [f"{checks.listing(found)} ({reason})" for reason, found in self.left_out.items() if found]:
            report.note(f"rows passed over: {'; '.join(rows)}")

    def _listed_names(self) -> str:
        return checks.listing(map(self.name, range(len(self.header))), 12)

    def _is_empty(self, row: Row) -> bool:
        return not any(text_of(row.cell(column)).strip("-–—") for column in self.roles.values() or [0])


def _width(row: Row) -> int:
    return max([len(row.cells), *(merge.first + 1 for merge in row.merges)])


def _holds_units(cells: list[Any]) -> bool:
    """Whether these cells, which should be numbers, are names of units."""
    texts = [text_of(cell) for cell in cells if not numbers.is_blank(cell)]
    if any(map(numbers.is_number, texts)) or any(numbers.minutes(cell) is not None for cell in cells):
        return False
    is_unit = (units.unit_of(text) and len(units.words(text)) < 3 for text in texts)
    return any(is_unit) or any(re.fullmatch(r"(?i)\[\D*\]|°|hh?:mm", text) for text in texts)
