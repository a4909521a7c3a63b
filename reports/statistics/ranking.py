"""Contenders ranked across several data, with each data set as one observation (Demšar 2006)."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.special import chdtrc

from reports.columns import flags, has_mark, is_unfair, marked
from reports.plain import as_text, typeset
from reports.statistics.comparison import LEVEL, Comparison, realisations
from reports.wording import settings_note


@dataclass(frozen=True, eq=False)
class Ranking:
    """Only contenders with a score on every unit are ranked: a rank among fewer rivals or on easier data is no rank.

    Attributes:
        unit: what the observations are: `data sets`, or `cases` in a study of one data set.
        scores: contenders, best first, by units: the mean q_db over a unit's cases; NaN where one of them has none.
        gaps: in the same shape, why a score is absent.
        ranks, losses: of each ranked contender, its mean rank and its mean dB behind the best of them on each unit.
        friedman: the p-value of Friedman's test; NaN for two contenders, whose paired test is the whole test.
        comparison: of the ranked contenders. No pair is separated unless Friedman's test finds a difference.
        marks: contenders by the marks that any of their trials has.
        unscored: the units that no contender has a score on.
        settings: a sentence on the built-in methods that did not run with their defaults.
        is_tested: false for a ranking that only describes.
    """

    unit: str
    scores: pd.DataFrame
    gaps: pd.DataFrame
    ranks: pd.Series
    losses: pd.Series
    friedman: float
    comparison: Comparison
    marks: pd.DataFrame
    unscored: list[str]
    settings: str
    is_tested: bool = True

    @property
    def units(self) -> str:
        return f"{self.scores.shape[1]} {self.unit}"

    def untested(self) -> "Ranking":
        comparison = replace(self.comparison, p_values=self.comparison.p_values * np.nan)
        return replace(self, friedman=np.nan, comparison=comparison, is_tested=False)

    def label(self, contender: str) -> str:
        return marked(contender, self.marks.loc[contender])

    def separated(self, first: str, second: str) -> bool:
        return self.comparison.verdict(first, second) in ("ahead", "behind")

    def groups(self) -> list[list[str]]:
        """The longest runs of neighbours in rank of which no two are separated."""
        order, runs, reached = list(self.ranks.index), [], 0
        for first in range(len(order)):
            end = first + 1
            while end < len(order) and not any(self.separated(name, order[end]) for name in order[first:end]):
                end += 1
            if end > max(reached, first + 1):
                runs.append(order[first:end])
            reached = max(reached, end)
        return runs

    @property
    def verdicts(self) -> dict[str, str]:
        """Of each ranked contender against the first."""
        return self.comparison.verdicts(self.ranks.index[0])

    def frame(self) -> pd.DataFrame:
        summary = {
            "mean_rank": self.ranks,
            "mean_loss_db": self.losses,
            "p_value": self.comparison.p_values.iloc[0],
            "verdict": pd.Series(self.verdicts),
        }
        table = pd.DataFrame(summary, self.scores.index).assign(friedman_p_value=self.friedman)
        return pd.concat([table, self.scores], axis=1).rename_axis("contender").reset_index()

    @property
    def texts(self) -> pd.DataFrame:
        """Each score to a tenth, or why there is none."""
        return self.scores.map(typeset, spec="z.1f").where(self.scores.notna(), self.gaps)


def rank(trials: pd.DataFrame, subject: str = "") -> Ranking | None:
    """None unless two contenders have a score on each of two units or more. See `planned_for` on the `subject`."""
    trials, unit = _with_units(trials.reset_index(drop=True))
    # A case that nobody scored, as when its file cannot be fetched, counts against nobody.
    scored = trials[(trials.status == "ok").groupby([trials.unit, trials.case]).transform("any")]
    if scored.empty:
        return None
    scores, gaps = _scores(scored)
    whole = scores.dropna()
    if min(whole.shape) < 2:
        return None
    ranks, losses = whole.round(6).rank(ascending=False).mean(axis=1), (whole.max() - whole).mean(axis=1)
    best = sorted(whole.index, key=lambda name: (ranks[name], losses[name]))
    order = [*best, *scores.index.difference(best, sort=False)]
    friedman = _friedman(whole.round(6).rank())
    comparison = _compared(whole.loc[best], friedman)
    return Ranking(
        unit,
        scores.loc[order],
        gaps.loc[order],
        ranks[best],
        losses[best],
        friedman,
        comparison.planned_for(subject) if subject in best else comparison,
        flags(scored).groupby(scored.contender).any(),
        [name for name in trials.unit.unique() if name not in scores],
        settings_note(trials),
    )


def _with_units(trials: pd.DataFrame) -> tuple[pd.DataFrame, str]:
    """Cases that share their data are not independent, so they make one unit, unless all the cases do."""
    names = trials.data.astype(str)
    for key in (key for key in trials if key.startswith("data.")):
        varies = trials[key].notna() & (trials[key].groupby(trials.data).transform("nunique") > 1)
        names += (f" {key.removeprefix('data.')}=" + trials[key].map(as_text)).where(varies, "")
    if names.nunique() > 1:
        return trials.assign(unit=names), "data sets"
    return trials.assign(unit=trials.case), "cases"


def _scores(trials: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """A mean over only the trials that finished would reward failing on the hard ones."""
    scores = pd.DataFrame(np.nan, trials.contender.unique(), trials.unit.unique())
    gaps = pd.DataFrame("not run", scores.index, scores.columns)
    cases = trials.groupby("unit").case.nunique()
    for (contender, unit), own in trials.groupby(["contender", "unit"]):
        if len(faults := own.status[own.status != "ok"]):
            gaps.at[contender, unit] = faults.iloc[0]
        elif is_unfair(own).any():
            gaps.at[contender, unit] = "seen" if has_mark(own, "in_training").any() else "memory"
        elif own.case.nunique() == cases[unit]:
            scores.at[contender, unit] = np.mean([realisations(part, "q_db").mean() for _, part in own.groupby("case")])
    return scores, gaps


def _friedman(ranks: pd.DataFrame) -> float:
    """The p-value for (contenders, units) ranks, allowing for ties. SciPy's own test takes a second to import."""
    if len(ranks) < 3:
        return np.nan
    spread = ranks - (len(ranks) + 1) / 2
    total = (spread**2).to_numpy().sum()
    return float(chdtrc(len(ranks) - 1, (len(ranks) - 1) * (spread.sum(axis=1) ** 2).sum() / total)) if total else 1.0


def _compared(scores: pd.DataFrame, friedman: float) -> Comparison:
    """Not Wilcoxon's test: on seven data its least p is 1/64, which Holm's correction for four pairs lifts past 5%."""
    comparison = Comparison.of(dict(scores.iterrows()))
    p_values = comparison.p_values.fillna(1.0).mask(np.eye(len(scores), dtype=bool))
    return replace(comparison, p_values=p_values.clip(lower=friedman) if friedman >= LEVEL else p_values)
