"""What `focused` does where a few customers fill a vehicle."""

from itertools import accumulate

import numba
import numpy as np
import pytest

import antvrp
from antvrp.methods.focused import colony
from antvrp.methods.focused.step.linked_routes import remove_string
from antvrp.methods.focused.step.ruin import _matching_length
from tests.methods.test_focused import ant_on

SHORT = antvrp.load("random-100-route4-seed0")


@numba.njit
def matching_lengths(data, linked, first, lengths):
    """For each customer, once two customers from `first` on are removed."""
    remove_string(data, linked, first, 2, np.zeros(2, np.uint32), 0)
    for c in range(len(lengths)):
        if linked.now[c].route != linked.now[first].route:
            lengths[c] = _matching_length(data, linked, c, linked.now[first].route)


def test_a_matching_string_is_the_shortest_that_can_change_routes_with_the_first():
    ant, lengths = ant_on(SHORT), np.zeros(SHORT.n, int)
    data = ant.subproblem.data
    first, *others = (route[:-1] for route in np.split(ant.sequence, np.flatnonzero(ant.sequence < 0)[:-1] + 1))
    matching_lengths(data, ant._linked, first[0], lengths)
    taken, left = data.demand[first[:2]].sum(), data.demand[first[2:]].sum()
    for route in others:
        for at, c in enumerate(route):
            loads, total = accumulate(data.demand[route[at:]]), data.demand[route].sum()
            fitting = [size for size, load in enumerate(loads, 1) if left + load <= 1 and total - load + taken <= 1]
            assert lengths[c] == min(fitting, default=0)
    assert len(set(lengths)) > 2


@pytest.mark.parametrize(("name", "varies"), [(SHORT.name, True), ("random-100-route12-seed0", False)])
def test_only_ants_with_short_routes_try_other_numbers_of_them(monkeypatch, name, varies):
    limits, adjust = set(), colony.adjust_route_counts

    def watched(ants, since, now):
        adjust(ants, since, now)
        limits.update(ant.most_routes for ant in ants)

    monkeypatch.setattr(colony, "adjust_route_counts", watched)
    assert antvrp.solve(antvrp.load(name), "focused", iterations=30, ants=4).feasible
    assert (len(limits) > 1) == varies


def test_short_routes_have_no_crossings():
    usual, without = (antvrp.solve(SHORT, "focused", iterations=3, crossings=each) for each in (True, False))
    assert usual.routes == without.routes
