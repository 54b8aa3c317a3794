"""Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe's SISR (2020).

A step takes a few strings of customers out, puts them back one by one, and is kept if the cost rises by less than
a random threshold. A route may break a limit, for a penalty whose weight adapts: about half of the time no route does.
"""

import math
from typing import NamedTuple

import numpy as np

from antvrp.methods.focused.step import penalties, rules, time_windows, vehicles
from antvrp.methods.focused.step.linked_routes import write_sequence
from antvrp.methods.focused.step.links import FAR, LinkedRoutes, ProblemData, copy_logged, log_change
from antvrp.methods.focused.step.penalties import PenaltyWeights, Status, adapted, surcharge
from antvrp.methods.focused.step.reconnect import may_split, reconnect, turn_by_chance, turn_if_better
from antvrp.methods.focused.step.recreate import insert_all, order_removed
from antvrp.methods.focused.step.ruin import Removed, remove_strings
from antvrp.runtime.jit import inline, kernel
from antvrp.runtime.streams import below, uniform

_WEIGHTS = [("load_weight", "f8"), ("time_weight", "f8"), ("warp_weight", "f8"), ("rules_weight", "f8")]
# `best` is the cost of the best feasible sequence seen, and `length` the length of that sequence.
STATE = np.dtype([*_WEIGHTS, ("best", "f8"), ("length", "i8")])

_ADAPT_EVERY = 128  # steps
_OTHER_ROUTES = 4.0  # how many routes' ends a customer tries on average, beyond those of the ruined routes
_ROUNDING_ERROR = 1e-9  # a running sum of time warp that is this small is worked out anew


class Schedule(NamedTuple):
    steps: int
    hot: float
    cold: float
    adaptation: float  # the share by which a weight moves
    reconnects: bool


@kernel
def anneal(
    data: ProblemData,
    linked: LinkedRoutes,
    removed: Removed,
    schedule: Schedule,
    focus: np.ndarray,
    stream: np.ndarray,
    states: np.ndarray,
    best: np.ndarray,
) -> None:
    """Take the schedule's steps, each centred on a customer of ``focus``. ``best`` gets the best feasible plan."""
    state, now = states[0], linked.now
    weights = PenaltyWeights(state.load_weight, state.time_weight, state.warp_weight, state.rules_weight)
    _complete(data, linked, removed, weights, stream)
    distance = 0.0
    for node in range(len(now)):
        distance += now[node].leg
    status = status_of(data, linked)
    _end_step(data, linked, True)
    temperature, cooling = schedule.hot, (schedule.cold / schedule.hot) ** (1 / max(schedule.steps, 1))

    first = below(stream, len(focus))
    for step in range(schedule.steps + 1):
        cost = distance + status.other_costs
        if not (status.heavy or status.long or status.late or status.breaks_rules) and cost < state.best - 1e-3:
            state.best, state.length = cost, write_sequence(data, now, best)
        if step == schedule.steps:
            break
        if step % _ADAPT_EVERY == _ADAPT_EVERY - 1:
            weights = adapted(weights, status, schedule.adaptation)
        temperature *= cooling
        threshold = -temperature * math.log(1 - uniform(stream))  # drawn first, so that a hopeless step ends early

        centre = focus[(first + step) % len(focus)]  # in turn, so that a step finds its data in the cache
        strings, size, change = remove_strings(data, linked, removed, centre, stream)
        removed.routes[strings] = status.spare
        is_reconnected = has_turned = False
        if schedule.reconnects:
            reconnection = reconnect(data, linked, removed, strings, centre, threshold - change, weights, stream)
            change += reconnection
            if data.has_rules:
                is_reconnected = reconnection != 0
                has_turned = turn_by_chance(data, linked, removed.routes[0], stream)
        if data.has_fleet:
            vehicles.change_vehicles(data, linked, removed.routes[:strings], removed.customers[:size], weights, stream)
        surcharges = _change_in_surcharges(data, linked, removed, strings, data.symmetric and is_reconnected, weights)
        if data.has_fleet and linked.kept[status.spare].next == now[status.spare].next == status.spare:
            vehicles.give_any(data, linked, status.spare, stream)

        allowance = threshold - change - surcharges
        if data.has_rules:
            allowance += _to_win_back(linked, removed.routes[:strings], is_reconnected or has_turned, weights)
        everywhere = uniform(stream) * max(len(data.routes), 5 * _OTHER_ROUTES) < _OTHER_ROUTES
        routes = data.routes if everywhere else removed.routes[: strings + 1]
        order_removed(data, removed, size, stream)
        added, added_surcharge = insert_all(
            data, linked, removed.customers[:size], routes, removed.gaps[:strings], weights, allowance, stream
        )
        change += added
        surcharges += added_surcharge

        # A step without any change in cost has nearly always rebuilt the same routes: few are worth checking.
        is_kept = False
        if change + surcharges < threshold and (change != 0 or surcharges != 0 or step % 8 == 0):
            found = status_of(data, linked)
            is_kept = found.used >= min(status.used, data.fewest_routes)  # with fewer, no weight could end the overload
            if is_kept:
                status = found
                distance += change
        _end_step(data, linked, is_kept)
    state.load_weight, state.time_weight, state.warp_weight, state.rules_weight = weights


