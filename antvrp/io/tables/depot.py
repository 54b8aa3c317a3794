"""Which row of a table is the depot. A depot that is given elsewhere first becomes a row."""

import re
from collections.abc import Mapping
from typing import Any

from antvrp.io import files
from antvrp.io.cells import ids, units
from antvrp.io.cells.grid import Grid, Row, text_of
from antvrp.io.cells.sheets import Book
from antvrp.io.options import Options
from antvrp.io.tables import columns, other_columns, windows
from antvrp.io.tables.sources import open_table
from antvrp.io.tables.table import Table
from antvrp.io.tables.values import DEPOT_WORDS, Values, is_nothing, says_depot
from antvrp.model import InputError, checks

_ADDED = 0  # as the number of a row


def find_depot(table: Table, labels: list[str], told: str | None) -> tuple[int, str]:
    """The row that the user names, else the one that says so, else the first if it has no demand. And the reason."""
    if table.rows[0].number == _ADDED:
        return 0, "it is no row among the stops"
    if told is not None:
        if (match := ids.match([told], labels)) is None:
            raise InputError(f"there is no stop {told!r} to be the depot; the ids are {checks.listing(labels)}")
        return match.positions[0], f"row {table.rows[match.positions[0]].number}, by the option"
    plain, vague, no_demand = _clues(table)
    found = next(filter(None, (*plain, vague)), [])
    if len(found) > 1:
        names = checks.listing(labels[at] for at in found)
        raise InputError(f"several depots ({names}) are not supported; if only one is, name it with --depot")
    if not found and no_demand[:1] != [0]:
        raise InputError(
            f"which row is the depot? None is called so, and the first ({labels[0]}) has a demand; name it with "
            "--depot ID, or if it is no row, pass --depot-at x=3,y=4 (or lat=48.2,lon=16.4) or --depot-file FILE"
        )
    depot, marked = (found or [0])[0], set().union(*plain)
    if rivals := sorted((marked or set(no_demand)) - {depot}):
        others = checks.listing(labels[at] for at in rivals)
        table.report.warn(f"{labels[depot]} is taken as the depot, but it could also be {others}; see --depot ID")
    return depot, f"row {table.rows[depot].number}, {'which says so' if found else 'the first, which has no demand'}"


def _clues(table: Table) -> tuple[list[list[int]], list[int], list[int]]:
    """The rows that plainly say that they are the depot, the surest first; that may say so; that have no demand."""
    demands = table.cells("demand") if "demand" in table.roles else [0]  # a tour can start anywhere
    no_demand = [at for at, cell in enumerate(demands) if is_nothing(cell) and text_of(cell)[:1] != "#"]

    def saying(role: str, words: set[str]) -> list[int]:
        cells = table.cells(role) if role in table.roles else []
        return [at for at, cell in enumerate(cells) if columns.simple(text_of(cell).removesuffix(".0")) in words]

    plain = [saying("type", DEPOT_WORDS), saying("depot", other_columns.YES | DEPOT_WORDS), saying("id", {"depot"})]
    vague = [at for at in no_demand if any(map(says_depot, table.rows[at].cells))]
    if not any(plain) and len(vague) == 1 and ["depot"] in map(units.words, table.rows[vague[0]].cells):
        plain.append(vague)
    return plain, vague, no_demand


def add_depot(table: Table, vehicles: Table | None, options: Options, book: Book | None) -> None:
    """From --depot-at or --depot-file. If no row can be the depot, also from the start that all vehicles share."""
    is_given = options.depot_at is not None or options.depot_file is not None
    cells: dict[str, Any] = {} if is_given or vehicles is None else dict(shared_place(vehicles, options.decimal))
    if not is_given and not cells:
        return
    plain, vague, no_demand = _clues(table)
    if is_given:
        if marked := set().union(*plain):
            number = table.rows[min(marked)].number
            raise InputError(f"row {number} is a depot too; delete it, or leave out --depot-at and --depot-file")
        cells = _given(table, options, book)
    elif options.depot or any(plain) or vague or no_demand[:1] == [0]:
        return
    if lacking := [role for role in columns.COORDINATES if role in table.roles and role not in cells]:
        form = ",".join(f"{role}=NUMBER" for role in columns.COORDINATES if role in table.roles)
        raise InputError(f"the depot has no {lacking[0]}, which the stops have; pass --depot-at {form}")
    cells.setdefault("id", options.depot or "Depot")
    cells.setdefault("place", cells["id"])
    width = max(len(table.header), *(len(row.cells) for row in table.rows))
    for column, role in enumerate(sorted(cells.keys() & windows.ROLES), width):
        table.roles.setdefault(role, column)
    by_column = {column: cells.get(role, "") for role, column in table.roles.items()}
    table.rows.insert(0, Row(_ADDED, [by_column.get(column, "") for column in range(max(by_column) + 1)]))


def _given(stops: Table, options: Options, book: Book | None) -> dict[str, Any]:
    """The depot's cells, by their roles."""
    if options.depot_file is None:
        table = Table.of(_one_row(options.depot_at), columns.DEPOT, {}, stops.report.about("--depot-at"))
    else:
        table = open_table(options.depot_file, columns.DEPOT, options, stops.report, book)
    with files.about(table.report.source):
        table.find_roles()
        windows.find_roles(table)
        table.keep_data(columns.COORDINATES)
        if options.depot is not None and "id" in table.roles:
            table.leave_out("another depot", lambda row: text_of(row.cell(table.roles["id"])) != options.depot)
        if len(table.rows) != 1:
            raise InputError(f"there are {len(table.rows)} depots; there must be one, or name one with --depot ID")
        named = {each.unit(r, units.SECONDS_IN) for each in (table, stops) for r in each.roles.keys() & windows.ROLES}
        if len(named - {None}) > 1:
            raise InputError("its window has another unit than those of the stops; write all in one")
        table.ignored |= {column for column in table.other_columns() if is_nothing(table.rows[0].cell(column))}
        other_columns.texts(table)
        cells = {role: table.cells(role)[0] for role in table.roles if table.cells(role) != [""]}
        return {"demand": 0} | cells | shared_place(table, options.decimal, is_needed=True)


def _one_row(given: Any) -> Grid:
    if isinstance(given, str):
        given = dict(pair.partition("=")[::2] for pair in re.split(r"[,; ]\s*(?=\w+\s*=)", given.strip()))
    if not isinstance(given, Mapping) or not given or "" in given.values():
        raise InputError("--depot-at takes x=3,y=4 or lat=48.2,lon=16.4, and depot_at also {'x': 3, 'y': 4}")
    return Grid(iter([Row(0, list(given)), Row(1, [text_of(value).strip() for value in given.values()])]))


def shared_place(table: Table, mark: str | None, is_needed: bool = False) -> dict[str, float]:
    """The coordinates, if all rows have the same."""
    roles = [role for role in columns.COORDINATES if role in table.roles]
    try:
        values = Values(table, ["the depot"] * len(table.rows), roles, mark)
        found = {role: set(values.numbers(role).tolist()) for role in roles}
    except InputError:
        if is_needed:
            raise
        return {}
    return {role: min(found[role]) for role in roles} if all(len(each) == 1 for each in found.values()) else {}
