import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

import antvrp
from antvrp import cli


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda line: CliRunner().invoke(cli.command, line.split(), catch_exceptions=False)


def test_solve_without_a_source_prints_routes_and_rounding(run):
    done = run("solve --iterations 2")
    assert done.exit_code == 0
    assert "random-50" in done.stdout
    assert "round" in done.stdout


def test_json_is_one_object_with_the_promised_keys(run):
    found = json.loads(run("solve toy-8 --seed 2 --iterations 3 -p alpha=0 -p local_search=2-opt --json").stdout)
    expected = antvrp.solve(antvrp.load("toy-8"), seed=2, iterations=3, alpha=0, local_search="2-opt")
    assert (found["routes"], found["labels"], found["cost"]) == (expected.routes, expected.labels, expected.cost)
    assert {
        "instance",
        "method",
        "seed",
        "feasible",
        "rounding",
        "iterations",
        "solutions",
        "seconds",
        "stopped",
    } < set(found)


def test_a_saved_plan_checks_and_serves_as_a_start(run, tmp_path):
    cost = json.loads(run("solve random-25 --out plan.sol --plot map.png --json").stdout)["cost"]
    assert (tmp_path / "map.png").read_bytes().startswith(b"\x89PNG")
    assert json.loads(run("check random-25 plan.sol --json").stdout)["cost"] == cost
    assert (
        json.loads(run("solve random-25 --method focused --iterations 1 --initial plan.sol --json").stdout)["cost"]
        <= cost
    )
    overloaded = run("check random-25 plan.sol --capacity 30")
    assert overloaded.exit_code == 1
    assert "over the capacity" in overloaded.stdout


