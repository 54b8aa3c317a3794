"""Which column names the stops, and where the depot is."""

import pandas as pd
import pytest

import antvrp
from antvrp import InputError
from tests.io.samples import IDS, ROAD, ROWS, assert_is_the_sample, csv_text, workbook

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    ("header", "first", "second", "labels"),
    [
        ("delivery_id,customer_name", "D1,Mill", "D2,Mill", ("D0", "D1", "D2")),
        ("Drop code,name", "D1,", "D2,Mill", ("D0", "D1", "D2")),
        ("shipmentId,town", "D1,Linz", "D2,Linz", ("D0", "D1", "D2")),
        ("customer_id,order_id", "C1,7", "C1,8", ("Depot", "7", "8")),
        ("zip_code,parcel_id", "A1,7", "A2,8", ("Depot", "7", "8")),
        ("delivery_id,name", "D1,Mill", "D2,Forge", ("Depot", "Mill", "Forge")),
        ("zone_code,town", "North,Linz", "North,Graz", ("0", "1", "2")),
    ],
)
def test_a_unique_id_stands_in_for_names_that_repeat_or_are_missing(load, header, first, second, labels):
    text = f"{header},x,y,demand\nD0,Depot,0,0,0\n{first},1,1,1\n{second},2,2,1\n"
    assert load(text).labels == labels


@pytest.mark.parametrize("name", ["name", "shop_id"])
def test_a_row_for_each_of_two_windows_is_not_delivered_twice(load, name):
    text = f"{name},x,y,demand,earliest,latest\nDepot,0,0,0,0,900\nDairy,1,1,4,60,120\nDairy,1,1,4,300,400\n"
    with pytest.raises(InputError, match=r"Dairy.*only one time window"):
        load(text)
    numbered = "".join(f"{row},{line}\n" for row, line in zip(("row_id", "a", "b", "c"), text.split(), strict=True))
    with pytest.warns(UserWarning, match=r"rows 3 and 4 \(Dairy\).*--column id="):
        load(numbered)
    assert load(numbered, columns={"id": "row_id"}).n == 2


ORDERS = csv_text([ROWS[0], *ROWS[2:]])


@pytest.mark.parametrize("place", ["x=0,y=0", "Y=0,0; X=0,0", "x = 0, y = 0", {"x": 0, "y": 0.0}])
def test_a_depot_at_a_place(load, place):
    assert_is_the_sample(load(ORDERS, depot_at=place))


def test_a_depot_in_degrees_with_a_name_and_hours(load):
    instance = load("lat,lng,qty\n48.3,16.5,2\n", depot_at="lat=48.2,lon=-16.4,window=8:00-18:00", speed=5000)
    assert instance.coordinates.tolist() == [[-16.4, 48.2], [16.5, 48.3]]
    assert (instance.labels, instance.time_windows[0].tolist()) == (("0", "1"), [480, 1080])
    roads = pd.DataFrame(ROAD, *[["HQ", *IDS[1:]]] * 2)
    assert load("id,demand\n007,1\n", depot_at="id=HQ", distances=roads).distances.tolist() == [[0, 5.5], [7, 0]]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("name,x,y\nYard,0,0\n", {}),
        ("Our yard\nid;depot_y;depot_x;demand;street\nYard;0,0;0,0;0;Am Hof\n", {}),
        ("name,x,y\n,km,km\nYard,0,0\n", {}),
        ("id,x,y\nNorth,9,9\nYard,0,0\n", {"depot": "Yard"}),
    ],
)
def test_a_depot_in_a_file_of_its_own(load, tmp_path, text, options):
    (tmp_path / "yard.csv").write_text(text)
    assert_is_the_sample(load(ORDERS, depot_file=tmp_path / "yard.csv", **options), "Yard")


def test_the_depots_file_shares_the_names_of_columns_and_the_warning(load):
    orders = ORDERS.replace("x,y,demand", "ost,nord,kisten")
    yard, named = pd.DataFrame({"nord": [0], "ost": [0], "ab_wann": [8]}), {"x": "ost", "y": "nord", "demand": "kisten"}
    with pytest.warns(UserWarning, match="no account of 'ab_wann' in depot"):
        load(orders, depot_file=yard, columns=named)
    assert_is_the_sample(load(orders, depot_file=yard, columns=named | {"ignore": "ab_wann"}))


def test_stops_vehicles_and_depot_in_one_workbook(tmp_path):
    sheets = {"fleet": [["name", "capacity"], ["Van", 20]], "yard": [["name", "x", "y"], ["Yard", 0, 0]]}
    book = workbook(tmp_path / "a.xlsx", orders=[ROWS[0], *ROWS[2:]], **sheets)
    assert_is_the_sample(antvrp.load(book, vehicles=book, depot_file=book), "Yard")


def test_the_start_that_all_vehicles_share_is_the_depot(load):
    fleet = pd.DataFrame({"truck_id": ["T1", "T2"], "capacity": [9, 9], "start_x": [0, 0], "start_y": [0, 0]})
    for text in (ORDERS, csv_text()):
        assert_is_the_sample(instance := load(text, "a.csv", vehicles=fleet))
        assert [vehicle.name for vehicle in instance.vehicles] == ["T1", "T2"]
    with pytest.raises(InputError, match="--depot-at"):
        load(ORDERS, "a.csv", vehicles=fleet.assign(start_x=[0, 5]))
    with pytest.warns(UserWarning, match="no account of 'start_x', 'start_y'"):
        assert_is_the_sample(instance := load(csv_text(), "a.csv", vehicles=fleet.assign(start_x=5)))
    assert any(line.endswith("--depot-at x=5,y=0") for line in instance.reading)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (ORDERS, {}, "--depot ID.*--depot-at.*--depot-file"),
        (ORDERS, {"depot_at": "3,4"}, "takes x=3,y=4"),
        (ORDERS, {"depot_at": "x=3,y=north"}, "y of the depot is 'north'"),
        (ORDERS, {"depot_at": "lat=3,lon=4"}, "no x.*--depot-at x=NUMBER,y=NUMBER"),
        (ORDERS, {"depot_file": pd.DataFrame({"x": [0, 1], "y": [0, 1]})}, "2 depots"),
        (ORDERS, {"depot_at": "x=3,y=4", "depot_file": "a.csv"}, "leave one out"),
        (csv_text(), {"depot_at": "x=3,y=4"}, "row 2 is a depot too"),
    ],
)
def test_faults_of_a_depot_are_named(load, text, options, message):
    with pytest.raises(InputError, match=message):
        load(text, **options)


def test_ids_with_a_gap_at_the_depot_a_postcode_and_a_depot_by_its_row(load):
    assert load("name,job_id,x,y,demand\nYard,,0,0,0\nA,J1,1,1,1\nA,J2,2,2,1\n").labels == ("Depot", "J1", "J2")
    assert load("zip code,x,y,demand\n1010,0,0,0\n1020,1,1,1\n").labels == ("0", "1")
    assert load("drop_id,x,y,demand\nA7,1,1,1\nA8,0,0,0\n", depot="1").labels == ("1", "0")


def test_counted_rows_do_not_hide_a_second_window(load):
    with pytest.warns(UserWarning, match="rows 3 and 4"):
        load("Nr,Shop,x,y,demand,from,to\n1,Depot,0,0,0,0,900\n2,Mill,3,4,5,60,90\n3,Mill,3,4,5,300,400\n")
