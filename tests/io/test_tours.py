"""Places with neither demands nor a capacity are a travelling salesman problem."""

import pandas as pd
import pytest

import antvrp
from antvrp import InputError
from tests.io.samples import POINTS, ROAD, csv_text, vrplib_text, workbook

pytestmark = pytest.mark.filterwarnings("error")
NUMBERED = [[at, *point] for at, point in enumerate(POINTS, 1)]
NAMED = [[name, *point] for name, point in zip("WXYZ", POINTS, strict=True)]


def tsp_text(**changes):
    return vrplib_text(**{"TYPE": "TSP", "CAPACITY": None, "DEMAND_SECTION": None, "DEPOT_SECTION": None} | changes)


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        (csv_text([["city", "x", "y"], *NAMED]), "WXYZ"),
        (csv_text([["x", "y"], *POINTS]), "0123"),
        (csv_text([["city", "x", "y"], *NAMED, ["Total", 6.25, 8.5]]), "WXYZ"),
        (csv_text(POINTS), "0123"),
        (csv_text(POINTS, ";", ","), "0123"),
        (csv_text(NAMED, "\t"), "WXYZ"),
        (csv_text(NUMBERED, " "), "1234"),
        ("4\n" + csv_text(NUMBERED, "  ", newline=" \r\n") + "EOF\n", "1234"),
        ("Four cities\n" + csv_text(NAMED), "WXYZ"),
    ],
)
def test_a_list_of_cities(load, text, labels):
    instance = load(text, "a.txt")
    assert (instance.coordinates.tolist(), "".join(instance.labels)) == (POINTS, labels)
    assert (instance.max_vehicles, instance.demands.any()) == (1, False)


def test_cities_in_a_workbook_or_a_frame(tmp_path):
    assert antvrp.load(workbook(tmp_path / "a.xlsx", cities=NAMED)).coordinates.tolist() == POINTS
    assert antvrp.Instance.from_frame(pd.DataFrame(POINTS), columns={"x": 0, "y": 1}).coordinates.tolist() == POINTS


def test_an_instance_of_places_alone():
    for instance in (antvrp.Instance(coordinates=POINTS), antvrp.Instance(distances=ROAD)):
        assert (instance.n, instance.max_vehicles) == (3, 1)


def test_three_numbers_are_not_guessed(load):
    text = csv_text([[*point, load] for point, load in zip(POINTS, (0, 4, 5, 6), strict=True)])
    with pytest.raises(InputError, match="--column x='column 2'"):
        load(text, "a.txt")
    named = {"x": "column 1", "y": "column 2", "demand": "column 3"}
    assert load(text, columns=named).demands.tolist() == [0, 4, 5, 6]


def test_a_capacity_needs_demands(load):
    for text, name in ((csv_text(NAMED), "a.csv"), (tsp_text(), "a.tsp")):
        with pytest.raises(InputError, match="demand"):
            load(text, name, capacity=10)


@pytest.mark.parametrize("method", ["sbas", "focused", "mmas"])
def test_the_plan_is_one_tour(load, method):
    result = antvrp.solve(load(tsp_text(), "a.tsp"), method, iterations=3)
    assert (len(result.routes), result.cost, result.feasible) == (1, 13, True)


def test_tsplib_rounds_always_and_may_have_only_a_matrix(load):
    assert load(tsp_text(NODE_COORD_SECTION="1 0 0\n2 99.7 0\n3 3 4\n4 0 4"), "a.tsp").distance(0, 1) == 100
    small = tsp_text(NODE_COORD_SECTION="1 0 0\n2 0.7 0\n3 1 1\n4 0 1")
    with pytest.warns(UserWarning, match="--rounding none"):
        load(small, "a.tsp")
    assert load(small, "a.tsp", rounding="none").distance(0, 1) == 0.7
    matrix = {"EDGE_WEIGHT_TYPE": "EXPLICIT", "EDGE_WEIGHT_SECTION": csv_text(ROAD, " "), "NODE_COORD_SECTION": None}
    assert load(tsp_text(TYPE="ATSP", **matrix), "a.atsp").distances.tolist() == ROAD.tolist()
