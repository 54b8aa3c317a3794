"""The course of a search: a line for one run, and a band for many."""

import os
import pickle
from collections.abc import Mapping, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from antvrp.model import InputError, Instance, Result, Solution, checks
from antvrp.model.instance import ARGUMENTS
from antvrp.model.own_problem import OwnResult
from antvrp.model.parameters import name_of
from antvrp.model.result import BaseResult
from antvrp.plot.style import COLOURS, DASHES, GREY, axes, legend
from antvrp.sweep import Outcome, read_history
from antvrp.sweep.collecting import collected_histories
from antvrp.sweep.statistics import mean_and_margin
from antvrp.sweep.variants import By, gaps_to_best, named

_MEASURES = {"best": "best so far", "iteration_best": "best ant of the iteration", "iteration_mean": "mean of the ants"}
_POINTS = 200  # at most, along a band


def convergence(runs: Any, ax: Axes | None = None, *, x: str = "iteration", y: str = "best", by: By = None) -> Axes:
    """The best cost so far, against ``x``: ``"iteration"``, ``"seconds"`` or ``"solutions"``.

    ``runs`` is a Result or its history; a list of Results; a sweep's folder, Outcome or table of histories; collected
    notebooks; or a mapping from names to any of these. A single run is a solid line, with each iteration's mean dotted.
    Several runs of one variant are their mean, in a band that is its 95% interval over seeds. Costs on several
    instances are shown as the mean gap to each instance's best run. A run that has ended keeps its last value.

    Args:
        y: also ``"iteration_best"`` or ``"iteration_mean"``.
        by: the columns of a sweep that tell its variants apart, as in :func:`antvrp.sweep.summary`.
    """
    checks.choice("x", x, ("iteration", "seconds", "solutions"))
    checks.choice("y", y, _MEASURES)
    sources = runs if isinstance(runs, Mapping) else {"": runs}
    table = pd.concat([_histories(each, str(name), by) for name, each in sources.items()], ignore_index=True)
    ax = axes(ax)
    if table.groupby("variant")["run"].nunique().max() > 1:
        _draw_bands(ax, table, x, y)
    else:
        _draw_lines(ax, table, x, y)
    ax.set_xlabel(x)
    ax.grid(axis="y", alpha=0.3)
    return ax


def _histories(runs: Any, name: str, by: By) -> pd.DataFrame:
    """One row for each iteration, with the columns variant, instance and run."""
    if isinstance(runs, Outcome | str | os.PathLike):
        runs = read_history(runs.folder if isinstance(runs, Outcome) else runs, settings=True)
    elif isinstance(runs, BaseResult):
        runs = runs.history
    elif isinstance(runs, list | tuple) and runs and all(isinstance(run, BaseResult) for run in runs):
        runs = _histories_of(runs)
    if not isinstance(runs, pd.DataFrame):
        raise InputError(f"convergence draws Results, histories or a sweep, not {checks.brief(runs)}")
    if "iteration" not in runs and {"notebook", "cost"} <= set(runs.columns):
        runs = collected_histories(runs)
    if "iteration" not in runs:
        remedy = "a sweep keeps them if its grid has keep_history: true, and a notebook with report(..., history=True)"
        raise InputError(f"there is no history to draw; {remedy}")
    table = runs.reset_index(drop=True)
    if "run" in table and "instance" not in table:  # a sweep's plain history: an id is instance-settings-seed
        parts = table["run"].astype(str).str.extract(r"(.*)-([0-9a-f]{16})(?:-s\d+)?$").fillna("")
        table = table.assign(instance=parts[0])
        if "variant" not in table:
            table["variant"] = (parts[0] + " " + parts[1].str[:6]).str.strip()
    table = named(table, by, ["iteration"])
    variants: Any = table["variant"]
    if variants.nunique() > 1:
        variants = f"{name}: " + variants if name else variants
    elif name or set(variants) == {"default"}:
        variants = name
    table = table.assign(variant=variants, instance=table["instance"].fillna("") if "instance" in table else "")
    keys = [table[key] for key in ("variant", "instance", "seed", "run") if key in table]
    # Runs that no column tells apart are numbered by how often an iteration has come before.
    repeat = table.groupby([*keys, table["iteration"]], dropna=False).cumcount()
    return table.assign(run=table.groupby([*keys, repeat], dropna=False).ngroup())


