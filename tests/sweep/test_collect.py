"""`collect` on notebooks that plain papermill made."""

import json
import shutil
import warnings

import matplotlib.pyplot as plt
import nbformat
import papermill
import pytest

import antvrp
from antvrp import plot, sweep

PARAMETERS = """
instance: str = "toy-8"  # a name
options: dict = {}
seed: int = 0
rho: float = 0.95
iterations, word = None, "plain"
"""
CODE = """
import pathlib, antvrp
pathlib.Path("ran.txt").touch()
problem = antvrp.load(instance, **options)
result = antvrp.solve(problem, "sbas", seed=seed, rho=rho, iterations=iterations)
antvrp.sweep.report(result, history=True, letters=len(str(word)), batch=antvrp.runtime.run.is_batch())
"""
GIVEN = {
    "run9": {"word": 'a "b" $x$ \\ é\n007'},
    "run10": {"rho": 0.5, "options": {"max_vehicles": 8}, "iterations": 3, "word": float("inf")},
    "run11": {"rho": 0.5, "seed": 1},
}


def notebook(path, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    cells[0].metadata.tags = ["parameters"]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)
    return path


def execute(template, target, parameters):
    options = {"kernel_name": "python3", "language": "python", "progress_bar": False}
    papermill.execute_notebook(template, target, parameters, cwd=template.parent, **options)


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    template = notebook(tmp_path_factory.mktemp("in") / "mine.ipynb", PARAMETERS, CODE)
    out = tmp_path_factory.mktemp("out")
    with pytest.MonkeyPatch.context() as patched:
        patched.delenv("ANTVRP_PROGRESS", raising=False)
        for name, parameters in GIVEN.items():
            execute(template, out / f"{name}.ipynb", parameters)
    return out


@pytest.fixture
def out(made, tmp_path):
    return shutil.copytree(made, tmp_path / "out")


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def test_rows_have_the_parameters_as_each_run_had_them_and_no_code_runs(out, monkeypatch):
    monkeypatch.chdir(out)
    with warnings.catch_warnings(action="error"):
        runs = sweep.collect(out)
    assert not (out / "ran.txt").exists()
    assert runs["notebook"].tolist() == [str(out / f"{name}.ipynb") for name in GIVEN]
    assert list(runs.columns[:9]) == [
        *("notebook", "instance", "options", "seed", "rho", "iterations", "word", "max_vehicles", "cost")
    ]
    assert runs[["rho", "seed"]].to_numpy().tolist() == [[0.95, 0], [0.5, 0], [0.5, 1]]
    assert runs["word"].tolist() == [GIVEN["run9"]["word"], float("inf"), "plain"]
    assert runs["options"].tolist() == [{}, {"max_vehicles": 8}, {}]
    assert runs["iterations"].isna().tolist() == [True, False, True]
    assert runs["reported_iterations"].tolist() == [16, 3, 16]
    assert runs["cost"][0] == antvrp.solve(antvrp.load("toy-8"), "sbas").cost
    assert runs["batch"].all()  # so there is no widget in them
    assert sweep.collect([out / "run11.ipynb", str(out / "run9.ipynb")])["seed"].tolist() == [1, 0]


def test_tables_and_plots_take_the_rows(out):
    runs = sweep.collect(out).drop(index=1, columns="word")
    assert list(sweep.summary(runs).text.columns) == ["rho=0.95", "rho=0.5"]
    assert len(sweep.compare(runs).numbers) == 1
    assert len(sweep.summary(out).text) == 3  # an option of load makes another instance, and one row has all
    assert len(plot.convergence(runs).lines) == 4
    assert len(plot.performance_profile(runs).lines) == 2
    assert "best run" in plot.gaps(runs.assign(gap=None), x="rho").get_ylabel()
    plt.close("all")


def test_failed_and_foreign_notebooks_are_named_and_the_rest_are_collected(out, tmp_path):
    failing = notebook(tmp_path / "in.ipynb", "x = 1", "import antvrp\nantvrp.sweep.report(cost=1)", "1 / 0")
    with pytest.raises(papermill.PapermillExecutionError):
        execute(failing, out / "failed.ipynb", {})
    notebook(out / "foreign.ipynb", "x = 1")
    (out / "cut.ipynb").write_bytes((out / "run9.ipynb").read_bytes()[:500])
    (out / "list.ipynb").write_text("[]")
    killed = json.loads((out / "run9.ipynb").read_bytes())
    killed["cells"].append(nbformat.v4.new_code_cell("1", metadata={"papermill": {"status": "running"}}))
    (out / "killed.ipynb").write_text(json.dumps(killed))
    with pytest.warns(UserWarning, match="is left out") as caught:
        assert len(sweep.collect(out)) == 3
    assert [str(each.message).removeprefix(str(out))[1:] for each in caught] == [
        "cut.ipynb is left out: this is no Jupyter notebook",
        "failed.ipynb is left out: it failed with ZeroDivisionError: division by zero",
        "foreign.ipynb is left out: it has no output of antvrp.sweep.report",
        "killed.ipynb is left out: it has not run to its end",
        "list.ipynb is left out: this is no Jupyter notebook",
    ]


def test_a_misspelt_parameter_is_no_column(tmp_path):
    template = notebook(tmp_path / "in.ipynb", "rho = 0.7", "import antvrp\nantvrp.sweep.report(cost=rho)")
    execute(template, tmp_path / "out.ipynb", {"roh": 0.9})
    with pytest.warns(UserWarning, match="was given roh = 0.9, but has no such parameter"):
        runs = sweep.collect(tmp_path / "out.ipynb")
    assert runs.drop(columns="notebook").to_dict("records") == [{"rho": 0.7, "cost": 0.7}]
    assert sweep.summary(runs, value="cost").numbers["mean"].tolist() == [0.7, 0.7]  # without instance or seed


def test_a_parameter_that_was_edited_after_the_run_gets_a_warning(out):
    edit(out / "run9.ipynb", "rho: float = 0.95", "rho: float = 0.1")
    with pytest.warns(UserWarning, match="run9.ipynb has parameters that were edited after its run"):
        sweep.collect(out)


@pytest.mark.parametrize(
    ("source", "message"), [("nowhere", "no folder"), (".", "no notebooks"), (3, "takes a folder")]
)
def test_nothing_to_collect_is_an_error(tmp_path, monkeypatch, source, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(antvrp.InputError, match=message):
        sweep.collect(source)
