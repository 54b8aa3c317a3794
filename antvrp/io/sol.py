"""Solution files: CVRPLIB's ``.sol``, and the JSON that antvrp writes."""

import json
import os
import re
from pathlib import Path

from antvrp.io import files
from antvrp.model import InputError, Instance, Solution
from antvrp.model.fleet import Fleet

_ROUTE = re.compile(r"\s*route\s*#?\s*(\d{0,9})\s*:(.*)", re.I)
_COST = re.compile(r"\s*cost\s*:?\s*([-+]?\d+\.?\d*(?:e[-+]?\d+)?)\s*$", re.I | re.A)


def read_solution(path: str | os.PathLike[str], instance: Instance) -> Solution:
    """The routes of a ``.sol`` or ``.json`` file. They number the customers 1..n in file order, without the depot.

    Where the vehicles differ, route k of a ``.sol`` file is that of vehicle k.
    """
    return read_with_cost(Path(path), instance)[0]


def read_with_cost(path: Path, instance: Instance) -> tuple[Solution, str | None]:
    """The solution, and the cost that the file states, as written."""
    with files.about(path):
        text = files.decode(files.read_bytes(path), names_matter=False)
        routes, vehicles, cost = _from_json(text) if text.lstrip().startswith("{") else _from_lines(text)
        if not routes and instance.n:
            raise InputError("there are no routes in it; they look like 'Route #1: 3 1 2'")
        return Solution(instance, routes, vehicles=vehicles if _has_kinds(instance) else None), cost


def text_of(solution: Solution) -> str:
    routes = dict(enumerate(solution.routes, 1))
    if _has_kinds(solution.instance) and len(set(numbers := solution.vehicles or ())) == len(routes):
        routes = dict.fromkeys(range(1, Fleet(solution.instance).size + 1), ()) | dict(
            zip(numbers, solution.routes, strict=True)
        )
    lines = [f"Route #{r}: {' '.join(map(str, routes[r]))}".rstrip() for r in sorted(routes)]
    return "\n".join([*lines, f"Cost {solution.cost:.15g}", ""])


def _has_kinds(instance: Instance) -> bool:
    return len(instance.vehicles or ()) > 1


def _from_lines(text: str) -> tuple[list[list[int]], list[int] | None, str | None]:
    routes, vehicles, cost = [], [], None
    for number, line in enumerate(text.split("\n"), 1):
        if found := _ROUTE.match(line):
            words = found[2].replace(",", " ").split()
            if bad := [word for word in words if not re.fullmatch("[0-9]{1,9}", word)]:
                raise InputError(f"line {number}: {bad[0][:40]!r} is no customer number")
            routes.append([int(word) for word in re.sub(r"^0 | 0$", "", " ".join(words)).split()])
            vehicles.append(int(found[1] or 0))
        elif found := _COST.match(line):
            cost = found[1]
    is_numbered = 0 not in vehicles and len(set(vehicles)) == len(vehicles)
    return routes, vehicles if is_numbered else list(range(1, len(routes) + 1)), cost


def _from_json(text: str) -> tuple[list[list[int]], list[int] | None, str | None]:
    try:
        content = json.loads(text)
        cost = content.get("cost")
        vehicles = content.get("vehicles")
        return (
            content["routes"],
            vehicles if isinstance(vehicles, list) else None,
            repr(cost) if isinstance(cost, float) else None,
        )
    except (ValueError, KeyError, RecursionError) as fault:
        raise InputError(f"not a JSON object with 'routes' ({fault})") from None
