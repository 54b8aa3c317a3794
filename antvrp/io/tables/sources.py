"""The table of the vehicles or of the depot: a file, a sheet of the stops' workbook, or a DataFrame."""

from pathlib import Path
from typing import Any

from antvrp.io import files
from antvrp.io.cells import grid, sheets
from antvrp.io.cells.sheets import Book
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.io.tables import columns
from antvrp.io.tables.table import Table
from antvrp.model import InputError, checks


def open_table(source: Any, kind: columns.Kind, options: Options, report: Report, book: Book | None) -> Table:
    """Of several sheets, that of the vehicles has a capacity, and that of the depot has coordinates and none."""
    is_fleet = kind is columns.VEHICLES
    what, named = ("vehicles", options.vehicle_columns) if is_fleet else ("depot", options.columns)
    if hasattr(source, "columns"):
        sheet = grid.from_frame(source, index=source.index.name is not None or source.index.dtype.kind == "O")
        return Table.of(sheet, kind, named, report.about(what))

    def fits(top: list[grid.Row]) -> bool:
        has_capacity = "capacity" in columns.roles_in(top, options.vehicle_columns, columns.VEHICLES)
        has_place = not columns.roles_in(top, named, kind).isdisjoint(columns.COORDINATES)
        return has_capacity if is_fleet else has_place and not has_capacity

    with files.about(path := Path(source)):
        found = sheets.read(files.read_bytes(path), options.encoding)
        own = book if book is not None and path.samefile(book.path) else None
        likely = [title for title, top in sheets.tops(found).items() if len(found) == 1 or fits(top)]
        likely = [title for title in likely if own is None or title != own.stops]
        if len(likely) != 1:
            titles = checks.listing(map(repr, found))
            raise InputError(f"which of the sheets {titles} holds the {what}? Save it as a file of its own")
        if own is not None:
            own.unused.pop(likely[0], None)
        report = report.about(f"{path.name}, sheet {likely[0]!r}" if likely[0] else path.name)
        return Table.of(found[likely[0]], kind, named, report)
