import pandas as pd
import pytest
from scipy import stats

from antvrp.course import difference, interval


def test_the_interval_of_one_instance_is_students():
    gaps = [0.3, 0.9, 0.4, 1.6]
    low, high = stats.ttest_1samp(gaps, 0).confidence_interval()
    assert list(interval(pd.DataFrame({"instance": "a", "gap": gaps}))) == pytest.approx([0.8, (high - low) / 2])


def test_the_interval_of_two_instances_is_half_of_welchs():
    a, b = [0.3, 0.9, 0.4, 1.6], [5.0, 5.1, 5.3]
    low, high = stats.ttest_ind(a, b, equal_var=False).confidence_interval()
    runs = pd.DataFrame({"instance": list("aaaabbb"), "gap": a + b})
    assert list(interval(runs)) == pytest.approx([(sum(a) / 4 + sum(b) / 3) / 2, (high - low) / 4])


def test_a_difference_pairs_by_seed_and_has_no_interval_without_pairs():
    baseline = pd.DataFrame({"instance": "a", "seed": [0, 1, 2], "gap": [1.0, 5.0, 9.0]})
    assert list(difference(baseline.assign(gap=baseline["gap"] + 2)[::-1], baseline)) == [2, 0]
    assert difference(baseline.assign(instance="b"), baseline).isna().all()
