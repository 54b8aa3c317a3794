import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import antvrp
from antvrp.methods.exact import highs
from antvrp.methods.focused import Focused
from antvrp.methods.focused.start import first_plan
from tests import reference
from tests.strategies import KINDS, random_instance
from tests.working_days import optimum, working_day


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("timed", [False, True])
def test_the_optimum_matches_enumeration(kind, timed):
    instance = random_instance(6, 5, kind, timed, decimal=timed)
    result = antvrp.solve(instance, "exact")
    assert (result.stopped, result.feasible) == ("optimal", True)
    assert result.bound == result.cost == pytest.approx(reference.optimum(instance))


@pytest.mark.parametrize("fleet", [[(20, 300), (15, 300), (15, 300)], [(40, 150), (25, 300), (25, 300)]])
def test_vehicles_that_differ(fleet):
    instance = antvrp.generate(6, seed=2).replace(capacity=40)
    capacities, durations = zip(*fleet, strict=True)
    result = antvrp.solve(instance, "exact", capacities=capacities, max_durations=durations)
    assert result.cost == pytest.approx(reference.optimum(instance, fleet))
    assert result.cost > reference.optimum(instance)
    for load, vehicle in zip(result.solution.loads, result.solution.vehicles, strict=True):
        assert load <= capacities[vehicle - 1]


def test_a_fleet_that_cannot_do_it_is_proved_infeasible():
    instance = antvrp.Instance(demands=[0, 4, 4, 4, 4, 4], capacity=10, coordinates=[[c, c % 2] for c in range(6)])
    for result in (
        antvrp.solve(instance.replace(max_vehicles=2), "exact"),
        antvrp.solve(instance, "exact", capacities=[10, 7, 7]),
    ):
        assert (result.stopped, result.feasible) == ("infeasible", False)


def test_cuts_raise_the_bound_round_by_round():
    rounds = []
    result = antvrp.solve(antvrp.load("toy-8"), "exact", callback=rounds.append)
    bounds = [step.bound for step in rounds]
    assert rounds[0].subtours
    assert bounds == sorted(bounds)
    assert bounds[0] < bounds[-1] == result.cost


def test_out_of_time_there_is_a_plan_and_a_bound():
    result = antvrp.solve(antvrp.load("random-25"), "exact", time_limit=2)
    assert (result.stopped, result.feasible) == ("time limit", True)
    assert 0 <= result.bound < result.cost


@pytest.mark.filterwarnings("ignore:.*no road")
@pytest.mark.parametrize("seed", range(12))
def test_a_huge_value_for_no_road_does_not_spoil_the_proof(seed):
    rng = np.random.default_rng(seed)
    roads, closed = rng.integers(4, 24, (7, 7)).astype(float), rng.random((7, 7)) < 0.45
    roads[closed] = 1e12 if seed % 2 else rng.choice([1e12, 3e12], closed.sum())
    instance = antvrp.Instance(demands=[0, *rng.integers(2, 8, 6)], capacity=12, distances=roads)
    result, best = antvrp.solve(instance, "exact"), reference.optimum(instance)
    assert result.stopped == "optimal"
    assert result.cost == (best if seed % 2 or best < 1e12 else pytest.approx(best, rel=1e-9))


def test_an_error_of_highs_is_neither_infeasible_nor_a_time_limit(monkeypatch):
    rejected = highs.answer_of(milp([1], constraints=LinearConstraint([[1e30]], 1, 2), integrality=1))
    impossible = highs.answer_of(milp([1], constraints=LinearConstraint([[2]], 1, 1), integrality=1))
    assert (rejected.infeasible, impossible.infeasible, impossible.error) == (False, True, None)
    for answer in (rejected, impossible):
        monkeypatch.setattr(highs, "minimise", lambda *_, answer=answer: answer)
        with pytest.warns(UserWarning, match="HiGHS failed"):
            result = antvrp.solve(antvrp.load("toy-8"), "exact")
        assert (result.stopped, result.feasible) == ("solver error", True)


@pytest.mark.parametrize("seed", range(12))
def test_a_fleet_with_costs_matches_enumeration(seed, monkeypatch):
    if seed % 2:  # so that the program must find the optimum, and not only confirm it
        monkeypatch.setattr(Focused, "search", lambda _, run: run.offer(first_plan(run.instance)))
    instance = working_day(5, seed, windows=False, fleet=True, is_open=False)
    result, best = antvrp.solve(instance, "exact"), optimum(instance)
    assert result.stopped == ("infeasible" if best is None else "optimal")
    assert best is None or result.cost == pytest.approx(best)


def test_it_starts_from_a_plan_that_fits_the_fleet(benchmarks):
    capacities = [160, 160, 140, 120, 100, 80, 80]
    assert antvrp.solve(antvrp.load("CMT1"), "exact", capacities=capacities, time_limit=2).feasible
