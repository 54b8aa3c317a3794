import threading

import numpy as np
import pytest

import antvrp
from antvrp import construction, local_search, pheromone
from antvrp.construction import DecisionRule
from antvrp.kernels import population


@pytest.fixture(scope="module")
def instance():
    return antvrp.load("random-25")


def test_the_defaults_are_the_papers(instance):
    result = antvrp.solve(instance)
    expected = {"ants": 25, "alpha": 5, "beta": 5, "sigma": 6, "rho": 0.95, "k": 6, "resort": False}
    assert expected.items() <= result.parameters.items()
    assert (result.iterations, result.solutions, result.stopped) == (50, 1250, "iterations")
    assert result.history["iteration"].tolist() == list(range(1, 51))
    assert result.history["best"].iloc[-1] == result.cost


@pytest.mark.parametrize(
    ("method", "build", "moves", "alpha", "rho"),
    [
        ("sbas", construction.construct, "swap+2-opt", 5, 0.95),
        ("stochastic-savings", construction.construct, "swap+2-opt", 0, 0.95),
        ("standard-as", construction.nearest_neighbour, "2-opt", 5, 0.75),
    ],
)
def test_the_public_steps_rebuild_the_colony(instance, method, build, moves, alpha, rho):
    seen, best, trails = [], None, pheromone.initial_trails(instance, rho=rho)
    antvrp.solve(instance, method, seed=3, iterations=8, callback=seen.append)
    for step in seen:
        built = (build(instance, trails, alpha=alpha, seed=3, iteration=step.number, ant=a) for a in range(25))
        ants = [local_search.improve(ant, moves) for ant in built]
        best = min(filter(None, [best, *ants]), key=lambda ant: round(ant.cost, 8))
        trails = pheromone.update(trails, ants, best, rho=rho)
        assert step.ants == ants
        assert step.trails == pytest.approx(trails)


@pytest.mark.parametrize(("visibility", "power"), [("savings", 0), ("savings-per-distance", 1)])
def test_greedy_standard_ants_go_to_the_most_visible_neighbour(instance, visibility, power):
    seen, d = [], instance.distance_matrix
    options = {"k": 6, "beta": 1e5, "local_search": "none", "iterations": 1, "callback": seen.append}
    antvrp.solve(instance, "standard-as", visibility=visibility, **options)
    for ant in seen[0].ants:
        i, chosen = ant.routes[0][:2]
        near = [j for j in np.argsort(d[i]) if j not in (0, i)][:6]
        eta = {j: (d[i, 0] + d[0, j] - 2 * d[i, j] + 2 * abs(d[i, 0] - d[0, j])) / d[i, j] ** power for j in near}
        assert chosen == max(eta, key=eta.get)


def test_visibility_is_checked_and_copes_with_customers_at_one_address():
    shared = antvrp.Instance(demands=[0, 1, 1, 1], capacity=3, coordinates=[[0, 0], [3, 4], [3, 4], [3, 4]])
    assert antvrp.solve(shared, "standard-as", k=2, visibility="savings-per-distance").cost == 10
    with pytest.raises(antvrp.InputError, match="savings-per-distance"):
        antvrp.solve(shared, "standard-as", visibility="distance")


def test_resorting_takes_the_candidates_from_the_trails(instance):
    favoured = antvrp.Solution(instance, [[1, 2], *([c] for c in range(3, 26))])
    assert (1, 2) not in antvrp.savings.clarke_wright(instance).arcs

    def rule(trails, ants, best):
        return pheromone.update(np.full_like(trails, 1e-12), [], favoured)

    for method, joined in (("savings-ants", True), ("sbas", False)):
        seen = []
        antvrp.solve(
            instance, method, iterations=2, k=1, local_search="none", pheromone_rule=rule, callback=seen.append
        )
        assert bool({(1, 2), (2, 1)} & set(seen[1].ants[0].arcs)) == joined


def test_python_callables_stand_in_for_the_kernels(instance):
    own = antvrp.solve(instance, iterations=6, local_search=local_search.improve, pheromone_rule=pheromone.update)
    assert own.routes == antvrp.solve(instance, iterations=6).routes


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"local_search": lambda s: [sum(s.routes, ())]}, "infeasible"),
        ({"local_search": lambda s: None}, "must return"),
        ({"pheromone_rule": lambda trails, ants, best: trails[1:]}, "shape"),
        ({"pheromone_rule": lambda trails, ants, best: None}, "must return"),
    ],
)
def test_a_faulty_callable_is_named(instance, parameters, message):
    with pytest.raises(antvrp.InputError, match=message):
        antvrp.solve(instance, iterations=2, **parameters)


def test_a_callback_can_stop_the_run(instance):
    result = antvrp.solve(instance, callback=lambda step: step.number == 3)
    assert (result.iterations, result.stopped) == (3, "callback")


def test_learning_lowers_the_mean_cost():
    instance = antvrp.load("random-50")
    last = {m: antvrp.solve(instance, m).history["iteration_mean"].iloc[-1] for m in ("sbas", "stochastic-savings")}
    assert last["sbas"] < 0.98 * last["stochastic-savings"]


@pytest.mark.parametrize("rho", [0, 0.1, 1])
@pytest.mark.filterwarnings("error")
def test_trails_that_vanish_or_never_fade_do_no_harm(rho):
    assert antvrp.solve(antvrp.load("toy-8"), iterations=400, rho=rho).feasible


def test_a_long_default_run_is_announced(monkeypatch, instance):
    monkeypatch.setattr(antvrp.runtime.run, "_LONG", 0)
    with pytest.warns(UserWarning, match="--time-limit") as caught:
        antvrp.solve(instance)
    assert len(caught) == 1


@pytest.mark.parametrize("seed", range(6))
def test_the_size_of_the_batches_does_not_decide_between_plans_of_equal_cost(monkeypatch, seed):
    """On a lattice many plans tie, and their sums differ in the last digit. Batch sizes follow the clock."""
    points = [[0, 0]] + [[0.1 * x, 0.1 * y] for x in range(-2, 3) for y in range(-2, 3) if x or y]
    lattice, bests = antvrp.Instance(demands=[0] + [1] * 24, capacity=6, coordinates=points), []
    for seconds in (1e-12, 1e6):  # one ant at a time, and all at once
        monkeypatch.setattr(population, "_BATCH_SECONDS", seconds)
        seen = []
        antvrp.solve(lattice, seed=seed, iterations=10, ants=60, threads=1, callback=seen.append)
        bests.append([step.best.routes for step in seen])
    assert bests[0] == bests[1]


def test_the_time_limit_does_not_wait_for_the_savings_list_of_a_large_instance(monkeypatch):
    antvrp.solve(antvrp.load("toy-8"), time_limit=1e-9)  # the first such run of a process also solves a tiny problem
    released, finished = threading.Event(), []
    monkeypatch.setattr(DecisionRule, "builder", lambda *_: finished.append(released.wait(60)))
    result = antvrp.solve(antvrp.generate(500), time_limit=0.3)
    assert (result.stopped, result.feasible, finished) == ("time limit", True, [])
    released.set()
