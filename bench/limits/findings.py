"""What stored searches found: the rows of limits.csv."""

from collections.abc import Iterator, Mapping
from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from bench.results.labels import SIDES
from reports.columns import in_training
from reports.statistics.limits import FAILURE_MARGIN, Axis, Limit


def searched(trials: pd.DataFrame, over: str, options: Mapping[str, Any], threshold: float) -> pd.DataFrame:
    """The trials within the range, with their thresholds. `report all=true` brings in those of other commands too."""
    trials = trials[trials[over].between(options["axis"]["low"], options["axis"]["high"])]
    thresholds = trials.case.map(options["thresholds"]).astype(float).fillna(threshold)
    return trials.assign(doublings=trials.doublings.fillna(0).astype(int), threshold_db=thresholds)


def limits_of(trials: pd.DataFrame, over: str, options: Mapping[str, Any]) -> pd.DataFrame:
    """A row for each contender and case, from `searched`. `options` are those of `Request.figure`."""
    swept, axis = [key for key in trials if "." in key and key != over], Axis(**options["axis"])
    return pd.DataFrame([_row(own, over, swept, axis, options) for _, own in trials.groupby(list(SIDES), sort=False)])


def caveats(limits: pd.DataFrame, options: Mapping[str, Any], threshold: float) -> Iterator[str]:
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
    if threshold != options["threshold"]:
        yield (
            f"The trials were chosen for {options['threshold']:g} dB, so these limits are rough, and their iterations "
            f"are not checked. They have no firing tables. Run frontier again with threshold={threshold:g}."
        )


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
