"""Tables and charts from a sweep's runs."""

import re

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from scipy import stats

import antvrp
from antvrp import plot, sweep


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


@pytest.fixture
def runs():
    """Three variants on eight instances, as a sweep writes them."""
    rng, variants = np.random.default_rng(0), [("sbas", 5, 0.0), ("sbas", 0, 3.0), ("acs", None, 0.1)]
    rows = [
        (f"i{i}", method, seed, alpha, 100 + i + shift + rng.uniform())
        for i in range(8)
        for method, alpha, shift in variants
        for seed in range(4)
    ]
    table = pd.DataFrame(rows, columns=["instance", "method", "seed", "alpha", "cost"])
    return table.assign(gap=table["cost"] - 100, feasible=True)


def test_a_summary_has_students_interval_in_each_cell(runs):
    table, own = sweep.summary(runs), runs.query("instance == 'i2' and alpha == 0")["gap"]
    low, high = stats.ttest_1samp(own, 0).confidence_interval()
    assert list(table.text.columns) == ["sbas, alpha=5", "sbas, alpha=0", "acs"]
    assert list(table.numbers.loc["i2", "sbas, alpha=0"]) == pytest.approx([own.mean(), (high - low) / 2, 4])
    assert table.text.loc["i2", "sbas, alpha=0"] == f"{own.mean():.2f} ± {(high - low) / 2:.2f}"
    assert table.numbers.loc[("all instances", "acs"), "mean"] == pytest.approx(
        runs.query("method == 'acs'")["gap"].mean()
    )


def test_a_baseline_is_paired_by_instance_and_seed(runs):
    base = runs.query("method == 'acs'")
    both = pd.concat([base, base.assign(method="mine", gap=base["gap"] + 2)[::-1]])
    assert list(sweep.summary(both, baseline="acs").numbers.loc["all instances", "mine"]) == pytest.approx([2, 0, 32])


def test_without_a_record_the_gap_is_to_the_best_run_and_the_caption_says_so():
    runs = pd.DataFrame({"instance": "a", "method": ["x", "y"], "seed": 0, "cost": [200, 210], "gap": None})
    assert sweep.summary(runs).text.loc["a"].tolist() == ["0.00", "5.00"]
    assert "best run" in sweep.summary(runs).caption


def test_a_variant_that_lacks_an_instance_has_no_overall_mean(runs):
    text = sweep.summary(runs.query("not (method == 'acs' and instance == 'i7')")).text
    assert text.loc["all instances"].eq("–").tolist() == [False, False, True]


def test_an_instance_with_one_run_leaves_the_overall_interval_unknown(runs):
    numbers = sweep.summary(runs.query("instance != 'i0' or seed == 0")).numbers
    assert numbers.loc["all instances", "±"].isna().all()


@pytest.mark.parametrize("analyse", [sweep.summary, sweep.compare])
def test_runs_that_cannot_be_averaged_are_refused(runs, analyse):
    with pytest.raises(antvrp.InputError, match="several runs on i0 with seed 0"):
        analyse(runs, by="method")
    with pytest.raises(antvrp.InputError, match="24 runs are infeasible"):
        analyse(runs.assign(feasible=runs["seed"] > 0))
    with pytest.raises(antvrp.InputError, match=r"unknown baseline.*sbas, alpha=0"):
        analyse(runs, baseline="sbas")


def test_the_tests_are_wilcoxons_on_instance_means_with_holms_correction(runs):
    numbers, means = sweep.compare(runs).numbers, runs.fillna(-1).pivot_table("gap", "instance", "alpha")
    p = [stats.wilcoxon(means[a], means[b]).pvalue for a, b in [(5, 0), (5, -1), (0, -1)]]
    assert p[0] == p[2] < p[1]
    assert numbers["p"].tolist() == pytest.approx(p)
    assert numbers["corrected p"].tolist() == pytest.approx([3 * p[0], max(p[1], 3 * p[0]), 3 * p[0]])
    assert numbers.loc[("sbas, alpha=5", "sbas, alpha=0"), ["lower", "higher"]].tolist() == [8, 0]
    assert sweep.compare(runs, baseline="acs", pair_by=["instance", "seed"]).numbers["pairs"].tolist() == [32, 32]


def test_equal_variants_do_not_differ(runs):
    assert sweep.compare(runs.assign(gap=1.0)).numbers["corrected p"].tolist() == [1, 1, 1]


def test_names_stay_text_in_every_export(runs):
    table = sweep.summary(runs.replace({"acs": r"a_b|<i>$\x&", "i0": "[1]"}))
    assert r"a\_b$|$$<$i$>$\$\textbackslash{}x\& \\" in table.to_latex()
    assert re.search(r"\n\{\[\}1\] & [\d.]+ \$\\pm\$ ", table.to_latex())
    assert r"95\%" in table.to_latex()
    assert r"a\_b\|\<i\>\$\\x\&" in table.to_markdown()
    assert "<i>" not in table._repr_html_()
    assert table._repr_html_().count("<th>") == 4


