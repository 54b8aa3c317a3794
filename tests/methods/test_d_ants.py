import tracemalloc

import numpy as np
import pytest

import antvrp
from antvrp.methods import d_ants, route_groups
from tests.strategies import random_instance


@pytest.fixture(scope="module")
def instance():
    return antvrp.generate(240, route_size=6)


@pytest.mark.parametrize("kind", ["plane", "rounded", "one-way", "wild"])
def test_groups_share_out_the_routes_and_keep_their_costs_and_durations(kind):
    instance = random_instance(120, 1, kind, timed=True)
    plan = antvrp.savings.clarke_wright(instance)
    found = list(
        route_groups.neighbouring_routes(instance, list(map(np.array, plan.routes)), 20, np.random.default_rng(0))
    )
    assert len(found) > 2
    assert sorted(tuple(route) for group in found for route in group) == sorted(plan.routes)
    for group in found:
        _, small = route_groups.as_instance(instance, group, None)
        for name in ("distances", "durations", "loads"):
            assert getattr(small, name) == pytest.approx(getattr(antvrp.Solution(instance, group), name))


def test_the_master_trail_follows_the_recent_plans_and_forgets_the_old():
    toy = antvrp.load("toy-8")
    old, new = antvrp.Solution(toy, [[1, 2], [3]]), antvrp.Solution(toy, [[1, 3], [2]])
    trail = d_ants.updated(d_ants.new_master(toy), old, True)
    first = trail[1, 2]
    assert 0 < first == trail[2, 1] == trail[0, 3] < 1
    for _ in range(90):
        trail = d_ants.updated(trail, new, False)
    assert (trail.nnz, trail[1, 3]) == (len(new.arcs), pytest.approx(1))


def test_it_improves_on_its_start_and_never_goes_back(instance):
    result = antvrp.solve(instance, "d-ants", iterations=10)
    assert result.history["best"].is_monotonic_decreasing
    assert result.cost < 0.99 * antvrp.savings.clarke_wright(instance).cost
    assert antvrp.solve(instance, "d-ants", iterations=1, initial=result).cost <= result.cost


def test_the_master_trail_reaches_the_ants_unless_alpha_is_zero(instance):
    trails = antvrp.solve(instance, "d-ants", iterations=10).trails
    for alpha in (0, 3):
        plain, led = (
            antvrp.solve(instance, "d-ants", iterations=1, alpha=alpha, initial_trail=t) for t in (None, trails)
        )
        assert (plain.routes == led.routes) == (alpha == 0)


def test_a_fleet_limit_holds_across_groups(instance):
    alone = [[c] for c in range(1, 241)]
    limited = instance.replace(max_vehicles=len(antvrp.savings.clarke_wright(instance).routes))
    assert antvrp.solve(limited, "d-ants", iterations=5).feasible
    assert antvrp.solve(limited, "d-ants", iterations=20, initial=alone).feasible


def test_memory_grows_with_n_and_not_with_its_square():
    antvrp.solve(antvrp.generate(1100), "d-ants", time_limit=0.01)  # imports
    instance = antvrp.generate(10_000)
    tracemalloc.start()
    result = antvrp.solve(instance, "d-ants", iterations=1, group_iterations=1, ants=2)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result.feasible
    assert peak < 10_000**2 / 2  # less than half a byte for each arc


def test_a_callback_sees_the_whole_plan(instance):
    seen = []
    result = antvrp.solve(instance, "d-ants", callback=lambda step: seen.append(step) or step.number == 2)
    assert (result.stopped, seen[-1].ants, seen[-1].best) == ("callback", [result.solution], result.solution)


def test_a_route_that_no_colony_can_take_is_refused():
    with pytest.raises(antvrp.InputError, match=r"too long.*focused"):
        antvrp.solve(antvrp.generate(2100, route_size=5000), "d-ants", initial=[range(1, 2101)])
