"""The numbers in a table's columns. Only a cell that is truly empty can stand for a default."""

import math
from collections.abc import Iterable

import numpy as np

from antvrp.io.cells import numbers, units
from antvrp.io.cells.grid import Unreadable, describe, text_of
from antvrp.io.tables.table import Table
from antvrp.model import InputError, checks

DEPOT_WORDS = {"depot", "deposito", "warehouse"}


class Values:
    """``labels`` name the rows in messages. The decimal mark is the given one, or that which ``roles`` use."""

    def __init__(self, table: Table, labels: list[str], roles: Iterable[str], mark: str | None) -> None:
        self.table, self.labels = table, labels
        used = [table.roles[role] for role in roles if role in table.roles]
        cells = ([(row.number, row.cell(column)) for row in table.rows] for column in used)
        self.mark = mark or numbers.decimal_mark(cells, table.separator)

    def numbers(self, role: str, *, if_empty: float | None = None, depot: int | None = None) -> np.ndarray:
        """The cell in the row of the ``depot`` counts as 0 if it says that there is nothing."""
        read = [numbers.reading(cell, self.mark) for cell in self.table.cells(role)]
        return self.checked(role, read, if_empty, depot)

    def times(
        self, role: str, *, if_empty: float | None = None, depot: int | None = None
    ) -> tuple[np.ndarray, str | None]:
        """Lengths of time, and their unit if the table gives one. Cells such as 0:30 make it minutes."""
        cells, unit = self.table.cells(role), self.table.unit(role, units.SECONDS_IN)
        captions = self.table.captions(role)
        minutes = [numbers.minutes(units.with_hours(cell, captions)) for cell in cells]
        if all(value is None for value in minutes):
            return self.numbers(role, if_empty=if_empty, depot=depot), unit
        for at, cell in enumerate(cells):
            if minutes[at] is None and (plain := numbers.reading(cell, self.mark)) is not None:
                if unit is None and 0 < plain < 1:  # perhaps a time cell that has lost its format
                    raise InputError(f"{self.where(role, at)} is {text_of(cell)}, among times in h:mm; write it so too")
                minutes[at] = plain * units.SECONDS_IN[unit or "minutes"] / 60
        return self.checked(role, minutes, if_empty, depot), "minutes"

    def checked(self, role: str, read: list[float | None], if_empty: float | None, depot: int | None) -> np.ndarray:
        """``read`` has None for a cell that is no number, and NaN for one that is empty or says so."""
        cells, missing = self.table.cells(role), []
        for at, value in enumerate(read):
            if at == depot and is_nothing(cells[at]):
                read[at] = 0
            elif value is None or (math.isnan(value) and cells[at] != "" and if_empty is not None):
                raise InputError(f"{self.where(role, at)} is {describe(cells[at])}; write a number there")
            elif math.isnan(value):
                read[at] = if_empty
                missing.append(f"{self.labels[at]} (row {self.table.rows[at].number})")
        if missing and if_empty is None:
            raise InputError(f"missing {role} for {checks.listing(missing)}; fill it in, or delete the row")
        return np.array(read, dtype=float)

    def where(self, role: str, at: int) -> str:
        return f"row {self.table.rows[at].number}: the {role} of {self.labels[at]}"

    def merged(self, role: str) -> list[int]:
        """The rows that take this column's value from a merged cell above them."""
        column = self.table.roles[role]
        own = [row.cells[column : column + 1] for row in self.table.rows]
        return [at for at, row in enumerate(self.table.rows) if row.merges and own[at] != [row.cell(column)] != [""]]


def is_nothing(cell: object) -> bool:
    """Whether a cell is what people leave in the depot's row: 0, a dash, a failed look-up or the word depot."""
    if isinstance(cell, Unreadable):
        return cell.shown.startswith("#")
    zero = 0 in (numbers.reading(cell, "."), numbers.reading(cell, ","))
    return zero or numbers.is_blank(cell) or text_of(cell).startswith("#") or says_depot(cell)


def says_depot(cell: object) -> bool:
    return isinstance(cell, str) and any(word.strip("0123456789") in DEPOT_WORDS for word in units.words(cell))
