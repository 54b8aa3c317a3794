"""What a reader found, before the user's options are applied and it becomes an Instance."""

import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from antvrp.io import units
from antvrp.io.matrices import Book, read_matrices
from antvrp.io.matrices.stops import Matrix, Stops
from antvrp.io.options import Options
from antvrp.io.report import Report
from antvrp.model import InputError, Instance, checks, geometry
from antvrp.model.instance import ARGUMENTS

_DAY = 86_400  # seconds


@dataclass
class Draft:
    """Arguments for :class:`Instance`, with the nodes still in the order of the file."""

    fields: dict[str, Any]
    depot: int = 0
    report: Report = field(default_factory=Report)
    is_table: bool = False
    time_unit: str | None = None  # of the service times, where the file says
    numbered: bool = False  # this and the next two are as in Stops
    places: list[str] | None = None
    other_names: dict[str, list[str]] = field(default_factory=dict)
    book: Book | None = None

    @classmethod
    def of(cls, instance: Instance) -> "Draft":
        return cls({name: getattr(instance, name) for name in ARGUMENTS})

    def register(self, rounding: str, best_known: float) -> None:
        """Take a benchmark set's rounding, and its record."""
        self.fields["best_known"] = best_known
        if self.fields.get("distances") is None:
            self.fields["rounding"] = rounding

    def finish(self, options: Options) -> Instance:
        if not self.is_table and (options.columns or options.depot or options.sheet):
            raise InputError("--column, --depot and --sheet apply to tables only")
        values: dict[str, Any] = {"rounding": "none", "service_times": 0.0} | self.fields
        changes = {name: getattr(options, name) for name in ("capacity", "max_duration", "max_vehicles")}
        matrices = self._matrices(options)
        if "distances" in matrices:
            changes["rounding"] = "none"
            values["unit"] = matrices["distances"].unit
        if options.rounding != "auto":
            changes["rounding"] = options.rounding
        changes |= {name: matrix.values for name, matrix in matrices.items()} | {"service_times": options.service_time}
        for name, value in changes.items():
            if value is not None and not np.array_equal(value, values.get(name)):  # type: ignore[arg-type]
                values |= {name: value, "best_known": None}  # the record was set on another problem
        if values.get("capacity") is None and values.get("vehicles") is None:
            raise InputError("no vehicle capacity is given; set --capacity (capacity= in Python)")
        if values.get("coordinates") is None and values.get("distances") is None:
            raise InputError(
                "no x/y or latitude/longitude is given; name the columns with --column x=NAME --column y=NAME, "
                "or pass a matrix with --distances"
            )
        if self.report.notes:
            self._describe_units(values, matrices)
        values["reading"] = self.report.lines
        try:
            return Instance(**self._depot_first(values))
        finally:  # a doubt may also explain a refusal
            for doubt in dict.fromkeys(self.report.warnings):
                warnings.warn(doubt, stacklevel=3)

    def _matrices(self, options: Options) -> dict[str, Matrix]:
        sources = {"distances": options.distances, "durations": options.durations}
        if book := self.book:  # stops without coordinates can only mean the matrix beside them
            if options.distances_sheet or (self.fields.get("coordinates") is None and any(book.unused.values())):
                sources["distances"] = book.path if options.distances is None else options.distances
            if options.durations_sheet and options.durations is None:
                sources["durations"] = book.path
        found: dict[str, Matrix] = {}
        for what, source in sources.items():
            if source is not None:
                found |= read_matrices(source, what, self._stops(options), options, self.report, book)
        for title, could_be_matrix in book.unused.items() if book else ():
            if could_be_matrix and len(found) < 2:
                advice = " or ".join(f"--{what}-sheet" for what in sources if what not in found)
                self.report.warn(f"the sheet {title!r} looks like a matrix, but is not read; name it with {advice}")
        if book and book.unused:
            self.report.note(f"sheets passed over: {checks.listing(map(repr, book.unused))}")
        if "durations" in found:
            found["durations"] = self._in_unit_of_service(found["durations"], options)
        return found

    def _stops(self, options: Options) -> Stops:
        coordinates, metric = self.fields.get("coordinates"), self.fields.get("metric", "euclidean")
        with np.errstate(invalid="ignore"):  # unusable coordinates are reported when the instance is built
            points = None if coordinates is None else geometry.cartesian(coordinates, metric)
        labels, on_globe = list(self.fields["labels"]), metric == "great-circle"
        return Stops(labels, self.numbered, self.places, self.other_names, points, on_globe, options.match)

    def _in_unit_of_service(self, durations: Matrix, options: Options) -> Matrix:
        """Travel and service are added up, so where both name their unit they must have the same."""
        if durations.unit not in units.SECONDS_IN:
            return Matrix(durations.values)
        if self.time_unit in (None, durations.unit):
            return durations
        assert durations.unit is not None and self.time_unit is not None
        say = (
            self.report.warn
            if (options.max_duration or 0) * units.SECONDS_IN[self.time_unit] > _DAY
            else self.report.note
        )
        say(f"the durations are converted from {durations.unit} to {self.time_unit}, as --max-duration must be too")
        factor = units.SECONDS_IN[durations.unit] / units.SECONDS_IN[self.time_unit]
        return Matrix(durations.values * factor, self.time_unit)

    def _describe_units(self, values: dict[str, Any], matrices: dict[str, Matrix]) -> None:
        report, unit = self.report.about("units"), values.get("unit")
        if values.get("distances") is not None:
            distances = f"distances are the matrix's, in {unit or 'its own unit'}"
        elif values.get("metric") == "great-circle":
            distances, unit = "distances are great circles, in km", "km"
        else:
            distances = f"distances are straight lines, in {unit or 'the unit of the coordinates'}"
        distances += ", rounded to whole numbers" if values["rounding"] == "nearest" else ""
        if "durations" in matrices:
            time_unit = matrices["durations"].unit or self.time_unit or "the same unit, which is not named"
            if time_unit == "seconds" and not self.time_unit and 0 < np.max(values["service_times"]) < 60:
                report.warn(
                    "service times count as seconds, like the durations; for minutes, call the column service (min)"
                )
            report.note(f"{distances}; durations, service times and the maximum duration are in {time_unit}")
        elif values.get("max_duration") is not None or np.any(values["service_times"]):
            service = f"service times are in {self.time_unit}, and " if self.time_unit else ""
            report.note(f"{distances}; {service}travel time equals distance")
            if unit and self.time_unit not in (None, unit) and values.get("max_duration") is not None:
                report.warn(f"the limit on a route adds {self.time_unit} to {unit}; give travel times with --durations")
        else:
            report.note(distances)

    def _depot_first(self, values: dict[str, Any]) -> dict[str, Any]:
        order = [self.depot, *(node for node in range(len(values["labels"])) if node != self.depot)]
        values["labels"] = [values["labels"][node] for node in order]
        for name in (
            ("demands", "coordinates", "service_times", "time_windows", "distances", "durations") if self.depot else ()
        ):
            if isinstance(array := values.get(name), np.ndarray):
                values[name] = array[np.ix_(order, order)] if name in ("distances", "durations") else array[order]
        return values
