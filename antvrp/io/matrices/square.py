"""A matrix with a row and a column for each stop. Labels decide which is whose; a shape alone never overrules them."""

from itertools import islice
from typing import NamedTuple

from antvrp.io.cells import ids, numbers, units
from antvrp.io.cells.grid import Grid, Row, text_of
from antvrp.io.cells.sheets import TITLE_ROWS
from antvrp.io.matrices import entries, layouts
from antvrp.io.matrices.layouts import Layout, first_count, is_text, is_zero
from antvrp.io.matrices.stops import Matrix, Stops
from antvrp.io.report import Report
from antvrp.model import InputError, checks
from antvrp.model.checks import listing

_BY_POSITION = "if its stops are in the order of the stops' file, pass --match position"


class _Placing(NamedTuple):
    layout: Layout
    rows: list[int]  # of each stop, in the layout
    columns: list[int]
    matched: str | None = None  # how the labels were matched; None for by position


def read_square(sheet: Grid, what: str, stops: Stops, report: Report) -> Matrix:
    most = checks.MAX_MATRIX_CUSTOMERS + 1 + TITLE_ROWS
    rows = list(islice(sheet.rows, most + 1))
    if len(rows) > most:
        raise InputError(f"the matrix has more than the limit of {checks.MAX_MATRIX_CUSTOMERS:,} customers")
    rows, titles = _without_titles(rows, stops)
    placing = (stops.match != "position" and _by_label(rows, stops, report)) or _by_position(rows, stops, report)
    layout = placing.layout
    _check_alignment(placing, stops, report)
    report.note(f"{what}, matched {placing.matched or 'by position, in the order of the stops'}")
    _note_unused(placing, titles, report)

    body = [layout.rows[at] for at in placing.rows]
    lines = [
        [0 if column == own else row.cell(layout.first + column) for column in placing.columns]
        for row, own in zip(body, placing.columns, strict=True)
    ]
    corner = rows[0].cells[:1] if layout.side and layout.top and len(rows[0].cells) > layout.width else []
    captions = [cell for row in titles for cell in row.filled] + corner
    if any("ss" in text_of(caption) for caption in captions):
        lines = [[units.with_hours(cell, captions) for cell in line] for line in lines]
    values, unit = entries.to_numbers(lines, [row.number for row in body], stops, sheet.separator)
    values = entries.completed(values, stops, placing.rows, report)
    if placing.matched is None:
        stops.doubt_order(values, report)
    if _says_from_above(corner, titles) and (values != values.T).any():
        report.warn("each row is read as an origin, though a caption says that the columns are; if so, transpose it")
    named = [units.unit_of(caption, units.OF_MATRIX[what]) for caption in captions]
    return Matrix(values, unit or next(filter(None, named), None))


def _says_from_above(corner: list[object], titles: list[Row]) -> bool:
    banners = [units.words(row.filled[0]) for row in titles if len(row.cells) > 1]
    return ["from"] in banners or ["to", "from"] in map(units.words, corner)


def _without_titles(rows: list[Row], stops: Stops) -> tuple[list[Row], list[Row]]:
    """The rows of the matrix itself, without an empty margin, and the lines of text above and below it."""
    keys = stops.names

    def is_caption(row: Row, beside: Row) -> bool:
        if len(row.filled) == 1 and row is rows[0] and len(rows[1].filled) > 2:  # a title, or the number of stops
            return not (is_text(row.filled[0]) and ids.loose(row.filled[0]) in keys)
        short = len(set(map(text_of, row.filled))) == 1 or len(row.filled) < len(beside.filled) - 1
        return short and is_text(row.filled[0]) and not keys.intersection(ids.loose(text_of(c)) for c in row.filled)

    titles = []
    while len(rows) > 1 and is_caption(rows[0], max(rows[1:4], key=lambda row: len(row.cells))):
        titles.append(rows.pop(0))
    while len(rows) > 1 and len(rows[-1].filled) == 1 and is_caption(rows[-1], rows[-2]):
        titles.append(rows.pop())
    at_the_side = [units.words(row.cells[0]) for row in rows if row.cells[0] != ""]
    if at_the_side in ([["from"]], [["to"]]) and len(rows[0].cells) > 2:
        rows = [Row(row.number, ["", *row.cells[1:]]) for row in rows if len(row.cells) > 1]
    margin = min(next(at for at, cell in enumerate(row.cells) if text_of(cell) != "") for row in rows)
    return [Row(row.number, row.cells[margin:]) for row in rows] if margin else rows, titles


def _by_label(rows: list[Row], stops: Stops, report: Report) -> _Placing | None:
    """Labels on one side will do, if the other side has none or only counts."""
    for layout in layouts.with_labels(rows):
        for source, keys in stops.spellings(layout.labels):
            side, top = _match(keys, layout.side, "row"), _match(keys, layout.top, "column")
            unmatched = layout.top if side else layout.side
            follows = unmatched is None or (first_count(unmatched) is not None and len(layout.rows) == layout.width)
            if (found := side or top) and ((side and top) or follows):
                if all(labels is None or first_count(labels) == 0 for labels in (layout.side, layout.top)):
                    stops.doubt_counting(layout.side or layout.top or [], keys, report)
                how = f"by label to each stop's {source}"
                how += "" if side and top else f" (labels on the {'rows' if side else 'columns'} only)"
                if allowing := found.allowing or (top or found).allowing:
                    how += f", without regard to {allowing}"
                return _Placing(layout, found.positions, (top or found).positions, how)
    return None


