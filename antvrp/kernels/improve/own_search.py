"""A researcher's own local search: a Python function on solutions, or a numba function on tours.

What it returns is checked before any kernel reads it, since kernels have no bounds checks.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numba
import numpy as np
from numba.extending import is_jitted

from antvrp.kernels.tours import Problem, cost_and_faults, per_instance, problem_of, to_solution
from antvrp.model import InputError, Instance, Result, Solution, checks
from antvrp.model.solution import walk_of
from antvrp.model.validation import frozen
from antvrp.runtime import user_code
from antvrp.runtime.jit import inline, kernel

_SIGNATURE = "a numba local_search takes (tour, problem, seed), changes the tour in place and returns nothing"


def is_python_function(search: Any) -> bool:
    return callable(search) and not is_jitted(search)


def own_search_for(search: Callable[..., Any], instance: Instance) -> Callable[[np.ndarray, np.ndarray], None]:
    """The search as it is now, as a function of tours and their random streams. It improves each tour in place."""
    return partial(_apply, search, _compiled_loop(search, instance) if is_jitted(search) else None, instance)


def _apply(search: Callable[..., Any], loop: Any, instance: Instance, tours: np.ndarray, streams: np.ndarray) -> None:
    walks = tours.astype(np.int64)
    if loop is not None:
        seeds = (streams >> np.uint64(32)).astype(np.int64)
        with user_code.running("the local_search", search):
            loop(walks, _read_only_problem(instance), seeds)
    else:
        for tour, walk in zip(tours, walks, strict=True):
            before = to_solution(instance, tour)
            if (after := search(before)) is not before:
                _write_answer(instance, after, walk)
    suspect = np.zeros(len(tours), dtype=bool)
    if _take_back(problem_of(instance), walks, tours, suspect, np.empty((2, instance.n + 1))):
        for walk in walks[suspect]:
            _refuse_if_infeasible(instance, walk)


def _compiled_loop(search: Any, instance: Instance) -> Callable[..., None]:
    """A compiled loop that calls the numba function for each ant, without the GIL."""
    checks.call(search.py_func, _SIGNATURE, 3)
    try:
        return user_code.compiled_with(_loop, "the local_search", search, (_problem_type(instance),)).entry_point
    except InputError as fault:
        raise InputError(f"{_SIGNATURE}; this one could not compile: {fault}") from None


def _loop(search: Any, problem_type: Any) -> Any:
    @user_code.when_compiling
    def check() -> bool:
        if (returned := user_code.returned_by(search, numba.int64[::1], problem_type, numba.int64)) != numba.none:
            raise InputError(f"it returns {returned}")
        return True

    def improve_each(walks: np.ndarray, problem: Problem, seeds: np.ndarray) -> None:
        check()
        for ant in range(len(walks)):
            search(walks[ant], problem, seeds[ant])

    return improve_each, (numba.int64[:, ::1], problem_type, numba.int64[::1]), {"nogil": True}


@per_instance
def _read_only_problem(instance: Instance) -> Problem:
    """The user's function does not get the rules. What it returns is checked against them."""
    problem = problem_of(instance)
    cost, time, demand = (frozen(array.view()) for array in (problem.cost, problem.time, problem.demand))
    return problem._replace(cost=cost, time=time, demand=demand, has_rules=(), rules=None)


@per_instance
def _problem_type(instance: Instance) -> Any:
    return numba.typeof(_read_only_problem(instance))


def _write_answer(instance: Instance, answer: Any, walk: np.ndarray) -> None:
    if answer is None:
        raise InputError("local_search must return a Solution or a list of routes")
    solution = answer.solution if isinstance(answer, Result) else answer
    stops = walk_of((solution if isinstance(solution, Solution) else Solution(instance, solution)).routes)
    if len(stops) > len(walk):
        _refuse_if_infeasible(instance, stops)
    walk[: len(stops)] = stops
    walk[len(stops) :] = 0


def _refuse_if_infeasible(instance: Instance, walk: np.ndarray) -> None:
    routes = [route[route != 0] for route in np.split(walk, np.flatnonzero(walk == 0))]
    try:
        violations = Solution(instance, routes).violations
    except InputError as fault:
        violations = (str(fault),)
    if violations:
        raise InputError(f"local_search returned an infeasible solution: {violations[0]}")


@kernel
def _take_back(
    problem: Problem, walks: np.ndarray, tours: np.ndarray, suspect: np.ndarray, scratch: np.ndarray
) -> bool:
    """Copy the walks to the tours. Marks those that lost a customer or their feasibility, and says if there are any."""
    found = False
    for ant in range(len(tours)):
        walk, tour = walks[ant], tours[ant]
        changes = 0
        for at in range(len(tour)):
            changes += walk[at] != tour[at]
        if changes and _visits_each_once(walk, scratch[0]):
            was_feasible = cost_and_faults(problem, tour, scratch)[1] == 0
            _copy_without_empty_routes(walk, tour)
            suspect[ant] = was_feasible and cost_and_faults(problem, tour, scratch)[1] > 0
        elif changes:
            suspect[ant] = True
        found |= suspect[ant]
    return found


@inline
def _visits_each_once(walk: np.ndarray, visits: np.ndarray) -> bool:
    for c in range(len(visits)):
        visits[c] = 0
    for c in walk:
        if not 0 <= c < len(visits):
            return False
        visits[c] += 1
    once = 0
    for c in range(1, len(visits)):
        once += visits[c] == 1
    return once == len(visits) - 1


@inline
def _copy_without_empty_routes(walk: np.ndarray, tour: np.ndarray) -> None:
    end = 0
    for c in walk:
        if c or tour[end]:
            end += 1
            tour[end] = c
    for rest in range(end + 1, len(tour)):
        tour[rest] = 0
