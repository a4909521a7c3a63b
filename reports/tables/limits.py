"""The rows of limits.csv as a table, and in words."""

from typing import Any

import numpy as np
import pandas as pd

from reports.columns import FOUND_MARKS, is_unfair
from reports.statistics.goal import threshold_in_words
from reports.tables import plans
from reports.tables.answers import MOST_ANSWERS
from reports.tables.table import Cell, Table
from reports.wording import between, in_words, noun, quantity, setting, settings_note

_NOTES = {
    "*": "*: the method goes further with twice the iterations.",
    "~": "~: quality does not change steadily over the range.",
    "≥": "≥: it passes to the end of the range.",
    "≤": "≤: it passes to the end of the range.",
    **{mark: f"{mark}: the method {meaning}." for mark, meaning in FOUND_MARKS.values()},
    "none": "none: it passes nowhere in the range.",
    "?": "?: the interval is open on that side.",
}


def table(limits: pd.DataFrame, intervals: bool = True) -> Table:
    """Contenders by cases."""
    text = _cell if intervals else short
    cells = {(row.contender, row.case): Cell(text(row) + _marks(row), row.limit) for row in limits.itertuples()}
    thresholds = limits.groupby("case", sort=False).threshold_db.first()
    shared = thresholds.nunique() == 1
    metric = limits.metric.iloc[0]
    levels = thresholds.map(lambda threshold: threshold_in_words(metric, threshold))
    header = ["contender", *(case if shared else f"{case}, {level}" for case, level in levels.items())]
    rows = [
        [Cell(contender), *(cells.get((contender, case), Cell("")) for case in thresholds.index)]
        for contender in limits.contender.unique()
    ]
    title = f"{quantity(limits.over.iloc[0])} at which the median {noun(metric)} crosses "
    title += levels.iloc[0] if shared else "the threshold"
    least = limits.realisations[limits.faults < limits.trials].min()
    note = [f"Searched from {limits.searched_from[0]:g} to {limits.searched_to[0]:g}."]
    if least == 1:
        note.append("One realisation.")
    elif least > 1 and intervals:
        note.append(f"In brackets, the 95% interval, from {least} realisations or more.")
    note += [words for mark, words in _NOTES.items() if any(mark in cell.text for cell in cells.values())]
    return Table(title, header, rows, " ".join(note) + settings_note(limits), across="case")


def _marks(row: Any) -> str:
    return "".join(f" {mark}" for key, (mark, _) in FOUND_MARKS.items() if getattr(row, key, False))


def answers(limits: pd.DataFrame) -> dict[str, str]:
    """A sentence for each search; if they are many, for the one that goes furthest in each case."""
    if len(limits) <= MOST_ANSWERS:
        return {f"{row.contender} on {row.case}": _sentence(row) for row in limits.itertuples()}
    best = furthest(limits)[:MOST_ANSWERS]
    return {f"Furthest on {row.case}, {row.contender}": _sentence(row) for row in best.itertuples()}


def headline(limits: pd.DataFrame) -> str:
    """One sentence for several searches: which contender goes furthest."""
    best = furthest(limits)
    if best.empty:
        return "No method reaches the threshold anywhere in the range that was searched."
    if limits.case.nunique() == 1:
        (row,) = best.itertuples()
        opening = f"{in_words(str(row.contender))} goes furthest on {in_words(str(row.case))}"
        if close := _overlapping(limits, row):
            opening += f", though its interval overlaps with {', '.join(close)}"
        return f"{opening}: {_sentence(row)}"
    name = best.contender.mode()[0]
    own, cases = best[best.contender == name], limits.case.nunique()
    span = " to ".join(dict.fromkeys(map(_number, (own.limit.min(), own.limit.max()))))
    verb = "goes furthest" if limits.contender.nunique() > 1 else "has a limit"
    text = f"{in_words(name)} {verb} in {len(own)} of the {cases} cases, at {setting(limits.over.iloc[0], span)}."
    unsure = sum(bool(_overlapping(limits, row)) for row in own.itertuples())
    return f"{text} In {unsure} of them, its interval overlaps with another method's." if unsure else text


def _overlapping(limits: pd.DataFrame, row: Any) -> list[str]:
    """The other contenders in a row's case whose intervals overlap with its own."""
    rivals = limits[limits.case == row.case].drop(row.Index)
    return list(rivals.contender[(rivals.low <= row.high) & (rivals.high >= row.low)].map(in_words))


def furthest(limits: pd.DataFrame) -> pd.DataFrame:
    """For each case in which any contender passes, the row of the one that goes furthest."""
    limits = limits[~is_unfair(limits)]
    reach = (limits.limit * np.where(limits.passes == "below", 1, -1)).fillna(-np.inf)
    return limits.loc[reach.groupby(limits.case, sort=False).idxmax()].dropna(subset="limit")


def short(row: Any) -> str:
    """The limit with its marks."""
    if row.bound_by in ("n/a", "failed"):
        return str(row.bound_by)
    text = "none" if np.isnan(row.limit) else _number(row.limit)
    if row.bound_by == "range" and not np.isnan(row.limit):
        text = ("≥ " if row.passes == "below" else "≤ ") + text
    if row.bound_by == "iterations":
        text += "*"
    if not row.monotonic:
        text += "~"
    return text


def _cell(row: Any) -> str:
    return short(row) + _interval(row, " ({} to {})")


def _interval(row: Any, form: str) -> str:
    """Nothing where there is none, or where the range's end surely passes."""
    known = [end for end in (row.low, row.high) if not np.isnan(end)]
    if (
        np.isnan(row.limit)
        or (row.realisations == 1 and not known)
        or (row.bound_by == "range" and known == [row.limit])
    ):
        return ""
    return form.format(_number(row.low), _number(row.high))


def _sentence(row: Any) -> str:
    if row.bound_by in ("n/a", "failed"):
        return f"no trial gave a score: {row.reason}"
    passes = f"the median {noun(row.metric)} passes {threshold_in_words(row.metric, row.threshold_db)}"
    if np.isnan(row.limit):
        searched = f"{noun(row.over)} from {row.searched_from:g} to {row.searched_to:g}"
        return f"{passes} at no {searched}."
    budget = "" if np.isnan(row.iterations) else f" with at most {row.iterations:.0f} iterations"
    place = setting(row.over, _number(row.limit)) + _interval(row, " (95% interval {} to {})")
    if row.rough and row.bound_by != "range":
        place = between(row.over, np.fmax(row.low, row.searched_from), np.fmin(row.high, row.searched_to))
    ending = {
        "range": ", the end of the range; widen between= to find the limit",
        "iterations": f"{budget}; twice as many go further, so this is not the method's limit",
        "method": budget,
    }
    return (
        f"{passes} {'up' if row.passes == 'below' else 'down'} to {place}{ending[row.bound_by]}.{plans.sentence(row)}"
    )


def _number(value: float) -> str:
    return "?" if np.isnan(value) else f"{value:.3g}" if abs(value) < 1000 else f"{value:.0f}"
