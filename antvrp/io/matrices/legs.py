"""A matrix as a list, with a row for each leg: from, to, and a distance or a duration or both."""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from antvrp.io import files
from antvrp.io.cells import ids, numbers, units
from antvrp.io.cells.grid import Grid, Row, text_of
from antvrp.io.matrices import entries
from antvrp.io.matrices.layouts import first_count, is_text
from antvrp.io.matrices.stops import Matrix, Stops
from antvrp.io.report import Report
from antvrp.model import InputError
from antvrp.model.checks import listing

_FROM = "from|origin|orig|source|src|start|departure|von|i|input|fromid|originid|0"
_TO = "to|destination|dest|dst|target|end|arrival|nach|ziel|j|toid|destinationid|1"
_NAMING = re.compile("id|name|node|stop|place|location|customer|index|code|zip|city|address|ship|level")
_WORDS = {
    "distances": {"distance", "distances", "dist", "length", "entfernung", "distanz", "strecke", "distancia"},
    "durations": {"duration", "durations", "time", "times", "traveltime", "zeit", "fahrzeit", "dauer"},
}
_FILLERS = {"travel", "driving", "drive", "road", "route", "total", "matrix", "in", "hh", "mm", "ss"}


class Header(NamedTuple):
    rows_above: int  # the header's own included
    names: list[Any]
    start: int  # columns
    end: int


def kind_named(name: Any) -> str | None:
    """Whether a column or a sheet is plainly called after distances or after durations. A waiting time is neither."""
    words = [word for word in units.words(name) if word not in _FILLERS]
    for kind, own in _WORDS.items():
        rest = [word for word in words if word not in own]
        is_only_unit = len(rest) == 1 and units.unit_of(rest[0], units.OF_MATRIX[kind])
        if words and (not rest or (is_only_unit and (len(words) > 1 or len(rest[0]) > 1))):
            return kind
    return None


def header_of(top: list[Row], stop_names: Collection[str] = ()) -> Header | None:
    """None unless these first rows of a sheet are those of a list of legs."""
    for at, row in enumerate(top):
        starts, ends = (_columns_that_say(row, words) for words in (_FROM, _TO))
        stops = sum(is_text(cell) and ids.loose(text_of(cell)) in stop_names for cell in row.cells)  # Start and End
        if starts and ends and len(row.cells) > 2 and stops <= any(map(kind_named, row.cells[1:])):
            naming = min((each for each in starts if each in ends), key=lambda naming: "id" not in naming, default=())
            start, end = (found.get(naming, min(found.values())) for found in (starts, ends))
            return Header(at + 1, row.cells, start, end)
    titles = next((at for at, row in enumerate(top) if len(row.cells) > 1), 0)
    first, *below = top[titles:]
    if len(below) > 3 and all(len(row.cells) == 3 for row in below):
        left, right = ({text_of(row.cells[column]) for row in below} for column in (0, 1))
        if min(len(left), len(right)) < len(below) and left & right:
            has_names = text_of(first.cells[0]) not in left | right
            return Header(titles + has_names, [first.cell(c) if has_names else "" for c in range(3)], 0, 1)
    return None


def _columns_that_say(row: Row, words: str) -> dict[tuple[str, ...], int]:
    """By the rest of their name, so that from_id can be paired with to_id and not with to_name."""
    found: dict[tuple[str, ...], int] = {}
    for column, name in enumerate(row.cells):
        own = units.words(name) if isinstance(name, str) else []
        rest = [word for word in own if not _NAMING.fullmatch(word)]
        if re.fullmatch(words, " ".join(rest)) and (not rest[0].isdecimal() or "level" in own):  # pandas' level_0
            found.setdefault(tuple(word for word in own if word not in rest), column)
    return found


