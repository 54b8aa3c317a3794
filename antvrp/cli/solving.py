"""``antvrp solve`` and ``antvrp check``."""

import json
import sys
import warnings
from collections.abc import Callable
from contextlib import suppress
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

import antvrp
from antvrp.cli import outputs
from antvrp.datasets.generator import DEFAULT
from antvrp.export import plans
from antvrp.io.cells.units import SECONDS_IN
from antvrp.io.options import FILE_OPTIONS
from antvrp.io.plans import read_with_cost
from antvrp.io.report import WARNING
from antvrp.io.tables.columns import LISTS
from antvrp.model import InputError, Instance, Solution, display, violations
from antvrp.model.instance import ROUNDINGS
from antvrp.runtime.references import module_named

_PATH = click.Path(path_type=Path)
_SOLVE_FLAGS = ("instance", "method", "seed", "iterations", "time_limit", "threads", "progress")


def _instance_options(function: Callable[..., None]) -> Callable[..., None]:
    options = (
        click.option("--capacity", type=float, metavar="Q", help="What one vehicle carries."),
        click.option("--max-duration", type=float, metavar="L", help="Limit on a route's duration, with service."),
        click.option("--service-time", type=float, metavar="S", help="Time spent at every customer."),
        click.option("--max-vehicles", type=int, metavar="K", help="Limit on the number of routes."),
        click.option("--vehicles", type=_PATH, metavar="FILE", help="A table of vehicles that differ or have costs."),
        click.option("--speed", type=float, metavar="V", help="Distance an hour; travel times are then minutes."),
        click.option("--time-unit", type=click.Choice(list(SECONDS_IN)), help="Of times that are plain numbers."),
        click.option("--open-routes", is_flag=True, default=None, help="A route ends at its last customer."),
        click.option("--max-distance", type=float, metavar="D", help="Limit on a route's distance."),
        click.option("--max-stops", type=int, metavar="N", help="Limit on a route's number of customers."),
        click.option("--load", multiple=True, metavar="COLUMN=LIMIT", help="Another load, as m3=12 or m3=room."),
        click.option("--skill", multiple=True, metavar="COLUMN=VEHICLE_COLUMN", help="A yes needs a vehicle with yes."),
        click.option("--rule", multiple=True, metavar="MODULE:FUNCTION", help="A route rule of your own."),
        click.option("--rounding", type=click.Choice(["auto", *ROUNDINGS]), help="Of distances [auto]."),
        click.option("--distances", type=_PATH, metavar="FILE", help="Road distances, from row to column."),
        click.option("--durations", type=_PATH, metavar="FILE", help="Travel times, if they differ from distances."),
        click.option("--column", multiple=True, metavar="ROLE=NAME", help="A table's column, as in demand=Pallets."),
        click.option("--vehicle-column", multiple=True, metavar="ROLE=NAME", help="The same, for the vehicles."),
        click.option("--depot", metavar="ID", help="The depot's row in a table."),
        click.option("--depot-at", metavar="x=X,y=Y", help="A depot that is no row; also lat=48.2,lon=16.4."),
        click.option("--depot-file", type=_PATH, metavar="FILE", help="A table that holds only the depot."),
        click.option("--sheet", metavar="NAME", help="The workbook's sheet with the stops."),
        click.option("--distances-sheet", metavar="NAME", help="The sheet with the distances."),
        click.option("--durations-sheet", metavar="NAME", help="The sheet with the travel times."),
        click.option("--match", type=click.Choice(["label", "position"]), help="How a matrix belongs to the stops."),
        click.option("--totals/--no-totals", default=None, help="Whether a row called Total is a row of sums."),
        click.option("--encoding", metavar="NAME", help="The code page of text files, such as cp1250."),
        click.option("--decimal", metavar="MARK", help="The decimal mark, . or , where a file leaves it in doubt."),
    )
    for option in reversed(options):
        function = option(function)
    return function


