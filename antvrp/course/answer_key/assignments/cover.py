"""Week 4: an ant for set covering."""

from collections.abc import Callable
from typing import Any

import numpy as np

from antvrp import aco
from antvrp.course.exercise_kinds import Assignment, Inputs

_ALLOWED_GAP = 5  # percent


def _inputs() -> Inputs:
    towns = {}
    for sites, streets in (5, 8), (12, 20), (25, 40), (40, 60):
        rng = np.random.default_rng(sites)
        covers = rng.random((sites, streets)) < 0.15
        covers[rng.integers(sites, size=streets), range(streets)] = True
        towns[f"a town with {sites} sites and {streets} streets"] = covers, rng.integers(5, 20, sites).astype(float)
    return towns


def _trial(answer: Callable[..., Any], covers: np.ndarray, price: np.ndarray) -> Any:
    """The cost and the components of every ant of a run."""
    steps: list[Any] = []
    settings: dict[str, Any] = {"ants": 10, "iterations": 25, "threads": 1, "progress": False}
    aco.solve(answer, (covers, price), components=len(price), callback=steps.append, **settings)
    return [(ant.cost, ant.components) for step in steps for ant in step.ants]


def _fault(ants: Any, covers: np.ndarray, price: np.ndarray) -> str | None:
    for cost, sites in ants:
        about = f"an ant deposits on the sites {sites}"
        stations_near = covers[sites].sum(axis=0)
        if not stations_near.all():
            return f"{about}, and none of them is near street {stations_near.argmin()}"
        if not np.isclose(cost, price[sites].sum()):
            advice = "aco.choose returns a place in your list, and aco.replace must get the sites that remain"
            return f"{about}, which cost {price[sites].sum():g}, but it returns {cost:g}. Remember that {advice}"
        if spare := [site for site in sites if (stations_near[covers[site]] > 1).all()]:
            return f"{about}, but it could close the station at {spare[0]}, and every street would still have one"
    from scipy import optimize  # slow to import, and every chapter imports this file

    every_street = optimize.LinearConstraint(covers.T.astype(float), lb=1)
    optimum = optimize.milp(price, constraints=every_street, integrality=1, bounds=(0, 1)).fun
    best = min(cost for cost, _ in ants)
    if best <= optimum * (1 + _ALLOWED_GAP / 100):
        return None
    advice = "A heuristic value should be large for a site that adds many new streets for its price"
    if len({frozenset(sites) for _, sites in ants}) == 1:
        advice = "All ants open the same stations; let aco.choose decide among several sites"
    return f"the answers are valid, but the best costs {best:g} and the optimum {optimum:.0f}. {advice}"


COVER = Assignment("cover", _inputs, _trial, _fault)
