"""Means, intervals and paired tests over realisations."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from statistics import fmean
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import stdtr, stdtrit

from reports.columns import has_mark, is_lower_better
from reports.plain import Array

LEVEL = 0.05
# Scores that differ by less than this, relative to their size, differ by rounding.
_ROUNDING = 1e-6
# A mean is near another within this many decibels or, in any other unit, this share of it.
_NEAR_DB, _NEAR_SHARE = 1.0, 0.1


@dataclass(frozen=True, eq=False)
class Comparison:
    """Contenders' scores of the same observations, such as realisations or gathers, and a paired test of each pair.

    Attributes:
        scores: by contender, its scores by observation.
        p_values: contenders by contenders, after Holm's correction; NaN for a pair that cannot be tested.
    """

    scores: Mapping[Any, pd.Series]
    p_values: pd.DataFrame
    metric: str = "q_db"
    lower_is_better: bool = False

    @classmethod
    def of(cls, scores: Mapping[Any, pd.Series], metric: str = "q_db", lower_is_better: bool = False) -> "Comparison":
        names = pd.Index(list(scores), dtype=object)
        return cls(
            scores, pd.DataFrame(corrected_p_values(list(scores.values())), names, names), metric, lower_is_better
        )

    def planned_for(self, subject: Any) -> "Comparison":
        """For a subject that was named before any score was seen: its tests are corrected for its own rivals only."""
        rivals = [name for name in self.scores if name != subject]
        plain = [corrected_p_values([self.scores[subject], self.scores[name]])[0, 1] for name in rivals]
        p_values = self.p_values.copy()
        p_values.loc[subject, rivals] = p_values.loc[rivals, subject] = holm(np.nan_to_num(plain, nan=1.0))
        return replace(self, p_values=p_values)

    def difference(self, rival: Any, subject: Any) -> tuple[float, float]:
        """The mean of the rival's score less the subject's, and the half-width of its 95% interval."""
        return mean_interval((self.scores[rival] - self.scores[subject]).dropna())

    def verdict(self, rival: Any, subject: Any) -> str:
        """The rival is shown to be `ahead` or `behind`; or it is not, and is `tied` if near and `undecided` if far.

        Failing to separate two distant means shows too few observations, and not a tie. With no test it is empty.
        """
        if np.isnan(p_value := self.p_values.at[subject, rival]):
            return ""
        if p_value < LEVEL:
            is_higher = (self.scores[rival] - self.scores[subject]).mean() >= 0
            return "ahead" if is_higher != self.lower_is_better else "behind"
        own, other = self.scores[subject].mean(), self.scores[rival].mean()
        near = _NEAR_DB if self.metric.endswith("_db") else _NEAR_SHARE * abs(own)
        return "tied" if abs(other - own) <= near else "undecided"

    def verdicts(self, subject: Any) -> dict[Any, str]:
        """Of every rival; and of the subject itself, `winner` if all are behind it and `tied` if one is tied."""
        rivals = {name: self.verdict(name, subject) for name in self.scores if name != subject}
        found = set(rivals.values())
        return {subject: "tied" if "tied" in found else "winner" if found == {"behind"} else "", **rivals}


@dataclass
class Standing:
    """One contender in one case.

    Attributes:
        mean, half_width: of the score, and of its 95% interval; NaN where there is none.
        count: realisations scored.
        faults: how many trials ended in each status other than `ok`.
        in_training, remembers: it learned from these data, or from other trials, so it is tested against nobody.
        verdict: against the leader, as `Comparison.verdicts` gives it. Only one with failures can be `ahead`.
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
    remembers: bool = False

    @property
    def is_fair(self) -> bool:
        return not (self.in_training or self.remembers)


def realisations(trials: pd.DataFrame, metric: str) -> pd.Series:
    """The score of each realisation. Trials that share one are averaged, since they are not independent."""
    scores, found = trials[metric].to_numpy(float), defaultdict(list)
    names = zip(*(trials[key] for key in ("seed", "pooled") if key in trials), strict=True)
    # A page asks this for every cell of every table, and pandas' grouping would be most of its time.
    for name, score, status in zip(names, scores, trials.status, strict=True):
        if status == "ok" and not np.isnan(score):
            found[str(name)].append(score)
    return pd.Series({name: fmean(own) for name, own in found.items()}, dtype=float)


def realisation_count(trials: pd.DataFrame, cells: list[str]) -> int:
    """The most that were tried, with a score or not, for any one value of the columns `cells`."""
    named = [key for key in ("seed", "pooled") if key in trials]
    return int(trials.drop_duplicates([*cells, *named]).groupby(cells).size().max())


def mean_interval(scores: pd.Series) -> tuple[float, float]:
    """The mean, and the half-width of Student's 95% interval."""
    count = len(scores)
    if count < 2:
        return float(scores.mean()), np.nan
    return float(scores.mean()), float(stdtrit(count - 1, 1 - LEVEL / 2) * scores.std() / np.sqrt(count))


def standings(trials: pd.DataFrame, metric: str = "q_db", by: str = "contender") -> dict[Any, Standing]:
    """Rank the contenders of one case.

    The leader has the best mean among those that never failed, and never saw the data. The data chose it, so any pair
    might have been tested, and the correction is over all pairs.
    """
    scores, table = {}, {}
    for name, own in trials.groupby(by, sort=False):
        scores[name] = realisations(own, metric)
        faults = Counter(status for status in own.status if status != "ok")
        table[name] = Standing(*mean_interval(scores[name]), len(scores[name]), faults)
        table[name].in_training, table[name].remembers = (
            bool(has_mark(own, mark).any()) for mark in ("in_training", "remembers")
        )
    fair = [name for name, standing in table.items() if standing.count and standing.is_fair]
    sound = [name for name in fair if not table[name].faults]
    if not sound:
        return table
    lower_is_better = is_lower_better(metric, trials)
    leader = (min if lower_is_better else max)(sound, key=lambda name: table[name].mean)
    table[leader].leads = True
    if len(fair) == 1:
        return table
    comparison = Comparison.of({name: scores[name] for name in (leader, *fair)}, metric, lower_is_better)
    for name, verdict in comparison.verdicts(leader).items():
        own = table[name]
        own.verdict = verdict
        if not own.leads:
            own.p_value = float(comparison.p_values.at[leader, name])
            own.difference, half_width = comparison.difference(name, leader)
            own.difference_half_width = half_width if verdict else np.nan
    return table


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
