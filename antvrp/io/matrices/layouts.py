"""The ways in which a square matrix can stand in a sheet, and the signs by which labels are told from values."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from antvrp.io.cells import ids, numbers
from antvrp.io.cells.grid import Row, Unreadable, text_of
from antvrp.io.matrices.stops import Stops
from antvrp.io.report import Report


class Layout(NamedTuple):
    rows: list[Row]  # those with values
    first: int  # the column of the first value
    side: list[str] | None  # the labels of the rows
    top: list[str] | None  # and of the columns

    @property
    def width(self) -> int:
        return len(self.rows) if self.top is None else len(self.top)

    @property
    def labels(self) -> list[str]:
        """Those of the side that does more than count, if one does."""
        return (self.side if self.side and first_count(self.side) is None else self.top or self.side) or []


def is_text(cell: Any) -> bool:
    """Whether a cell can only be a label."""
    value = numbers.is_blank(cell) or numbers.is_number(cell) or numbers.minutes(cell) is not None
    return not (value or isinstance(cell, Unreadable))


def is_zero(cell: Any) -> bool:
    return 0 in (numbers.reading(cell, "."), numbers.reading(cell, ","), numbers.minutes(cell))


def first_count(labels: list[str]) -> int | None:
    """0 or 1 if the labels only count from there, as pandas and R do for a matrix that has none."""
    plain = [re.sub(r"^[VX]|\.0+(e\+00)?$", "", label, flags=re.I) for label in labels]
    return next((first for first in (0, 1) if plain == [str(first + at) for at in range(len(plain))]), None)


def with_labels(rows: list[Row]) -> Iterator[Layout]:
    """Every reading with labels that the shape allows, the most usual first."""
    top, body = [text_of(cell) for cell in rows[0].cells], rows[1:]
    side, width = [text_of(row.cell(0)) for row in body], max(len(row.cells) for row in rows)
    top[0] = top[0].removeprefix("# ")  # as numpy writes a header
    repeats_a_row = top[0] in side and top[0] not in top[1:] and (len(top) < width or is_text(top[0]))
    counts = len(top) == width - 1 == len(body) and (first_count(top), first_count(side)) != (None, None)
    has_no_corner = top[0] != "" and (repeats_a_row or counts)  # as R writes it
    yield Layout(body, 1, side, top if has_no_corner else top[1:])
    if len(side) > 1 and top[2:] == side[:-1]:  # a lower triangle without its empty row and column
        yield Layout([Row(rows[0].number, []), *body], 1, [top[1], *side], [top[1], *side])
    if len(side) > 1 and top[1:-1] == side[1:]:  # an upper one
        unlabelled = [Row(row.number, ["", *row.cells[1:]]) for row in body]
        yield Layout([*unlabelled, Row(body[-1].number, [])], 0, [*side, top[-1]], [*side, top[-1]])
    if first_count(side) is not None and len(top) > 2:  # pandas' index, and then the labels
        yield Layout(body, 2, [text_of(row.cell(1)) for row in body], top[2:])
    if len(top) == len(body) == width:
        yield Layout(body, 0, None, top)
    if width == len(rows) + 1 or (width == len(rows) and is_text(top[0]) and not any(map(is_text, top[1:]))):
        yield Layout(rows, 1, [top[0], *side], None)


def bare(rows: list[Row]) -> Layout | None:
    """The rows as a square without labels. A triangle, with or without its diagonal, gets its empty half."""
    counts = [len(row.filled) for row in rows]
    if len(rows) > 1 and counts in (list(range(1, len(rows) + 1)), list(range(len(rows), 0, -1))):
        return Layout(_triangle(rows, lower=counts[0] == 1), 0, None, None)
    width = max(len(row.cells) for row in rows)
    return Layout(rows, 0, None, None) if width == len(rows) else None


def _triangle(rows: list[Row], lower: bool) -> list[Row]:
    lines = [row.filled for row in rows]
    ends = [line[-1 if lower else 0] for line in lines]
    if not all(is_zero(cell) or numbers.is_blank(cell) for cell in ends):  # the diagonal is left out
        lines = [[0], *([*line, 0] for line in lines)] if lower else [*([0, *line] for line in lines), [0]]
        rows = [rows[0], *rows] if lower else [*rows, rows[-1]]
    return [
        Row(row.number, line if lower else [""] * at + line)
        for at, (row, line) in enumerate(zip(rows, lines, strict=True))
    ]


def has_labels(rows: list[Row], stops: Stops, report: Report) -> bool:
    """Whether the first row or column shows a sign of being labels."""
    corner = rows[0].cells[0]
    top, side = rows[0].cells[1:], [row.cells[0] for row in rows[1:]]
    if any(map(is_text, top + side)):
        return True
    if stops.match == "position":
        return False
    top, side = ([ids.loose(text_of(cell)) for cell in cells if not numbers.is_blank(cell)] for cells in (top, side))
    diagonal = [text_of(row.cell(at)) for at, row in enumerate(rows[1:], 1)]
    if is_text(corner) and text_of(corner) not in diagonal:
        return True
    if not (top and side):  # a triangle
        return not (is_zero(corner) or numbers.is_blank(corner)) and _are_ids(top or side, stops)
    if text_of(corner) == "" and len(top) == len(side) == len(diagonal) and any(diagonal):
        return True  # the corner is empty, and the rest of the diagonal is not
    if set(top) != set(side) or not _are_ids(top, stops):
        return False
    # Small whole distances from a depot called 0 can look just like the ids of the customers.
    if is_zero(corner) and "0" in stops.names and "0" not in top and max(map(len, top)) < 3:
        report.warn("its first row is read as values, though it looks like ids; confirm that with --match position")
        return False
    return True


def _are_ids(labels: list[str], stops: Stops) -> bool:
    """A short id can equal a distance by chance, so more of those must agree than of long ones."""
    known = [label for label in labels if label in stops.names]
    if len(set(labels)) < len(labels) or len(known) < 2:
        return False
    if min(map(len, known)) > 2:
        return 2 * len(known) >= len(labels)
    counts = [int(label) for label in labels if label.isdecimal()]
    are_consecutive = len(counts) == len(labels) and max(counts) - min(counts) < len(labels)
    return len(labels) > 2 and (are_consecutive or len(known) >= 0.7 * len(labels))


def only_counts(layout: Layout, rows: list[Row], stops: Stops) -> bool:
    """Whether its labels are 0, 1, 2 and so on, and do not seem to be ids of which some are missing."""
    axes = [labels for labels in (layout.side, layout.top) if labels is not None]
    if any(first_count(labels) is None for labels in axes):
        return False
    if len(axes) == 2 and is_zero(rows[0].cells[0]) and len(rows[0].cells) > layout.width:
        return False  # more likely the first row of a bare matrix
    return not set(axes[0]) & stops.names or first_count(list(dict.fromkeys(map(ids.loose, stops.keys)))) is not None
