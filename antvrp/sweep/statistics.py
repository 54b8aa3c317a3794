"""From a sweep's runs to the tables of a paper: means with intervals, and paired tests."""

from collections.abc import Sequence
from itertools import combinations
from typing import TYPE_CHECKING, Any

import numpy as np

from antvrp.model import InputError, checks
from antvrp.sweep.tables import Table
from antvrp.sweep.variants import By, Scores, scores

if TYPE_CHECKING:
    import pandas as pd

_ALL = "all instances"


def summary(runs: Any, *, by: By = None, value: str = "gap", baseline: str | None = None, digits: int = 2) -> Table:
    """The mean of each variant on each instance and on all of them, with its 95% interval over seeds.

    Args:
        runs: a DataFrame such as :func:`read` gives, or a sweep's folder or Outcome.
        by: the columns that tell the variants apart; by default the method and the grid's keys, where they vary.
        value: the column to sum up. Without a best known cost, a ``gap`` is to the instance's best run.
        baseline: the name of a variant. The others are then shown as changes from it, paired by instance and seed.

    ``numbers`` of the result has the index (instance, variant) and the columns ``mean``, ``±`` and ``runs``. A variant
    that lacks an instance has no mean over all instances, since it could not be compared with the others.
    """
    import pandas as pd

    table, measure = _feasible_scores(runs, by, value)
    if baseline is not None:
        base = table["variant"] == checks.choice("baseline", baseline, table["variant"].unique())
        table = table[~base].merge(table[base], on=["instance", "seed"], suffixes=("", "_baseline"))
        if table.empty:
            raise InputError(f"no run of another variant has the same instance and seed as a run of {baseline}")
        table["value"] -= table["value_baseline"]
        measure = f"change from {baseline} in the {measure}"
    instances, variants = table["instance"].unique(), table["variant"].unique()
    rows = {key: [*interval(own, "value"), len(own)] for key, own in table.groupby(["instance", "variant"], sort=False)}
    for variant, own in table.groupby("variant", sort=False):
        if own["instance"].nunique() == len(instances):
            rows[_ALL, variant] = [*interval(own, "value"), len(own)]
    index = pd.MultiIndex.from_tuples(rows, names=["instance", "variant"])
    numbers = pd.DataFrame(rows.values(), index, ["mean", "±", "runs"])

    cells = pd.Series([_with_margin(mean, margin, digits) for mean, margin, _ in rows.values()], index).unstack()
    text = cells.reindex(index=[*instances, _ALL][: None if len(instances) > 1 else 1], columns=variants).fillna("–")
    counts = table.groupby(["instance", "variant"]).size()
    seeds = f"{counts.min()} to {counts.max()}" if counts.nunique() > 1 else str(counts.min())
    caption = f"Mean {measure}, with its 95% interval over seeds. Runs in each cell: {seeds}."
    return Table(numbers, text, caption)


def compare(
    runs: Any,
    *,
    by: By = None,
    value: str = "gap",
    baseline: str | None = None,
    pair_by: str | Sequence[str] = "instance",
    digits: int = 2,
) -> Table:
    """Wilcoxon's signed-rank test for every two variants, or for each against ``baseline``, with Holm's correction.

    Each instance is one pair, of the two means over its seeds. Fewer than six pairs can never give p < 0.05. With
    ``pair_by=["instance", "seed"]`` each run is in a pair, and the test then speaks of these instances alone.
    The other arguments are those of :func:`summary`.

    ``numbers`` of the result has the index (variant, against). ``difference`` is the variant's mean minus the other's,
    and ``lower`` and ``higher`` count the pairs in which the variant's value is that.
    """
    import pandas as pd

    table, measure = _feasible_scores(runs, by, value)
    units = [checks.choice("pair_by", name, ("instance", "seed")) for name in np.atleast_1d(pair_by).tolist()]
    variants = table["variant"].unique()
    if len(variants) < 2:
        raise InputError(f"there is only one variant, {variants[0]}, and so nothing to compare")
    means = table.pivot_table("value", units, "variant")
    pairs = list(combinations(variants, 2))
    if baseline is not None:
        checks.choice("baseline", baseline, variants)
        pairs = [(variant, baseline) for variant in variants if variant != baseline]
    index = pd.MultiIndex.from_tuples(pairs, names=["variant", "against"])
    numbers = pd.DataFrame([_paired_test(means[one], means[other]) for one, other in pairs], index)
    numbers["corrected p"] = _holm(numbers["p"].to_numpy())

    text = numbers[["pairs", "lower", "higher"]].astype(str)
    text["difference"] = [
        _with_margin(mean, margin, digits) for mean, margin in numbers[["difference", "±"]].to_numpy()
    ]
    for name in ("p", "corrected p"):
        text[name] = [f"{p:.4f}" if p >= 1e-4 else "< 0.0001" for p in numbers[name]]
    caption = (
        f"Differences in the {measure}, paired by {' and '.join(units)}, with 95% intervals. "
        f"p is from Wilcoxon's signed-rank test, and is corrected by Holm's method for {len(pairs)} "
        f"comparison{'s' * (len(pairs) > 1)}."
    )
    needed = int(np.log2(len(pairs) / 0.05)) + 2  # with n pairs, the smallest p is 2 / 2**n
    if numbers["pairs"].max() < needed:
        what = "instances" if units == ["instance"] else "pairs"
        caption += f" There are too few {what} for any corrected p below 0.05; that needs at least {needed}."
    return Table(numbers, text.reset_index("against"), caption)


