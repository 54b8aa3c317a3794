"""A saved JSON reply of OSRM's table service or of openrouteservice's matrix service."""

import json
import re
from contextlib import suppress
from typing import Any

import numpy as np

from antvrp.io.cells import ids, units
from antvrp.io.cells.grid import text_of
from antvrp.io.matrices import entries
from antvrp.io.matrices.stops import Matrix, Stops
from antvrp.io.report import Report
from antvrp.model import InputError, checks, geometry

# A service moves each point to the nearest road, and most replies say how far. These margins are in km.
_MARGIN, _MARGIN_IF_UNSAID = 0.25, 1.0
_AS_GOOD = 0.05
_FAR = 0.5
_ALMOST_0 = -100  # metres or seconds; OSRM gives such values between two points on one road
_MALFORMED = (KeyError, IndexError, TypeError, ValueError, AttributeError)
_LABEL_KEYS = ("ids", "labels", "names", "stops")
_KNOWN_KEYS = {"code", "distances", "durations", "sources", "destinations", "metadata", "unit", "units", *_LABEL_KEYS}
_KNOWN_KEYS |= {"fallback_speed_cells"}


def recognises(text: str) -> bool:
    return re.match(r'\s*(\{\s*["}]|\[\s*[\[{])', text) is not None


def read_reply(text: str, what: str, stops: Stops, report: Report) -> dict[str, Matrix]:
    """The matrix of ``what``. A reply that is read for its distances also gives its durations."""
    reply = _parsed(text)
    if isinstance(reply, list):
        return {what: Matrix(by_position(reply, what, stops, report))}
    query = reply["metadata"].get("query") if isinstance(reply.get("metadata"), dict) else None
    length = units.unit_of(query.get("units", "m")) if isinstance(query, dict) else "m"
    is_of_service = bool(reply.keys() & {"code", "sources", "metadata"})
    length = length if is_of_service else units.unit_of(reply.get("unit") or reply.get("units") or "", units.LENGTHS)
    if others := [repr(key) for key in reply if key not in _KNOWN_KEYS]:
        report.note(f"keys passed over: {checks.listing(others)}")
    kinds = {kind: kind for kind in dict.fromkeys((what, "durations")) if reply.get(kind) is not None}
    if not kinds:
        raise InputError(f"the reply has no {what}; ask the service for both distances and durations")
    if what not in kinds:
        kinds[what] = "durations"
        report.warn("the reply has no distances, so the cost is the driving time; ask the service for both")
    order, how = (_by_location(reply, stops), "coordinates") if is_of_service else (_by_label(reply, stops), "labels")
    found, sides = {}, ("sources", "destinations") if is_of_service else (_label_key(reply),) * 2
    for kind, key in kinds.items():
        unit, values = "seconds" if key == "durations" else length, _array(reply[key])
        if order and values.shape != tuple(len(reply[side]) for side in sides):
            raise InputError(f"its {key} do not have a row for each source and a column for each destination")
        rows, columns = order or [_positions(values, stops, report)] * 2
        matched = f"the reply's {how}" if order else "position, in the order of the stops"
        report.note(f"{kind} in {unit or 'their own unit'}, matched by {matched}")
        values = values[np.ix_(rows, columns)]
        if len(negative := np.argwhere((values < 0) & (values > _ALMOST_0) & is_of_service)):
            values[tuple(negative.T)] = 0
            legs = checks.listing(f"{stops.labels[i]} to {stops.labels[j]}" for i, j in negative)
            report.warn(f"a negative value from {legs} counts as 0; to confirm that, write 0 in the reply")
        found[kind] = Matrix(_without_gaps(values, stops, rows, report), unit)
        if order is None:
            stops.doubt_order(values, report)
    _doubt_service(reply, rows, columns, stops, report)
    return found


def _doubt_service(reply: dict[str, Any], rows: list[int], columns: list[int], stops: Stops, report: Report) -> None:
    """A service moves a point any distance to a road. Where OSRM finds no way, it may guess one."""
    advice = "correct the coordinates, and ask the service again"
    with suppress(*_MALFORMED):
        moved = zip(stops.labels, _locations(reply["sources"])[rows, 2] / 1000, strict=True)
        if far := [f"{label} by {km:.3g} km" for label, km in moved if km > _FAR]:
            report.warn(f"to reach a road, the service moved {checks.listing(far, 20)}; {advice}")
    with suppress(*_MALFORMED):
        cells = {(int(i), int(j)) for i, j in reply["fallback_speed_cells"]}
        guessed = np.array([[(i, j) in cells for j in columns] for i in rows] if cells else [[False]])
        counts = guessed.sum(axis=0) + guessed.sum(axis=1)
        is_cause = ((guessed | guessed.T) & (counts[:, None] >= counts)).any(axis=1)  # the end with more such legs
        if names := checks.listing((stops.labels[at] for at in np.flatnonzero(is_cause)), 20):
            report.warn(f"the service found no road for some legs of {names}, and guessed them; {advice}")


def by_position(source: Any, what: str, stops: Stops, report: Report) -> np.ndarray:
    """From an array or a list of lists."""
    values = _array(source)
    order = _positions(values, stops, report)
    report.note(f"{what}, matched by position, in the order of the stops")
    values = _without_gaps(values[np.ix_(order, order)], stops, order, report)
    stops.doubt_order(values, report)
    return values


