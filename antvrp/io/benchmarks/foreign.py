"""Layouts that are well known in vehicle routing but that antvrp does not read. Each is refused by its name."""

import re
from itertools import islice

from antvrp.model import InputError

# The first number of a file in the layout of Cordeau, Gendreau and Laporte.
_KINDS = ("one depot", "periodic visits", "several depots", "site-dependent vehicles")
_CORDEAU = (*_KINDS, *(f"{kind} and time windows" for kind in _KINDS))


def refuse(text: str) -> None:
    start = text.lstrip()[:2000]
    lines = [line[0].split() for line in islice(re.finditer(r"\S.*", text), 200)]
    widths = [len(line) if all(re.fullmatch(r"[-+\d.eE]+", word) for word in line) else 0 for line in lines]
    if widths[:2] == [4, 2] and next((width for width in widths[1:] if width != 2), 0) >= 5:
        kind = _CORDEAU[int(lines[0][0])] if lines[0][0] in list("01234567") else "an unknown kind"
        raise InputError(f"this is Cordeau's layout for a problem with {kind}, which is not supported")
    if widths[:3] == [3, 9, 9]:
        raise InputError("this is Li and Lim's layout for pickups and deliveries, which are not supported")
    if re.match(r"(?i)route\s*#\s*\d+\s*:", start):
        raise InputError("this is a solution and no instance; see antvrp check and --initial")
    if re.match(r"(?i)<(\?xml|instance|!doctype|html)", start):
        kind = "VRP-REP's XML" if "<instance" in start else "an XML or HTML file"
        raise InputError(f"{kind} is not supported; use VRPLIB, CSV or .xlsx")
    if re.match(r'\{\s*"|\[\s*[\[{]', start):
        raise InputError(
            "stops in JSON (of VROOM, say, or GeoJSON) are not supported; save them as CSV. "
            "A routing service's reply goes to --distances"
        )
