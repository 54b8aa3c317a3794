"""Charts of a sweep's results: the spread of the runs, and a performance profile."""

import warnings
from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes

from antvrp.model import InputError, checks
from antvrp.plot.style import COLOURS, DASHES, axes, legend, literal
from antvrp.sweep.variants import By, frame_of, gaps_of, named, scores

if TYPE_CHECKING:
    import pandas as pd


def gaps(
    runs: "pd.DataFrame", ax: Axes | None = None, *, x: str = "instance", hue: str | None = None, y: str = "gap"
) -> Axes:
    """A box and one dot for each run, from a table such as a sweep's. ``hue`` splits each box by another column.

    Without a best known cost, a ``gap`` is to the instance's best run.
    """
    import seaborn as sns

    runs, groups = frame_of(runs), [x] if hue is None else [x, hue]
    measure = "gap to the best known (%)" if y == "gap" else literal(y)
    if y == "gap" and {"instance", "cost"} <= set(runs.columns) and ("gap" not in runs or runs["gap"].isna().any()):
        runs["gap"], measure = gaps_of(named(runs, [], ["cost"]))
    for name in (*groups, y):
        checks.choice("column", name, list(map(str, runs.columns)))
    table, ax = runs.assign(**{name: runs[name].map(literal) for name in groups}), axes(ax)
    palette = [colour for _, colour in zip(table[hue or x].unique(), cycle(COLOURS if hue else COLOURS[:1]))]
    shared = {
        "data": table,
        "x": x,
        "y": y,
        "hue": hue or x,
        "palette": palette,
        "ax": ax,
        "dodge": hue not in (None, x),
    }
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "vert: bool")  # seaborn 0.13 on matplotlib 3.11; nothing a user could mend
        sns.boxplot(**shared, fill=False, showfliers=False, linewidth=1, gap=0.15, legend=hue is not None)
    sns.stripplot(**shared, size=3.2, alpha=0.55, jitter=False, legend=False)
    if hue is not None:
        ax.legend(title=literal(hue), frameon=False, fontsize=9, title_fontsize=9)
    ax.set(xlabel=literal(x), ylabel=measure)
    ax.grid(axis="y", alpha=0.3)
    return ax


def performance_profile(runs: Any, ax: Axes | None = None, *, by: By = None, value: str = "cost") -> Axes:
    """For each variant, the share of instances on which it is within a factor of the best variant (Dolan and Moré).

    A variant's ``value`` on an instance is its mean over seeds, and lower is better unless the runs maximised it. If
    it lacks the instance, or has an infeasible run there, it is within no factor. The arguments are those of
    :func:`antvrp.sweep.summary`.
    """
    import seaborn as sns

    table = scores(runs, by, value).runs
    means = table.assign(value=table["value"].where(table["feasible"], np.inf))
    means = means.groupby(["instance", "variant"])["value"].agg(lambda values: values.to_numpy().mean()).unstack()
    maximised = table.loc[table["more_is_better"], "instance"].unique()
    means.loc[maximised] = (1 / means.loc[maximised]).replace(0, np.inf)
    if not (means.min(axis=1) > 0).all():
        raise InputError(f"a performance profile divides by the best {value}, which must be above 0; try value='cost'")
    ratios = means.div(means.min(axis=1), axis=0).fillna(np.inf).round(9)
    widest = ratios[np.isfinite(ratios)].max(axis=None)
    factors = np.unique([1, *ratios.to_numpy()[np.isfinite(ratios)], 1 + 1.08 * (widest - 1 if widest > 1 else 0.01)])
    ax, entries = axes(ax), {}
    for variant, colour, dashes in zip(table["variant"].unique(), cycle(COLOURS), cycle(DASHES)):
        shares = [(ratios[variant] <= factor).mean() for factor in factors]
        sns.lineplot(x=factors, y=shares, ax=ax, color=colour, linestyle=dashes, drawstyle="steps-post", estimator=None)
        entries[variant] = ax.lines[-1]
    legend(ax, entries, loc="lower right")
    ax.set(
        xlabel=literal(f"{value}, as a multiple of the best variant's"), ylabel="share of instances", ylim=(-0.03, 1.03)
    )
    ax.grid(axis="y", alpha=0.3)
    return ax
