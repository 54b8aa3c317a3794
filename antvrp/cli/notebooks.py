"""The commands that copy and run notebooks: ``antvrp notebooks``, ``antvrp grade`` and ``antvrp sweep``."""

import sys
from pathlib import Path
from typing import Any

import click

import antvrp
from antvrp.model import checks
from antvrp.model.display import count, printable


@click.command()
@click.argument("folder", metavar="DIR", type=click.Path(path_type=Path))
@click.option("--student", is_flag=True, help="Leave out the worked solutions and the outputs.")
def notebooks(folder: Path, student: bool) -> None:
    """Copy the course into DIR. Files that are already there stay as they are."""
    from antvrp.course.handout import copy_course

    copied, kept = copy_course(folder, student)
    click.echo(f"copied {len(copied)} files to {folder}" + (f"; kept {len(kept)} that were there" if kept else ""))
    click.echo(f"start with: jupyter lab {folder / '00_start.ipynb'}")


@click.command()
@click.argument("folder", type=click.Path(path_type=Path))
@click.option(
    "--out", type=click.Path(path_type=Path), required=True, metavar="FILE", help="The marks, as a .csv file."
)
@click.option("--chapter", "chapters", type=int, multiple=True, metavar="N", help="Only this chapter; may be repeated.")
@click.option("--time-limit", type=float, default=300, metavar="S", help="For a notebook [300]. A cell gets a third.")
@click.option("--jobs", type=int, default=1, metavar="N", help="Notebooks to run at once [1].")
def grade(folder: Path, out: Path, chapters: tuple[int, ...], time_limit: float, jobs: int) -> None:
    """Run the students' notebooks in FOLDER, and mark their exercises with the installed checks.

    FOLDER may be the zip that Moodle or Canvas exports. Each student's total goes to a second file beside --out.

    This runs the students' code with your rights. Use an account or a container that holds nothing of value.
    """
    from antvrp.course.answer_key import CHAPTERS
    from antvrp.course.grading import marking, submissions, tables
    from antvrp.runtime import saving

    checks.number("--time-limit", time_limit, 1, 10**6)
    checks.whole("--jobs", jobs, 1, 1000)
    wanted = {list(CHAPTERS)[checks.whole("--chapter", number, 0, len(CHAPTERS) - 1)] for number in chapters}
    written = [out, tables.totals_beside(out)] if out.name else [out]
    for path in written:
        saving.check_target(path, [".csv"])
    found = submissions.find(folder, wanted, written)
    students, notebooks = len({each.student for each in found}), sum(not each.fault for each in found)
    work = f"{count(notebooks, 'notebook')} from {count(students, 'student')}"
    click.echo(f"running the students' code in {work}, with your rights", err=True)
    grades = dict.fromkeys(found)
    for each in marking.grade_all(found, time_limit, jobs):
        grades[each.submission] = each
        tables.write(grades, wanted, out)
        marks = f"{each.marks} of {len(each.verdicts)}" if each.verdicts else "not marked"
        click.echo(printable("; ".join([f"{each.submission.path or each.submission.student}: {marks}", *each.trouble])))
    click.echo(f"wrote {out} and {written[1]}")


def _grid(_context: click.Context, _option: click.Parameter, given: tuple[str, ...]) -> dict[str, list[Any]]:
    from antvrp.sweep.spec import values_in

    grid = {}
    for name, equals, text in (each.partition("=") for each in given):
        if not equals:
            raise click.BadParameter(f"write a name, = and its values, as in -p {name}=1,2")
        if (key := name.strip().replace("-", "_")) in grid:
            raise click.BadParameter(f"{name} is given twice; list its values once, with commas between them")
        grid[key] = values_in(text)
    return grid


@click.command()
@click.argument("spec", type=click.Path(path_type=Path))
@click.option("-p", "grid", multiple=True, callback=_grid, metavar="NAME=A,B", help="A parameter and its values.")
@click.option("--seeds", type=int, metavar="N", help="Run each combination with the seeds 0 to N - 1.")
@click.option("--out", type=click.Path(path_type=Path), required=True, metavar="DIR", help="The sweep's folder.")
@click.option("--jobs", type=int, metavar="N", help="Notebooks to run at once [as many as the cores allow].")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler, as in tcp://127.0.0.1:8786.")
def sweep(spec: Path, out: Path, **options: Any) -> None:
    """Run a notebook for each combination of parameters and each seed. Start it again to resume.

    SPEC is a chapter's name, a notebook, or a YAML file. The results are in DIR/index.html and DIR/runs.csv.

    \b
    antvrp sweep 06_pheromone -p rho=0.5,0.7,0.9 --seeds 4 --out out/rho
    antvrp sweep 06_pheromone -p instance=campus.csv -p capacity=60,80 --out out/campus
    """
    outcome = antvrp.sweep.run(spec, out, **options)
    click.echo(str(outcome))
    sys.exit(1 if outcome.failures else 0)
