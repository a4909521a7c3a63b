"""The few extra trials that tell whether a phase map's line is bound by iterations."""

from dataclasses import replace

import numpy as np
import pandas as pd

from bench.config.grid import Grid, Trial
from bench.publishing.selection import figure_specs, view
from bench.studies.frontier.variants import ITERATIONS, is_iterative, variant
from bench.tracking.plan import EXTRA_LABEL, Plan
from scenarios.errors import InputError

# Points checked along each line, and realisations at each.
_POINTS, _REALISATIONS = 3, 3


def doubled_along_frontiers(grid: Grid, trials: pd.DataFrame) -> list[Trial]:
    """Trials just past each phase map's line, with twice the iterations. `trials` is the grid's frame."""
    specs = [spec for spec in figure_specs(trials, Plan.of(grid)) if spec.kind == "phase_map"]
    if not specs:
        return []
    from bench.publishing.figures.phase_map import series_of

    by_key, threshold, extra = {trial.key: trial for trial in grid.trials}, grid.settings.threshold, []
    for spec in specs:
        if ITERATIONS in (spec.x, spec.y) or not {spec.x, spec.y} <= set(trials):
            continue
        for name, phase in series_of(view(trials, spec), spec, threshold).items():
            crossed = phase.frontier[phase.frontier.edge == ""]
            spread = np.unique(np.linspace(0, len(crossed) - 1, min(_POINTS, len(crossed))).round())
            for value, frontier in crossed.iloc[spread][[phase.across, "frontier"]].itertuples(index=False):
                row = phase.trials[phase.trials[phase.across] == value].drop_duplicates(["seed", "pooled"])
                for trial in map(by_key.__getitem__, row.trial[:_REALISATIONS]):
                    if doubled := _doubled(trial, str(phase.along), phase.just_past(frontier), phase.falls):
                        labels = {"series": name, phase.across: value, EXTRA_LABEL: threshold}
                        extra.append(replace(doubled, labels={**doubled.labels, **labels}))
    return extra


def _doubled(trial: Trial, key: str, value: float, falls: bool) -> Trial | None:
    """None if the trial has no such key or no iterations, or if its other keys forbid that value."""
    if key not in trial.config or not is_iterative(trial, key):
        return None
    if isinstance(trial.config[key], int):
        value = np.ceil(value) if falls else np.floor(value)
    doubled = variant(trial, key, float(f"{value:.4g}"), doublings=1)
    try:
        doubled.components[key.partition(".")[0]].build()
    except InputError:
        return None
    return doubled
