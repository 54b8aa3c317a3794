"""What a reader found, before the user's options are applied and it becomes an Instance."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from antvrp.io.matrices import read_matrix
from antvrp.io.options import Options
from antvrp.model import InputError, Instance
from antvrp.model.instance import ARGUMENTS


@dataclass
class Draft:
    """Arguments for :class:`Instance`, with the nodes still in the order of the file."""

    fields: dict[str, Any]
    depot: int = 0
    is_table: bool = False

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
        for name in ("distances", "durations"):
            if (source := getattr(options, name)) is not None:
                changes[name] = read_matrix(source, list(values["labels"]), options.encoding, options.decimal)
        if options.rounding != "auto" or options.distances is not None:
            changes["rounding"] = "none" if options.rounding == "auto" else options.rounding
        changes["service_times"] = options.service_time
        for name, value in changes.items():
            if value is not None and not np.array_equal(value, values.get(name)):  # type: ignore[arg-type]
                values |= {name: value, "best_known": None}  # the record was set on another problem
        if values.get("capacity") is None:
            raise InputError("no vehicle capacity is given; set --capacity (capacity= in Python)")
        if values.get("coordinates") is None and values.get("distances") is None:
            raise InputError(
                "no x/y or latitude/longitude is given; name the columns with --column x=NAME --column y=NAME, "
                "or pass a matrix with --distances"
            )
        return Instance(**self._depot_first(values))

    def _depot_first(self, values: dict[str, Any]) -> dict[str, Any]:
        order = [self.depot, *(node for node in range(len(values["labels"])) if node != self.depot)]
        values["labels"] = [values["labels"][node] for node in order]
        for name in ("demands", "coordinates", "service_times", "distances", "durations") if self.depot else ():
            if isinstance(array := values.get(name), np.ndarray):
                values[name] = array[np.ix_(order, order)] if name in ("distances", "durations") else array[order]
        return values
