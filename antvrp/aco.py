"""The same colony, for a problem of your own. You write one ant as one function; docs/aco.md is the manual.

A trail lies on a *component*, which is a whole number. You decide what the numbers mean.

>>> @numba.njit
... def pack(ant, data):
...     weight, value, room = data
...     left, total = np.ones(len(weight), np.bool_), 0.0
...     while len(fits := np.flatnonzero(left & (weight <= room))):
...         item = fits[aco.choose(ant, fits, value[fits] / weight[fits])]
...         left[item] = False
...         room -= weight[item]
...         total += value[item]
...     return total
>>> result = aco.solve(pack, (weight, value, 50.0), components=len(weight), maximise=True)
"""

import warnings
from collections.abc import Callable
from dataclasses import replace as changed
from functools import partial
from numbers import Real
from typing import Any

import numpy as np

from antvrp import colony, pheromone
from antvrp.kernels.construct.own_ant import choose, replace
from antvrp.kernels.own_population import OwnPopulation
from antvrp.model import InputError, checks
from antvrp.model.arc_values import checked_component_trails, checked_log_trails
from antvrp.model.own_problem import OwnResult as Result
from antvrp.model.parameters import LostFunction, Parameters, name_of
from antvrp.model.result import resumed_arguments
from antvrp.model.settings import ColonySettings
from antvrp.runtime import clock
from antvrp.runtime.fingerprint import Fingerprint, is_users
from antvrp.runtime.references import resolved
from antvrp.runtime.run import BaseRun, checked_limits

__all__ = ["Result", "choose", "gradient", "replace", "resume", "solve"]

DEFAULT_METHOD = "mmas"
_ITERATIONS = 100
_MOST_COMPONENTS = 2**28
_MOST_ANTS = 10**7
_CHANGED = "the data, the ant or something that it reads has changed since, so its best cost may no longer hold"
_USUAL = ColonySettings(ants=30, alpha=1, beta=2, rho=0.9)
METHODS = {
    "ant-system": changed(_USUAL, pheromone_rule="all", beta=1),
    "elitist": changed(_USUAL, pheromone_rule="elitist"),
    "rank": changed(_USUAL, pheromone_rule="rank"),
    "mmas": changed(_USUAL, pheromone_rule="max-min", p_best=0.05, restart_after=100),
    "acs": changed(_USUAL, pheromone_rule="colony-system", q0=0.9, ants=10),
}


def solve(
    function: Callable[..., float],
    data: Any = None,
    components: int | None = None,
    *,
    maximise: bool = False,
    best_known: float | None = None,
    method: str = DEFAULT_METHOD,
    seed: int = 0,
    iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **parameters: Any,
) -> Result:
    """Let a colony of your ants search. Ctrl-C, or Jupyter's stop button, returns the best so far.

    Args:
        function: one ant. It takes ``(ant, data)``, builds a solution with :func:`choose`, and returns its cost. With
            ``@numba.njit`` it runs at compiled speed and on all threads.
        data: what the function needs to know. For numba, that is numbers, arrays and tuples of these.
        components: how many there are. They are numbered from 0.
        maximise: whether the function returns a value, of which more is better.
        best_known: the optimum, or the best cost or value that anyone has found. It gives the result a ``gap``.
        method: ``"ant-system"``, ``"elitist"``, ``"rank"``, ``"mmas"`` or ``"acs"``.
        seed, iterations, time_limit, threads, progress: as in :func:`antvrp.solve`. The default is 100 iterations.
        parameters: those of the colonies, such as ``ants``, ``alpha``, ``rho`` or ``callback``.

    Raises:
        InputError: for a bad parameter, and for an ant that breaks a condition of :func:`choose` or returns NaN.
    """
    problem = checked_problem(function, data, components, maximise)
    best_known = None if best_known is None else checks.number("best_known", best_known, -np.inf)
    run = BaseRun(name_of(function), **checked_limits(seed, iterations, time_limit, threads, progress))
    settings = configure(method, parameters, problem)
    run.trails = np.ones(problem["components"])
    if settings.initial_trail is not None:
        run.trails *= settings.initial_trail
    return changed(_search(run, problem, method, settings, settings.initial), best_known=best_known)


def resume(
    result: Result,
    *,
    iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **changes: Any,
) -> Result:
    """Let a colony go on from where it stopped, as :func:`antvrp.resume` does."""
    if not isinstance(result, Result):
        raise InputError(f"aco.resume needs the Result of aco.solve, not {type(result).__name__}")
    lost = [name for name, value in result.problem.items() if isinstance(value, LostFunction) and name in changes]
    problem = checked_problem(**resumed_arguments(result.problem, {name: changes.pop(name) for name in lost}))
    if lost == ["function"] and result.checksum != _checksum(problem):
        warnings.warn("this is not the ant that was lost; the best cost holds only if both agree on it", stacklevel=2)
    elif _has_changed(result, problem):
        raise InputError(f"this result cannot be resumed: {_CHANGED}; call solve with initial_trail=result.trails")
    settings = configure(result.method, resumed_arguments(result.arguments, changes), problem)
    history = result.history.to_dict("records")
    run = BaseRun(result.name, **checked_limits(result.seed, iterations, time_limit, threads, progress))
    run.go_on_from(result, history)
    return changed(_search(run, problem, result.method, settings, result), best_known=result.best_known)


