"""Which figures a set of trials gets, what the figure kinds add to, and the views of the trials that they share."""

import importlib
import re
from collections.abc import Callable, Container, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from bench.config.figures import Appearance, FigureSpec, figure_modules
from bench.keys import unknown
from bench.results.labels import SIDES
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Plan
from reports.statistics.goal import Goal
from reports.tables.table import Table

if TYPE_CHECKING:
    from reports.page import Picture

# A study with one of these has too many cases to show each one's gathers.
_MAPS = ("phase_map", "loss_map", "benchmark", "limits", "conditions")

# More series or panels than these cannot be read in one figure.
MOST_CONTENDERS, MOST_CASES = 30, 12
_NARROW = "_single_column"


@dataclass
class Gallery:
    """What is drawn from one grid.

    Attributes:
        goal: what counts as success.
        extra: the rows of the plan's extra trials.
        figures: by file stem, each one's caption and a call that draws it. The first is the page's main figure.
            One with no caption gets its files, but no place on the page.
        tables: by file stem, the numbers behind the figures.
        texts: other files, by whole name.
        summary: tables that lead the page. The first is the main table.
        limits: the rows of limits.csv, if the trials are a finished search's.
        answers: what the figures say, in words, by subject.
        headline: the sentence that opens the page, if a figure has a better one than who leads most cases.
        notices: what a reader must know before trusting them.
        others: methods that are shown, and have no trial here.
    """

    ledger: Ledger
    goal: Goal
    extra: pd.DataFrame
    appearance: Appearance = field(default_factory=Appearance)
    figures: dict[str, tuple[str, "partial[Any]"]] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    texts: dict[str, str] = field(default_factory=dict)
    summary: list[Table] = field(default_factory=list)
    limits: pd.DataFrame | None = None
    answers: dict[str, str] = field(default_factory=dict)
    headline: str = ""
    notices: list[str] = field(default_factory=list)
    others: list[str] = field(default_factory=list)

    def draw(self, trials: pd.DataFrame, spec: FigureSpec) -> None:
        """Add what one kind of figure makes of the trials."""
        if self.goal.metric not in trials:
            trials = trials.assign(**{self.goal.metric: np.nan})
        for key in {spec.x, spec.y} - {None, *trials}:
            raise unknown("swept key for a figure", str(key), [name for name in trials if "." in name])
        module = importlib.import_module(figure_modules()[spec.kind])
        getattr(module, f"draw_{spec.kind}")(self, view(trials, spec), spec)

    def add(self, name: str, caption: str, plot: Callable[..., Any], *arguments: Any, **options: Any) -> None:
        """`plot`, a function in `reports`, is called in another process, and only if its arguments have changed."""
        self.figures[_free_name(name, self.figures)] = caption, partial(plot, *arguments, **options)

    def drawings(self) -> dict[str, "partial[Any]"]:
        """By file stem, a call for each figure at its width, and one for the main figure at the width of a phone."""
        from reports.figures.style import spanning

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

    def show(self, stem: str, table: Table, label: str = "") -> None:
        """Put a table at the top of the page, and write it as Markdown and LaTeX."""
        self.summary.append(table)
        self.texts |= table.files(stem, label or f"{self.ledger.experiment.name} {stem}")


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


def gallery_of(ledger: Ledger, plan: Plan, trials: pd.DataFrame, appearance: Appearance) -> Gallery:
    gallery = Gallery(ledger, plan.goal, ledger.frame(plan.extra), appearance)
    specs = figure_specs(trials, plan)
    kinds = {spec.kind for spec in specs}
    # A search shows the gathers at its limits itself.
    asked = appearance.gathers and "limits" not in kinds
    if "gathers" not in kinds and (asked or kinds.isdisjoint(_MAPS)):
        specs.append(FigureSpec("gathers"))
    for spec in specs if len(trials) else ():
        gallery.draw(trials, spec)
    return gallery


def figure_specs(trials: pd.DataFrame, plan: Plan) -> list[FigureSpec]:
    return list(plan.figures) or _default_figures(trials, plan.swept)


def _default_figures(trials: pd.DataFrame, swept: Sequence[str]) -> list[FigureSpec]:
    """For a grid that names none: a map over two numeric keys, a line over one, and otherwise a comparison."""
    numeric = [key for key in swept if trials[key].dtype.kind in "fiu" and trials[key].nunique() > 1]
    numeric.sort(key=lambda key: key.startswith("method"))
    if len(numeric) > 1:
        return [FigureSpec("phase_map", numeric[0], numeric[-1]), FigureSpec("line", numeric[0])]
    if numeric:
        return [FigureSpec("line", numeric[0])]
    main = FigureSpec("pareto" if trials.contender.nunique() > 1 else "gathers")
    kinds = ["convergence"] * (main.kind == "pareto") + ["clock", "frequency"]
    return [main, *map(FigureSpec, kinds)]


def view(trials: pd.DataFrame, spec: FigureSpec) -> pd.DataFrame:
    """A figure's trials. Each contender and case is named by what is left of it once the axes have their keys."""
    trials = trials[trials.case.isin(spec.cases)] if spec.cases else trials
    axes = {spec.x, spec.y} | ({"case"} if spec.cases and spec.x else set())
    labels = [own.without(axes) for own in trials.labels]
    return trials.assign(contender=[own.contender for own in labels], case=[own.case for own in labels])
