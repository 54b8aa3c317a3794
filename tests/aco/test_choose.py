"""What an ant can do, and what it is told when it does something else."""

import random

import numba
import numpy as np
import pytest

import antvrp
from antvrp import InputError, aco
from antvrp.kernels.construct.own_ant import MOST
from tests.aco.samples import compiled, knapsack, pack, pick, rows, steps_of, story

pytestmark = pytest.mark.filterwarnings("error")
either = pytest.mark.parametrize("form", [compiled, lambda function: function], ids=["compiled", "python"])


def shares(heuristic, trails, **parameters):
    problem = rows(np.arange(len(trails)), heuristic)
    [step] = steps_of(compiled(pick), **problem, initial_trail=trails, ants=40_000, iterations=1, **parameters)
    return np.bincount(step.costs.astype(int), minlength=len(trails)) / 40_000


@pytest.mark.parametrize(("alpha", "beta"), [(1, 1), (1, 2), (2, 3), (0.5, 0.7), (0, 1), (1, 0), (1, 12)])
@pytest.mark.parametrize("unit", [1, 1e-300, 1e300])
def test_the_chances_are_those_of_equation_10_in_any_unit(alpha, beta, unit):
    heuristic, trails = np.array([1.0, 1.2, 0.0, 0.9]), np.array([3.0, 1.0, 2.0, 2.0])
    weights = heuristic**beta * trails**alpha
    found = shares(unit * heuristic, trails, alpha=alpha, beta=beta)
    assert found == pytest.approx(weights / weights.sum(), abs=0.01)
    assert (found[2] == 0) == (beta > 0)


def test_heuristic_values_of_zero_and_infinity():
    assert shares([0, 0], [1, 3]) == pytest.approx([0.25, 0.75], abs=0.01)
    assert shares([0, 1], [1, 0]).tolist() == [0, 1]  # a zero keeps an option out, however strong its trail
    assert shares([np.inf, 1e9, np.inf], [1, 1, 3]) == pytest.approx([0.25, 0, 0.75], abs=0.01)


def test_with_the_chance_q0_the_first_of_the_best_is_taken():
    assert shares([1, 2, 2], [1, 1, 1], beta=1, q0=0.5) == pytest.approx([0.1, 0.7, 0.2], abs=0.01)


def test_an_ant_written_like_the_built_in_one_builds_the_same_plans():
    def walk(ant, instance):
        waiting, here, load, cost = list(range(instance.n + 1)), 0, 0, 0.0
        while len(waiting) > 1:
            options = [c for c in waiting if c != here and load + instance.demands[c] <= instance.capacity]
            distance = instance.distance_matrix[here, options]
            to = options[aco.choose(ant, [here * (instance.n + 1) + c for c in options], 1 / distance)]
            cost += instance.distance_matrix[here, to]
            load = load + instance.demands[to] if to else 0
            if here := to:
                waiting[waiting.index(to)] = waiting[-1]
                waiting.pop()
        return cost + instance.distance_matrix[here, 0]

    instance, built_in = antvrp.load("small-12"), []
    antvrp.solve(instance, "ant-system", iterations=1, seed=4, callback=built_in.append)
    [own] = steps_of(walk, data=instance, components=13 * 13, method="ant-system", iterations=1, seed=4)
    assert own.costs == pytest.approx(built_in[0].costs)


def test_python_and_numba_give_the_same_run():
    assert story(aco.solve(pack, **knapsack(), iterations=5)) == story(
        aco.solve(compiled(pack), **knapsack(), iterations=5)
    )


def improved(ant, data):
    first = aco.choose(ant, [0, 1])
    aco.replace(ant, (3, 3))
    aco.replace(ant, np.array([2 + first]))
    aco.choose(ant, (4,), [2])
    aco.choose(ant, [4, 4], [2.0, 1.0])
    return 1 + first


@either
def test_an_ant_deposits_where_replace_says(form):
    result = aco.solve(form(improved), components=5, method="ant-system", iterations=1, rho=0)
    assert (result.cost, result.components.tolist()) == (1, [2, 4, 4])
    assert (result.trails > 0).tolist() == [False, False, True, True, True]


