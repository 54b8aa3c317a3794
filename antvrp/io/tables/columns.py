"""Which column of a table holds what, going by the header's usual names."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from typing import Any

from antvrp.io.cells.grid import text_of
from antvrp.io.cells.units import without_unit
from antvrp.model import InputError, checks

Names = Mapping[str, tuple[str, ...]]

# For each role, groups of names, the surest first. Two columns from the first group that matches are ambiguous.
STOP_NAMES: Names = {
    "id": (
        "id customerid stopid nodeid locationid siteid clientid orderid custno customerno customernumber kundennr",
        "name customername stopname locationname label",
        "customer client stop node location site kunde",
        "code no nr number",
    ),
    "x": ("x xcoord xcoordinate coordx xpos posx easting",),
    "y": ("y ycoord ycoordinate coordy ypos posy northing",),
    "latitude": ("latitude lat breitengrad",),
    "longitude": ("longitude lon lng long langengrad",),
    "demand": ("demand demands bedarf nachfrage demande demanda", "quantity qty load weight amount volume menge"),
    "service": (
        "service servicetime servicetimes serviceduration stoptime servicezeit",
        "unloadingtime unloadtime dwelltime handlingtime stopduration visitduration timeatstop timeonsite standzeit",
    ),
    "depot": ("depot isdepot",),
    "type": ("nodetype stoptype", "type", "role", "kind"),
    "earliest": (),  # see tables/windows.py
    "latest": (),
    "window": (),
    "place": (),  # only the user names it; without that, a matrix's labels show which column they come from
}
IGNORE = "ignore"
ROLES = (*STOP_NAMES, IGNORE)


def simple(name: Any) -> str:
    """A column name without case, accents, spaces, punctuation or a unit in brackets."""
    text = re.sub(r"[(\[].*?[)\]]", "", unicodedata.normalize("NFKD", text_of(name)).lower())
    return re.sub(r"[\W_]", "", text)


def _without_usual_unit(name: Any) -> str:
    """A column in one of the most usual units ranks with one that names none. Other units rank after both."""
    return re.sub(r"(?<=.{3})(kg|mins?|deg|units|pallets)$|(?<=^[xy])k?m$", "", simple(name))


def roles_named(cells: Sequence[Any], named: Mapping[str, Any], names: Names = STOP_NAMES) -> set[str]:
    """The roles that this row would name, if it were the header."""
    texts = {form(cell) for cell in cells if isinstance(cell, str) for form in (_without_usual_unit, without_unit)} - {
        ""
    }
    usual = {role for role, groups in names.items() if texts.intersection(" ".join(groups).split())}
    return usual | {
        role for role, name in named.items() if isinstance(name, str) and _without_usual_unit(name) in texts
    }


def could_be(name: Any, role: str) -> bool:
    return role in roles_named([name], {})


def ignored(header: Sequence[Any], named: Mapping[str, Any]) -> set[int]:
    names = named.get(IGNORE, [])
    return {_named(header, name) for name in (names if isinstance(names, list | tuple) else [names])}


def find(
    header: Sequence[Any], named: Mapping[str, Any], names: Names = STOP_NAMES, unwanted: Collection[str] = ()
) -> dict[str, int]:
    """The column of each role that the table has. ``named`` holds the user's own choices."""
    found = {role: _named(header, name) for role, name in named.items() if role != IGNORE}
    taken = {*ignored(header, named), *found.values()}
    for role, groups in names.items():
        if role in found or role in unwanted:
            continue
        for group, form in ((group, form) for group in groups for form in (_without_usual_unit, without_unit)):
            matches = [c for c, name in enumerate(header) if c not in taken and form(name) in group.split()]
            if len(matches) > 1:
                rivals = " and ".join(repr(header[c]) for c in matches)
                advice = f"choose with --column {role}=NAME" if names is STOP_NAMES else "keep only one of them"
                raise InputError(f"the columns {rivals} could each be the {role}; {advice}")
            if matches:
                found[role] = matches[0]
                break
    return {role: column for role, column in found.items() if role not in unwanted}


def find_for_stops(header: Sequence[Any], named: Mapping[str, Any], unwanted: Collection[str]) -> dict[str, int]:
    """As :func:`find`, with a demand and at most one kind of coordinates."""
    found = find(header, named, unwanted=unwanted)
    if "id" not in found and simple(header[0]) in ("", "unnamed0") and 0 not in ignored(header, named):
        found["id"] = 0  # a saved DataFrame's index
    plane, globe = {"x", "y"}, {"latitude", "longitude"}
    if plane <= found.keys() and globe <= found.keys():
        if bool(plane & named.keys()) == bool(globe & named.keys()):
            raise InputError("there are both x/y and latitude/longitude columns; choose with --column x=NAME or so")
        spare = globe if plane & named.keys() else plane
    else:
        spare = globe if plane <= found.keys() else plane if globe <= found.keys() else set()
    found = {role: column for role, column in found.items() if role not in spare}
    for needed in ({"demand"}, *(pair for pair in (plane, globe) if pair & found.keys())):
        for role in needed - found.keys():
            listed = checks.listing(map(repr, header), 12)
            raise InputError(f"no {role} column among {listed}; name it with --column {role}=NAME")
    return found


def _named(header: Sequence[Any], name: Any) -> int:
    for same in (lambda cell: text_of(cell) == str(name).strip(), lambda cell: simple(cell) == simple(name)):
        matches = [c for c, cell in enumerate(header) if same(cell)]
        if len(matches) > 1:
            raise InputError(f"{len(matches)} columns are called {name!r}")
        if matches:
            return matches[0]
    raise InputError(f"no column {name!r} among {checks.listing(map(repr, header), 12)}")
