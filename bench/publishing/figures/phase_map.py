"""The probability of success and the mean quality over two keys, with the 50% frontier."""

import pandas as pd

from bench.config.study import FigureSpec
from bench.publishing.gallery import MOST_CASES, Gallery
from reports import phase
from reports.wording import in_words


def series_of(
    trials: pd.DataFrame, spec: FigureSpec, threshold: float, doubled: pd.DataFrame | None = None
) -> dict[str, phase.PhaseMap]:
    """A map for each contender and case. `doubled` has the trials that check their iterations, by `series`."""
    x, y = str(spec.x), str(spec.y)
    trials = trials[trials.status != "n/a"]
    if trials.empty or trials[[x, y]].isna().all().any():
        return {}
    for key in (x, y):
        # A method that lacks an axis's key gives the same result all along that axis.
        lacking, values = trials[trials[key].isna()], trials[key].dropna().unique()
        trials = pd.concat([trials.dropna(subset=key), *(lacking.assign(**{key: value}) for value in values)])
    trials = trials.reset_index(drop=True).infer_objects()
    names = trials.contender + ("" if trials.case.nunique() == 1 else " on " + trials.case)
    checks = {}
    if doubled is not None and {"series", x, y} <= set(doubled):
        checks = dict(list(doubled.groupby("series")))
    groups = trials.groupby(names, sort=False)
    return {str(name): phase.PhaseMap(own, x, y, threshold, checks.get(name)) for name, own in groups}


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    threshold = gallery.threshold
    series = series_of(trials, spec, threshold, gallery.extra)
    if not series:
        return
    gallery.answers |= {name: one.answer() for name, one in series.items()}
    if len(series) > 1:
        best = max(series, key=lambda name: series[name].reach)
        gallery.headline = f"Of {len(series)} maps, {in_words(best)} goes furthest: {gallery.answers[best]}"
    for name, part in (("phase_map", "cells"), ("frontier", "frontier")):
        table = pd.concat({label: getattr(one, part) for label, one in series.items()}, names=["series", None])
        gallery.add_table(name, table.reset_index("series"))
    if len(series) <= MOST_CASES:
        caption = f"The share of realisations above {threshold:g} dB. A failed trial counts against its cell."
        gallery.add("phase_map", caption, phase.maps, series, "probability")
        gallery.add("mean_quality_map", "Mean quality of the trials that finished.", phase.maps, series, "mean_q_db")
    if all(one.along for one in series.values()):
        methods = {name: one.trials.method.iloc[0] for name, one in series.items()}
        gallery.add("frontier", "The 50% frontier.", phase.frontiers, series, methods)
