"""What the figure kinds add to, and the views of the trials that they share."""

import io
import re
from collections.abc import Callable, Container, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from bench.config.appearance import Appearance
from bench.config.labels import SIDES
from bench.tracking.experiment import Experiment
from reports.tables import Table

if TYPE_CHECKING:
    from reports.page import Picture

# More series or panels than these cannot be read in one figure.
MOST_CONTENDERS, MOST_CASES = 30, 12
_NARROW = "_single_column"


@dataclass
class Gallery:
    """What is drawn from one grid.

    Attributes:
        threshold: the decibels that count as success.
        extra: the rows of the plan's extra trials.
        figures: by file stem, each one's caption and a call that draws it. The first is the page's main figure.
            One with no caption gets its files, but no place on the page.
        tables: by file stem, the numbers behind the figures.
        texts: other files, by whole name.
        summary: tables that lead the page.
        limits: the rows of limits.csv, if the trials are a finished search's.
        answers: what the figures say, in words, by subject.
        headline: the sentence that opens the page, if a figure has a better one than who leads most cases.
        notices: what a reader must know before trusting them.
        shipped: built-in methods that are shown by their shipped scores, and have no trial here.
    """

    experiment: Experiment
    threshold: float
    extra: pd.DataFrame | None = None
    appearance: Appearance = field(default_factory=Appearance)
    figures: dict[str, tuple[str, "partial[Any]"]] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    summary: list[Table] = field(default_factory=list)
    limits: pd.DataFrame | None = None
    answers: dict[str, str] = field(default_factory=dict)
    headline: str = ""
    notices: list[str] = field(default_factory=list)
    shipped: list[str] = field(default_factory=list)
    _arrays: dict[tuple[str, str], dict[str, Any]] = field(default_factory=dict)

    def add(self, name: str, caption: str, plot: Callable[..., Any], *arguments: Any, **options: Any) -> None:
        """`plot`, a function in `reports`, is called in another process, and only if its arguments have changed."""
        self.figures[_free_name(name, self.figures)] = caption, partial(plot, *arguments, **options)

    def drawings(self) -> dict[str, "partial[Any]"]:
        """By file stem, a call for each figure at its width, and one for the main figure at the width of a phone."""
        from reports.style import spanning

        drawings = {stem: partial(spanning, self.appearance.columns, draw) for stem, (_, draw) in self.figures.items()}
        main = next((stem for stem, (caption, _) in self.figures.items() if caption), None)
        if main and self.appearance.columns > 1:
            drawings[main + _NARROW] = partial(spanning, 1, self.figures[main][1])
        return drawings

    def pictures(self, files: Mapping[str, bytes]) -> list["Picture"]:
        """For the page, from the files that `drawings` made."""
        from reports.page import Picture

        return [
            Picture(caption, files[f"{stem}.png"], files.get(f"{stem}{_NARROW}.png"))
            for stem, (caption, _) in self.figures.items()
            if caption
        ]

    def add_table(self, name: str, table: pd.DataFrame) -> str:
        """Gives the stem of its file."""
        stem = _free_name(name, self.tables)
        self.tables[stem] = table
        return stem

    def arrays(self, run_id: str, name: str) -> dict[str, Any]:
        """The content of a run's .npz; empty if it kept none."""
        if (run_id, name) not in self._arrays:
            content = self.experiment.read(name, run_id)
            self._arrays[run_id, name] = dict(np.load(io.BytesIO(content))) if content else {}
        return self._arrays[run_id, name]


def readable(trials: pd.DataFrame) -> pd.DataFrame:
    """The trials with a score; none of them, if they are too many for one figure."""
    scored = trials[trials.status == "ok"]
    fits = scored.contender.nunique() <= MOST_CONTENDERS and scored.case.nunique() <= MOST_CASES
    return scored if fits else scored[:0]


def first_realisation(trials: pd.DataFrame) -> Iterator[Any]:
    """A row for each contender and case."""
    return trials[trials.seed.isin(trials.seed[:1])].drop_duplicates(list(SIDES)).itertuples()


def _free_name(name: str, taken: Container[str]) -> str:
    name = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:80]
    if name not in taken:
        return name
    return next(f"{name}_{number}" for number in count(2) if f"{name}_{number}" not in taken)
