"""The contract of solve, which every method keeps."""

import signal
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings

import antvrp
from antvrp.methods.table import METHODS
from antvrp.runtime import run as run_module
from tests.strategies import instances

HEURISTICS = [method for method in METHODS if method != "exact"]
SEARCHES = [method for method in HEURISTICS if method != "clarke-wright"]


@pytest.mark.parametrize("method", HEURISTICS)
@settings(max_examples=25)
@given(instance=instances())
def test_results_are_feasible(method, instance):
    result = antvrp.solve(instance, method, iterations=3)
    assert result.feasible
    assert sorted(c for route in result.routes for c in route) == list(range(1, instance.n + 1))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("n", [0, 1, 2])
def test_the_smallest_instances(method, n):
    instance = antvrp.Instance(demands=[0] + [1] * n, capacity=2, coordinates=[[0, 0]] + [[3, 4]] * n)
    assert antvrp.solve(instance, method, iterations=2).cost == (10 if n else 0)


@pytest.mark.parametrize("method", SEARCHES)
def test_the_seed_decides_and_the_threads_do_not(method):
    instance = antvrp.load("mixed-100")
    one, three, other = (
        antvrp.solve(instance, method, seed=s, iterations=4, threads=t) for s, t in [(1, 1), (1, 3), (2, 1)]
    )
    assert one.routes == three.routes
    assert one.history["iteration_mean"].equals(three.history["iteration_mean"])
    assert not one.history["iteration_mean"].equals(other.history["iteration_mean"])


@pytest.mark.parametrize("method", HEURISTICS)
@pytest.mark.parametrize("unit", [2.0**-40, 2.0**40])
def test_the_unit_of_distance_changes_nothing(method, unit):
    instance = antvrp.load("random-25")
    scaled = instance.replace(coordinates=instance.coordinates * unit)
    options = {"iterations": 10} | ({"initial_trail": None} if method == "ant-system" else {})  # its 1 has a unit
    assert antvrp.solve(scaled, method, **options).routes == antvrp.solve(instance, method, **options).routes


@pytest.mark.parametrize("method", METHODS)
def test_a_fleet_limit_is_honoured_at_a_price(method):
    points = [[0, 0], [50, 0], [51, 0], [-50, 0], [-51, 0]]
    instance = antvrp.Instance(demands=[0, 6, 6, 4, 4], capacity=10, coordinates=points, max_vehicles=2)
    result = antvrp.solve(instance, method, iterations=10)
    assert (result.feasible, result.cost) == (True, 404)


@pytest.mark.parametrize("method", HEURISTICS)
def test_a_fleet_limit_that_no_plan_meets_is_reported(method):
    points = [[c, c % 2] for c in range(6)]
    instance = antvrp.Instance(demands=[0, 4, 4, 4, 4, 4], capacity=10, coordinates=points, max_vehicles=2)
    result = antvrp.solve(instance, method, iterations=3)
    assert not result.feasible
    assert "INFEASIBLE" in str(result)


@pytest.mark.parametrize("method", METHODS)
def test_a_customer_who_is_in_reach_only_by_way_of_others(method):
    times = np.array([[0, 1, 99, 1], [1, 0, 1, 9], [99, 1, 0, 1], [1, 9, 1, 0]])
    instance = antvrp.Instance(demands=[0, 1, 1, 1], capacity=3, distances=times, max_duration=15)
    result = antvrp.solve(instance, method, iterations=5)
    assert (result.feasible, result.cost) == (True, 4)


@pytest.mark.parametrize("method", METHODS)
def test_decimal_demands_that_just_fit(method):
    instance = antvrp.Instance(demands=[0, 0.1, 0.2], capacity=0.3, coordinates=[[0, 0], [3, 4], [3, 4]])
    assert len(antvrp.solve(instance, method, iterations=2).routes) == 1


@pytest.mark.parametrize("method", SEARCHES)
@pytest.mark.parametrize("limit", [1e-6, 0.2])
def test_a_time_limit_ends_the_run_with_a_plan(method, limit):
    result = antvrp.solve(antvrp.load("mixed-100"), method, time_limit=limit)
    assert (result.stopped, result.feasible) == ("time limit", True)


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("method", ["sbas", "d-ants", "focused", "exact"])
def test_ctrl_c_returns_the_best_so_far(method):
    code = f"""
import antvrp, signal, threading
signal.signal(signal.SIGINT, signal.default_int_handler)
instance = antvrp.load("random-50")
antvrp.solve(instance, "{method}", time_limit=0.1)
threading.Timer(0.5, print, ["running"], dict(flush=True)).start()
result = antvrp.solve(instance, "{method}", time_limit=1000, threads=2)
print(result.stopped, result.interrupted, result.feasible)
"""
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "running\n"
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=120)[0] == "interrupted True True\n"


def test_the_progress_bar_goes_to_standard_error(monkeypatch, capsys):
    monkeypatch.setattr(run_module, "_BAR_AFTER", 0)
    antvrp.solve(antvrp.load("toy-8"), progress=True)
    shown = capsys.readouterr()
    assert "toy-8" in shown.err
    assert shown.out == ""


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"alhpa": 1}, "unknown parameter 'alhpa'.*alpha, beta"),
        ({"method": "tabu"}, "unknown method 'tabu'.*sbas"),
        ({"method": "clarke-wright", "alpha": 1}, "it has none"),
        ({"rho": 2}, "rho must be between 0 and 1"),
        ({"k": 0}, "k must be"),
        ({"seed": -1}, "seed"),
        ({"iterations": 1.5}, "iterations"),
        ({"time_limit": float("nan")}, "time_limit"),
        ({"local_search": "3-opt"}, "unknown local search"),
        ({"resort": "no"}, "true or false"),
        ({"ants": 10**12}, "at most"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(antvrp.InputError, match=message):
        antvrp.solve(antvrp.load("toy-8"), **arguments)


@pytest.mark.parametrize(("method", "n"), [("sbas", 2001), ("exact", 51)])
def test_an_instance_that_is_too_large_is_refused_before_its_matrix_is_made(method, n):
    instance = antvrp.generate(n)
    with pytest.raises(antvrp.InputError, match=r"too many.*focused"):
        antvrp.solve(instance, method)
    assert "distance_matrix" not in vars(instance)
