"""Leaderboards, and any table as Markdown, LaTeX or CSV with its text kept as text."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from itertools import takewhile
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from reports import latex
from reports.latex import LatexCell
from reports.marks import explained, flags, marked
from reports.plain import as_text, typeset
from reports.statistics import LOWER_IS_BETTER, Standing, standings
from reports.wording import in_words, quantity

METRICS = {
    "q_db": "Quality (dB)",
    "gain_db": "Gain over pseudo-deblending (dB)",
    "q_balanced_db": "Gain-balanced quality, which weighs weak late events (dB)",
    "q_aligned_db": "Quality after aligning each shot in time (dB)",
    "holdout_db": "Prediction of hidden parts of the record (dB)",
    "q_worst_shot_db": "Quality of the worst shot (dB)",
    "q_recorded_db": "Quality of the recorded shots (dB)",
    "q_missing_db": "Quality of the missing shots (dB)",
    "leakage_db": "Signal leakage (dB, lower is better)",
    "seconds": "Time (s)",
    "peak_mb": "Peak memory (MB)",
}
VERDICT_MARKS = {"tied": " †", "undecided": " ?"}
_CONTENDERS = ("contender", "method")
_SOURCE = re.compile(r"q_source_(\d+)_db")


@dataclass(frozen=True)
class Cell:
    """`value` is what the cell sorts by, and `link` an anchor on the page."""

    text: str
    value: float = np.nan
    bold: bool = False
    link: str = ""


@dataclass(frozen=True)
class Table:
    """The first column names the rows.

    Attributes:
        note: how to read the cells, with the meaning of each mark.
        across: what the other columns' headings are values of: a key such as `scenario.ratio`, or `case`.
    """

    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""
    across: str = ""

    def in_words(self) -> "Table":
        """For a reader who does not know the keys. What all the cases' names begin with is said once, in `across`."""
        corner, *names = self.header
        across = ""
        if self.across == "case":
            across, names = _without_shared_start(names)
        elif self.across:
            across = quantity(self.across)
        rows = [[replace(first, text=in_words(first.text)), *rest] for first, *rest in self.rows]
        return Table(self.title, [quantity(corner), *map(in_words, names)], rows, self.note, in_words(across))

    def markdown(self) -> str:
        lines = [[_markdown_text(name) for name in self.header], ["---", *["---:"] * (len(self.header) - 1)]]
        lines += [[_markdown_cell(cell) for cell in row] for row in self.rows]
        body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        return f"{body}\n\n{_markdown_text(self._caption)}\n"

    def latex(self, label: str = "") -> str:
        """A whole `table` in words, as wide as a page at most, with a caption and the label `tab:LABEL`."""
        worded = self.in_words()
        body = latex.tabular(worded.header, worded._entries, worded.across, fit=True)
        return latex.table(body, self._caption, label or self.title)

    def tabular(self) -> str:
        """The bare `tabular`, headed by keys, to go in a float of one's own."""
        return f"% {latex.escaped(self._caption)}\n{latex.tabular(self.header, self._entries)}"

    @property
    def _caption(self) -> str:
        return f"{self.title}. {self.note}".strip()

    @property
    def _entries(self) -> list[list[LatexCell]]:
        return [[LatexCell(cell.text, cell.bold) for cell in row] for row in self.rows]


Link: TypeAlias = Callable[[Any, Any], str]


