"""A matrix as a list, with a row for each leg: from, to, and a distance or a duration or both."""

from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from antvrp.io import ids, numbers, units
from antvrp.io.grid import Grid, Row, text_of
from antvrp.io.matrices import cells
from antvrp.io.matrices.stops import Matrix, Stops
from antvrp.io.report import Report
from antvrp.model import InputError
from antvrp.model.checks import listing

_FROM = {"from", "origin", "orig", "source", "src", "start", "von", "i", "inputid", "input", "fromid", "originid"}
_TO = {"to", "destination", "dest", "dst", "target", "end", "nach", "j", "targetid", "toid", "destinationid"}
_NAMING = {"id", "name", "node", "stop", "place", "location", "customer", "index", "code", "zip", "city", "address"}
_WORDS = {
    "distances": {"distance", "distances", "dist", "length", "entfernung", "distanz", "strecke", "distancia"},
    "durations": {"duration", "durations", "time", "times", "traveltime", "zeit", "fahrzeit", "dauer"},
}


class Header(NamedTuple):
    rows_above: int  # the header's own included
    names: list[Any]
    start: int  # columns
    end: int


def kind_named(name: Any) -> str | None:
    """Whether a column or a sheet is called after distances or after durations."""
    unit = units.unit_of(name)
    by_unit = "durations" if unit in units.SECONDS_IN else "distances" if unit in units.LENGTHS else None
    kinds = [kind for kind, words in _WORDS.items() if words.intersection(units.words(name))]
    return by_unit or (kinds[0] if len(kinds) == 1 else None)


def header_of(top: list[Row], stop_names: Collection[str] = ()) -> Header | None:
    """None unless these first rows of a sheet are those of a list of legs."""
    for at, row in enumerate(top):
        starts, ends = ([c for c, name in enumerate(row.cells) if _says(name, words)] for words in (_FROM, _TO))
        if starts and ends and len(row.cells) > 2:
            are_stops = any(ids.loose(text_of(cell)) in stop_names for cell in row.cells)  # such as Start and End
            if not are_stops or any(map(kind_named, row.cells[1:])):
                return Header(at + 1, row.cells, starts[0], ends[0])
    if len(top) > 4 and all(len(row.cells) == 3 for row in top[1:]):
        left, right = ({text_of(row.cells[column]) for row in top[1:]} for column in (0, 1))
        if min(len(left), len(right)) < len(top) - 1 and left & right:
            has_names = text_of(top[0].cells[0]) not in left | right
            return Header(int(has_names), top[0].cells if has_names else ["", "", ""], 0, 1)
    return None


def _says(name: Any, words: set[str]) -> bool:
    rest = [word for word in units.words(name) if word not in _NAMING] if isinstance(name, str) else []
    return len(rest) == 1 and rest[0] in words


def read_legs(
    sheet: Grid, header: Header, what: str, stops: Stops, mark: str | None, report: Report
) -> dict[str, Matrix]:
    """The matrix of ``what``. A list of distances that also has a column of durations gives both."""
    rows = [row for row in list(sheet.rows)[header.rows_above :] if row.cells != header.names]
    for row in rows if sheet.separator else ():
        if len(row.cells) > len(header.names):
            raise InputError(f"row {row.number} has more cells than the header; is there a separator inside a number?")
    ends = [[text_of(row.cell(column)) for row in rows] for column in (header.start, header.end)]
    labels = list(dict.fromkeys(ends[0] + ends[1]))
    source, positions = _match(labels, stops)
    wanted, position = set(positions), {label: at for at, label in enumerate(labels)}
    legs = [(position[start], position[end], row) for start, end, row in zip(*ends, rows, strict=True)]
    legs = [(i, j, row) for i, j, row in legs if i in wanted and j in wanted and i != j]

    found = {}
    for kind, column in _value_columns(header, rows, what).items():
        named = f" in the column {header.names[column]!r}" if _is_named(header.names[column]) else ""
        report.note(f"{kind}{named}, a row for each leg, matched by label to each stop's {source}")
        values, unit = _values(legs, column, positions, stops, mark, sheet.separator)
        found[kind] = Matrix(
            cells.completed(values, stops, positions, report), unit or units.unit_of(header.names[column])
        )
    if len(legs) < len(rows):
        report.note(f"rows passed over: {len(rows) - len(legs)} (no leg between two of the stops)")
    return found


def _is_named(name: Any) -> bool:
    return text_of(name) != ""


def _match(labels: list[str], stops: Stops) -> tuple[str, list[int]]:
    for source, keys in stops.spellings(len(labels)):
        if match := ids.match(keys, labels):
            return source + (f", without regard to {match.allowing}" if match.allowing else ""), match.positions
    raise InputError(
        f"no leg for {listing(ids.missing(stops.keys, labels) or stops.keys)}; the legs join {listing(labels)}"
    )


def _value_columns(header: Header, rows: list[Row], what: str) -> dict[str, int]:
    def holds_numbers(column: int) -> bool:
        return any(numbers.is_number(row.cell(column)) or numbers.minutes(row.cell(column)) for row in rows[:50])

    others = [c for c in range(len(header.names)) if c > min(header.start, header.end) or _is_named(header.names[c])]
    others = [c for c in others if c not in (header.start, header.end) and holds_numbers(c)]
    by_kind = {kind: [c for c in others if kind_named(header.names[c]) == kind] for kind in _WORDS}
    chosen = by_kind[what] or [c for c in others if len(others) == 1 or kind_named(header.names[c]) is None]
    if len(chosen) != 1:
        names = listing(repr(header.names[c]) for c in chosen or others) or "none"
        raise InputError(f"one column must hold the {what}; call it {what[:-1]!r} (columns with numbers: {names})")
    if what == "distances" and len(by_kind["durations"]) == 1 and by_kind["durations"] != chosen:
        return {"distances": chosen[0], "durations": by_kind["durations"][0]}
    return {what: chosen[0]}


def _values(
    legs: list[tuple[int, int, Row]],
    column: int,
    positions: list[int],
    stops: Stops,
    mark: str | None,
    separator: str | None,
) -> Matrix:
    label = dict(zip(positions, stops.labels, strict=True))
    place = {position: at for at, position in enumerate(label)}
    mark = mark or numbers.decimal_mark(((row.number, row.cell(column)) for _, _, row in legs), separator)
    values, unit = np.full((len(place), len(place)), np.nan), None
    for i, j, row in legs:
        value, timed = cells.number(row.cell(column), mark, row.number, label[i], label[j])
        unit = "minutes" if timed else unit
        earlier = values[place[i], place[j]]
        if not np.isnan(earlier) and earlier != value:
            raise InputError(f"row {row.number}: the leg from {label[i]} to {label[j]} is there twice, with two values")
        values[place[i], place[j]] = value
    order = [place[position] for position in positions]
    return Matrix(values[np.ix_(order, order)], unit)
