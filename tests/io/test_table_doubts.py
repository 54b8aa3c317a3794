"""A table's reading: what is said, what is warned of and what is refused."""

import zipfile
from datetime import time, timedelta
from decimal import Decimal

import openpyxl
import pandas as pd
import pytest

import antvrp
from antvrp import InputError
from antvrp.io.cells import sheets
from tests.io.samples import DEMANDS, IDS, POINTS, ROAD, ROWS, csv_text, plus, workbook

pytestmark = pytest.mark.filterwarnings("error")


def said(instance):
    return "\n".join(instance.reading)


@pytest.fixture
def book(tmp_path):
    """Save rows in a workbook, let `change` edit its sheet, and load it."""

    def saved_and_loaded(rows, change=lambda sheet: None, **options):
        opened = openpyxl.load_workbook(workbook(tmp_path / "a.xlsx", stops=rows))
        change(opened.active)
        opened.save(tmp_path / "a.xlsx")
        return antvrp.load(tmp_path / "a.xlsx", capacity=10, **options)

    return saved_and_loaded


def test_the_reading_names_roles_and_all_that_was_passed_over(load):
    rows = plus("<at the door>", "", "ring", "knock", "call")
    instance = load(csv_text([["Monday"], rows[0], ["", "km", "km", "kg"], *rows[1:], ["Total", "", "", 15.5]]))
    assert instance.reading == (
        "stops.csv: 3 customers and the depot Depot (row 4, which says so)",
        "stops.csv: columns: id = 'name', x = 'x', y = 'y', demand = 'demand'",
        "stops.csv: columns passed over: '<at the door>'",
        "stops.csv: rows passed over: 1 (above the header); 3 (units); 8 (totals)",
        "units: distances are straight lines, in km",
    )
    assert "&lt;at the door&gt;" in instance._repr_html_()
    assert (antvrp.load("toy-8").reading, instance.replace(capacity=20).reading) == ((), ())


def test_kilometres_are_named_in_the_route_table(load):
    instance = load("id,lat,lon,demand\nD,48,16,0\na,49,16,2\n")
    assert "in km" in said(instance)
    assert "distance (km)" in str(antvrp.Solution(instance, [[1]]))
    assert instance.replace(distances=[[0, 1], [1, 0]]).unit is None


@pytest.mark.parametrize("name", ["service_time_minutes", "ServiceTimeInMin", "Unloading time [min]", "service_mins"])
def test_a_unit_after_the_name(load, name):
    assert load(csv_text(plus(name, 0, 1, 2, 3))).service_times.tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize(
    "cells",
    [
        ("", "0:30", "01:15:00", "0:00:30"),
        ("-", "30 min", "1.25 h", "30 s"),
        (time(0), time(0, 30), timedelta(minutes=75), time(0, 0, 30)),
    ],
)
def test_service_times_with_their_own_unit_are_minutes(book, cells):
    instance = book(plus("service", *cells))
    assert (instance.service_times.tolist(), "in minutes" in said(instance)) == ([0, 30, 75, 0.5], True)


@pytest.mark.parametrize("cell", ["#N/A", "n/a", "-", "=5*D3", "ask"])
def test_a_cell_that_held_something_is_not_0_but_an_option_overrides_it(load, book, cell):
    rows = plus("service", "#N/A", 5, cell, 5)
    for read in (lambda **options: load(csv_text(rows), **options), lambda **options: book(rows, **options)):
        with pytest.raises(InputError, match="row 4: the service of 007 is"):
            read()
        assert read(service_time=2).service_times.tolist() == [0, 2, 2, 2]


def test_an_empty_service_time_is_0_and_the_reading_says_so(load):
    assert "an empty service time is 0: 007" in said(load(csv_text(plus("service", "", 5, "", 5))))


@pytest.mark.parametrize(("result", "service"), [("", None), ("0", None), ("20", 20)])
def test_a_formula_counts_only_with_its_result(tmp_path, result, service):
    source = workbook(tmp_path / "a.xlsx", stops=plus("service", 0, "=5*D3", 0, 0))
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(tmp_path / "b.xlsx", "w") as new:
        for name in old.namelist():
            content = old.read(name).replace(b"<v />", b"<v/>").replace(b"<v></v>", b"<v/>")
            new.writestr(name, content.replace(b"<v/>", f"<v>{result}</v>".encode()))
    if service is None:
        with pytest.raises(InputError, match="Bäckerei is a formula that was never computed"):
            antvrp.load(tmp_path / "b.xlsx", capacity=10)
    else:
        assert antvrp.load(tmp_path / "b.xlsx", capacity=10).service_times[1] == service


def test_merged_cells(book):
    rows = plus("service", 0, 30, None, None)
    with pytest.warns(UserWarning, match="merged.*007, NA"):
        assert book(rows, lambda sheet: sheet.merge_cells("E3:E5")).service_times.tolist() == [0, 30, 30, 30]
    for cells, message in (("D3:D4", "demand of 007 is merged"), ("D4:E4", "service of 007 is merged")):
        with pytest.raises(InputError, match=message):
            book(rows, lambda sheet, cells=cells: sheet.merge_cells(cells))


def test_a_hidden_row_is_read_with_a_warning(book):
    with pytest.warns(UserWarning, match=r"hidden rows .*\(4\)"):
        assert book(ROWS, lambda sheet: setattr(sheet.row_dimensions[4], "hidden", True)).n == 3


