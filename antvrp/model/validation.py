"""Checks of an instance's arrays. The kernels have no bounds checks and rely on these."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from antvrp.model import checks
from antvrp.model.checks import InputError, listing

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


def amounts(what: str, values: Any, ids: Labels) -> np.ndarray:
    """One non-negative number for each node, with 0 at the depot."""
    array = _floats(f"{what}s", values, (len(ids),))
    _refuse(~_usable(array), ids, f"missing, non-finite or absurdly large {what} for")
    _refuse(array < 0, ids, f"negative {what} for")
    if array[0] != 0:
        raise InputError(f"the depot ({ids[0]}) must have a {what} of 0, not {array[0]:g}")
    return frozen(array)


def service_times(values: Any, ids: Labels) -> np.ndarray:
    if np.isscalar(values) or values is None:
        values = [0.0] + [checks.number("service time", values)] * (len(ids) - 1)
    return amounts("service time", values, ids)


def coordinates(values: Any, metric: str, ids: Labels) -> np.ndarray:
    array = _floats("coordinates", values, (len(ids), 2))
    _refuse(~_usable(array).all(axis=1), ids, "missing, non-finite or absurdly large coordinate for")
    if metric == "great-circle":
        _refuse(np.abs(array[:, 1]) > 90, ids, "latitude outside -90..90 for")
        _refuse((array[:, 0] < -180) | (array[:, 0] > 360), ids, "longitude outside -180..360 for")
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


def limits(instance: "Instance", share: float = 1.0) -> tuple[float, float]:
    """The largest load and duration that count as feasible, with ``share`` of the tolerance.

    Solvers take a small share: their running sums then cannot drift past what the final check allows.
    """
    slack = 1 + share * checks.TOLERANCE
    whole = instance.capacity.is_integer() and not np.any(instance.demands % 1)
    return instance.capacity * (1 if whole else slack), (instance.max_duration or np.inf) * slack


def refuse_impossible(instance: "Instance") -> None:
    """Raise where no plan can exist: a customer too heavy or too far, or a fleet too small."""
    max_load, max_duration = limits(instance)
    ids, capacity = instance.labels, instance.capacity
    _refuse(instance.demands > max_load, ids, f"demand above the vehicle capacity of {capacity:.10g} for")
    if instance.max_duration is not None:
        cause = f"a round trip with service takes more than the maximum duration of {instance.max_duration:.10g} for"
        _refuse(_quickest_visits(instance) > max_duration, ids, cause)
    total, fleet = instance.demands.sum(), instance.max_vehicles
    if fleet is not None:
        needed = max(int(np.ceil(total / max_load - 1e-12)), int(np.sum(instance.demands > max_load / 2)))
        if needed > fleet:
            raise InputError(
                f"the demand ({total:.10g} in all) needs at least {needed} vehicles of capacity {capacity:.10g}, "
                f"but the fleet is limited to {fleet}"
            )


def _quickest_visits(instance: "Instance") -> np.ndarray:
    """For each node, a duration that no route through it can beat, or its own round trip if all of those fit."""
    nodes, service = np.arange(instance.n + 1), instance.service_times
    direct = instance.travel_time(0, nodes) + service + instance.travel_time(nodes, 0)
    times = instance.distances if instance.durations is None else instance.durations
    if times is None or direct.max() <= limits(instance)[1]:
        return direct
    # Without the triangle inequality, the way through other customers can be the quicker one.
    times = instance.travel_time(nodes[:, None], nodes)
    return _from_depot(times + service) + _from_depot(times.T + service) - service


def _from_depot(legs: np.ndarray) -> np.ndarray:
    """Shortest paths from node 0 in a full matrix (Dijkstra)."""
    reach, settled = legs[0].copy(), np.zeros(len(legs), dtype=bool)
    for _ in range(len(legs)):
        node = np.where(settled, np.inf, reach).argmin()
        settled[node] = True
        np.minimum(reach, reach[node] + legs[node], out=reach)
    return reach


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


def _refuse(faulty: np.ndarray | np.bool_, ids: Labels, cause: str) -> None:
    if faulty.any():
        raise InputError(f"{cause} {listing(ids[node] for node in np.flatnonzero(faulty))}")
