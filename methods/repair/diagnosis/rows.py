"""Whether a firing table has slipped a row.

Such a table still separates the record, since neighbours stay neighbours, but under the wrong shot numbers. It shows
only in the one shot that is left without a row, or in the row that went round from one end to the other.
"""

from typing import NamedTuple

import numpy as np

from methods.repair.matching import Preview, clear_of, levelled, match, preview
from methods.repair.neighbours import lines
from methods.repair.stations.layout import Layout
from scenarios import Recording
from scenarios.blending import TAPS
from scenarios.survey import Array

# An unlisted shot is looked for within this many firing intervals of its neighbour.
_REACH = 2.5
# The least correlation with what its neighbours predict; and where nothing else points to it.
_LIKENESS, _LIKENESS_ALONE = 0.3, 0.5
# Before the first shot, this share of the record's power is more than noise.
_LOUD = 0.3


class Unlisted(NamedTuple):
    """A shot that the table lacks, fired after the row `after` and before the row `before`. None is the table's end."""

    after: int | None
    before: int | None


class Rows(NamedTuple):
    """What is wrong with a table's rows.

    Attributes:
        wrapped: 1 if every shot has the time of the one before it, and the first that of the last; -1 the other way.
    """

    wrapped: int
    unlisted: list[Unlisted]


def check_rows(recording: Recording, layout: Layout | None = None) -> Rows:
    """`recording` must hold what was recorded before and after the listed shots too."""
    if layout:
        wrapped, unlisted = check_rows(layout.lay_out(recording))
        given = ([None if row is None else int(layout.shots[row]) for row in pair] for pair in unlisted)
        return Rows(wrapped, [Unlisted(*pair) for pair in given])
    unit = levelled(recording)
    seen = preview(unit)
    unexplained = unit.residual(seen.predicted.own)
    if wrapped := _wrapped(unit, unexplained, seen):
        return Rows(wrapped, [])
    return Rows(0, _unlisted(unit, unexplained, seen))


def _wrapped(unit: Recording, unexplained: Array, seen: Preview) -> int:
    """The times rise but for one end's, and the shot fired then belongs at the other end: it is not one fired again."""
    rows, predicted = np.flatnonzero(unit.blending.fired), seen.predicted
    for way, order, beyond in ((1, rows, predicted.following), (-1, rows[::-1], predicted.preceding)):
        times, stray = way * unit.times[order], order[[0, 0]]
        if times[0] > np.quantile(times[1:], 0.9) and np.corrcoef(times[1:], np.arange(len(times) - 1))[0, 1] > 0.9:
            templates = np.stack([predicted.own[order[0]], beyond[order[-1]]])
            found = match(unexplained, unit.times[stray] / unit.dt, templates, 2, seen.window, predicted.own[stray])
            as_listed, at_other_end = found.likeness.max(axis=1)
            if at_other_end > as_listed - 0.1:
                return way
    return 0


def _unlisted(unit: Recording, unexplained: Array, seen: Preview) -> list[Unlisted]:
    starts, fired = unit.times / unit.dt, unit.blending.fired
    runs = [run for line in lines(unit) if len(run := line[fired[line]]) > 1]
    if not runs:
        return []
    interval = float(np.median(np.concatenate([np.abs(np.diff(starts[run])) for run in runs])))
    reach = min(round(_REACH * interval) + 1, 4 * unit.shape[2])
    lags = np.arange(-reach, reach + 1)
    # A line may be shot either way.
    backwards = np.zeros(len(starts), bool)
    for run in runs:
        backwards[run] = np.median(np.diff(starts[run])) < 0

    def likeness(rows: Array, way: int, around: Array) -> Array:
        """(rows, lags) of the shot that comes next in time (`way` 1) or came last (-1), near the rows `around`."""
        onwards = (backwards[rows] != (way > 0))[:, None, None]
        templates = np.where(onwards, seen.predicted.following[rows], seen.predicted.preceding[rows])
        found = match(unexplained, starts[around], templates, reach, seen.window)
        clear, far = (clear_of(starts, starts[around], reach, seen.window * share) for share in (1 / 8, 1))
        # What is left of a listed shot looks like its neighbours too, a few periods early or late.
        return (found.likeness - 0.3 * ~far) * (found.amplitude > 0.35) * clear

    first, last = np.array([np.nanargmin(starts)]), np.array([np.nanargmax(starts)])
    before, after = _beyond_the_shots(unit, interval)
    unlisted = []
    # A table that was also counted from its new first row leaves its trace at the far end of the record.
    least = _LIKENESS if before or after else _LIKENESS_ALONE
    if before > _LOUD or likeness(first, -1, first)[0, lags < 0].max() > least:
        unlisted.append(Unlisted(None, int(first[0])))
    elif likeness(last, 1, last)[0, lags > 0].max() > (_LIKENESS if after else _LIKENESS_ALONE):
        unlisted.append(Unlisted(int(last[0]), None))
    for run in runs:
        run = run[::-1] if backwards[run[0]] else run
        gaps = np.flatnonzero(np.diff(starts[run]) > 1.1 * interval)
        for part in np.array_split(gaps, -(-len(gaps) // 32)) if len(gaps) else ():
            early, late = run[part], run[part + 1]
            between = (lags > 0) & (lags < (starts[late] - starts[early])[:, None])
            from_both = np.minimum(likeness(early, 1, early), likeness(late, -1, early))
            found = (from_both * between).max(axis=1) > _LIKENESS
            unlisted += map(Unlisted, early[found].tolist(), late[found].tolist())
    return unlisted


def _beyond_the_shots(unit: Recording, interval: float) -> tuple[float, float]:
    """The power just before the first shot and just after the last one's end, over the power in between."""
    starts, span = unit.blending.start[unit.blending.fired], round(interval) + 1
    first, end = max(starts.min() - TAPS, 0), starts.max() + unit.shape[2] + TAPS
    power = np.mean(unit.blended**2, axis=0)
    parts = power[max(first - span, 0) : first], power[end : end + span]
    before, after = (part.sum() / max(len(part), span / 4) for part in parts)
    usual = power[first:end].mean() + 1e-30
    return float(before / usual), float(after / usual)
