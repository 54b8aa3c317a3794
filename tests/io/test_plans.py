import csv
import json
import os

import openpyxl
import pytest
import vrplib

import antvrp

IDS = ["Depot", "=1+1", "<b>", "$x$", "007", "-5", "@home"]
INSTANCE = antvrp.Instance(
    demands=[0] + [1] * 6,
    capacity=3,
    coordinates=[[16 + c / 9, 48 + c % 3 / 9] for c in range(7)],
    labels=IDS,
    metric="great-circle",
)
PLAN = antvrp.Solution(INSTANCE, [[1, 2, 3], [4, 5, 6]])
STOPS = ["Depot", *IDS[1:4], "Depot", "Depot", *IDS[4:], "Depot"]


def test_vrplib_reads_our_sol(tmp_path):
    antvrp.io.write(PLAN, tmp_path / "plan.sol")
    assert vrplib.read_solution(tmp_path / "plan.sol") == {
        "routes": [[1, 2, 3], [4, 5, 6]],
        "cost": pytest.approx(PLAN.cost),
    }


def test_a_csv_holds_no_formula(tmp_path):
    antvrp.io.write(PLAN, tmp_path / "plan.csv")
    rows = list(csv.DictReader((tmp_path / "plan.csv").read_text("utf-8-sig").splitlines()))
    assert list(rows[0]) == ["vehicle", "order", "stop", "load", "distance", "time"]
    assert [row["stop"] for row in rows] == [f"'{stop}" if stop[0] in "=@" else stop for stop in STOPS]
    assert float(rows[4]["distance"]) + float(rows[9]["distance"]) == pytest.approx(PLAN.cost)


def test_a_workbook_holds_the_ids_as_text(tmp_path):
    antvrp.io.write(PLAN, tmp_path / "plan.xlsx")
    cells = openpyxl.load_workbook(tmp_path / "plan.xlsx").active["C"][1:]
    assert [(cell.value, cell.data_type) for cell in cells] == [(stop, "s") for stop in STOPS]


@pytest.mark.parametrize("ending", ["sol", "json", "csv", "xlsx", "geojson", "html"])
def test_an_infeasible_plan_is_marked_and_a_feasible_one_is_not(tmp_path, ending):
    def text_of(plan):
        antvrp.io.write(plan, path := tmp_path / f"plan.{ending}")
        if ending not in ("geojson", "html"):
            assert antvrp.io.read_solution(path, INSTANCE) == plan
        if ending == "xlsx":
            return str(list(openpyxl.load_workbook(path).active.values))
        return path.read_text("utf-8").replace('"feasible": false', "INFEASIBLE")

    assert "INFEASIBLE" not in text_of(PLAN)
    text = text_of(antvrp.Solution(INSTANCE, [[1], [2, 3, 4, 5]]))
    assert "INFEASIBLE" in text
    assert ending == "sol" or ("route 2 carries 4" in text and "not visited: @home" in text)


def test_geojson_has_longitude_first(tmp_path):
    antvrp.io.write(PLAN, tmp_path / "plan.geojson")
    features = json.loads((tmp_path / "plan.geojson").read_bytes())["features"]
    assert [f["properties"]["stop"] for f in features if f["geometry"]["type"] == "Point"] == IDS
    assert features[1]["geometry"]["coordinates"][0] == [16, 48]
    with pytest.raises(antvrp.InputError, match="latitude and longitude"):
        antvrp.io.write(antvrp.Solution(antvrp.load("toy-8"), []), tmp_path / "flat.geojson")


@pytest.mark.parametrize("name", ["plan.sol", "plan.json", "plan.csv", "plan.xlsx", "plan.geojson"])
def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch, name):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    (tmp_path / name).write_text("old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(antvrp.InputError, match="No space left"):
        antvrp.io.write(PLAN, tmp_path / name)
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [(name, "old")]
