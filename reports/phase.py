"""Phase-transition maps: where, over two config keys, a method succeeds."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from reports.colours import Methods, looks
from reports.limits import FAILURE_MARGIN, median_bounds, zero_between
from reports.plain import typeset
from reports.style import SMALL, Array, as_text, footnote, legend, panel_grid, panel_width, set_titles, styled
from reports.wording import quantity, setting

# The band is looked for at this many points from each cell to the next.
_BETWEEN_CELLS = 16
# Iterations are doubled this far past the frontier: a fraction of a ratio, or else of the grid's range.
_PAST = 0.05
# A cell needs this many inches across for its number, and a map may have this many rows of them.
_NUMBER_INCHES, _MOST_NUMBERED_ROWS = 0.25, 14
# For what bounds a point of the frontier: its marker, where None is an arrowhead, and what the figure says of it.
_MARKS = {
    "iterations": (None, "Arrowheads: the method goes further with twice the iterations"),
    "method": ("s", "Squares: twice the iterations do not help"),
}


@dataclass(frozen=True)
class PhaseMap:
    """One series' trials over the keys `x` and `y`. Success is a q_db above `threshold`; a fault is a failure.

    Attributes:
        doubled: trials just past the frontier at `made_for_db`, with twice the iterations.
    """

    trials: pd.DataFrame
    x: str
    y: str
    threshold: float
    doubled: pd.DataFrame | None = None

    @cached_property
    def steps(self) -> dict[str, list[Any]]:
        """The values of each axis: in order if they are numbers."""
        found = {key: list(self.trials[key].unique()) for key in (self.x, self.y)}
        return {key: sorted(values) if self._is_numeric(key) else values for key, values in found.items()}

    @cached_property
    def cells(self) -> pd.DataFrame:
        """A row for each cell that has trials."""
        trials = self.trials.assign(success=self.trials.q_db > self.threshold, fault=self.trials.status != "ok")
        cells = trials.groupby([self.x, self.y]).agg(
            trials=("success", "size"),
            faults=("fault", "sum"),
            probability=("success", "mean"),
            mean_q_db=("q_db", "mean"),
        )
        return cells.reset_index().assign(threshold_db=self.threshold)

    @cached_property
    def along(self) -> str | None:
        """The key that the frontier is a value of: the one most likely to make the problem harder."""
        numeric = [key for key in (self.x, self.y) if self._is_numeric(key)]
        return min(numeric, key=lambda key: (not key.endswith("ratio"), key.startswith("method")), default=None)

    @property
    def across(self) -> str:
        return self.y if self.along == self.x else self.x

    @cached_property
    def falls(self) -> bool:
        """Whether quality falls as `along` rises."""
        means = self._scores.groupby(self.trials[self.along]).mean()
        return bool(means.iloc[0] >= means.iloc[-1])

    @cached_property
    def frontier(self) -> pd.DataFrame:
        """For each value of `across`, the value of `along` where half the trials succeed, with a 95% band.

        Half succeed where the median score meets the threshold, so the median is interpolated between cells; that
        resolves a transition sharper than the grid. The band is where the median's own interval holds the threshold.
        `edge` is `beyond` where the hardest cell still succeeds, so that the frontier is only a bound, and `never`
        where no cell does. `bound_by` is then `range`; otherwise see `_bound_by`.
        """
        rows = []
        for value in self.steps[self.across] if self.along else []:
            own = self.trials.assign(score=self._scores)[self.trials[self.across] == value]
            scores = own.pivot_table("score", ["seed", "pooled"], self.along).sort_index(axis=1, ascending=self.falls)
            steps, margins = scores.columns.to_numpy(float), scores.to_numpy() - self.threshold
            medians = np.nanmedian(margins, axis=0)
            frontier, low, high = np.nan, np.nan, np.nan
            if (medians > 0).any():
                frontier = _crossing(steps, medians)
                low, high = _band(steps, margins, frontier)
            edge = "never" if np.isnan(frontier) else "beyond" if medians[-1] > 0 else ""
            bound_by = "range" if edge else self._bound_by(value, frontier)
            rows.append((value, self.along, frontier, low, high, edge, self.threshold, bound_by))
        columns = [self.across, "key", "frontier", "low", "high", "edge", "threshold_db", "bound_by"]
        return pd.DataFrame(rows, columns=columns)

    def just_past(self, frontier: float) -> float:
        """A little way past `frontier` along the harder direction, but within the grid."""
        assert self.along
        first, *_, last = self.steps[self.along]
        distance = _PAST * (frontier if self.along.endswith("ratio") else last - first)
        return float(np.clip(frontier + (distance if self.falls else -distance), first, last))

    def _bound_by(self, value: Any, frontier: float) -> str:
        """`iterations` if the doubled trials past the frontier succeed, `method` if not, and empty without any."""
        if self.doubled is None:
            return ""
        own = self.doubled[self.doubled[self.across] == value]
        own = own[(own[self.along] > frontier) == self.falls]
        if (own.q_db > self.threshold).mean() > 0.5:
            return "iterations"
        # Those made for another threshold may lie too far out for a failure to say anything.
        return "method" if (own.made_for_db == self.threshold).any() else ""

    @property
    def reach(self) -> float:
        """How far the frontier goes in the harder direction, to compare maps by; −inf if it is nowhere."""
        furthest = (self.frontier.frontier * (1 if self.falls else -1)).max() if self.along else np.nan
        return -np.inf if pd.isna(furthest) else float(furthest)

    def answer(self) -> str:
        """The frontier's furthest point, in words."""
        reached = self.frontier.dropna(subset="frontier")
        if reached.empty:
            passed = (self.cells.probability > 0.5).sum()
            return f"most trials pass {self.threshold:g} dB in {passed} of {len(self.cells)} cells."
        best = reached.loc[(reached.frontier * (1 if self.falls else -1)).idxmax()]
        band = f" (95% band {best.low:.3g} to {best.high:.3g})" if pd.notna(best.low) else ""
        return (
            f"half the trials pass {self.threshold:g} dB {'up' if self.falls else 'down'} to "
            f"{setting(str(self.along), f'{best.frontier:.3g}')}{', the edge of the grid' if best.edge else band}, "
            f"at {setting(self.across, best[self.across])}.{self._caveat}"
        )

    @property
    def _caveat(self) -> str:
        counts = self.frontier.bound_by.value_counts()
        if "iterations" not in counts:
            return ""
        checked = counts["iterations"] + counts.get("method", 0)
        return (
            f" That line is bound by iterations: twice as many pass beyond it at {counts['iterations']} of the "
            f"{checked} points checked. deblend-bench frontier converge=true finds the method's own limit."
        )

    @cached_property
    def _scores(self) -> pd.Series:
        return self.trials.q_db.fillna(np.fmin(self.trials.q_db.min(), self.threshold - FAILURE_MARGIN))

    def _is_numeric(self, key: str) -> bool:
        return self.trials[key].dtype.kind in "fiu"