def _positions(values: np.ndarray, stops: Stops, report: Report) -> list[int]:
    order = stops.by_position(len(values), report) if values.shape[0] == values.shape[1] else None
    if order is None or stops.match == "label":
        raise InputError("the matrix has no labels; leave out --match" if order else stops.wrong_size(*values.shape))
    return order


def _without_gaps(values: np.ndarray, stops: Stops, order: list[int], report: Report) -> np.ndarray:
    """A service writes null where it found no road. A stop that has nothing else is named."""
    empty = np.isnan(values) | np.equal.outer(order, order)
    cut_off = [stops.labels[at] for at in np.flatnonzero(empty.all(axis=0) & empty.all(axis=1))]
    if 0 < len(cut_off) < len(stops):
        raise InputError(
            f"there is no road to or from {checks.listing(cut_off)}: all values are missing; correct its place"
        )
    return entries.completed(values, stops, order, report)


def _parsed(text: str) -> Any:
    try:
        reply = json.loads(text)
    except (ValueError, RecursionError) as fault:
        raise InputError(f"not valid JSON ({fault})") from None
    if isinstance(reply, list):
        return reply
    if str(reply.get("code", "ok")).strip().lower() != "ok" or "error" in reply:
        said = reply.get("message") or reply.get("error") or reply["code"]
        raise InputError(f"the service answered with an error: {checks.brief(said)}")
    if not reply.keys() & {"distances", "durations"}:
        known = "a reply of Google's Distance Matrix" if "origin_addresses" in reply else "this JSON"
        raise InputError(
            f"{known} is not supported; it must have 'distances' or 'durations', as the matrix replies of OSRM and "
            f"openrouteservice do, but it has {checks.listing(map(repr, reply)) or 'nothing'}"
        )
    return reply


def _array(source: Any) -> np.ndarray:
    try:
        values = np.array(source, dtype=float)
    except (TypeError, ValueError, OverflowError):
        values = np.zeros(0)
    if values.ndim != 2:
        raise InputError("a matrix must be a square array of numbers, a DataFrame, or a file that holds one")
    return values


def _label_key(reply: dict[str, Any]) -> str:
    return next((key for key in _LABEL_KEYS if isinstance(reply.get(key), list)), "")


def _by_label(reply: dict[str, Any], stops: Stops) -> tuple[list[int], list[int]] | None:
    """For JSON that a user has written, with a list of names beside the matrix."""
    if not _label_key(reply) or stops.match == "position":
        return None
    labels = list(map(text_of, reply[_label_key(reply)]))
    for _, keys in stops.spellings(labels):
        if match := ids.match(keys, labels):
            return match.positions, match.positions
    absent = checks.listing(ids.missing(stops.keys, labels))
    raise InputError(f"its {_label_key(reply)!r} lack {absent}; if it is in the stops' order, pass --match position")


def _by_location(reply: dict[str, Any], stops: Stops) -> tuple[list[int], list[int]] | None:
    """The row and the column of each stop, where both the reply and the stops have coordinates."""
    try:
        sources, destinations = _locations(reply["sources"]), _locations(reply["destinations"])
    except _MALFORMED:
        return None
    if stops.points is None or not stops.on_globe or np.isnan(sources[:, 0]).all() or stops.match == "position":
        if sources.shape != destinations.shape or not np.allclose(sources[:, :2], destinations[:, :2], 0, 0.01, True):
            raise InputError("its sources and destinations differ; ask the service for all pairs of the stops")
        return None
    return _nearest(sources, stops), _nearest(destinations, stops)


def _locations(points: list[Any]) -> np.ndarray:
    """Longitude, latitude and the metres by which each point was moved. NaN for what the reply does not say."""
    known = [{"location": [None, None]} | (point or {}) for point in points]
    rows = [[*point["location"][:2], point.get("distance", point.get("snapped_distance"))] for point in known]
    return np.array(rows, dtype=float).reshape(len(points), 3)


def _nearest(locations: np.ndarray, stops: Stops) -> list[int]:
    assert stops.points is not None
    points, moved = geometry.cartesian(locations[:, :2], "great-circle"), locations[:, 2] / 1000
    margin = np.where(np.isnan(moved), _MARGIN_IF_UNSAID, _MARGIN)
    order = []
    for at, stop in enumerate(stops.points):
        km = geometry.EARTH_RADIUS_KM * np.linalg.norm(points - stop, axis=1)
        misfit = np.nan_to_num(np.abs(km - np.nan_to_num(moved)), nan=np.inf)
        misfit[~(km <= np.nan_to_num(moved) + margin)] = np.inf
        keeps_place = len(points) == len(stops) and misfit[at] <= misfit.min() + _AS_GOOD
        order.append(at if keeps_place else int(misfit.argmin()))
        shares_a_point = order[-1] in order[:-1] and (stops.points[order.index(order[-1])] != stop).any()
        if misfit.min() == np.inf or (shares_a_point and misfit.min() > _AS_GOOD):
            raise InputError(
                f"the reply has no point near {stops.labels[at]}; if its points are in the order of the stops' file, "
                "pass --match position"
            )
    return order
