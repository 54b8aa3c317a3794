"""Columns without a role: text is kept for the drivers, and all else goes into one warning."""

import re
from datetime import date, time

import pandas as pd
import pytest

import antvrp
from antvrp import InputError, Vehicle
from tests.io.samples import DEMANDS, ROWS, csv_text, plus, workbook

pytestmark = pytest.mark.filterwarnings("error")


@pytest.mark.parametrize(
    "column",
    [
        ("kg", 0, 1, 2, 3),
        ("pickup", "", "", 2, ""),
        ("peso", "-", "5 kg", "12 kg", "n/a"),
        ("precio", "", "€5", "€12.50", "ask"),
        ("frio", "", "Sí", "No", "No"),
        ("chilled", "", "x", "", ""),
        ("keep_cold", "False", "True", "False", "False"),
        ("apertura", "", "8:00", "9h30", "10 am"),
        ("horario", "", "Mo-Fr 8:00-12:00", "8:00-12:00 / 14:00-18:00", ""),
        ("ventana", "", "480-600", "[500 - 700]", ""),
        ("desde", "0800", "0900", "0930", "1000"),
        ("shop_opens_epoch", "1772438400", "1772449200", "1772443800", "1772446500"),
        ("fecha", "", "02/03/2026", "03/03/2026", "03/03/2026"),
        ("Time at store", "", "0:15", "0:20", "0:10"),
        ("Stop (s)", "", 1200, 1800, 1200),
        ("priority_code", 1, 2, 1, 1),
    ],
    ids=lambda column: column[0],
)
def test_numbers_times_and_yes_or_no_get_a_warning_whose_remedies_work(load, column):
    name, text = column[0], csv_text(plus(*column), ";")
    with pytest.warns(UserWarning, match=f"no account of '{re.escape(name)}' in stops.csv.*--column ignore=NAME"):
        assert load(text).notes is None
    for ignored in (name, "*"):
        assert load(text, columns={"ignore": ignored}).demands.tolist() == DEMANDS
    assert list(load(text, columns={"note": name}).notes) == [name]


@pytest.mark.parametrize("cell", [True, time(8), date(2026, 3, 2), 2.5])
def test_a_workbooks_own_kinds_of_cell(tmp_path, cell):
    with pytest.warns(UserWarning, match="no account of 'more'"):
        antvrp.load(workbook(tmp_path / "a.xlsx", stops=plus("more", None, cell, None, None)), capacity=10)


@pytest.mark.parametrize(
    "column",
    [
        ("Address", "", "12 Main", "1010 Wien", "Am Hof 3"),
        ("Phone", "", "555-0100", "5550101", "555 0102"),
        ("Contatto", "", "+390612345678", "0612345678", "+39 06 1234 5678"),
        ("House number", "", "1", "12", "12"),
        ("Postcode", "1010", "1020", "1020", "1030"),
        ("order_id", "4", "3", "2", "1"),
        ("Note", "", "ring twice after 10:00", "", ""),
    ],
    ids=lambda column: column[0],
)
def test_text_is_kept_for_the_drivers_without_a_warning(load, column):
    instance = load(csv_text(plus(*column)), columns={"id": "name"})
    assert instance.notes[column[0]]["Bäckerei"] == column[2]
    assert instance.replace(capacity=20).notes == instance.notes
    assert instance.replace(labels="abcd").notes is None
    assert load(csv_text(plus(*column)), columns={"ignore": column[0]}).notes is None


def test_stops_and_vehicles_share_one_warning(load):
    fleet = pd.DataFrame({"name": ["Van"], "capacity_kg": [20], "chilled": [True]})
    text = csv_text(plus("kg", 0, 1, 2, 3)).replace("demand", "qty")
    with pytest.warns(UserWarning, match="'kg' in a.csv.*'chilled' in vehicles.*--vehicle-column") as caught:
        load(text, "a.csv", vehicles=fleet)
    assert len(caught) == 1
    settled = {"columns": {"demand": "kg", "ignore": "qty"}, "vehicle_columns": {"ignore": "chilled"}}
    assert load(text, "a.csv", vehicles=fleet, **settled).demands.tolist() == [0, 1, 2, 3]


def test_a_column_without_a_name_or_with_anothers_is_called_by_its_place(load):
    with pytest.warns(UserWarning, match="'column 5'"):
        load(csv_text([[*row, "end"] for row in plus("", 0, 1, 2, 3)]))
    twice = csv_text(plus("demand", 0, 1, 2, 3))
    with pytest.raises(InputError, match="demand='column 5'"):
        load(twice, columns={"demand": "demand"})
    assert load(twice, columns={"demand": "column 5", "ignore": "column 4"}).demands.tolist() == [0, 1, 2, 3]


def test_a_column_that_an_option_replaces_and_a_saved_index_get_no_warning(load):
    assert load(csv_text(plus("service", 0, 1, 2, 3)), service_time=5).service_times[1] == 5
    assert load(pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_csv()).notes is None


def test_the_columns_of_vehicles_are_named_by_an_option(load):
    fleet = pd.DataFrame([["Van", 2, 9, 400, 15, 1.5]], columns=["typ", "ile", "ladownosc", "czas", "dzien", "km"])
    with pytest.raises(InputError, match="--vehicle-column capacity=NAME"):
        load(csv_text(), "a.csv", vehicles=fleet)
    named = dict(zip(("name", "count", "capacity", "max_duration", "fixed_cost", "distance_cost"), fleet, strict=True))
    assert load(csv_text(), "a.csv", vehicles=fleet, vehicle_columns=named).vehicles == (
        Vehicle(9, 2, 400, 15, 1.5, "Van"),
    )
    with pytest.raises(InputError, match="--vehicles"):
        load(csv_text(), vehicle_columns=named)