def gradient(
    function: Callable[..., float], data: Any, log_trails: Any, *, ants: int = 30, seed: int = 0
) -> tuple[float, np.ndarray]:
    """The mean cost of some ants, and an estimate of its gradient with respect to ``log_trails``.

    The ants choose with alpha = beta = 1. Each runs twice with the same random numbers: first for its cost, and then
    to add ``(chosen - probability) * (cost - mean cost)`` to the component of each option in each of its choices. The
    sum is divided by ``ants - 1``, which makes this score-function estimate unbiased.

    Args:
        function, data: as in :func:`solve`.
        log_trails: the logarithm of each component's trail. An array of any shape is read row by row, and the gradient
            has the same shape.
        ants: at least 2.
        seed: give each step of a training another.
    """
    logs = checked_log_trails(log_trails)
    checked_problem(function, data, logs.size, False)
    settings = ColonySettings(ants=checks.whole("ants", ants, 2, _MOST_ANTS), alpha=1.0, beta=1.0, q0=0.0)
    population = _population(
        BaseRun(name_of(function), seed=checks.whole("seed", seed)), function, data, False, settings
    )
    population.follow_logarithms(logs.ravel())
    population.build_and_improve()
    costs = population.costs.copy()
    if not np.isfinite(mean := costs.mean()):
        raise InputError(f"{name_of(function)} returned inf; for a gradient, give an ant that fails a finite cost")
    population.advantages, population.gradient = (costs - mean) / (len(costs) - 1), np.zeros(logs.size)
    population.build_and_improve()
    if not np.array_equal(costs, population.costs):
        cause = "it may draw numbers only with aco.choose, np.random or random, and must not keep a state"
        raise InputError(f"{name_of(function)} did not repeat its costs when the same ants ran again; {cause}")
    return float(mean), population.gradient.reshape(logs.shape)


def checked_problem(function: Any, data: Any, components: Any, maximise: Any) -> dict[str, Any]:
    if not callable(function):
        raise InputError(f"the ant must be a function that takes (ant, data), not {checks.brief(function)}")
    checks.call(getattr(function, "py_func", function), f"{name_of(function)} is called with (ant, data)", 2)
    count = checks.whole("components", components, 1, _MOST_COMPONENTS)
    return {"function": function, "data": data, "components": count, "maximise": checks.flag("maximise", maximise)}


def configure(method: str, parameters: dict[str, Any], problem: dict[str, Any]) -> ColonySettings:
    """The method's settings with these parameters in place of its defaults, checked."""
    defaults = METHODS[checks.choice("method", method, METHODS)]
    defaults.refuse_unknown(parameters, "aco.solve, which has maximise, seed and the limits")
    given = defaults.with_parameters({name: resolved(name, value) for name, value in parameters.items()})
    settings = given.checked_for(
        checks.whole("ants", defaults.ants if given.ants is None else given.ants, 1, _MOST_ANTS)
    )
    trail, initial = settings.initial_trail, settings.initial
    if isinstance(trail, Real | str):
        trail = checks.positive("initial_trail", trail)
    elif trail is not None:
        trail = checked_component_trails(problem["components"], trail, "initial_trail")
    if initial is not None and not (isinstance(initial, Result) and initial.is_for(problem)):
        raise InputError("initial must be a Result of aco.solve with the same ant, data, components and maximise")
    if initial is not None and _has_changed(initial, problem):
        raise InputError(f"initial must be a Result for the same ant, data and values: {_CHANGED}")
    return changed(settings, initial_trail=trail)


def _checksum(problem: dict[str, Any]) -> str:
    return Fingerprint(problem["function"], problem["data"], follows=is_users).digest


def _has_changed(result: Result, problem: dict[str, Any]) -> bool:
    if isinstance(result.checksum, int):
        warnings.warn(
            "this result is from an earlier antvrp; its cost holds only if the ant is unchanged", stacklevel=3
        )
        return False
    return result.checksum != _checksum(problem)


def _search(
    run: BaseRun, problem: dict[str, Any], method: str, settings: ColonySettings, earlier: Result | None
) -> Result:
    if run.default_budget:
        run.iterations = len(run.history) + _ITERATIONS
    with clock.stopped():
        ants = _population(run, problem["function"], problem["data"], problem["maximise"], settings)
    if earlier is not None:
        ants.start_from(earlier.solution, earlier.first_ants)
    level = settings.initial_trail if isinstance(settings.initial_trail, float) else 1.0
    run.perform(partial(colony.iterate, run, ants, settings.with_rule_bound(), level))
    story = run.report(method, settings)
    return Result(
        solution=ants.best,
        problem=Parameters(problem),
        first_ants=ants.first_ants,
        checksum=_checksum(problem),
        **story,
    )


def _population(run: BaseRun, function: Any, data: Any, maximise: bool, settings: ColonySettings) -> OwnPopulation:
    # The paper's high initial trail suits its alpha of 5. With an alpha of 1 it only delays the learning.
    initial_level = partial(pheromone.initial_level, settings, head_start=0.1)
    return OwnPopulation(run, function, data, maximise, settings, initial_level)