def test_a_profile_counts_the_instances_within_each_factor():
    rows = [("a", "x", 100, True), ("a", "y", 110, True), ("b", "x", 60, True), ("b", "y", 50, True)]
    rows += [("c", "x", 10, True), ("c", "y", 1, False)]
    x, y = plot.performance_profile(pd.DataFrame(rows, columns=["instance", "method", "cost", "feasible"])).lines
    assert x.get_xdata()[:3] == pytest.approx([1, 1.1, 1.2])
    assert x.get_ydata() == pytest.approx([2 / 3, 2 / 3, 1, 1])
    assert y.get_ydata() == pytest.approx([1 / 3, 2 / 3, 2 / 3, 2 / 3])


def test_a_sweep_converges_as_one_band_for_each_variant(tmp_path):
    grid = {"alpha": [0, 5], "iterations": 6, "keep_history": True}
    outcome = sweep.run({"instances": ["random-25"], "seeds": 4, "grid": grid}, tmp_path)
    for source in (outcome, tmp_path, sweep.read_history(tmp_path)):
        ax = plot.convergence(source)
        assert [len(line.get_xdata()) for line in ax.lines] == [6, 6]
        assert [line.get_ydata()[-1] for line in ax.lines] == pytest.approx(
            list(outcome.runs.groupby("alpha")["cost"].mean())
        )
    assert [text.get_text() for text in plot.convergence(outcome).get_legend().texts] == ["alpha=0", "alpha=5"]


def test_the_band_is_students_interval_and_a_run_that_ended_keeps_its_value():
    rows = [(0, 1, 0.1, 9), (0, 2, 0.3, 5), (1, 1, 0.2, 8), (1, 2, 0.4, 7), (2, 1, 0.2, 4)]
    ax = plot.convergence(pd.DataFrame(rows, columns=["seed", "iteration", "seconds", "best"]), x="seconds")
    assert ax.lines[0].get_xydata() == pytest.approx(np.array([[0.2, 7], [0.3, 17 / 3], [0.4, 16 / 3]]))
    corners = ax.collections[0].get_paths()[0].vertices
    band = corners[corners[:, 0] == 0.4, 1]
    assert (band.min(), band.max()) == pytest.approx(tuple(stats.ttest_1samp([5, 7, 4], 0).confidence_interval()))


def test_results_on_several_instances_converge_as_gaps():
    problems = [antvrp.generate(15, seed=s) for s in range(2)]
    results = [antvrp.solve(p, seed=s, iterations=3, alpha=a) for p in problems for s in range(2) for a in (0, 1)]
    ax = plot.convergence(results)
    assert len(ax.lines) == 2
    assert "gap" in ax.get_ylabel()
    with pytest.raises(antvrp.InputError, match="different instances"):
        plot.convergence(results[:5] + results[6:7])


def test_results_that_differ_are_never_taken_for_seeds_of_one_variant():
    instance, noise = antvrp.load("toy-8"), np.random.default_rng(0).uniform(size=(2, 9, 9))
    arguments = [{}, {"alpha": 0}, {"heuristic": noise[0]}, {"heuristic": noise[1]}]
    results = [antvrp.solve(instance, seed=s, iterations=2, **each) for each in arguments for s in (0, 1)]
    assert len(plot.convergence(results).lines) == 4
    assert "gap" in plot.convergence([antvrp.solve(instance.replace(capacity=q)) for q in (40, 60)]).get_ylabel()


def test_the_method_is_a_setting_wherever_its_column_stands():
    runs = pd.DataFrame({"instance": "a", "cost": [1.0, 2.0], "method": ["x", "y"]})
    assert list(sweep.summary(runs).text.columns) == ["x", "y"]


def test_another_capacity_is_another_instance():
    rows = [
        ("a", method, 0, q, cost)
        for q, costs in {5: (20, 22), 9: (10, 12)}.items()
        for method, cost in zip("xy", costs, strict=True)
    ]
    text = sweep.summary(pd.DataFrame(rows, columns=["instance", "method", "seed", "capacity", "cost"])).text
    assert text["y"].to_dict() == {"a, capacity=5": "10.00", "a, capacity=9": "20.00", "all instances": "15.00"}


@pytest.mark.parametrize("limits", [[100], [100, 200]])
def test_a_measured_number_of_iterations_is_no_setting(limits):
    rows = [("a", seed, count, None, 1.0, "iterations") for count in limits for seed in (0, 1)]
    rows += [("a", seed, 70 + seed, 5, 1.0, "time limit") for seed in (0, 1)]
    runs = pd.DataFrame(rows, columns=["instance", "seed", "iterations", "time_limit", "cost", "stopped"])
    assert sweep.summary(runs).numbers.loc["a", "runs"].tolist() == [2] * (len(limits) + 1)


def test_a_variant_is_named_by_all_its_settings_once():
    columns = {"instance": "a", "method": ["x", "y"], "solver": ["x", "y"], "alpha": [0, None], "beta": [None, 1]}
    assert list(sweep.summary(pd.DataFrame(columns | {"cost": 1.0})).text.columns) == ["x, alpha=0", "y, beta=1"]


@pytest.mark.parametrize(("variants", "enough"), [(2, 6), (3, 7)])
def test_compare_says_when_no_result_can_be_significant(variants, enough):
    for count in (enough - 1, enough):
        rows = [(f"i{i}", f"v{v}", 100 + v * (i + 1)) for i in range(count) for v in range(variants)]
        table = sweep.compare(pd.DataFrame(rows, columns=["instance", "variant", "cost"]))
        assert (
            ("too few instances" in table.caption) == (table.numbers["corrected p"].min() >= 0.05) == (count < enough)
        )
