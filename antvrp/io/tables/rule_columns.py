"""Columns that route rules read: pickups, other loads, skills, and the data of the user's own rules."""

import keyword
import re
from typing import Any

import numpy as np

from antvrp.io.cells import clock, numbers
from antvrp.io.cells.grid import text_of
from antvrp.io.draft import Draft
from antvrp.io.options import Options
from antvrp.io.tables import columns, other_columns
from antvrp.io.tables.table import Table
from antvrp.io.tables.values import Values, is_nothing
from antvrp.model import InputError
from antvrp.model.rules import OF_PROBLEM
from antvrp.model.vehicle import OF_VEHICLE
from antvrp.runtime.fingerprint import Fingerprint

_OWN = "data "  # before the name, in the role of a column that a rule of the user's reads


def data_name(caption: str) -> str:
    """A column's name as a rule can write it: ``Volume (m3)`` is ``Volume_m3``."""
    name = "".join(c if f"_{c}".isidentifier() else " " for c in caption)
    name = re.sub(" +", "_", name.strip(" _"))
    is_free = name.isidentifier() and not keyword.iskeyword(name) and name not in (*OF_PROBLEM, *OF_VEHICLE)
    return name if is_free else f"column_{name}"


def find_own(table: Table, options: Options) -> None:
    """Give a role to each column of values whose name one of the user's rules holds, perhaps in small letters."""
    held = Fingerprint(*options.rule).words
    for column in sorted({*range(len(table.header))} - table.ignored) if held else ():
        name = data_name(table.caption(column))
        if (name := name if name in held else name.lower()) in held and not other_columns.is_text(table, column):
            if _OWN + name in table.roles:
                raise InputError(f"a rule reads {name}, and two columns have that name; rename one")
            table.roles[_OWN + name] = column


def own_data(table: Table, labels: list[str], mark: str | None, depot: int | None = None) -> dict[str, np.ndarray]:
    """Yes is 1 and no is 0. Clock times and lengths of time such as 0:30 are minutes."""
    data = {}
    for role in (role for role in table.roles if role.startswith(_OWN)):
        values, cells = Values(table, labels, [role], mark), table.cells(role)
        if any(_answer(cell) and not numbers.is_number(cell) for cell in cells):
            read = yes_or_no(values, role, depot)
        elif any(moments := list(map(clock.moment, cells))):
            blanks = [np.nan if numbers.is_blank(cell) else None for cell in cells]
            minutes = [moment.minutes if moment else blank for moment, blank in zip(moments, blanks, strict=True)]
            read = values.checked(role, minutes, None, depot)
        else:
            read = values.times(role, depot=depot)[0]
        is_whole = np.all(np.abs(read) < 2**31) and not np.any(read % 1)  # so that a rule can use it as an index
        data[role.removeprefix(_OWN)] = read.astype(int) if is_whole else read
    return data


def _answer(cell: Any) -> str | None:
    """``"yes"``, ``"no"``, or None for a cell that says neither."""
    word = re.sub(r"[.,]0$", "", text_of(cell)) if numbers.is_number(cell) else columns.simple(cell)
    return "yes" if word in other_columns.YES else "no" if word in {*other_columns.NO, "0"} else None


def yes_or_no(values: Values, role: str, depot: int | None = None) -> np.ndarray:
    """An empty cell is no."""
    cells = values.table.cells(role)
    for at, cell in enumerate(cells):
        if not (_answer(cell) or numbers.is_blank(cell) or (at == depot and is_nothing(cell))):
            raise InputError(f"{values.where(role, at)} is {text_of(cell)!r}; write yes or no there")
    return np.array([_answer(cell) == "yes" for cell in cells], int)


def amounts(values: Values, role: str, if_empty: float | None, depot: int | None = None) -> np.ndarray:
    """Numbers of which none is negative."""
    read = values.numbers(role, if_empty=if_empty, depot=depot)
    if np.any(read < 0):
        raise InputError(f"{values.where(role, int(np.argmax(read < 0)))} is negative; write 0 or more there")
    return read


def add_rule_data(draft: Draft, table: Table, options: Options) -> None:
    """Of the stops."""
    labels, depot, roles = draft.fields["labels"], draft.depot, [*map(columns.load_role, options.loads), "pickup"]
    values, data = Values(table, labels, ["demand", *roles], options.decimal), dict[str, np.ndarray]()
    if "pickup" in table.roles:
        data["returns"] = amounts(values, "pickup", 0, depot)
        texts = {label: f"{amount:.10g}" for label, amount in zip(labels, data["returns"], strict=True) if amount}
        draft.fields["notes"][table.caption(table.roles["pickup"])] = texts
    found = [(name, amounts(values, columns.load_role(name), None, depot)) for name in options.loads]
    found += [(name, yes_or_no(values, columns.skill_role(name), depot)) for name in options.skills]
    for name, column in [*found, *own_data(table, labels, options.decimal, depot).items()]:
        if not np.array_equal(data.setdefault(data_name(name), column), column):
            raise InputError(f"two columns would both be called {name} in the rules; rename one")
    draft.fields["rule_data"] = data
