"""Running a grid, with the few extra trials that tell whether a phase map's line is bound by iterations."""

from dataclasses import replace

import numpy as np
import pandas as pd

from bench.config.grid import Grid
from bench.config.trial import ITERATIONS, Trial
from bench.publishing.folder import publish
from bench.publishing.gallery import figure_specs, view
from bench.publishing.results import Results
from bench.results.labels import MADE_FOR
from bench.running.runner import Runner, sharded
from bench.terminal import messages
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Entry, Plan
from reports.statistics.phase import phase_maps
from scenarios.errors import InputError

# Points checked along each line, and realisations at each.
_POINTS, _REALISATIONS = 3, 3


def run_grid(grid: Grid) -> Results:
    """Run what is not finished, storing each trial as it ends; check any phase map's line; and write the report."""
    plan = Plan.of(grid)
    with Runner(grid) as runner:
        if not runner.unfinished(sharded(grid.trials, grid.settings.shard)):
            plan = replace(plan, extra=_finished_extra(runner.ledger, plan))
        runner.run(grid.trials, plan)
        if plan.extra is None and not grid.settings.shard:
            runner.submit(extra := _doubled_along_frontiers(grid, runner.ledger.frame(plan.trials)))
            runner.ledger.save_plan(plan := plan.with_extra(extra))
            if runner.running:
                messages.print(f"{grid.name}: {runner.running} more, just past the frontier with twice the iterations")
                runner.wait()
    return publish(runner.ledger, plan, grid.settings.folder)


def _finished_extra(ledger: Ledger, plan: Plan) -> list[Entry] | None:
    """The last command's extra trials, if they serve this plan and have their scores. Choosing them anew is slow."""
    last = ledger.last_plan()
    if not last or replace(last, command="", extra=None).to_json() != replace(plan, command="").to_json():
        return None
    return last.extra if (ledger.frame(last.extra).status == "ok").sum() == len(last.extra or ()) else None


def _doubled_along_frontiers(grid: Grid, trials: pd.DataFrame) -> list[Trial]:
    """Trials just past each phase map's line, with twice the iterations. `trials` is the grid's frame."""
    by_key, threshold, extra = {trial.key: trial for trial in grid.trials}, grid.settings.threshold, []
    for spec in figure_specs(trials, Plan.of(grid)):
        if spec.kind != "phase_map" or ITERATIONS in (spec.x, spec.y) or not {spec.x, spec.y} <= set(trials):
            continue
        for name, phase in phase_maps(view(trials, spec), str(spec.x), str(spec.y), threshold).items():
            crossed = phase.frontier[phase.frontier.edge == ""]
            spread = np.unique(np.linspace(0, len(crossed) - 1, min(_POINTS, len(crossed))).round())
            for value, frontier in crossed.iloc[spread][[phase.across, "frontier"]].itertuples(index=False):
                row = phase.trials[phase.trials[phase.across] == value].drop_duplicates(["seed", "pooled"])
                for trial in map(by_key.__getitem__, row.trial[:_REALISATIONS]):
                    if doubled := _doubled(trial, str(phase.along), phase.just_past(frontier), phase.falls):
                        extra.append(doubled.as_extra({"series": name, phase.across: value, MADE_FOR: threshold}))
    return extra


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
