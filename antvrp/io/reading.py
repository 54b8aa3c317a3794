"""Telling the kinds of instance file apart, by their contents."""

from pathlib import Path
from typing import Any

from antvrp.io import files, grid, orlib, tables, vrplib
from antvrp.io.draft import Draft
from antvrp.io.options import Options
from antvrp.model import InputError, Instance


def read_draft(path: Path, options: Options) -> Draft:
    with files.about(path):
        data = files.read_bytes(path)
        if not grid.is_workbook(data):
            text = files.decode(data, options.encoding, names_matter=False)
            if vrplib.recognises(text):
                return vrplib.read(text, path.stem)
            if orlib.recognises(text):
                return orlib.read(text, path.stem)
        return tables.read_table(grid.from_file(data, options.sheet, options.encoding), path.stem, options)


def read_frame(frame: Any, *, name: str = "table", **options: Any) -> Instance:
    if not hasattr(frame, "columns") or not hasattr(frame, "index"):
        raise InputError(f"from_frame needs a pandas DataFrame, not {type(frame).__name__}")
    settings = Options.of(options)
    index_has_ids = frame.index.name is not None or frame.index.dtype.kind == "O" or frame.index.is_unique
    sheet = grid.from_frame(frame, index=index_has_ids and frame.index.name not in list(frame.columns))
    return tables.read_table({"": sheet}, name, settings).finish(settings)
