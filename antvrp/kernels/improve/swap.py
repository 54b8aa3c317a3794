"""The swap kernel: two customers change routes, and each goes to its cheapest place in the other's.

Trying all pairs and all places would take most of a run. Two facts spare nearly all of it and lose no move:

- If a swap gains, at least one of its customers costs less in the new route than in the old. A table of lower bounds
  on what each customer would cost in each route shows the few routes worth a look.
- A customer who found nothing in a route finds nothing there again until one of the two routes changes.
"""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.rules.rule_gains import hope, rule_gain, store, stored, verdict_on, verdict_on_spliced
from antvrp.kernels.tours import NODE, NOISE, LastMove, Problem, per_instance, problem_of
from antvrp.model import Instance
from antvrp.runtime.jit import inline, kernel

_ROUNDING = 2e-6  # more than single precision can be off by, in a sum of a few costs of at most 1


class ScaledCosts(NamedTuple):
    """Costs divided by ``unit``, in single precision, of which the processor handles eight at a time."""

    outward: np.ndarray  # [i, j]: from i to j
    inward: np.ndarray  # [j, i]: from i to j
    unit: float


class Routes(NamedTuple):
    start: np.ndarray  # the place in the tour of the depot visit before each route
    changed: np.ndarray  # the number of moves made when each route last changed
    load: np.ndarray
    duration: np.ndarray
    bound: np.ndarray  # [r, c]: c costs at least this, in units, in route r without any one of its customers
    verdicts: np.ndarray  # the rules' extra cost and excess


class Customers(NamedTuple):
    place: np.ndarray
    route: np.ndarray
    looked: np.ndarray  # the number of moves made when each last looked for a partner
    detour: np.ndarray  # what taking each out of its route would save


def swap(instance: Instance, tours: np.ndarray, in_place: bool, most: int) -> LastMove:
    """Improve the tours in place. Returns the last tour's number of moves, and its last move's customers and gain."""
    size = instance.n + 1
    start, changed, (load, duration) = np.empty(size, NODE), np.empty(size, int), np.empty((2, size))
    routes = Routes(start, changed, load, duration, _aligned_square(size), np.empty((size, 2)))
    customers = Customers(np.empty(size, NODE), np.empty(size, NODE), np.empty(size, int), np.empty(size))
    return _swap(problem_of(instance), _scaled_costs(instance), routes, customers, tours, in_place, most)


@per_instance
def _scaled_costs(instance: Instance) -> ScaledCosts:
    unit = float(instance.distance_matrix.max()) or 1.0
    size = instance.n + 1
    outward = inward = _aligned_square(size)
    outward[:] = 0
    outward[:, :size] = instance.distance_matrix / unit
    if not instance.symmetric:
        inward = _aligned_square(size)
        inward[:] = 0
        inward[:, :size] = outward[:, :size].T
    return ScaledCosts(outward, inward, unit)


