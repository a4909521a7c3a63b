"""Publishing stored trials again, with other thresholds or axes."""

from dataclasses import dataclass, replace
from math import isfinite
from typing import Literal

import pandas as pd

from bench.config.figures import Appearance, FigureSpec, GatherOptions
from bench.config.settings import Location
from bench.keys import parameters, unknown
from bench.publishing.folder import publish
from bench.publishing.results import Results
from bench.tracking.ledger import stored_ledgers
from bench.tracking.plan import Plan
from reports.columns import further_metrics, is_lower_better, is_score
from scenarios.errors import require


@dataclass(frozen=True, kw_only=True)
class ReportOptions(Location):
    """The keys of `report`.

    Attributes:
        threshold, metric: what counts as success in maps; by default the run's.
        x, y: swept keys to draw a map over, in place of the study's figures; `x` alone draws lines.
        all: show every current trial stored under a name, and not only the last command's.
        width: of the figures: a journal's single column, 85 mm, or both, 175 mm.
        clip, time_gain, error_gain, fk, similarity: how gathers are shown; by default as the study shows them.
    """

    threshold: float | None = None
    metric: str | None = None
    x: str | None = None
    y: str | None = None
    all: bool = False
    width: Literal["single", "double"] = "double"
    clip: float | None = None
    time_gain: float | None = None
    error_gain: float | None = None
    fk: bool | None = None
    similarity: bool | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require(self.x or not self.y, "y needs x; give both, as in x=scenario.ratio y=method.rank")
        require(not self.x or self.x != self.y, "x and y must be different keys")
        require(isfinite(self.threshold or 0), "threshold must be a finite number")
        GatherOptions(**self.appearance.gathers)

    @property
    def appearance(self) -> Appearance:
        given = {key: value for key in parameters(GatherOptions) if (value := getattr(self, key)) is not None}
        return Appearance(1 if self.width == "single" else 2, given)


def rebuild(options: ReportOptions) -> dict[str, Results]:
    published = {}
    for name, ledger in stored_ledgers(options, [options.name] if options.name else None).items():
        plan = ledger.plan(options.all)
        if options.metric not in (None, plan.metric):
            plan = _by_metric(plan, ledger.frame(plan.trials), str(options.metric), options.threshold)
        if options.threshold is not None:
            plan = replace(plan, threshold=options.threshold)
        if options.x:
            figure = FigureSpec("phase_map" if options.y else "line", options.x, options.y)
            # A search's trials with more iterations go by their contender's name, and must not be averaged with it.
            plan = replace(plan, figures=(figure,), trials=[one for one in plan.trials if not one[1].doublings])
        if plan.trials:
            published[name] = publish(ledger, plan, options.folder, options.appearance)
    require(published, "the store holds no trials; make some with deblend-bench run")
    return published


def _by_metric(plan: Plan, trials: pd.DataFrame, metric: str, threshold: float | None) -> Plan:
    scores = [name for name in trials if is_score(name) or name in further_metrics(trials)]
    if metric not in scores:
        raise unknown("metric of these trials", metric, scores)
    require(threshold is not None or metric.startswith("q_"), f"give a threshold= in the units of {metric}")
    return replace(plan, metric=metric, lower_is_better=is_lower_better(metric, trials))
