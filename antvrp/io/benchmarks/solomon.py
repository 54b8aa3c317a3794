"""Solomon's text layout: a name, the number and capacity of the vehicles, and a row of seven numbers for each node."""

import re
from typing import Any

import numpy as np

from antvrp.io.benchmarks.tsplib import floats
from antvrp.io.draft import Draft
from antvrp.io.report import Report
from antvrp.model import InputError, checks

_HEADER = re.compile(r"(?im)^[^\S\n]*CUST\.?[^\S\n]*NO\b[^,;\n]*\bDUE\b[^,;\n]*$")


def recognises(text: str) -> bool:
    header = _HEADER.search(text, 0, 5000)
    if header is None:
        return False
    is_table = "\t" in header[0].strip() and "VEHICLE" not in text[: header.start()].upper()
    return not is_table


def read(text: str, name: str, report: Report) -> Draft:
    header = _HEADER.search(text)
    assert header is not None
    above = [line.strip() for line in text[: header.start()].split("\n") if line.strip()]
    if above and not re.match("(?i)vehicle|number|customer", above[0]):
        name = above.pop(0)
    fleet = [float(word) for word in re.findall(r"\d+\.?\d*", " ".join(above))]
    if len(fleet) not in (0, 2):
        raise InputError("above the customers there must be two numbers: that of the vehicles, and their capacity")
    rows = [line.split() for line in text[header.end() :].split("\n") if line.strip() not in ("", "EOF")]
    if odd := next((row for row in rows if len(row) != 7), None):
        raise InputError(f"the row {' '.join(odd)[:60]!r} should have 7 numbers: id, x, y, demand, ready, due, service")
    if not rows:
        raise InputError("there are no stops below the header")
    checks.size(len(rows) - 1, checks.MAX_CUSTOMERS, "antvrp")
    table = np.reshape(floats("\n".join(map(" ".join, rows)), "the list of customers"), (-1, 7))
    fields: dict[str, Any] = {"name": name, "labels": [row[0] for row in rows], "coordinates": table[:, 1:3]}
    fields |= {"demands": table[:, 3], "time_windows": table[:, 4:6], "service_times": table[:, 6]}
    fields |= dict(zip(("max_vehicles", "capacity"), fleet, strict=False))
    report.note(f"Solomon's layout: the depot, and {len(rows) - 1:,} customers with time windows")
    return Draft(fields, 0, report)
