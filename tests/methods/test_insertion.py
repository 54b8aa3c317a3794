from itertools import chain

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import antvrp
from antvrp import InputError, Solution
from antvrp.methods.focused.start import first_plan
from antvrp.model.fleet import Fleet
from tests.working_days import working_day


def without(plan, stops):
    routes = [[c for c in route if c not in stops] for route in plan.routes]
    return Solution(plan.instance, routes, vehicles=plan.vehicles)


def completions(instance, routes, stops):
    """Every way to insert the stops. `routes` are by vehicle."""
    if not stops:
        yield Solution(instance, routes.values(), vehicles=list(routes))
        return
    fleet = Fleet(instance)
    free = [k for k in range(1, fleet.size + 1) if k not in routes]
    one_of_each_kind = dict(zip(fleet.kinds_of(free[::-1]), free[::-1], strict=True)).values()
    for vehicle in chain(routes, one_of_each_kind):
        route = routes.get(vehicle, ())
        for at in range(len(route) + 1):
            yield from completions(instance, routes | {vehicle: (*route[:at], stops[0], *route[at:])}, stops[1:])


@given(seed=st.integers(0, 10**6), new=st.sampled_from([(1,), (2, 5)]))
def test_new_stops_get_their_cheapest_places_and_no_other_moves(seed, new):
    instance = working_day(6, seed)
    before = without(first_plan(instance), new)
    result = antvrp.solve(instance, initial=before, insert_only=True)
    assert (result.method, without(result.solution, new)) == ("insert-only", before)
    if len(before.violations) == 1:  # that the new stops are not visited
        every = completions(instance, dict(zip(before.vehicles, before.routes, strict=True)), new)
        least = min((plan.cost for plan in every if plan.feasible), default=np.inf)
        assert (result.cost if result.feasible else np.inf) == pytest.approx(least)


def test_a_stop_that_fits_nowhere_is_not_visited():
    instance = antvrp.Instance(demands=[0, 2, 2, 2, 4], capacity=5, coordinates=np.eye(5, 2), max_vehicles=2)
    result = antvrp.solve(instance, initial=[[1, 2], [3]], insert_only=True)
    assert (result.routes, result.solution.violations) == ([[1, 2], [3]], ("not visited: 4",))


def test_it_needs_a_plan_and_takes_no_parameter():
    with pytest.raises(InputError, match="--initial"):
        antvrp.solve(antvrp.load("toy-8"), insert_only=True)
    with pytest.raises(InputError, match="takes no alpha"):
        antvrp.solve(antvrp.load("toy-8"), initial=[[1]], insert_only=True, alpha=1)
