import numpy as np
import pandas as pd
import pytest
from scipy import stats

from reports.false_findings import false_finding_rate
from reports.statistics.comparison import pareto_front, standings


def trials(metric="q_db", **scores):
    return pd.DataFrame(
        {"contender": name, "seed": seed, metric: score, "status": "failed" if np.isnan(score) else "ok"}
        for name, own in scores.items()
        for seed, score in enumerate(own)
    )


def verdicts(frame, metric="q_db"):
    return {name: standing.verdict for name, standing in standings(frame, metric).items()}


def test_equal_methods_are_not_called_different_and_a_better_one_is():
    rng = np.random.default_rng(0)
    false_wins = true_wins = 0
    for _ in range(200):
        # Realisations differ by far more than the methods do, so only a paired test can see the gap.
        a, b = rng.normal(20, 3, 5) + rng.normal(0, 0.2, (2, 5))
        false_wins += "winner" in verdicts(trials(a=a, b=b)).values()
        true_wins += verdicts(trials(a=a, b=b + 1))["b"] == "winner"
    assert false_wins <= 18, "5% of 200 is 10, give or take 3"
    assert true_wins >= 196


@pytest.mark.parametrize("methods", [5, 12])
def test_among_equal_methods_the_leader_is_seldom_found_ahead_of_any(methods):
    assert false_finding_rate(methods, 5, studies=600) < 0.05 + 2 * np.sqrt(0.05 * 0.95 / 600)


def test_intervals_and_corrected_p_values_match_scipy():
    a, b, c = np.random.default_rng(1).normal([[22], [21], [18]], 1, (3, 6))
    table = standings(trials(a=a, b=b, c=c))
    assert table["a"].mean + table["a"].half_width == pytest.approx(stats.ttest_1samp(a, 0).confidence_interval().high)
    ca, cb, ba = (stats.ttest_rel(*pair).pvalue for pair in ((c, a), (c, b), (b, a)))
    assert cb < ca < ba, "Holm's factors over the three pairs are then 3, 2 and 1"
    assert (table["c"].p_value, table["b"].p_value) == pytest.approx((max(3 * cb, 2 * ca), max(3 * cb, 2 * ca, ba)))
    low = table["b"].difference - table["b"].difference_half_width
    assert low == pytest.approx(stats.ttest_rel(b, a).confidence_interval().low)


@pytest.mark.parametrize(
    ("scores", "expected"),
    [
        ({"a": [9.0], "b": [1.0]}, {"a": "", "b": ""}),
        ({"a": [9.0] * 4, "b": [1.0] * 4}, {"a": "", "b": ""}),
        ({"a": [1.0, 2, 4], "b": [1.0, 2, 4]}, {"a": "tied", "b": "tied"}),
        ({"a": [1.0, 2, 4], "b": [1 + 1e-9, 2 + 1e-9, 4 + 1e-9]}, {"a": "tied", "b": "tied"}),
        ({"a": [9.0, 10, 12, np.nan], "b": [1.0, 2, 4, 3]}, {"a": "ahead", "b": ""}),
        ({"a": [9.0, 10, 12], "b": [1.0, 2, 4], "c": [np.nan] * 3}, {"a": "winner", "b": "behind", "c": ""}),
    ],
    ids=["one seed", "one realisation repeated", "identical", "rounding", "best but failing", "clear"],
)
def test_no_winner_without_evidence(scores, expected):
    assert verdicts(trials(**scores)) == expected


def test_less_time_is_better():
    assert verdicts(trials("seconds", a=[5.0, 5.1, 5.2], b=[1.0, 1.2, 1.1]), "seconds")["b"] == "winner"


def test_trials_that_share_a_seed_count_once():
    once = trials(a=[1.0, 2, 4])
    assert standings(pd.concat([once] * 5))["a"].half_width == standings(once)["a"].half_width


def test_pareto_front():
    assert list(pareto_front(np.array([3.0, 1, 2, 4, 1]), np.array([9.0, 5, 4, 9, 2]))) == [1, 0]
