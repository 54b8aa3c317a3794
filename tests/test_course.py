"""The chapters run on drawn parameters, and their exercises accept the worked solution and reject a mistake."""

import math
import re
import warnings

import nbformat
import papermill
import pytest

import antvrp
from antvrp.course import Replication
from antvrp.course.answer_key import CHAPTERS
from antvrp.course.handout import copy_course
from tests.chapter_draws import DRAWS, drawn
from tests.wrong_answers import MISTAKES

# The whole colony meets every kind of instance. `make notebooks` runs the defaults.
CASES = [(chapter, number) for chapter in CHAPTERS for number in range(max(DRAWS, 4 * (chapter == "06_pheromone")))]


def execute(path, parameters):
    target = path.with_name("executed.ipynb")
    done = papermill.execute_notebook(
        path, target, parameters, cwd=path.parent, progress_bar=False, request_save_on_cell_execute=False
    )
    outputs = [output for cell in done.cells for output in cell.get("outputs", ())]
    assert [output.text for output in outputs if output.get("name") == "stderr"] == []
    assert any("image/png" in output.get("data", ()) for output in outputs)
    return done.cells


def printed(cells):
    return "".join(output.get("text", "") for cell in cells for output in cell.get("outputs", ()))


@pytest.fixture
def course(tmp_path, monkeypatch):
    """A copy of the course, with no benchmark file within reach."""
    monkeypatch.delenv("MPLBACKEND", raising=False)
    monkeypatch.delenv("ANTVRP_DATA", raising=False)
    copy_course(tmp_path, student=False)
    return tmp_path


@pytest.mark.parametrize(("chapter", "number"), CASES)
def test_a_chapter_reports_on_drawn_parameters_and_each_check_tells_the_solution_from_a_mistake(
    course, chapter, number
):
    cells = nbformat.read(course / f"{chapter}.ipynb", 4).cells
    solutions = [cell.source for cell in cells if "solution" in cell.metadata.get("tags", ())]
    worked = [re.search("```python\n(.*?)```", text, re.S)[1] for text in solutions]
    names, wrong = [exercise.name for exercise in CHAPTERS[chapter]], []
    for name, code in zip(names, worked, strict=True):
        answer, check, _ = code.partition(f'check_exercise("{name}", {name})')
        assert check
        assert MISTAKES[name][0] in answer
        wrong.append(answer.replace(*MISTAKES[name]) + check)
    copy_course(course / "student", student=True)
    notebook = nbformat.read(path := course / "student" / f"{chapter}.ipynb", 4)
    notebook.cells += map(nbformat.v4.new_code_cell, worked + wrong)
    nbformat.write(notebook, path)
    parameters = drawn(chapter, papermill.inspect_notebook(str(path)), number, path.parent)
    done = execute(path, parameters)

    with warnings.catch_warnings(action="error"):
        [row] = antvrp.sweep.collect(path.with_name("executed.ipynb")).to_dict("records")
    assert {name: row[name] for name in parameters} == parameters
    assert math.isfinite(row["cost"])
    [key_figure] = [cell for cell in done if "key-figure" in cell.metadata.tags]
    assert sum("image/png" in output.get("data", ()) for output in key_figure.outputs) == 1
    said = " ".join(output.get("data", {}).get("text/markdown", "") for c in done for output in c.get("outputs", ()))
    assert not re.search(r"\b(nan|inf)\b|<b>Gym|\$stops", said)

    assert printed(done).count("Not answered yet.") == len(names)
    verdicts = [printed([cell]) for cell in done[-2 * len(names) :]]
    assert [text[:8] for text in verdicts] == ["Correct."] * len(names) + ["Not yet."] * len(names), verdicts
    assert not any("NameError" in text for text in verdicts)


def shown_by(path, folder):
    outputs = [output for cell in execute(path, {"sweeps": str(folder)}) for output in cell.get("outputs", ())]
    shown = [output.data for output in outputs if "data" in output]
    return "\n".join(data.get("text/markdown", data["text/plain"]) for data in shown)


def test_a_readers_small_sweep_gets_the_papers_tables_whatever_its_folder_is_called(course):
    (course / "CMT1.vrp").write_text(
        "NAME: CMT1\nTYPE: CVRP\nDIMENSION: 3\nCAPACITY: 1\nEDGE_WEIGHT_TYPE: EUC_2D\n"
        "NODE_COORD_SECTION\n1 0 0\n2 100 0\n3 0 170\nDEMAND_SECTION\n1 0\n2 1\n3 1\nDEPOT_SECTION\n1\n-1\nEOF\n"
    )
    antvrp.sweep.run({"instances": [str(course / "CMT1.vrp")], "seeds": 2}, course / "mine")
    shown = shown_by(course / "09_replication.ipynb", course / "mine")
    assert "Reading your own runs of `paper`" in shown
    assert "no runs of `sensitivity`" in shown
    assert re.search(r"CMT1 +2\.93 ", shown)
    assert re.search("Pheromone helps +– +not in these runs", shown)
    assert re.search("Without swap it is worse .* replicated", shown)


def test_any_other_sweep_is_summed_up_and_leaves_the_papers_runs_alone(course):
    antvrp.sweep.run({"instances": ["toy-8"], "seeds": 2, "grid": [{"alpha": 0}, {"beta": 1}]}, course / "mine")
    shown = shown_by(course / "08_comparing_methods.ipynb", course / "mine")
    assert re.search(r"instance +alpha=0 +beta=1\n +toy-8 +[\d.]+ ± [\d.]+ +[\d.]+ ± ", shown)
    assert Replication(str(course / "mine")).verdicts()["verdict"]["Pheromone helps"] == "replicated"
