"""The stops as a matrix reader sees them, and what it hands back."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from antvrp.io.cells import ids
from antvrp.io.report import Report
from antvrp.model import InputError

_SAMPLE = 60  # stops
_AGREEMENT = 0.5  # the least rank correlation between roads and straight lines that raises no doubt


class Matrix(NamedTuple):
    values: np.ndarray  # in the order of the stops, from the row's stop to the column's
    unit: str | None = None


@dataclass(frozen=True)
class Stops:
    """All lists are in the order of the stops' file."""

    labels: list[str]
    numbered: bool = False  # the labels are only row numbers
    places: list[str] | None = None  # from the column that the user named
    other_names: dict[str, list[str]] = field(default_factory=dict)  # from other columns, by the column's name
    points: np.ndarray | None = None  # as geometry.cartesian gives them
    on_globe: bool = False
    match: str | None = None  # the user's option
    mark: str | None = None  # and the decimal mark, if the user names it

    def __len__(self) -> int:
        return len(self.labels)

    @property
    def keys(self) -> list[str]:
        return self.places or self.labels

    @cached_property
    def names(self) -> set[str]:
        """All that a label of one of the stops could be, as ``ids.loose`` spells it."""
        return {ids.loose(key) for names in (self.keys, *self.other_names.values()) for key in names}

    def spellings(self, labels: list[str]) -> Iterator[tuple[str, list[str]]]:
        """Each list of names by which a matrix with these labels may know the stops, and what to call that list."""
        if self.places is not None:
            yield "place", self.places
            return
        if not self.numbered or len(labels) == len(self) or self.match == "label":
            yield "id", self.labels
        if 2 * len(ids.missing(self.labels, labels)) < len(self):
            return  # the labels are the ids, and some are missing
        for column, names in self.other_names.items():
            if len(set(names)) > 1:
                yield f"column {column}", names

    def doubt_counting(self, labels: list[str], keys: list[str], report: Report) -> None:
        """For labels 0, 1, 2 and so on, in which the ids were found. They may also be pandas' count of positions."""
        found = list(dict.fromkeys(map(ids.loose, keys)))
        if self.match is None and "0" not in found:  # ids that count from 1 would each be in its neighbour's place
            raise InputError(
                f"its labels count from 0 to {len(labels) - 1}, but none of the {len(self)} stops has the id 0; "
                "if the labels are the ids, pass --match label"
            )
        if self.match is None and self.places is None and len(found) == len(labels) and found != sorted(found, key=int):
            report.warn(
                "its labels 0, 1, 2 are taken as ids, not as the order of the stops; confirm with --match label"
            )

    def by_position(self, count: int, report: Report) -> list[int] | None:
        """Where each stop stands in a matrix of ``count`` stops without labels. None if it has another size."""
        distinct = list(dict.fromkeys(self.keys))
        numbers = [int(key) for key in map(ids.loose, self.keys) if key.isdecimal() and len(key) < 10]
        are_positions = len(numbers) == len(self) and set(numbers) in ({*range(count)}, {*range(1, count + 1)})
        if are_positions and self.places is not None:
            return (np.array(numbers) - min(numbers)).tolist()
        if count == len(self):
            if are_positions and numbers != sorted(numbers) and self.match is None:
                report.warn(
                    "the ids count the stops in another order than their rows, and the matrix is taken to follow the "
                    "rows; confirm that with --match position, or pass --column place=NAME with the column of the ids"
                )
            return list(range(count))
        if count == len(distinct) and self.places is not None:
            position = {key: at for at, key in enumerate(distinct)}
            return [position[key] for key in self.places]
        return None

    def wrong_size(self, rows: int, columns: int) -> str:
        places = f", at {len(set(self.places))} places" if self.places else ""
        return (
            f"the matrix has {rows} rows and {columns} columns, but there are {len(self)} stops with the depot{places}"
        )

    def doubt_order(self, values: np.ndarray, report: Report) -> None:
        """A matrix without labels has only its size to show that it fits. Coordinates can show that it does not."""
        if self.points is None or self.match is not None or len(self) < 5:
            return
        sample = np.unique(np.linspace(0, len(self) - 1, _SAMPLE).astype(int))
        i, j = (sample[index] for index in np.triu_indices(len(sample), 1))
        straight, roads = (
            np.linalg.norm(self.points[i] - self.points[j], axis=1),
            np.minimum(values[i, j], values[j, i]),
        )
        usable = np.isfinite(straight) & (roads < 100 * np.median(roads))
        ranks = [np.unique(side[usable], return_inverse=True)[1] for side in (straight, roads)]
        if all(side.any() for side in ranks) and np.corrcoef(ranks[0], ranks[1])[0, 1] < _AGREEMENT:
            report.warn(
                "the matrix has no labels and does not agree with the coordinates, so its stops may be in another "
                "order; label its rows and columns, or confirm the order with --match position"
            )
