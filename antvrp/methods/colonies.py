"""The parts of a colony for routing: their defaults, and which of them go together."""

import warnings
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from numbers import Real
from typing import Any, ClassVar, Self

from antvrp import pheromone
from antvrp.colony import Colony
from antvrp.construction import CONSTRUCTIONS, VISIBILITIES, DecisionRule, candidate_count, usable_heuristic
from antvrp.kernels.improve.moves import move_kinds
from antvrp.kernels.improve.own_search import is_python_function
from antvrp.kernels.sorting import CANDIDATES
from antvrp.methods.method import Method, plan_of
from antvrp.model import InputError, Instance, Solution, checks
from antvrp.model.arc_values import checked_trails
from antvrp.model.instance import ASKED, check_salesman, is_salesman
from antvrp.model.settings import NO_PARAMETER, ColonySettings
from antvrp.runtime.run import Run
from antvrp.savings import clarke_wright

MAX_CUSTOMERS = 2_000


@dataclass(frozen=True, kw_only=True)
class ColonyMethod(Method, ColonySettings):
    """With these defaults it is ``sbas``. docs/colonies.md explains each."""

    k: int | None = None
    construction: str = "savings"
    heuristic: Any = None
    visibility: str | None = None
    resort: bool = False
    local_search: str | Callable[..., Any] = "swap+2-opt"
    default_iterations: int | None = field(default=None, metadata=NO_PARAMETER)  # else 2n
    on_a_salesman: tuple[tuple[str, Any], ...] = field(default=(), metadata=NO_PARAMETER)  # defaults that differ there
    honours: ClassVar[tuple[str, ...]] = ASKED

    def with_parameters(self, parameters: dict[str, Any]) -> Self:
        chosen = super().with_parameters(parameters)
        rule = chosen.pheromone_rule
        if isinstance(rule, str) and rule == "colony-system" and "initial_trail" not in parameters:
            return replace(chosen, initial_trail=None)  # this rule only works from a trail far below 1 / cost
        return chosen

    def checked(self, instance: Instance) -> Self:
        chosen = self._for_a_salesman() if is_salesman(instance) else self
        most = checks.MAX_MATRIX_CUSTOMERS if chosen.construction == "tour" else MAX_CUSTOMERS
        checks.size(instance.n, most, "one colony", "; the methods 'focused' and 'd-ants' take more")
        filled = chosen.checked_parts(instance, instance.n)
        return filled if filled.construction == "walk" else replace(filled, k=candidate_count(instance, filled.k))

    def _for_a_salesman(self) -> Self:
        """Whoever asks for another construction, or for a part of one, keeps the usual defaults."""
        if self.resort or self.visibility or ("construction" in self.given and self.construction != "tour"):
            return self
        return replace(self, **{name: value for name, value in self.on_a_salesman if name not in self.given})

    def checked_parts(self, instance: Instance, size: int) -> Self:
        """``size`` is the number of customers that one colony gets."""
        if self._has_near_moves:
            check_salesman(instance, "the local search 'neighbours'")
        elif callable(self.local_search) and is_python_function(self.local_search):
            checks.call(self.local_search, "local_search is called with (solution), unless it has @numba.njit", 1)
        if callable(self.heuristic):
            checks.call(self.heuristic, "heuristic is called with (instance)", 1)
        ants = max(size, 1) if self.ants is None else checks.whole("ants", self.ants, 1, 10**8 // (size + 100))
        return replace(
            self._checked_construction(instance).checked_for(ants),
            initial_trail=self._checked_initial_trail(instance),
            initial=None if self.initial is None else _complete_plan(instance, self.initial),
        )

    @property
    def _has_near_moves(self) -> bool:
        return not callable(self.local_search) and "neighbours" in move_kinds(self.local_search)

    def _checked_construction(self, instance: Instance) -> Self:
        construction = checks.choice("construction", self.construction, CONSTRUCTIONS)
        filled = replace(self, k=None if self.k is None else checks.whole("k", self.k, 1))
        checks.flag("resort", self.resort)
        if construction != "savings":
            filled = filled.without(
                "resort", False, f"the construction {construction!r} has no savings list to re-sort"
            )
        if construction == "tour":
            check_salesman(instance, "the construction 'tour'")
            filled = replace(filled, k=filled.k or CANDIDATES)
        if construction == "walk":
            filled = filled.without("k", None, "in the construction 'walk' every customer that fits is a candidate")
        if construction != "nearest-neighbour":
            filled = filled.without("visibility", None, "it belongs to the construction 'nearest-neighbour'")
        elif self.heuristic is not None:
            filled = filled.without("visibility", None, "heuristic takes its place")
        else:
            visibility = "savings" if self.visibility is None else self.visibility
            filled = replace(filled, visibility=checks.choice("visibility", visibility, VISIBILITIES))
        if self.heuristic is not None and not callable(self.heuristic):
            filled = replace(filled, heuristic=self._heuristic_for(instance))
        return filled

    def _checked_initial_trail(self, instance: Instance) -> Any:
        if self.initial_trail is None:
            return None
        if isinstance(self.initial_trail, Real | str):
            return checks.positive("initial_trail", self.initial_trail)
        return self.checked_trail_array(instance)

    def checked_trail_array(self, instance: Instance) -> Any:
        if hasattr(self.initial_trail, "toarray"):
            advice = "pass 1 + trails.toarray(), so that the other arcs keep a chance"
            raise InputError(f"a sparse initial_trail is a master trail of d-ants; for one colony, {advice}")
        trails = checked_trails(instance, self.initial_trail, "initial_trail")
        if self.pheromone_rule in ("max-min", "colony-system"):
            upper = pheromone.highest_trail(
                replace(self, rho=checks.number("rho", self.rho, 0, 1)), clarke_wright(instance).cost
            )
            if trails.min() > 2 * upper:
                cause = f"the rule {self.pheromone_rule!r} works with trails of up to about {upper:.2g}"
                warnings.warn(f"initial_trail is too strong on every arc: {cause}; scale the array", stacklevel=5)
        return trails

    def _heuristic_for(self, instance: Instance) -> Any:
        array = usable_heuristic(instance, self.construction, self.heuristic)
        if instance.n > 1 and not (array[1:, 1:] > 0).any():
            raise InputError("heuristic has no positive value between two customers; a larger value is a better arc")
        return array

    def colony(self, instance: Instance) -> Colony:
        """The parts as the loop takes them."""
        heuristic = self._heuristic_for(instance) if callable(self.heuristic) else self.heuristic
        decision_rule = DecisionRule(
            self.construction, heuristic, self.k, self.alpha, self.beta, self.q0, self.resort, self.visibility
        )
        level = self.initial_trail if isinstance(self.initial_trail, float) else None
        return Colony(replace(self.with_rule_bound(), initial_trail=level), decision_rule, self.local_search)

    def search(self, run: Run) -> None:
        self.start(run)
        self.colony(run.instance).search(run)

    def start(self, run: Run) -> None:
        """Give the run its default budget, and the initial plan and trails unless it is resumed with its own."""
        if run.default_budget:
            run.iterations = len(run.history) + (self.default_iterations or max(2 * run.instance.n, 1))
        run.best = run.best or self.initial
        if run.trails is None and not isinstance(self.initial_trail, float | None):
            run.trails = self.initial_trail.copy()


def _complete_plan(instance: Instance, given: Any) -> Solution:
    plan = plan_of(instance, given)
    if sorted(c for route in plan.routes for c in route) != list(range(1, instance.n + 1)):
        advice = "--method focused mends such a plan, and --insert-only adds the new stops"
        raise InputError(f"initial must visit every customer once ({plan.violations[0]}); {advice}")
    return plan
