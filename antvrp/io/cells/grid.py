"""Plain rows of cells, and how a CSV file or a DataFrame becomes such rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from antvrp.io.cells import numbers
from antvrp.model import InputError

if TYPE_CHECKING:
    import pandas as pd

_SEPARATORS = "\t;,| "


@dataclass(frozen=True)
class Unreadable:
    """A workbook's cell that is not empty but has no value. ``why`` completes the sentence "The cell is ..."."""

    shown: str
    why: str

    def __str__(self) -> str:
        return self.shown


class Merge(NamedTuple):
    """The columns of a row that a merged cell covers, and the value of that cell."""

    first: int
    last: int
    value: Any


class Row(NamedTuple):
    number: int  # as an editor or a spreadsheet shows it
    cells: list[Any]  # trimmed text, or values from a workbook; "" where empty; no empty cells at the end
    hidden: bool = False
    merges: tuple[Merge, ...] = ()

    def cell(self, column: int) -> Any:
        """The cell's own value, or that of a merged cell above it."""
        own = self.cells[column] if column < len(self.cells) else ""
        for first, last, value in self.merges:
            if first <= column <= last and own == "" != value:
                return value if column == first else Unreadable(text_of(value), "merged with the cell on its left")
        return own

    @property
    def filled(self) -> list[Any]:
        return [cell for cell in self.cells if text_of(cell) != ""]


class Grid(NamedTuple):
    rows: Iterator[Row]  # without the empty ones; read on demand, so that a size limit can refuse early
    separator: str | None = None

    def peek(self, count: int) -> tuple[list[Row], "Grid"]:
        """The first rows, and a grid that still starts with them."""
        top = list(islice(self.rows, count))
        return top, Grid(chain(top, self.rows), self.separator)


def describe(cell: Any) -> str:
    """Why a cell is no number, as the end of a sentence."""
    return cell.why if isinstance(cell, Unreadable) else f"{text_of(cell)!r}, which is no number"


def text_of(cell: Any) -> str:
    """A cell as an id. A workbook's 7.0 is the 7 that its user sees."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)


def inert(text: Any) -> Any:
    """A CSV cell that no spreadsheet takes for a formula: such text gets a leading apostrophe."""
    risky = isinstance(text, str) and text.lstrip(" ").startswith(tuple("=+-@\t\r")) and not numbers.is_number(text)
    return f"'{text}" if risky else text


def from_text(text: str) -> Grid:
    if told := re.match(r'"?sep=(.)"?\S*\n', text, re.I):  # Excel's hint
        text, separator = text[told.end() - 1 :], told[1]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fit(text[:200_000], candidate))
    return Grid(_rows(_records(text, separator)), separator)


def from_frame(frame: "pd.DataFrame", index: bool) -> Grid:
    """The frame's rows under its column names, with or without its index as the first column."""
    from pandas.api.types import is_scalar

    values = np.where(frame.isna().to_numpy(), np.array(None), frame.astype(object).to_numpy()).tolist()
    if (frame.dtypes == "object").any():  # a cell may hold a list, an array or a shape
        values = [[cell if cell is None or is_scalar(cell) else str(cell) for cell in row] for row in values]
    header = [name[-1] if isinstance(name, tuple) else name for name in frame.columns]
    if index:
        header = [frame.index.name or "", *header]
        values = [[label, *row] for label, row in zip(frame.index, values, strict=True)]
    return Grid(_rows(enumerate([header, *values])))


def _records(text: str, separator: str) -> Iterator[tuple[int, Sequence[Any]]]:
    lines = (line[0] for line in re.finditer(r".*\n|.+", text))
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    try:
        for record in reader:
            if any(cell.count("\n") and cell.count(separator) > 3 and cell.endswith("\n") for cell in record[-1:]):
                raise csv.Error("a quotation mark is opened and never closed")
            yield reader.line_num, record
    except csv.Error as fault:
        raise InputError(f"line {reader.line_num} is not valid CSV: {fault}") from None


def _rows(records: Iterable[tuple[int, Sequence[Any]]]) -> Iterator[Row]:
    for number, record in records:
        cells = ["" if cell is None else cell.strip() if isinstance(cell, str) else cell for cell in record]
        while cells and isinstance(cells[-1], str) and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(number, cells)


def _fit(sample: str, separator: str) -> int:
    """How many of the first lines this separator cuts into one and the same number of cells, above one."""
    try:
        records = list(islice(csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True), 60))
    except csv.Error:
        return 0
    widths = Counter(len(record) for record in records if len(record) > 1)
    if separator == ",":  # commas that are decimal marks must not outvote tabs or semicolons
        return max(widths.values(), default=0)
    return min(widths.total(), 1) if separator == " " else widths.total()
