"""What a chapter asks of its parameters. A value that it cannot use ends the run with one sentence."""

import math
import re
import warnings
from collections.abc import Collection, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from filelock import BaseFileLock, FileLock, Timeout

from antvrp.course.showing import as_text, say
from antvrp.datasets import load
from antvrp.io.options import OPTION_NAMES
from antvrp.methods.table import configure
from antvrp.model import InputError, Instance, Solution, checks
from antvrp.model.display import count
from antvrp.model.instance import beyond_the_paper

__all__ = ["flag", "folder", "instance", "number", "one_of", "powers", "settings", "that", "whole"]

_LARGEST_EXPONENT = 300  # a float lies between about 1e-308 and 1e308
_LISTED_IDS = 60
_HELD: dict[Path, BaseFileLock] = {}  # until the kernel ends


def that(condition: object, sentence: str) -> None:
    if not condition:
        raise InputError(sentence)


def whole(least: int, most: float = 2**63 - 1, /, **values: object) -> None:
    for name, value in values.items():
        that(not isinstance(value, float), f"{name} must be a whole number without a point, not {value}")
        checks.whole(name, value, least, most)


def number(least: float, most: float = math.inf, /, **values: object) -> None:
    for name, value in values.items():
        checks.number(name, value, least, most)


def flag(**values: object) -> None:
    for name, value in values.items():
        checks.flag(name, value)


def one_of(choices: Collection[str], /, **values: object) -> None:
    for name, value in values.items():
        checks.choice(name, value, choices)


def settings(problem: Instance, method: str, /, **parameters: Any) -> None:
    """The package's method must take this instance and these parameters."""
    chosen = configure(method, parameters)
    lacking = [feature for feature in beyond_the_paper(problem) if feature not in chosen.honours]
    that(not lacking, f"it runs the method {method}, which cannot honour {' or '.join(lacking)}; chapter 16 can")
    chosen.checked(problem)


def powers(problem: Instance, beta: float, alpha: float = 0, trails: Sequence[float] = (1,)) -> None:
    """Eq. 9, computed as it is written, must fit in a float for every saving and for trails of these sizes."""
    d = problem.distance_matrix
    savings = (d[1:, :1] + d[:1, 1:] - d[1:, 1:])[np.triu_indices(problem.n, 1)]
    of_savings = beta * np.log10([1, *savings[savings > 0]])
    of_trails = alpha * np.log10([1, *np.maximum(trails, 1e-320)])
    fits = min(trails) > 10.0**-_LARGEST_EXPONENT
    fits &= max(of_savings.max() + of_trails.max(), -of_savings.min() - of_trails.min()) < _LARGEST_EXPONENT
    remedy = "a smaller beta" if len(trails) == 1 else "a smaller alpha or beta, a larger rho, or fewer iterations"
    that(fits, f"the powers in eq. 9 get too large or too small for plain Python; choose {remedy}")


def folder(name: str) -> Path:
    """The folder for a chapter's files. While another copy of the chapter runs there, it is one inside that folder."""
    that(isinstance(name, str), f"folder must be a path, not {checks.brief(name)}")
    path, copy = Path(name), 1
    while True:
        try:
            path.mkdir(parents=True, exist_ok=True)
            lock = path.resolve() / ".chapter"
            _HELD.setdefault(lock, FileLock(lock, timeout=0)).acquire()
            break
        except Timeout:
            path = Path(name, f"copy-{(copy := copy + 1)}")
        except OSError as fault:
            raise InputError(f"the folder {name} cannot be used: {fault.strerror}") from None
    if copy > 1:
        say(f"*Another copy of this chapter is running, so this one writes to {as_text(path)}.*")
    return path


