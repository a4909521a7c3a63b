"""The benchmark's leaderboard: entries ranked with the gather as the unit, and where one of them wins and loses."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from reports.marks import in_training
from reports.ranking import Ranking, rank
from reports.tables import Cell, Table, with_interval

_RECORDING = ["data", "shooting", "seed"]
_SHOOTINGS = {"ratio 2": "Ratio 2", "ratio 4": "Ratio 4", "missing": "30% missing", "dithered": "Dithered"}
_FAULTS = {"failed": "failed on", "timeout": "ran out of time on", "n/a": "refused", "not run": "was not run on"}


@dataclass(frozen=True, eq=False)
class Board:
    """Methods on the same recordings.

    Attributes:
        entries: a row for each method and recording, with its status, scores, time and `in_training`.
        recordings: those that count, by data, shooting and seed.
    """

    entries: pd.DataFrame
    recordings: pd.DataFrame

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
            if in_training(self.entries[self.entries.method == method]).any():
                reasons[str(method)] = "it was trained or tuned on a test gather"
            elif len(faults):
                counts = " and ".join(f"{_FAULTS[str(status)]} {count}" for status, count in faults.items())
                reasons[str(method)] = f"it {counts} of the {len(own)} recordings"
        return reasons

    @cached_property
    def ranking(self) -> Ranking | None:
        """Of the methods that can be ranked, each with one score on each gather: its mean there."""
        fair = self.trials[~self.trials.method.isin(self.unranked)]
        means = fair.groupby(["method", "data"], sort=False).q_db.mean().reset_index()
        return rank(means.assign(contender=means.method, case=means.data, status="ok", seed=0))

    def rivals(self, method: str) -> tuple[list[str], list[str], list[str]]:
        """Those that are shown to beat a ranked method, those not separated from it, and those it is shown to beat."""
        assert self.ranking is not None
        means = self.ranking.scores.mean(axis=1)
        others = [name for name in self.ranking.ranks.index if name != method]
        apart = [name for name in others if self.ranking.separated(method, name)]
        ahead = [name for name in apart if means[name] > means[method]]
        return ahead, [name for name in others if name not in apart], [name for name in apart if name not in ahead]

    def frame(self) -> pd.DataFrame:
        """A row for each method: the ranked ones, best first, and then the others. Means are of the scored trials."""
        by_method = self.trials.groupby("method", sort=False)
        ranks = self.ranking.ranks if self.ranking else pd.Series(dtype=float)
        cases = self.trials.groupby(["method", "shooting"], sort=False).q_db.mean().unstack()
        columns = {
            "rank": ranks.rank(method="min").astype("Int64"),
            "mean_rank": ranks,
            "q_db": by_method.q_db.mean(),
            "q_balanced_db": by_method.q_balanced_db.mean(),
            **{_column(shooting): cases[shooting] for shooting in _SHOOTINGS},
            "time": by_method.time.first(),
            "beats": pd.Series({name: "; ".join(self.rivals(name)[2]) for name in ranks.index}, dtype=object),
            "beaten_by": pd.Series({name: "; ".join(self.rivals(name)[0]) for name in ranks.index}, dtype=object),
            "not_ranked": pd.Series(self.unranked, dtype=object),
            "scored": by_method.q_db.count(),
            "recordings": by_method.size(),
        }
        order = [*ranks.index, *(name for name in by_method.groups if name not in ranks.index)]
        return pd.DataFrame(columns).loc[order].rename_axis("method").reset_index()

    def sentence(self, method: str) -> str:
        """Its rank, whom it is shown to beat, and who beats it."""
        mean = with_interval(self.trials.q_db[self.trials.method == method].mean(), np.nan, "q_db")
        if method in self.unranked or self.ranking is None:
            where = f" Where it has a score, its mean is {mean} dB." if mean else ""
            return f"{method} is not ranked: {self.unranked.get(method, 'there is no other to rank it with')}.{where}"
        ranks, (ahead, level, behind) = self.ranking.ranks, self.rivals(method)
        text = (
            f"{method} ranks {ranks.rank(method='min')[method]:.0f} of {len(ranks)}, with a mean quality of {mean} dB."
        )
        text += f" It is shown to beat {_listed(behind)}." if behind else " It is shown to beat no other."
        text += f" It is beaten by {_listed(ahead)}." if ahead else " None is shown to beat it."
        return f"{text} It is not separated from {_listed(level)}." if level else text

    def gaps(self, method: str) -> tuple[str, pd.DataFrame]:
        """The best other method, and by gather and shooting how many dB `method` is ahead of it."""
        assert self.ranking is not None
        rival = next(name for name in self.ranking.ranks.index if name != method)
        own, theirs = (
            self.trials[self.trials.method == name].groupby(["data", "shooting"], sort=False).q_db.mean()
            for name in (method, rival)
        )
        gaps = (own - theirs).unstack()[list(_SHOOTINGS)].rename(columns=_SHOOTINGS)
        return rival, gaps.loc[gaps.mean(axis=1).sort_values(ascending=False).index]


def table(frame: pd.DataFrame, title: str, own: str = "") -> Table:
    """From `Board.frame`. The row of the method `own` is bold."""
    scores = ["q_db", "q_balanced_db", *map(_column, _SHOOTINGS)]
    rows, ranked = [], frame[frame["rank"].notna()]
    following = dict(zip(ranked.method, ranked.method[1:], strict=False))
    for row in frame.to_dict("records"):
        is_ranked = pd.notna(row["rank"])
        mark = " >" if following.get(row["method"]) in str(row["beats"]).split("; ") else ""
        cells = [Cell(row["method"], bold=row["method"] == own)]
        cells.append(Cell(f"{row['mean_rank']:.2f}{mark}" if is_ranked else "–", row["mean_rank"]))
        cells += [Cell(with_interval(row[name], np.nan, "q_db") or "–", row[name]) for name in scores]
        cells.append(Cell(_two_figures(row["time"]), row["time"]))
        rows.append(cells)
    note = (
        "Mean quality in dB: over all recordings, the same with late events weighted up, and for each way of shooting. "
        "Methods are ranked on each gather. >: shown to beat the next (paired t-tests over the gathers at 5%, with "
        "Holm's correction over all pairs). Time is a multiple of wiener's on the same machine."
    )
    for row in frame[frame.not_ranked.notna()].itertuples():
        note += f" {row.method} is not ranked: {row.not_ranked}."
    return Table(title, ["method", "Mean rank", "All", "Balanced", *_SHOOTINGS.values(), "Time"], rows, note)


def _column(shooting: str) -> str:
    return f"q_{shooting.replace(' ', '_')}_db"


def _listed(names: list[str]) -> str:
    return names[0] if len(names) == 1 else f"{', '.join(names[:-1])} and {names[-1]}"


def _two_figures(value: float) -> str:
    return "–" if np.isnan(value) else np.format_float_positional(value, 2, fractional=False, trim="-")
