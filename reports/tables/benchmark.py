"""The benchmark's leaderboard as a table, and in words."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from reports.columns import explained, flags, marked
from reports.plain import typeset, with_interval
from reports.statistics.board import Board, shooting_column
from reports.statistics.comparison import mean_interval
from reports.tables.answers import rivals_in_words
from reports.tables.table import Cell, Table
from reports.wording import quantity

_FINDINGS = {"behind": "it wins", "ahead": "it loses", "tied": "not separated", "undecided": "undecided", "": "no test"}


def table(board: Board, title: str, settings: str = "") -> Table:
    """The subject's row is bold. `settings` ends the note."""
    frame, marks = board.frame, flags(board.entries).groupby(board.entries.method).any()
    scores = ["q_balanced_db", *map(shooting_column, board.shootings)]
    rows, ranked = [], frame[frame["rank"].notna()]
    following = dict(zip(ranked.method, ranked.method[1:], strict=False))
    for row in frame.to_dict("records"):
        is_ranked = pd.notna(row["rank"])
        mark = (
            " >" if is_ranked and board.rivals[row["method"]].get(following.get(row["method"], "")) == "behind" else ""
        )
        cells = [Cell(marked(row["method"], marks.loc[row["method"]]), bold=row["method"] == board.subject)]
        cells.append(Cell(f"{row['mean_rank']:.2f}{mark}" if is_ranked else "–", row["mean_rank"]))
        cells.append(Cell(with_interval(row["q_db"], row["q_db_half_width"], "q_db") or "–", row["q_db"]))
        cells += [Cell(with_interval(row[name], np.nan, "q_db") or "–", row[name]) for name in scores]
        cells.append(Cell(_two_figures(row["time"]), row["time"]))
        rows.append(cells)
    unit, own = board.unit, f", or for {board.subject} over its own" if board.subject else ""
    tests = f"paired t-tests over the {unit}s at 5%, with Holm's correction over all pairs{own}"
    tests = f">: shown to beat the next ({tests})." if board.is_tested else _too_few(board)
    note = (
        f"Mean quality in dB: over all recordings, with its 95% interval over the {unit}s; the same with late events "
        f"weighted up; and for each way of shooting. Methods are ranked on each {unit}. "
        f"{tests} Time is a multiple of wiener's on the same machine."
    )
    for row in frame[frame.not_ranked.notna()].itertuples():
        note += f" {row.method} is not ranked: {row.not_ranked}."
    return Table(
        title,
        ["method", "Mean rank", "All", "Balanced", *board.shootings.values(), "Time"],
        rows,
        note + explained(marks.any()) + settings,
    )


def sentence(board: Board) -> str:
    """The subject's gap to the best of the others, its rank, and what the tests make of each rival."""
    method, row = board.subject, board.frame.set_index("method").loc[board.subject]
    mean = with_interval(row.q_db, row.q_db_half_width, "q_db")
    if pd.isna(row["rank"]):
        where = f" Where it has a score, its mean is {mean} dB." if mean else ""
        return f"{method} is not ranked: {board.unranked.get(method, 'there is no other to rank it with')}.{where}"
    best, units = board.against_rivals().iloc[0], f"{board.unit}s"
    tests = rivals_in_words(board.rivals[method], units, settled=True) if board.is_tested else f" {_too_few(board)}"
    low, high = (typeset(gap, "z.1f") for gap in sorted(np.copysign(1, best.gap_db) * best[["least_db", "most_db"]]))
    return (
        f"{method} {'leads' if best.gap_db >= 0 else 'trails'} {best.rival}, the best of the others, by "
        f"{abs(best.gap_db):.1f} dB ({low} to {high} on single {units}), and wins on {best.wins} of {best.gathers} "
        f"{units}. It ranks {row['rank']} of {board.frame['rank'].count()}, with a mean quality of {mean} dB.{tests}"
    )


def _too_few(board: Board) -> str:
    return f"{board.recordings.data.nunique()} {board.unit}s are too few for a test, so the table only describes."


def rivals_table(board: Board) -> Table:
    rows = [
        [
            Cell(row.rival),
            Cell(with_interval(row.gap_db, row.half_width, "q_db"), row.gap_db),
            Cell(f"{typeset(row.least_db, 'z.1f')} to {typeset(row.most_db, 'z.1f')}", row.least_db),
            Cell(f"{row.wins} of {row.gathers}", row.wins),
            Cell(_FINDINGS[row.rival_is], row.p_value),
        ]
        for row in board.against_rivals().itertuples()
    ]
    tests = f"Paired t-tests at 5%, with Holm's correction for these {len(rows)} comparisons."
    note = f"Mean lead ± its 95% confidence interval over the {board.unit}s; a negative one is a loss. "
    note += tests if board.is_tested else _too_few(board)
    header = ["rival", "Lead (dB)", f"On single {board.unit}s", "Wins", "The tests say"]
    return Table(f"{board.subject} against each rival", header, rows, note)


def metrics_table(trials: pd.DataFrame, metrics: Sequence[str]) -> Table:
    """Of the methods that ran here: the shipped entries hold no further metric."""
    rows = []
    for name, own in trials.groupby("contender", sort=False):
        means = (mean_interval(own.groupby("data")[metric].mean().dropna()) for metric in metrics)
        cells = (
            Cell(with_interval(*mean, metric) or "–", mean[0]) for metric, mean in zip(metrics, means, strict=True)
        )
        rows.append([Cell(str(name)), *cells])
    note = "Mean ± 95% confidence interval over the data sets. rerun=true adds the built-in methods."
    return Table("Further metrics", ["method", *map(quantity, metrics)], rows, note)


def wins_and_losses(gaps: pd.DataFrame) -> str:
    """From `Board.gaps`."""
    by_gather = gaps.mean(axis=1).dropna()
    by_case = ", ".join(f"{_signed(gap)} for {name.lower()}" for name, gap in gaps.mean().dropna().items())
    return (
        f"the mean difference is {by_case}. It does best on {by_gather.index[0]} ({_signed(by_gather.iloc[0])}), "
        f"and worst on {by_gather.index[-1]} ({_signed(by_gather.iloc[-1])})."
    )


def _signed(gap: float) -> str:
    return f"{typeset(gap, '+z.1f')} dB"


def _two_figures(value: float) -> str:
    return "–" if np.isnan(value) else np.format_float_positional(value, 2, fractional=False, trim="-")
