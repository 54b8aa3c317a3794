"""From a draft to an instance: the user's options, matrices and vehicles are added, and all times get one unit."""

import warnings
from typing import Any

import numpy as np

from antvrp.io import files
from antvrp.io.cells import units
from antvrp.io.draft import Draft
from antvrp.io.matrices import read_matrices
from antvrp.io.matrices.stops import Matrix, Stops
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.io.tables.vehicles import open_vehicles, read_vehicles
from antvrp.model import InputError, Instance, checks, geometry

_DAY = 86_400  # seconds
_AS_GIVEN = ("capacity", "max_duration", "max_vehicles", "speed", "open_routes")


def assemble(draft: Draft, options: Options) -> Instance:
    of_tables = (options.columns, options.depot, options.depot_at, options.sheet)
    if not draft.is_table and (any(of_tables) or options.depot_file is not None):
        raise InputError("--column, --depot, --depot-at, --depot-file and --sheet apply to tables only")
    values: dict[str, Any] = {"rounding": "none", "service_times": 0.0, "open_routes": False} | draft.fields
    changes, matrices = {name: getattr(options, name) for name in _AS_GIVEN}, _matrices(draft, options)
    if "distances" in matrices:
        changes["rounding"], values["unit"] = "none", matrices["distances"].unit
    elif values.get("metric") == "great-circle":
        values["unit"] = "km"
    if options.rounding != "auto":
        changes["rounding"] = options.rounding
    changes |= {name: matrix.values for name, matrix in matrices.items()} | {"service_times": options.service_time}
    for name, value in changes.items():
        if value is not None and not np.array_equal(value, values.get(name)):  # type: ignore[arg-type]
            values |= {name: value, "best_known": None}  # the record was set on another problem
    time_unit = _bring_to_one_unit(draft, values, matrices.get("durations"), options)
    if table := draft.vehicles or open_vehicles(options, draft.report, draft.book):
        draft.fields["unit"] = values.get("unit")
        with files.about(table.report.source):
            values["vehicles"] = read_vehicles(table, draft, options, time_unit)
    if options.vehicles is not None:
        values["vehicles"] = values["vehicles"] if table else options.vehicles
        values |= {"capacity": options.capacity, "max_vehicles": options.max_vehicles, "best_known": None}
    if draft.report.unread:
        draft.report.about("").warn("the plan takes no account of " + ". Nor of ".join(draft.report.unread))
    _complete(values, draft.report)
    _note_unused_sheets(draft, matrices)
    if draft.report.notes:
        _describe_units(draft.report.about("units"), values, time_unit, draft.time_unit or draft.window_unit)
    _doubt_hours(draft, values, time_unit)
    values["reading"] = draft.report.lines
    try:
        return Instance(**_depot_first(values, draft.depot))
    finally:  # a doubt may also explain a refusal
        for doubt in draft.report.warnings:
            warnings.warn(doubt, stacklevel=3)


def _matrices(draft: Draft, options: Options) -> dict[str, Matrix]:
    sources = {"distances": options.distances, "durations": options.durations}
    coordinates, metric = draft.fields.get("coordinates"), draft.fields.get("metric", "euclidean")
    if book := draft.book:  # stops without coordinates can only mean the matrix beside them
        if options.distances is None and (
            options.distances_sheet or (coordinates is None and any(book.unused.values()))
        ):
            sources["distances"] = book.path
        if options.durations is None and options.durations_sheet:
            sources["durations"] = book.path
    with np.errstate(invalid="ignore"):  # unusable coordinates are reported when the instance is built
        points = None if coordinates is None else geometry.cartesian(coordinates, metric)
    labels, on_globe = list(draft.fields["labels"]), metric == "great-circle"
    stops = Stops(labels, draft.numbered, draft.places, draft.other_names, points, on_globe, options.match)
    found: dict[str, Matrix] = {}
    for what, source in sources.items():
        if source is not None:
            found |= read_matrices(source, what, stops, options, draft.report, book)
    if options.speed is not None and sources["durations"] is None and "durations" in found:
        del found["durations"]
        draft.report.note("the speed takes the place of the durations that came with the distances")
    return found


def _bring_to_one_unit(draft: Draft, values: dict[str, Any], durations: Matrix | None, options: Options) -> str | None:
    """Travel, service and windows are added up, so those that name their unit must have the same. Returns that unit."""
    named = {
        "time_windows": draft.window_unit,
        "service_times": draft.time_unit,
        "durations": durations and durations.unit,
    }
    known = {name: unit for name, unit in named.items() if isinstance(unit, str) and unit in units.SECONDS_IN}
    target = "minutes" if values.get("speed") is not None else next(iter(known.values()), None)
    for name, unit in known.items():
        if unit != target:
            values[name] = values[name] * units.factor(unit, target)
            is_doubtful = (options.max_duration or 0) * units.SECONDS_IN[target or unit] > _DAY
            say = draft.report.warn if is_doubtful else draft.report.note
            say(f"the {name.replace('_', ' ')} are converted from {unit} to {target}, as --max-duration must be too")
    return target


