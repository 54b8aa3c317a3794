"""The paper's tables beside our runs, and a verdict on each of its claims."""

from collections.abc import Collection
from functools import cached_property
from pathlib import Path

import numpy as np
import pandas as pd

from antvrp import sweep
from antvrp.course.measured_runs import measured
from antvrp.course.showing import as_text, say
from antvrp.model.instance import Instance, is_salesman

_METHODS = ("sbas", "stochastic-savings", "standard-as", "savings-ants", "clarke-wright")
_NOT_RUN = "–", "not in these runs"
_PAPERS_SPREAD = pd.DataFrame({"average": [1.10, 0.14], "worst": [1.92, 0.18]}, ["scattered", "clustered"])
_LAST_SCATTERED = 10  # CMT11 to CMT14 are clustered


class Replication:
    """The runs of the paper's experiment: the shipped ones, or those of the reader in the folder ``sweeps``.

    Attributes:
        quoted: the paper's Tables 1 to 3, with a row for each instance.
        runs: a row for each run. The gap is measured against the paper's best known costs.
    """

    def __init__(self, sweeps: str | None = None) -> None:
        self._sweeps = sweeps
        self.quoted = measured("quoted").set_index("instance")
        runs = self._read("paper", sweeps)
        self._methods = [method for method in _METHODS if method in set(runs["method"])]
        runs = pd.concat(runs[runs["method"] == method] for method in self._methods)
        self.runs = runs.sort_values("instance", key=lambda names: names.str[3:].astype(int), kind="stable")
        self._sbas = self.runs[self.runs["method"] == "sbas"]
        self._names = list(self._sbas["instance"].unique())
        self._kind = pd.Series(
            {name: "scattered" if int(name[3:]) <= _LAST_SCATTERED else "clustered" for name in self._names}
        )

    def best_gaps(self) -> pd.DataFrame:
        """Table 2 as gaps in %: the best run of each method on each instance, ours beside the paper's."""
        ours = self.runs.pivot_table("gap", "instance", "method", aggfunc="min")
        columns = {}
        for method in self._methods:
            columns[method, "ours"] = ours[method]
            if method in self.quoted:
                columns[method, "paper"] = 100 * (self.quoted[method] / self.quoted["best published"] - 1)
        gaps = pd.DataFrame(columns).loc[self._names]
        gaps.loc["mean"] = gaps.mean()
        return gaps.rename_axis(index=None, columns=["gap (%)", ""])

    def against_tabu_search(self) -> pd.DataFrame:
        """Table 3: the mean gap in % of ``sbas`` and of the two tabu searches that the paper quotes."""
        best = self.best_gaps()["sbas"]
        quoted = {f"{name}, quoted": self.quoted[f"{name} gap"] for name in ("PTS", "TABUROUTE")}
        gaps = pd.DataFrame(quoted | {"sbas, paper": best["paper"], "sbas, ours": best["ours"]}).loc[self._names]
        means = gaps.groupby(self._kind, sort=False).mean()
        means.loc["all"] = gaps.mean()
        return means.rename_axis(columns="mean gap (%)")

    def average_and_worst(self) -> pd.DataFrame:
        """Table 4: the gap in % of the average and of the worst run of ``sbas``, as means over instances."""
        each = self._sbas.groupby("instance")["gap"].agg(average="mean", worst="max")
        both = pd.concat({"ours": each.groupby(self._kind).mean(), "paper": _PAPERS_SPREAD}, axis=1)
        return both.loc[_PAPERS_SPREAD.index].rename_axis(columns=["gap (%)", ""])

    @cached_property
    def by_size(self) -> pd.DataFrame:
        """The mean gap of ``sbas`` on the scattered instances and on those of two newer sets."""
        scattered = self._sbas[self._sbas["instance"].map(self._kind) == "scattered"]
        runs = pd.concat([scattered, measured("scaling", self._sweeps)])
        means = runs.groupby("instance").agg(customers=("customers", "first"), gap=("gap", "mean"))
        return means.assign(set=means.index.str.extract("([A-Za-z]+)", expand=False))

    def changes(self, name: str, settings: Collection[str]) -> pd.DataFrame:
        """How far each setting of the sweep ``name`` raises the mean gap, in points, with its 95% interval."""
        varied = self._read(name, self._sweeps)
        defaults = self._read("paper", self._sweeps if varied.attrs.get("own") else None)
        both = pd.concat([varied, defaults[defaults["method"].isin(varied["method"])]])
        summary = sweep.summary(both, by=[key for key in settings if key in varied], baseline="default")
        return summary.numbers.loc["all instances", ["mean", "±"]].rename_axis(None)

    def verdicts(self) -> pd.DataFrame:
        """Each claim of the paper, with our figure and whether it replicates."""
        best, spread = self.best_gaps().loc["mean"].xs("ours", level=1), self.average_and_worst()["ours"]
        choices = self.changes("choices", ["local_search", "resort"]).reindex(["local_search=2-opt", "resort=True"])
        beaten = sum(best["sbas"] < self.quoted[f"{name} gap"].mean() for name in ("PTS", "TABUROUTE"))
        claims = {
            "The best of ten runs has a gap of 0.38%": _near(best["sbas"], 0.38),
            "The average run has 1.10% on scattered instances": _near(spread["average"]["scattered"], 1.10),
            "The average run has 0.14% on clustered instances": _near(spread["average"]["clustered"], 0.14),
            "The worst run has 1.92% on scattered instances": _near(spread["worst"]["scattered"], 1.92),
            "Pheromone helps": self._beats("stochastic-savings"),
            "Without pheromone the gap is 2.96%": _near(best.get("stochastic-savings", np.nan), 2.96),
            "sbas beats the standard Ant System": self._beats("standard-as"),
            "The standard Ant System has 1.50%": _near(best.get("standard-as", np.nan), 1.50),
            "sbas beats both tabu searches": (
                f"{best['sbas']:.2f}%",
                ["not", "partly", "agrees, but not tested"][beaten],
            ),
            "sbas beats its predecessor": self._beats("savings-ants"),
            "Without swap it is worse": _hurts(choices.loc["local_search=2-opt"]),
            "With re-sorting it is worse": _hurts(choices.loc["resort=True"]),
            "Up to 199 customers the gap grows ever more slowly": self._slows(),
            "On larger instances it should level off": self._levels_off(),
        }
        return pd.DataFrame.from_dict(claims, "index", columns=["our result", "verdict"])

    def _read(self, name: str, sweeps: str | None) -> pd.DataFrame:
        runs = measured(name, sweeps)
        runs["instance"] = [Path(path).stem for path in runs["instance"]]
        runs["instance"] = runs["instance"].str.replace(r"^C(?=\d)", "CMT", regex=True)
        return runs.assign(gap=100 * (runs["cost"] / runs["instance"].map(self.quoted["best published"]) - 1))

    def _beats(self, other: str) -> tuple[str, str]:
        if other not in self._methods:
            return _NOT_RUN
        tests = sweep.compare(self.runs, by="method", baseline="sbas").numbers
        lead, p = tests.loc[(other, "sbas"), ["difference", "corrected p"]]
        return f"by {lead:.2f} points, corrected p = {p:.4f}", "replicated" if lead > 0 and p < 0.05 else "not"

    def _slows(self) -> tuple[str, str]:
        gaps = self.by_size.query("set == 'CMT'").groupby("customers")["gap"].mean()
        if len(gaps) < 3:
            return _NOT_RUN
        slopes = np.diff(gaps) / np.diff(gaps.index)
        early, late = slopes[: len(slopes) // 2], slopes[len(slopes) // 2 :]
        steps = ", ".join(f"{gap:.2f}% at {customers}" for customers, gap in gaps.items())
        return steps, "replicated" if late.mean() < early.mean() else "not"

    def _levels_off(self) -> tuple[str, str]:
        x_set = self.by_size.query("set == 'X'")
        below, above = (x_set.query(side)["gap"].mean() for side in ("customers < 200", "customers >= 200"))
        figure = f"X set: {below:.1f}% below 200 customers, {above:.1f}% above"
        return figure, "replicated" if above < below + 0.25 else "not"


def without_fleet_limit(problem: Instance) -> Instance:
    """With a limit on the fleet, some runs may find no feasible plan, and their costs could not be compared."""
    if problem.max_vehicles is None or is_salesman(problem):
        return problem
    say(f"*The paper's fleet has no limit, so that of {as_text(problem.name)} is not used here.*")
    return problem.replace(max_vehicles=None, unit=problem.unit)


def _near(ours: float, theirs: float) -> tuple[str, str]:
    """Replicated within 0.25 points or a fifth of the paper's figure, and partly within twice that."""
    if np.isnan(ours):
        return _NOT_RUN
    distance = abs(ours - theirs) / max(0.25, theirs / 5)
    side = " (ours is better)" if ours < theirs else " (ours is worse)"
    return f"{ours:.2f}%", "replicated" if distance <= 1 else ("partly" if distance <= 2 else "not") + side


def _hurts(change: pd.Series) -> tuple[str, str]:
    if change.isna().any():
        return _NOT_RUN
    return f"{change['mean']:+.2f} ± {change['±']:.2f} points", "replicated" if change["mean"] > change["±"] else "not"
