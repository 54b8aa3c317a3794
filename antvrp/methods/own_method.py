"""A researcher's own method: a function that is timed and checked like the package's."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from antvrp.methods.method import Method, plan_of
from antvrp.model import InputError, Instance
from antvrp.model.instance import FEATURES
from antvrp.model.parameters import name_of
from antvrp.runtime.run import Run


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
