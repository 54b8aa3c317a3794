"""The user gives no weights or temperatures for route rules. This finds their scales, by trying insertions."""

from typing import NamedTuple

import numpy as np

from antvrp.kernels.rules.asking import MOST_EXCESS, rules_of
from antvrp.kernels.rules.compiled_answers import ask_often, compiled_verdicts
from antvrp.methods.focused.plans import Plan
from antvrp.model import Instance
from antvrp.model.fleet import Fleet
from antvrp.runtime import clock

_CUSTOMERS = 60  # that are tried
_PLACES = 8  # for each of them
_MOST_STOPS = 100_000  # that the rules are shown in all, so that long routes do not take long
_USUAL_SECONDS = 3e-7  # for asking all rules about one route


class RuleScales(NamedTuple):
    """Each holds for an insertion beside a near neighbour."""

    cost: float  # how many times more the places differ in cost with the rules than without them
    spread: float  # by how much they typically differ in extra cost
    excess: np.ndarray  # for each rule, the typical rise of its excess
    slowness: float  # how many times longer the rules take than usual ones, and at least 1


NO_SCALES = RuleScales(1.0, 0.0, np.zeros(0), 1.0)


def sampled(instance: Instance, plan: Plan) -> RuleScales:
    """The same plan always gives the same scales. Only ``slowness`` varies, which serves the clock alone."""
    if not instance.rules:
        return NO_SCALES
    rng, rates = np.random.default_rng(0), Fleet(instance).distance_cost
    walk, sizes = np.concatenate(plan.routes), [len(route) for route in plan.routes]
    route_of = np.repeat(np.arange(len(sizes)), sizes)
    count = int(np.clip(_MOST_STOPS / (2 * _PLACES * max(sizes)), 2, _CUSTOMERS))
    detours, usual, changes = [], [], []  # each has a row for a customer, and a column for a place
    for c in rng.choice(walk, count).tolist():
        near = np.argsort(np.where(walk == c, np.inf, instance.distance(c, walk)), kind="stable")[:_PLACES]
        near = near[walk[near] != c]
        kinds = np.maximum(plan.kinds[route_of[near]], 0)
        found = [
            _inserted(instance, plan.routes[route_of[at]], kind, c, walk[at], rng)
            for at, kind in zip(near, kinds.tolist(), strict=True)
        ]
        detours.append([detour for detour, _ in found])
        usual.append(rates[kinds] * detours[-1])
        changes.append([change for _, change in found])
    extra, excess = np.array(changes)[..., 0].sum(axis=2), np.array(changes)[..., 1]
    rises = [
        np.extract((each != 0) & (np.abs(each) < MOST_EXCESS / 2), np.abs(each)) for each in np.moveaxis(excess, 2, 0)
    ]
    without_rules = _spread(np.array(usual)) or _spread(np.array(detours))  # distance may cost nothing
    ratio = _spread(usual + extra) / without_rules if without_rules else 1.0
    return RuleScales(
        cost=float(np.clip(ratio, 1e-4, 1e12)) if ratio > 1e-9 else 1.0,
        spread=_spread(extra),
        excess=np.array([np.median(each) if len(each) else 1.0 for each in rises]),
        slowness=max(_seconds_a_call(instance, plan.routes[route_of[len(walk) // 2]]) / _USUAL_SECONDS, 1.0),
    )


def _inserted(
    instance: Instance, route: np.ndarray, kind: int, c: int, v: int, rng: np.random.Generator
) -> tuple[float, np.ndarray]:
    """The detour for c just before or after v, and the change in each rule's extra cost and excess."""
    route = route[route != c]
    at = int(np.argmax(route == v) + rng.integers(2))
    a, b = np.concatenate([[0], route, [0]])[at : at + 2]
    onward = instance.distance(c, b) - instance.distance(a, b) if b or not instance.open_routes else 0.0
    before, after = (compiled_verdicts(instance, each, kind) for each in (route, np.insert(route, at, c)))
    return float(instance.distance(a, c) + onward), after - before


def _spread(values: np.ndarray) -> float:
    """The typical difference between the places of one customer. A few huge ones, as for no road, do not count."""
    differences = np.abs(np.diff(values, axis=1))
    differences = differences[differences > 1e-9 * np.abs(values[:, 1:])]
    if not len(differences):
        return 0.0
    return float(np.minimum(differences, 10 * np.median(differences)).sum() / values[:, 1:].size)


def _seconds_a_call(instance: Instance, route: np.ndarray) -> float:
    """The quickest of several tries counts, since another program may hold up one of them."""
    rules, least = rules_of(instance, with_windows=False), np.inf
    for calls in (1, 10, 100, 100, 100):
        began = clock.now()
        ask_often(rules, route, 0, calls)
        least = min(least, (clock.now() - began) / calls)
        if least * calls > 0.002:
            break
    return least
