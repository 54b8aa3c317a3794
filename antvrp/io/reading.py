"""Telling the kinds of instance file apart, by their contents."""

import re
from itertools import islice
from pathlib import Path
from typing import Any

from antvrp.io import files
from antvrp.io.assembly import assemble
from antvrp.io.benchmarks import orlib, solomon, vrplib
from antvrp.io.cells import grid, sheets, workbook
from antvrp.io.draft import Draft
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.io.tables.stops import read_table
from antvrp.model import InputError, Instance

# The first number of a file in the layout of Cordeau, Gendreau and Laporte.
_KINDS = ("one depot", "periodic visits", "several depots", "site-dependent vehicles")
_CORDEAU = (*_KINDS, *(f"{kind} and time windows" for kind in _KINDS))


def read_draft(path: Path, options: Options) -> Draft:
    report = Report(path.name)
    with files.about(path):
        data = files.read_bytes(path)
        if not workbook.is_workbook(data):
            text = files.decode(data, options.encoding, names_matter=False)
            if vrplib.recognises(text):
                return vrplib.read(text, path.stem, options, report)
            if solomon.recognises(text):
                return solomon.read(text, path.stem, report)
            _refuse_foreign(text)
            if orlib.recognises(text):
                return orlib.read(text, path.stem, report)
        return read_table(sheets.read(data, options.encoding, options.sheet), path.stem, options, report, path)


def read_frame(frame: Any, *, name: str = "table", **options: Any) -> Instance:
    if not hasattr(frame, "columns") or not hasattr(frame, "index"):
        raise InputError(f"from_frame needs a pandas DataFrame, not {type(frame).__name__}")
    if not len(frame.columns):
        raise InputError("the DataFrame has no columns")
    settings = Options.of(options)
    counts = frame.index.name is None and list(frame.index) == list(range(len(frame)))
    index_has_ids = frame.index.name is not None or frame.index.dtype.kind == "O" or frame.index.is_unique
    sheet = grid.from_frame(frame, index=index_has_ids and not counts and frame.index.name not in list(frame.columns))
    return assemble(read_table({"": sheet}, name, settings, Report(name)), settings)


def _refuse_foreign(text: str) -> None:
    """Layouts that are well known in vehicle routing, but that antvrp does not read, are refused by their names."""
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
