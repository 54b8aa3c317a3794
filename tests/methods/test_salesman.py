"""The classic colonies on a travelling salesman."""

from itertools import pairwise, permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import antvrp
from antvrp import local_search
from antvrp.kernels.sorting import candidate_lists


def cities(count, seed=0, one_way=False):
    rng = np.random.default_rng(seed)
    if one_way:
        return antvrp.Instance(distances=rng.integers(1, 50, (count, count)))
    return antvrp.Instance(coordinates=rng.integers(0, 12 if count < 20 else 1000, (count, 2)))


@given(st.integers(1, 14), st.integers(0, 10**6), st.booleans())
def test_each_move_gains_what_it_says(count, seed, one_way):
    instance = cities(count, seed, one_way)
    start = antvrp.Solution(instance, [np.random.default_rng(seed).permutation(range(1, count))])
    moves = local_search.trace(start, "neighbours")
    for move in moves:
        assert move.after.feasible
        assert move.before.cost - move.after.cost == pytest.approx(move.gain)
        assert move.gain > 0
    assert local_search.improve(start, "neighbours").cost == pytest.approx(start.cost - sum(m.gain for m in moves))


@pytest.mark.parametrize("seed", range(5))
def test_searching_until_nothing_changes_leaves_no_2_opt_move(seed):
    instance = cities(21, seed)  # every other city is a neighbour
    tour = antvrp.Solution(instance, [range(1, 21)])
    while (better := local_search.improve(tour, "neighbours")).cost < tour.cost - 1e-9:
        tour = better
    assert local_search.trace(tour, "2-opt") == []


def test_or_opt_finds_what_2_opt_cannot():
    instance = cities(150)
    stuck = local_search.two_opt(antvrp.Solution(instance, [range(1, 150)]))
    assert local_search.improve(stuck, "neighbours").cost < 0.99 * stuck.cost


def test_candidates_are_the_nearest_and_ties_go_to_the_lower_number():
    distance = cities(30, one_way=True).distance_matrix // 10
    expected = [sorted(set(range(30)) - {i}, key=lambda j: (distance[i, j], j))[:7] for i in range(30)]
    assert candidate_lists(distance, 7).tolist() == expected


def test_an_ant_leaves_its_candidates_only_when_it_has_visited_them_all():
    instance, steps = cities(40), []
    distance, trails = instance.distance_matrix, np.random.default_rng(0).uniform(1, 9, (40, 40))
    near = candidate_lists(distance, 3)
    options = {"k": 3, "beta": 2, "local_search": "none", "initial_trail": trails}
    antvrp.solve(instance, "ant-system", iterations=1, callback=steps.append, **options)

    def follows_the_rule(order):
        for at, (here, to) in enumerate(pairwise(order)):
            rest = order[at + 1 :]
            best = max(rest, key=lambda city: trails[here, city] / distance[here, city] ** 2)
            if to not in (set(near[here]) & set(rest) or {best}):
                return False
        return True

    for ant in steps[0].ants:
        tour = [0, *ant.routes[0]]
        assert any(follows_the_rule(tour[start:] + tour[:start]) for start in range(40))


@pytest.mark.parametrize("method", ["ant-system", "mmas", "acs"])
@pytest.mark.parametrize("one_way", [False, True])
def test_the_classic_colonies_take_the_salesmans_parts(method, one_way):
    instance = cities(8, 3, one_way)
    result = antvrp.solve(instance, method)
    assert [result.parameters[name] for name in ("construction", "k", "local_search")] == ["tour", 20, "neighbours"]
    assert result.cost == pytest.approx(min(antvrp.Solution(instance, [p]).cost for p in permutations(range(1, 8))))


def test_a_call_that_names_other_parts_keeps_the_usual_defaults():
    for parts in ({"construction": "savings"}, {"resort": True}):
        parameters = antvrp.solve(cities(8), "mmas", iterations=1, **parts).parameters
        assert [parameters[name] for name in ("construction", "ants", "best_every")] == ["savings", 7, None]
    assert antvrp.solve(cities(8), "mmas", iterations=1, heuristic=np.tri(8) - 0.5, pheromone_rule="rank").feasible


@pytest.mark.parametrize("method", ["mmas", "acs"])
def test_neither_threads_nor_a_pause_change_a_run(method):
    instance, options = cities(60), {"seed": 2, "restart_after": 3}
    whole = antvrp.solve(instance, method, iterations=20, threads=1, **options)
    resumed = antvrp.resume(antvrp.solve(instance, method, iterations=9, threads=2, **options), iterations=11)
    assert (resumed.routes, resumed.trails.tolist()) == (whole.routes, whole.trails.tolist())


@pytest.mark.parametrize("parts", [{"construction": "tour"}, {"local_search": "neighbours"}])
def test_the_parts_are_refused_elsewhere(parts):
    for instance in (antvrp.load("toy-8"), cities(8).replace(max_duration=1000)):
        with pytest.raises(antvrp.InputError, match="is for a travelling salesman"):
            antvrp.solve(instance, **parts)
