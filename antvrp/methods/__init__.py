"""``solve`` and ``resume``. The methods behind them are listed in ``table``."""

import warnings
from collections.abc import Callable
from functools import cache
from importlib import import_module
from typing import Any, TypeVar

import antvrp
from antvrp import savings
from antvrp.kernels.rules.compiled_answers import disagreement
from antvrp.methods.insertion import Insertion
from antvrp.methods.method import Method
from antvrp.methods.table import METHODS, configure, default_for
from antvrp.model import InputError, Instance, Result, Solution, Vehicle, violations
from antvrp.model.instance import FLEET, RULES, WINDOWS, beyond_the_paper, is_salesman, refuse_features
from antvrp.model.own_problem import OwnResult
from antvrp.model.parameters import name_of
from antvrp.model.result import resumed_arguments
from antvrp.runtime import clock
from antvrp.runtime.run import Run, checked_limits

__all__ = ["resume", "solve"]

AnyResult = TypeVar("AnyResult", Result, OwnResult)


def solve(
    instance: Instance,
    method: str | Callable[..., Any] | None = None,
    *,
    seed: int = 0,
    iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **parameters: Any,
) -> Result:
    """Search for short routes. Ctrl-C, or Jupyter's stop button, returns the best so far.

    Args:
        method: the colonies ``sbas``, ``stochastic-savings``, ``savings-ants``, ``standard-as``, ``ant-system``,
            ``mmas``, ``acs`` and ``d-ants``; ``clarke-wright``, ``exact`` or ``focused``; or a function of your own,
            ``(instance, *, seed, time_limit, **parameters)``, that returns a Solution or routes. The default is
            ``sbas``, or ``focused`` for time windows, ``vehicles``, open routes and route rules.
        seed: the same seed and iteration count give the same routes, whatever the number of threads.
        iterations: stop after this many.
        time_limit: stop after this many seconds, counted from the call but without compiling. With neither limit,
            the method's own default applies: 2n iterations for the paper's colonies.
        threads: by default the environment variable ANTVRP_THREADS, else one for each core.
        progress: whether a run of over two seconds shows a bar; by default it does in a terminal and in Jupyter.
        parameters: the method's own, such as ``alpha=0``. docs/methods.md and docs/colonies.md list them.
            With ``initial=plan, insert_only=True``, the stops that the plan lacks are inserted, and no other moves.

    Raises:
        InputError: for an unknown method or parameter, a bad value, or an instance too large for the method.
    """
    if not isinstance(instance, Instance):
        raise InputError(f"solve needs an Instance, such as antvrp.load(...) returns, not {type(instance).__name__}")
    run = Run(instance, **checked_limits(seed, iterations, time_limit, threads, progress))
    if method is None:
        method, features = default_for(instance), [each for each in beyond_the_paper(instance) if each != RULES]
        if features and not parameters.get("insert_only"):
            warnings.warn(f"the method is {method}, the default for {' and '.join(features)}", stacklevel=2)
    with clock.stopped():  # this may import the user's module
        chosen = configure(method, parameters, iterations=run.iterations, threads=threads and run.threads)
    name = method if isinstance(method, str) else name_of(method)
    return _search(run, chosen, "insert-only" if isinstance(chosen, Insertion) else name)


def resume(
    result: AnyResult,
    *,
    iterations: int | None = None,
    time_limit: float | None = None,
    threads: int | None = None,
    progress: bool | None = None,
    **changes: Any,
) -> AnyResult:
    """Let a colony go on from where it stopped, for ``iterations`` or ``time_limit`` more.

    It keeps its parameters, trails, best plan and random numbers, so 20 iterations and 20 more give the same result
    as 40. The history and the counts include the earlier run. ``changes`` are parameters that differ from now on.
    """
    if isinstance(result, OwnResult):
        return antvrp.aco.resume(
            result, iterations=iterations, time_limit=time_limit, threads=threads, progress=progress, **changes
        )
    if not isinstance(result, Result):
        raise InputError(f"resume needs the Result of a colony, not {type(result).__name__}")
    if result.trails is None or result.method not in METHODS:
        raise InputError(f"this result of {result.method} has no trails, so it cannot be resumed")
    arguments, history = resumed_arguments(result.arguments, changes), result.history.to_dict("records")
    if is_salesman(result.instance) and result.parameters.get("construction", "tour") != "tour":
        arguments.setdefault("construction", result.parameters["construction"])  # an earlier version's default
    chosen = configure(result.method, arguments)
    run = Run(result.instance, **checked_limits(result.seed, iterations, time_limit, threads, progress))
    run.go_on_from(result, history)
    run.best = Solution(result.instance, result.routes, vehicles=result.solution.vehicles)  # a rule may have changed
    if result.instance.rules and (run.best.cost, run.best.violations) != (result.cost, result.solution.violations):
        run.leader = result.leader[:1]  # only the count of restarts still holds
    return _search(run, chosen, result.method)


def _search(run: Run, method: Method, name: str) -> Result:
    instance = run.instance
    refuse_features(instance, f"the method {name!r}", method.honours)
    if instance.n and instance.rules:  # a rule's first call may build a matrix, which belongs to the solve's time
        instance.rulebook.verdicts([1], 0)
    with clock.stopped():
        if method.has_kernels:
            method.compile_rules(instance)
        for library in method.libraries:
            import_module(library)
        if instance.n > savings.FULL_LIST_UP_TO or instance.vehicles is not None:
            import_module("scipy.spatial" if instance.vehicles is None else "scipy.optimize")
    method = method.checked(instance)

    def search() -> None:
        method.search(run)
        if run.stopped == "time limit" and len(run.history) < 2 and name in METHODS and name != "exact":
            _compile_the_rest(name, *beyond_the_paper(instance))

    run.perform(search)
    solution = run.best or Solution(instance, [[c] for c in range(1, instance.n + 1)])
    _ = solution.violations  # the check, outside the kernels, belongs to the solve's time
    if driven := violations.no_road_driven(solution):
        warnings.warn(driven, stacklevel=3)
    if method.has_kernels and instance.rules and (doubt := disagreement(solution)):
        warnings.warn(doubt, stacklevel=3)
    return Result(solution=solution, bound=run.bound, **run.report(name, method))


@cache
@clock.stopped()
def _compile_the_rest(name: str, *features: str) -> None:
    """A benchmark may begin with a very short run, so that later ones need not compile. This solves a tiny problem."""
    toy = Instance(
        demands=[0, 1, 1, 1, 1],
        capacity=2,
        coordinates=[[0, 0], [1, 2], [2, 2], [2, 1], [3, 0]],
        time_windows=[[0, 99]] * 5 if WINDOWS in features else None,
        vehicles=[Vehicle(2)] if FLEET in features else None,
        rules=[lambda route, problem, vehicle: (0.0, 0.0)] * (RULES in features),
    )
    METHODS[name].checked(toy).search(Run(toy, iterations=1))
