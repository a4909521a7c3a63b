"""Phase-transition maps: where, over two config keys, a method succeeds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reports.plain import Array
from reports.statistics.limits import FAILURE_MARGIN, first_crossing, last_pass, median_bounds
from reports.wording import series_names, setting

# The band is looked for at this many points from each cell to the next.
_BETWEEN_CELLS = 16
# Iterations are doubled this far past the frontier: a fraction of a ratio, or else of the grid's range.
_PAST = 0.05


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
            frontier = first_crossing(steps, medians)
            low, high = (np.nan, np.nan) if np.isnan(frontier) else _band(steps, margins, frontier)
            edge = "never" if np.isnan(frontier) else "beyond" if last_pass(medians) == len(steps) - 1 else ""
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


def _band(steps: Array, margins: Array, frontier: float) -> tuple[float, float]:
    """Of (realisations, steps) margins. Each realisation is interpolated between cells, and then the median bounded."""
    cells = np.arange(len(steps))
    fine = np.linspace(0, cells[-1], 1 + _BETWEEN_CELLS * cells[-1])
    between = np.array([np.interp(fine, cells, own) for own in margins])
    lower, upper = np.array([median_bounds(own[~np.isnan(own)]) for own in between.T]).T
    known = ~np.isnan(lower)
    if not known.any():
        return np.nan, np.nan
    places = np.interp(fine[known], cells, steps)
    ends = [frontier, *np.nan_to_num([first_crossing(places, bound[known]) for bound in (lower, upper)], nan=places[0])]
    return min(ends), max(ends)


def phase_maps(
    trials: pd.DataFrame, x: str, y: str, threshold: float, doubled: pd.DataFrame | None = None
) -> dict[str, PhaseMap]:
    """A map for each contender and case. `doubled` has the trials that check their iterations, by `series`."""
    trials = trials[trials.status != "n/a"]
    if trials.empty or trials[[x, y]].isna().all().any():
        return {}
    for key in (x, y):
        # A method that lacks an axis's key gives the same result all along that axis.
        lacking, values = trials[trials[key].isna()], trials[key].dropna().unique()
        trials = pd.concat([trials.dropna(subset=key), *(lacking.assign(**{key: value}) for value in values)])
    trials = trials.reset_index(drop=True).infer_objects()
    checks = {}
    if doubled is not None and {"series", x, y} <= set(doubled):
        checks = dict(list(doubled.groupby("series")))
    groups = trials.groupby(series_names(trials), sort=False)
    return {str(name): PhaseMap(own, x, y, threshold, checks.get(name)) for name, own in groups}
