"""A ranking as a table, and in words."""

import numpy as np

from reports.columns import explained
from reports.statistics.ranking import Ranking
from reports.tables.answers import rivals_in_words
from reports.tables.leaderboard import VERDICT_MARKS, verdict_note
from reports.tables.table import Cell, Table


def ranking_sentence(ranking: Ranking) -> str:
    leader, verdicts = ranking.ranks.index[0], ranking.verdicts
    text = (
        f"{leader} has the best mean rank, {ranking.ranks[leader]:.2f} of {len(ranking.ranks)}, "
        f"and loses {ranking.losses[leader]:.1f} dB to the best on average."
    )
    if verdicts[leader] == "winner":
        return f"{text} It is separated from every other."
    return text + rivals_in_words({name: one for name, one in verdicts.items() if name != leader}, ranking.unit)


def ranking_table(ranking: Ranking) -> Table:
    verdicts, texts, rows = ranking.verdicts, ranking.texts, []
    for name, scores in ranking.scores.iterrows():
        summary = [Cell("–")] * 2
        if name in verdicts:
            rank, loss, verdict = ranking.ranks[name], ranking.losses[name], verdicts[name]
            summary = [Cell(f"{rank:.2f}{VERDICT_MARKS.get(verdict, '')}", rank, verdict == "winner")]
            summary.append(Cell(f"{loss:.1f}", loss))
        cells = map(Cell, texts.loc[name], scores)
        rows.append([Cell(ranking.label(str(name))), *summary, *cells])
    note = f"Mean quality (dB) on each of {ranking.units}, and the mean rank and loss to the best over them."
    if not np.isnan(ranking.friedman):
        note += f" Friedman's test: p = {ranking.friedman:.2g}."
    if "winner" in verdicts.values():
        note += " Bold: better than every other (paired t-tests, 5%, Holm)."
    note += verdict_note(verdicts.values(), ranking.unit)
    if len(ranking.ranks) < len(ranking.scores):
        note += " –: not ranked, since it lacks a score."
    header = ["contender", "mean rank", "loss (dB)", *ranking.scores.columns]
    return Table("Ranking", header, rows, note + explained(ranking.marks.any()) + ranking.settings)
