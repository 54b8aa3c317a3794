"""A table with one row for each vehicle, or for each kind of vehicle."""

import math
import os
import re
from pathlib import Path
from typing import Any, NamedTuple

from antvrp.io import files
from antvrp.io.cells import grid, sheets, units
from antvrp.io.cells.grid import Grid, Row, text_of
from antvrp.io.matrices import Book
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.io.tables import columns, identity, other_columns
from antvrp.io.tables.table import Table
from antvrp.io.tables.values import Values
from antvrp.model import InputError, Vehicle, checks

_DEFAULTS = {"count": math.inf, "max_duration": math.inf, "fixed_cost": 0, "distance_cost": 1}


class Units(NamedTuple):
    """Those of the instance, where its files name them."""

    time: str | None
    distance: str | None
    load: str | None


def read_vehicles(source: Any, options: Options, report: Report, book: Book | None, known: Units) -> Any:
    """From a file or a DataFrame. Anything else goes to the instance as it is."""
    if hasattr(source, "columns"):
        sheet = grid.from_frame(source, index=source.index.name is not None or source.index.dtype.kind == "O")
        return _vehicles(sheet, options, report.about("vehicles"), known)
    if not isinstance(source, str | os.PathLike):
        return source
    with files.about(path := Path(source)):
        found = sheets.read(files.read_bytes(path), options.encoding)
        is_own = book is not None and path.samefile(book.path)
        title = _sheet_of_vehicles(found, book.stops if book and is_own else None, options)
        if book and is_own:
            book.unused.pop(title, None)
        report = report.about(f"{path.name}, sheet {title!r}" if title else path.name)
        return _vehicles(found[title], options, report, known)


def _sheet_of_vehicles(found: dict[str, Grid], of_stops: str | None, options: Options) -> str:
    likely = []
    for title in found:
        top, found[title] = found[title].peek(sheets.TITLE_ROWS)
        roles = (columns.roles_named(row.cells, options.vehicle_columns, columns.VEHICLES) for row in top)
        if title != of_stops and (len(found) == 1 or any("capacity" in named for named in roles)):
            likely.append(title)
    if len(likely) != 1:
        titles, advice = checks.listing(map(repr, found)), "name it with --vehicle-column capacity=NAME"
        raise InputError(f"exactly one of the sheets {titles} must have a column for the capacity; {advice}")
    return likely[0]


def _vehicles(sheet: Grid, options: Options, report: Report, known: Units) -> list[Vehicle]:
    table = Table.of(sheet, columns.VEHICLES, options.vehicle_columns)
    table.find_roles(["capacity"] * (options.capacity is not None))
    roles = table.roles
    if options.capacity is None:
        table.require("capacity")
    if "name" not in roles and table.is_index(0):
        roles["name"] = 0
    costs = {roles[role] for role in ("fixed_cost", "distance_cost") if role in roles}
    table.rows = [_without_currency(row, costs) for row in table.rows]
    table.keep_data(["capacity", *_DEFAULTS], report)
    table.leave_out("totals", lambda row: columns.simple(row.filled[0]) in ("total", "sum") and row is table.rows[-1])
    if not table.rows:
        raise InputError("there are no vehicles below the header")
    if "name" not in roles:  # vehicles may share a name
        identity.choose_ids(table, "name")
    names = [text_of(cell) or None for cell in table.cells("name")] if "name" in roles else [None] * len(table.rows)
    report.note(f"{len(names)} kinds of vehicle" if "count" in roles else f"{len(names)} vehicles, one in each row")
    table.describe(report)
    _doubt(table, known, report)

    values = Values(table, [name or "the vehicle" for name in names], ["capacity", *_DEFAULTS], options.decimal)
    found = {
        role: values.numbers(role, if_empty=_DEFAULTS.get(role)) for role in roles.keys() - {"name", "max_duration"}
    }
    if "distance_cost" in roles:
        found["distance_cost"] *= _for_one_unit(table, known.distance, report)
    if "max_duration" in roles:
        time_unit = known.time
        found["max_duration"], own_unit = values.times("max_duration", if_empty=math.inf)
        if own_unit and time_unit not in (None, own_unit):
            found["max_duration"] *= units.factor(own_unit, time_unit)
            report.note(f"the maximum durations are converted from {own_unit} to {time_unit}")
        elif own_unit == "hours" and time_unit is None:
            report.warn("the maximum durations are hours, but travel times have no unit; see --speed and --durations")
    vehicles = []
    for at, name in enumerate(names):
        given = {"capacity": options.capacity, "count": 1} | {role: float(column[at]) for role, column in found.items()}
        arguments: dict[str, Any] = {role: None if value == math.inf else value for role, value in given.items()}
        with files.about(f"row {table.rows[at].number}"):
            vehicles.append(Vehicle(name=name, **arguments))
    return vehicles


def _without_currency(row: Row, costs: set[int]) -> Row:
    cells = [
        cell.strip("€$£¥ \xa0") if at in costs and isinstance(cell, str) else cell for at, cell in enumerate(row.cells)
    ]
    return row._replace(cells=cells)


def _doubt(table: Table, known: Units, report: Report) -> None:
    for name, cells in other_columns.texts(table, report).items():
        if "depot" in units.words(name) and len(set(cells)) > 1:
            advice = f"to start all from one, pass --vehicle-column ignore={name!r}"
            raise InputError(f"several depots (column {name!r}) are not supported; {advice}")
    own = table.load_unit("capacity") if "capacity" in table.roles else None
    if own and known.load not in (None, own):
        advice = f"write both in {own}, or choose another load with --column demand=NAME"
        report.warn(f"the capacities are in {own} and the demands in {known.load}, but nothing is converted; {advice}")


def _for_one_unit(table: Table, unit: str | None, report: Report) -> float:
    """The factor that makes the distance cost that of one unit of the instance's distances."""
    name = table.name(table.roles["distance_cost"])
    if table.unit("distance_cost", units.SECONDS_IN) or re.search(r"\d\d", name):
        raise InputError(f"the column {name} is no cost for one unit of distance; pass --vehicle-column ignore={name}")
    per = table.unit("distance_cost", units.LENGTHS)
    if per and unit in units.LENGTHS and unit != per:
        report.note(f"the distance costs are converted from {per} to {unit}")
        return units.METRES_IN[unit] / units.METRES_IN[per]
    if unit == "m" and not per:
        report.warn("the distance cost is paid for each metre; if it is for a kilometre, call its column cost per km")
    return 1.0
