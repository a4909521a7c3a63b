"""Leaderboards, and any table as Markdown, LaTeX or CSV with its text kept as text."""

import re
import unicodedata
from collections.abc import Callable, Collection, Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from reports.marks import explained, flags, marked
from reports.plain import as_text
from reports.statistics import LOWER_IS_BETTER, Standing, standings

METRICS = {
    "q_db": "Quality (dB)",
    "gain_db": "Gain over pseudo-deblending (dB)",
    "q_balanced_db": "Gain-balanced quality, which weighs weak late events (dB)",
    "q_aligned_db": "Quality after aligning each shot in time (dB)",
    "holdout_db": "Prediction of hidden parts of the record (dB)",
    "q_worst_shot_db": "Quality of the worst shot (dB)",
    "q_recorded_db": "Quality of the recorded shots (dB)",
    "q_missing_db": "Quality of the missing shots (dB)",
    "q_source_1_db": "Quality of source 1 (dB)",
    "q_source_2_db": "Quality of source 2 (dB)",
    "leakage_db": "Signal leakage (dB, lower is better)",
    "seconds": "Time (s)",
    "peak_mb": "Peak memory (MB)",
}
VERDICT_MARKS = {"tied": " †", "undecided": " ?"}
_CONTENDERS = ("contender", "method")
_LATEX = {character: f"\\{character}" for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "[": "{[}",
    "]": "{]}",
    "*": "{*}",
    "`": r"\`{}",
    "±": r"$\pm$",
    "−": "$-$",
    "–": "--",
    "†": r"$^\dagger$",
}


@dataclass(frozen=True)
class Cell:
    """`value` is what the cell sorts by, and `link` an anchor on the page."""

    text: str
    value: float = np.nan
    bold: bool = False
    link: str = ""


@dataclass(frozen=True)
class Table:
    title: str
    header: Sequence[str]
    rows: Sequence[Sequence[Cell]]
    note: str = ""

    def markdown(self) -> str:
        lines = self._lines(_markdown_text, "**{}**")
        lines.insert(1, ["---", *["---:"] * (len(self.header) - 1)])
        body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        return f"{body}\n\n{_markdown_text(f'{self.title}. {self.note}'.strip())}\n"

    def latex(self) -> str:
        """A tabular that needs only the booktabs package."""
        header, *rows = (" & ".join(line) + r" \\" for line in self._lines(_latex_text, r"\textbf{{{}}}"))
        opening = rf"\begin{{tabular}}{{l{'r' * (len(self.header) - 1)}}}"
        comment = "% " + _latex_text(f"{self.title}. {self.note}")
        return "\n".join(
            [comment, opening, r"\toprule", header, r"\midrule", *rows, r"\bottomrule", "\\end{tabular}\n"]
        )

    def _lines(self, escape: Callable[[str], str], bold: str) -> list[list[str]]:
        rows = [[(bold if cell.bold else "{}").format(escape(cell.text)) for cell in row] for row in self.rows]
        return [[escape(name) for name in self.header], *rows]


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
        note = f"Mean ± 95% interval over {max(counts)} realisations." if max(counts) > 1 else "One realisation."
        if "winner" in self._verdicts:
            note += " Bold: better than every other in its column (paired t-test, 5%, Holm)."
        return self._table(METRICS.get(self.metric, self.metric), self._mean, note, link)

    def differences(self) -> Table:
        title = f"Difference from the leader: {METRICS.get(self.metric, self.metric)}"
        note = "Mean ± 95% interval of the differences, paired by realisation."
        return self._table(title, self._difference, note, lambda row, column: "")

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
        return Table(title, [self.rows, *(name(column, self.columns) for column in self.standings)], rows, note)

    def _ranked_rows(self) -> list[Any]:
        """Different methods go best first, by their mean distance from the best; anything else keeps its order."""
        means = pd.DataFrame(
            {name: {row: one.mean for row, one in own.items()} for name, own in self.standings.items()}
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


def verdict_note(verdicts: Collection[str], observations: str) -> str:
    note = ""
    if "tied" in verdicts:
        note += " †: near the best, and not separated from it."
    if "undecided" in verdicts:
        note += f" ?: far from the best, but too few {observations} to confirm the gap."
    return note


def with_interval(mean: float, half_width: float, metric: str) -> str:
    """Decibels to a tenth; anything else to three figures."""
    if np.isnan(mean):
        return ""
    places = 1 if metric.endswith("_db") else int(np.clip(2 - np.floor(np.log10(abs(mean) or 1)), 0, 6))
    text = f"{mean:z.{places}f}".replace("-", "−")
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


def _with_faults(text: str, standing: Standing) -> str:
    if not text and set(standing.faults) <= {"n/a"}:
        return "n/a" if standing.faults else "–"
    faults = ", ".join(f"{count} {status}" for status, count in standing.faults.items())
    return f"{text} ({faults})" if text and faults else text or faults


def _markdown_text(text: str) -> str:
    # An underscore inside a word starts no emphasis.
    return re.sub(r"[\\`*\[\]<>|~$&]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))


def _latex_text(text: str) -> str:
    def escape(character: str) -> str:
        if "α" <= character <= "ω" and character not in "ος":
            return f"$\\{unicodedata.name(character).split()[-1].lower().replace('lamda', 'lambda')}$"
        # Plain pdflatex stops at most other characters, so they are spelt by code point.
        known = character.isascii() or (character.isalpha() and "À" <= character <= "ÿ" and character not in "ÐðÞþ")
        return _LATEX.get(
            character, character if known and character.isprintable() else f"{{[}}U+{ord(character):04X}{{]}}"
        )

    return "".join(map(escape, " ".join(text.split())))