def interval(runs: "pd.DataFrame", column: str = "gap") -> "pd.Series":
    """The mean over instances, and the half-width of its 95% interval over seeds, with the instances held fixed."""
    import pandas as pd

    [mean], [margin] = mean_and_margin(runs.groupby("instance")[[column]])
    return pd.Series({"mean": mean, "±": margin})


def mean_and_margin(by_instance: Any) -> tuple[np.ndarray, np.ndarray]:
    """:func:`interval` for each column of runs that are grouped by instance, with Welch's degrees of freedom.

    The margin is NaN if an instance has only one run, since its spread is then unknown.
    """
    from scipy import stats

    counts = by_instance.count().to_numpy()
    with np.errstate(divide="ignore", invalid="ignore"):
        shares = by_instance.var().to_numpy() / counts / len(counts) ** 2
        variance = shares.sum(axis=0)
        freedom = variance**2 / (shares**2 / (counts - 1)).sum(axis=0)
    margin = np.where(variance == 0, 0, stats.t.ppf(0.975, freedom) * np.sqrt(variance))
    return by_instance.mean().mean().to_numpy(), margin if len(counts) else margin + np.nan


def difference(runs: "pd.DataFrame", baseline: "pd.DataFrame") -> "pd.Series":
    """How much larger the gap of ``runs`` is, paired by instance and seed, with its 95% interval."""
    pairs = runs.merge(baseline, on=["instance", "seed"], suffixes=("", "_baseline"))
    return interval(pairs.assign(gap=pairs["gap"] - pairs["gap_baseline"]))


def _feasible_scores(runs: Any, by: By, value: str) -> Scores:
    found = scores(runs, by, value)
    if len(broken := found.runs[~found.runs["feasible"]]):
        where = checks.listing((broken["variant"] + " on " + broken["instance"]).unique(), 3)
        advice = 'leave them out with runs[runs["feasible"]], and report that you did'
        raise InputError(f"{len(broken)} runs are infeasible ({where}), so their costs mean nothing; {advice}")
    return found


def _paired_test(one: "pd.Series", other: "pd.Series") -> dict[str, float]:
    from scipy import stats

    differences = (one - other).dropna().round(9)  # else rounding error would decide between equal plans
    if differences.empty:
        raise InputError(f"{one.name} and {other.name} have no instance in common")
    count = len(differences)
    margin = stats.t.ppf(0.975, count - 1) * differences.sem() if count > 1 else np.nan
    p = stats.wilcoxon(differences[differences != 0]).pvalue if differences.any() else 1.0
    counts = {"pairs": count, "lower": int((differences < 0).sum()), "higher": int((differences > 0).sum())}
    return counts | {"difference": differences.mean(), "±": margin, "p": p}


def _holm(p: np.ndarray) -> np.ndarray:
    """Of m values, the smallest is multiplied by m, the next by m - 1, and so on. They keep their order."""
    order, corrected = np.argsort(p), np.empty(len(p))
    corrected[order] = np.maximum.accumulate(p[order] * np.arange(len(p), 0, -1))
    return np.minimum(corrected, 1)


def _with_margin(mean: float, margin: float, digits: int) -> str:
    shown = f"{round(mean, checks.whole('digits', digits, 0, 15)) + 0:.{digits}f}"
    return shown if np.isnan(margin) else f"{shown} ± {margin:.{digits}f}"
