"""Times of day as people write them: 08:30, 8:30 AM, 8h30, a time cell, or a date with a time."""

import re
from datetime import datetime, time, timedelta
from typing import Any, NamedTuple

from antvrp.io.cells import numbers

_TIME = re.compile(
    r"(\d{1,2})(?:(?:[:h]|\.(?=\d\d ?[aphu]))([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)? ?(?:([ap])\.?m\.?|(h|uhr))?"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[ T]\d\d?:\d\d(?::\d\d(?:\.\d+)?)?(?: ?(?:Z|UTC)|(?: ?\+|-)\d\d(?::?\d\d)?)?)?")
_OTHER_DATE = re.compile(r"(\d{1,4}[./-]\d{1,2}[./-]\d{1,4})(?:,? +|T)(.+)")
_DASH = re.compile(r"\s*(?:[-–—~;]|\.\.+|, |\b(?:to|until|bis)\b)\s*")


class Moment(NamedTuple):
    minutes: float  # since midnight
    day: datetime | str | None = None  # its midnight; or its text, where the order of day and month is unknown


def moment(cell: Any) -> Moment | None:
    """None for a cell that is no time of day. A plain number is none."""
    if isinstance(cell, datetime) and cell.year > 1904:
        midnight = cell.replace(hour=0, minute=0, second=0, microsecond=0)
        return Moment((cell - midnight) / timedelta(minutes=1), midnight)
    if isinstance(cell, datetime | time | timedelta):
        minutes = numbers.minutes(cell)
        return None if minutes is None else Moment(minutes)
    if not isinstance(cell, str):
        return None
    if _ISO.fullmatch(cell):
        clock = re.sub(r"^(?=\d:)", "0", cell[11:].replace(" ", "").replace("UTC", "Z"))
        try:
            return moment(datetime.fromisoformat(f"{cell[:10]}T{clock or '00:00'}"))
        except ValueError:
            return None
    dated = _OTHER_DATE.fullmatch(cell)
    minutes = _minutes(dated[2] if dated else cell)
    day = moment(dated[1]) if dated else None  # only if the year comes first
    return None if minutes is None else Moment(minutes, day.day if day else dated and dated[1])


def ends(cell: Any) -> list[str] | None:
    """The two ends of a window in one cell, such as 08:00-09:30 or [120, 145]. Either may be empty."""
    if not isinstance(cell, str):
        return None
    text = " ".join(cell.split())
    if bracketed := re.fullmatch(r"[(\[](.*)[)\]]", text):
        text = re.sub(r",(?=\S)", ", ", bracketed[1])
    if len(dates := _ISO.findall(text.replace("/", " "))) == 2:
        return dates
    if (dated := _OTHER_DATE.fullmatch(text)) and (times := ends(dated[2])):
        return [time and f"{dated[1]} {time}" for time in times]
    if re.fullmatch(r"\d\d?\.[0-5][05] ?[-–] ?\d\d?\.[0-5][05]", text):  # 8.30-12.00
        text = text.replace(".", ":")
    if one_end := re.fullmatch(r"(?i)(?:(after|from|ab)|before|by|until|bis) (\d[^-–]*)", text):
        parts = [one_end[2], ""] if one_end[1] else ["", one_end[2]]
        if len(_DASH.split(one_end[2])) == 1:
            return parts
    parts = _DASH.split(re.sub(r"(?i)^(from|von) ", "", text))
    if len(parts) != 2 or not any(parts):
        return None
    first, last = parts
    if (until := _minutes(last)) is not None and re.fullmatch(r"\d{1,2}(:\d\d)?", first):  # 8-12h, or 1-3 PM
        first += "" if ":" in first else ":00"
        is_afternoon = "p" in last.lower() and (_minutes(first + "pm") or 1e9) <= until
        first += "pm" * is_afternoon
    return [first, last]


def _minutes(text: str) -> float | None:
    found = _TIME.fullmatch(" ".join(text.lower().split()))
    if not found or not (found[2] or found[4] or found[5]):
        return None
    hours = int(found[1])
    if found[4] and hours > 12:
        return None
    hours = hours % 12 + 12 * (found[4] == "p") if found[4] else hours
    return 60 * hours + int(found[2] or 0) + float(found[3] or 0) / 60
