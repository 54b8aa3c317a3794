"""A table with one row for each stop."""

import re
from pathlib import Path

import numpy as np

from antvrp.io import matrices
from antvrp.io.cells import degrees, numbers, units
from antvrp.io.cells.grid import Grid, Row
from antvrp.io.cells.sheets import TITLE_ROWS
from antvrp.io.draft import Draft
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.io.tables import columns, identity, other_columns, windows
from antvrp.io.tables.depot import find_depot, is_nothing
from antvrp.io.tables.table import Table
from antvrp.io.tables.totals import leave_out_totals
from antvrp.io.tables.values import Values
from antvrp.model import InputError, checks
from antvrp.model.display import count

_COORDINATES = ("x", "y", "longitude", "latitude")
_NUMERIC = (*_COORDINATES, "demand", "service")
_PLANE, _GLOBE = {"x", "y"}, {"latitude", "longitude"}


def read_table(sheets: dict[str, Grid], name: str, options: Options, report: Report, path: Path | None = None) -> Draft:
    """The stops on the one sheet that has any."""
    tops = {}
    for title in sheets:
        tops[title], sheets[title] = sheets[title].peek(TITLE_ROWS)
    title = options.sheet if options.sheet and options.sheet in sheets else _sheet_of_stops(tops, options)
    table = _stops(sheets[title], options, report)
    checks.size(len(table.rows) - 1, checks.MAX_CUSTOMERS, "antvrp")
    identity.doubt_repeats(table, identity.choose_ids(table, "id"), report)
    numbered = "id" not in table.roles
    labels = [str(at) for at in range(len(table.rows))] if numbered else table.texts("id")
    depot, reason = find_depot(table, labels, options.depot, report)
    other_columns.notice_pickups(table, labels, report)
    texts = other_columns.texts(table, report)

    sheet = f"sheet {title!r}, " if title else ""
    where = f"row {table.rows[depot].number}, {reason}"
    report.note(f"{sheet}{count(len(labels) - 1, 'customer')} and the depot {labels[depot]} ({where})")
    table.describe(report)
    if numbered:
        report.note("there is no id column, so the stops are numbered from 0")
    draft = Draft({"name": name, "labels": labels}, depot, report, is_table=True, numbered=numbered)
    _add_amounts(draft, table, options)
    _add_coordinates(draft, table, options)
    if found := windows.read_windows(table, labels, depot, options.decimal, report):
        draft.fields |= {"time_windows": found.times, "clock_times": found.are_clock_times}
        draft.window_unit = found.unit
    draft.places = table.texts("place") if "place" in table.roles else None
    draft.other_names = {repr(name): cells for name, cells in texts.items() if all(cells)}
    draft.fields["notes"] = {name: dict(zip(labels, cells, strict=True)) for name, cells in texts.items()}
    if title and path is not None:
        others = {
            other: not _lists_stops(top, options) and matrices.could_be_matrix(top) for other, top in tops.items()
        }
        del others[title]
        draft.book = matrices.Book(path, title, others)
    return draft


def _sheet_of_stops(tops: dict[str, list[Row]], options: Options) -> str:
    likely = [title for title, top in tops.items() if _lists_stops(top, options)]
    if len(likely) > 1:
        raise InputError(f"the sheets {checks.listing(map(repr, likely))} all list stops; choose with --sheet")
    return likely[0] if likely else max(tops, key=lambda title: len(_roles_in(tops[title], options)))


def _lists_stops(top: list[Row], options: Options) -> bool:
    return _roles_in(top, options) > {"demand"}


def _roles_in(top: list[Row], options: Options) -> set[str]:
    return max((columns.roles_named(row.cells, options.columns) for row in top), key=len)


def _stops(sheet: Grid, options: Options, report: Report) -> Table:
    table = Table.of(sheet, columns.STOPS, options.columns)
    table.find_roles(["service"] * (options.service_time is not None) + ["depot"] * (options.depot is not None))
    if "id" not in table.roles and table.is_index(0) and 0 not in table.ignored:
        table.roles["id"] = 0
    _choose_coordinates(table)
    table.require("demand")
    windows.find_roles(table)
    table.keep_data((*_NUMERIC, *windows.ROLES), report)
    leave_out_totals(table, options, report)
    if not table.rows:
        raise InputError("there are no stops below the header")
    return table


