"""``antvrp sweep``."""

import sys
from pathlib import Path
from typing import Any

import click

import antvrp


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
