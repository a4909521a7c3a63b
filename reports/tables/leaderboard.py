"""One score over two columns of the trials, with its tests."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from reports.columns import MARKS, explained, flags, is_lower_better, marked
from reports.plain import as_text, listed, with_interval
from reports.statistics.comparison import Standing, realisation_count, standings
from reports.tables.table import Cell, Table
from reports.wording import in_words, metric_title, noun, quantity, settings_note

VERDICT_MARKS = {"tied": " †", "undecided": " ?"}
_CONTENDERS = ("contender", "method")
Link: TypeAlias = Callable[[Any, Any], str]


@dataclass(frozen=True)
class Leaderboard:
    """One metric over two columns of the trials. Rows compete within each column."""

    trials: pd.DataFrame
    metric: str = "q_db"
    rows: str = "contender"
    columns: str = "case"

    @property
    def title(self) -> str:
        return metric_title(self.metric, is_lower_better(self.metric, self.trials))

    @cached_property
    def standings(self) -> dict[Any, dict[Any, Standing]]:
        """By column, then row."""
        columns = self._labelled.groupby(self.columns, sort=False)
        return {name: standings(own, self.metric, self.rows) for name, own in columns}

    @cached_property
    def _labelled(self) -> pd.DataFrame:
        sides = [self.rows, self.columns]
        wanted = {*sides, *MARKS, self.metric, "status", "seed", "pooled", "metrics", "lower_is_better"}
        return (
            self.trials[[name for name in self.trials if name in wanted]]
            .astype(dict.fromkeys(sides, object))
            .fillna(dict.fromkeys(sides, "–"))
            .reset_index(drop=True)
        )

    @property
    def _verdicts(self) -> set[str]:
        return {standing.verdict for column in self.standings.values() for standing in column.values()}

    def means(self, link: Link = lambda row, column: "") -> Table:
        count = realisation_count(self._labelled, [self.rows, self.columns])
        note = f"Mean ± 95% confidence interval over {count} realisations." if count > 1 else "One realisation."
        if "winner" in self._verdicts:
            note += " Bold: better than every other in its column (paired t-tests at 5%, with Holm's correction)."
        return self._table(self.title, self._mean, note, link)

    def differences(self) -> Table:
        title = f"Difference from the leader: {self.title}"
        note = "Mean ± 95% confidence interval of the differences, paired by realisation."
        return self._table(title, self._difference, note, lambda row, column: "")

    def summary(self) -> Table:
        """Each row over all the columns, for a leaderboard that has too many to take in."""
        marks = _marks_by(flags(self._labelled), self._labelled[self.rows])
        rows = []
        for row in self._ranked_rows():
            own = [column[row] for column in self.standings.values() if row in column]
            means = pd.Series([standing.mean for standing in own])
            counts = sum(standing.leads for standing in own), int(means.count())
            cells = [Cell(marked(as_text(row), marks[row]))]
            for value in (means.mean(), means.min(), means.max()):
                cells.append(Cell(with_interval(value, np.nan, self.metric) or "–", value))
            rows.append(cells + [Cell(str(count), count) for count in counts])
        title = f"{self.title} over {len(self.standings)} cases"
        note = "Means can be compared only between rows that have a score in the same cases."
        note += explained(flags(self._labelled).any()) + settings_note(self.trials)
        return Table(title, [self.rows, "mean", "lowest", "highest", "cases led", "cases scored"], rows, note)

    def frame(self) -> pd.DataFrame:
        """Every number behind the tables, a row for each cell."""
        return pd.DataFrame(
            {self.rows: row, self.columns: column, "metric": self.metric}
            | {name: value for name, value in asdict(standing).items() if name != "faults"}
            | {status: standing.faults.get(status, 0) for status in ("failed", "timeout", "n/a")}
            for column, own in self.standings.items()
            for row, standing in own.items()
        )

    def _table(self, title: str, describe: Callable[[Standing], Cell], note: str, link: Link) -> Table:
        """A mark stands by a contender's name if all its trials have it, and otherwise in the cells that do."""
        trials, flagged = self._labelled, flags(self._labelled)
        side = next((side for side in (self.rows, self.columns) if side in _CONTENDERS), None)
        everywhere = flagged.all() & (side is None)
        named = flagged.groupby(trials[side], sort=False).transform("all") if side else flagged & everywhere
        by_name = _marks_by(named, trials[side]) if side else {}
        by_cell = _marks_by(flagged & ~named, zip(trials[self.rows], trials[self.columns], strict=True))

        def name(value: Any, own_side: str) -> str:
            return marked(as_text(value), by_name[value]) if own_side == side else as_text(value)

        rows = []
        for row in self._ranked_rows():
            cells = [Cell(name(row, self.rows))]
            for column, own in self.standings.items():
                if row in own:
                    cell = describe(own[row])
                    cells.append(replace(cell, text=marked(cell.text, by_cell[row, column]), link=link(row, column)))
                else:
                    cells.append(Cell(""))
            rows.append(cells)
        note += verdict_note(self._verdicts, "realisations") + explained(flagged.any() & ~everywhere)
        note += explained(everywhere, "Every trial")
        header = [self.rows, *(name(column, self.columns) for column in self.standings)]
        return Table(title, header, rows, note + _fault_note(self.standings) + settings_note(self.trials), self.columns)

    def _ranked_rows(self) -> list[Any]:
        """Different methods go best first, by their mean distance from the best; anything else keeps its order."""
        means = pd.DataFrame(
            {
                name: {row: one.mean if one.is_fair else np.nan for row, one in own.items()}
                for name, own in self.standings.items()
            }
        )
        if self.rows not in _CONTENDERS or self.trials.method.nunique() == 1:
            return list(means.index)
        means *= -1 if is_lower_better(self.metric, self.trials) else 1
        return list((means - means.max()).mean(axis=1).sort_values(ascending=False, kind="stable").index)

    def _mean(self, standing: Standing) -> Cell:
        text = with_interval(standing.mean, standing.half_width, self.metric) + VERDICT_MARKS.get(standing.verdict, "")
        return Cell(_with_faults(text, standing), standing.mean, standing.verdict == "winner")

    def _difference(self, standing: Standing) -> Cell:
        if standing.leads:
            return Cell("leader", 0.0, standing.verdict == "winner")
        text = with_interval(standing.difference, standing.difference_half_width, self.metric)
        return Cell(_with_faults(text + VERDICT_MARKS.get(standing.verdict, ""), standing), standing.difference)


