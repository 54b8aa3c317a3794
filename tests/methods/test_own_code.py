"""A researcher's own local search and own method."""

import json
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numba import njit

import antvrp
from antvrp.kernels import population


@pytest.fixture(scope="module")
def instance():
    return antvrp.load("random-25")


def means(instance, **parameters):
    return antvrp.solve(instance, iterations=4, **parameters).history["iteration_mean"].tolist()


def test_the_manuals_numba_search_does_what_its_plain_twin_does(instance):
    manual = (Path(__file__).parents[2] / "docs" / "colonies.md").read_text()
    exec(re.search(r"```python\n(import numba\n.*?)\nresult", manual, re.S)[1], names := {})

    def twin(solution):
        d, routes = instance.distance_matrix, [[0, *route, 0] for route in solution.routes]
        for route in routes:
            for at in range(1, len(route) - 2):
                a, u, v, b = route[at - 1 : at + 3]
                if d[a, v] + d[v, u] + d[u, b] < d[a, u] + d[u, v] + d[v, b]:
                    route[at : at + 2] = v, u
        return [route[1:-1] for route in routes]

    compiled = means(instance, local_search=names["exchange_neighbours"])
    assert compiled == means(instance, local_search=twin) != means(instance, local_search="none")


def test_a_random_numba_search_gives_the_same_on_any_number_of_threads(instance, monkeypatch):
    @njit
    def shuffle_first_route(tour, problem, seed):
        np.random.seed(seed)  # noqa: NPY002 (numba's own generator)
        end = 1
        while tour[end]:
            end += 1
        np.random.shuffle(tour[1:end])  # noqa: NPY002

    monkeypatch.setattr(population, "_WORTH_A_THREAD", 1e-9)
    one, three = (means(instance, local_search=shuffle_first_route, threads=t) for t in (1, 3))
    assert one == three != means(instance, local_search="none")


def test_a_numba_search_may_leave_empty_routes(instance):
    @njit
    def shift(tour, problem, seed):
        tour[3:] = tour[:-3].copy()
        tour[:3] = 0

    assert means(instance, local_search=shift) == means(instance, local_search="none")


def overwrite(value):
    def search(tour, problem, seed):
        tour[1] = value

    return search


def one_route(tour, problem, seed):
    tour[:] = np.sort(tour)


def cheat(tour, problem, seed):
    problem.cost[0, 1] = 0


@pytest.mark.parametrize(
    ("search", "message"),
    [
        (overwrite(0), "not visited"),
        (overwrite(-1), "customer numbers 1 to 25"),
        (overwrite(2**32 + 1), "customer numbers 1 to 25"),
        (one_route, "over the capacity"),
        (cheat, "could not compile"),
        (lambda tour, problem, seed: tour[::-1], "returns nothing; this one .* returns array"),
        (lambda tour: None, r"takes \(tour, problem, seed\)"),
    ],
)
def test_a_faulty_numba_search_is_named(instance, search, message):
    with pytest.raises(antvrp.InputError, match=message):
        antvrp.solve(instance, iterations=1, local_search=njit(search))


@pytest.mark.parametrize("routes", [[[1]] * 60, [[1, 2]], [[1.5]], antvrp.Solution(antvrp.generate(30), [[30]])])
def test_a_python_search_that_loses_customers_is_named(instance, routes):
    with pytest.raises(antvrp.InputError, match=r"not visited|customer numbers"):
        antvrp.solve(instance, iterations=1, local_search=lambda solution: routes)


def test_an_own_method_gets_its_arguments_and_is_checked(instance):
    calls = []

    def all_in_one(instance, *, seed, time_limit, **parameters):
        calls.append((seed, time_limit, parameters))
        return [range(1, instance.n + 1)]

    result = antvrp.solve(instance, all_in_one, seed=3, time_limit=2, iterations=5, threads=1, word="a:b")
    assert calls == [(3, 2, {"word": "a:b", "iterations": 5})]
    assert (result.method, result.feasible, result.stopped, len(result.history)) == ("all_in_one", False, "finished", 1)
    assert result.seconds > 0


def test_an_own_methods_plan_is_costed_on_the_instance_that_was_asked(instance):
    def halved(instance, *, seed, time_limit):
        return antvrp.savings.clarke_wright(instance.replace(coordinates=instance.coordinates / 2))

    assert antvrp.solve(instance, halved).cost == antvrp.savings.clarke_wright(instance).cost


@pytest.mark.parametrize(
    ("method", "options", "message"),
    [
        (lambda instance: [], {}, "is called as"),
        (lambda instance, seed, time_limit: [], {"iterations": 3}, "iterations"),
        (lambda instance, seed, time_limit: None, {}, "must return a Solution or routes"),
        ("absent_module:f", {}, "cannot import absent_module"),
        ("absent.py:f", {}, r"without \.py"),
    ],
)
def test_a_faulty_method_is_named(instance, method, options, message):
    with pytest.raises(antvrp.InputError, match=message):
        antvrp.solve(instance, method, **options)


def test_the_command_takes_functions_and_arrays_from_the_current_folder(instance, tmp_path):
    (tmp_path / "Mine.py").write_text(
        "import antvrp\ndef near(i): return 1 / i.distance_matrix\n"
        "def method(i, *, seed, time_limit, **parts): return antvrp.solve(i, seed=seed, **parts)"
    )
    np.save(tmp_path / "Trails.npy", trails := np.random.default_rng(0).uniform(size=(26, 26)))
    flags = (
        "--method Mine:method -p heuristic=Mine:near -p initial_trail=Trails.npy -p local_search=none --iterations 2"
    )
    command = [sys.executable, "-P", "-m", "antvrp", "solve", "random-25", "--json", *flags.split()]
    printed = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout)
    parts = {"heuristic": lambda i: 1 / i.distance_matrix, "initial_trail": trails, "local_search": "none"}
    assert (printed["method"], printed["routes"]) == (
        "Mine:method",
        antvrp.solve(instance, iterations=2, **parts).routes,
    )
