"""The package's one error, its size limits, and checks of single values."""

import inspect
import keyword
import math
import os
import reprlib
import sysconfig
import traceback
from collections.abc import Callable, Collection, Iterable
from decimal import Decimal
from numbers import Integral, Real
from pathlib import Path

MAX_CUSTOMERS = 200_000
MAX_MATRIX_CUSTOMERS = 5_000
MAX_MAGNITUDE = 1e100  # squares and long sums of such numbers still fit in a float

# A route may pass a limit by this share of it, so that 0.1 + 0.2 fits in 0.3.
TOLERANCE = 1e-9
INSTALLED = tuple(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib"))  # the libraries' folders
_NOT_THE_USERS = (*INSTALLED, f"{Path(__file__).parents[1]}{os.sep}")


class InputError(ValueError):
    """Input that antvrp cannot use. The message names the cause."""

    def _render_traceback_(self) -> list[str]:
        """A notebook shows this in place of the traceback: the user's own lines, and the message."""
        frames = traceback.extract_tb(self.__traceback__)
        own = [frame for frame in frames if not frame.filename.startswith(_NOT_THE_USERS)]
        return [*(f"---> {frame.lineno}  {frame.line}" for frame in own), f"InputError: {self}"]


def listing(items: Iterable[object], most: int = 8) -> str:
    """Items joined by commas, cut short when there are many."""
    texts = [str(item) for item in items]
    rest = f" and {len(texts) - most} more" if len(texts) > most else ""
    return ", ".join(texts[:most]) + rest


def brief(value: object) -> str:
    """A value for a message: an array by its shape, and anything long cut short."""
    if shape := getattr(value, "shape", None):
        return f"an array of shape {tuple(shape)}"
    shortener = reprlib.Repr()
    shortener.maxlevel, shortener.maxstring, shortener.maxother = 1, 100, 60
    return shortener.repr(value)


def whole(name: str, value: object, least: int = 0, most: float = 2**63 - 1) -> int:
    """``value`` as an int; an error if it is no whole number in the range."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number of at least {least}, not {brief(value)}")
    if int(value) > most:
        raise InputError(f"{name} must be at most {most:,}, not {brief(value)}")
    return int(value)


def number(name: str, value: object, least: float = 0.0, most: float = math.inf) -> float:
    """``value`` as a float; an error if it is no finite number in the range."""
    if isinstance(value, bool) or not isinstance(value, Real | Decimal) or not math.isfinite(value):
        raise InputError(f"{name} must be a finite number, not {brief(value)}")
    if not least <= float(value) <= most:
        allowed = f"at least {least:g}" if most == math.inf else f"between {least:g} and {most:g}"
        raise InputError(f"{name} must be {allowed}, not {brief(value)}")
    return float(value)


def positive(name: str, value: object) -> float:
    """``value`` as a float; an error unless it is finite and above zero."""
    checked = number(name, value, -math.inf)
    if checked <= 0:
        raise InputError(f"{name} must be above 0, not {brief(value)}")
    return checked


def flag(name: str, value: object) -> bool:
    """``value`` if it is true or false, else an error."""
    if not isinstance(value, bool):
        raise InputError(f"{name} must be true or false, not {brief(value)}")
    return value


def function(name: str, value: object) -> None:
    """An error unless ``value`` is None or can be called."""
    if value is not None and not callable(value):
        raise InputError(f"{name} must be a Python function, not {brief(value)}")


def call(function: Callable[..., object], form: str, count: int, **keywords: object) -> None:
    """An error unless the function takes so many arguments."""
    try:
        inspect.signature(function, follow_wrapped=False).bind(*range(count), **keywords)
    except TypeError as fault:
        raise InputError(f"{form}: {fault}") from None
    except ValueError:  # a compiled function may not say what it takes
        pass


def choice(name: str, value: object, known: Collection[str]) -> str:
    """``value`` if it is one of ``known``, else an error that lists them."""
    if not isinstance(value, str) or value not in known:
        raise InputError(f"unknown {name} {brief(value)}; choose from {', '.join(known)}")
    return value


def data_name(name: object, taken: Collection[str], owner: str) -> None:
    """An error unless a rule could read ``owner.name``, and the name is free."""
    if not isinstance(name, str) or not name.isidentifier() or keyword.iskeyword(name) or name.startswith("_"):
        raise InputError(f"a rule cannot read {owner}.{name}; choose a name of letters, digits and _, such as volume")
    if name in taken:
        raise InputError(f"{owner}.{name} comes from the instance itself; give your data another name")


def size(customers: int, most: int, what: str, advice: str = "") -> None:
    """Refuse an instance that is too large for ``what``."""
    if customers > most:
        raise InputError(f"{customers:,} customers are too many for {what}, which takes up to {most:,}{advice}")
