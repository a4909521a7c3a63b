"""What a run gives back to a Python caller."""

import html
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pandas as pd

from bench.config.figures import FigureSpec
from bench.keys import build, parameters
from bench.publishing.gallery import Gallery, figure_specs
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Kind, Plan
from reports.tables.leaderboard import Leaderboard
from reports.tables.table import Table
from scenarios.errors import InputError, require
from scenarios.survey import Array

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True, eq=False)
class Results:
    """A finished run or report. In Jupyter it shows itself as a table.

    Attributes:
        trials: the rows of results.csv.
        folder: holds results.csv, report.html, figures and tables.
        answers: the conclusions, in words, by subject.
        notices: what a reader must know before trusting them.
        limits: the rows of limits.csv, for `frontier`.
        kind: what the trials are: a `grid`, a `search` or the `benchmark`.
        metric: the score that its maps, limits or tuning go by.
    """

    trials: pd.DataFrame
    folder: Path
    answers: Mapping[str, str]
    notices: list[str]
    limits: pd.DataFrame | None = None
    _origin: tuple[Ledger, Plan] | None = field(default=None, repr=False)
    kind: Kind = "grid"
    metric: str = "q_db"
    _summary: Table | None = field(default=None, repr=False)

    @property
    def page(self) -> Path:
        return self.folder / "report.html"

    @property
    def failures(self) -> int:
        """Trials that failed or timed out."""
        return int(self.trials.status.isin(["failed", "timeout"]).sum())

    @property
    def leaderboard(self) -> pd.DataFrame:
        """The rows of leaderboard.csv: for `score`, one for each method; otherwise one for each cell of its tables."""
        return pd.read_csv(
            self.folder / "leaderboard.csv", keep_default_na=False, na_values=[""], dtype={"method": str}
        )

    @property
    def is_benchmark(self) -> bool:
        """Whether these are the results of `score`."""
        return self.kind == "benchmark" and bool(self.answers)

    @property
    def table(self) -> Table | None:
        """The main table: of limits, of the benchmark, or of mean quality. A search that was stopped has none."""
        return Leaderboard(self.trials).means() if self.kind == "grid" and len(self.trials) else self._summary

    def estimate(self, run_id: str) -> Array:
        """A trial's result, (shots, receivers, samples) in float32. Without `keep=true`, it is made again.

        Example:
            >>> best = results.trials.sort_values("q_db").run_id.iloc[-1]
            >>> results.estimate(best).shape
        """
        from bench.publishing.remaking import remade

        rows = self.trials[self.trials.run_id == run_id]
        require(len(rows), f"no trial here has the run_id {run_id!r}; take one from results.trials.run_id")
        ledger, _ = self._stored()
        kept = ledger.estimate(run_id)
        return remade(ledger, rows.iloc[0]) if kept is None else kept

    def figure(self, kind: str, columns: int = 2, **keys: Any) -> "Figure":
        """Draw a figure anew, to restyle or save. Of a kind that draws several, as one for each case, it is the first.

        Args:
            kind: as in a study's `figures`: `gathers`, `line`, `phase_map`, `pareto`, `ranking` and so on.
            columns: how many of a journal's columns it spans, 1 or 2.
            keys: that figure's, such as `x`, `y` and `cases`; and its options, such as `clip` for `gathers`.

        Example:
            >>> figure = results.figure("line", x="scenario.ratio")
            >>> figure.axes[0].set_ylim(0, 40)
            >>> figure.savefig("quality.pdf")
        """
        from reports.figures.style import spanning

        ledger, plan = self._stored()
        trials = ledger.frame(plan.trials)
        planned = next((vars(spec) for spec in figure_specs(trials, plan) if spec.kind == kind), {"kind": kind})
        options = {key: keys.pop(key) for key in list(keys) if key not in parameters(FigureSpec)}
        spec = build(FigureSpec, planned | keys)
        spec = replace(spec, options={**(spec.options or {}), **options}) if options else spec
        gallery = Gallery(ledger, plan.goal, ledger.frame(plan.extra))
        gallery.draw(trials, spec)
        require(gallery.figures, f"these trials give no {kind} figure; docs/studies.md says what each kind needs")
        _, draw = next(iter(gallery.figures.values()))
        return spanning(columns, draw)

    def _stored(self) -> tuple[Ledger, Plan]:
        if self._origin is None:
            raise InputError("these results come from no store; get them from bench.run or bench.report")
        return self._origin

    def __getstate__(self) -> dict[str, Any]:
        """A pickle, such as a Hydra launcher makes of a job's result, leaves the open store behind."""
        return vars(self) | {"_origin": None}

    def _repr_html_(self) -> str:
        lines = [*self.notices, *(f"{subject}: {answer}" for subject, answer in self.answers.items())]
        shown = ""
        if table := self.table:
            cells = pd.DataFrame([[cell.text for cell in row] for row in table.rows], columns=table.headings)
            shown, lines = cells.to_html(index=False), [f"{table.title}. {table.note}", *lines]
        return shown + "".join(f"<p>{html.escape(line)}</p>" for line in lines)
