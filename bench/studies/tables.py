"""Tables of stored trials, across experiments."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

import pandas as pd

from bench.config.settings import Location
from bench.keys import build, parameters, split, unknown
from bench.terminal import messages
from bench.tracking.ledger import Ledger, stored_ledgers
from reports.columns import FOUND_MARKS, has_mark
from reports.plain import as_text, with_interval
from reports.statistics.comparison import mean_interval, realisations
from reports.tables.leaderboard import Leaderboard, side_by_side
from reports.tables.table import csv_text
from scenarios.errors import require


@dataclass(frozen=True, kw_only=True)
class TableOptions(Location):
    """`name` may list several experiments, with commas; they differ in the column `experiment`.

    Attributes:
        rows, columns: the columns of results.csv that name them.
        all: take every current trial stored under a name, and not only the last command's.
        metric: several stand side by side.
        format: `tex` is a whole LaTeX table, `tabular` its body alone, and `value` the mean of the selected trials.
        differences: show paired differences from each column's leader in place of means.
    """

    rows: str = "contender"
    columns: str = "case"
    metric: tuple[str, ...] = ("q_db",)
    format: Literal["md", "tex", "tabular", "csv", "value"] = "md"
    differences: bool = False
    all: bool = False


def tabulate(keys: Mapping[str, Any]) -> str:
    """Keys that are not options select trials by a column's value."""
    own = split(keys, parameters(TableOptions))[0]
    if isinstance(own.get("metric"), str):
        own["metric"] = own["metric"].split(",")
    options = build(TableOptions, own)
    require(options.metric, "metric is empty; name one, as in metric=q_db")
    ledgers = stored_ledgers(options, options.name.split(",") if options.name else None)
    trials = _stored_trials(ledgers, options)
    for key in {options.rows, options.columns, *options.metric, *keys} - {*trials, *parameters(TableOptions)}:
        raise unknown("column or key", key, [*trials, *parameters(TableOptions)])
    require(options.rows != options.columns, "rows and columns must be different columns of results.csv")
    for metric in options.metric:
        require(trials[metric].dtype.kind in "fiu", f"metric={metric} is not a number; try q_db or seconds")
    for key in keys.keys() - parameters(TableOptions).keys():
        wanted = [as_text(value) for value in (keys[key] if isinstance(keys[key], list) else [keys[key]])]
        found = trials[key].map(as_text)
        for value in set(wanted) - set(found):
            raise unknown(key, value, found)
        trials = trials[found.isin(wanted)]
    stale = [
        f"{name}: {text}" for name, own in trials.groupby("experiment") if (text := ledgers[str(name)].staleness(own))
    ]
    for warning in stale:
        messages.print(warning)
    if options.format == "value":
        require(len(options.metric) == 1, "format=value gives one number; name one metric")
        value = with_interval(*mean_interval(realisations(trials, options.metric[0])), options.metric[0])
        value += "".join(f" {mark}" for key, (mark, _) in FOUND_MARKS.items() if has_mark(trials, key).any())
        faults = (trials.status != "ok").sum()
        return f"{value} ({faults} without a score)".strip() if faults else value
    trials = _told_apart(trials, options)
    boards = [Leaderboard(trials, metric, options.rows, options.columns) for metric in dict.fromkeys(options.metric)]
    if options.format == "csv":
        return csv_text(pd.concat(board.frame() for board in boards))
    table = side_by_side(boards, options.differences)
    if stale:
        table = replace(table, note=f"{table.note} Some of these trials are out of date.")
    if options.format == "tex":
        return table.latex(" ".join([options.name or "", *options.metric, "differences" * options.differences]))
    return table.tabular() if options.format == "tabular" else table.markdown()


def _stored_trials(ledgers: Mapping[str, Ledger], options: TableOptions) -> pd.DataFrame:
    frames = []
    for name, ledger in ledgers.items():
        plan = ledger.plan(options.all)
        frame = ledger.frame(plan.trials).drop(columns="labels").assign(experiment=name)
        if plan.kind == "search" and not any("." in key for key in (options.rows, options.columns)):
            remark = f"{name} is a frontier search: read its limits.csv, or give its searched key as columns="
            require(not options.name, remark)
            messages.print(f"Left out: {remark}")
            continue
        if len(frame) < len(plan.trials):
            messages.print(f"{name} is incomplete: {len(frame):,} of {len(plan.trials):,} trials have a result.")
        if len(frame):
            frames.append(frame)
    require(frames, "the store holds no trials; make some with deblend-bench run")
    return pd.concat(frames, ignore_index=True)


def _told_apart(trials: pd.DataFrame, options: TableOptions) -> pd.DataFrame:
    """Two experiments may use one case's name for different things, so such a column says whose it is."""
    shared = trials.groupby("case").experiment.transform("nunique") > 1
    if options.columns != "case" or options.rows == "experiment":
        return trials
    return trials.assign(case=trials.case.where(~shared, trials.experiment + ": " + trials.case))
