from functools import partial

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import antvrp
from antvrp import savings
from antvrp.methods import focused
from antvrp.methods.focused import districts
from antvrp.methods.focused.ant import AnnealingAnt
from antvrp.methods.focused.budget import Budget
from antvrp.methods.focused.districts import lone_ant, rounds
from antvrp.methods.focused.nodes import Clusters, Nodes
from antvrp.methods.focused.plans import Plan
from antvrp.methods.focused.sampling import sampled
from antvrp.methods.focused.start import first_plan
from antvrp.methods.focused.subproblem import Subproblem
from antvrp.runtime.run import Run, standing
from antvrp.runtime.streams import new_streams
from tests import reference
from tests.strategies import KINDS, instances, random_instance


def ant_on(instance, seed=0, free=None):
    plan = Plan.of(first_plan(instance))
    opens = None if free is None else free | np.roll(free, 1)
    subproblem = Subproblem(
        instance, plan, len(plan.routes) + 3, as_nodes=partial(Nodes, opens=opens), scales=sampled(instance, plan)
    )
    stream = new_streams(seed, 0, 1)
    return AnnealingAnt(subproblem, Budget(Run(instance, iterations=1)), stream, 3, crossings=True, overloading=True)


def assert_running_figures_match(instance, steps, with_stretches):
    if not first_plan(instance).feasible:
        return
    ant = ant_on(instance, free=np.random.default_rng(0).random(instance.n) < 0.4 if with_stretches else None)
    ant.anneal_everywhere(steps, 2, 0.1, 0.05)
    end = ant.subproblem.plan(ant.sequence).solution(instance)
    assert end.feasible
    if instance.vehicles or not with_stretches:  # else the kernels leave out the length of the stretches
        assert ant.cost / ant.subproblem.scale == pytest.approx(end.cost, rel=1e-5, abs=1e-3)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("timed", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_small_instances_reach_the_optimum_of_enumeration(kind, timed, seed):
    instance = random_instance(7, seed, kind, timed, decimal=timed)
    assert antvrp.solve(instance, "focused", iterations=30).cost == pytest.approx(reference.optimum(instance))


@given(instances(40).filter(lambda instance: instance.n > 1), st.booleans())
def test_the_kernels_running_figures_match_a_recount(instance, with_stretches):
    free = np.random.default_rng(0).random(instance.n) < 0.4 if with_stretches else None
    ant = ant_on(instance, free=free)
    ant.anneal_everywhere(1, 1e-9, 1e-9, 0)
    first, start = ant.cost, ant.subproblem.plan(ant.sequence).solution(instance)
    ant.anneal_everywhere(3000, 2, 0.1, 0.05)
    end = ant.subproblem.plan(ant.sequence).solution(instance)
    assert end.feasible
    assert (first - ant.cost) / ant.subproblem.scale == pytest.approx(start.cost - end.cost, abs=1e-5 * start.cost)


@pytest.mark.parametrize("switch", [{"ants": 1}, {"pheromone": False}, {"crossings": False}, {"overloading": False}])
def test_each_switch_changes_the_search_and_keeps_it_sound(switch):
    instance = antvrp.generate(150, seed=1)
    usual, changed = (antvrp.solve(instance, "focused", iterations=20, **{"ants": 4} | s) for s in ({}, switch))
    assert changed.feasible
    assert changed.cost < savings.clarke_wright(instance).cost
    assert not changed.history["iteration_mean"].equals(usual.history["iteration_mean"])


def test_a_good_start_is_never_lost():
    instance = antvrp.load("mixed-100")
    good = antvrp.solve(instance, "focused", iterations=60)
    assert antvrp.solve(instance, "focused", iterations=1).cost > good.cost
    assert antvrp.solve(instance, "focused", iterations=1, initial=good).cost <= good.cost


@pytest.mark.parametrize("routes", [[], [range(1, 51)], [[1, 2, 2], [2, 3]]])
def test_a_broken_start_is_mended(routes):
    assert antvrp.solve(antvrp.load("timed-50"), "focused", iterations=2, initial=routes).feasible


def test_a_start_for_another_instance_is_refused():
    with pytest.raises(antvrp.InputError, match="1 to 8, not 9"):
        antvrp.solve(antvrp.load("toy-8"), "focused", initial=[[9]])


def test_a_huge_number_for_no_road_does_not_blunt_the_search():
    instance = random_instance(7, 1, "one-way")
    roads = np.where(np.random.default_rng(1).random((8, 8)) < 0.4, 1e15, instance.distances)
    roads[0], roads[:, 0] = instance.distances[0], instance.distances[:, 0]
    instance = instance.replace(distances=roads)
    assert antvrp.solve(instance, "focused", iterations=30).cost == pytest.approx(reference.optimum(instance))


def test_everyone_at_one_address():
    instance = antvrp.Instance(demands=[0] + [3, 7] * 50, capacity=10, coordinates=[[0, 0]] + [[3, 4]] * 100)
    assert antvrp.solve(instance, "focused", iterations=5).cost == 50 * 10


@pytest.fixture
def small_districts(monkeypatch):
    monkeypatch.setattr(focused, "_COLONY_UP_TO", 0)
    for name, size in {"_SIZE": 25, "_ROUTES": 2, "MOST_NODES": 40, "_CLUSTERS_A_DISTRICT": 20}.items():
        monkeypatch.setattr(districts, name, size)
    monkeypatch.setattr(lone_ant, "MOST_NODES", 40)
    monkeypatch.setattr(rounds, "MOST_NODES", 40)
    monkeypatch.setattr(lone_ant, "_WINDOW", 15)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("timed", "capacity"), [(False, 30), (True, 30), (False, 1000)])
