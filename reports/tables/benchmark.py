"""The benchmark's leaderboard as a table, and in words."""

import numpy as np
import pandas as pd

from reports.plain import typeset, with_interval
from reports.statistics.board import Board, shooting_column
from reports.tables.answers import rivals_in_words
from reports.tables.table import Cell, Table


def table(board: Board, title: str, own: str = "") -> Table:
    """The row of the method `own` is bold."""
    frame = board.frame
    scores = ["q_db", "q_balanced_db", *map(shooting_column, board.shootings)]
    rows, ranked = [], frame[frame["rank"].notna()]
    following = dict(zip(ranked.method, ranked.method[1:], strict=False))
    for row in frame.to_dict("records"):
        is_ranked = pd.notna(row["rank"])
        mark = (
            " >" if is_ranked and board.rivals[row["method"]].get(following.get(row["method"], "")) == "behind" else ""
        )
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
    return Table(title, ["method", "Mean rank", "All", "Balanced", *board.shootings.values(), "Time"], rows, note)


def sentence(board: Board, method: str) -> str:
    """Its rank, whom it is shown to beat, and who beats it."""
    row = board.frame.set_index("method").loc[method]
    mean = with_interval(row.q_db, np.nan, "q_db")
    if pd.isna(row["rank"]):
        where = f" Where it has a score, its mean is {mean} dB." if mean else ""
        return f"{method} is not ranked: {board.unranked.get(method, 'there is no other to rank it with')}.{where}"
    text = f"{method} ranks {row['rank']} of {board.frame['rank'].count()}, with a mean quality of {mean} dB."
    return text + rivals_in_words(board.rivals[method], "gathers", settled=True)


def wins_and_losses(gaps: pd.DataFrame) -> str:
    """From `Board.gaps`."""
    by_gather = gaps.mean(axis=1).dropna()
    by_case = ", ".join(f"{_signed(gap)} for {name.lower()}" for name, gap in gaps.mean().dropna().items())
    return (
        f"ahead on {(by_gather > 0).sum()} of {len(by_gather)} gathers, with a mean difference of {by_case}. It does "
        f"best on {by_gather.index[0]} ({_signed(by_gather.iloc[0])}), and worst on {by_gather.index[-1]} "
        f"({_signed(by_gather.iloc[-1])})."
    )


def _signed(gap: float) -> str:
    return f"{typeset(gap, '+z.1f')} dB"


def _two_figures(value: float) -> str:
    return "–" if np.isnan(value) else np.format_float_positional(value, 2, fractional=False, trim="-")
