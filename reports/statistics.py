"""Means, intervals and paired tests over realisations."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from reports.plain import Array

LEVEL = 0.05
LOWER_IS_BETTER = ("seconds", "peak_mb", "misfit", "leakage_db", "iterations")
# Scores that differ by less than this, relative to their size, differ by rounding.
_ROUNDING = 1e-6
# A mean is near another within this many decibels or, in any other unit, this share of it.
_NEAR_DB, _NEAR_SHARE = 1.0, 0.1


@dataclass
class Standing:
    """One contender in one case.

    Attributes:
        mean, half_width: of the score, and of its 95% interval; NaN where there is none.
        count: realisations scored.
        faults: how many trials ended in each status other than `ok`.
        verdict: `winner` or `behind`; `tied` if near the leader and not separated from it, as is then the leader;
            `undecided` if far from it, yet not separated; `ahead` of it, but with failures; or empty with no test.
        difference, difference_half_width, p_value: from the leader, paired by realisation; p after Holm's correction.
    """

    mean: float
    half_width: float
    count: int
    faults: Mapping[str, int] = field(default_factory=dict)
    leads: bool = False
    verdict: str = ""
    difference: float = np.nan
    difference_half_width: float = np.nan
    p_value: float = np.nan


def realisations(trials: pd.DataFrame, metric: str) -> pd.Series:
    """The score of each realisation. Trials that share one are averaged, since they are not independent."""
    scored = trials[(trials.status == "ok") & trials[metric].notna()]
    return scored.groupby([key for key in ("seed", "pooled") if key in scored])[metric].mean()


def mean_interval(scores: pd.Series) -> tuple[float, float]:
    """The mean, and the half-width of Student's 95% interval."""
    count = len(scores)
    if count < 2:
        return float(scores.mean()), np.nan
    return float(scores.mean()), float(stdtrit(count - 1, 1 - LEVEL / 2) * scores.std() / np.sqrt(count))


def standings(trials: pd.DataFrame, metric: str = "q_db", by: str = "contender") -> dict[Any, Standing]:
    """Rank the contenders of one case.

    The leader has the best mean among those that never failed. It is the winner only if a paired t-test finds it
    better than every other. Failing to separate two distant means shows too few realisations, not a tie.
    """
    scores, table = {}, {}
    for name, own in trials.groupby(by, sort=False):
        scores[name] = realisations(own, metric)
        faults = Counter(own.status[own.status != "ok"])
        table[name] = Standing(*mean_interval(scores[name]), len(scores[name]), faults)
    sign = -1 if metric in LOWER_IS_BETTER else 1
    sound = [name for name, standing in table.items() if standing.count and not standing.faults]
    if not sound:
        return table
    leader = max(sound, key=lambda name: sign * table[name].mean)
    table[leader].leads = True
    rivals = {name: standing for name, standing in table.items() if name != leader and standing.count}
    for name, rival in rivals.items():
        rival.difference, rival.difference_half_width, rival.p_value = paired(scores[name], scores[leader])
    tested = [rival for rival in rivals.values() if not np.isnan(rival.p_value)]
    for rival, p_value in zip(tested, holm(np.array([rival.p_value for rival in tested])), strict=True):
        rival.p_value = float(p_value)
        if p_value < LEVEL:
            rival.verdict = "behind" if sign * rival.difference < 0 else "ahead"
        else:
            rival.verdict = "tied" if is_near(rival.mean, table[leader].mean, metric) else "undecided"
    verdicts = {rival.verdict for rival in rivals.values()}
    table[leader].verdict = "tied" if "tied" in verdicts else "winner" if verdicts == {"behind"} else ""
    return table


def is_near(mean: float, leading: float, metric: str) -> bool:
    return bool(abs(mean - leading) <= (_NEAR_DB if metric.endswith("_db") else _NEAR_SHARE * abs(leading)))


def holm(p_values: Array) -> Array:
    """Corrected so that the chance of any false finding among them all stays at the level."""
    order, corrected = np.argsort(p_values), np.empty(len(p_values))
    corrected[order] = np.maximum.accumulate(p_values[order] * np.arange(len(order), 0, -1))
    return np.minimum(corrected, 1)


def pareto_front(seconds: Array, quality: Array) -> Array:
    """Indices, fastest first, of the points that are better than every faster one."""
    order = np.lexsort((-quality, seconds))
    best_before = np.maximum.accumulate(np.r_[-np.inf, quality[order][:-1]])
    return order[quality[order] > best_before]


def paired(rival: pd.Series, leader: pd.Series) -> tuple[float, float, float]:
    """The mean difference, the half-width of its interval, and the p-value of Student's test."""
    differences = (rival - leader).dropna()
    mean, half_width = mean_interval(differences)
    rounding = _ROUNDING * leader.abs().max()
    # Seeds that change nothing, as with a fixed firing table, are one realisation repeated.
    if len(differences) < 2 or max(rival.std(), leader.std()) <= rounding:
        return mean, np.nan, np.nan
    error = max(differences.std() / np.sqrt(len(differences)), rounding, 1e-300)
    return mean, half_width, float(2 * stdtr(len(differences) - 1, -abs(mean) / error))
