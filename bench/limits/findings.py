"""What stored searches found: the rows of limits.csv."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from bench.results.labels import SIDES
from reports.columns import FOUND_MARKS, has_mark
from reports.statistics.goal import FAILURE_MARGIN, Goal, threshold_in_words
from reports.statistics.limits import Axis, Limit


def searched(trials: pd.DataFrame, over: str, options: Mapping[str, Any], goal: Goal) -> pd.DataFrame:
    """The trials within the range, with their thresholds and margins. `report all=true` brings in others too."""
    trials = trials[trials[over].between(options["axis"]["low"], options["axis"]["high"])]
    thresholds = trials.case.map(options["thresholds"]).astype(float).fillna(goal.threshold)
    margins = goal.sign * (trials[goal.metric] - thresholds)
    return trials.assign(doublings=trials.doublings.fillna(0).astype(int), threshold_db=thresholds, margin=margins)


def is_rough(options: Mapping[str, Any], goal: Goal) -> bool:
    """Whether the trials were chosen for another goal than the one that they are now judged by."""
    return (goal.metric, goal.threshold) != (options.get("metric", "q_db"), options["threshold"])


def limits_of(trials: pd.DataFrame, over: str, options: Mapping[str, Any], goal: Goal) -> pd.DataFrame:
    """A row for each contender and case, from `searched`. `options` are those of `Request.figure`."""
    swept, axis = [key for key in trials if "." in key and key != over], Axis(**options["axis"])
    groups, rough = trials.groupby(list(SIDES), sort=False), is_rough(options, goal)
    rows = [_row(own, over, swept, axis, options["oriented"], rough) for _, own in groups]
    return pd.DataFrame(rows).assign(metric=goal.metric)


def caveats(limits: pd.DataFrame, options: Mapping[str, Any], goal: Goal) -> Iterator[str]:
    """What a reader must know before trusting the limits."""
    for row in limits[~limits.monotonic].itertuples():
        yield (
            f"The score of {row.contender} on {row.case} is not monotonic in {row.over}. "
            "Its limit is where it first stops passing; look at its trials."
        )
    if options["cap"] and (capped := (limits.bound_by == "iterations").sum()):
        yield (
            f"Limits still bound by iterations at the cap of {options['cap']} doublings "
            f"({2 ** options['cap']} times as many): {capped}. doublings= raises the cap."
        )
    if is_rough(options, goal):
        yield (
            f"The trials were chosen for {threshold_in_words(options.get('metric', 'q_db'), options['threshold'])}, so "
            "these limits are rough: each lies anywhere in its interval, and its iterations are not checked. They have "
            f"no firing tables. Run frontier again with threshold={goal.threshold:g}."
        )


def _row(trials: pd.DataFrame, over: str, swept: list[str], axis: Axis, oriented: bool, rough: bool) -> dict[str, Any]:
    """Of one search, whose trials are in the order that it asked for them."""
    first, scored = trials.iloc[0], trials.margin.notna()
    margins = trials.margin.fillna(-FAILURE_MARGIN)
    if not oriented:
        at_ends = margins.groupby(trials[over]).first()
        axis = replace(axis, falls=bool(at_ends.iloc[0] >= at_ends.iloc[-1]))
    levels: dict[int, dict[float, list[float]]] = {}
    for doublings, value, margin in zip(trials.doublings, trials[over], margins, strict=True):
        levels.setdefault(doublings, {}).setdefault(axis.place(value), []).append(margin)
    found = Limit.of(axis, levels, rough)
    if not scored.any():
        found = replace(found, bound_by="n/a" if (trials.status == "n/a").all() else "failed")
    budgets = trials[trials.doublings == found.doublings].get("iteration_budget", pd.Series([np.nan]))
    return {
        **first[[*SIDES, "method", "data", "scenario", *swept, *{"settings"} & set(trials)]],
        "over": over,
        "threshold_db": first.threshold_db,
        **asdict(found),
        "rough": rough,
        "trials": len(trials),
        "iterations": budgets.iloc[0],
        "passes": "below" if axis.falls else "above",
        "searched_from": axis.low,
        "searched_to": axis.high,
        **{mark: bool(has_mark(trials, mark).any()) for mark in FOUND_MARKS},
        "faults": int((~scored).sum()),
        "reason": next(iter(trials.reason[~scored]), ""),
    }
