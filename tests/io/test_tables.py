import pandas as pd
import pytest

import antvrp
from antvrp import InputError
from antvrp.model import checks
from tests.io.samples import ROWS, assert_is_the_sample, csv_text, workbook

HEADER, DEPOT, *CUSTOMERS = ROWS


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize(("separator", "mark"), [(",", "."), (";", "."), (";", ","), ("\t", ","), ("|", ".")])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_however_it_was_saved(load, encoding, separator, mark, newline):
    assert_is_the_sample(load(csv_text(ROWS, separator, mark, newline).encode(encoding)))


@pytest.mark.parametrize(
    "text",
    [
        "Monday, north, by demand\n\n,,,\n" + csv_text().replace("\n", "\n,,,\n"),
        "sep=;\n" + csv_text(separator=";"),
        csv_text([[" Customer ID ", "X [km]", "Y", "DEMAND (kg)"], *ROWS[1:]]),
        csv_text([[row[3], "note" if row is HEADER else '"a, b\nc"', *row[:3]] for row in ROWS]),
        csv_text([HEADER, *CUSTOMERS, ["Depot", 0, 0, ""]]),
        csv_text([*ROWS, ["Total", "", "", 15.5]]),
        csv_text([[*row, ""] for row in ROWS]),
        csv_text(separator=", "),
        csv_text(separator="   "),
        csv_text([[f'"{cell}"'.replace(".", ",") for cell in row] for row in ROWS]),
    ],
)
def test_however_it_was_laid_out(load, text):
    assert_is_the_sample(load(text))


def test_workbooks(tmp_path):
    path = workbook(tmp_path / "a.xlsx", notes=[["hello"]], monday=[["Plan"], [], *([None, *row] for row in ROWS)])
    assert_is_the_sample(antvrp.load(path, capacity=10))
    path = workbook(tmp_path / "b.xlsx", monday=ROWS[:3], tuesday=ROWS)
    with pytest.raises(InputError, match="--sheet"):
        antvrp.load(path, capacity=10)
    assert_is_the_sample(antvrp.load(path, capacity=10, sheet="tuesday"))


def test_frames_with_ids_in_a_column_or_the_index():
    frame = pd.DataFrame(ROWS[1:], columns=HEADER)
    for form in (frame, frame.set_index("name"), frame.set_index("name").rename_axis(None)):
        assert_is_the_sample(antvrp.Instance.from_frame(form, capacity=10))


def test_columns_named_by_an_option(load):
    text = csv_text([["Wer", "Ost", "Nord", "Kisten"], *ROWS[1:]])
    assert_is_the_sample(load(text, columns={"id": "Wer", "x": "Ost", "y": "Nord", "demand": "kisten"}))


def test_latitude_longitude_and_service_times(load):
    instance = load("id,lat,lng,qty,Service time (min)\nD,48,16,0,\n1,49,16,2,7.5\n")
    assert instance.distance(0, 1) == pytest.approx(111.195, abs=0.001)
    assert instance.service_times.tolist() == [0, 7.5]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("id,x,y,demand,type\na,1,1,0,customer\nb,2,2,0,Depot\n", {}),
        ("id,x,y,demand,is_depot\na,1,1,0,FALSE\nb,2,2,0,TRUE\n", {}),
        ("id,name,x,y,demand\na,Depot Bar,1,1,3\nb,Main depot,2,2,0\n", {}),
        ("id,x,y,demand\na,1,1,3\nb,2,2,0\n", {"depot": "b"}),
    ],
)
def test_the_depot_is_the_row_that_says_so(load, text, options):
    assert load(text, **options).labels == ("b", "a")


def test_doubtful_numbers_and_code_pages_are_settled_by_an_option(load):
    text = "id;x;y;demand\nD;0;0;0\nŁódź;1.500;2;1\n"
    with pytest.raises(InputError, match=r"row 3: '1\.500'.*--decimal"):
        load(text)
    with pytest.raises(InputError, match="--encoding"):
        load(text.encode("cp1250"), decimal=",")
    instance = load(text.encode("cp1250"), decimal=",", encoding="cp1250")
    assert (instance.labels[1], instance.coordinates[1, 0]) == ("Łódź", 1500)
    assert load(text.replace(";2;", ";2,5;")).coordinates[1].tolist() == [1500, 2.5]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "empty"),
        ("id,x,y,demand\n", "no stops"),
        ("id,x,y\nD,0,0\n", "no demand column"),
        ("id,x,demand\nD,0,0\n", "no y column"),
        ("id,demand\nD,0\n", "--distances"),
        ("id,x,y,demand,Demand\nD,0,0,0,0\n", "could each be the demand"),
        ("id,x,y,lat,lon,demand\nD,0,0,0,0,0\n", "both x/y and latitude"),
        ("id,x,y,demand\na,0,0,1\nb,1,1,0\n", "which row is the depot"),
        ("id,x,y,demand\nDepot 1,0,0,0\nDepot 2,1,1,0\n", "several depots"),
        ("id,x,y,demand\nD,0,0,0\nBo,1,,1\n", r"missing y for Bo \(row 3\)"),
        ("id,x,y,demand\nD,0,0,0\nBo,1,1,two\n", "row 3: the demand of Bo is 'two'"),
        ("id,x,y,demand\nD,0,0,0\nBo,1,inf,1\n", "non-finite.*Bo"),
        ("id,x,y,demand\nD,0,0,0\nBo,1,1,1\nBo,2,2,2\n", "duplicate id: Bo"),
        ("id,x,y,demand\nD,0,0,0\n,1,1,1\n", "row 3 has no id"),
        ("id,x,y,demand\nD,0,0,0\nBo,1,5,1,1\n", "row 3 has 5 cells"),
        ("id;x;y;demand\nD;0;0;0\nBo;1,5;1.5;1\n", "mixed"),
        ('id,x,y,demand,note\nD,0,0,0,"open\nBo,1,1,1,b\n', "quotation mark"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), r"\.xls"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(load, text, message):
    with pytest.raises(InputError, match=message):
        load(text)


def test_size_limits(load, monkeypatch, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(2**29)
    with pytest.raises(InputError, match="300 MB"):
        antvrp.load(tmp_path / "huge.csv")
    monkeypatch.setattr(checks, "MAX_CUSTOMERS", 2)
    with pytest.raises(InputError, match="takes up to 2"):
        load(csv_text())


def test_a_row_of_totals_is_no_customer_but_a_customer_may_be_called_total(load):
    table = "id,x,y,demand\nDepot,0,0,0\na,1,2,3\nb,4,5,6\n"
    assert load(table + "Total,5,7,9\n").n == 2
    assert load(table + "Total,5,7,2\n").n == 3
