"""What the compiled rules say of a route, for callers in Python."""

import numpy as np

from antvrp.kernels.rules.asking import MOST_EXCESS, Rules, add_stops, ask, report_failure, rules_of
from antvrp.model import Instance, Solution
from antvrp.model.fleet import Fleet
from antvrp.runtime.jit import kernel


def compiled_verdicts(instance: Instance, route: np.ndarray, kind: int) -> np.ndarray:
    """A row for each rule, with its extra cost and its excess."""
    rules = rules_of(instance, with_windows=False)
    assert rules is not None
    alone = (rules.addresses[:, r : r + 1].copy() for r in range(len(instance.rules)))
    found = [ask_often(rules._replace(addresses=each, scales=np.ones(1)), route, kind, 1) for each in alone]
    report_failure(instance)
    return np.array(found)


def disagreement(solution: Solution) -> str | None:
    """A warning, if the search has heard other answers about this plan than the check in Python."""
    instance, noise = solution.instance, 1e-7 * solution.distances.max(initial=0)
    kinds = Fleet(instance).kinds_of(solution.vehicles or ()) if instance.vehicles else [0] * len(solution.routes)
    for r, route in enumerate(map(np.array, solution.routes)):
        compiled = compiled_verdicts(instance, route, int(kinds[r]))
        plain = np.column_stack([solution.extra_costs[r], np.minimum(solution.excesses[r], MOST_EXCESS)])
        for at in np.flatnonzero(~np.isclose(compiled, plain, atol=[noise, 1e-9]).all(axis=1)):
            answers = f"returns {plain[at].tolist()} in Python, but {compiled[at].tolist()} in the search"
            advice = "it may add True to True, which numpy and numba do differently, or use random numbers"
            advice += ". Or a helper has @numba.njit, and so keeps old global values in Python; remove that decorator"
            return f"{instance.rulebook.about(instance.rules[at], route)} {answers}; {advice}"
    return None


@kernel
def ask_often(rules: Rules | None, route: np.ndarray, kind: int, calls: int) -> tuple[float, float]:
    """Several calls serve to time the rules."""
    extra = excess = 0.0
    for _ in range(calls):
        extra, excess = ask(rules, add_stops(rules, 0, route, 0, len(route)), kind)
    return extra, excess
