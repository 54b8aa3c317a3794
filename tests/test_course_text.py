"""The rules for chapters of docs/development.md that can be checked without running them."""

import ast
import re

import nbformat
import papermill
import pytest

from antvrp.course.answer_key import CHAPTERS
from antvrp.course.exercise_kinds import Assignment
from antvrp.course.handout import copy_course
from antvrp.datasets.shipped import shipped
from antvrp.sweep.cells import assigned

FOLDER = shipped("notebooks")


def cells_of(chapter, kind, folder=FOLDER):
    return [cell for cell in nbformat.read(folder / f"{chapter}.ipynb", 4).cells if cell.cell_type == kind]


def functions(cells):
    trees = [ast.parse(cell.source) for cell in cells]
    return {node.name: node for tree in trees for node in tree.body if isinstance(node, ast.FunctionDef)}


def test_the_answer_key_has_every_chapter_in_order():
    paths = sorted(FOLDER.glob("[0-9][0-9]_*.ipynb"))
    assert [path.stem for path in paths] == [nbformat.read(path, 4).metadata.antvrp.chapter for path in paths]
    assert [path.stem for path in paths] == list(CHAPTERS)


@pytest.mark.parametrize("name", sorted(path.stem for path in FOLDER.glob("*.ipynb")))
def test_every_notebook_has_one_cell_of_parameters(name):
    assert sum("parameters" in cell.metadata.get("tags", ()) for cell in cells_of(name, "code")) == 1


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_papermill_shows_a_type_and_a_meaning_for_each_parameter_and_no_cell_changes_one(chapter):
    shown = papermill.inspect_notebook(str(FOLDER / f"{chapter}.ipynb"))
    first, *others = cells_of(chapter, "code")
    assert list(shown) == list(assigned(first.source))
    assert all(each["inferred_type_name"] != "None" and each["help"] for each in shown.values())
    assert ("instance" in shown) == ("options" in shown)
    statements = [node for cell in others for node in ast.parse(cell.source).body]
    targets = [target for node in statements for target in getattr(node, "targets", [getattr(node, "target", None)])]
    names = [node for target in targets if target for node in ast.walk(target) if isinstance(node, ast.Name)]
    assert not {node.id for node in names if isinstance(node.ctx, ast.Store)} & set(shown)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_the_committed_outputs_are_from_one_clean_run(chapter):
    code = cells_of(chapter, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    outputs = [output for cell in code for output in cell.outputs]
    assert not [output for output in outputs if output.output_type == "error" or output.get("name") == "stderr"]
    assert (FOLDER / f"{chapter}.ipynb").stat().st_size < 1.5e6


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_a_chapter_has_short_lines_few_long_cells_and_the_usual_end(chapter):
    code = [cell.source for cell in cells_of(chapter, "code")]
    text = "\n".join(cell.source for cell in cells_of(chapter, "markdown"))
    blocks = code + re.findall("```python\n(.*?)```", text, re.S)
    assert [line for block in blocks for line in block.splitlines() if len(line) > 88] == []
    assert sum(len(source.splitlines()) > 15 for source in code if "check_exercise(" not in source) <= 2
    assert re.findall("^## (.*)", text, re.M)[-3:] == ["Exercises", "Summary", "Further reading"]


def test_the_core_path_leads_through_the_weeks_and_needs_no_other_chapter():
    chapter, read, weeks = "00_start", set(), []
    while chapter:
        text = " ".join(" ".join(cell.source for cell in cells_of(chapter, "markdown")).split())
        weeks.append(int(re.search(r"\*Core path, week (\d)", text)[1]))
        needs = re.search(r"\*\*You need\*\* ([^.]*)", text)[1] if read else ""
        needed = {int(number) for number in re.findall(r"\d+", needs)}
        needed |= {n for low, high in re.findall(r"(\d+) to (\d+)", needs) for n in range(int(low), int(high))}
        assert needed <= read, chapter
        read.add(int(chapter[:2]))
        link = re.search(r"Next on the core path: \[.*?\]\((\w+)\.ipynb", text)
        chapter = link and link[1]
    assert weeks == [1, 1, 2, 2, 2, 3, 3, 4, 4, 5, 6, 6]
    further = {
        int(each[:2]) for each in CHAPTERS if "chapter is further reading" in cells_of(each, "markdown")[0].source
    }
    assert further == set(range(len(CHAPTERS))) - read


def test_a_function_that_a_chapter_repeats_is_unchanged():
    taught = {}
    for chapter in CHAPTERS:
        cells = cells_of(chapter, "code")
        repeated = functions(cell for cell in cells if "recap" in cell.metadata.get("tags", ()))
        assert [name for name, node in repeated.items() if ast.dump(node) != taught.get(name)] == []
        taught = {name: ast.dump(node) for name, node in functions(cells).items()} | taught


def test_the_whole_colony_is_under_90_lines_and_does_not_use_the_package():
    defined = functions(cells_of("06_pheromone", "code"))
    colony = [defined[name] for name in list(defined)[: list(defined).index("colony") + 1]]
    assert sum(node.end_lineno - node.lineno + 1 - bool(ast.get_docstring(node)) for node in colony) < 90
    assert not any("antvrp" in ast.unparse(node) for node in colony)


def test_a_students_copy_has_no_answers_or_outputs_and_overwrites_nothing(tmp_path):
    (tmp_path / "glossary.ipynb").write_text("my notes")
    _, kept = copy_course(tmp_path, student=True)
    assert [(path.name, path.read_text()) for path in kept] == [("glossary.ipynb", "my notes")]
    for chapter, exercises in CHAPTERS.items():
        text, code = cells_of(chapter, "markdown", tmp_path), cells_of(chapter, "code", tmp_path)
        assert not any(re.search(r"worked\s+solution|solutions\b|<details", cell.source, re.I) for cell in text)
        assert not any(cell.outputs for cell in code)
        answers = [cell.source for cell in code if "check_exercise(" in cell.source]
        for exercise, source in zip(exercises, answers, strict=True):
            name = exercise.name
            empty = rf"({name} = |def {name}\(.*\):\s+return )None"
            if isinstance(exercise, Assignment):
                empty = rf"def {name}\(.*\):\s+raise NotImplementedError(?s:.*# 3\. .*)"
            assert re.fullmatch(rf'{empty}\s+check_exercise\("{name}", {name}\)', source)