def side_by_side(boards: Sequence[Leaderboard], differences: bool = False) -> Table:
    """One table of several metrics of the same trials, with its rows in the order of the first."""
    tables = [board.differences() if differences else board.means() for board in boards]
    if len(boards) == 1:
        return tables[0]
    (corner, *cases), header, first = tables[0].headings, [], tables[0]
    rows = {row[0].text: [row[0]] for row in first.rows}
    for place, case in enumerate(cases, 1):
        for board, table in zip(boards, tables, strict=True):
            header.append(quantity(board.metric) if len(cases) == 1 else f"{case}: {quantity(board.metric)}")
            for row in table.rows:
                rows[row[0].text].append(row[place])
    sentences = dict.fromkeys(part for table in tables for part in re.split(r"(?<=\.) ", table.note))
    lower = [noun(board.metric) for board in boards if is_lower_better(board.metric, board.trials)]
    note = " ".join([*sentences, *([f"Lower is better for {listed(lower)}."] if lower else [])])
    title = ("Differences from the leader" if differences else "Scores") + f" on {in_words(cases[0])}" * (
        len(cases) == 1
    )
    return Table(title, [corner, *header], list(rows.values()), note)


def verdict_note(verdicts: Collection[str], observations: str) -> str:
    note = ""
    if "tied" in verdicts:
        note += " †: near the best, and not separated from it by the tests."
    if "undecided" in verdicts:
        note += f" ?: far from the best, but too few {observations} to confirm the gap."
    return note


def _marks_by(flagged: pd.DataFrame, keys: Iterable[Any]) -> dict[Any, Iterable[bool]]:
    found: dict[Any, Any] = {}
    for key, own in zip(keys, flagged.to_numpy(), strict=True):
        found[key] = found.get(key, False) | own
    return found


def _fault_note(table: Mapping[Any, Mapping[Any, Standing]]) -> str:
    faults = {status for column in table.values() for standing in column.values() for status in standing.faults}
    note = ""
    if "n/a" in faults:
        note += " n/a: the method does not apply there."
    if faults - {"n/a"}:
        note += " Trials that failed or timed out are counted beside the mean, which leaves them out."
    return note


def _with_faults(text: str, standing: Standing) -> str:
    if not text and set(standing.faults) <= {"n/a"}:
        return "n/a" if standing.faults else "–"
    faults = ", ".join(f"{count} {status}" for status, count in standing.faults.items())
    return f"{text} ({faults})" if text and faults else text or faults