def test_the_local_update_of_acs_follows_the_choices_and_not_their_replacement():
    result = aco.solve(improved, components=5, method="acs", iterations=1, ants=1, rho=1, q0=1, initial_trail=[2.0] * 5)
    assert result.trails == pytest.approx([1.9, 2, 2, 2, 2])


@either
@pytest.mark.parametrize(
    ("problem", "message"),
    [
        (rows([[]]), "no options"),
        (rows([1, 2], components=[0, 2]), "component 2 is out of range.*0 to 1"),
        (rows([1, 2], components=[-1, 0]), "component -1 is out of range"),
        (rows([1, 2], [1, -0.5]), "component 1 is negative or NaN"),
        (rows([1, 2], [np.nan, 1]), "component 0 is negative or NaN"),
        (rows([1, 2], [1, 1, 1]), "as many heuristic values"),
        (rows([np.nan, 1]), "returned NaN"),
        (rows([-np.inf, 1]), "NaN or -inf.*returns inf"),
        (rows([np.inf, 1]) | {"maximise": True}, "NaN or inf.*returns -inf"),
    ],
)
def test_a_faulty_choice_or_cost_is_named(form, problem, message):
    with pytest.raises(InputError, match=message) as caught:
        aco.solve(form(pick), **problem)
    assert len(str(caught.value)) < 120


@either
@pytest.mark.parametrize(
    ("function", "message"),
    [
        (lambda ant, data: aco.choose(ant, np.ones(2)), "row of whole numbers"),
        (lambda ant, data: aco.choose(ant, np.ones(2, np.bool_)), "row of whole numbers"),
        (lambda ant, data: aco.choose(ant, [0, 1], 1.0), "needs a row of"),
        (lambda ant, data: aco.replace(ant, [7]), "return one number|component 7"),
        (lambda ant, data: (1.0, 2.0), "return one number"),
        (lambda ant: 1.0, r"called with \(ant, data\)"),
    ],
)
def test_a_function_of_the_wrong_form_is_named(form, function, message):
    with pytest.raises(InputError, match=message) as caught:
        aco.solve(form(function), components=2)
    assert len(str(caught.value)) < 350


@pytest.mark.parametrize("data", [[1, 2], {"a": 1}, (1, antvrp.load("toy-8")), np.random.default_rng(0)])
def test_data_that_a_compiled_ant_cannot_share_is_refused(data):
    with pytest.raises(InputError, match=r"numbers, numpy arrays.*not a (list|dict|Instance|Generator)"):
        aco.solve(compiled(pick), data, 2)


def repeats(ant, times):
    for _ in range(times):
        aco.choose(ant, (0, 1))
    return 1.0


def test_long_paths_are_whole_and_an_endless_one_is_stopped():
    [step] = steps_of(compiled(repeats), data=MOST, components=2, ants=4, iterations=1, threads=1)
    assert [len(ant.components) for ant in step.ants] == [MOST] * 4
    assert len({ant.components.sum() for ant in step.ants}) == 4
    with pytest.raises(InputError, match="does its loop end"):
        aco.solve(compiled(repeats), 10**12, 2)


def uses_up(ant, room):
    room[0] -= 1
    return room[0]


@either
def test_an_ant_that_changes_its_data_gets_a_warning(form):
    with pytest.warns(UserWarning, match="uses_up changes an array"):
        assert aco.solve(form(uses_up), np.zeros(1), 1, iterations=2, ants=5).cost == -10


def gambles(ant, data):
    return np.random.random() + random.random()  # noqa: NPY002


@either
def test_an_ant_may_draw_its_own_numbers(form):
    before = random.getstate()
    runs = [steps_of(form(gambles), components=1, iterations=1, seed=seed)[0].costs.tolist() for seed in (0, 0, 1)]
    assert runs[0] == runs[1] != runs[2]
    assert len(set(runs[0])) == 30
    assert random.getstate() == before


def test_the_users_own_error_and_options_stay_theirs():
    with pytest.raises(IndexError):
        aco.solve(numba.njit(lambda ant, data: data[5], boundscheck=True), np.ones(2), 1)
