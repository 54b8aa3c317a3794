"""The colony around the user's ants."""

import pickle

import numpy as np
import pytest

import antvrp
from antvrp import InputError, aco
from antvrp.kernels import population
from tests.aco.samples import METHODS, compiled, knapsack, pack, pick, rows, steps_of, story

pytestmark = pytest.mark.filterwarnings("error")
COSTS = np.random.default_rng(0).uniform(1, 2, (8, 3))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("maximise", [False, True])
@pytest.mark.parametrize("where", ["positive", "negative", "best is zero", "around zero"])
def test_every_method_learns_whatever_the_sign_of_the_costs(method, maximise, where):
    sign, best = (-1, COSTS.max(axis=1)) if maximise else (1, COSTS.min(axis=1))
    shift = {"positive": 1, "negative": 2, "best is zero": best[:, None], "around zero": COSTS.mean()}[where]
    result = aco.solve(compiled(pick), **rows(COSTS - shift), maximise=maximise, method=method, q0=0, iterations=200)
    means = sign * result.history["iteration_mean"]
    assert means[-20:].mean() < means[0] - 0.5
    assert result.cost == pytest.approx((COSTS - shift).ravel()[result.components].sum())
    assert result.cost == pytest.approx(sign * (sign * result.history["iteration_best"]).min())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("maximise", [False, True])
def test_a_run_does_not_depend_on_the_unit(method, maximise):
    usual, *others = (
        aco.solve(compiled(pack), **knapsack(unit) | {"maximise": maximise}, method=method, iterations=30)
        for unit in (1, 2.0**-600, 2.0**600)
    )
    for other in others:
        assert other.components.tolist() == usual.components.tolist()
        assert other.trails == pytest.approx(usual.trails)


@pytest.mark.parametrize("maximise", [False, True])
def test_deposits_are_in_proportion_to_one_over_the_cost_or_to_the_value(maximise):
    arguments = {"method": "ant-system", "rho": 0, "iterations": 1, "maximise": maximise}
    [step] = steps_of(pick, **rows([1, 2, 4]), **arguments)
    expected = np.array([sum(step.costs == cost) * (cost if maximise else 1 / cost) for cost in (1, 2, 4)])
    assert step.trails == pytest.approx(expected / (4 if maximise else 1) / 3)


def test_p_best_is_the_chance_of_repeating_the_best():
    steps = steps_of(compiled(pick), **rows(COSTS), p_best=0.3, restart_after=None, iterations=300)
    assert np.mean([step.costs == step.best.cost for step in steps[200:]]) == pytest.approx(0.3, abs=0.03)


@pytest.mark.parametrize("method", METHODS)
def test_ants_that_fail_deposit_nothing(method):
    cost = np.where(np.arange(3) == 0, np.inf, COSTS)
    result = aco.solve(compiled(pick), **rows(cost), method=method, q0=0, restart_after=30, iterations=200)
    assert result.feasible
    assert np.isfinite(result.trails).all()
    hopeless = aco.solve(compiled(pick), **rows([np.inf]), method=method)
    assert (hopeless.feasible, hopeless.trails.tolist()) == (False, [1])


def test_a_huge_penalty_among_the_first_costs_does_not_hide_the_others():
    result = aco.solve(compiled(pick), **rows(np.where(np.arange(3) == 0, 1e30, COSTS)), ants=3, iterations=3000)
    assert result.cost == pytest.approx(COSTS[:, 1:].min(axis=1).sum())


@pytest.mark.parametrize("method", METHODS)
def test_neither_threads_nor_batches_nor_a_pause_change_a_run(monkeypatch, method):
    arguments = knapsack() | {"method": method, "alpha": 2, "seed": 5, "restart_after": 4}
    whole = aco.solve(compiled(pack), iterations=24, threads=1, **arguments)
    monkeypatch.setattr(population, "_WORTH_A_THREAD", 1e-9)
    monkeypatch.setattr(population, "_BATCH_SECONDS", 1e-4)
    first = aco.solve(compiled(pack), iterations=11, threads=3, **arguments)
    assert story(antvrp.resume(first, iterations=13, threads=2)) == story(whole)
    assert first.iterations == 11


def test_a_pickled_result_goes_on():
    first = pickle.loads(pickle.dumps(aco.solve(pack, **knapsack(), iterations=2)))
    assert story(aco.resume(first, iterations=2)) == story(aco.solve(pack, **knapsack(), iterations=4))
    lost = pickle.loads(pickle.dumps(aco.solve(lambda ant, data: pack(ant, data), **knapsack(), iterations=2)))
    with pytest.raises(InputError, match="pass function= again"):
        aco.resume(lost)
    with pytest.warns(UserWarning, match="not the ant that was lost"):
        assert aco.resume(lost, iterations=2, function=pack).iterations == 4


