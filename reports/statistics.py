"""Means, intervals and paired tests over realisations."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from reports.marks import in_training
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
        in_training: it learned from these data, so it is tested against nobody.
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
    in_training: bool = False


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

    The leader has the best mean among those that never failed, and never saw the data.
    It is the winner only if a paired t-test finds it
    better than every other. The data chose it, so any pair might have been tested, and the correction is over all
    pairs. Failing to separate two distant means shows too few realisations, not a tie.
    """
    scores, table = {}, {}
    for name, own in trials.groupby(by, sort=False):
        scores[name] = realisations(own, metric)
        faults = Counter(own.status[own.status != "ok"])
        table[name] = Standing(*mean_interval(scores[name]), len(scores[name]), faults)
        table[name].in_training = bool(in_training(own).any())
    sign = -1 if metric in LOWER_IS_BETTER else 1
    fair = {name: standing for name, standing in table.items() if standing.count and not standing.in_training}
    sound = [name for name, standing in fair.items() if not standing.faults]
    if not sound:
        return table
    leader = max(sound, key=lambda name: sign * table[name].mean)
    table[leader].leads = True
    rivals = {name: standing for name, standing in fair.items() if name != leader}
    p_values = corrected_p_values([scores[name] for name in (leader, *rivals)])[0, 1:]
    for (name, rival), p_value in zip(rivals.items(), p_values, strict=True):
        rival.difference, rival.difference_half_width = mean_interval((scores[name] - scores[leader]).dropna())
        rival.p_value = float(p_value)
        if np.isnan(p_value):
            rival.difference_half_width = np.nan
        elif p_value < LEVEL:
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


def corrected_p_values(scores: Sequence[pd.Series]) -> Array:
    """(contenders, contenders): Student's paired test of each pair, with Holm's correction over all the pairs.

    Each series is one contender's scores by observation. A pair that cannot be tested has NaN.
    """
    table = pd.concat(list(scores), axis=1, ignore_index=True).to_numpy(float).T
    spreads = np.array([own.std() for own in scores])
    plain = np.full((len(table), len(table)), np.nan)
    with np.errstate(all="ignore"):
        for first, own in enumerate(table[:-1]):
            differences = table[first + 1 :] - own
            counts = np.isfinite(differences).sum(axis=1)
            means = np.nansum(differences, axis=1) / counts
            errors = np.sqrt(np.nansum((differences - means[:, None]) ** 2, axis=1) / (counts - 1) / counts)
            rounding = max(_ROUNDING * np.nanmax(np.abs(own)), 1e-300)
            # Seeds that change nothing, as with a fixed firing table, are one realisation repeated.
            testable = (counts > 1) & (np.maximum(spreads[first], spreads[first + 1 :]) > rounding)
            p_values = 2 * stdtr(counts - 1, -np.abs(means) / np.maximum(errors, rounding))
            plain[first, first + 1 :] = np.where(testable, p_values, np.nan)
    tested = ~np.isnan(plain)
    plain[tested] = holm(plain[tested])
    return np.fmin(plain, plain.T)
