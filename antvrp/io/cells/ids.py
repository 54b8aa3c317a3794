"""Finding ids among the labels of another file, which a spreadsheet may have changed a little."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from antvrp.model import InputError, checks


class Match(NamedTuple):
    positions: list[int]  # of each id among the labels
    allowing: str  # what was allowed to differ


def _exact(label: str) -> str:
    return unicodedata.normalize("NFC", label)  # composed and decomposed accents are the same


def _any_case(label: str) -> str:
    return " ".join(_exact(label).casefold().split())


def loose(label: str) -> str:
    """One form for 007, 7 and 7.0, and for any case and spacing."""
    number = re.fullmatch(r"'?0*(\d+)(?:[.,]0+)?", label)
    return number[1] if number else _any_case(label)


_FORMS: dict[str, Callable[[str], str]] = {"": _exact, "case and spaces": _any_case, "leading zeros": loose}


def match(wanted: Sequence[str], labels: Sequence[str]) -> Match | None:
    """None unless all are found. A looser form is only tried where it confuses no two ids."""
    distinct = len(set(map(_exact, wanted)))
    for allowing, form in _FORMS.items():
        keys, names = list(map(form, wanted)), list(map(form, labels))
        if len(set(keys)) == distinct and set(keys) <= set(names):
            counts = Counter(names)
            if repeated := [label for label, key in zip(wanted, keys, strict=True) if counts[key] > 1]:
                raise Repeated(checks.listing(dict.fromkeys(repeated)))
            position = {name: at for at, name in enumerate(names)}
            return Match([position[key] for key in keys], allowing)
    return None


def missing(wanted: Sequence[str], labels: Sequence[str]) -> list[str]:
    """The ids that keep :func:`match` from finding all."""
    for form in (loose, _exact):
        names = set(map(form, labels))
        if absent := [label for label in dict.fromkeys(wanted) if form(label) not in names]:
            return absent
    return []


class Repeated(InputError):
    """An id fits more than one label."""

    def __init__(self, names: str) -> None:
        super().__init__(f"duplicate id: {names}")
        self.names = names