@inline
def _change_in_surcharges(
    data: ProblemData, linked: LinkedRoutes, removed: Removed, strings: int, may_turn: bool, weights: PenaltyWeights
) -> float:
    """Since the step began: of the ruined routes, and of the unused one, which a split may have filled."""
    spare = removed.routes[strings]
    may_be_split = may_split(data) and linked.kept[spare].next == spare
    change = 0.0
    for route in removed.routes[: strings + 1 if may_be_split else strings]:
        if data.has_rules:
            rules.ask_again(data, linked, route)
            if may_turn:
                turn_if_better(data, linked, route, weights)
        change += surcharge(data, linked.now, route, weights) - surcharge(data, linked.kept, route, weights)
    return change


@inline
def _to_win_back(linked: LinkedRoutes, routes: np.ndarray, is_reordered: bool, weights: PenaltyWeights) -> float:
    """A rule may charge for a customer's absence, and then an insertion pays. It seldom mends a bad order, though."""
    extra = excess = 0.0
    for route in routes:
        extra += linked.now[route].extra - linked.kept[route].extra
        excess += max(linked.now[route].excess - linked.kept[route].excess, 0.0)
    return max(extra, 0.0) + (0.0 if is_reordered else weights.rules * excess)


@inline
def _end_step(data: ProblemData, linked: LinkedRoutes, keep: bool) -> None:
    if keep:
        copy_logged(linked, linked.now, linked.kept)
    else:
        copy_logged(linked, linked.kept, linked.now)
    if data.has_fleet:
        vehicles.end_step(linked, keep)


@inline
def _complete(
    data: ProblemData, linked: LinkedRoutes, removed: Removed, weights: PenaltyWeights, stream: np.ndarray
) -> None:
    """Insert the customers that are on no route."""
    now, size = linked.now, 0
    for c in range(len(data.near)):
        if now[c].next == c:
            removed.customers[size] = c
            size += 1
    order_removed(data, removed, size, stream)
    for at in range(size):
        if data.has_fleet:
            spare = status_of(data, linked).spare
            if now[spare].next == spare:
                vehicles.give_cheapest(data, linked, spare, data.demand[removed.customers[at]], weights)
        log_change(linked, removed.customers[at])
        insert_all(data, linked, removed.customers[at : at + 1], data.routes, removed.gaps[:0], weights, np.inf, stream)
        _end_step(data, linked, True)


@inline
def status_of(data: ProblemData, linked: LinkedRoutes) -> Status:
    """Look at every route. An empty one gives its vehicle back, and one without a vehicle takes one if it can."""
    now, heavy, long, late = linked.now, False, False, False
    breaks_rules = False
    used, spare, other_costs = 0, data.routes[0], 0.0
    for route in data.routes:
        is_empty = now[route].next == route
        if data.has_fleet:
            has_vehicle = now[route].kind != vehicles.no_vehicle(data)
            if is_empty and has_vehicle:
                vehicles.give(linked, route, vehicles.no_vehicle(data))
            elif not (is_empty or has_vehicle):
                vehicles.give_cheapest(data, linked, route, 0.0, PenaltyWeights(FAR, FAR, FAR, FAR))
                if data.has_rules:
                    rules.ask_again(data, linked, route)
                heavy |= now[route].kind == vehicles.no_vehicle(data)
            other_costs += penalties.vehicle_cost(data, now, route)
        if data.has_windows:
            if 0 < abs(now[route].time_warp) < _ROUNDING_ERROR:
                time_windows.retime(data, linked, route)
            late |= now[route].time_warp > 0
        if data.has_rules:
            other_costs += now[route].extra
            breaks_rules |= now[route].excess > 0
        heavy |= now[route].load > penalties.capacity(data, now, route)
        long |= now[route].duration > penalties.max_duration(data, now, route)
        if is_empty:
            spare = route
        else:
            used += 1
    return Status(heavy, long, late, breaks_rules, used, spare, other_costs)