def _choose_coordinates(table: Table) -> None:
    """Leave at most one kind, with both of its columns."""
    found, named = table.roles.keys(), table.named.keys()
    if found >= _PLANE | _GLOBE:
        if bool(_PLANE & named) == bool(_GLOBE & named):
            raise InputError("there are both x/y and latitude/longitude columns; choose with --column x=NAME or so")
        table.set_aside(*(_GLOBE if _PLANE & named else _PLANE))
    for role in _GLOBE if found >= _PLANE else _PLANE if found >= _GLOBE else ():
        table.roles.pop(role, None)
    for pair in (_PLANE, _GLOBE):
        for role in pair if pair & found else ():
            table.require(role)


def _add_amounts(draft: Draft, table: Table, options: Options) -> None:
    labels, depot, report = draft.fields["labels"], draft.depot, draft.report
    try:
        values = Values(table, labels, _NUMERIC, options.decimal)
    except InputError:
        if options.distances is None:
            raise
        values = Values(table, labels, ("demand", "service"), options.decimal)  # the coordinates do not count

    def depot_if_nothing(role: str) -> int | None:
        return depot if is_nothing(table.cells(role)[depot]) else None

    if merged := values.merged("demand"):
        raise InputError(f"{values.where('demand', merged[0])} is merged with the cell above; give each stop its own")
    draft.fields["demands"] = values.numbers("demand", zero_at=depot_if_nothing("demand"))
    draft.load_unit = table.load_unit("demand")
    name = table.name(table.roles["demand"])
    if "demand" not in table.named and re.search(r"[€$£]|\b(euros?|eur|usd|gbp|chf)\b", name.lower().replace("_", " ")):
        report.warn(f"the demand is read from {name}, which seems to be money; choose with --column demand=NAME")
    if "service" not in table.roles:
        return
    times, draft.time_unit = values.times("service", if_empty=0, zero_at=depot_if_nothing("service"))
    draft.fields["service_times"] = times
    typical = np.median(times[times > 0]) if times.any() else 1
    if typical >= 240 and any(map(numbers.minutes, table.cells("service"))):
        report.warn(f"service times are read as h:mm, and are about {typical / 60:.0f} hours; see --service-time")
    elif typical < 0.1 and np.allclose(times * 1440, np.round(times * 1440), atol=1e-4) and not draft.time_unit:
        report.warn("the service times look like fractions of a day, as time cells without their format are")
    if empty := [labels[at] for at, cell in enumerate(table.cells("service")) if cell == "" and at != depot]:
        report.note(f"an empty service time is 0: {checks.listing(empty)}")
    if merged := values.merged("service"):
        names = checks.listing(labels[at] for at in merged)
        report.warn(f"a merged cell's service time counts for each of its rows ({names}); see --service-time")


def _add_coordinates(draft: Draft, table: Table, options: Options) -> None:
    roles = [role for role in _COORDINATES if role in table.roles]
    if not roles:
        return
    try:
        values = Values(table, draft.fields["labels"], _NUMERIC, options.decimal)
        points = np.column_stack([values.numbers(role) for role in roles])
    except InputError as fault:
        if options.distances is None:
            raise
        draft.report.note(f"the coordinates are passed over, so there is no map ({fault})")
        return
    draft.fields["coordinates"] = points
    if "latitude" in roles:
        draft.fields["metric"] = "great-circle"
    elif options.distances is None:
        unit, of_y = table.unit("x", units.LENGTHS), table.unit("y", units.LENGTHS)
        if unit and of_y not in (None, unit):
            draft.report.warn(f"x is in {unit} and y in {of_y}, but nothing is converted")
        draft.fields["unit"] = unit
        says_degrees = table.unit("x", ["degrees"]) or re.search("(?i)lon|lat", table.caption(table.roles["x"]))
        if not {"x", "y"} <= options.columns.keys() and (says_degrees or (not unit and degrees.look_like(points))):
            x, y = (table.caption(table.roles[role]) for role in roles)
            draft.report.warn(
                f"x and y look like degrees, but are read as points on a plane; if x is the longitude, pass --column "
                f"longitude={x!r} --column latitude={y!r}, and for a plane --column x={x!r} --column y={y!r}"
            )
