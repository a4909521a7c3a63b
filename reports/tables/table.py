"""Any table as Markdown, LaTeX or CSV, with its text kept as text."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

import numpy as np
import pandas as pd

from reports.tables import latex
from reports.wording import in_words, quantity

_NUMBER = re.compile(r"[-+−–.\de]+")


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

    @classmethod
    def read(cls, fields: Mapping[str, Any]) -> "Table":
        """The reverse of `dataclasses.asdict`."""
        return cls(**{**fields, "rows": [[Cell(**cell) for cell in row] for row in fields["rows"]]})

    def files(self, stem: str, label: str) -> dict[str, str]:
        """As Markdown and LaTeX, by the file's name."""
        return {f"{stem}.md": self.markdown(), f"{stem}.tex": self.latex(label)}

    @property
    def headings(self) -> list[str]:
        """The header, in which a bare value has its key's name, as in `rank=2`."""
        corner, *names = self.header
        key = self.across.rpartition(".")[2]
        is_bare = "." in self.across or (self.across not in ("", "case") and all(map(_NUMBER.fullmatch, names)))
        return [corner, *(f"{key}={name}" if is_bare else name for name in names)]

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
        lines = [[_markdown_text(name) for name in self.headings], ["---", *["---:"] * (len(self.header) - 1)]]
        lines += [[_markdown_cell(cell) for cell in row] for row in self.rows]
        body = "\n".join(f"| {' | '.join(line)} |" for line in lines)
        return f"{body}\n\n{_markdown_text(self._caption)}\n"

    def latex(self, label: str = "") -> str:
        """A whole `table` in words, as wide as a page at most, with a caption and the label `tab:LABEL`."""
        worded = self.in_words()
        return latex.table(worded.header, worded.rows, worded.across, self._caption, label or self.title)

    def tabular(self) -> str:
        """The bare `tabular`, headed by keys, to go in a float of one's own."""
        return f"% {latex.escaped(self._caption)}\n{latex.tabular(self.headings, self.rows)}"

    @property
    def _caption(self) -> str:
        return f"{self.title}. {self.note}".strip()


def csv_text(frame: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""

    def inert(value: Any) -> Any:
        risky = (
            isinstance(value, str) and re.match(r"\s*[=+\-@]|[\t\r]", value) and not re.fullmatch(r"-?[\d.]+", value)
        )
        return f"'{value}" if risky else value

    text = {name: frame[name].map(inert) for name in frame if frame[name].dtype.kind not in "fiub"}
    return frame.assign(**text).rename(columns=inert).to_csv(index=False, lineterminator="\n")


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
