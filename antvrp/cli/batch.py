"""``antvrp sweep``."""

import sys
from pathlib import Path

import click

import antvrp


@click.command()
@click.argument("spec", type=click.Path(path_type=Path))
@click.option("--out", type=click.Path(path_type=Path), required=True, metavar="DIR", help="The sweep's folder.")
@click.option("--jobs", type=int, metavar="N", help="Notebooks to run at once [as many as the cores allow].")
@click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler, as in tcp://127.0.0.1:8786.")
def sweep(spec: Path, out: Path, jobs: int | None, scheduler: str | None) -> None:
    """Run a notebook for each instance, grid point and seed of SPEC (YAML). Start it again to resume."""
    outcome = antvrp.sweep.run(spec, out, jobs=jobs, scheduler=scheduler)
    click.echo(str(outcome))
    sys.exit(1 if outcome.failures else 0)
