"""``d-ants``, after Reimann, Doerner and Hartl (2004): small colonies on groups of neighbouring routes.

In each iteration the plan lays pheromone on a master trail and is cut into groups. A colony solves each group
anew, on trails that start from the master trail, and its best routes replace the group's if they are better.

The *master trail* says for each arc how much the recent plans used it, from 0 to 1. It is a sparse array. A plan has
fewer than 2n arcs, and a trail that has faded is dropped, so memory grows with n.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import takewhile
from typing import Any, ClassVar, NamedTuple, Self

import numpy as np

from antvrp.colony import Colony, Iteration
from antvrp.kernels.improve.own_search import is_python_function
from antvrp.methods.colonies import MAX_CUSTOMERS, ColonyMethod
from antvrp.methods.route_groups import Routes, as_instance, fleet_shares, neighbouring_routes
from antvrp.model import InputError, Instance, Solution, checks
from antvrp.model.arc_values import checked_trails
from antvrp.model.settings import NO_PARAMETER
from antvrp.model.solution import walk_of
from antvrp.pheromone import initial_level
from antvrp.runtime.run import Run, standing
from antvrp.savings import clarke_wright, savings_matrix

_SHARE_OF_LEVEL = 0.05  # of the rule's usual initial trail: a colony that lives for a few iterations must learn at once
_DEMAND_WEIGHT = 2.5  # at most; see `_packing_savings`
_PERSISTENCE = 0.75  # of the master trail
_FADED = 0.01


class _Group(NamedTuple):
    routes: Routes
    vehicles: int | None
    seed: int


@dataclass(frozen=True, kw_only=True)
class DAnts(ColonyMethod):
    """The parts are those of each group's colony. docs/colonies.md explains what differs."""

    ants: int | None = 12
    alpha: float = 3
    beta: float = 6
    sigma: int | None = 4
    rho: float = 0.6
    k: int | None = 7
    local_search: str | Callable[..., Any] = "2-opt*+swap+or-opt"
    group_size: int = 60
    group_iterations: int = 5
    default_iterations: int | None = field(default=200, metadata=NO_PARAMETER)
    libraries: ClassVar[tuple[str, ...]] = ("scipy.sparse",)

    def checked(self, instance: Instance) -> Self:
        size = checks.whole("group_size", self.group_size, 1, 500)
        return replace(
            self.checked_parts(instance, size),
            group_size=size,
            group_iterations=checks.whole("group_iterations", self.group_iterations, 1),
        )

    def checked_trail_array(self, instance: Instance) -> Any:
        return new_master(instance, self.initial_trail)

    def search(self, run: Run) -> None:
        instance = run.instance
        self.start(run)
        run.best = plan = run.best or clarke_wright(instance)
        if run.trails is None:
            run.trails = new_master(instance)
        if (longest := max(map(len, plan.routes), default=0)) > MAX_CUSTOMERS:
            raise InputError(f"a route of {longest:,} customers is too long for a colony of d-ants; use 'focused'")
        colony = replace(self, callback=None).colony(instance)
        if is_python_function(self.local_search) or callable(self.pheromone_rule):
            run.threads = 1  # the user's functions need not be thread-safe

        while not run.should_stop():
            began = run.seconds
            run.trails = updated(run.trails, plan, instance.symmetric and self.construction != "walk")
            outcomes = run.in_parallel(partial(self._improve, run, colony), self._groups(run, plan))
            if outcomes:
                run.best = plan = Solution(instance, [route for routes, _ in outcomes for route in routes])
            run.solutions += sum(ants for _, ants in outcomes)
            run.record(plan.cost, plan.cost, plan.cost)
            run.warn_if_long((run.seconds - began) * (run.iterations or 0))
            if self.callback is not None:
                seen = Iteration(len(run.history), np.array([plan.cost]), plan, run.trails.copy(), [plan].copy)
                run.stop_if(self.callback(seen))

    def _groups(self, run: Run, plan: Solution) -> list[_Group]:
        """Empty if time runs out first."""
        instance, rng = run.instance, np.random.default_rng([run.seed, len(run.history)])
        routes = [np.array(route) for route in plan.routes]
        groups = neighbouring_routes(instance, routes, self.group_size, rng) if routes else ()
        found = list(takewhile(lambda _: run.seconds_left > 0, groups))
        if not found or run.seconds_left <= 0:
            return []
        fleets = [None] * len(found) if instance.max_vehicles is None else fleet_shares(instance, found, rng).tolist()
        return list(map(_Group, found, fleets, rng.integers(2**63, size=len(found)).tolist()))

    def _improve(self, run: Run, colony: Colony, group: _Group) -> tuple[Routes, int]:
        """The better of the group's routes and a colony's, and the number of ants that it took."""
        if run.seconds_left <= 0:
            return group.routes, 0
        try:
            nodes, present = as_instance(run.instance, group.routes, group.vehicles)
        except InputError:  # the plan breaks a limit, and this group alone cannot mend that
            return group.routes, 0
        small, rule = present.instance, colony.decision_rule
        if rule.heuristic is not None:
            rule = replace(rule, heuristic=rule.heuristic[np.ix_(nodes, nodes)])
        elif rule.construction == "savings":
            rule = replace(rule, heuristic=_packing_savings(small, np.random.default_rng(group.seed)))

        level = colony.settings.initial_trail or _SHARE_OF_LEVEL * initial_level(self, small.n, present.cost)
        own = Run(small, seed=group.seed, iterations=self.group_iterations, time_limit=run.seconds_left)
        own.trails = level * (1 + run.trails[nodes][:, nodes].toarray(order="C"))
        replace(colony, decision_rule=rule).search_from(own, level, None)
        if own.best is None or standing(own.best) >= standing(present):
            return group.routes, own.solutions
        return [nodes[list(route)] for route in own.best.routes], own.solutions


