"""OR-Library's vrpnc files: ``n capacity limit service``, the depot's ``x y``, then n lines of ``x y demand``."""

import re

import numpy as np

from antvrp.io.benchmarks.tsplib import floats
from antvrp.io.draft import Draft
from antvrp.io.report import Report
from antvrp.model import InputError, checks

_NO_LIMIT = 999_999
_START = re.compile(r"\s*\d+(?:[^\S\n]+[\d.]+){3}[^\S\n]*\n\s*[-+\d.eE]+[^\S\n]+[-+\d.eE]+[^\S\n]*(\n|$)")


def recognises(text: str) -> bool:
    return _START.match(text) is not None


def read(text: str, name: str, report: Report) -> Draft:
    head, body = text.strip().split("\n", 1)
    n, capacity, limit, service = floats(head, "the first line").tolist()
    checks.size(checks.whole("the number of customers", n), checks.MAX_CUSTOMERS, "antvrp")
    values = floats(body, "the list of customers")
    if len(values) != 2 + 3 * n:
        raise InputError(f"the first line announces {n:.0f} customers, but {(len(values) - 2) / 3:.4g} follow")
    table = np.insert(values, 2, 0).reshape(-1, 3)
    fields = {"name": name, "labels": list(map(str, range(len(table)))), "capacity": capacity, "service_times": service}
    limit = None if limit in (0, _NO_LIMIT) else limit
    report.note(f"OR-Library's layout: the depot and {n:.0f} customers, with capacity, limit and service time above")
    return Draft(fields | {"coordinates": table[:, :2], "demands": table[:, 2], "max_duration": limit}, 0, report)
