"""The words of a column's name, and the unit that they may end with."""

import re
import unicodedata
from typing import Any

from antvrp.io.grid import text_of

SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600}
LENGTHS = ("km", "m", "miles")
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
_UNITS = {word: unit for unit, words in _SPELLINGS.items() for word in words.split()}


def words(name: Any) -> list[str]:
    """In lower case and without accents. ``serviceTime_min`` has three."""
    text = "".join(c for c in unicodedata.normalize("NFKD", text_of(name)) if not unicodedata.combining(c))
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text).lower())


def unit_of(name: Any) -> str | None:
    """The unit that a name ends with. All units of load count as ``"load"``."""
    return _UNITS.get((words(name) or [""])[-1])


def without_unit(name: Any) -> str:
    """The name's words, joined, without anything in brackets and without a unit at the end."""
    kept = words(re.sub(r"[(\[].*?[)\]]", "", text_of(name)))
    if len(kept) > 1 and kept[-1] in _UNITS:
        del kept[-2 if len(kept) > 2 and kept[-2] == "in" else -1 :]
    return re.sub(r"(?<=.{3})(kg|mins?|minutes|deg|units|pallets)$|(?<=^[xy])k?m$", "", "".join(kept))
