"""Numbers as people type them: with a decimal point or comma, and perhaps with separators of thousands."""

import math
import re
from collections.abc import Iterable
from datetime import datetime, time, timedelta
from decimal import Decimal
from numbers import Real

from antvrp.model import InputError

_BLANKS = {"", "na", "n/a", "nan", "null", "none", "-", "–", "—"}
_SPACED = re.compile(r"(?<=\d)[ \xa0\u202f\u2009'’](?=\d{3}(?!\d))")
_FORMS = {
    ".": re.compile(r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?", re.I | re.A),
    ",": re.compile(r"[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?|,\d+)(?:e[+-]?\d+)?", re.I | re.A),
}


def is_blank(cell: object) -> bool:
    """Whether a cell that should hold a number is empty, or says that it is."""
    return cell.strip().lower() in _BLANKS if isinstance(cell, str) else cell is None


def reading(cell: object, mark: str) -> float | None:
    """The cell's number when ``mark`` is the decimal mark; NaN for a blank; None if it is no number."""
    if is_blank(cell):
        return math.nan
    if not isinstance(cell, str):
        return float(cell) if isinstance(cell, Real | Decimal) and not isinstance(cell, bool) else None
    text = _SPACED.sub("", cell.strip().lstrip("'").rstrip("°").replace("−", "-"))
    if not _FORMS[mark].fullmatch(text):
        return math.inf if text.lower() in ("inf", "infinity", "∞") else None
    return float(text.replace("," if mark == "." else ".", "").replace(",", "."))


def is_number(cell: object) -> bool:
    return not is_blank(cell) and (reading(cell, ".") is not None or reading(cell, ",") is not None)


def minutes(cell: object) -> float | None:
    """A length of time that brings its own unit: a time cell, h:mm, h:mm:ss, or a text such as ``30 min``."""
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 60
    if isinstance(cell, datetime) and cell.year <= 1900:  # a spreadsheet shows 24 hours and more as its first days
        return (cell - datetime(1899, 12, 31)).total_seconds() / 60 if cell.year == 1900 else minutes(cell.time())
    if isinstance(cell, time):
        return 60 * cell.hour + cell.minute + (cell.second + cell.microsecond / 1e6) / 60
    text = cell.strip().lower() if isinstance(cell, str) else ""
    if found := re.fullmatch(r"(?:(\d{1,4}) days?,? )?(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?", text):
        days, hours, whole, seconds = (float(part or 0) for part in found.groups())
        return 1440 * days + 60 * hours + whole + seconds / 60
    if found := re.fullmatch(
        r"(\d{1,6}(?:[.,]\d{1,2})?) ?(min(?:s|utes?)?|h(?:rs?|ours?)?|s(?:ecs?|econds?)?)\.?", text
    ):
        return float(found[1].replace(",", ".")) * {"m": 1, "h": 60, "s": 1 / 60}[found[2][0]]
    return None


def decimal_mark(cells: Iterable[tuple[int, object]], separator: str | None) -> str:
    """The decimal mark that these (row number, cell) pairs use.

    A cell such as 1,5 settles it for the file. One such as 1,500 could be either: if nothing settles it, it is
    refused, except for 1.500 in a file without semicolons, where the point is the rule.
    """
    settled: dict[str, tuple[int, object]] = {}
    doubtful = None
    for row, cell in cells:
        if not isinstance(cell, str) or ("," not in cell and ("." not in cell or "." in settled)):
            continue
        point, comma = reading(cell, "."), reading(cell, ",")
        if (point is None) != (comma is None):
            settled.setdefault("." if comma is None else ",", (row, cell))
        elif point is not None and ("," in cell or separator == ";"):
            doubtful = doubtful or (row, cell)
    if len(settled) == 2:
        (row, cell), (other_row, other) = settled.values()
        raise InputError(f"decimal points and commas are mixed: {cell!r} in row {row}, {other!r} in row {other_row}")
    if not settled and doubtful:
        raise InputError(
            f"row {doubtful[0]}: {doubtful[1]!r} could have a decimal mark or a separator of thousands; "
            "name the decimal mark with --decimal . or --decimal ,"
        )
    return next(iter(settled), ".")