def _aligned_square(size: int) -> np.ndarray:
    """Room in single precision, padded so that each row starts on a cache line of 64 bytes: that is faster to read."""
    width = -(-size // 16) * 16
    memory = np.empty(size * width + 16, np.float32)
    skip = -memory.ctypes.data % 64 // 4
    return memory[skip : skip + size * width].reshape(size, width)


@kernel
def _swap(
    problem: Problem,
    scaled: ScaledCosts,
    routes: Routes,
    customers: Customers,
    tours: np.ndarray,
    in_place: bool,
    most: int,
) -> LastMove:
    n = len(problem.demand) - 1
    last = 0, 0, 0, 0.0
    for ant in range(len(tours)):
        tour, count, moves = tours[ant], 0, 0
        routes.start[0] = 0
        for at in range(1, len(tour)):
            if tour[at] == 0 and tour[at - 1] != 0:
                count += 1
                routes.start[count] = at
        for r in range(count):
            _update_route(problem, scaled, routes, customers, tour, r, 0)
        for c in range(n + 1):
            customers.looked[c] = -1
        u = settled = 0
        while settled < n and moves < most:  # round and round the customers, until all n in a row find nothing
            u = u + 1 if u < n else 1
            v, gain = _best_partner(problem, scaled, routes, customers, tour, count, NODE(u), in_place)
            customers.looked[u] = moves
            settled += 1
            if v:
                moves, settled = moves + 1, 0
                last = moves, u, v, gain
                _exchange(problem, routes, customers, tour, NODE(u), NODE(v), in_place)
                for touched in (customers.route[u], customers.route[v]):
                    _update_route(problem, scaled, routes, customers, tour, int(np.int64(touched)), moves)
    return last


@inline
def _update_route(
    problem: Problem, scaled: ScaledCosts, routes: Routes, customers: Customers, tour: np.ndarray, r: int, moves: int
) -> None:
    """Bring everything that is known about route r up to date."""
    cost, bound, end = problem.cost, routes.bound[r], routes.start[r + 1]
    load = duration = 0.0
    for c in range(len(bound)):
        bound[c] = np.inf
    for at in range(routes.start[r], end):
        a, b = tour[NODE(at)], tour[NODE(at + 1)]
        after = tour[NODE(at + 2)] if b else b
        load += problem.demand[b]
        duration += problem.time[a, b]
        customers.place[b], customers.route[b] = at + 1, r
        customers.detour[b] = cost[a, b] + cost[b, after] - cost[a, after]
        # A newcomer can go between a and b, or between a and the next but one if b is the one who leaves.
        from_a, to_b, to_after = scaled.outward[a], scaled.inward[b], scaled.inward[after]
        short, long = from_a[b], from_a[after]
        for c in range(len(bound)):
            # Adding zero keeps LLVM from making this a masked store, which is very slow on some processors.
            bound[c] = _lesser(bound[c], from_a[c] + _lesser(to_b[c] - short, to_after[c] - long)) + np.float32(0)
    routes.load[r], routes.duration[r], routes.changed[r] = load, duration, moves
    if problem.has_rules:
        store(routes.verdicts, r, verdict_on(problem.rules, tour, routes.start[r] + 1, end))


@inline
def _hope(problem: Problem, routes: Routes, r: int) -> float:
    """How much less than its detour a customer may cost in route r, by the rules."""
    stops = int(np.int64(routes.start[r + 1]) - routes.start[r]) - 1
    return hope(stored(routes.verdicts, r), stops) if problem.has_rules else 0.0


@inline
def _lesser(x: float, y: float) -> float:
    """``min`` without its care for NaN, which would keep the loop above from being vectorised."""
    return x if x < y else y


@inline
def _best_partner(
    problem: Problem,
    scaled: ScaledCosts,
    routes: Routes,
    customers: Customers,
    tour: np.ndarray,
    count: int,
    u: int,
    in_place: bool,
) -> tuple[int, float]:
    """Among the feasible swaps after which u itself costs less, the one that gains most; partner 0 if none gains."""
    mine, detour, demand = customers.route[u], customers.detour, problem.demand
    best, best_gain = 0, 0.0
    since = -1 if routes.changed[mine] > customers.looked[u] else customers.looked[u]
    threshold = detour[u] / scaled.unit + _ROUNDING
    for r in range(count):
        if problem.has_rules:
            threshold = (detour[u] + _hope(problem, routes, r)) / scaled.unit + _ROUNDING
        if not ((routes.bound[r, u] < threshold) & (routes.changed[r] > since) & (r != mine)):
            continue
        best_case = detour[u] - (routes.bound[r, u] - 2 * _ROUNDING) * scaled.unit
        if problem.has_rules:
            best_case += _hope(problem, routes, r) + _hope(problem, routes, mine)
        for at in range(routes.start[r] + 1, routes.start[r + 1]):
            v = tour[NODE(at)]
            if best_case + detour[v] - routes.bound[mine, v] * scaled.unit <= best_gain:
                continue
            shift = demand[v] - demand[u]
            if max(routes.load[mine] + shift, routes.load[r] - shift) > problem.max_load:
                continue
            cost_of_u, _, duration = _cheapest_place(problem, routes, customers, tour, v, u, in_place)
            if cost_of_u >= detour[u] or duration > problem.max_duration:
                continue
            cost_of_v, _, duration = _cheapest_place(problem, routes, customers, tour, u, v, in_place)
            gain = detour[u] + detour[v] - cost_of_u - cost_of_v
            noise = NOISE * (_arcs_at(problem, customers, tour, u) + _arcs_at(problem, customers, tour, v))
            if gain > best_gain + noise and duration <= problem.max_duration:
                best, best_gain = v, gain
    return best, best_gain


@inline
def _arcs_at(problem: Problem, customers: Customers, tour: np.ndarray, c: int) -> float:
    """The size of the costs around c, against which a gain is told from rounding error."""
    a, b = tour[NODE(customers.place[c] - 1)], tour[customers.place[c] + 1]
    return problem.cost[a, c] + problem.cost[c, b] + problem.cost[a, b]


@inline
def _cheapest_place(
    problem: Problem, routes: Routes, customers: Customers, tour: np.ndarray, leaves: int, enters: int, in_place: bool
) -> tuple[float, int, float]:
    """What ``enters`` costs in the route that ``leaves`` has left, the place it goes before, and the new duration."""
    cost, time, r, gap = problem.cost, problem.time, customers.route[leaves], np.int64(customers.place[leaves])
    first, last = (gap, gap + 1) if in_place else (routes.start[r] + 1, np.int64(routes.start[r + 1]))
    cheapest, before, a = np.inf, last, tour[NODE(first - 1)]
    for step in range(first, last):
        at = step + (step >= gap)
        b = tour[NODE(at)]
        extra = cost[a, enters] + cost[enters, b] - cost[a, b]
        if problem.has_rules and extra - _hope(problem, routes, r) < cheapest:
            route = routes.start[r] + 1, int(np.int64(routes.start[r + 1]))
            verdict = verdict_on_spliced(problem.rules, tour, route, (int(gap), int(gap) + 1), int(at), (enters,))
            extra -= rule_gain(stored(routes.verdicts, r), verdict)
        cheapest, before, a = _lesser(extra, cheapest), at if extra < cheapest else before, b
    a, b = tour[NODE(before - 1 - (before == gap + 1))], tour[NODE(before)]
    p, q = tour[NODE(gap - 1)], tour[NODE(gap + 1)]
    saved = time[p, leaves] + time[leaves, q] - time[p, q]
    return cheapest, int(before), routes.duration[r] - saved + time[a, enters] + time[enters, b] - time[a, b]


@inline
def _exchange(
    problem: Problem, routes: Routes, customers: Customers, tour: np.ndarray, u: int, v: int, in_place: bool
) -> None:
    for leaves, enters in ((u, v), (v, u)):
        _, before, _ = _cheapest_place(problem, routes, customers, tour, leaves, enters, in_place)
        _replace(tour, customers.place[leaves], before, enters)


@inline
def _replace(tour: np.ndarray, gap: int, before: int, enters: int) -> None:
    """Close the gap and open one before the place ``before``, for ``enters``."""
    to, step = (before - 1, 1) if before > gap else (before, -1)
    for at in range(gap, to, step):
        tour[at] = tour[at + step]
    tour[to] = enters
