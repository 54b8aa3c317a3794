"""A table of runs in the one form that all analyses start from.

A *variant* is what is being compared: a method with its settings. Each run gets the name of its variant and one value.
"""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from antvrp.io.options import is_load_option
from antvrp.model import InputError, checks
from antvrp.sweep.collecting import collect
from antvrp.sweep.folder import read
from antvrp.sweep.running import Outcome

if TYPE_CHECKING:
    import pandas as pd

By = str | Sequence[str] | None


class Scores(NamedTuple):
    runs: "pd.DataFrame"  # with the columns variant, instance, seed, value, feasible and more_is_better
    measure: str  # what the values are, with their unit


def frame_of(runs: Any) -> "pd.DataFrame":
    """The rows of a DataFrame, of an Outcome, or of a folder with a sweep or with executed notebooks."""
    import pandas as pd

    if isinstance(runs, Outcome | str | os.PathLike):
        folder = Path(runs.folder if isinstance(runs, Outcome) else runs)
        runs = collect(folder) if any(folder.glob("*.ipynb")) and not (folder / "sweep.json").exists() else read(folder)
    if not isinstance(runs, pd.DataFrame):
        raise InputError(f"runs must be a DataFrame, or a sweep's folder or Outcome, not {type(runs).__name__}")
    if runs.empty:
        raise InputError("there are no runs")
    if "notebook" in runs:  # which need not have an instance
        runs = runs.assign(instance=runs.reindex(columns=["instance"])["instance"].astype(object).fillna("default"))
    return runs.reset_index(drop=True)


def named(runs: "pd.DataFrame", by: By, results: Sequence[str]) -> "pd.DataFrame":
    """The runs with a name in the column ``variant``, such as ``sbas, alpha=0``.

    Without ``by``, the settings are the method and the columns before the first of ``results``, as far as they
    vary. An option of ``load``, such as the capacity, makes another problem, so it joins the instance's name.
    """
    columns = list(runs.columns)
    leading = columns[: min(columns.index(name) for name in results if name in columns)]
    asked = [] if by is None else [by] if isinstance(by, str) else list(by)
    for name in asked:
        checks.choice("column", name, list(map(str, columns)))
    options = [
        name for name in leading if name not in asked and is_load_option(name, next(iter(runs[name].dropna()), None))
    ]
    if "instance" in runs and (varied := _varying(runs, options)):
        runs = runs.assign(instance=_labels(runs, ["instance", *varied]))
    if by is not None:
        return runs.assign(variant=_labels(runs, asked))

    names = [name for name in ("variant", "method") if name in runs]
    others = (*names, *options, "notebook", "instance", "seed", "seeds", "run", "iterations")
    settings = [name for name in leading if name not in others and not _is_spread(runs, name)]
    chosen = _varying(runs, names + settings)
    place = [name for name in ("instance", "seed", "iteration") if name in runs]
    if "iterations" in leading and runs[[*chosen, *place]].map(_text).duplicated().any():
        # This column is a count that was measured, except in the runs that it stopped.
        counted = runs["stopped"] == "iterations" if "stopped" in runs else runs["iterations"].notna()
        return runs.assign(
            variant=_labels(runs.assign(iterations=runs["iterations"].where(counted)), [*chosen, "iterations"])
        )
    return runs.assign(variant=_labels(runs, chosen or names[:1]))


def _is_spread(runs: "pd.DataFrame", name: str) -> bool:
    """Whether this column holds dictionaries, such as ``options``, whose keys are columns themselves."""
    return all(isinstance(value, dict) and value.keys() <= set(runs.columns) for value in runs[name].dropna())


def _varying(runs: "pd.DataFrame", columns: list[str]) -> list[str]:
    """Those of the columns that differ between rows, and do not merely repeat an earlier one."""
    texts, chosen = runs[columns].map(_text), list[str]()
    for name in columns:
        if texts[name].nunique() > 1 and not any(texts[name].equals(texts[other]) for other in chosen):
            chosen.append(name)
    return chosen


def _labels(runs: "pd.DataFrame", columns: list[str]) -> list[str]:
    """A text needs no column name before it if it is a name itself, or the only setting."""
    from pandas.api.types import is_string_dtype

    bare = ["instance", "method", "variant"]
    if len(columns) == 1 and is_string_dtype(runs[columns[0]].dropna()):
        bare = columns
    rows = (zip(columns, row, strict=True) for row in runs[columns].map(_text).to_numpy())
    return [
        ", ".join(text if name in bare else f"{name}={text}" for name, text in row if text) or "default" for row in rows
    ]


def scores(runs: Any, by: By, value: str) -> Scores:
    """Where no best known cost gives a ``gap``, the instance's best run stands in for it."""
    import pandas as pd

    runs = frame_of(runs)
    for name in ("instance", "cost" if value == "gap" and "gap" not in runs else value):
        checks.choice("column", name, list(map(str, runs.columns)))
    runs = named(runs, by, ("cost", value))
    feasible = _is_feasible(runs)
    values, measure = gaps_of(runs) if value == "gap" else (runs[value], value)
    if not pd.api.types.is_numeric_dtype(values) or values[feasible].isna().any():
        raise InputError(f"the column {value} must hold a number for every run")
    table = runs[["variant", "instance"]].astype(str)
    has_seeds = "seed" in runs and runs["seed"].notna().any()
    table["seed"] = runs["seed"] if has_seeds else table.groupby(["variant", "instance"]).cumcount()
    if table.duplicated().any():
        variant, instance, seed = table[table.duplicated()].iloc[0]
        advice = "name the columns that tell them apart with by="
        raise InputError(f"{variant} has several runs on {instance} with seed {seed}; {advice}")
    more_is_better = _is_maximised(runs) & (value == "cost")
    return Scores(table.assign(value=values.astype(float), feasible=feasible, more_is_better=more_is_better), measure)


def _is_maximised(runs: "pd.DataFrame") -> "pd.Series":
    return runs.reindex(columns=["maximise"])["maximise"].eq(True)


def _is_feasible(runs: "pd.DataFrame") -> "pd.Series":
    return runs.reindex(columns=["feasible"])["feasible"].ne(False)


def gaps_of(runs: "pd.DataFrame") -> tuple["pd.Series", str]:
    """Each run's gap, and what it is a gap to."""
    known = runs.reindex(columns=["gap"])["gap"].astype(float)
    lacking = known.isna().groupby(runs["instance"]).transform("any")
    if not lacking.any() or "cost" not in runs:
        return known, "gap to the best known cost (%)"
    reference = "the best run" if lacking.all() else "the best known cost, or else the best run"
    to_best = gaps_to_best(runs, runs["cost"], runs["cost"].where(_is_feasible(runs)))
    return known.mask(lacking, to_best), f"gap to {reference} (%)"


def gaps_to_best(runs: "pd.DataFrame", values: "pd.Series", costs: "pd.Series") -> "pd.Series":
    """How much worse each value is than the best of ``costs`` on its instance, in percent."""
    sign = 1 - 2 * _is_maximised(runs)
    best = (sign * costs).groupby(runs["instance"]).transform("min")
    if len(undefined := runs["instance"][(best == 0) & (values != 0)]):
        raise InputError(
            f"the best run on {undefined.iloc[0]} has the cost 0, so there is no gap in percent; compare costs"
        )
    return 100 * (sign * values - best) / best.abs().replace(0, 1)


def _text(value: Any) -> str:
    """Empty for a setting that a run does not have."""
    import pandas as pd

    if pd.api.types.is_scalar(value) and pd.isna(value):
        return ""
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)
