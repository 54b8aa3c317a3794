"""Road matrices of distances or travel times: from a file of any layout, a DataFrame or an array."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from antvrp.io import files
from antvrp.io.cells import grid, numbers, sheets, units, workbook
from antvrp.io.cells.grid import Grid, Row
from antvrp.io.cells.sheets import Book
from antvrp.io.matrices import legs, replies
from antvrp.io.matrices.layouts import is_zero
from antvrp.io.matrices.square import read_square
from antvrp.io.matrices.stops import Matrix, Stops
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.model import InputError, checks


def read_matrices(
    source: Any, what: str, stops: Stops, options: Options, report: Report, book: Book | None = None
) -> dict[str, Matrix]:
    """The matrix of ``what``, "distances" or "durations". A source of distances may bring its durations too."""
    checks.size(len(stops) - 1, checks.MAX_MATRIX_CUSTOMERS, "a road matrix")
    if isinstance(source, str | os.PathLike):
        with files.about(path := Path(source)):
            data = files.read_bytes(path)
            own = book if book is not None and path.samefile(book.path) else None
            return _from_file(data, what, stops, options, report.about(path.name), own)
    if hasattr(source, "columns"):
        counted = [list(axis) == list(range(len(axis))) for axis in (source.index, source.columns)]
        if not all(counted):
            frame = source.reset_index() if source.index.nlevels > 1 else source
            sheet = grid.from_frame(frame, index=not counted[0] and frame is source)
            return _from_sheet(sheet, what, stops, report.about("the DataFrame"))
    unit = None
    if hasattr(source, "__array__") and np.asarray(source).dtype.kind == "m":
        source, unit = np.asarray(source) / np.timedelta64(1, "m"), "minutes"
    return {what: Matrix(replies.by_position(source, what, stops, report.about("the array")), unit)}


def could_be_matrix(top: list[Row]) -> bool:
    """Whether a sheet with these first rows is a list of legs, or about square and mostly numbers."""
    if legs.header_of(top):
        return True
    cells = [cell for row in top for cell in row.filled[1:]]
    values = sum(numbers.is_number(cell) or numbers.minutes(cell) is not None for cell in cells)
    width = max(len(row.filled) for row in top)
    with_gap = sum(len(row.filled) < width or any(map(is_zero, row.filled)) for row in top)  # on the diagonal
    is_numeric = 2 * values >= len(cells) > 1 and 2 * with_gap > len(top)
    return is_numeric and width > 2 and (len(top) == sheets.TITLE_ROWS or abs(width - len(top)) < 5)


def _from_file(
    data: bytes, what: str, stops: Stops, options: Options, report: Report, book: Book | None
) -> dict[str, Matrix]:
    if not workbook.is_workbook(data):
        text = files.decode(data, options.encoding, names_matter=False)
        if replies.recognises(text):
            return replies.read_reply(text, what, stops, report)
    named = options.distances_sheet if what == "distances" else options.durations_sheet
    found = sheets.read(data, options.encoding, named)
    title = named if named and named in found else _sheet_of_matrix(found, what, book and book.stops)
    if book is not None:
        book.unused.pop(title, None)
    if title and title != named and legs.kind_named(title) not in (None, what):
        report.warn(f"the {what} are read from the sheet {title!r}; confirm that with --{what}-sheet")
    if title:
        report = report.about(f"{report.source}, sheet {title!r}")
    matrices = _from_sheet(found[title], what, stops, report)
    unit = matrices[what].unit or units.unit_of(title, units.OF_MATRIX[what])
    return matrices | {what: matrices[what]._replace(unit=unit)}


def _sheet_of_matrix(found: dict[str, Grid], what: str, of_stops: str | None) -> str:
    """The only sheet that looks like a matrix, or the only one of those whose name says what it holds."""
    if len(found) == 1 and of_stops is None:
        return next(iter(found))
    tops = sheets.tops(found)
    tops.pop(of_stops or "", None)
    likely = [title for title, top in tops.items() if could_be_matrix(top) or legs.kind_named(title)]
    chosen = [title for title in likely if legs.kind_named(title) == what]
    chosen = chosen or [title for title in likely if len(likely) == 1 or legs.kind_named(title) is None]
    if len(chosen) != 1:
        titles = checks.listing(map(repr, found))
        raise InputError(f"which of the sheets {titles} holds the {what}? Name it with --{what}-sheet")
    return chosen[0]


def _from_sheet(sheet: Grid, what: str, stops: Stops, report: Report) -> dict[str, Matrix]:
    top, sheet = sheet.peek(sheets.TITLE_ROWS)
    if not top:
        raise InputError("the matrix is empty")
    if header := legs.header_of(top, stops.names):
        return legs.read_legs(sheet, header, what, stops, report)
    return {what: read_square(sheet, what, stops, report)}