@click.command()
@click.argument("source", default=DEFAULT)
@click.option(
    "--method",
    metavar="M",
    help="sbas (the default), focused (the default for time windows, fleets, open routes and rules), d-ants, "
    "exact, clarke-wright, mmas, acs, ant-system, stochastic-savings, savings-ants, standard-as, "
    "or your module:function.",
)
@click.option("--seed", type=int, default=0, metavar="N", help="Of the random numbers [0].")
@click.option("--iterations", type=int, metavar="N", help="Stop after this many iterations.")
@click.option("--time-limit", type=float, metavar="S", help="Stop after this many seconds.")
@click.option("--threads", type=int, metavar="N", help="[one for each core]")
@click.option(
    "-p",
    "--parameter",
    multiple=True,
    metavar="NAME=VALUE",
    help="A method's parameter, as in alpha=0, heuristic=module:function or heuristic=file.npy.",
)
@click.option("--initial", type=_PATH, metavar="FILE", help="A saved plan to start from: .sol .json .csv .xlsx")
@click.option("--insert-only", is_flag=True, help="Insert new stops into that plan, and move no other.")
@_instance_options
@click.option("--out", type=_PATH, multiple=True, metavar="FILE", help=f"Save the plan: {' '.join(plans.SUFFIXES)}")
@click.option("--plot", type=_PATH, metavar="FILE", help=f"Save a map: {' '.join(outputs.PICTURES)}")
@click.option("--timeline", type=_PATH, metavar="FILE", help="Save a picture of each vehicle's day.")
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of the route table.")
def solve(
    source: str,
    parameter: tuple[str, ...],
    initial: Path | None,
    insert_only: bool,
    out: tuple[Path, ...],
    plot: Path | None,
    timeline: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Plan routes for SOURCE: a file, a benchmark such as CMT1, or a built-in instance such as random-50."""
    arguments = {name: options.pop(name) for name in _SOLVE_FLAGS if name in options}
    for name, text in _pairs("-p", parameter):
        if name in _SOLVE_FLAGS:
            raise InputError(f"{name} is no parameter of a method; see antvrp solve --help")
        arguments[name] = _value(text)
    if any(module_named(name, value) for name, value in arguments.items()):
        sys.path.insert(0, str(Path.cwd()))  # as for `python -m`
    instance = _load(source, options)
    if initial is not None:
        arguments["initial"], stated = read_with_cost(initial, instance, options["encoding"])
        _doubt_cost(arguments["initial"], stated if insert_only else None)
    if insert_only:
        arguments["insert_only"] = True
    pictures = {path: kind for kind, path in (("routes", plot), ("timeline", timeline)) if path is not None}
    inputs = [Path(source), *filter(None, (options[name] for name in FILE_OPTIONS))]
    outputs.check(instance, out, pictures, inputs)
    if plot is not None and plot == timeline:
        raise InputError(f"cannot write both pictures to {plot}; give --plot and --timeline two names")

    result = antvrp.solve(instance, **arguments)
    try:
        click.echo(json.dumps(result.to_dict()) if as_json else str(result))
    finally:  # a closed pipe must not cost the files, nor a full disk the printed plan
        outputs.save(result, out, pictures)
    if not result.feasible:
        faults = display.printable("; ".join(result.solution.violations[:5]))
        advice = "; leave out --insert-only, so that other stops may move" * insert_only
        click.echo(f"infeasible: no plan within the limits was found ({faults}){advice}", err=True)
        sys.exit(1)


@click.command()
@click.argument("source")
@click.argument("solution", type=_PATH)
@_instance_options
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object in place of the route table.")
def check(source: str, solution: Path, as_json: bool, **options: Any) -> None:
    """Recompute the cost of SOLUTION (.sol, .json, .csv or .xlsx) on SOURCE, and list its violations."""
    checked, stated = read_with_cost(solution, _load(source, options), options["encoding"], needs_its_rules=True)
    click.echo(json.dumps(checked.to_dict()) if as_json else str(checked))
    if driven := violations.no_road_driven(checked):
        warnings.warn(driven, stacklevel=1)
    _doubt_cost(checked, stated)
    sys.exit(0 if checked.feasible else 1)


def _doubt_cost(plan: Solution, stated: str | None) -> None:
    """Another cost shows that the table has changed, and a .sol file's numbers may then be those of other stops."""
    if stated is not None:
        last_digit = float(f"1e{Decimal(stated).as_tuple().exponent}")
        if abs(float(stated) - plan.cost) > max(last_digit, 1e-9 * plan.cost):
            advice = "keep the table's order and the options of that plan, such as --rounding"
            warnings.warn(f"the file states a cost of {stated}, not {plan.cost:.10g}; {advice}", stacklevel=1)


def _load(source: str, options: dict[str, Any]) -> Instance:
    options["columns"] = _columns("--column", options.pop("column"))
    options["vehicle_columns"] = _columns("--vehicle-column", options.pop("vehicle_column"))
    options["loads"] = {column: _limit(text) for column, text in _of_columns("--load", options.pop("load")).items()}
    options["skills"] = _of_columns("--skill", options.pop("skill"))
    if options["rule"]:
        sys.path.insert(0, str(Path.cwd()))  # as for `python -m`
    instance = antvrp.load(source, **options)
    for line in instance.reading:
        if not line.startswith(WARNING):  # those were shown as they arose
            click.echo(display.printable(line), err=True)
    return instance


def _columns(flag: str, texts: tuple[str, ...]) -> dict[str, Any]:
    pairs = _pairs(flag, texts)
    return {role: [each for other, each in pairs if other == role] if role in LISTS else name for role, name in pairs}


def _of_columns(flag: str, texts: tuple[str, ...]) -> dict[str, str]:
    pairs = [(column.strip(), value.strip()) for column, _, value in (text.rpartition("=") for text in texts)]
    if not all(map(all, pairs)) or len(dict(pairs)) < len(pairs):
        raise InputError(f"{flag} takes COLUMN=VALUE, once for each column, not {' '.join(texts)!r}")
    return dict(pairs)


def _limit(text: str) -> float | str:
    with suppress(ValueError):
        return float(text)
    return text


def _pairs(flag: str, texts: tuple[str, ...]) -> list[tuple[str, str]]:
    for text in texts:
        if "=" not in text:
            raise InputError(f"{flag} takes NAME=VALUE, not {text!r}")
    return [(name.strip().replace("-", "_"), value.strip()) for name, _, value in (t.partition("=") for t in texts)]


def _value(text: str) -> Any:
    """A number, a list or true/false where the text is one, else the text."""
    for parse in (json.loads, float):
        with suppress(ValueError):
            return parse(text.lower())
    return text
