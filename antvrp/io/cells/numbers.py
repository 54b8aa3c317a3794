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
_WITH_UNIT = re.compile(r"(\d{1,6}(?:[.,]\d{1,2})?) ?(min(?:s|utes?)?|h(?:rs?|ours?)?|s(?:ecs?|econds?)?)\.?")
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
        return math.inf if text.lower() in ("inf", "infinity", "∞", "unlimited") else None
    return float(text.replace("," if mark == "." else ".", "").replace(",", "."))


def is_number(cell: object) -> bool:
    return not is_blank(cell) and (reading(cell, ".") is not None or reading(cell, ",") is not None)


def minutes(cell: object) -> float | None:
    """A length of time that brings its own unit: a time cell, h:mm, h:mm:ss, or a text such as ``30 min``."""
    if isinstance(cell, timedelta):
        return cell.total_seconds() / 60
    if isinstance(cell, datetime) and cell.year <= 1904:  # a spreadsheet shows 24 hours and more as its first days
        zero = {1900: datetime(1899, 12, 31), 1904: datetime(1904, 1, 1)}.get(cell.year)
        return minutes(cell.replace(tzinfo=None) - zero if zero else cell.time())
    if isinstance(cell, time):
        return 60 * cell.hour + cell.minute + (cell.second + cell.microsecond / 1e6) / 60
    text = cell.strip().lower() if isinstance(cell, str) else ""
    if found := re.fullmatch(r"(?:(\d{1,4}) days?,? )?(\d{1,4}):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?(?: ?h)?", text):
        days, hours, whole, seconds = (float(part or 0) for part in found.groups())
        return 1440 * days + 60 * hours + whole + seconds / 60
    if found := _WITH_UNIT.fullmatch(text):
        return float(found[1].replace(",", ".")) * {"m": 1, "h": 60, "s": 1 / 60}[found[2][0]]
    return None


def decimal_mark(groups: Iterable[Iterable[tuple[int, object]]], separator: str | None) -> str:
    """The decimal mark that these (row number, cell) pairs use. Each group holds one quantity, as a column does.

    A cell such as 1,5 settles it for the file. One such as 1,500 could be either: if nothing settles it, it is
    refused, except for 1.500 in a file without semicolons, where the point is the rule. Cells such
    as 1.500 beside 700 are refused too, because a program that writes decimals treats both alike.
    """
    settled: dict[str, tuple[int, object]] = {}
    doubtful: dict[str, tuple[int, str]] = {}
    like_thousands = {}
    for group in groups:
        in_threes, has_hundreds, only_threes = None, False, True
        for row, cell in group:
            if not isinstance(cell, str) or ("," not in cell and "." not in cell):
                has_hundreds = has_hundreds or (isinstance(cell, str) and len(cell) == 3 and cell.isdecimal())
                continue
            if "." in settled and "," not in cell and not only_threes:
                continue  # nothing more to learn, and a matrix has millions of these
            point, comma = reading(cell, "."), reading(cell, ",")
            if (point is None) != (comma is None):
                settled.setdefault("." if comma is None else ",", (row, cell))
                only_threes = False
            elif point is not None:
                doubtful.setdefault("," if "," in cell else ".", (row, cell))
                in_threes = (row, cell) if cell.endswith("0") else in_threes
        if in_threes and has_hundreds and only_threes:
            like_thousands["," if "," in in_threes[1] else "."] = in_threes
    if len(settled) == 2:
        (row, cell), (other_row, other) = settled.values()
        raise InputError(f"decimal points and commas are mixed: {cell!r} in row {row}, {other!r} in row {other_row}")
    mark = next(iter(settled), ".")
    doubt = like_thousands.get(mark)
    if mark == "." and (not settled or separator == ";"):
        doubt = doubt or doubtful.get(",") or (doubtful.get(".") if separator == ";" and not settled else None)
    if doubt:
        raise InputError(
            f"row {doubt[0]}: {doubt[1]!r} could have a decimal mark or a separator of thousands; "
            "name the decimal mark with --decimal . or --decimal ,"
        )
    return mark