def test_another_colony_can_start_from_a_result():
    first = aco.solve(compiled(pack), **knapsack())
    [step] = steps_of(pack, **knapsack(), method="rank", initial=first, sigma=1, rho=0, beta=0, iterations=1)
    assert step.best.cost == first.cost
    assert np.flatnonzero(step.trails).tolist() == sorted(first.components)
    with pytest.raises(InputError, match="same ant, data"):
        aco.solve(pack, **knapsack(unit=2), initial=first)
    with pytest.raises(InputError, match="unknown parameter 'data'"):
        aco.resume(first, data=knapsack(unit=2)["data"])


def test_a_best_cost_is_not_carried_over_to_other_numbers():
    def ant_for(outside):
        return lambda ant, inside: (outside + inside)[aco.choose(ant, [0, 1])]

    for changed in range(2):
        arrays = np.ones(2), np.ones(2)
        first = aco.solve(ant_for(arrays[0]), arrays[1], 2, iterations=1)
        assert aco.solve(ant_for(arrays[0]), arrays[1], 2, iterations=1, initial=aco.resume(first)).cost == 2
        arrays[changed][:] = 5
        with pytest.raises(InputError, match="has changed since"):
            aco.resume(first)
        with pytest.raises(InputError, match="same ant, data"):
            aco.solve(ant_for(arrays[0]), arrays[1], 2, initial=first)


def test_each_way_to_stop():
    def interrupt(ant, calls):
        calls.append(None)
        if len(calls) == 70:
            raise KeyboardInterrupt
        return -len(calls)

    assert aco.solve(compiled(pack), **knapsack()).stopped == "iterations"
    assert aco.solve(pack, **knapsack(), time_limit=0.05).stopped == "time limit"
    assert aco.solve(pack, **knapsack(), callback=lambda step: step.number == 2).iterations == 2
    stopped = aco.solve(interrupt, [], 1)
    assert (stopped.interrupted, stopped.iterations, stopped.cost) == (True, 2, -60)


def test_an_update_rule_of_ones_own():
    def count(trails, ants, best, rho):
        assert best.cost == max(ant.cost for ant in ants)
        return rho * trails + sum(np.bincount(ant.components, minlength=30) for ant in ants)

    [step] = steps_of(pack, **knapsack(), pheromone_rule=count, rho=0, iterations=1)
    assert step.trails.sum() == sum(len(ant.components) for ant in step.ants)


def test_convergence_plots_tell_ants_apart_and_know_which_way_is_better():
    def run(function, room, seed):
        weight, value, _ = knapsack()["data"]
        return aco.solve(function, (weight, value, room), 30, maximise=True, seed=seed, iterations=3)

    def other(ant, data):
        return pack(ant, data) / 2

    ax = antvrp.plot.convergence([run(f, room, s) for f in (pack, other) for room in (40.0, 80.0) for s in (0, 1)])
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["pack", "other"]
    assert [round(line.get_ydata()[-1], -1) for line in ax.lines] == [0, 50]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"components": None}, "components must be a whole number"),
        ({"method": "sbas"}, "unknown method.*elitist"),
        ({"maximize": True}, "unknown parameter 'maximize'"),
        ({"k": 3}, "unknown parameter 'k'"),
        ({"method": "rank", "p_best": 0.1}, "p_best would have no effect"),
        ({"p_best": 0}, "p_best must be above 0"),
        ({"restart_after": 0}, "restart_after must be"),
        ({"initial_trail": np.ones(3)}, "each of the 30 components, not 3"),
        ({"initial_trail": -np.ones(30)}, r"not negative, but \[0\]"),
        ({"initial": [1, 2]}, "initial must be a Result"),
        ({"pheromone_rule": lambda trails, ants, best: trails[1:]}, "trails from pheromone_rule"),
    ],
)
def test_a_bad_argument_is_named(arguments, message):
    with pytest.raises(InputError, match=message):
        aco.solve(pack, **knapsack() | arguments)


@pytest.mark.parametrize(
    ("maximise", "best_known", "gap"), [(False, 8, 25), (True, 20, 50), (False, -10, 200), (True, 0, None)]
)
def test_the_gap_is_to_the_best_known(maximise, best_known, gap):
    result = aco.solve(lambda ant, data: 10.0, None, 1, maximise=maximise, best_known=best_known, iterations=1)
    assert result.gap == aco.resume(result, iterations=1).gap == gap
