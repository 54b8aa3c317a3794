"""Comparing a student's answer with the right one. Both are first made plain: numbers, text and lists."""

import math
from collections.abc import Iterable, Mapping
from itertools import islice
from numbers import Real
from typing import Any

import numpy as np

from antvrp.model import Solution, checks

_MOST_ITEMS = 100_000  # of an iterator, which may never end
_YES_OR_NO = {"true": "yes", "false": "no"}


def plain(value: Any) -> Any:
    """What JSON can hold. Tuples, arrays, sets and iterators become lists, and a Solution becomes its routes."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if value is None or isinstance(value, str | int | float):
        return value
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, Solution):
        return plain(value.routes)
    if isinstance(value, Mapping):
        return plain(value.items())
    if isinstance(value, Iterable):
        return [plain(item) for item in islice(value, _MOST_ITEMS)]
    return repr(value)


def word(answer: Any) -> str:
    """Without case, quotes and a full stop. True is "yes" and False is "no"."""
    text = " ".join(str(answer).casefold().split()).strip("\"'. ")
    return _YES_OR_NO.get(text, text)


def agrees(answer: Any, expected: Any) -> bool:
    """For an answer that was worked out by hand. A fraction may be rounded, if two significant digits remain."""
    if isinstance(expected, list):
        return isinstance(answer, list) and len(answer) == len(expected) and all(map(agrees, answer, expected))
    if isinstance(expected, str):
        return word(answer) == word(expected)
    if not _is_number(answer) or not _is_number(expected):
        return False
    if isinstance(expected, int) or expected == 0:
        return math.isclose(answer, expected, rel_tol=1e-9)
    fewest = max(1 - math.floor(math.log10(abs(expected))), 0)
    rounded = [round(expected, decimals) for decimals in range(fewest, fewest + 3)]
    return math.isclose(answer, expected, rel_tol=1e-3) or any(math.isclose(answer, each) for each in rounded)


def difference(found: Any, expected: Any, place: tuple[int, ...] = ()) -> str | None:
    """The first way in which a function's result differs from the right one. Where NaN is expected, anything goes."""
    what = f"the value at {list(place)}" if place else "the result"
    if isinstance(expected, list):
        if not isinstance(found, list):
            return f"{what} is {checks.brief(found)} and should be a list or an array"
        if len(found) != len(expected):
            return f"{what} has the length {len(found)} and should have the length {len(expected)}"
        each = (difference(a, b, (*place, at)) for at, (a, b) in enumerate(zip(found, expected, strict=True)))
        return next(filter(None, each), None)
    if isinstance(expected, float) and math.isnan(expected):
        return None
    if _is_number(found) and _is_number(expected):
        right = math.isclose(found, expected, rel_tol=1e-6, abs_tol=1e-12)
        return None if right else f"{what} is {found:.7g} and should be {expected:.7g}"
    return None if found == expected else f"{what} is {checks.brief(found)} and should be {checks.brief(expected)}"


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < 1e300