def read_legs(sheet: Grid, header: Header, what: str, stops: Stops, report: Report) -> dict[str, Matrix]:
    """The matrix of ``what``. A list of distances that also has a column of durations gives both."""
    rows = [row for row in list(sheet.rows)[header.rows_above :] if row.cells != header.names]
    for row in rows if sheet.separator else ():
        if len(row.cells) > len(header.names):
            raise InputError(f"row {row.number} has more cells than the header; is there a separator inside a number?")
    ends = [[text_of(row.cell(column)) for row in rows] for column in (header.start, header.end)]
    labels = list(dict.fromkeys(ends[0] + ends[1]))
    source, positions = _match(labels, stops, report)
    wanted, position = set(positions), {label: at for at, label in enumerate(labels)}
    legs = [(position[start], position[end], row) for start, end, row in zip(*ends, rows, strict=True)]
    legs = [(i, j, row) for i, j, row in legs if i in wanted and j in wanted and i != j]

    def name(column: int) -> str:
        return repr(header.names[column]) if header.names[column] != "" else f"column {column + 1}"

    found = {}
    for kind, column in _value_columns(header, rows, what, report).items():
        way = f"from {name(header.start)} to {name(header.end)}"
        report.note(f"{kind} in {name(column)}, a row for each leg {way}, matched by label to each stop's {source}")
        with files.about(name(column)):
            values, unit = _values(legs, column, header.names[column], positions, stops, sheet)
            values = entries.completed(values, stops, positions, report)
        found[kind] = Matrix(values, unit or units.unit_of(header.names[column], units.OF_MATRIX[kind]))
    if len(legs) < len(rows):
        report.note(f"rows passed over: {len(rows) - len(legs)} (no leg between two of the stops)")
    return found


def _match(labels: list[str], stops: Stops, report: Report) -> tuple[str, list[int]]:
    for source, keys in stops.spellings(labels):
        if match := ids.match(keys, labels):
            if first_count(labels) == 0:
                stops.doubt_counting(labels, keys, report)
            return source + (f", without regard to {match.allowing}" if match.allowing else ""), match.positions
    absent = listing(ids.missing(stops.keys, labels) or stops.keys)
    raise InputError(f"no leg for {absent}; the legs join {listing(labels)}")


def _value_columns(header: Header, rows: list[Row], what: str, report: Report) -> dict[str, int]:
    def holds_numbers(column: int) -> bool:
        return any(numbers.is_number(row.cell(column)) or numbers.minutes(row.cell(column)) for row in rows[:50])

    others = [c for c in range(len(header.names)) if c > min(header.start, header.end) or header.names[c] != ""]
    others = [c for c in others if c not in (header.start, header.end) and holds_numbers(c)]
    by_kind = {kind: [c for c in others if kind_named(header.names[c]) == kind] for kind in _WORDS}
    chosen = by_kind[what] or [c for c in others if len(others) == 1 or kind_named(header.names[c]) is None]
    if len(chosen) != 1:
        names = listing(repr(header.names[c]) for c in chosen or others) or "none"
        raise InputError(f"one column must hold the {what}; call it {what[:-1]!r} (columns with numbers: {names})")
    if not by_kind[what] and (len(others) > 1 or kind_named(header.names[chosen[0]])):
        report.warn(f"the {what} are read from {header.names[chosen[0]]!r}; if that is right, call it {what[:-1]!r}")
    if what == "distances" and len(by_kind["durations"]) == 1 and by_kind["durations"] != chosen:
        return {"distances": chosen[0], "durations": by_kind["durations"][0]}
    return {what: chosen[0]}


def _values(
    legs: list[tuple[int, int, Row]], column: int, caption: Any, positions: list[int], stops: Stops, sheet: Grid
) -> Matrix:
    label = dict(zip(positions, stops.labels, strict=True))
    place = {position: at for at, position in enumerate(label)}
    mark = stops.mark or numbers.decimal_mark([((row.number, row.cell(column)) for *_, row in legs)], sheet.separator)
    values, timed = np.full((len(place),) * 2, np.nan), np.zeros((len(place),) * 2, dtype=bool)
    for i, j, row in legs:
        cell = units.with_hours(row.cell(column), [caption])
        value, timed[place[i], place[j]] = entries.number(cell, mark, row.number, label[i], label[j])
        earlier = values[place[i], place[j]]
        if not np.isnan(earlier) and earlier != value:
            raise InputError(f"row {row.number}: the leg from {label[i]} to {label[j]} is there twice, with two values")
        values[place[i], place[j]] = value
    order = [place[position] for position in positions]
    return Matrix(values[np.ix_(order, order)], entries.unit_of_times(values, timed))
