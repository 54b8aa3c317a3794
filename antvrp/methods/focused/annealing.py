"""Ruin and recreate under simulated annealing, after Christiaens and Vanden Berghe's SISR (2020).

A step takes a few strings of customers out, puts them back one by one, and is kept if the cost rises by less than
a random threshold. A route may break a limit, for a penalty whose weight adapts: about half of the time no route does.
"""

import math
from typing import NamedTuple

import numpy as np

from antvrp.kernels.jit import inline, kernel
from antvrp.kernels.streams import below, uniform
from antvrp.methods.focused.linked_routes import write_tour
from antvrp.methods.focused.links import FAR, LinkedRoutes, ProblemData, copy_logged, log_change
from antvrp.methods.focused.recreate import PenaltyWeights, insert_all, order_removed, penalty
from antvrp.methods.focused.ruin import Removed, reconnect, remove_strings

# `best` is the cost of the best feasible tour seen, and `length` the length of that tour.
STATE = np.dtype([("load_weight", "f8"), ("time_weight", "f8"), ("best", "f8"), ("length", "i8")])

_ADAPT_EVERY = 128  # steps
_ALL_DEPOTS = 5.0  # how many routes' ends a customer tries on average, beyond those of the ruined routes


class Schedule(NamedTuple):
    steps: int
    hot: float
    cold: float
    adaptation: float  # the share by which a weight moves
    crossings: bool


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
    """Take the schedule's steps, each centred on a customer of ``focus``. ``best`` receives the best feasible tour."""
    state = states[0]
    now = linked.now
    n = len(data.near)
    weights = PenaltyWeights(state.load_weight, state.time_weight)
    _complete(data, linked, removed, weights, stream)
    cost = 0.0
    for node in range(len(now)):
        cost += now[node].leg
    heavy, late, used, spare = _route_status(data, now)
    temperature, cooling = schedule.hot, (schedule.cold / schedule.hot) ** (1 / max(schedule.steps, 1))

    first = below(stream, len(focus))
    for step in range(schedule.steps + 1):
        if not (heavy or late) and cost < state.best - 1e-3:
            state.best, state.length = cost, write_tour(now, n, best)
        if step == schedule.steps:
            break
        if step % _ADAPT_EVERY == _ADAPT_EVERY - 1:
            weights = PenaltyWeights(_adapted(weights.load, heavy, schedule), _adapted(weights.time, late, schedule))
        temperature *= cooling
        threshold = -temperature * math.log(1 - uniform(stream))  # drawn first, so that a hopeless step ends early

        centre = focus[(first + step) % len(focus)]  # in turn, so that a step finds its data in the cache
        strings, size, change = remove_strings(data, linked, removed, centre, stream)
        if schedule.crossings:
            change += reconnect(data, linked, removed, strings, centre, threshold - change, stream)
        penalties = 0.0
        for s in range(strings):
            penalties += penalty(now, removed.depots[s], weights) - penalty(linked.kept, removed.depots[s], weights)

        removed.depots[strings] = spare
        everywhere = uniform(stream) * max(len(data.depots), 5 * _ALL_DEPOTS) < _ALL_DEPOTS
        depots = data.depots if everywhere else removed.depots[: strings + 1]
        order_removed(data, removed, size, stream)
        added, added_penalty = insert_all(
            data, linked, removed.customers[:size], depots, weights, threshold - change - penalties, stream
        )
        change += added
        penalties += added_penalty

        # A step without any change in cost has nearly always rebuilt the same routes: few are worth checking.
        if change + penalties < threshold and (change != 0 or penalties != 0 or step % 8 == 0):
            found = _route_status(data, now)
            if found[2] >= min(used, data.fewest_routes):  # with fewer routes no weight could end the overload
                heavy, late, used, spare = found
                cost += change
                copy_logged(linked, now, linked.kept)
        copy_logged(linked, linked.kept, now)
    state.load_weight, state.time_weight = weights


@inline
def _complete(
    data: ProblemData, linked: LinkedRoutes, removed: Removed, weights: PenaltyWeights, stream: np.ndarray
) -> None:
    """Insert the customers that are on no route."""
    size = 0
    for c in range(len(data.near)):
        if linked.now[c].next == c:
            removed.customers[size] = c
            log_change(linked, c)
            size += 1
    order_removed(data, removed, size, stream)
    insert_all(data, linked, removed.customers[:size], data.depots, weights, np.inf, stream)
    copy_logged(linked, linked.now, linked.kept)


@inline
def _route_status(data: ProblemData, links: np.ndarray) -> tuple[bool, bool, int, int]:
    """Whether any route is too heavy, whether any is too long, how many are in use, and an unused one if any."""
    heavy, late, used, spare = False, False, 0, data.depots[0]
    for depot in data.depots:
        heavy |= links[depot].load > 1
        late |= links[depot].duration > 1
        if links[depot].next == depot:
            spare = depot
        else:
            used += 1
    return heavy, late, used, spare


@inline
def _adapted(weight: float, broken: bool, schedule: Schedule) -> float:
    factor = 1 + schedule.adaptation
    return min(weight * factor, FAR) if broken else max(weight / factor, 1.0)
