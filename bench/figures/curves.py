"""Figures that compare contenders by lines and points."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from bench.config.figures import FigureSpec
from bench.publishing.gallery import MOST_CONTENDERS, Gallery, first_realisation, readable
from bench.trial.evaluation import DECAY, SECTIONS
from reports.figures import conditions, curves
from reports.wording import noun


def draw_line(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """Quality against one key."""
    if len(scored := readable(trials)):
        caption = f"Mean {noun(gallery.goal.metric)} against the {noun(str(spec.x))}, with its 95% confidence interval."
        gallery.add(f"quality_by_{spec.x}", caption, curves.by_key, scored, str(spec.x), gallery.goal.metric)


def draw_convergence(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """Quality against iteration."""
    scored, histories = readable(trials), dict[str, dict[str, Any]]()
    for row in first_realisation(scored):
        histories.setdefault(row.case, {})[row.contender] = gallery.ledger.curve(row.run_id)
    if all(len(history) == 1 for own in histories.values() for history in own.values()):
        gallery.notices.append("No convergence figure: no trial has a curve. Run again with score_every=1 force=true.")
        return
    caption = f"Quality against iteration, for seed {scored.seed.iloc[0]}. A level line is a method with one result."
    methods = dict(zip(scored.contender, scored.method, strict=True))
    gallery.add("convergence_by_iteration", caption, curves.by_iteration, histories, methods)


def draw_clock(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """Convergence by the clock."""
    _add_curves(gallery, trials, "curve", curves.by_clock, "convergence_by_clock")


def draw_frequency(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """Quality by frequency."""
    _add_curves(gallery, trials, "spectra", curves.by_frequency, "quality_by_frequency")


def draw_pareto(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """Quality against time."""
    if len(scored := readable(trials)):
        caption = "Mean quality against mean time. Nothing is both faster and better than a method on the grey line."
        gallery.add("quality_against_time", caption, curves.quality_against_time, scored)


def draw_decay(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """Singular values and curvelet coefficients of frequency slices."""
    by_case = {row.case: gallery.ledger.arrays(row.run_id, DECAY) for row in first_realisation(readable(trials))}
    if bare := [case for case, magnitudes in by_case.items() if not magnitudes]:
        gallery.notices.append(
            f"The decay figure leaves out {', '.join(bare)}: no curves were stored, as when a trial is reused from "
            "a study that drew none. Run again with force=true."
        )
    series: dict[str, dict[str, Any]] = {}
    for case, magnitudes in by_case.items():
        for name, values in magnitudes.items():
            panel, _, hertz = name.rpartition(", ")
            series.setdefault(panel, {})[f"{case}, {hertz}"] = values
    if series:
        gallery.add("decay", "Sorted magnitudes of pseudo-deblended frequency slices.", curves.decay, series)


def draw_conditions(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """Quality against the strength of each field condition."""
    means = conditions.means(trials)
    if means.empty:
        gallery.notices.append("No conditions figure: it needs trials with one field condition at a time.")
        return
    gallery.add_table("conditions", means)
    gallery.answers |= conditions.answers(means)
    if means.contender.nunique() <= MOST_CONTENDERS:
        caption = "Quality against the strength of each condition: the mean over data and realisations."
        gallery.add("conditions", caption, conditions.by_strength, means)


def _add_curves(gallery: Gallery, trials: pd.DataFrame, part: str, plot: Callable[..., Any], name: str) -> None:
    scored = readable(trials)
    series: dict[str, dict[str, Any]] = {}
    for row in first_realisation(scored):
        if arrays := gallery.ledger.arrays(row.run_id, SECTIONS):
            series.setdefault(row.case, {})[row.contender] = arrays[part]
    if series:
        caption = f"{name.replace('_', ' ').capitalize()}, for seed {scored.seed.iloc[0]}."
        gallery.add(name, caption, plot, series, dict(zip(scored.contender, scored.method, strict=True)))