@dataclass(frozen=True)
class Leaderboard:
    """One metric over two columns of the trials. Rows compete within each column."""

    trials: pd.DataFrame
    metric: str = "q_db"
    rows: str = "contender"
    columns: str = "case"

    @cached_property
    def standings(self) -> dict[Any, dict[Any, Standing]]:
        """By column, then row."""
        columns = self._labelled.groupby(self.columns, sort=False)
        return {name: standings(own, self.metric, self.rows) for name, own in columns}

    @cached_property
    def _labelled(self) -> pd.DataFrame:
        sides = [self.rows, self.columns]
        return self.trials.astype(dict.fromkeys(sides, object)).fillna(dict.fromkeys(sides, "–")).reset_index(drop=True)

    @property
    def _verdicts(self) -> set[str]:
        return {standing.verdict for column in self.standings.values() for standing in column.values()}

    def means(self, link: Link = lambda row, column: "") -> Table:
        counts = [standing.count for column in self.standings.values() for standing in column.values()]
        note = (
            f"Mean ± 95% confidence interval over {max(counts)} realisations."
            if max(counts) > 1
            else "One realisation."
        )
        if "winner" in self._verdicts:
            note += " Bold: better than every other in its column (paired t-tests at 5%, with Holm's correction)."
        return self._table(metric_title(self.metric), self._mean, note, link)

    def differences(self) -> Table:
        title = f"Difference from the leader: {metric_title(self.metric)}"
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
        title = f"{metric_title(self.metric)} over {len(self.standings)} cases"
        note = "Means can be compared only between rows that have a score in the same cases."
        note += explained(flags(self._labelled).any())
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
        by_cell = _marks_by(flagged & ~named, [trials[self.rows], trials[self.columns]])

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
        return Table(title, header, rows, note + _fault_note(self.standings), self.columns)

    def _ranked_rows(self) -> list[Any]:
        """Different methods go best first, by their mean distance from the best; anything else keeps its order."""
        means = pd.DataFrame(
            {
                name: {row: np.nan if one.in_training else one.mean for row, one in own.items()}
                for name, own in self.standings.items()
            }
        )
        if self.rows not in _CONTENDERS or self.trials.method.nunique() == 1:
            return list(means.index)
        means *= -1 if self.metric in LOWER_IS_BETTER else 1
        return list((means - means.max()).mean(axis=1).sort_values(ascending=False, kind="stable").index)

    def _mean(self, standing: Standing) -> Cell:
        text = with_interval(standing.mean, standing.half_width, self.metric) + VERDICT_MARKS.get(standing.verdict, "")
        return Cell(_with_faults(text, standing), standing.mean, standing.verdict == "winner")

    def _difference(self, standing: Standing) -> Cell:
        if standing.leads:
            return Cell("leader", 0.0, standing.verdict == "winner")
        text = with_interval(standing.difference, standing.difference_half_width, self.metric)
        return Cell(_with_faults(text + VERDICT_MARKS.get(standing.verdict, ""), standing), standing.difference)


def metrics_of(trials: pd.DataFrame) -> list[str]:
    """The scores that may have a leaderboard: those of METRICS, and the quality of each source that the trials have."""
    sources = sorted(int(found[1]) for name in trials if (found := _SOURCE.fullmatch(name)))
    names, place = list(METRICS), list(METRICS).index("leakage_db")
    return [*names[:place], *(f"q_source_{number}_db" for number in sources), *names[place:]]


def metric_title(metric: str) -> str:
    if found := _SOURCE.fullmatch(metric):
        return f"Quality of source {found[1]} (dB)"
    return METRICS.get(metric) or quantity(metric)


def verdict_note(verdicts: Collection[str], observations: str) -> str:
    note = ""
    if "tied" in verdicts:
        note += " †: near the best, and not separated from it by the tests."
    if "undecided" in verdicts:
        note += f" ?: far from the best, but too few {observations} to confirm the gap."
    return note


def with_interval(mean: float, half_width: float, metric: str) -> str:
    """Decibels to a tenth; anything else to three figures."""
    if np.isnan(mean):
        return ""
    places = 1 if metric.endswith("_db") else int(np.clip(2 - np.floor(np.log10(abs(mean) or 1)), 0, 6))
    text = typeset(mean, f"z.{places}f")
    return text if np.isnan(half_width) else f"{text} ± {half_width:.{places}f}"


def csv_text(frame: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def inert(value: Any) -> Any:
        risky = (
            isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value) and not re.fullmatch(r"-?[\d.]+", value)
        )
        return f"'{value}" if risky else value

    text = {name: frame[name].map(inert) for name in frame if frame[name].dtype.kind not in "fiub"}
    return frame.assign(**text).rename(columns=inert).to_csv(index=False, lineterminator="\n")


def _marks_by(flagged: pd.DataFrame, keys: Any) -> dict[Any, list[bool]]:
    return {key: list(own) for key, *own in flagged.groupby(keys, sort=False).any().itertuples(name=None)}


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


def _markdown_text(text: str) -> str:
    # An underscore inside a word starts no emphasis.
    return re.sub(r"[\\`*\[\]<>|~$&]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))


def _markdown_cell(cell: Cell) -> str:
    return f"**{_markdown_text(cell.text)}**" if cell.bold else _markdown_text(cell.text)


def _without_shared_start(names: Sequence[str]) -> tuple[str, list[str]]:
    """Splits off the words that come before the first setting to differ, as in `mobil continuous` and `ratio=2`."""
    words = [name.split(" ") for name in names]
    shared = len(list(takewhile(lambda column: len(set(column)) == 1, zip(*words, strict=False))))
    if not all(len(own) > shared and "=" in own[shared] for own in words):
        return "", list(names)
    return " ".join(words[0][:shared]), [" ".join(own[shared:]) for own in words]
