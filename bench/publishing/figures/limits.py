"""The limits that `frontier` searched for: limits.csv, their bars, the trials behind them, and the frontier curve."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from bench.config.labels import SIDES, joined
from bench.config.study import FigureSpec
from bench.publishing.figures._survey_plans import add_pictures, with_plans
from bench.publishing.gallery import MOST_CASES, MOST_CONTENDERS, Gallery
from reports import limit_figures, limit_tables, survey_plans
from reports.limits import FAILURE_MARGIN, Axis, Limit
from reports.marks import in_training
from reports.wording import noun


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    options, over = spec.options or {}, str(spec.x)
    if "axis" not in options:
        gallery.notices.append("This study is one of limits; give it to deblend-bench frontier, in place of run.")
        return
    axis = Axis(**options["axis"])
    # `report all=true` brings in the trials of other commands too.
    trials = trials[trials[over].between(axis.low, axis.high)]
    thresholds = trials.case.map(options["thresholds"]).astype(float).fillna(gallery.threshold)
    trials = trials.assign(doublings=trials.doublings.fillna(0).astype(int), threshold_db=thresholds)
    fits = trials.contender.nunique() <= MOST_CONTENDERS and trials.case.nunique() <= MOST_CASES
    limits = None
    if options["finished"]:
        swept = [key for key in trials if "." in key and key != over]
        groups = trials.groupby(list(SIDES), sort=False)
        limits = pd.DataFrame([_row(own, over, swept, axis, options) for _, own in groups])
        if gallery.threshold == options["threshold"]:
            limits = with_plans(gallery, limits)
        _describe(gallery, limits, options)
        _draw_curve(gallery, limits.assign(phrases=list(groups.phrases.first())), swept, axis)
        if fits and limits.limit.notna().any():
            # One bar says no more than the page's first sentence.
            caption = "Each limit, with its 95% interval." if len(limits) > 1 else ""
            gallery.add("limits", caption, limit_figures.bars, limits, axis)
    else:
        gallery.notices.append("The search was stopped, and has no limits yet. Run its command again to finish it.")
    if fits and trials.q_db.notna().any():
        shown = trials[[*SIDES, "method", over, "q_db", "doublings", "threshold_db"]]
        caption = "The quality of every trial of the search. A limit is where the line of medians meets the threshold."
        gallery.add("trials", caption, limit_figures.scores, shown, over, axis, limits)
    if limits is not None and "firing_table" in limits:
        add_pictures(gallery, limits)


def _row(trials: pd.DataFrame, over: str, swept: list[str], axis: Axis, options: Mapping[str, Any]) -> dict[str, Any]:
    """Of one search, whose trials are in the order that it asked for them."""
    first, scored = trials.iloc[0], trials.status == "ok"
    margins = (trials.q_db.where(scored) - trials.threshold_db).fillna(-FAILURE_MARGIN)
    if not options["oriented"]:
        at_ends = margins.groupby(trials[over]).first()
        axis = replace(axis, falls=bool(at_ends.iloc[0] >= at_ends.iloc[-1]))
    levels: dict[int, dict[float, list[float]]] = {}
    for doublings, value, margin in zip(trials.doublings, trials[over], margins, strict=True):
        levels.setdefault(doublings, {}).setdefault(axis.place(value), []).append(margin)
    found = Limit.of(axis, levels)
    if not scored.any():
        found = replace(found, bound_by="n/a" if (trials.status == "n/a").all() else "failed")
    budgets = trials[trials.doublings == found.doublings].get("iteration_budget", pd.Series([np.nan]))
    return {
        **first[[*SIDES, "method", "data", "scenario", *swept]],
        "over": over,
        "threshold_db": first.threshold_db,
        **asdict(found),
        "trials": len(trials),
        "iterations": budgets.iloc[0],
        "passes": "below" if axis.falls else "above",
        "searched_from": axis.low,
        "searched_to": axis.high,
        "in_training": bool(in_training(trials).any()),
        "faults": int((~scored).sum()),
        "reason": next(iter(trials.reason[~scored]), ""),
    }


def _describe(gallery: Gallery, limits: pd.DataFrame, options: Mapping[str, Any]) -> None:
    gallery.limits = limits
    gallery.add_table("limits", limits.astype({"iterations": "Int64"}))
    table = limit_tables.table(limits)
    gallery.summary.append(table)
    gallery.texts |= {"limits.md": table.markdown(), "limits.tex": table.latex(f"{gallery.experiment.name} limits")}
    if "firing_table" in limits:
        plans = survey_plans.table(limits)
        gallery.summary.append(plans)
        gallery.texts |= {"plans.md": plans.markdown(), "plans.tex": plans.latex(f"{gallery.experiment.name} plans")}
    gallery.answers |= limit_tables.answers(limits)
    if len(limits) > 1:
        gallery.headline = limit_tables.headline(limits)
    for row in limits[~limits.monotonic].itertuples():
        gallery.notices.append(
            f"The score of {row.contender} on {row.case} is not monotonic in {row.over}. "
            "Its limit is where it first stops passing; look at its trials."
        )
    if options["cap"] and (capped := (limits.bound_by == "iterations").sum()):
        gallery.notices.append(
            f"Limits still bound by iterations at the cap of {options['cap']} doublings "
            f"({2 ** options['cap']} times as many): {capped}. doublings= raises the cap."
        )
    if gallery.threshold != options["threshold"]:
        gallery.notices.append(
            f"The trials were chosen for {options['threshold']:g} dB, so these limits are rough, and their iterations "
            f"are not checked. They have no firing tables. Run frontier again with threshold={gallery.threshold:g}."
        )


def _draw_curve(gallery: Gallery, limits: pd.DataFrame, swept: list[str], axis: Axis) -> None:
    """The limit against a swept number, by choice one of the method's."""
    numeric = [key for key in swept if limits[key].dtype.kind in "fiu" and limits[key].nunique() > 1]
    if not numeric or limits.limit.isna().all():
        return
    key = min(numeric, key=lambda name: (name != "method.rank", not name.startswith("method")))
    contender, case = (limits.phrases.map(lambda own, side=side: joined(own[side], {key})) for side in SIDES)
    series = limits.drop(columns="phrases").assign(series=contender + ("" if case.nunique() == 1 else " on " + case))
    if series.series.nunique() <= MOST_CONTENDERS:
        caption = f"The limit against the {noun(key)}."
        gallery.add("frontier", caption, limit_figures.curve, series.dropna(subset=key), key, axis)