def _match(keys: list[str], labels: list[str] | None, what: str) -> ids.Match | None:
    try:
        return None if labels is None else ids.match(keys, labels)
    except ids.Repeated as fault:
        if any(map(is_text, labels or ())) or len(set(labels or ())) > 0.7 * len(labels or ()):
            raise InputError(f"more than one {what} for {fault.names}") from None
        return None  # these are values, not labels


def _by_position(rows: list[Row], stops: Stops, report: Report) -> _Placing:
    """For a matrix without any sign of labels, or whose labels only count."""
    told = stops.match == "position"
    labelled = layouts.has_labels(rows, stops, report)
    candidates = [] if labelled else [layouts.bare(rows)]
    candidates += [layout for layout in layouts.with_labels(rows) if told or layouts.only_counts(layout, rows, stops)]
    for layout in candidates if stops.match != "label" else ():
        if layout and len(layout.rows) == layout.width and (order := stops.by_position(layout.width, report)):
            labels = layout.top or layout.side
            if labels and not told and (first_count(labels) == 1 or set(labels) & set(stops.keys)):
                report.warn(
                    f"its labels ({listing(labels, 3)}) are not the ids, so it is read by position; "
                    "confirm that with --match position"
                )
            return _Placing(layout, order, order)
    raise InputError(_why_not(rows, stops, labelled and not told))


def _why_not(rows: list[Row], stops: Stops, labelled: bool) -> str:
    """The fault of the reading that comes closest."""
    faults = []
    for layout in layouts.with_labels(rows):
        axes = {what: labels for what, labels in (("row", layout.side), ("column", layout.top)) if labels is not None}
        for keys in [stops.keys] if stops.places else [stops.labels, *stops.other_names.values()]:
            absent = {what: ids.missing(keys, labels) for what, labels in axes.items()}
            what = max(absent, key=lambda axis: len(absent[axis]))
            if absent[what] and (labelled or stops.match == "label" or 2 * len(absent[what]) <= len(set(keys))):
                fault = f"no {what} for {listing(absent[what])}; the {what}s are labelled {listing(axes[what])}"
                same_size = len(layout.rows) == layout.width == len(stops)
                faults.append((len(absent[what]) / len(set(keys)), f"{fault}; {_BY_POSITION}" if same_size else fault))
    if faults and stops.match != "position":
        return min(faults, key=lambda fault: fault[0])[1]
    return stops.wrong_size(len(rows), max(len(row.cells) for row in rows))


def _check_alignment(placing: _Placing, stops: Stops, report: Report) -> None:
    """The way from a stop to itself is 0, or alike for all. Where it is not, rows and columns do not line up."""
    layout = placing.layout
    body = [layout.rows[at] for at in placing.rows]
    lengths = {len(row.cells) for row in body if len(row.cells) > layout.first + layout.width}
    if lengths and any(len(row.cells) != max(lengths) for row in body):
        row = max(body, key=lambda row: len(row.cells))
        raise InputError(f"row {row.number} has more cells than the other rows; is there a separator inside a number?")
    diagonal = [row.cell(layout.first + column) for row, column in zip(body, placing.columns, strict=True)]
    odd = [at for at, cell in enumerate(diagonal) if numbers.is_number(cell) and not is_zero(cell)]
    if not odd or len(set(map(text_of, diagonal))) == 1 or stops.match == "label":
        return
    for at in odd:
        line = [body[at].cell(layout.first + column) for column in range(layout.width)]
        if placing.matched and (any(map(is_zero, line)) or sum(map(numbers.is_blank, line)) == 1):
            raise InputError(
                f"row {body[at].number}: the way from {stops.labels[at]} to itself is {text_of(diagonal[at])}, and the "
                "row has its 0 in another column, so rows and columns do not line up; if they do, pass --match label"
            )
    if not placing.matched and len(odd) > 1 and all(any(map(is_zero, body[at].cells[layout.first :])) for at in odd):
        raise InputError("the zeros of the matrix are not on its diagonal; give its rows and columns labels")
    if stops.match is None and (len(odd) < len(diagonal) or not placing.matched):
        report.warn(
            f"the way from {stops.labels[odd[0]]} to itself is {text_of(diagonal[odd[0]])} and is not read; if rows "
            f"and columns do line up, confirm it with --match {'label' if placing.matched else 'position'}"
        )


def _note_unused(placing: _Placing, titles: list[Row], report: Report) -> None:
    layout, parts = placing.layout, []
    for what, labels, used in (("rows", layout.side, set(placing.rows)), ("columns", layout.top, set(placing.columns))):
        if unused := [repr(label) for at, label in enumerate(labels or ()) if at not in used]:
            parts.append(f"the {what} labelled {listing(unused)}")
    if titles:
        parts.append(f"the text in row {listing(row.number for row in titles)}")
    if parts:
        report.note(f"passed over: {'; '.join(parts)}")
