"""A saved plan keeps its meaning when the table is sorted, or gains and loses orders."""

import json

import openpyxl
import pandas as pd
import pytest

import antvrp
from antvrp import InputError, Solution, Vehicle
from antvrp.io import read_solution, write

pytestmark = pytest.mark.filterwarnings("error")
IDS = ["Depot", "=1+1", "007", "Mühle", "NA", "12"]
STOPS = pd.DataFrame({"id": IDS, "x": [0, 1, 5, 2, 8, 3], "y": [0, 4, 1, 7, 2, 9], "demand": [0, 1, 1, 1, 1, 1]})
FLEETS = {
    "one kind": {"capacity": 3},
    "named": {"vehicles": [Vehicle(3, name="=Van"), Vehicle(4, 1, fixed_cost=9, name="Lorry")]},
    "unnamed": {"vehicles": [Vehicle(3), Vehicle(4, 1, fixed_cost=9)]},
}
BY_ID = ["json", "csv", "xlsx"]


def instance_of(stops=STOPS, fleet="one kind"):
    return antvrp.Instance.from_frame(stops.reset_index(drop=True), **FLEETS[fleet])


def saved(path, fleet="one kind"):
    plan = Solution(instance_of(fleet=fleet), [[1], [3, 2], [5, 4]], vehicles=[1, 2, 3 if fleet == "one kind" else 6])
    write(plan, path)
    return plan


@pytest.mark.parametrize("fleet", FLEETS)
@pytest.mark.parametrize("ending", BY_ID)
def test_a_sorted_table(tmp_path, ending, fleet):
    plan = saved(path := tmp_path / f"plan.{ending}", fleet)
    back = read_solution(path, instance_of(STOPS[::-1], fleet))
    assert (back.labels, back.vehicles, back.cost) == (plan.labels, plan.vehicles, pytest.approx(plan.cost))


@pytest.mark.parametrize("fleet", FLEETS)
@pytest.mark.parametrize("ending", BY_ID)
def test_cancelled_and_added_orders(tmp_path, ending, fleet):
    plan = saved(path := tmp_path / f"plan.{ending}", fleet)
    added = pd.DataFrame({"id": ["new", "newer"], "x": 1, "y": 1, "demand": 1})
    with pytest.warns(UserWarning, match=r"=1\+1 left the plan"):
        back = read_solution(path, instance_of(pd.concat([added, STOPS.drop(1)]), fleet))
    assert (back.labels, back.violations) == (plan.labels[1:], ("not visited: new, newer",))
    assert back.costs.tolist() == plan.costs[1:].tolist()
    assert back.vehicle_names == (["vehicle 2", "vehicle 7"] if fleet == "unnamed" else plan.vehicle_names[1:])


def test_vehicles_are_matched_by_name(tmp_path):
    plan = saved(path := tmp_path / "plan.csv", "named")
    van, lorry = plan.instance.vehicles
    assert read_solution(path, plan.instance.replace(vehicles=[lorry, van])).vehicle_names == plan.vehicle_names
    assert "route 3 has no vehicle" in read_solution(path, plan.instance.replace(vehicles=[van])).violations[0]


def test_a_plan_in_memory_is_matched_by_id_too(tmp_path):
    plan, turned = saved(tmp_path / "plan.sol"), instance_of(STOPS[::-1])
    assert antvrp.solve(turned, lambda *_, **__: plan).labels == plan.labels


def test_sol_files_and_plans_without_ids_keep_their_numbers(tmp_path):
    plan, turned = saved(tmp_path / "plan.sol"), instance_of(STOPS[::-1])
    assert read_solution(tmp_path / "plan.sol", turned).routes == plan.routes
    counted = [[str(c) for c in route] for route in plan.routes]
    numbered = turned.replace(labels=["000", "005", "004", "003", "002", "001"])
    for content in ({"routes": plan.routes}, {"routes": plan.routes, "labels": counted}):  # the second is of a release
        (tmp_path / "old.json").write_text(json.dumps(content))
        assert read_solution(tmp_path / "old.json", numbered).routes == plan.routes


