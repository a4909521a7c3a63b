"""What the figure kinds add to, and the views of the trials that they share."""

import io
import re
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import Any

import numpy as np
import pandas as pd

from bench.config.labels import SIDES
from bench.tracking.experiment import Experiment
from reports.tables import Table

# More series or panels than these cannot be read in one figure.
MOST_CONTENDERS, MOST_CASES = 30, 12


@dataclass
class Gallery:
    """What is drawn from one grid.

    Attributes:
        threshold: the decibels that count as success.
        extra: the rows of the plan's extra trials.
        figures: by file stem, each one's caption and a call that draws it.
        tables: by file stem, the numbers behind the figures.
        texts: other files, by whole name.
        summary: tables that lead the page.
        limits: the rows of limits.csv, if the trials are a finished search's.
        answers: what the figures say, in words, by subject.
        notices: what a reader must know before trusting them.
    """

    experiment: Experiment
    threshold: float
    extra: pd.DataFrame | None = None
    figures: dict[str, tuple[str, "partial[Any]"]] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    summary: list[Table] = field(default_factory=list)
    limits: pd.DataFrame | None = None
    answers: dict[str, str] = field(default_factory=dict)
    notices: list[str] = field(default_factory=list)
    _arrays: dict[tuple[str, str], dict[str, Any]] = field(default_factory=dict)

    def add(self, name: str, caption: str, plot: Callable[..., Any], *arguments: Any, **options: Any) -> None:
        """`plot`, a function in `reports`, is called in another process, and only if its arguments have changed."""
        self.figures[_free_name(name, self.figures)] = caption, partial(plot, *arguments, **options)

    def add_table(self, name: str, table: pd.DataFrame) -> None:
        self.tables[_free_name(name, self.tables)] = table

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
