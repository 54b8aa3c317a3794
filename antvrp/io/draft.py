"""What a reader found, before the user's options are applied and it becomes an Instance."""

from dataclasses import dataclass, field
from typing import Any

from antvrp.io.cells.sheets import Book
from antvrp.io.report import Report
from antvrp.io.tables.table import Table


@dataclass
class Draft:
    """Arguments for :class:`Instance`, with the nodes still in the order of the file."""

    fields: dict[str, Any]
    depot: int = 0
    report: Report = field(default_factory=Report)
    is_table: bool = False
    time_unit: str | None = None  # of the service times, where the file says
    window_unit: str | None = None  # and of the time windows
    load_unit: str | None = None  # and of the demands
    numbered: bool = False  # this and the next two are as in Stops
    places: list[str] | None = None
    other_names: dict[str, list[str]] = field(default_factory=dict)
    book: Book | None = None
    vehicles: Table | None = None  # if the reader of the stops has opened it
