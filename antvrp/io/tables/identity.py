"""Which column holds the ids, and whether two rows are one order."""

from collections import Counter

from antvrp.io.cells import numbers
from antvrp.io.cells.grid import Row, text_of
from antvrp.io.tables import columns, windows
from antvrp.io.tables.table import Table
from antvrp.io.tables.values import is_nothing
from antvrp.model import InputError, checks


def choose_ids(table: Table, role: str, depot: str = "") -> int | None:
    """Where names repeat or are missing, a unique column called "... id" or "... code" takes their role.

    Returns the column that named the rows badly, if there is one.
    """
    names = table.roles.get(role)
    if role in table.named or (names is not None and _is_unique(table, names)):
        return None
    free = [column for column in table.other_columns() if column not in table.ignored]
    coded = [column for column in free if columns.ends_in_id(table.caption(column))]
    coded = [column for column in coded if not columns.is_address(table.caption(column))]
    coded.sort(key=lambda column: not table.caption(column).lower().endswith("id"))
    is_list_of_cities = role == "id" and "demand" not in table.roles  # their names stand first, under any caption
    coded += [0] * (is_list_of_cities and 0 in free and not any(map(numbers.is_number, table.column(0))))
    if unique := [column for column in coded if _is_unique(table, column)]:
        names_a_row = names is None and depot.isdecimal() and depot not in map(text_of, table.column(unique[0]))
        table.roles |= {} if names_a_row else {role: unique[0]}  # --depot may count the rows, which then stay the ids
    return next((column for column in (names, *coded) if column is not None and column not in unique), None)


def _is_unique(table: Table, column: int) -> bool:
    """The depot has no order, and so may have no id."""
    cells = list(map(text_of, table.column(column)))
    is_whole = "" not in cells or ("demand" in table.roles and is_nothing(table.cells("demand")[cells.index("")]))
    return is_whole and len(set(cells)) == len(cells)


def labels_of(table: Table) -> list[str]:
    if "id" not in table.roles:
        return [str(at) for at in range(len(table.rows))]
    return table.texts("id", if_empty="Depot" if _is_unique(table, table.roles["id"]) else "")


def doubt_repeats(table: Table, labels: list[str], names: int | None) -> None:
    """A row for each of a stop's windows would deliver its order once for each row."""
    of_windows = [column for role, column in table.roles.items() if role in windows.ROLES]
    one_row = "a stop can have only one time window, so keep one row"
    if twice := [name for name, rows in Counter(labels).items() if rows > 1]:
        advice = "give each order its own id, or choose another column with --column id=NAME"
        raise InputError(f"duplicate id: {checks.listing(twice)}; {f'{one_row}, or ' * bool(of_windows)}{advice}")
    of_order = [column for role, column in table.roles.items() if role in (*columns.COORDINATES, "place", "demand")]
    if not of_windows or "id" in table.named or (names is None and len(of_order) < 2):
        return
    first_rows: dict[tuple[object, ...], Row] = {}
    for row in table.rows:
        name = "one place" if names is None else text_of(row.cell(names))
        first = first_rows.setdefault((name, *map(row.cell, of_order)), row)
        if any(row.cell(column) != first.cell(column) for column in of_windows):
            fault = f"rows {first.number} and {row.number} ({name}) are one order but for their windows; {one_row}"
            if names is not None and "id" not in table.roles:
                raise InputError(f"{fault}, or give two orders two ids")
            table.report.warn(f"{fault}, or confirm two orders with a column of ids and --column id=NAME")
            return