def _packing_savings(instance: Instance, rng: np.random.Generator) -> np.ndarray:
    """The savings, plus a bonus for large demands, whose weight is drawn for each colony.

    Ants that join heavy customers first can fill their vehicles better (as in Altınel and Öncan's savings, 2005).
    """
    savings, share = savings_matrix(instance), instance.demands / instance.capacity
    bonus = rng.uniform(0, _DEMAND_WEIGHT) * np.median(instance.distance_matrix[0]) * (share[:, None] + share)
    return np.where(savings > 0, savings + bonus, 0)


def new_master(instance: Instance, given: Any = None) -> Any:
    """An empty one; or a sparse array as it is; or a full array, with its weakest trail as 0 and its strongest as 1."""
    from scipy import sparse

    shape = (instance.n + 1, instance.n + 1)
    if given is None:
        return sparse.csr_array(shape)
    if not sparse.issparse(given):
        full = checked_trails(instance, given, "initial_trail")
        return _without_faded(sparse.csr_array((full - full.min()) / (np.ptp(full) or 1)))
    master = sparse.csr_array(given, dtype=float, copy=True)
    if master.shape != shape:
        raise InputError(f"initial_trail must have shape {shape}, not {master.shape}")
    if not np.all((master.data >= 0) & (master.data <= 1)):
        raise InputError("a sparse initial_trail is a master trail of d-ants, with values from 0 to 1")
    return master


def updated(master: Any, plan: Solution, both_ways: bool) -> Any:
    """All trails fade, and those of the plan's arcs move towards 1."""
    from scipy import sparse

    walk = walk_of(plan.routes)
    used = sparse.csr_array((np.ones(len(walk) - 1), (walk[:-1], walk[1:])), master.shape)
    if both_ways:
        used = used.maximum(used.T)
    return _without_faded(_PERSISTENCE * master + (1 - _PERSISTENCE) * used)


def _without_faded(master: Any) -> Any:
    master.data[master.data < _FADED] = 0
    master.eliminate_zeros()
    return master
