"""Running a grid, with the extra trials that narrow a phase map's line and tell whether iterations bound it."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from bench.config.figures import FigureSpec
from bench.config.grid import Grid
from bench.config.trial import ITERATIONS, Trial
from bench.limits.pursuit import Pursuit, pursue
from bench.limits.search import Effort, Search
from bench.publishing.folder import publish
from bench.publishing.gallery import figure_specs, view
from bench.publishing.results import Results
from bench.results.labels import MADE_FOR
from bench.running.runner import Runner, sharded
from bench.terminal import messages, progress_bar
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Entry, Plan, entries_of
from reports.statistics.limits import Axis
from reports.statistics.phase import PRECISION, PhaseMap, phase_maps
from scenarios.errors import InputError

# Points checked along each line, and realisations at each.
_POINTS, _REALISATIONS = 3, 3


def run_grid(grid: Grid) -> Results:
    """Run what is not finished, storing each trial as it ends; check any phase map's line; and write the report."""
    plan = Plan.of(grid)
    places = pd.DataFrame(trial.labels.columns for trial in grid.trials)
    specs = [
        spec for spec in figure_specs(places, plan) if spec.kind == "phase_map" and {spec.x, spec.y} <= set(places)
    ]
    if specs:
        grid.require_threshold()
    with Runner(grid) as runner:
        if not runner.unfinished(sharded(grid.trials, grid.settings.shard)):
            plan = replace(plan, extra=_finished_extra(runner.ledger, plan))
        runner.run(grid.trials, plan)
        if plan.extra is None and not grid.settings.shard:
            extra = [trial for spec in specs for trial in _Map(grid, spec, runner).extra_trials()]
            runner.ledger.save_plan(plan := plan.with_extra(extra))
    return publish(runner.ledger, plan, grid.settings.folder)


def _finished_extra(ledger: Ledger, plan: Plan) -> list[Entry] | None:
    """The last command's extra trials, if they serve this plan and have their scores. Choosing them anew is slow."""
    last = ledger.last_plan()
    if not last or replace(last, command="", extra=None).to_json() != replace(plan, command="").to_json():
        return None
    return last.extra if (ledger.frame(last.extra).status == "ok").sum() == len(last.extra or ()) else None


class _Map:
    """The extra trials of one phase-map figure, whose cells are finished."""

    def __init__(self, grid: Grid, spec: FigureSpec, runner: Runner) -> None:
        self._grid, self._spec, self._runner = grid, spec, runner
        self._cells = {trial.key: trial for trial in grid.trials}

    def extra_trials(self) -> list[Trial]:
        between = self._narrow() if self._grid.settings.refine else []
        return between + ([] if ITERATIONS in (self._spec.x, self._spec.y) else self._double(between))

    def _narrow(self) -> list[Trial]:
        """Search within the band of each crossing whose cells lie far apart, unless its key takes whole numbers."""
        pursuits, before = [], self._runner.trials_run
        for name, phase in self._series([]).items():
            wide = phase.frontier[(phase.frontier.edge == "") & ~phase.frontier.narrowed]
            for value, low, high in wide[[phase.across, "low", "high"]].itertuples(index=False):
                realisations, key = self._realisations(name, phase, value), str(phase.along)
                if isinstance(realisations[0].config.get(key), float):
                    search = narrowing(phase, low, high, len(realisations))
                    pursuits.append(Pursuit(search, realisations, key, self._grid.goal))
        if not pursuits:
            return []
        self._runner.submit([trial for pursuit in pursuits for trial in pursuit.batch])
        with progress_bar("crossings narrowed") as progress:
            progress(0, len(pursuits))
            for done, _ in enumerate(pursue(pursuits, self._runner), 1):
                progress(done, len(pursuits))
        if count := self._runner.trials_run - before:
            messages.print(
                f"{self._grid.name}: {count:,} more trials narrowed the frontier; refine=false leaves them out"
            )
        return [trial for pursuit in pursuits for trial in pursuit.trials if trial.key not in self._cells]

    def _double(self, between: list[Trial]) -> list[Trial]:
        """Run a few trials just past each line, with twice the iterations."""
        extra = []
        for name, phase in self._series(between).items():
            crossed = phase.frontier[phase.frontier.edge == ""]
            spread = np.unique(np.linspace(0, len(crossed) - 1, min(_POINTS, len(crossed))).round())
            for value, frontier in crossed.iloc[spread][[phase.across, "frontier"]].itertuples(index=False):
                for trial in self._realisations(name, phase, value)[:_REALISATIONS]:
                    if doubled := _doubled(trial, str(phase.along), phase.just_past(frontier), phase.falls):
                        extra.append(doubled)
        self._runner.submit(extra)
        if count := self._runner.running:
            messages.print(f"{self._grid.name}: {count} more, just past the frontier with twice the iterations")
        self._runner.wait()
        return extra

    def _series(self, extra: list[Trial]) -> dict[str, PhaseMap]:
        cells, between = (self._runner.ledger.frame(entries_of(trials)) for trials in (self._grid.trials, extra))
        return phase_maps(view(cells, self._spec), str(self._spec.x), str(self._spec.y), self._grid.goal, between)

    def _realisations(self, name: str, phase: PhaseMap, value: Any) -> list[Trial]:
        """Of one row of a map, with the labels by which that map knows its own extra trials."""
        goal, row = self._grid.goal, phase.trials[phase.trials[phase.across] == value]
        marks = {"series": name, phase.across: value, MADE_FOR: goal.threshold, "made_for_metric": goal.metric}
        return [self._cells[key].as_extra(marks) for key in row.drop_duplicates(["seed", "pooled"]).trial]


def narrowing(phase: PhaseMap, low: float, high: float, realisations: int) -> Search:
    """The search of `frontier`, between two of a map's values."""
    is_ratio = str(phase.along).endswith("ratio") and low > 0
    precision = PRECISION if is_ratio else min(phase.tolerance(low) / (high - low), 1)
    return Search(Axis(low, high, is_ratio, precision=precision, falls=phase.falls), Effort(realisations=realisations))


def _doubled(trial: Trial, key: str, value: float, falls: bool) -> Trial | None:
    """None if the trial has no such key or no iterations, or if its other keys forbid that value."""
    if key not in trial.config or not trial.is_iterative(key):
        return None
    if isinstance(trial.config[key], int):
        value = np.ceil(value) if falls else np.floor(value)
    doubled = trial.moved(key, float(f"{value:.4g}"), doublings=1)
    try:
        doubled.components[key.partition(".")[0]].build()
    except InputError:
        return None
    return doubled
