"""Checks of an instance's arrays. The kernels have no bounds checks and rely on these."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from antvrp.model import checks
from antvrp.model.checks import InputError, listing
from antvrp.model.vehicle import Vehicle

if TYPE_CHECKING:
    from antvrp.model.instance import Instance

Labels = tuple[str, ...]


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def labels(given: Sequence[object] | None, demands: Any) -> Labels:
    """One distinct text for each node."""
    if not hasattr(demands, "__len__") or getattr(demands, "ndim", 1) == 0 or len(demands) == 0:
        raise InputError("demands must be a list with one number for each node, the depot's 0 first")
    checks.size(len(demands) - 1, checks.MAX_CUSTOMERS, "antvrp")
    ids = tuple(map(str, range(len(demands)) if given is None else given))
    if len(ids) != len(demands):
        raise InputError(f"there are {len(ids)} labels for {len(demands)} nodes (the depot counts)")
    if repeated := [label for label, count in Counter(ids).items() if count > 1]:
        raise InputError(f"duplicate id: {listing(repeated)}")
    return ids


def notes(given: Any) -> dict[str, dict[str, str]] | None:
    """A copy that holds only text, and none that is empty."""
    if not isinstance(given, Mapping | None) or not all(isinstance(each, Mapping) for each in (given or {}).values()):
        raise InputError("notes must give each stop's text under a caption, as in {'Phone': {'Mill': '555 0100'}}")
    return {
        str(caption): {str(stop): str(text) for stop, text in texts.items() if text != ""}
        for caption, texts in (given or {}).items()
    } or None


def amounts(what: str, values: Any, ids: Labels) -> np.ndarray:
    """One non-negative number for each node, with 0 at the depot."""
    array = _floats(f"{what}s", values, (len(ids),))
    refuse(~_usable(array), ids, f"missing, non-finite or absurdly large {what} for")
    refuse(array < 0, ids, f"negative {what} for")
    if array[0] != 0:
        raise InputError(f"the depot ({ids[0]}) must have a {what} of 0, not {array[0]:g}")
    return frozen(array)


def service_times(values: Any, ids: Labels) -> np.ndarray:
    if np.isscalar(values) or values is None:
        values = [0.0] + [checks.number("service time", values)] * (len(ids) - 1)
    return amounts("service time", values, ids)


def coordinates(values: Any, metric: str, ids: Labels) -> np.ndarray:
    array = _floats("coordinates", values, (len(ids), 2))
    refuse(~_usable(array).all(axis=1), ids, "missing, non-finite or absurdly large coordinate for")
    if metric == "great-circle":
        refuse(np.abs(array[:, 1]) > 90, ids, "latitude outside -90..90 for")
        refuse((array[:, 0] < -180) | (array[:, 0] > 360), ids, "longitude outside -180..360 for")
    return frozen(array)


def matrix(what: str, values: Any, ids: Labels) -> np.ndarray:
    checks.size(len(ids) - 1, checks.MAX_MATRIX_CUSTOMERS, f"a {what} matrix")
    array = _floats(f"{what}s", values, (len(ids), len(ids)))
    np.fill_diagonal(array, 0)
    for fault, cells in (("missing, non-finite or absurdly large", ~_usable(array)), ("negative", array < 0)):
        if cells.any():
            i, j = np.unravel_index(cells.argmax(), cells.shape)
            more = f" and in {cells.sum() - 1} more cells" if cells.sum() > 1 else ""
            advice = '; for "no road", write a large number such as 1e9' if np.isposinf(array[i, j]) else ""
            raise InputError(f"{fault} {what} from {ids[i]} to {ids[j]}{more}{advice}")
    return frozen(array)


def time_windows(values: Any, ids: Labels) -> np.ndarray | None:
    """None or NaN is no limit. Windows that limit nothing are no windows."""
    if isinstance(values, list | tuple):
        values = [(None, None) if window is None else window for window in values]
    array = _floats("time_windows", values, (len(ids), 2))
    array = np.where(np.isnan(array) | (array == -np.inf), [0, np.inf], array)
    refuse(~_usable(array[:, 0]) | (array < 0).any(axis=1), ids, "a negative or absurdly large time in the window of")
    refuse(array[:, 1] < array[:, 0], ids, "the time window ends before it starts (past midnight, write 26:00) for")
    array[~_usable(array)] = np.inf
    return None if (array == [0, np.inf]).all() else frozen(array)


def vehicles(given: Any, capacity: float | None) -> tuple[tuple[Vehicle, ...] | None, float]:
    """The kinds of vehicle, and the largest capacity."""
    if given is None:
        if capacity is None:
            raise InputError("an instance needs a capacity or vehicles")
        return None, checks.positive("capacity", capacity)
    kinds = tuple(given) if isinstance(given, Iterable) else (given,)
    if not all(isinstance(kind, Vehicle) for kind in kinds):
        raise InputError(f"vehicles must be a list of antvrp.Vehicle, not {checks.brief(given)}")
    largest = max((kind.capacity for kind in kinds if kind.count != 0), default=0)
    if not largest:
        raise InputError("the fleet has no vehicle")
    if capacity is not None and checks.positive("capacity", capacity) < largest:
        raise InputError(f"the capacity is {capacity:.10g}, but a vehicle carries {largest:.10g}; leave capacity out")
    return kinds, largest


def limits(instance: "Instance", share: float = 1.0) -> tuple[float, float]:
    """The largest load and duration that count as feasible, with ``share`` of the tolerance.

    Solvers take a small share: their running sums then cannot drift past what the final check allows.
    """
    capacity = float(max_load(instance.capacity, instance.demands, share))
    return capacity, (instance.max_duration or np.inf) * (1 + share * checks.TOLERANCE)


def max_load(capacity: Any, demands: np.ndarray, share: float = 1.0) -> np.ndarray:
    """For one capacity or several. A whole capacity with whole demands gets no tolerance."""
    is_whole = (capacity % 1 == 0) & ~np.any(demands % 1)
    return capacity * np.where(is_whole, 1, 1 + share * checks.TOLERANCE)


def _floats(what: str, values: Any, shape: tuple[int, ...]) -> np.ndarray:
    try:
        array = np.array(values, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as fault:
        raise InputError(f"{what} must be an array of numbers: {fault}") from None
    if array.shape != shape:
        raise InputError(f"{what} must have shape {shape}, for the depot and each customer, not {array.shape}")
    return array


def _usable(array: np.ndarray) -> np.ndarray:
    return np.abs(array) <= checks.MAX_MAGNITUDE


def refuse(faulty: np.ndarray | np.bool_, ids: Labels, cause: str) -> None:
    if faulty.any():
        raise InputError(f"{cause} {listing(ids[node] for node in np.flatnonzero(faulty))}")
