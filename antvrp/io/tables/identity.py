"""Which column holds the ids, and whether two rows are one order."""

from collections import Counter

from antvrp.io.cells import numbers
from antvrp.io.cells.grid import Row, text_of
from antvrp.io.tables import columns, windows
from antvrp.io.tables.table import Table
from antvrp.model import InputError, checks


def choose_ids(table: Table, role: str) -> int | None:
    """Where names repeat or are missing, a unique column called "... id" or "... code" takes their role.

    Returns the column that named the rows badly, if there is one.
    """
    names = table.roles.get(role)
    if role in table.named or (names is not None and _is_unique(table, names)):
        return None
    free = [column for column in table.other_columns() if column not in table.ignored]
    coded = [column for column in free if columns.ends_in_id(table.caption(column))]
    coded.sort(key=lambda column: not table.caption(column).lower().endswith("id"))
    is_list_of_cities = role == "id" and "demand" not in table.roles  # their names stand first, under any caption
    coded += [0] * (is_list_of_cities and 0 in free and not any(map(numbers.is_number, table.column(0))))
    if unique := [column for column in coded if _is_unique(table, column)]:
        table.roles[role] = unique[0]
    return next((column for column in (names, *coded) if column is not None and column not in unique), None)


def _is_unique(table: Table, column: int) -> bool:
    cells = list(map(text_of, table.column(column)))
    return all(cells) and len(set(cells)) == len(cells)


def doubt_repeats(table: Table, names: int | None) -> None:
    """A row for each of a stop's windows would deliver its order once for each row."""
    of_windows = [column for role, column in table.roles.items() if role in windows.ROLES]
    one_row = "a stop can have only one time window, so keep one row"
    if "id" in table.roles and (twice := [name for name, rows in Counter(table.texts("id")).items() if rows > 1]):
        advice = "give each order its own id, or choose another column with --column id=NAME"
        raise InputError(f"duplicate id: {checks.listing(twice)}; {f'{one_row}, or ' * bool(of_windows)}{advice}")
    if not of_windows or (names is None and "id" in table.roles):
        return
    of_order = [column for role, column in table.roles.items() if role not in ("id", *windows.ROLES)]
    first_rows: dict[tuple[object, ...], Row] = {}
    for row in table.rows:
        name = "a stop" if names is None else text_of(row.cell(names))
        first = first_rows.setdefault((name, *map(row.cell, of_order)), row)
        if any(row.cell(column) != first.cell(column) for column in of_windows):
            fault = f"rows {first.number} and {row.number} ({name}) differ only in their windows; {one_row}"
            if names is not None and "id" not in table.roles:
                raise InputError(f"{fault}, or give two orders two ids")
            table.report.warn(f"{fault}, or confirm two orders with a column of ids and --column id=NAME")
            return
