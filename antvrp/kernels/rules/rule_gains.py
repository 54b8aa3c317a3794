"""How the colonies weigh a change against the rules: the excess may not rise, and extra costs count like distance."""

from typing import Any

import numpy as np

from antvrp.kernels.rules.asking import Rules, add_stop, add_stops, ask
from antvrp.model.rules import Verdict
from antvrp.runtime.jit import inline

LOWERS_EXCESS = 1e200  # the gain of a change that lowers the excess; it beats any change in cost
_NOISE = 1e-11  # a change below this share of a value is rounding error
_STOPS_A_MOVE = 3  # a move seldom saves more extra cost than the share of so many stops

Stretch = tuple[int, int]  # the place of its first stop, and the place after its last


@inline
def verdict_on(rules: Rules | None, stops: np.ndarray, first: int, end: int) -> Verdict:
    return ask(rules, add_stops(rules, 0, stops, first, end), 0)


@inline
def verdict_on_spliced(
    rules: Rules | None, stops: np.ndarray, route: Stretch, left_out: Stretch, before: int, added: Any
) -> Verdict:
    """For a changed route: its stops without those ``left_out``, and with the ``added`` ones before a place."""
    length = add_stops(rules, 0, stops, route[0], min(before, left_out[0]))
    length = add_stops(rules, length, stops, left_out[1], before)
    for customer in added:
        length = add_stop(rules, length, customer)
    length = add_stops(rules, length, stops, before, left_out[0])
    return ask(rules, add_stops(rules, length, stops, max(before, left_out[1]), route[1]), 0)


@inline
def rule_gain(before: Verdict, after: Verdict) -> float:
    """What a change of one route gains, beyond its gain in distance."""
    if after.excess > before.excess:
        return -np.inf
    if after.excess < before.excess * (1 - _NOISE):
        return LOWERS_EXCESS
    return before.extra - after.extra - _NOISE * abs(before.extra)


@inline
def hope(verdict: Verdict, stops: int) -> float:
    """The largest :func:`rule_gain` to expect on this route. A move that adds more distance is not asked about."""
    return LOWERS_EXCESS if verdict.excess > 0 else abs(verdict.extra) * min(_STOPS_A_MOVE / max(stops, 1), 1.0)


@inline
def stored(verdicts: np.ndarray, r: int) -> Verdict:
    return Verdict(verdicts[r, 0], verdicts[r, 1])


@inline
def store(verdicts: np.ndarray, r: int, verdict: Verdict) -> None:
    verdicts[r, 0], verdicts[r, 1] = verdict
