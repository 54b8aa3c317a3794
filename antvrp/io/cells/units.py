"""The words of a column's name, and the unit that they may end with."""

import re
import unicodedata
from collections.abc import Collection
from typing import Any

from antvrp.io.cells.grid import text_of

SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600}
METRES_IN = {"km": 1000, "m": 1, "miles": 1609.344}
LENGTHS = tuple(METRES_IN)
OF_MATRIX: dict[str, Collection[str]] = {"distances": LENGTHS, "durations": SECONDS_IN}
_SPELLINGS = {
    "seconds": "s sec secs second seconds sek sekunden",
    "minutes": "min mins minute minutes minuten minutos",
    "hours": "h hr hrs hour hours std stunden",
    "km": "km kilometre kilometres kilometer kilometers",
    "m": "m metre metres meter meters",
    "miles": "mi mile miles",
    "degrees": "deg degree degrees dd grad wgs84",
    "load": "g kg kgs kilos t ton tons tonnes lb lbs l litres liters m3 cbm unit units pcs pieces stk pallets boxes "
    "cases crates parcels",
}
_MINUTES_FIRST = re.compile(r"(?i)(?<![:m])m(m|in)?:s")
_SAME_LOAD = {"kgs": "kg", "kilos": "kg", "ton": "t", "tons": "t", "tonnes": "t", "lbs": "lb", "cbm": "m3"}
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def words(name: Any) -> list[str]:
    """In lower case and without accents. ``serviceTime_min`` has three."""
    text = "".join(c for c in unicodedata.normalize("NFKD", text_of(name)) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower())


def unit_of(name: Any, among: Collection[str] = tuple(_SPELLINGS)) -> str | None:
    """The one unit of these that a name or a title mentions. All units of load count as ``"load"``.

    A single letter only counts at the end of a short name. A speed and the plural in ``time(s)`` are no units.
    """
    found = words(re.sub(r"(?i)\b(km|mi|m) ?/ ?[hs]\b|\d ?h\b|(?<=[a-z])\(s\)", " ", text_of(name)))
    spelled = {_UNITS[word] for word in found if len(word) > 1 and _UNITS.get(word) in among}
    if spelled or not 0 < len(found) < 5:
        return spelled.pop() if len(spelled) == 1 else None
    letter = "minutes" if found[-1] == "m" and "m" not in among else _UNITS.get(found[-1])
    return letter if letter in among else None


def with_hours(cell: Any, captions: Collection[Any]) -> Any:
    """Under a caption that says mm:ss, the text 10:00 becomes 0:10:00."""
    is_short = isinstance(cell, str) and re.fullmatch(r"\d+:\d\d", cell)
    if is_short and any(map(_MINUTES_FIRST.search, map(text_of, captions))):
        hours, minutes = divmod(int(cell[:-3]), 60)
        return f"{hours}:{minutes:02}{cell[-3:]}"
    return cell


def load_unit(name: Any) -> str | None:
    word = (words(name) or [""])[-1]
    return _SAME_LOAD.get(word, word) if _UNITS.get(word) == "load" else None


def without_unit(name: Any) -> str:
    """The name's words, joined, without anything in brackets and without a unit at the end."""
    kept = words(re.sub(r"[(\[].*?[)\]]", "", text_of(name)))
    if len(kept) > 1 and kept[-1] in _UNITS:
        del kept[-2 if len(kept) > 2 and kept[-2] == "in" else -1 :]
    return re.sub(r"(?<=.{3})minutes$", "", "".join(kept))