def _histories_of(results: Sequence[Any]) -> pd.DataFrame:
    """Each row starts with its run's instance and the arguments that it was given."""
    settings = {"instance": _distinct_names([_instance_of(result) for result in results])}
    settings["ant"] = _distinct_names([getattr(result, "problem", {}).get("function") for result in results])
    settings["method"] = [result.method for result in results]
    for name in dict.fromkeys(name for result in results for name in result.arguments):
        settings[name] = _distinct_names([result.arguments.get(name) for result in results])
    histories = pd.concat(
        result.history.assign(run=number, maximise=isinstance(result, OwnResult) and result.maximise)
        for number, result in enumerate(results)
    )
    return pd.DataFrame(settings).rename_axis("run").reset_index().merge(histories, on="run")


def _instance_of(result: Result | OwnResult) -> Any:
    """Two ants for the same data are two ways to solve one problem."""
    return result.instance if isinstance(result, Result) else ("data", result.problem["data"])


def _distinct_names(values: list[Any]) -> list[str]:
    """A short name for each value. Values that differ but have one name, such as two lambdas, are numbered."""
    names, seen = [], dict[str, list[Any]]()
    distinct = {id(value): value for value in values}  # many runs share one instance, which may hold large matrices
    contents = {key: _content(value) for key, value in distinct.items()}
    for value in values:
        name = value.name if isinstance(value, Instance) else name_of(value) if callable(value) else checks.brief(value)
        content, known = contents[id(value)], seen.setdefault(name, [])
        if content not in known:
            known.append(content)
        number = f" ({known.index(content) + 1})" if known.index(content) else ""
        names.append("" if value is None else name.strip("'") + number)
    return names


def _content(value: Any) -> Any:
    """What decides whether two values are the same."""
    if isinstance(value, Instance):
        return [_content(getattr(value, name)) for name in ARGUMENTS if name != "reading"]
    if isinstance(value, Solution):
        return value.routes
    if isinstance(value, tuple | list | dict):
        return [_content(each) for each in (value.items() if isinstance(value, dict) else value)]
    return pickle.dumps(value) if hasattr(value, "shape") else value


def _draw_lines(ax: Axes, table: pd.DataFrame, x: str, y: str) -> None:
    entries: dict[str, Any] = {}
    for (name, history), colour in zip(table.groupby("variant", sort=False), cycle(COLOURS)):
        marker = "o" if len(history) == 1 else ""
        [line] = ax.plot(history[x], history[y], color=colour, linewidth=2, drawstyle="steps-post", marker=marker)
        ax.plot(history[x], history["iteration_mean"], color=colour, linewidth=1.2, linestyle=":")
        entries[str(name) or _MEASURES[y]] = line
    entries["mean of the ants"] = Line2D([], [], color=GREY, linestyle=":")
    legend(ax, entries)
    ax.set_ylabel("cost")


def _draw_bands(ax: Axes, table: pd.DataFrame, x: str, y: str) -> None:
    instances = table.groupby("variant")["instance"].agg(frozenset)
    if instances.map(len).max() > 1:
        if instances.nunique() > 1:
            raise InputError("the variants ran on different instances, so their means cannot be compared; select some")
        table = table.assign(**{y: gaps_to_best(table, table[y], table["best"])})
    entries = {}
    for (name, own), colour, dashes in zip(table.groupby("variant", sort=False), cycle(COLOURS), cycle(DASHES)):
        grid = np.unique(own[x][own[x] >= own.groupby("run")[x].min().max()])  # from where every run has a value
        if len(grid) > _POINTS:
            grid = grid[np.linspace(0, len(grid) - 1, _POINTS).astype(int)]
        values = {key: _at(grid, run.sort_values(x), x, y) for key, run in own.groupby(["instance", "run"])}
        mean, margin = mean_and_margin(pd.DataFrame(values).T.groupby(level=0))
        [entries[str(name) or _MEASURES[y]]] = ax.plot(grid, mean, color=colour, linewidth=2, linestyle=dashes)
        ax.fill_between(grid, mean - margin, mean + margin, color=colour, alpha=0.2, linewidth=0)
    legend(ax, entries)
    ax.set_ylabel(f"{_MEASURES[y]}: {'gap to the best run (%)' if instances.map(len).max() > 1 else 'cost'}")


def _at(grid: np.ndarray, history: pd.DataFrame, x: str, y: str) -> np.ndarray:
    """The latest value at each point of the grid."""
    return history[y].to_numpy()[np.searchsorted(history[x], grid, "right") - 1]
