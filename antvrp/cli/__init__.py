"""The ``antvrp`` command."""

import sys
import warnings
from collections.abc import Sequence
from typing import Any

import click

import antvrp
from antvrp.cli import notebooks, solving
from antvrp.model.display import printable


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.showwarning = lambda message, *_, **__: click.echo(printable(f"warning: {message}"), err=True)
                return super().invoke(ctx)
        except antvrp.InputError as fault:
            click.echo(printable(f"error: {fault}"), err=True)
            ctx.exit(2)
        except KeyboardInterrupt:
            click.echo("interrupted", err=True)
            ctx.exit(130)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110})
@click.version_option(antvrp.__version__, prog_name="antvrp")
def command() -> None:
    """The Savings based Ant System for vehicle routing.

    Exit status: 0 done; 1 an infeasible plan or a failed sweep cell; 2 bad input.
    """


for _each in (solving.solve, solving.check, notebooks.sweep, notebooks.notebooks, notebooks.grade):
    command.add_command(_each)


def main(arguments: Sequence[str] | None = None) -> None:
    if hasattr(sys.stdout, "reconfigure"):  # a console that cannot show a name must not cost the user the result
        sys.stdout.reconfigure(errors="backslashreplace")
    command.main(arguments, prog_name="antvrp")
