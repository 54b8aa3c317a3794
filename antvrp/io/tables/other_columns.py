"""Columns that are not read can still change the problem: a pickup, a second kind of load, a time at the door."""

import re
from collections.abc import Mapping
from typing import Any

from antvrp.io.cells import numbers, units
from antvrp.io.cells.grid import Unreadable, text_of
from antvrp.io.report import Report
from antvrp.io.tables import columns
from antvrp.io.tables.table import Table
from antvrp.io.tables.windows import is_clock_time
from antvrp.model import InputError, checks

_PICKUP_COLUMN = re.compile(r"(pickup|backhaul)(s|demand|quantity|qty|amount|weight|volume|load)?")
_WINDOW = re.compile(r"window|^tw|earliest|latest|readytime|due(date|time)|deadline")
_PICKUP = re.compile(r"(pickup|collect(ion)?|pick|pu|backhaul|abholung|ramassage|recogida)s?")
_DELIVERY = re.compile(r"^del$|deliver(y|ies)?|drop(off)?|linehaul|(liefer|zustell)ung|livraison|entrega")
_SERVICE = re.compile(r"servic[ei]o?$|svc|unload|dwell|handling|duration|dauer|time|zeit")
_MONEY = {"eur", "euro", "euros", "usd", "gbp", "chf"}


def refuse_unsupported(header: list[Any], roles: Mapping[str, int], named: Mapping[str, Any]) -> None:
    settled = columns.ignored(header, named) | {column for role, column in roles.items() if role in named}
    for column, name in enumerate(header):
        if column not in settled and _PICKUP_COLUMN.fullmatch(units.without_unit(name)):
            raise InputError(f"pickups (column {text_of(name)!r}) are not supported; {_to_ignore(name)}")


def examine(table: Table, labels: list[str], named: Mapping[str, Any], has_service: bool, report: Report) -> None:
    """Refuse or warn for each column that the user has not settled with an option."""
    ignored = columns.ignored(table.header, named)
    demand = table.header[table.roles["demand"]]
    if "demand" not in named and (_MONEY.intersection(units.words(demand)) or re.search("[€$£]", text_of(demand))):
        report.warn(f"the demand is read from {demand!r}, which seems to be money; see --column demand=NAME")
    kinds = [table.roles["type"]] if "type" in table.roles else []
    for column in (c for c in [*kinds, *table.other_columns()] if c < len(table.header) and c not in ignored):
        name, cells = table.header[column], table.column(column)
        _examine_kinds(name, cells, labels, column in kinds, report)
        has_times = any(is_clock_time(cell) and (numbers.minutes(cell) or 1e9) >= 240 for cell in cells[:2000])
        if has_times or (_WINDOW.search(columns.simple(name)) and any(map(_is_amount, cells))):
            report.warn(
                f"the times in the column {table.name(column)} are not read; if they are time windows, name it with "
                f"--column earliest=, latest= or window=, and else pass --column ignore={text_of(name)!r}"
            )
            continue
        if column in kinds or not any(map(_is_amount, cells)):
            continue
        if columns.could_be(name, "demand") or "demand" in units.words(name):
            if "demand" not in named:
                report.warn(
                    f"only {table.name(table.roles['demand'])} counts against the capacity, and {table.name(column)} "
                    "does not; choose the load with --column demand=NAME"
                )
        elif re.search("pickup|backhaul|collect|return", columns.simple(name)):
            report.warn(
                f"the column {table.name(column)} seems to hold pickups, which are not planned; {_to_ignore(name)}"
            )
        elif "service" in table.roles and "service" not in named and columns.could_be(name, "service"):
            chosen = table.name(table.roles["service"])
            report.warn(f"service times are read from {chosen}, not {table.name(column)}; see --column service=NAME")
        elif not has_service and (_SERVICE.search(columns.simple(name)) or units.unit_of(name, units.SECONDS_IN)):
            report.warn(
                f"there are no service times; if the column {table.name(column)} holds them, "
                f"pass --column service={text_of(name)!r}, and else --column ignore={text_of(name)!r}"
            )


def _examine_kinds(name: Any, cells: list[Any], labels: list[str], is_type: bool, report: Report) -> None:
    """A column may say of each stop whether it is a pickup or a delivery."""
    if is_type and (at := next((at for at, cell in enumerate(cells) if isinstance(cell, Unreadable)), None)):
        raise InputError(f"the type of {labels[at]} is {cells[at].why}; {_to_ignore(name)}")
    kinds = {cell: columns.simple(cell) for cell in {cell for cell in cells if isinstance(cell, str)}}
    letters = set(kinds.values()) - {"", "depot"} == {"p", "d"}
    is_pickup = {cell for cell, kind in kinds.items() if _PICKUP.fullmatch(kind) or (letters and kind == "p")}
    both = {
        cell for cell, kind in kinds.items() if "pickup" in kind and _DELIVERY.search(kind) and len(kind) < 20
    } - is_pickup
    pickups = [
        label for label, cell in zip(labels, cells, strict=True) if isinstance(cell, str) and cell in is_pickup | both
    ]
    if not pickups:
        return
    has_deliveries = letters or any(map(_DELIVERY.search, kinds.values()))
    if not has_deliveries and len(pickups) >= len(labels) - 1:
        report.note("every stop is a pickup, so the load is what has been collected")
    elif is_type or has_deliveries:
        raise InputError(
            f"pickups among deliveries ({checks.listing(pickups)}, column {text_of(name)!r}) are not supported; "
            f"to plan them as deliveries, pass --column ignore={text_of(name)!r}"
        )
    elif not re.search("vehicle|truck|van", columns.simple(name)):
        report.warn(f"a pickup is planned as a delivery ({checks.listing(pickups)}); {_to_ignore(name)}")


def _is_amount(cell: Any) -> bool:
    return (
        cell is True
        or text_of(cell).lower() in ("true", "yes")
        or bool(numbers.minutes(cell))
        or (numbers.is_number(cell) and numbers.reading(cell, ".") != 0)
    )


def _to_ignore(name: Any) -> str:
    return f"to plan without this column, pass --column ignore={text_of(name)!r}"