def instance(
    source: str,
    options: Mapping[str, Any] | None,
    *,
    least: int = 2,
    most: int = checks.MAX_CUSTOMERS,
    plain: bool = False,
    own_ids: bool = False,
) -> Instance:
    """The instance of a chapter. It has a map, and its places are called 0 to n, as in the chapter's code.

    Whatever differs from the file is said to the reader.

    Args:
        least, most: how many customers the chapter can use.
        plain: the chapter's own functions check the routes, and they know only the paper's problem.
        own_ids: the chapter shows no place by its number, so the file's ids stay.
    """
    options = {} if options is None else options
    is_mapping = isinstance(options, Mapping) and all(isinstance(key, str) for key in options)
    that(is_mapping, f"options must be a dictionary, such as {{'capacity': 80}}, not {checks.brief(options)}")
    problem, notes = _loaded(source, options)
    size = f"{problem.name} has {count(problem.n, 'customer')}"
    that(problem.n >= least, f"{size}, and this chapter needs at least {least:,}")
    that(problem.n <= most, f"{size}, and {'plain Python' if plain else 'this chapter'} is too slow above {most:,}")
    is_spread = problem.distance(0, np.arange(problem.n + 1)).any()
    that(is_spread, f"all customers of {problem.name} are at the depot, so there is no plan to improve")
    if plain:
        problem = _papers_problem(problem, options, notes)
    if problem.coordinates is None:
        problem = _changed(problem, coordinates=_map_from(problem.distance_matrix), metric="euclidean")
        notes.append("The instance has no coordinates, so any map of it is a guess from its distances.")
    if not own_ids and problem.labels != tuple(map(str, range(problem.n + 1))):
        notes.append(_key_to(problem.labels))
        problem = _changed(problem, labels=None)
    for note in notes:
        say(f"*{as_text(note)}*")
    return problem


def _loaded(source: str, options: Mapping[str, Any]) -> tuple[Instance, list[str]]:
    """The instance, and what its reader had to guess."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", UserWarning)
        try:
            problem = load(source, **options)
        except InputError as fault:
            if flag := re.search(r"(?<= --)[a-z-]+", str(fault)):  # the remedy is worded for the command line
                name = flag[0].replace("-", "_")
                name += "s" if f"{name}s" in OPTION_NAMES else ""  # a flag that can be repeated is one dictionary
                raise InputError(f"{fault}; in a chapter, that is options = {{{name!r}: ...}}") from None
            raise
    doubts = [str(each.message).rstrip(".") for each in caught if issubclass(each.category, UserWarning)]
    return problem, [f"About the file: {doubt}." for doubt in doubts]


def _papers_problem(problem: Instance, options: Mapping[str, Any], notes: list[str]) -> Instance:
    """The instance with a capacity and a limit on distance plus service, and nothing else."""
    has_limit = problem.max_duration is not None
    others = beyond_the_paper(problem) or ["distances that depend on the direction"] * (not problem.symmetric)
    others += ["a limit on time with a matrix of travel times"] * (has_limit and problem.durations is not None)
    others += ["a limit on the number of vehicles"] * (options.get("max_vehicles") is not None)
    beyond = f"{problem.name} has {' and '.join(others)}"
    that(not others, f"{beyond}, but this chapter's own code knows only the paper's problem; chapter 16 can use it")
    if problem.max_vehicles is not None and problem.demands.any():
        notes.append(f"The paper's fleet has no limit, so the limit of {problem.max_vehicles} is not used here.")
    if problem.max_vehicles is not None:
        problem = problem.replace(max_vehicles=None, unit=problem.unit)
    if problem.speed is not None:
        a_minute = problem.speed / 60
        limit = problem.max_duration and a_minute * problem.max_duration
        problem = _changed(problem, speed=None, max_duration=limit, service_times=a_minute * problem.service_times)
        notes.append("As in the paper, time is measured here by the distance that a vehicle drives in it.")
    alone = Solution(problem, [[customer] for customer in range(1, problem.n + 1)])
    that(alone.feasible, "a customer is too far away for a route of its own, with which this chapter starts")
    return problem if problem.durations is None else _changed(problem, durations=None)


def _changed(problem: Instance, **changes: Any) -> Instance:
    """For changes that leave the costs of all plans as they are."""
    return problem.replace(best_known=problem.best_known, unit=problem.unit, reading=problem.reading, **changes)


def _map_from(distances: np.ndarray) -> np.ndarray:
    """Points in the plane with about these distances, by classical multidimensional scaling."""
    shorter = np.minimum(distances, distances.T)
    squares = np.minimum(shorter, 10 * np.median(shorter) or np.inf) ** 2  # a huge number may stand for "no road"
    centred = squares - squares.mean(axis=0) - squares.mean(axis=1)[:, None] + squares.mean()
    values, vectors = np.linalg.eigh(-centred / 2)
    return vectors[:, :-3:-1] * np.sqrt(np.abs(values[:-3:-1]))


def _key_to(ids: Sequence[str]) -> str:
    numbering = f"This chapter calls the depot 0, and the customers 1 to {len(ids) - 1}."
    if tuple(ids) == tuple(map(str, range(1, len(ids) + 1))):
        return f"{numbering} In the file, each number is larger by 1."
    return f"{numbering} In the file, {checks.listing((f'{at} is {id_}' for at, id_ in enumerate(ids)), _LISTED_IDS)}."
