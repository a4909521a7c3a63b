"""Phase-transition maps: where, over two config keys, a method succeeds."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports.style import Array, Methods, as_text, legend, looks, panel_grid, quantity, styled, wrapped

_RESAMPLES = 1000
# A trial with no score counts as this many decibels short of the threshold, or as the worst score if that is lower.
_FAILURE_MARGIN = 20.0
_MOST_ANNOTATED = 150


@dataclass(frozen=True)
class PhaseMap:
    """One series' trials over the keys `x` and `y`. Success is a q_db above `threshold`; a fault is a failure."""

    trials: pd.DataFrame
    x: str
    y: str
    threshold: float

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
        resolves a transition sharper than the grid. The band is a bootstrap over realisations. `edge` is `beyond`
        where the hardest cell still succeeds, so that the frontier is only a bound, and `never` where no cell does.
        """
        rows = []
        rng = np.random.default_rng(0)
        for value in self.steps[self.across] if self.along else []:
            own = self.trials.assign(score=self._scores)[self.trials[self.across] == value]
            scores = own.pivot_table("score", ["seed", "pooled"], self.along).sort_index(axis=1, ascending=self.falls)
            steps, margins = scores.columns.to_numpy(float), scores.to_numpy() - self.threshold
            medians = np.nanmedian(margins, axis=0)
            resampled = np.where(np.isnan(margins), medians, margins)[
                rng.integers(len(margins), size=(_RESAMPLES, len(margins)))
            ]
            frontier, low, high = np.nan, np.nan, np.nan
            if (medians > 0).any():
                frontier = _crossing(steps, medians[None])[0]
                if len(margins) > 1:
                    low, high = np.percentile(_crossing(steps, np.median(resampled, axis=1)), [2.5, 97.5])
            edge = "never" if np.isnan(frontier) else "beyond" if medians[-1] > 0 else ""
            rows.append((value, self.along, frontier, low, high, edge, self.threshold))
        return pd.DataFrame(rows, columns=[self.across, "key", "frontier", "low", "high", "edge", "threshold_db"])

    def answer(self) -> str:
        """The frontier's furthest point, in words."""
        reached = self.frontier.dropna(subset="frontier")
        if reached.empty:
            passed = (self.cells.probability > 0.5).sum()
            return f"most trials pass {self.threshold:g} dB in {passed} of {len(self.cells)} cells."
        best = reached.loc[(reached.frontier * (1 if self.falls else -1)).idxmax()]
        band = f" (95% band {best.low:.3g} to {best.high:.3g})" if pd.notna(best.low) else ""
        return (
            f"half the trials pass {self.threshold:g} dB {'up' if self.falls else 'down'} to {self.along} = "
            f"{best.frontier:.3g}{', the edge of the grid' if best.edge else band}, "
            f"at {self.across} = {as_text(best[self.across])}."
        )

    @cached_property
    def _scores(self) -> pd.Series:
        return self.trials.q_db.fillna(np.fmin(self.trials.q_db.min(), self.threshold - _FAILURE_MARGIN))

    def _is_numeric(self, key: str) -> bool:
        return self.trials[key].dtype.kind in "fiu"


def _crossing(steps: Array, margins: Array) -> Array:
    """For each row of (rows, steps), where it last falls through zero; an end of `steps` if it does not."""
    passing = margins > 0
    last = len(steps) - 1 - passing[:, ::-1].argmax(axis=1)
    following = np.minimum(last + 1, len(steps) - 1)
    above, below = (margins[np.arange(len(margins)), index] for index in (last, following))
    fraction = above / np.where(above == below, np.inf, above - below)
    return np.where(passing.any(axis=1), steps[last] + fraction * (steps[following] - steps[last]), steps[0])


@styled()
def maps(series: Mapping[str, PhaseMap], column: str) -> Figure:
    """A panel for each series, of its cells' `probability` or `mean_q_db`, under its frontier."""
    figure, axes = panel_grid(len(series), size=(4.2, 3.6), margin=0.9)
    values = pd.concat([phase.cells[column] for phase in series.values()]).fillna(0)
    low, high = (0, 1) if column == "probability" else (values.min(), values.max())
    for panel, (name, phase) in zip(axes, series.items(), strict=True):
        cells = phase.cells.pivot(index=phase.y, columns=phase.x, values=column)
        shown = cells.reindex(index=phase.steps[phase.y], columns=phase.steps[phase.x]).to_numpy(float)
        image = panel.imshow(shown, "cividis", origin="lower", aspect="auto", vmin=low, vmax=high)
        for (row, step), value in np.ndenumerate(shown if shown.size <= _MOST_ANNOTATED else []):
            text = "–" if np.isnan(value) else f"{value:.2g}" if column == "probability" else f"{value:.0f}"
            colour = "white" if value < (low + high) / 2 else "black"
            panel.text(step, row, text, ha="center", va="center", fontsize=7, color=colour)
        for axis, key in ((panel.xaxis, phase.x), (panel.yaxis, phase.y)):
            every = 1 + len(phase.steps[key]) // 16
            axis.set_ticks(
                range(0, len(phase.steps[key]), every), [as_text(step) for step in phase.steps[key][::every]]
            )
        _draw_frontier(panel, phase, in_cells=True, color="#EE3377", marker="o", markersize=3)
        panel.set(title=wrapped(name), xlabel=quantity(phase.x), ylabel=quantity(phase.y))
    label = f"Share of trials above {phase.threshold:g} dB" if column == "probability" else "Mean quality (dB)"
    figure.colorbar(image, ax=axes, label=label)
    figure.supxlabel("Line: where half the trials succeed, with its 95% band", fontsize="small")
    return figure


@styled()
def frontiers(series: Mapping[str, PhaseMap], methods: Methods) -> Figure:
    """Every series' frontier on one pair of axes."""
    figure, (axes,) = panel_grid(1, margin=1.6)
    for (name, phase), look in zip(series.items(), looks(methods).values(), strict=True):
        _draw_frontier(axes, phase, in_cells=False, label=name, gid="series", **look)
    axes.set(xlabel=quantity(phase.x), ylabel=quantity(phase.y))
    axes.set_title(
        f"Where half the trials pass {phase.threshold:g} dB, with 95% bands\nHollow: at the edge of the grid"
    )
    axes.grid()
    legend(figure, [axes])
    return figure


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
    fill = axes.fill_between if order == 1 else axes.fill_betweenx
    fill(across, low, high, color=look["color"], alpha=0.3, linewidth=0)
