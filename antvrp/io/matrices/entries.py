"""From a matrix's cells to its numbers: triangles are completed, and every other gap is refused."""

from contextlib import suppress
from typing import Any

import numpy as np

from antvrp.io.cells import numbers
from antvrp.io.cells.grid import describe
from antvrp.io.matrices.stops import Matrix, Stops
from antvrp.io.report import Report
from antvrp.model import InputError
from antvrp.model.checks import listing


def to_numbers(lines: list[list[Any]], row_numbers: list[int], stops: Stops, separator: str | None) -> Matrix:
    """``lines`` are the cells of each stop's row. An empty one becomes NaN. Cells in h:mm give the unit minutes."""
    pairs = ((number, cell) for number, line in zip(row_numbers, lines, strict=True) for cell in line)
    mark, labels = stops.mark or numbers.decimal_mark([pairs], separator), stops.labels
    values, timed = np.empty((len(lines), len(lines))), np.zeros((len(lines), len(lines)), dtype=bool)
    for i, line in enumerate(lines):
        if mark == ".":
            with suppress(ValueError, TypeError):  # the usual case, at speed
                values[i] = np.array(line, dtype=float)
                continue
        for j, cell in enumerate(line):
            values[i, j], timed[i, j] = number(cell, mark, row_numbers[i], labels[i], labels[j])
    return Matrix(values, unit_of_times(values, timed))


def unit_of_times(values: np.ndarray, timed: np.ndarray) -> str | None:
    if timed.any() and (values[~timed] > 0).any():
        raise InputError("some values are times such as 1:30 and others are plain numbers; write all in one way")
    return "minutes" if timed.any() else None


def number(cell: Any, mark: str, row: int, start: str, end: str) -> tuple[float, bool]:
    """The value of one leg, and whether it was written as a time."""
    if (value := numbers.reading(cell, mark)) is not None:
        return value, False
    if (value := numbers.minutes(cell)) is not None:
        return value, True
    raise InputError(f"row {row}: the value from {start} to {end} is {describe(cell)}")


def completed(values: np.ndarray, stops: Stops, positions: list[int], report: Report) -> np.ndarray:
    """The full matrix. Stops with equal ``positions`` share a place, and the way between them is 0."""
    apart = np.not_equal.outer(positions, positions)
    values = np.where(apart, values, 0)
    empty = np.isnan(values)
    if empty.any():
        gaps = empty & empty.T if np.array_equal(empty | empty.T, apart) else empty
        if gaps.any():
            i, j = np.unravel_index(gaps.argmax(), gaps.shape)
            more = f" (and {gaps.sum() - 1} more)" if gaps.sum() > 1 else ""
            raise InputError(
                f"the value from {stops.labels[i]} to {stops.labels[j]} is missing{more}; "
                'for "no road", write a large number such as 1e9'
            )
        report.note("each pair of stops has one value, which counts for both directions")
        return np.where(empty, values.T, values)
    zero = (values == 0) & apart
    if np.array_equal(zero | zero.T, apart) and np.count_nonzero(values) > 1:
        report.warn(
            "one triangle holds only zeros, so the other one counts for both directions; to confirm that, leave those "
            "cells empty, and for a way that really is free write a tiny number"
        )
        return np.where(zero, values.T, values)
    at_no_distance = np.flatnonzero(~values.any(axis=0) & ~values.any(axis=1))
    if len(at_no_distance) and values.any():
        names = listing(stops.labels[at] for at in at_no_distance)
        report.warn(f"every way to and from {names} is 0, as if it were everywhere; fill in those values")
    return values