def test_no_plan_within_the_fleet_exits_with_1(run, tmp_path):
    (tmp_path / "t.csv").write_text("x,y,demand\n0,0,0\n" + "".join(f"{c},1,4\n" for c in range(5)))
    done = run("solve t.csv --capacity 10 --max-vehicles 2 --json")
    assert (done.exit_code, json.loads(done.stdout)["feasible"]) == (1, False)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("solve nowhere.vrp", "nowhere.vrp"),
        ("solve toy-8 -p alhpa=1", "alhpa"),
        ("solve toy-8 -p alpha", "NAME=VALUE"),
        ("solve toy-8 --capacity 1", "capacity"),
        ("solve toy-8 --time-limit 1000 --out missing/plan.csv", "does not exist"),
        ("solve toy-8 --time-limit 1000 --out plan.geojson", "latitude"),
        ("solve toy-8 --time-limit 1000 --plot map.doc", ".png"),
    ],
)
def test_bad_input_exits_with_2_and_one_line(run, line, cause):
    done = run(line)
    assert (done.exit_code, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert cause in done.stderr


def test_importing_loads_no_heavy_library():
    heavy = "{'matplotlib', 'seaborn', 'scipy', 'papermill', 'dask', 'pandas'}"
    code = f"import antvrp, sys; antvrp.load('toy-8'); print({heavy} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "set()\n"


def test_how_a_file_was_read_goes_to_standard_error(run, tmp_path):
    (tmp_path / "t.csv").write_text("id,x,y,demand,returns\nDepot,0,0,0,0\na\x1b,3,4,1,2\n")
    done = run("solve t.csv --capacity 10 --json")
    assert json.loads(done.stdout)["cost"] == 10
    assert "t.csv: columns passed over: 'returns'\n" in done.stderr
    assert [line[:8] for line in done.stderr.splitlines() if "no account of 'returns' in t.csv" in line] == ["warning:"]


@pytest.mark.parametrize(
    "reaction",
    [
        "press()",
        "try: press()\n            except KeyboardInterrupt: raise ImportError('half imported')",
        "type('Callback', (), {'__del__': lambda _: press()})()",
    ],
    ids=["raised", "changed", "swallowed"],
)
def test_ctrl_c_during_start_up_prints_no_traceback(reaction):
    code = f"""
import runpy, signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
def press(): signal.raise_signal(signal.SIGINT)
class Finder:
    def find_spec(self, name, *_):
        if name == "numpy":
            {reaction}
sys.meta_path.insert(0, Finder())
runpy.run_module("antvrp", run_name="__main__")
"""
    done = subprocess.run([sys.executable, "-c", code, "solve"], capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (130, "interrupted\n")


def test_a_working_day_takes_focused_and_says_so(run, tmp_path):
    (tmp_path / "t.csv").write_text("id,x,y,demand,window\nDepot,0,0,0,8:00-18:00\na,3,4,1,9:00-10:00\nb,3,0,1,\n")
    (tmp_path / "v.csv").write_text("name,capacity,fixed cost\nBike,1,1\nVan,2,2\n")
    line = "t.csv --vehicles v.csv --speed 30 --open-routes"
    done = run(f"solve {line} --iterations 2 --out p.sol --out p.html --timeline t.png --json")
    found = json.loads(done.stdout)
    assert (found["method"], found["cost"], found["vehicles"], "focused" in done.stderr) == ("focused", 9, [2], True)
    assert json.loads(run(f"check {line} p.sol --json").stdout)["cost"] == 9
    assert (tmp_path / "t.png").read_bytes().startswith(b"\x89PNG")


def test_a_late_order_moves_no_other_stop(run, tmp_path):
    rows = [f"shop{c},{c * 37 % 50},{c * 11 % 43},{1 + c % 4}\n" for c in range(1, 21)]
    (tmp_path / "t.csv").write_text("id,x,y,demand\nDepot,20,20,0\n" + "".join(rows[:-1]))
    before = json.loads(run("solve t.csv --capacity 13 --iterations 2 --out p.xlsx --out p.sol --json").stdout)[
        "labels"
    ]
    (tmp_path / "t.csv").write_text("id,x,y,demand\n" + "".join(rows[:0:-1]) + "Depot,20,20,0\n")
    checked = run("check t.csv p.xlsx --capacity 13")
    assert (checked.exit_code, "not visited: shop20" in checked.stdout, "shop1 left" in checked.stderr) == (
        1,
        True,
        True,
    )
    assert "states a cost of" in run("solve t.csv --capacity 13 --initial p.sol --insert-only").stderr
    after = json.loads(run("solve t.csv --capacity 13 --initial p.xlsx --insert-only --out p.xlsx --json").stdout)
    kept = [[stop for stop in route if stop != "shop20"] for route in after["labels"]]
    assert (after["feasible"], kept[: len(before)]) == (True, [[s for s in r if s != "shop1"] for r in before])


@pytest.mark.parametrize("fault", [PermissionError(13, "Permission denied"), RuntimeError("a library failed")])
def test_one_failing_output_costs_neither_the_others_nor_the_plan(run, tmp_path, monkeypatch, fault):
    def fail(*_):
        raise fault

    monkeypatch.setattr("openpyxl.Workbook.save", fail)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    done = run("solve toy-8 --iterations 2 --out a.xlsx --out b.csv --plot c.png --json")
    (spare,) = tmp_path.glob("antvrp-plan-*.json")
    assert (done.exit_code, "cannot write a.xlsx" in done.stderr, str(spare) in done.stderr) == (2, True, True)
    assert {path.name for path in tmp_path.iterdir()} == {"b.csv", "c.png", spare.name}
    again = run(f"solve toy-8 --initial {spare.name} --insert-only --json")
    assert json.loads(again.stdout)["routes"] == json.loads(done.stdout)["routes"]


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM to catch")
def test_sigterm_saves_the_best_plan_so_far(tmp_path):
    (tmp_path / "ending.py").write_text("import os, signal\ndef now(_): os.kill(os.getpid(), signal.SIGTERM)\n")
    line = "solve random-25 --time-limit 600 -p callback=ending:now --out plan.json"
    done = subprocess.run([sys.executable, "-m", "antvrp", *line.split()], cwd=tmp_path, capture_output=True)
    saved = json.loads((tmp_path / "plan.json").read_text())
    assert (done.returncode, saved["stopped"], saved["feasible"]) == (0, "interrupted", True)
