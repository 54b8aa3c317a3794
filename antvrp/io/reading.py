"""Telling the kinds of instance file apart, by their contents."""

from pathlib import Path
from typing import Any

from antvrp.io import files
from antvrp.io.assembly import assemble
from antvrp.io.benchmarks import foreign, orlib, solomon, vrplib
from antvrp.io.cells import grid, sheets, workbook
from antvrp.io.draft import Draft
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.io.tables.stops import read_table
from antvrp.model import InputError, Instance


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
            foreign.refuse(text)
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