def test_districts_and_windows_improve_every_kind_of_instance(small_districts, kind, timed, capacity):
    instance = random_instance(120, 3, kind, timed).replace(capacity=capacity)
    one, two = (antvrp.solve(instance, "focused", iterations=12, threads=threads) for threads in (1, 2))
    assert one.feasible
    assert one.cost < savings.clarke_wright(instance).cost
    assert one.routes == two.routes


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("timed", [False, True])
def test_the_colonies_of_districts_only_gain_and_on_any_number_of_threads(small_districts, kind, timed):
    instance = random_instance(120, 3, kind, timed).replace(capacity=30)
    one, two = (antvrp.solve(instance, "focused", iterations=8, ants=3, threads=threads) for threads in (1, 2))
    assert one.feasible
    assert one.routes == two.routes
    assert one.history["iteration_best"].iloc[3:].diff().max() < 1e-6 * one.cost


def test_the_ants_of_a_district_have_different_plans_even_after_a_very_good_start(small_districts, monkeypatch):
    monkeypatch.setattr(districts, "_SIZE", 200)
    monkeypatch.setattr(districts, "MOST_NODES", 200)
    monkeypatch.setattr(rounds, "MOST_NODES", 200)
    monkeypatch.setattr(districts, "_FOR_COLONIES", 1)
    instance, seen = antvrp.generate(120, seed=4), []
    good = antvrp.solve(instance, "focused", iterations=40, ants=1)
    antvrp.solve(instance, "focused", iterations=5, ants=6, initial=good, callback=seen.append)
    assert len({round(ant.cost, 6) for ant in seen[2].ants}) > 3


def test_a_long_run_has_colonies_in_its_districts_and_a_short_one_has_none(small_districts, monkeypatch):
    monkeypatch.setattr(districts, "_ROUND", 500)
    for iterations, has_colonies in ((6, False), (30, True)):
        seen = []
        antvrp.solve(antvrp.generate(120, seed=4), "focused", iterations=iterations, callback=seen.append)
        assert any(each.ants for each in seen) == has_colonies


@pytest.mark.parametrize("seed", range(3))
def test_clusters_keep_every_customer_and_the_capacity(seed):
    instance = antvrp.generate(200, seed=seed)
    instance = instance.replace(capacity=instance.demands.sum() // 4)
    plan = Plan.of(first_plan(instance))
    subproblem = Subproblem(
        instance, plan, len(plan.routes) + 1, as_nodes=partial(Clusters, size=4, rng=np.random.default_rng(0))
    )
    assert 40 <= subproblem.n <= 60
    ant = AnnealingAnt(
        subproblem, Budget(Run(instance, iterations=1)), new_streams(0, 0, 1), 9, crossings=True, overloading=True
    )
    ant.anneal_everywhere(5000, 1, 0.1, 0.05)
    assert subproblem.plan(ant.sequence).solution(instance).feasible


def test_districts_work_down_to_the_fleet_limit(small_districts):
    instance = antvrp.generate(120, seed=4)
    instance = instance.replace(max_vehicles=len(savings.clarke_wright(instance).routes) + 1)
    assert antvrp.solve(instance, "focused", iterations=40, initial=[[c] for c in range(1, 121)]).feasible


def test_a_large_instance_never_makes_its_matrix():
    instance = antvrp.generate(6000)
    result = antvrp.solve(instance, "focused", iterations=1)
    assert result.feasible
    assert "distance_matrix" not in vars(instance)


def tightly_packed(routes):
    """The demands are cut from full loads, so a plan with this many routes exists and has no room to spare."""
    rng = np.random.default_rng(0)
    cuts = np.sort([rng.choice(np.arange(1, 200), 3, replace=False) for _ in range(routes)])
    demands = np.diff(cuts, prepend=0, append=200).ravel()
    places = rng.uniform(0, 100, (len(demands) + 1, 2))
    return antvrp.Instance(demands=[0, *demands], capacity=200, coordinates=places, max_vehicles=routes)


@pytest.mark.parametrize("seed", range(4))
def test_a_fleet_that_must_be_filled_exactly(seed):
    assert antvrp.solve(tightly_packed(15), "focused", iterations=100, seed=seed).feasible


@pytest.mark.filterwarnings("ignore")
def test_a_run_that_ends_infeasible_returns_a_better_plan_than_its_start():
    places = np.random.default_rng(0).uniform(0, 100, (32, 2))
    instance = antvrp.Instance(demands=[0] + [3] * 31, capacity=11, coordinates=places, max_vehicles=10)
    result = antvrp.solve(instance, "focused", iterations=20)
    assert not result.feasible
    assert standing(result.solution) < standing(first_plan(instance))
    assert sorted(c for route in result.routes for c in route) == list(range(1, 32))
