"""A file of either kind, CSV or workbook, as its sheets."""

from antvrp.io import files
from antvrp.io.cells import grid, workbook
from antvrp.io.cells.grid import Grid
from antvrp.model import InputError, checks

TITLE_ROWS = 50  # how far down a header may stand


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
