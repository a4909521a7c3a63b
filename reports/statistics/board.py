"""The benchmark's leaderboard: entries ranked over gathers, surveys or earths, and where one of them wins and loses."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from reports.columns import has_mark
from reports.statistics.comparison import mean_interval
from reports.statistics.ranking import Ranking, rank

_RECORDING = ["data", "shooting", "seed"]
_FAULTS = {"failed": "failed on", "timeout": "ran out of time on", "n/a": "refused", "not run": "was not run on"}
# Shipped scores are rounded, so a smaller lead is no win.
_LEVEL_DB = 0.005
# With fewer units, even a win on every one could be chance at 5%, and a t-test rests on its assumptions alone.
_FEWEST_TO_TEST = 6


@dataclass(frozen=True, eq=False)
class Board:
    """Methods on the same recordings.

    Attributes:
        entries: a row for each method and recording, with its status, scores, time and `in_training`.
        recordings: those that count, by data, shooting and seed.
        shootings: the heading of each way of shooting.
        subject: the method that is being scored, if one is.
        unit: what each of the data is, in a word.
    """

    entries: pd.DataFrame
    recordings: pd.DataFrame
    shootings: Mapping[str, str]
    subject: str = ""
    unit: str = "gather"

    @property
    def is_tested(self) -> bool:
        return self.recordings.data.nunique() >= _FEWEST_TO_TEST

    @cached_property
    def trials(self) -> pd.DataFrame:
        """Every method on every recording that counts, whether it has a score there or not."""
        wanted = pd.DataFrame({"method": self.entries.method.unique()}).merge(self.recordings[_RECORDING], how="cross")
        return wanted.merge(self.entries, how="left").fillna({"status": "not run"})

    @cached_property
    def unranked(self) -> dict[str, str]:
        """By method, why it is shown but not ranked."""
        reasons = {}
        for method, own in self.trials.groupby("method", sort=False):
            faults = own.status[own.status != "ok"].value_counts()
            entry = self.entries[self.entries.method == method]
            if has_mark(entry, "remembers").any():
                reasons[str(method)] = "it remembers other recordings"
            elif has_mark(entry, "in_training").any():
                reasons[str(method)] = f"it was trained or tuned on a test {self.unit}"
            elif len(faults):
                counts = " and ".join(f"{_FAULTS[str(status)]} {count}" for status, count in faults.items())
                reasons[str(method)] = f"it {counts} of the {len(own)} recordings"
        return reasons

    @cached_property
    def ranking(self) -> Ranking | None:
        """Of the methods that can be ranked, each with one score on each unit: its mean there."""
        fair = self.trials[~self.trials.method.isin(self.unranked)]
        # Rounded, so that one method on two processors ties with itself.
        means = fair.groupby(["method", "data"], sort=False).q_db.mean().round(3).reset_index()
        ranking = rank(means.assign(contender=means.method, case=means.data, status="ok", seed=0), self.subject)
        return ranking.untested() if ranking and not self.is_tested else ranking

    @cached_property
    def rivals(self) -> dict[str, dict[str, str]]:
        """For each ranked method, the verdict of each other against it."""
        if self.ranking is None:
            return {}
        names, verdict = self.ranking.ranks.index, self.ranking.comparison.verdict
        return {method: {rival: verdict(rival, method) for rival in names if rival != method} for method in names}

    def _those(self, verdict: str) -> pd.Series:
        """By ranked method, its rivals with this verdict, as text."""
        found = {name: "; ".join(rival for rival in own if own[rival] == verdict) for name, own in self.rivals.items()}
        return pd.Series(found, dtype=object)

    @cached_property
    def frame(self) -> pd.DataFrame:
        """A row for each method: the ranked ones, best first, and then the others. Means are of the scored trials."""
        by_method = self.trials.groupby("method", sort=False)
        ranks = self.ranking.ranks if self.ranking else pd.Series(dtype=float)
        cases = self.trials.groupby(["method", "shooting"], sort=False).q_db.mean().unstack()
        by_unit = self.trials.groupby(["method", "data"]).q_db.mean()
        columns = {
            "rank": ranks.rank(method="min").astype("Int64"),
            "mean_rank": ranks,
            "q_db": by_method.q_db.mean(),
            "q_db_half_width": by_unit.groupby("method").agg(lambda own: mean_interval(own.dropna())[1]),
            "q_balanced_db": by_method.q_balanced_db.mean(),
            **{shooting_column(shooting): cases[shooting] for shooting in self.shootings},
            "time": by_method.time.first(),
            "beats": self._those("behind"),
            "beaten_by": self._those("ahead"),
            "not_ranked": pd.Series(self.unranked, dtype=object),
            "scored": by_method.q_db.count(),
            "recordings": by_method.size(),
        }
        order = [*ranks.index, *(name for name in by_method.groups if name not in ranks.index)]
        return pd.DataFrame(columns).loc[order].rename_axis("method").reset_index()

    def against_rivals(self) -> pd.DataFrame:
        """A row for each ranked rival, best first: the subject's lead in dB over the units, and the test."""
        assert self.ranking is not None
        comparison, rows = self.ranking.comparison, []
        for rival, verdict in self.rivals[self.subject].items():
            gaps = comparison.scores[self.subject] - comparison.scores[rival]
            row = {"rival": rival, **dict(zip(("gap_db", "half_width"), mean_interval(gaps), strict=True))}
            row |= {"least_db": gaps.min(), "most_db": gaps.max(), "wins": sum(gaps > _LEVEL_DB), "gathers": len(gaps)}
            rows.append(row | {"p_value": comparison.p_values.at[self.subject, rival], "rival_is": verdict})
        return pd.DataFrame(rows)

    def gaps(self, method: str) -> tuple[str, pd.DataFrame]:
        """The best other method, and by unit and shooting how many dB `method` is ahead of it."""
        assert self.ranking is not None
        rival = next(name for name in self.ranking.ranks.index if name != method)
        own, theirs = (
            self.trials[self.trials.method == name].groupby(["data", "shooting"], sort=False).q_db.mean()
            for name in (method, rival)
        )
        gaps = (own - theirs).unstack()[list(self.shootings)].rename(columns=self.shootings)
        return rival, gaps.loc[gaps.mean(axis=1).sort_values(ascending=False).index]


def shooting_column(shooting: str) -> str:
    return f"q_{shooting.replace(' ', '_')}_db"
