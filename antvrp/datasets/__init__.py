"""Instances by name or path: built-in ones, registered benchmarks and the user's files."""

import difflib
import os
from pathlib import Path
from typing import Any

from antvrp.datasets import generator, registry
from antvrp.datasets.generator import generate
from antvrp.model import InputError, Instance
from antvrp.model.instance import ARGUMENTS as _ARGUMENTS

__all__ = ["benchmark_names", "built_in_names", "generate", "load"]


def built_in_names() -> list[str]:
    """The instances that need no file and no network."""
    return list(generator.BUILT_IN)


def benchmark_names() -> list[str]:
    """The registered benchmarks, whose files are downloaded on first use."""
    return list(registry.benchmarks())


def load(source: str | os.PathLike[str] = generator.DEFAULT, **options: Any) -> Instance:
    """An instance by its name, or from a VRPLIB, TSPLIB, Solomon, OR-Library or table file.

    A name is that of a built-in instance (``"random-50"``), a generated one (``"clustered-200-seed3"``) or a
    benchmark (``"CMT1"``).

    Each option overrides what the file says. docs/formats.md has the details.

    - capacity, max_duration, service_time, max_vehicles: numbers.
    - vehicles: a table of vehicles as a file or a DataFrame, or a list of :class:`antvrp.Vehicle`.
    - speed, open_routes: as for :class:`antvrp.Instance`.
    - time_unit: ``"seconds"``, ``"minutes"`` or ``"hours"``, for times that are plain numbers.
    - rounding: ``"auto"``, ``"none"``, ``"nearest"`` or ``"dimacs"``.
    - distances, durations: road matrices, each a file, a DataFrame or an array.
    - columns, vehicle_columns: which column of a table holds what, such as ``{"demand": "Pallets"}``.
    - depot: for a table, the id of the depot's row.
    - depot_at, depot_file: a depot that is no row, as ``{"x": 3, "y": 4}``, or in a file or DataFrame of its own.
    - sheet, distances_sheet, durations_sheet, encoding, decimal: how to read a file that leaves them in doubt.
    - match: ``"label"`` or ``"position"``: how a matrix's rows and columns belong to the stops.
    - totals: whether a row that is called Total is a row of sums.
    - rule: a route rule, ``"module:function"``, or a list of those. A table's columns are its data.
    - loads: other kinds of load, by their columns. A limit is a number or a column of the vehicles: ``{"m3": 12}``.
    - skills: what stops need and vehicles have, by their columns of yes and no: ``{"keep_cold": "chilled"}``.
    - max_distance, max_stops: limits on each route.

    The instance's ``reading`` says how the files were read. What was decided without proof is also a warning.

    Raises:
        InputError: with the cause, and the row or customer.
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"load needs a name or a path, not {type(source).__name__}; see Instance.from_frame")
    name, path = os.fspath(source), _local(source)
    arguments = generator.arguments_for(name) if path is None else None
    generated = generate(**arguments).replace(name=name.lower()) if arguments else None
    if generated is not None and not options:
        return generated

    from antvrp.io.assembly import assemble  # the readers are a quarter of the package, so they load only here
    from antvrp.io.draft import Draft
    from antvrp.io.options import Options
    from antvrp.io.reading import read_draft
    from antvrp.io.report import Report

    settings = Options.of(options)
    if generated is not None:
        return assemble(Draft({key: getattr(generated, key) for key in _ARGUMENTS}), settings)
    benchmark = registry.find(name) if path is None else None
    if benchmark:
        path = registry.fetch(benchmark)
    if path is None and not os.path.exists(name):  # noqa: PTH110 (it does not raise on an over-long name)
        similar = difflib.get_close_matches(name, [*built_in_names(), *benchmark_names()], 3, 0.7)
        hint = f"did you mean {' or '.join(similar)}?" if similar else f"built in are {', '.join(built_in_names())}"
        raise InputError(f"{name!r} is no file, benchmark or built-in instance; {hint}")
    draft = read_draft(path or Path(name), settings)
    entry = None if draft.is_table else registry.find(draft.fields["name"])
    if entry and entry.customers == len(draft.fields["labels"]) - 1:
        if bool(draft.fields.get("rules")) == (entry.set == "VRPB"):
            draft.fields["best_known"] = entry.best_known
        if draft.fields.get("distances") is None:
            draft.fields["rounding"] = entry.rounding
        draft.report.note(f"by its name and size it is the benchmark {entry.name}, with that set's rounding and record")
    if benchmark:  # no file of the user's
        draft.report = Report()
    return assemble(draft, settings)


def _local(source: str | os.PathLike[str]) -> Path | None:
    """The path, if ``source`` names a file."""
    path = os.path.expanduser(source)  # noqa: PTH111 (Path's version raises on an unknown user)
    return Path(path) if os.path.isfile(path) else None  # noqa: PTH113
