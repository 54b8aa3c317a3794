"""A sweep that is named on the command line, and its page."""

import html
import re
import shutil

import nbformat
import pytest
from click.testing import CliRunner

import antvrp
from antvrp import cli, sweep
from antvrp.datasets.shipped import shipped
from antvrp.sweep import plan
from antvrp.sweep.spec import read_spec, values_in
from antvrp.sweep.template import read_template

REPORT = "import antvrp\nassert size != 13, 'not <b>13</b>'\nantvrp.sweep.report(cost=size, echo=word)"
PICTURE = "from IPython.display import SVG\nSVG(f'<svg><text>{size}</text></svg>')"
MARKUP = '<img src="x"> & $a$'


@pytest.fixture
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    cells = [nbformat.v4.new_code_cell(source) for source in ("size: int = 1\nword: str = 'w'", REPORT, PICTURE)]
    cells[0].metadata.tags, cells[2].metadata.tags = ["parameters"], ["key-figure"]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), "mine.ipynb")
    return tmp_path


def command(*arguments):
    return CliRunner().invoke(cli.command, ["sweep", *arguments, "--out", "out"])


def planned(*arguments):
    spec = read_spec(*arguments)
    template = read_template(spec.notebook)
    return plan.cells_of(spec, template), plan.seeds_of(spec, template)


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0.5, 1e-3,2", [0.5, 0.001, 2]),
        ("swap+2-opt,no,007,a: b #c", ["swap+2-opt", "no", "007", "a: b #c"]),
        ("True,false,None,null", [True, False, None, None]),
        ("'a,b',c", ["a,b", "c"]),
        ("[1,2],[3]", [[1, 2], [3]]),
        ("{capacity: 80}", [{"capacity": 80}]),
    ],
)
def test_values_of_a_parameter(text, values):
    assert [(type(each), each) for each in values_in(text)] == [(type(each), each) for each in values]


def test_a_notebook_without_instance_or_seed_is_swept_resumed_and_shown(here):
    first = command("mine.ipynb", "-p", "size=20,13", "-p", f"word={MARKUP}")
    assert (first.exit_code, "1 runs made" in first.output, "index.html" in first.output) == (1, True, True)
    second = command("mine.ipynb", "-p", "size=20,13,3", "-p", f"word={MARKUP}")
    assert "1 runs made, 1 already there, 1 notebooks failed" in second.output
    assert sweep.read("out")[["size", "cost", "echo"]].to_numpy().tolist() == [[20, 20, MARKUP], [3, 3, MARKUP]]
    with pytest.warns(UserWarning, match="failed with AssertionError"):
        assert sweep.collect("out")["size"].tolist() == [20, 3]

    page = (here / "out" / "index.html").read_text("utf-8")
    assert MARKUP in html.unescape(page)
    assert (MARKUP in page, "<b>13</b>" in page, "http" in page) == (False, False, False)
    figures = re.findall(r"<figure.*?</figure>", page, re.DOTALL)
    assert [re.search(r"size = <bdi>(\d+)", each)[1] for each in figures] == ["20", "13", "3"]
    assert [each.count('<img src="data:image/svg+xml') for each in figures] == [1, 0, 1]
    assert all((here / "out" / re.search(r'href="(.*?)"', each)[1]).is_file() for each in figures)


def test_an_index_of_someone_else_is_left_alone(here):
    (here / "out").mkdir()
    (here / "out" / "index.html").write_text("mine")
    assert "index-of-sweep.html" in str(sweep.run("mine.ipynb", "out"))
    assert (here / "out" / "index.html").read_text() == "mine"
    assert "<img" in (here / "out" / "index-of-sweep.html").read_text("utf-8")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("06_pheromone -p roh=0.5", "unknown parameter 'roh'; 06_pheromone.ipynb has instance, options, seed"),
        ("06_feromone", "did you mean 06_pheromone?"),
        ("06_pheromone -p rho 0.5", "as in -p rho=1,2"),
        ("06_pheromone -p rho=0.5 -p rho=0.7", "rho is given twice"),
        ("06_pheromone -p rho=0.5,", "a comma with no value"),
        ("06_pheromone -p seed=1 --seeds 2", "seeds are given twice"),
        ("06_pheromone -p instance=nowhere.csv", "unknown instance 'nowhere.csv'"),
        ("mine.ipynb -p instance=toy-8", "unknown parameter 'instance'"),
        ("mine.ipynb -p capacity=3", "unknown parameter 'capacity'"),
        ("mine.ipynb --seeds 2", "has no parameter seed"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(here, arguments, message):
    done = command(*arguments.split())
    assert (done.exit_code, message in done.output, (here / "out").exists()) == (2, True, False)


def test_a_chapter_keeps_its_defaults_and_options_of_load_go_into_options(here):
    [cell], seeds = planned("06_pheromone")
    assert (cell.arguments, seeds) == ({"instance": "random-25"}, [0])
    for name in ("a.csv", "roads.csv"):
        (here / name).touch()
    grid = {"instance": ["a.csv", "toy-8"], "capacity": 80, "distances": "roads.csv", "rho": 0.5, "seed": [7, 3]}
    (cell, _), seeds = planned("6", grid)
    options = {"capacity": 80, "distances": str(here / "roads.csv")}
    assert (cell.arguments, seeds) == ({"instance": str(here / "a.csv"), "rho": 0.5, "options": options}, [7, 3])
    assert sorted(path.name for path in cell.inputs.values()) == ["a.csv", "roads.csv"]  # they travel with a job


def test_the_users_copy_of_a_chapter_comes_first(here):
    spec = read_spec({"notebook": "06_pheromone"})
    assert (spec.notebook.parent, spec.working_folder) == (shipped("notebooks"), here)
    shutil.copy(spec.notebook, here)
    assert read_spec("06_pheromone").notebook.parent == here


def test_the_command_line_changes_a_spec_file(here):
    (here / "specs").mkdir()
    (here / "specs" / "a.yaml").write_text("instances: [toy-8]\nseeds: 9\ngrid: [{rho: 0.5, k: 3}, {rho: 0.6}]")
    antvrp.io.write(antvrp.load("toy-8"), here / "mine.vrp")
    cells, seeds = planned("specs/a.yaml", {"rho": [0.9], "instance": "mine.vrp"}, 2)
    assert ([cell.point for cell in cells], seeds) == ([{"rho": 0.9, "k": 3}, {"rho": 0.9}], [0, 1])
    assert cells[0].arguments["instance"] == str(here / "mine.vrp")
