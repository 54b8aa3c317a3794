import tracemalloc

import numpy as np
import pytest
from hypothesis import given

import antvrp
from antvrp import savings
from antvrp.kernels.sorting import largest_first
from tests import reference
from tests.strategies import instances, same_routes


def test_a_saving_by_hand():
    instance = antvrp.Instance(demands=[0, 1, 1], capacity=2, coordinates=[[0, 0], [3, 4], [3, 0]])
    assert savings.savings_matrix(instance)[1, 2] == 5 + 3 - 4


@given(instances())
def test_the_list_matches_the_reference(instance):
    listed = savings.savings_list(instance)
    assert list(zip(listed.i, listed.j, listed.saving, strict=True)) == reference.savings_list(instance)


@given(instances())
def test_clarke_wright_matches_the_reference(instance):
    assert same_routes(instance, savings.clarke_wright(instance).routes, reference.clarke_wright(instance))


@pytest.mark.parametrize(
    ("number", "cost"),
    {1: 584.64, 5: 1395.74, 6: 618.39, 7: 975.46, 8: 973.94, 9: 1287.64, 10: 1538.66, 12: 833.51, 14: 875.75}.items(),
)
def test_clarke_wright_costs_on_the_papers_instances(benchmarks, number, cost):
    assert antvrp.solve(antvrp.load(f"C{number}"), "clarke-wright").cost == pytest.approx(cost, abs=0.005)


@pytest.mark.parametrize("options", [{}, {"layout": "clustered", "route_size": 60}, {"duration_limit": True}])
def test_the_sparse_list_comes_close_to_the_full_one(monkeypatch, options):
    instance = antvrp.generate(600, **options)
    full = savings.clarke_wright(instance)
    monkeypatch.setattr(savings, "FULL_LIST_UP_TO", 100)
    sparse = savings.clarke_wright(instance)
    assert sparse.feasible
    assert sparse.cost < 1.03 * full.cost


def test_many_customers_at_one_address_still_fill_their_vehicles():
    instance = antvrp.Instance(demands=[0] + [1] * 1500, capacity=100, coordinates=[[0, 0]] + [[3, 4]] * 1500)
    assert len(savings.clarke_wright(instance).routes) <= 17


def test_a_large_instance_builds_no_square_matrix():
    savings.clarke_wright(antvrp.generate(1100))
    instance = antvrp.generate(8000)
    tracemalloc.start()
    solution = savings.clarke_wright(instance)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert solution.feasible
    assert peak < instance.n**2


def test_a_fleet_limit_is_met_by_ejecting():
    points = np.array([[0, 0], [50, 0], [51, 0], [-50, 0], [-51, 0]])
    instance = antvrp.Instance(demands=[0, 6, 6, 4, 4], capacity=10, coordinates=points, max_vehicles=2)
    assert savings.clarke_wright(instance).feasible


@pytest.mark.parametrize("size", [0, 1, 4096])
def test_the_quick_sort_is_stable_and_sees_the_last_bit(size):
    rng = np.random.default_rng(size)
    values = rng.choice([1e-300, 1, 7, 1e90], size) * (1 + rng.integers(0, 9, size) * 2.0**-52)
    assert largest_first(values).tolist() == np.argsort(-values, kind="stable").tolist()