def test_empty_formatted_cells_are_not_kept(book, tmp_path):
    def paint(sheet):
        for row in range(1, 300):
            sheet.cell(row, 16384).number_format = "0.00"

    assert book(ROWS, paint).n == 3
    rows = sheets.read((tmp_path / "a.xlsx").read_bytes(), None)["stops"].rows
    assert [row.cells for row in rows] == ROWS


def test_the_depot_may_be_marked_in_its_demand_cell(load):
    assert load("id,x,y,demand\na,1,1,2\nb,0,0,(Depot)\n").labels == ("b", "a")


def test_a_first_row_is_a_doubtful_depot_among_others_without_demand(load):
    with pytest.warns(UserWarning, match="--depot"):
        assert load("id,x,y,demand\na,1,1,0\nb,0,0,0\n").labels == ("a", "b")


def test_a_customer_called_total_without_coordinates(load):
    table = "id,demand\nDepot,0\na,2\nb,3\n"
    assert load(table + "Total,4\n", distances=ROAD).labels[-1] == "Total"
    with pytest.warns(UserWarning, match="--no-totals"):
        assert load(table + "Total,5\n", distances=ROAD[:3, :3]).n == 2
    assert load(table + "Total,5\n", distances=ROAD, totals=False).n == 3
    assert load(table + "Total,4\n", distances=ROAD[:3, :3], totals=True).n == 2


def test_subtotals_and_a_nameless_total(load):
    rows = [*ROWS[:4], ["North total", "", "", 9.5], ROWS[4], ["Subtotal", "", "", 6], ["", "", "", 15.5]]
    assert list(load(csv_text(rows)).labels) == IDS


@pytest.mark.parametrize(
    "column",
    [
        ("type", "depot", "delivery", "Pick-up", "delivery"),
        ("type", "", "shop", "collection", "shop"),
        ("job", "", "Drop off", "Pickup", "Drop off"),
        ("Job", "", "Delivery order", "Pickup order", "Delivery order"),
        ("Job", "", "Liefern", "Abholen", "Liefern"),
        ("P/D", "", "D", "P", "D"),
    ],
)
def test_a_pickup_is_no_delivery(load, column):
    with pytest.raises(InputError, match=r"pickups among deliveries \(007.*--column ignore="):
        load(csv_text(plus(*column)))
    assert load(csv_text(plus(*column)), columns={"ignore": column[0]}).n == 3


def test_a_round_of_pickups_alone_is_the_same_problem(load):
    assert "every stop is a pickup" in said(load(csv_text(plus("type", "depot", *["pickup"] * 3))))


def test_degrees_under_x_and_y(load):
    text = "id,x,y,demand\nD,24.86161,60.1,0\na,24.9564,60.21839,5\n"
    with pytest.warns(UserWarning, match="longitude='x'"):
        assert load(text).metric == "euclidean"
    assert load(text, columns={"x": "x", "y": "y"}).metric == "euclidean"
    assert load(text, columns={"longitude": "x", "latitude": "y"}).distance(0, 1) == pytest.approx(14.17, abs=0.01)


def test_a_matrix_overrides_unreadable_coordinates(load):
    instance = load(csv_text(ROWS).replace("3.25", "#N/A"), distances=ROAD)
    assert (instance.coordinates, "the x of 007" in said(instance)) == (None, True)


def test_decimal_cells_in_a_frame():
    frame = pd.DataFrame([[name, *map(Decimal, rest)] for name, *rest in ROWS[1:]], columns=ROWS[0])
    instance = antvrp.Instance.from_frame(frame, capacity=Decimal(10))
    assert (instance.coordinates.tolist(), instance.demands.tolist()) == (POINTS, DEMANDS)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("2 2 1 2\n0 40\n0 40\n1 12 30 0 9 1 2 1 2\n2 10 10 0 0 0 0\n3 30 30 0 0 0 0\n", "Cordeau.*several depots"),
        ("1 2 1 2\n0 40\n0 40\n0 12 30 0 0 0 0\n1 10 10 0 9 1 2 1 2\n", "Cordeau.*periodic"),
        ("25 200 1\n0 40 50 0 0 1236 0 0 0\n1 45 68 -10 912 967 90 11 0\n", "Li and Lim"),
        ('<?xml version="1.0"?>\n<instance></instance>', "VRP-REP"),
        ('{"vehicles": [], "jobs": []}', "JSON"),
        ("Route #1: 1 2\nCost 5\n", "a solution"),
    ],
)
def test_a_known_layout_is_refused_by_name(load, text, name):
    with pytest.raises(InputError, match=name):
        load(text)


def test_a_customer_called_home_depot_does_not_become_the_depot_in_silence(load):
    with pytest.warns(UserWarning, match="could also be HQ; see --depot"):
        load("id,x,y,demand\nHQ,0,0,0\nHome Depot 112,1,1,0\n")
    with pytest.raises(InputError, match="demand of Office Depot"):
        load("id,x,y,demand\nHQ,0,0,0\nOffice Depot,1,1,#N/A\n")


def test_minutes_and_seconds(load):
    assert load(csv_text(plus("Service time (mm:ss)", "", "10:00", "90:30", ""))).service_times[1:3].tolist() == [
        10,
        90.5,
    ]
    with pytest.warns(UserWarning, match="hours long"):
        load(csv_text(plus("Stop time", "", "08:30", "09:15", "09:30")))


def test_an_unused_column_of_arrays():
    frame = pd.DataFrame(ROWS[1:], columns=ROWS[0]).assign(shape=list(ROAD))
    assert antvrp.Instance.from_frame(frame, capacity=10).demands.tolist() == DEMANDS