def test_ids_that_count_are_still_ids(tmp_path):
    write(plan := Solution(instance_of(STOPS.assign(id=range(6))), [[1, 2], [3, 4, 5]]), tmp_path / "plan.json")
    assert read_solution(tmp_path / "plan.json", plan.instance.replace(labels="054321")).labels == plan.labels
    as_in_vrplib = plan.instance.replace(labels="123456")
    assert read_solution(tmp_path / "plan.json", as_in_vrplib).routes == plan.routes


def test_a_plan_of_other_stops_or_for_a_table_without_ids_is_not_taken_in_silence(tmp_path):
    saved(tmp_path / "plan.csv"), saved(tmp_path / "plan.json")
    other = instance_of().replace(labels="abcdef")
    with pytest.raises(InputError, match="none of the plan's stops"):
        read_solution(tmp_path / "plan.csv", other)
    with pytest.warns(UserWarning, match="matched by their order"):
        read_solution(tmp_path / "plan.json", other)
    write(Solution(instance_of(STOPS.drop(columns="id")[:-1]), [[1, 2], [3, 4]]), tmp_path / "rows.json")
    with pytest.warns(UserWarning, match="matched by row"):
        read_solution(tmp_path / "rows.json", instance_of(STOPS.drop(columns="id")))
    with pytest.warns(UserWarning, match="matched by row"):
        read_solution(tmp_path / "rows.json", instance_of(STOPS.drop(columns="id").iloc[[0, 3, 2, 1, 4]]))


@pytest.mark.parametrize("ending", BY_ID)
def test_the_depot_or_the_column_of_ids_may_change(tmp_path, ending):
    path, counted = tmp_path / f"plan.{ending}", STOPS.assign(id=range(6))
    write(plan := Solution(instance_of(counted), [[1, 2], [3, 4, 5]]), path)
    moved = antvrp.Instance.from_frame(counted[:0:-1], capacity=3, depot_at="x=0,y=0")
    assert read_solution(path, moved).labels == plan.labels

    orders = STOPS.assign(id=["Depot", "Mill", "a", "b", "c", "Mill"], order_code=[f"O{c}" for c in range(6)])
    write(Solution(instance_of(orders), [[1, 2], [3, 4, 5]]), path)
    with pytest.warns(UserWarning, match="O5 left the plan"):
        assert read_solution(path, instance_of(orders[:-1])).labels == [["Mill", "a"], ["b", "c"]]

    cities = counted.drop(columns="demand")
    write(tour := Solution(antvrp.Instance.from_frame(cities), [range(1, 6)]), path)
    with pytest.raises(InputError, match="--depot 0"):
        read_solution(path, antvrp.Instance.from_frame(cities[::-1]))
    assert read_solution(path, antvrp.Instance.from_frame(cities[::-1], depot="0")).labels == tour.labels


def test_a_dispatchers_changes_in_a_spreadsheet(tmp_path):
    plan = saved(path := tmp_path / "plan.xlsx")
    book = openpyxl.load_workbook(path)
    rows = {row[2].value: row for row in book.active.iter_rows()}
    rows["007"][0].value, rows["007"][1].value, rows["007"][2].value = 3, 1.5, 7
    book.save(path)
    assert read_solution(path, plan.instance).labels == [["=1+1"], ["Mühle"], ["12", "007", "NA"]]
    resaved = pd.read_excel(path, keep_default_na=False)[::-1].to_csv(sep=";", decimal=",", index=False)
    (tmp_path / "plan.csv").write_text(resaved, "cp1252")
    assert read_solution(tmp_path / "plan.csv", plan.instance) == read_solution(path, plan.instance)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,x,y\nDepot,0,0\n", "no routes in it"),
        ("vehicle,order,stop\n1,,NA\n", "missing order for NA"),
        ("vehicle,order,stop\nVan,1,NA\n", "row 2: the vehicle of NA"),
        ("vehicle,order,stop,vehicle_name\n1,1,NA,Van\n1,2,12,Lorry\n", "change both columns"),
        ('{"routes": 3}', "not a JSON plan"),
    ],
)
def test_faults_of_a_plan_are_named(tmp_path, text, message):
    (tmp_path / "plan").write_text(text)
    with pytest.raises(InputError, match=message):
        read_solution(tmp_path / "plan", instance_of())