def _crossing(steps: Array, margins: Array) -> float:
    """Where the margins last fall through zero; an end of `steps` if they do not."""
    passing = np.flatnonzero(margins > 0)
    if not len(passing) or passing[-1] == len(steps) - 1:
        return float(steps[-1 if len(passing) else 0])
    return zero_between(steps, margins, passing[-1])


def _band(steps: Array, margins: Array, frontier: float) -> tuple[float, float]:
    """Of (realisations, steps) margins. Each realisation is interpolated between cells, and then the median bounded."""
    cells = np.arange(len(steps))
    fine = np.linspace(0, cells[-1], 1 + _BETWEEN_CELLS * cells[-1])
    between = np.array([np.interp(fine, cells, own) for own in margins])
    lower, upper = np.array([median_bounds(own[~np.isnan(own)]) for own in between.T]).T
    known = ~np.isnan(lower)
    if not known.any():
        return np.nan, np.nan
    ends = [frontier, *(_crossing(np.interp(fine[known], cells, steps), bound[known]) for bound in (lower, upper))]
    return min(ends), max(ends)


@styled()
def maps(series: Mapping[str, PhaseMap], column: str) -> Figure:
    """A panel for each series, of its cells' `probability` or `mean_q_db`, under its frontier."""
    figure, axes = panel_grid(len(series), 2 if len(series) == 4 else 3)
    values = pd.concat([phase.cells[column] for phase in series.values()]).fillna(0)
    low, high = (0, 1) if column == "probability" else (values.min(), values.max())
    for panel, phase in zip(axes, series.values(), strict=True):
        cells = phase.cells.pivot(index=phase.y, columns=phase.x, values=column)
        shown = cells.reindex(index=phase.steps[phase.y], columns=phase.steps[phase.x]).to_numpy(float)
        image = panel.imshow(shown, "cividis", origin="lower", aspect="auto", vmin=low, vmax=high)
        room = max(int((panel_width(panel) - 0.4) / _NUMBER_INCHES), 2)
        numbered = shown.shape[1] <= room and len(shown) <= _MOST_NUMBERED_ROWS
        for (row, step), value in np.ndenumerate(shown if numbered else []):
            text = typeset(value, ".2g" if column == "probability" else "z.0f")
            colour = "white" if value < (low + high) / 2 else "black"
            # The cell's own colour dims the frontier where it runs behind the number.
            backing = {"facecolor": image.cmap(image.norm(value)), "alpha": 0.7, "linewidth": 0, "pad": 0.5}
            panel.text(step, row, text, ha="center", va="center", fontsize=SMALL, color=colour, bbox=backing)
        for axis, key, most in ((panel.xaxis, phase.x, room), (panel.yaxis, phase.y, _MOST_NUMBERED_ROWS)):
            every = -(-len(phase.steps[key]) // most)
            axis.set_ticks(
                range(0, len(phase.steps[key]), every), [as_text(step) for step in phase.steps[key][::every]]
            )
        _draw_frontier(panel, phase, in_cells=True, color="#EE3377", marker="o", markersize=3)
        panel.set(xlabel=quantity(phase.x), ylabel=quantity(phase.y))
    set_titles(axes, list(series))
    label = f"Share of trials above {phase.threshold:g} dB" if column == "probability" else "Mean quality (dB)"
    figure.colorbar(image, ax=axes, label=label, aspect=8 * figure.get_figheight())
    footnote(figure, f"Line: where half the trials pass {phase.threshold:g} dB, with its 95% band.{_marks(series)}")
    return figure


@styled()
def frontiers(series: Mapping[str, PhaseMap], methods: Methods) -> Figure:
    """Every series' frontier on one pair of axes."""
    figure, (axes,) = panel_grid(1)
    for (name, phase), look in zip(series.items(), looks(methods).values(), strict=True):
        _draw_frontier(axes, phase, in_cells=False, label=name, gid="series", **look)
    axes.set(xlabel=quantity(phase.x), ylabel=quantity(phase.y))
    set_titles([axes], [f"Where half the trials pass {phase.threshold:g} dB, with 95% bands"])
    for axis, key in ((axes.xaxis, phase.x), (axes.yaxis, phase.y)):
        if phase.trials[key].dtype.kind in "iu":
            axis.set_major_locator(MaxNLocator(8, integer=True))
    axes.grid()
    legend(figure, [axes])
    footnote(figure, _marks(series).strip())
    return figure


def _marks(series: Mapping[str, PhaseMap]) -> str:
    found = {bound_by for phase in series.values() for bound_by in phase.frontier.bound_by}
    notes = "".join(f" {words}." for bound_by, (_, words) in _MARKS.items() if bound_by in found)
    if any((phase.frontier.edge == "beyond").any() for phase in series.values()):
        notes += " Hollow: it passes to the edge of the grid."
    return notes


def _draw_frontier(axes: Axes, phase: PhaseMap, in_cells: bool, **look: Any) -> None:
    if not phase.along:
        return
    frontier, steps = phase.frontier, phase.steps[phase.along]
    across = np.arange(len(frontier)) if in_cells else frontier[phase.across].to_numpy()
    middle, low, high = frontier[["frontier", "low", "high"]].to_numpy(float).T
    if in_cells:
        middle, low, high = (np.interp(values, steps, range(len(steps))) for values in (middle, low, high))
    order = 1 if phase.along == phase.y else -1
    bound = (frontier.edge == "beyond").to_numpy()
    axes.plot(*(across, middle)[::order], **look)
    axes.plot(*(across[bound], middle[bound])[::order], look["marker"], color=look["color"], markerfacecolor="white")
    arrow = ("^v" if order == 1 else "><")[not phase.falls]
    for bound_by, (marker, _) in _MARKS.items():
        marked = (frontier.bound_by == bound_by).to_numpy()
        points = (across[marked], middle[marked])[::order]
        axes.plot(*points, marker or arrow, color=look["color"], markersize=7, markeredgecolor="white")
    fill = axes.fill_between if order == 1 else axes.fill_betweenx
    fill(across, low, high, color=look["color"], alpha=0.3, linewidth=0)
