import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import antvrp
from antvrp import InputError, Solution, Vehicle
from tests.working_days import drive, working_day

SHOPS = {"demands": [0, 4, 4, 4], "coordinates": [[0, 0], [15, 0], [30, 0], [0, 15]], "labels": ["Depot", *"ABC"]}
WINDOWS = [[480, 1080], [540, 570], [660, None], [None, None]]
FLEET = [Vehicle(4, count=2, fixed_cost=5, name="Bike"), Vehicle(9, count=1, distance_cost=2, name="Van"), Vehicle(4)]


def day(**changes):
    usual = {"capacity": 9, "time_windows": WINDOWS, "speed": 30, "service_times": 10, "clock_times": True}
    return antvrp.Instance(**SHOPS | usual | changes)


def test_a_vehicle_leaves_as_late_as_helps():
    solution = Solution(day(), [[1, 2], [3]])
    plan = solution.to_frame()
    assert plan[["stop", "arrival", "wait", "start", "time"]].values.tolist()[:5] == [
        ["Depot", "09:00", 0, "09:00", "09:00"],
        ["A", "09:30", 0, "09:30", "09:40"],
        ["B", "10:10", 50, "11:00", "11:10"],
        ["Depot", "12:10", 0, "12:10", "12:10"],
        ["Depot", "08:00", 0, "08:00", "08:00"],
    ]
    assert solution.durations.tolist() == [190, 70]
    assert solution.to_dict()["schedule"][0][2] == {"stop": "B", "arrival": "10:10", "wait": 50, "start": "11:00"}
    assert Solution(day(), [[2, 1], [3]]).violations == ("route 1 is late at A (11:40, closes at 09:30)",)


@given(st.integers(0, 10**6))
def test_lateness_distance_and_duration_match_a_second_way_of_working_them_out(seed):
    instance, nodes = working_day(6, seed, windows=True), np.arange(7)
    route = sorted(nodes[1:4].tolist(), key=lambda c: instance.time_windows[c, 0])
    solution = Solution(instance, [route])
    expected = drive(instance, route, instance.distance_matrix, instance.travel_time(nodes[:, None], nodes))
    is_late = any("late" in violation for violation in solution.violations)
    assert (None if is_late else (solution.distances[0], solution.durations[0])) == pytest.approx(expected)


def test_an_open_route_ends_at_its_last_customer():
    solution = Solution(day(open_routes=True), [[1, 2], [3]])
    assert (solution.cost, solution.durations.tolist(), solution.arcs) == (45, [130, 40], [(0, 1), (1, 2), (0, 3)])
    assert solution.to_frame()["stop"].tolist() == ["Depot", "A", "B", "Depot", "C"]


def test_vehicles_are_numbered_through_the_fleet_and_cost_only_when_used():
    instance = antvrp.Instance(**SHOPS, vehicles=FLEET)
    chosen, given = Solution(instance, [[1, 2], [3]]), Solution(instance, [[1, 2], [], [3]], vehicles=[3, 1, 2])
    assert (chosen.vehicles, chosen.cost, chosen.vehicle_names) == ((3, 4), 150, ["Van", "vehicle 4"])
    assert (given.vehicles, given.cost, given.vehicle_names, given == chosen) == ((3, 2), 155, ["Van", "Bike 2"], False)
    for numbers, fault in (
        ([1, 2], "over the capacity of 4; left over: B"),
        ([3, 3], "for Van"),
        ([3, 7], "no vehicle"),
    ):
        [violation] = Solution(instance, [[1, 2], [3]], vehicles=numbers).violations
        assert fault in violation


def test_dimacs_cuts_distances_and_times_to_one_decimal():
    instance = day(rounding="dimacs", speed=70)
    assert (instance.distance(1, 3), instance.travel_time(1, 3)) == (21.2, 18.1)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"time_windows": [[480, 1080], [0, 500], *WINDOWS[2:]]}, r"A \(08:30, closes at 08:20\)"),
        ({"time_windows": [[480, 700], *WINDOWS[1:]]}, "back before .* 11:40 from B"),
        ({"time_windows": [*WINDOWS[:3], [9, 8]]}, "ends before it starts .* for C"),
        ({"speed": None}, "speed"),
        ({"durations": np.ones((4, 4))}, "speed and durations"),
        ({"vehicles": [Vehicle(5, count=2)]}, "the demand is 12"),
        ({"vehicles": [Vehicle(3), Vehicle(9, count=1)]}, "large enough .* A, B, C"),
        ({"vehicles": [Vehicle(3), Vehicle(9, max_duration=100)]}, "maximum duration .* for B"),
        ({"vehicles": [Vehicle(20)]}, "leave capacity out"),
        ({"vehicles": [{"capacity": 9}]}, "list of antvrp.Vehicle"),
    ],
)
def test_what_is_plainly_impossible_is_refused_by_name(changes, message):
    with pytest.raises(InputError, match=message):
        day(**changes)


def test_replace_keeps_capacity_and_vehicles_in_step():
    fleet = day().replace(vehicles=[Vehicle(20)])
    assert (fleet.capacity, fleet.replace(vehicles=None).capacity) == (20, 20)
    with pytest.raises(InputError, match="own capacity"):
        fleet.replace(capacity=30)
