"""Methods by tracks. The tracks ask different questions, so nothing here is averaged over them."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

import pandas as pd


@dataclass(frozen=True, eq=False)
class Overview:
    """Every track's leaderboard.

    Attributes:
        rows: those of each `Board.frame`, with its `track`.
        homes: by track, the methods whose papers were written for such a survey.
        subject: the method that is being scored, if one is.
    """

    rows: pd.DataFrame
    homes: Mapping[str, Collection[str]]
    subject: str = ""

    @cached_property
    def methods(self) -> list[str]:
        """In the order of the first board that has each, but for a preset NAME_paper, which follows NAME."""
        names = list(self.rows.method.unique())
        return sorted(names, key=lambda name: (names.index(_family(name, names)), len(name)))

    def by_track(self, column: str) -> pd.DataFrame:
        """A row for each method, and a column for each track."""
        table = self.rows.pivot(index="method", columns="track", values=column)
        return table.loc[self.methods, list(self.homes)].astype(float)

    def is_home(self, method: str, track: str) -> bool:
        return method.removesuffix("_paper") in self.homes[track]

    def places(self) -> pd.DataFrame:
        """Where the subject is ranked, from its strongest track to its weakest.

        A row has its `rank` out `of` how many, and its `gap_db` to the `rival` that ranks best.
        """
        found = []
        for track, own in self.rows.dropna(subset="rank").groupby("track", sort=False):
            for row in own[own.method == self.subject].to_dict("records"):
                rival = own[own.method != self.subject].iloc[0]
                found.append((track, int(row["rank"]), len(own), row["q_db"] - rival.q_db, rival.method))
        places = pd.DataFrame(found, columns=["track", "rank", "of", "gap_db", "rival"])
        places["outranked"] = (places["of"] - places["rank"]) / (places["of"] - 1)
        return places.sort_values(["outranked", "gap_db"], ascending=False)


def _family(name: str, names: Collection[str]) -> str:
    return plain if (plain := name.removesuffix("_paper")) in names else name
