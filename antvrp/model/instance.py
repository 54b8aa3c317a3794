"""A vehicle routing problem: one depot, customers with demands, identical vehicles."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from antvrp.model import checks, display, geometry, validation

if TYPE_CHECKING:
    import pandas as pd


class Instance:
    """An immutable problem. Node 0 is the depot and nodes 1..n are the customers, in every array.

    Args:
        demands: one for each node; the depot's is 0.
        capacity: what one vehicle carries.
        coordinates: (x, y) for each node, or (longitude, latitude) in degrees under ``metric="great-circle"``.
        distances: the cost of going from the row's node to the column's. It takes the place of the coordinates,
            which then only serve maps. It may be asymmetric; its diagonal is ignored.
        durations: travel times, like ``distances``. Without them, travel time equals distance.
        service_times: time spent at each customer: one number, or one for each node.
        max_duration: the limit on a route's travel plus service time.
        max_vehicles: the limit on the number of routes.
        metric: ``"euclidean"`` or ``"great-circle"`` (kilometres).
        rounding: ``"none"``, or ``"nearest"`` to round every distance to a whole number, halves up.
        labels: each node's own id. The default is its number.
        best_known: the lowest cost on record, from which results compute their gap.
        unit: the name of the unit of distance, for display. Great-circle distances are in ``"km"``.
        reading: how the instance was read from the user's files, in a few lines. :func:`antvrp.load` sets it.

    Raises:
        InputError: for values that make no sense and for problems that plainly have no solution.
    """

    name: str
    labels: tuple[str, ...]
    demands: np.ndarray
    capacity: float
    coordinates: np.ndarray | None
    distances: np.ndarray | None
    durations: np.ndarray | None
    service_times: np.ndarray
    max_duration: float | None
    max_vehicles: int | None
    metric: str
    rounding: str
    best_known: float | None
    unit: str | None = None  # the defaults serve instances that an earlier version pickled
    reading: tuple[str, ...] = ()

    def __init__(
        self,
        *,
        demands: ArrayLike,
        capacity: float,
        coordinates: ArrayLike | None = None,
        distances: ArrayLike | None = None,
        durations: ArrayLike | None = None,
        service_times: ArrayLike = 0.0,
        max_duration: float | None = None,
        max_vehicles: int | None = None,
        metric: str = "euclidean",
        rounding: str = "none",
        labels: Sequence[object] | None = None,
        name: str = "instance",
        best_known: float | None = None,
        unit: str | None = None,
        reading: Sequence[str] = (),
    ) -> None:
        if coordinates is None and distances is None:
            raise checks.InputError("an instance needs coordinates or a matrix of distances")
        ids = validation.labels(labels, demands)
        vars(self).update(
            name=str(name),
            labels=ids,
            demands=validation.amounts("demand", demands, ids),
            capacity=checks.positive("capacity", capacity),
            coordinates=None if coordinates is None else validation.coordinates(coordinates, metric, ids),
            distances=None if distances is None else validation.matrix("distance", distances, ids),
            durations=None if durations is None else validation.matrix("duration", durations, ids),
            service_times=validation.service_times(service_times, ids),
            max_duration=None if max_duration in (None, np.inf) else checks.positive("max_duration", max_duration),
            max_vehicles=None if max_vehicles is None else checks.whole("max_vehicles", max_vehicles, 1),
            metric=checks.choice("metric", metric, ("euclidean", "great-circle")),
            rounding=checks.choice("rounding", rounding, ("none", "nearest")),
            best_known=None if best_known is None else checks.positive("best_known", best_known),
            unit="km" if distances is None and metric == "great-circle" else unit and str(unit),
            reading=(reading,) if isinstance(reading, str) else tuple(map(str, reading)),
        )
        validation.refuse_impossible(self)

    @classmethod
    def from_frame(cls, frame: "pd.DataFrame", **options: Any) -> "Instance":
        """An instance from a table with one row for each stop. The options are those of :func:`antvrp.load`."""
        from antvrp.io.reading import read_frame

        return read_frame(frame, **options)

    def replace(self, **changes: Any) -> "Instance":
        """A copy with some arguments changed. A changed problem loses its best known cost and its ``reading``."""
        for key in changes:
            checks.choice("argument", key, ARGUMENTS)
        arguments = {key: getattr(self, key) for key in ARGUMENTS}
        if changes.keys() - {"name", "labels", "unit", "reading"}:
            arguments |= {"best_known": None, "reading": ()}
        if changes.keys() & {"distances", "coordinates", "metric"}:
            arguments["unit"] = None
        return Instance(**arguments | changes)

    @property
    def n(self) -> int:
        """The number of customers."""
        return len(self.demands) - 1

    def distance(self, i: ArrayLike, j: ArrayLike) -> np.ndarray:
        """The cost of going from node ``i`` to node ``j``. Arrays of nodes broadcast."""
        i, j = np.asarray(i), np.asarray(j)
        exact = geometry.between(self._points, i, j, self.metric) if self.distances is None else self.distances[i, j]
        return np.floor(exact + 0.5) if self.rounding == "nearest" else exact[()]

    def travel_time(self, i: ArrayLike, j: ArrayLike) -> np.ndarray:
        """The time to drive from node ``i`` to node ``j``, without service. Arrays of nodes broadcast."""
        return self.distance(i, j) if self.durations is None else self.durations[np.asarray(i), np.asarray(j)]

    @cached_property
    def distance_matrix(self) -> np.ndarray:
        """Every :meth:`distance`, as a read-only (n + 1) x (n + 1) array."""
        checks.size(self.n, checks.MAX_MATRIX_CUSTOMERS, "a full matrix")
        nodes = np.arange(self.n + 1)
        return validation.frozen(self.distance(nodes[:, None], nodes))

    @cached_property
    def symmetric(self) -> bool:
        """Whether every route costs and takes the same when driven backwards."""
        return all(m is None or np.array_equal(m, m.T) for m in (self.distances, self.durations))

    @cached_property
    def _points(self) -> np.ndarray:
        assert self.coordinates is not None
        return geometry.cartesian(self.coordinates, self.metric)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"an Instance is immutable; use instance.replace({name}=...)")

    def __repr__(self) -> str:
        facts = [f"{self.n} customers", f"capacity {self.capacity:.10g}"]
        if self.max_duration is not None:
            facts.append(f"max duration {self.max_duration:.10g}")
        if self.max_vehicles is not None:
            facts.append(f"at most {self.max_vehicles} vehicles")
        return f"Instance({self.name!r}: {', '.join(facts)})"

    def _repr_html_(self) -> str:
        return display.paragraph(repr(self), self.reading)


ARGUMENTS = tuple(Instance.__annotations__)
