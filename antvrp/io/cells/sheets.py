"""A file of either kind, CSV or workbook, as its sheets."""

from pathlib import Path
from typing import NamedTuple

from antvrp.io import files
from antvrp.io.cells import grid, workbook
from antvrp.io.cells.grid import Grid, Row
from antvrp.model import InputError, checks

TITLE_ROWS = 50  # how far down a header may stand


class Book(NamedTuple):
    """The workbook that holds the stops."""

    path: Path
    stops: str  # their sheet
    unused: dict[str, bool]  # the other sheets that nothing has read yet, and whether each could be a matrix


def read(data: bytes, encoding: str | None, named: str | None = None) -> dict[str, Grid]:
    """The sheets that hold anything, by name. A text file is one sheet with an empty name."""
    if workbook.is_workbook(data):
        found = workbook.sheets(data, also=named)
        if named is not None:
            checks.choice("sheet", named, found)
    else:
        advice = ", or name its code page with --encoding (cp1250 for central Europe, cp1251 for Cyrillic, cp1252, ...)"
        found = {"": grid.from_text(files.decode(data, encoding, advice=advice))}
    peeked = {name: sheet.peek(1) for name, sheet in found.items()}
    filled = {name: sheet for name, (top, sheet) in peeked.items() if top}
    if not filled or (named in found and named not in filled):
        raise InputError(f"the sheet {named!r} is empty" if named in found else "the file is empty")
    return filled


def tops(found: dict[str, Grid]) -> dict[str, list[Row]]:
    """The first rows of each sheet. They also stay in the sheet."""
    first_rows = {}
    for title in found:
        first_rows[title], found[title] = found[title].peek(TITLE_ROWS)
    return first_rows
