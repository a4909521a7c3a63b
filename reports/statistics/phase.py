"""Phase-transition maps: where, over two config keys, a method succeeds."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from reports.statistics.goal import FAILURE_MARGIN, Goal
from reports.statistics.limits import ENOUGH, Curve
from reports.wording import series_names

# A crossing is narrowed to this, and iterations are doubled this far past it: a share of a ratio, or else of the range.
PRECISION = 0.05


@dataclass(frozen=True)
class PhaseMap:
    """One series' trials over the keys `x` and `y`. A trial without a score is a failure.

    Attributes:
        extra: trials between the cells. Those with `doublings` 0 narrow a crossing, and the others lie just past one,
            with twice the iterations. `made_for_db` and `made_for_metric` give the goal that each was chosen for.
    """

    trials: pd.DataFrame
    x: str
    y: str
    goal: Goal
    extra: pd.DataFrame | None = None

    @cached_property
    def steps(self) -> dict[str, list[Any]]:
        """The values of each axis: in order if they are numbers."""
        found = {key: list(self.trials[key].unique()) for key in (self.x, self.y)}
        return {key: sorted(values) if self._is_numeric(key) else values for key, values in found.items()}

    @cached_property
    def cells(self) -> pd.DataFrame:
        """A row for each cell that has trials."""
        scores = self.trials[self.goal.metric]
        trials = self.trials.assign(success=self.goal.margin(scores) > 0, fault=scores.isna(), score=scores)
        cells = trials.groupby([self.x, self.y]).agg(
            trials=("success", "size"),
            faults=("fault", "sum"),
            probability=("success", "mean"),
            mean_q_db=("q_db", "mean"),
            mean=("score", "mean"),
        )
        return cells.reset_index().assign(threshold_db=self.goal.threshold, metric=self.goal.metric)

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
        """Whether the score worsens as `along` rises."""
        means = self._margins(self.trials).groupby(self.trials[self.along]).mean()
        return bool(means.iloc[0] >= means.iloc[-1])

    @cached_property
    def frontier(self) -> pd.DataFrame:
        """For each value of `across`, the value of `along` where half the trials first stop succeeding.

        That is where the median score meets the threshold, on a straight line between the two values that bracket it.
        Scores may fall off a cliff anywhere between two values, so the 95% band runs from the last value that surely
        passes to the first that surely fails, or else to the grid's edge. The frontier says more than that band only
        where it is `narrowed`. `edge` is `beyond` where the hardest cell still succeeds, so that the frontier is only
        a bound, and `never` where no cell does. `bound_by` is then `range`; otherwise see `_bound_by`.
        """
        rows = []
        for value in self.steps[self.across] if self.along else []:
            curve, sign = self.curve(value), 1 if self.falls else -1
            frontier, last = sign * curve.crossing, curve.last_pass
            edge = "never" if last is None else "beyond" if last == len(curve.places) - 1 else ""
            band = np.where(np.isnan(curve.bracket), curve.places[[0, -1]], curve.bracket)
            low, high = (np.nan, np.nan) if last is None else sorted(sign * band)
            narrowed = not edge and (
                np.diff(curve.places)[last] <= self.tolerance(frontier) or self._is_for_goal(self._extra(value, 0))
            )
            bound_by = "range" if edge else self._bound_by(value, frontier)
            rows.append((value, self.along, frontier, low, high, edge, self.goal.threshold, bound_by, narrowed))
        columns = [self.across, "key", "frontier", "low", "high", "edge", "threshold_db", "bound_by", "narrowed"]
        return pd.DataFrame(rows, columns=columns)

    def curve(self, value: Any) -> Curve:
        """The margins at one value of `across`. Its places are the values of `along`, negated unless it `falls`."""
        cells = self.trials[self.trials[self.across] == value]
        trials = pd.concat([cells, extra]) if len(extra := self._extra(value, 0)) else cells
        trials = trials.assign(
            margin=self._margins(trials).to_numpy(), place=trials[self.along] * (1 if self.falls else -1)
        )
        by_realisation = trials.groupby(["place", "seed", "pooled"]).margin.mean()
        margins = {float(place): list(own) for place, own in by_realisation.groupby("place")}
        fewest = cells.drop_duplicates([self.along, "seed", "pooled"]).groupby(self.along).size().min()
        return Curve(margins, min(ENOUGH, fewest))

    def tolerance(self, frontier: float) -> float:
        """PRECISION, in the units of `along`."""
        assert self.along
        first, *_, last = self.steps[self.along]
        return PRECISION * (frontier if self.along.endswith("ratio") else last - first)

    def just_past(self, frontier: float) -> float:
        """A little way past `frontier` along the harder direction, but within the grid."""
        steps, distance = self.steps[str(self.along)], self.tolerance(frontier)
        return float(np.clip(frontier + (distance if self.falls else -distance), steps[0], steps[-1]))

    @cached_property
    def furthest(self) -> pd.Series | None:
        """The row of `frontier` that goes furthest in the harder direction; None if it is nowhere."""
        reached = self.frontier.dropna(subset="frontier")
        return reached.loc[(reached.frontier * (1 if self.falls else -1)).idxmax()] if len(reached) else None

    def _bound_by(self, value: Any, frontier: float) -> str:
        """`iterations` if the doubled trials past the frontier succeed, `method` if not, and empty without any."""
        doubled = self._extra(value, 1)
        doubled = doubled[(doubled[self.along] > frontier) == self.falls]
        if (self._margins(doubled) > 0).mean() > 0.5:
            return "iterations"
        # Those made for another threshold may lie too far out for a failure to say anything.
        return "method" if self._is_for_goal(doubled) else ""

    def _extra(self, value: Any, doublings: int) -> pd.DataFrame:
        extra = self.extra
        return (
            self.trials[:0] if extra is None else extra[(extra[self.across] == value) & (extra.doublings == doublings)]
        )

    def _is_for_goal(self, extra: pd.DataFrame) -> bool:
        made_for = (
            extra.reindex(columns=["made_for_db", "made_for_metric"])
            .astype({"made_for_metric": object})
            .fillna({"made_for_metric": "q_db"})
        )
        return bool((made_for == [self.goal.threshold, self.goal.metric]).all(axis=1).any())

    def _margins(self, trials: pd.DataFrame) -> pd.Series:
        margins = self.goal.margin(trials.reindex(columns=[self.goal.metric])[self.goal.metric])
        return margins.fillna(np.fmin(margins.min(), -FAILURE_MARGIN))

    def _is_numeric(self, key: str) -> bool:
        return self.trials[key].dtype.kind in "fiu"


def phase_maps(
    trials: pd.DataFrame, x: str, y: str, goal: Goal, extra: pd.DataFrame | None = None
) -> dict[str, PhaseMap]:
    """A map for each contender and case. `extra` has the trials between their cells, by `series`."""
    trials = trials[trials.status != "n/a"]
    trials = trials if goal.metric in trials else trials.assign(**{goal.metric: np.nan})
    if trials.empty or trials[[x, y]].isna().all().any():
        return {}
    for key in (x, y):
        # A method that lacks an axis's key gives the same result all along that axis.
        lacking, values = trials[trials[key].isna()], trials[key].dropna().unique()
        trials = pd.concat([trials.dropna(subset=key), *(lacking.assign(**{key: value}) for value in values)])
    trials = trials.reset_index(drop=True).infer_objects()
    checks = {}
    if extra is not None and {"series", x, y} <= set(extra):
        checks = dict(list(extra.groupby("series")))
    groups = trials.groupby(series_names(trials), sort=False)
    return {str(name): PhaseMap(own, x, y, goal, checks.get(name)) for name, own in groups}
