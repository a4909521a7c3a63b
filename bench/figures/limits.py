"""The limits that `frontier` searched for: limits.csv, their bars, the trials behind them, and the frontier curve."""

from typing import Any

import pandas as pd

from bench.config.figures import FigureSpec
from bench.figures.gathers import add_gathers
from bench.limits.findings import caveats, is_rough, limits_of, searched
from bench.publishing.gallery import MOST_CASES, MOST_CONTENDERS, Gallery
from bench.results.labels import SIDES, Labels
from bench.trial.evaluation import SECTIONS
from reports.figures import limits as limit_figures
from reports.statistics.limits import Axis
from reports.tables import limits as limit_tables
from reports.tables import plans as survey_plans
from reports.wording import noun, series_names


def draw_limits(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    options, over = spec.options or {}, str(spec.x)
    if "axis" not in options:
        gallery.notices.append("This study is one of limits; give it to deblend-bench frontier, in place of run.")
        return
    axis, trials = Axis(**options["axis"]), searched(trials, over, options, gallery.goal)
    fits = trials.contender.nunique() <= MOST_CONTENDERS and trials.case.nunique() <= MOST_CASES
    limits = None
    if options["finished"]:
        limits = limits_of(trials, over, options, gallery.goal)
        if not is_rough(options, gallery.goal):
            limits = _with_plans(gallery, limits)
        _describe(gallery, limits)
        gallery.notices += caveats(limits, options, gallery.goal)
        _draw_curve(gallery, limits, list(trials.drop_duplicates(list(SIDES)).labels), axis)
        if fits and limits.limit.notna().any():
            # One bar says no more than the page's first sentence.
            caption = "Each limit, with its 95% interval." if len(limits) > 1 else ""
            gallery.add("limits", caption, limit_figures.bars, limits, axis)
    else:
        gallery.notices.append("The search was stopped, and has no limits yet. Run its command again to finish it.")
    if fits and trials.margin.notna().any():
        shown = trials[[*SIDES, "method", over, gallery.goal.metric, "doublings", "threshold_db"]]
        caption = "The score of every trial of the search. A limit is where the line of medians meets the threshold."
        gallery.add("trials", caption, limit_figures.scores, shown, over, gallery.goal.metric, axis, limits)
    if limits is not None and "firing_table" in limits:
        _add_pictures(gallery, limits)


def _describe(gallery: Gallery, limits: pd.DataFrame) -> None:
    gallery.limits = limits
    gallery.add_table("limits", limits.astype({"iterations": "Int64"}))
    gallery.show("limits", limit_tables.table(limits))
    if "firing_table" in limits:
        gallery.show("plans", survey_plans.table(limits))
    gallery.answers |= limit_tables.answers(limits)
    if len(limits) > 1:
        gallery.headline = limit_tables.headline(limits)


def _draw_curve(gallery: Gallery, limits: pd.DataFrame, labels: list[Labels], axis: Axis) -> None:
    """The limit against a swept number, by choice one of the method's."""
    numeric = [key for key in limits if "." in key and limits[key].dtype.kind in "fiu" and limits[key].nunique() > 1]
    if not numeric or limits.limit.isna().all():
        return
    key = min(numeric, key=lambda name: (name != "method.rank", not name.startswith("method")))
    series = limits.assign(series=series_names(pd.DataFrame(own.without([key]).columns for own in labels)))
    if series.series.nunique() <= MOST_CONTENDERS:
        caption = f"The limit against the {noun(key)}."
        gallery.add("frontier", caption, limit_figures.curve, series.dropna(subset=key), key, axis)


def _with_plans(gallery: Gallery, limits: pd.DataFrame) -> pd.DataFrame:
    """`limits` with the columns of each plan. The firing tables are added to the gallery."""
    plans = []
    values = gallery.extra.get(limits.over.iloc[0], {})
    for row, arrays in _trials_at_limits(gallery):
        table = survey_plans.firing_table(*(arrays[f"firing_{part}"] for part in ("times", "shots", "sources")))
        stem = gallery.add_table(f"firing_{row.contender}_{row.case}", table)
        plan = {side: getattr(row, side) for side in SIDES} | survey_plans.timing(table, float(arrays["record_length"]))
        plan |= {f"plan_{name}": getattr(row, name) for name in row._fields if name.startswith(("q_db", "q_source_"))}
        plan |= {"plan_value": values[row.Index], "plan_command": row.command}
        plans.append(plan | {"firing_table": f"{stem}.csv"})
    return limits.merge(pd.DataFrame(plans), "left", on=list(SIDES)) if plans else limits


def _add_pictures(gallery: Gallery, limits: pd.DataFrame) -> None:
    """Each gets its files. If they are many, the page shows only the limit that goes furthest in each case."""
    shown = limits if len(limits) <= MOST_CASES else limit_tables.furthest(limits)[:MOST_CASES]
    for row, arrays in _trials_at_limits(gallery):
        before = set(gallery.figures)
        add_gathers(gallery, f"{row.contender} on {row.case}, at its limit", [(row, arrays)])
        if not ((shown.contender == row.contender) & (shown.case == row.case)).any():
            gallery.figures |= {stem: ("", draw) for stem, (_, draw) in gallery.figures.items() if stem not in before}


def _trials_at_limits(gallery: Gallery) -> list[tuple[Any, dict[str, Any]]]:
    kept = ((row, gallery.ledger.arrays(str(row.run_id), SECTIONS)) for row in gallery.extra.itertuples())
    return [(row, arrays) for row, arrays in kept if "firing_times" in arrays]
