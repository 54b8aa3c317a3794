"""What every kind of ant shares: the attractiveness of its options (eq. 9), and the choice among them (eq. 10).

An *option* is a pair of the savings list, or an arc. Its attractiveness is ``heuristic**beta * trail**alpha``. Both
factors are divided by their largest value first, because high powers would overflow or vanish with the unit.
"""

import math
from typing import NamedTuple

import numpy as np

from antvrp.runtime.jit import inline
from antvrp.runtime.streams import uniform

SMALLEST = 1e-300  # a trail or a heuristic value of zero counts as this
TOO_SMALL = 1e-280  # sums of weights below this have lost digits, so the choice then uses logarithms


class Attractiveness(NamedTuple):
    """Four arrays with one value for each option."""

    weight: np.ndarray  # eq. 9
    trail: np.ndarray
    heuristic_power: np.ndarray  # heuristic**beta
    log_heuristic_power: np.ndarray
    alpha: float
    q0: float  # the chance of taking the best option without a draw


def new_attractiveness(heuristic: np.ndarray, alpha: float, beta: float, q0: float) -> Attractiveness:
    logs = beta * np.log(np.maximum(heuristic / (heuristic.max(initial=0) or 1), SMALLEST))
    return Attractiveness(np.empty(len(logs)), np.empty(len(logs)), np.exp(logs), logs, alpha, q0)


@inline
def trail_power(alpha: float, trail: float, strongest: float) -> float:
    share = max(trail, SMALLEST) / max(strongest, SMALLEST)
    power = share if alpha == 1 else share**alpha
    return power if power > SMALLEST else 0.0  # processors are slow with numbers that are nearly zero


def logarithms(attractiveness: Attractiveness) -> np.ndarray:
    """Of eq. 9, for all options. Unlike the weights, these never round to zero."""
    log_trails = np.log(np.maximum(attractiveness.trail, SMALLEST))
    return attractiveness.log_heuristic_power + attractiveness.alpha * log_trails


@inline
def arcs_from(attractiveness: Attractiveness, here: int, size: int) -> Attractiveness:
    """Where the options are all arcs between ``size`` nodes: those that leave one node, numbered by where they lead."""
    weight, trail, power, log_power, alpha, q0 = attractiveness
    first = here * size
    return Attractiveness(weight[first:], trail[first:], power[first:], log_power[first:], alpha, q0)


@inline
def choose(
    attractiveness: Attractiveness, options: np.ndarray, size: int, cumulative: np.ndarray, stream: np.ndarray
) -> int:
    """One of ``options[:size]``: with the chance q0 the best, else one drawn by eq. 10. Returns its place."""
    if attractiveness.q0 > 0 and uniform(stream) < attractiveness.q0:
        return _best(attractiveness, options, size)
    total = 0.0
    for slot in range(size):
        total += attractiveness.weight[options[slot]]
        cumulative[slot] = total
    if total < TOO_SMALL:  # weigh these options against the best among them, and not against the best of all
        top = _logarithm(attractiveness, options[_best(attractiveness, options, size)])
        total = 0.0
        for slot in range(size):
            total += math.exp(_logarithm(attractiveness, options[slot]) - top)
            cumulative[slot] = total
    return spin(cumulative, size, total, stream)


@inline
def spin(cumulative: np.ndarray, size: int, total: float, stream: np.ndarray) -> int:
    """A roulette wheel: count the slots that end before a random point."""
    point = uniform(stream) * total
    passed = 0
    for slot in range(size - 1):
        passed += cumulative[slot] <= point
    return passed


@inline
def _best(attractiveness: Attractiveness, options: np.ndarray, size: int) -> int:
    """The place of the most attractive option. Of equal ones, the option with the lowest number wins."""
    top = 0.0
    for slot in range(size):
        top = max(top, attractiveness.weight[options[slot]])
    best, best_value = 0, -np.inf
    for slot in range(size):
        value = attractiveness.weight[options[slot]]
        if top < TOO_SMALL:
            value = _logarithm(attractiveness, options[slot])
        elif value < top:
            continue
        if value > best_value or (value == best_value and options[slot] < options[best]):
            best, best_value = slot, value
    return best


@inline
def _logarithm(attractiveness: Attractiveness, option: int) -> float:
    log_trail = math.log(max(attractiveness.trail[option], SMALLEST))
    return attractiveness.log_heuristic_power[option] + attractiveness.alpha * log_trail
