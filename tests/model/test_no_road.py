import numpy as np
import pytest

import antvrp
from tests.io.samples import DEMANDS, IDS, ROAD


def with_roads(matrix, **more):
    return antvrp.Instance(demands=DEMANDS, capacity=10, labels=IDS, distances=matrix, **more)


@pytest.mark.parametrize("no_road", [999, 99999.9, 1e4, 1e12, 2**31 - 1, 123456789])
def test_a_plan_that_drives_no_road_gets_a_warning(no_road):
    cut_off = ROAD.copy()
    cut_off[:, 2] = no_road
    with pytest.warns(UserWarning, match=r'drives from \w+ to 007, where the distance .* "no road"'):
        result = antvrp.solve(with_roads(cut_off), iterations=2)
    assert "no road" in str(result.solution)
    assert "the duration of" in str(antvrp.Solution(with_roads(ROAD, durations=cut_off), result.routes))


def test_long_roads_and_avoided_ones_get_none():
    far, avoided = 100 * ROAD, ROAD.copy()
    far[:, 2] = 48_213
    avoided[1, 2] = 1e9
    for matrix in (far, avoided, np.full((4, 4), 1000)):
        assert "no road" not in str(antvrp.solve(with_roads(matrix), iterations=2))
