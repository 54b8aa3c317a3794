"""What ``solve`` asks of a method, and how a researcher's function becomes one."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from antvrp.kernels.rules import asking
from antvrp.model import InputError, Instance, Result, Solution
from antvrp.model.instance import ASKED, FEATURES
from antvrp.model.parameters import name_of
from antvrp.model.saved_plan import SavedPlan
from antvrp.model.settings import Settings
from antvrp.runtime.run import Run


@dataclass(frozen=True, kw_only=True)
class Method(Settings):
    """Parameters that can check themselves and search."""

    honours: ClassVar[tuple[str, ...]] = ()  # of the instance's FEATURES
    has_kernels: ClassVar[bool] = True  # else it only calls the rules from Python
    libraries: ClassVar[tuple[str, ...]] = ()  # that it imports, which should not count as time of the search

    def checked(self, instance: Instance) -> Self:
        """These parameters, validated, with the defaults that depend on the instance filled in."""
        return self

    def search(self, run: Run) -> None:
        """Leave the best solution in ``run.best``."""
        raise NotImplementedError

    def compile_rules(self, instance: Instance) -> None:
        """Those of the instance, as they are now. For the colonies, time windows are one more."""
        asking.compile_rules(instance, with_windows=False)
        if self.honours == ASKED and instance.time_windows is not None:
            asking.compile_rules(instance, with_windows=True)


def plan_of(instance: Instance, given: Any) -> Solution:
    """A Result, a Solution or routes, as a solution of this instance. Stops are matched by their ids."""
    given = given.solution if isinstance(given, Result) else given
    if not isinstance(given, Solution):
        return Solution(instance, given)
    same_fleet = instance.vehicles == given.instance.vehicles
    if given.instance.labels != instance.labels:
        saved = SavedPlan.of(given)
        return (saved if same_fleet or given.instance.vehicles else saved._replace(vehicles=None)).on(instance)
    return Solution(instance, given.routes, vehicles=given.vehicles if same_fleet else None)


@dataclass(frozen=True, kw_only=True)
class OwnMethod(Method):
    """``limits`` holds ``iterations`` and ``threads``, if the call gave them."""

    function: Callable[..., Any]
    arguments: dict[str, Any]
    limits: dict[str, int]
    honours: ClassVar[tuple[str, ...]] = FEATURES  # its answer is checked against them
    has_kernels: ClassVar[bool] = False

    @property
    def parameters(self) -> dict[str, Any]:
        return dict(self.arguments)

    def checked(self, instance: Instance) -> Self:
        try:
            inspect.signature(self.function).bind(instance, seed=0, time_limit=None, **self._keywords())
        except TypeError as fault:
            form = "(instance, *, seed, time_limit, **parameters)"
            raise InputError(f"the method {name_of(self.function)} is called as {form}: {fault}") from None
        return self

    def _keywords(self) -> dict[str, Any]:
        keywords = self.arguments | self.limits
        if keywords.get("threads") == 1 and "threads" not in inspect.signature(self.function).parameters:
            del keywords["threads"]  # a function that knows nothing of threads runs on one
        return keywords

    def search(self, run: Run) -> None:
        answer = self.function(run.instance, seed=run.seed, time_limit=run.time_limit, **self._keywords())
        try:
            run.best = best = plan_of(run.instance, answer)
        except InputError as fault:
            raise InputError(f"the method {name_of(self.function)} must return a Solution or routes: {fault}") from None
        run.solutions, run.stopped = 1, "finished"
        run.record(best.cost, best.cost, best.cost)