def _doubt_hours(draft: Draft, values: dict[str, Any], time_unit: str | None) -> None:
    """Windows such as 9-12 are hours of the day, unless all else counts in hours too."""
    windows = draft.fields.get("time_windows")
    if (
        not draft.is_table
        or windows is None
        or values.get("clock_times")
        or windows[np.isfinite(windows)].max(initial=0) > 24
    ):
        return
    has_travel_times = values.get("speed") is not None or values.get("durations") is not None
    if (time_unit != "hours" and not draft.window_unit and has_travel_times) or (
        draft.window_unit == "hours" and not has_travel_times
    ):
        draft.report.warn("the time windows are read as plain numbers; if they are hours of the day, write 09:00")


def _complete(values: dict[str, Any], report: Report) -> None:
    has_capacity = values.get("capacity") is not None or values.get("vehicles") is not None
    if values.get("demands") is None:
        if has_capacity:
            raise InputError("there is a capacity but no demand; without a capacity, the plan is one tour")
        values |= {"demands": np.zeros(len(values["labels"])), "capacity": 1}
        values["max_vehicles"] = values.get("max_vehicles") or 1
        report.note("there are no demands and no capacity, so this is a travelling salesman problem")
    elif not has_capacity:
        raise InputError("no vehicle capacity is given; set --capacity (capacity= in Python) or --vehicles")
    if values.get("coordinates") is None and values.get("distances") is None:
        raise InputError(
            "no x/y or latitude/longitude is given; name the columns with --column x=NAME --column y=NAME, "
            "or pass a matrix with --distances"
        )


def _note_unused_sheets(draft: Draft, matrices: dict[str, Matrix]) -> None:
    unused = draft.book.unused if draft.book else {}
    advice = " or ".join(f"--{what}-sheet" for what in ("distances", "durations") if what not in matrices)
    for title in (title for title, could_be_matrix in unused.items() if could_be_matrix and advice):
        draft.report.warn(f"the sheet {title!r} looks like a matrix, but is not read; name it with {advice}")
    if unused:
        draft.report.note(f"sheets passed over: {checks.listing(map(repr, unused))}")


def _describe_units(report: Report, values: dict[str, Any], time_unit: str | None, of_table: str | None) -> None:
    unit, speed = values.get("unit"), values.get("speed")
    if values.get("distances") is not None:
        text = f"distances are the matrix's, in {unit or 'its own unit'}"
    elif values.get("metric") == "great-circle":
        text = "distances are great circles, in km"
    else:
        text = f"distances are straight lines, in {unit or 'the unit of the coordinates'}"
    text += {"nearest": ", rounded to whole numbers", "dimacs": ", cut to one decimal"}.get(values["rounding"], "")
    is_limited = values.get("max_duration") is not None or values.get("time_windows") is not None
    if speed is not None or values.get("durations") is not None:
        times = (
            "travel times, service times, time windows and"
            if "time_windows" in values
            else "durations, service times and"
        )
        text += f"; {times} the maximum duration are in {time_unit or 'the same unit, which is not named'}"
        if time_unit == "seconds" and not of_table and 0 < np.max(values["service_times"]) < 60:
            report.warn(
                "service times count as seconds, like the durations; for minutes, call the column service (min)"
            )
        if unit == "m" and isinstance(speed, float | int) and speed < 1000:
            report.warn(
                f"the distances are in m, so the speed is {speed:g} m an hour; for km an hour, multiply by 1000"
            )
    elif is_limited or np.any(values["service_times"]):
        text += f"; {f'service times are in {time_unit}, and ' if time_unit else ''}travel time equals distance"
        if is_limited and unit and time_unit not in (None, unit) and not values.get("clock_times"):
            report.warn(f"a route's time adds {time_unit} to {unit}; give travel times with --speed or --durations")
    report.note(text)


def _depot_first(values: dict[str, Any], depot: int) -> dict[str, Any]:
    order = [depot, *(node for node in range(len(values["labels"])) if node != depot)]
    values["labels"] = [values["labels"][node] for node in order]
    for name in ("demands", "coordinates", "service_times", "time_windows", "distances", "durations") if depot else ():
        if isinstance(array := values.get(name), np.ndarray):
            values[name] = array[np.ix_(order, order)] if name in ("distances", "durations") else array[order]
    return values
