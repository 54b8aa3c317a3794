import re
import warnings

import numpy as np
import pytest
import pyvrp
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st

import antvrp
from tests.io.samples import vrplib_text
from tests.strategies import instances
from tests.working_days import working_day


def saved_and_loaded(instance, folder):
    antvrp.io.write(instance, folder / "a.vrp")
    return antvrp.load(folder / "a.vrp")


def assert_same_problem(one, other):
    for name in ("distance_matrix", "demands", "service_times", "capacity", "max_duration", "max_vehicles"):
        assert np.array_equal(getattr(one, name), getattr(other, name)), name


@given(instance=instances(kinds=("plane", "rounded", "one-way")))
def test_a_saved_instance_is_the_same_problem(tmp_path_factory, instance):
    assert_same_problem(saved_and_loaded(instance, tmp_path_factory.getbasetemp()), instance)


@pytest.mark.parametrize("options", [{}, {"rounding": "nearest"}, {"metric": "great-circle"}, {"name": "a\nTYPE: TSP"}])
def test_whole_coordinates_keep_their_distances(tmp_path, options):
    points = [[0, 0], [1, 1], [2, 5]]
    instance = antvrp.Instance(demands=[0, 1, 2], capacity=3, coordinates=points, max_vehicles=2, **options)
    assert_same_problem(saved_and_loaded(instance, tmp_path), instance)


def test_another_reader_reads_it(tmp_path):
    antvrp.io.write(instance := antvrp.load("timed-50"), tmp_path / "a.vrp")
    assert vrplib.read_instance(tmp_path / "a.vrp")["edge_weight"] == pytest.approx(instance.distance_matrix, abs=1e-5)


def test_a_changed_benchmark_does_not_get_the_record_back(tmp_path):
    assert saved_and_loaded(antvrp.load("random-50").replace(name="CMT1"), tmp_path).best_known is None


def test_what_the_format_cannot_hold_is_not_dropped_silently(tmp_path):
    instance = antvrp.load("toy-8")
    with pytest.raises(antvrp.InputError, match="durations"):
        antvrp.io.write(instance.replace(durations=2 * instance.distance_matrix), tmp_path / "a.vrp")
    with pytest.warns(UserWarning, match="ids"):
        antvrp.io.write(instance.replace(labels="abcdefghi"), tmp_path / "a.vrp")


def in_pyvrp(path, plan):
    """The plan's cost and feasibility, when PyVRP reads the file as its comment says."""
    round_func = re.search(r"round_func '(\w+)'", path.read_text())[1]
    data = pyvrp.read(path, round_func)
    antvrp.io.write(plan, path.with_suffix(".sol"))
    theirs = pyvrp.read_solution(path.with_suffix(".sol"), data)
    cost = theirs.distance_cost() + theirs.fixed_vehicle_cost()
    return cost / (1000 if round_func == "exact" else 1), theirs.is_feasible()


@settings(max_examples=150)
@given(seed=st.integers(0, 10**6), rounding=st.sampled_from(["none", "nearest", "dimacs"]), whole=st.booleans())
def test_pyvrp_reads_the_same_problem_or_there_is_a_warning(tmp_path_factory, seed, rounding, whole):
    day, path = working_day(5, seed), tmp_path_factory.getbasetemp() / "day.vrp"
    changes = {"speed": None, "durations": None, "rounding": rounding, "max_vehicles": None, "name": "GEOFF"}
    if whole and day.coordinates is not None:
        changes["coordinates"] = day.coordinates.round()
    try:
        instance = day.replace(**changes)
    except antvrp.InputError:
        return  # without its own travel times, a customer is out of reach
    with warnings.catch_warnings(record=True, action="always") as caught:
        antvrp.io.write(instance, path)
    assert_same_problem(antvrp.load(path), instance)
    has_fractions = any(vehicle.distance_cost % 1 for vehicle in instance.vehicles or ())
    assert any("PyVRP" in str(each.message) for each in caught) == (instance.open_routes or has_fractions)
    for routes in ([[1, 2], [3], [4, 5]], [[1], [2], [3], [4], [5]], [[5, 4, 3, 2, 1]]) if not caught else ():
        plan = antvrp.Solution(instance, routes)
        if "no vehicle" not in plan.vehicle_names:
            assert in_pyvrp(path, plan) == (pytest.approx(plan.cost, abs=0.03), plan.feasible)


def test_pyvrp_keeps_the_limit_on_a_routes_duration(tmp_path):
    instance = antvrp.Instance(demands=[0, 1, 1], capacity=2, coordinates=[[0, 0], [1, 1], [-1, 1]], max_duration=4)
    antvrp.io.write(instance, tmp_path / "a.vrp")
    assert in_pyvrp(tmp_path / "a.vrp", antvrp.Solution(instance, [[1, 2]])) == (pytest.approx(4.828), False)
    with pytest.warns(UserWarning, match="three decimals"):
        antvrp.io.write(instance.replace(demands=[0, 0.0004, 0.0004]), tmp_path / "a.vrp")


def test_a_file_of_an_earlier_release_keeps_its_meaning(load):
    text = vrplib_text(EDGE_WEIGHT_TYPE="EXACT_2D", DISTANCE=50, TIME_WINDOW_SECTION="1 0 inf\n2 0 9\n3 0 9\n4 0 9")
    instance = load(text, "a.vrp")
    assert (instance.distance(0, 1), instance.max_duration, instance.time_windows[0, 1]) == (10**0.5, 50, np.inf)
