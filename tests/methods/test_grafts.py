from collections import Counter

import numpy as np
import pytest

import antvrp
from antvrp.methods.focused.plans import Plan
from antvrp.methods.focused.sharing.grafts import best_graft
from antvrp.methods.focused.sharing.population import IndexedPlan, RankedPlans, draw
from antvrp.methods.focused.subproblem import Subproblem, _neighbours
from tests.methods.test_focused import ant_on
from tests.strategies import KINDS, random_instance


def two_ants(instance, seed):
    ants = [ant_on(instance, seed + shift) for shift in (0, 50)]
    for ant in ants:
        ant.anneal_everywhere(2000, 2, 0.5, 0.05)
    return ants


def indexed(points, capacity, *tours):
    """Customer c of a tour is at points[c], and the depot is at the origin."""
    instance = antvrp.Instance(demands=[0] + [1] * len(points), capacity=capacity, coordinates=[[0, 0], *points])
    subproblem = Subproblem(instance, Plan.of(antvrp.Solution(instance, [range(1, instance.n + 1)])), instance.n)
    return [IndexedPlan.of(subproblem, np.array(tour)) for tour in tours]


@pytest.mark.parametrize("kind", KINDS)
def test_an_indexed_tours_routes_add_up_to_the_ants_cost(kind):
    ant, _ = two_ants(random_instance(30, 0, kind), 0)
    assert ant.indexed.routes["cost"].sum() == pytest.approx(ant.cost, rel=1e-5)
    assert ant.indexed.routes["customers"].sum() == 30


@pytest.mark.parametrize("seed", range(10))
def test_a_graft_has_the_drawn_arc_and_lacks_only_customers_of_its_seam(seed):
    own, leader = (ant.indexed for ant in two_ants(antvrp.load("mixed-100"), seed))
    population, rng, tried = RankedPlans([leader], True), np.random.default_rng(seed), np.zeros(2**14, np.int64)
    drawn = ((c, best_graft(own, population, np.array([c]), tried)) for c in draw(population.wheel(own), 20, rng))
    customer, graft = next((c, graft) for c, graft in drawn if graft is not None)
    tour, seam = graft.made(own, leader)
    served = tour[tour >= 0].tolist()
    assert len(served) == len(set(served))
    assert set(range(100)) - set(served) <= set(seam)
    assert np.where(tour < 0, 100, tour)[tour.tolist().index(customer) + 1] == leader.stops["onward"][customer]
    assert abs(np.sum(tour < 0) - np.sum(own.sequence < 0)) <= 1


def test_an_ant_takes_the_better_half_of_a_leader_and_only_once():
    east = [[10, 5], [11, 5], [10, -5], [11, -5]]
    own, leader = indexed(
        east + [[-x, y] for x, y in east],
        2,
        [0, 2, -1, 1, 3, -1, 4, 5, -1, 6, 7, -1],  # poor in the east
        [0, 1, -1, 2, 3, -1, 4, 6, -1, 5, 7, -1],  # poor in the west
    )
    population, arcs, tried = RankedPlans([leader], True), np.arange(8), np.zeros(2**14, np.int64)
    tour, seam = best_graft(own, population, arcs, tried).made(own, leader)
    assert tour.tolist() == [4, 5, -1, 6, 7, -1, 0, 1, -1, 2, 3, -1]
    assert len(seam) == 0
    assert best_graft(own, population, arcs, tried).made(own, leader)[0].tolist() != tour.tolist()


def test_a_graft_can_save_a_route():
    own, leader = indexed([[10, 0], [11, 0]], 2, [0, -1, 1, -1], [0, 1, -1])
    graft = best_graft(own, RankedPlans([leader], True), np.array([0]), np.zeros(2**14, np.int64))
    assert graft.made(own, leader)[0].tolist() == [0, 1, -1]


def test_an_ant_draws_only_arcs_that_it_lacks_and_each_equally_often():
    tours = [0, 1, 3, 2, -1], [3, 1, 0, 2, -1], [0, 1, 2, 3, -1]
    ranked = indexed([[1, 0], [2, 0], [3, 0], [4, 0]], 4, *tours)
    own, rng = ranked[2], np.random.default_rng(0)
    ranks, customers = np.divmod(draw(RankedPlans(ranked, True).wheel(own), 2000, rng), 4)
    drawn = Counter(tuple(sorted((c, ranked[r].stops["onward"][c]))) for r, c in zip(ranks, customers, strict=True))
    shares = {arc: count / 2000 for arc, count in drawn.items()}
    assert shares == pytest.approx({(1, 3): 1 / 3, (2, 4): 1 / 3, (0, 2): 1 / 3}, abs=0.04)  # (0, 2) has one user
    assert len(draw(RankedPlans([own], True).wheel(own), 5, rng)) == 0


@pytest.mark.parametrize("n", [1, 2, 7, 60])
def test_neighbours_are_the_nearest_in_order(n):
    cost = np.random.default_rng(n).random((n + 2, n + 2))
    np.fill_diagonal(cost, 0)
    near, _ = _neighbours(cost, n, False)
    assert near.tolist() == np.minimum(cost, cost.T)[:n, :n].argsort()[:, :48].tolist()
