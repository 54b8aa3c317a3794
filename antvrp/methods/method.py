"""What ``solve`` asks of a method."""

from dataclasses import dataclass
from typing import Any, ClassVar, Self

from antvrp.kernels.rules import asking
from antvrp.model import Instance, Result, Solution
from antvrp.model.instance import ASKED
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
