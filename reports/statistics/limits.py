"""Limits: where a median score crosses its threshold along one key, and how surely."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import bdtr, stdtrit

from reports.plain import Array

# From this many realisations on, the lowest and the highest score hold the median between them 95% of the time.
ENOUGH = 6
# A score that rises against its trend by less than this, in dB, is on a plateau.
REVERSAL_DB = 1.0
_TAIL = 0.025
# A median's interval that is this many times its neighbour's in width straddles a cliff.
_CLIFF = 4
_STEPS_IN_PRECISION = 8


def median_bounds(scores: Sequence[float] | Array) -> tuple[float, float]:
    """A 95% interval for the median; NaN for one score.

    From six scores on it is the sign test's pair of order statistics, which holds for any distribution. Fewer give no
    such pair (three cover 75% at most, resampled or not), so they get Student's interval, which takes them as normal.
    """
    ordered = np.sort(scores)
    count = len(ordered)
    if count < 2:
        return np.nan, np.nan
    if count < ENOUGH:
        half_width = stdtrit(count - 1, 1 - _TAIL) * ordered.std(ddof=1) / np.sqrt(count)
        return float(ordered.mean() - half_width), float(ordered.mean() + half_width)
    outside = np.count_nonzero(bdtr(np.arange(count), count, 0.5) <= _TAIL) - 1
    return float(ordered[outside]), float(ordered[-1 - outside])


def zero_between(places: Array, margins: Array, index: int) -> float:
    """Where the line from point `index` to the next crosses zero."""
    above, below = margins[index], margins[index + 1]
    return float(places[index] + (places[index + 1] - places[index]) * above / (above - below))


def last_pass(margins: Array) -> int | None:
    """The index of the last of the first run of margins that pass. What passes again beyond a failure is no limit."""
    passing = margins > 0
    ends = np.flatnonzero(passing & ~np.r_[passing[1:], False])
    return int(ends[0]) if len(ends) else None


def first_crossing(places: Array, margins: Array) -> float:
    """The first place where the margins fall through zero; the hardest if they never do, and NaN if none passes."""
    index = last_pass(margins)
    if index is None:
        return np.nan
    return float(places[-1]) if index == len(places) - 1 else zero_between(places, margins, index)


@dataclass(frozen=True)
class Curve:
    """Scores less the threshold, by their place on an axis that runs from easy to hard. Above zero passes.

    Attributes:
        margins: at each place, one for each realisation.
        least: places with fewer realisations than this only led the way, and are no evidence.
    """

    margins: Mapping[float, Sequence[float]]
    least: int

    @cached_property
    def places(self) -> Array:
        return np.array(sorted(place for place, own in self.margins.items() if len(own) >= self.least))

    @cached_property
    def medians(self) -> Array:
        return np.array([np.median(self.margins[place]) for place in self.places])

    @cached_property
    def bounds(self) -> Array:
        """(lower or upper, places): of each median. A single realisation is its own bounds."""
        bounds = np.array([median_bounds(self.margins[place]) for place in self.places]).reshape(-1, 2).T
        return np.where(np.isnan(bounds), self.medians, bounds)

    @cached_property
    def last_pass(self) -> int | None:
        return last_pass(self.medians)

    @property
    def crossing(self) -> float:
        return first_crossing(self.places, self.medians)

    @cached_property
    def sure(self) -> tuple[int | None, int | None]:
        """The indices nearest to `crossing` of a place that surely passes, and of one that surely fails."""
        lower, upper = self.bounds
        first_fail = 0 if self.last_pass is None else self.last_pass + 1
        passes = np.flatnonzero(lower[:first_fail] > 0)
        fails = first_fail + np.flatnonzero(upper[first_fail:] <= 0)
        return int(passes[-1]) if len(passes) else None, int(fails[0]) if len(fails) else None

    @property
    def bracket(self) -> tuple[float, float]:
        """The places of `sure`, between which the crossing lies whatever the scores do there; NaN where none is."""
        easy, hard = (np.nan if index is None else float(self.places[index]) for index in self.sure)
        return easy, hard

    @property
    def interval(self) -> tuple[float, float]:
        """Where the bounds cross zero on either side of `crossing`; NaN on a side where no place is sure.

        Its ends are moved out to whole places, since between two of those the score may fall off a cliff.
        """
        passes, fails = self.sure
        return float(np.floor(self._end(passes, 1))), float(np.ceil(self._end(fails, -1)))

    def _end(self, sure: int | None, inward: int) -> float:
        if sure is None:
            return np.nan
        inner = sure + inward
        if not 0 <= inner < len(self.places) or self._cliff_between(sure, inner):
            return float(self.places[sure])
        return zero_between(self.places, self.bounds[int(inward < 0)], min(sure, inner))

    def _cliff_between(self, sure: int, inner: int) -> bool:
        """Where the scatter leaps, some realisations have gone over a cliff, and a line says nothing of where.

        One stray realisation is enough, on either side, though the bounds of a median pass over it.
        """
        widths = np.ptp(self.bounds, axis=0)
        calm, wild = sorted((self.margins[place] for place in self.places[[sure, inner]]), key=np.ptp)
        strays = min(wild) <= 0 < max(wild) and np.ptp(wild) > _CLIFF * np.ptp(calm)
        return bool(strays or widths[inner] > _CLIFF * widths[sure])

    @property
    def monotonic(self) -> bool:
        """False if a harder place surely passes where an easier one fails, or scores clearly better."""
        lower, upper = self.bounds
        worst = np.minimum.accumulate(upper)[:-1]
        return not ((lower[1:] > worst + REVERSAL_DB) | ((lower[1:] > 0) & (worst <= 0))).any()


@dataclass(frozen=True)
class Axis:
    """The values that a search may try. Their places count from the easy end.

    Attributes:
        precision: the width of interval to aim for: a fraction of the limit on a log scale, or else of the range.
        whole: the key takes whole numbers.
        falls: whether quality falls as the value rises.
    """

    low: float
    high: float
    log: bool = False
    whole: bool = False
    precision: float = 0.1
    falls: bool = True

    @cached_property
    def values(self) -> Array:
        spaced = (np.geomspace if self.log else np.linspace)(self.low, self.high, self._steps + 1)
        # Values are short enough to type, and stay the same on any machine.
        digits = [0 if self.whole else 1 - int(np.floor(np.log10(step))) for step in np.diff(spaced)[1:]]
        values = np.unique([self.low, *map(round, spaced[1:-1].tolist(), digits), self.high])
        return values if self.falls else values[::-1]

    @property
    def last(self) -> int:
        return len(self.values) - 1

    @property
    def aim(self) -> float:
        """`precision` in places."""
        return _STEPS_IN_PRECISION * self.last / self._steps

    def value(self, place: float) -> float:
        return float(np.interp(place, np.arange(self.last + 1), self.values))

    def place(self, value: float) -> float:
        order = 1 if self.falls else -1
        return float(np.interp(value, self.values[::order], np.arange(self.last + 1)[::order]))

    @property
    def _steps(self) -> int:
        extent = np.log(self.high / self.low) if self.log else 1.0
        return 4 * int(np.ceil(extent * _STEPS_IN_PRECISION / self.precision / 4))


@dataclass(frozen=True)
class Limit:
    """What one search found. docs/frontier.md defines the fields, which are columns of limits.csv."""

    limit: float
    low: float
    high: float
    bound_by: str
    monotonic: bool
    doublings: int
    realisations: int

    @classmethod
    def of(cls, axis: Axis, levels: Mapping[int, Mapping[float, Sequence[float]]], rough: bool = False) -> "Limit":
        """From the margins at each place, by how often the iterations were doubled.

        The last level that tried three places or more holds the limit. The next, if any, is the check past it.
        It is `rough` if the places were chosen for another threshold. They may then lie far apart, with a cliff
        anywhere between, so the interval spans the whole bracket.
        """
        level = max((level for level, margins in levels.items() if len(margins) > 2), default=min(levels))
        least = min(ENOUGH, max(map(len, levels[level].values())))
        curve = Curve(levels[level], least)
        crossing, (easy, hard) = curve.crossing, curve.bracket if rough else curve.interval
        if curve.places[0] > 0 if curve.last_pass is None else crossing == curve.places[-1] < axis.last:
            # The realisations were spent elsewhere, as for another threshold.
            crossing = Curve(levels[level], 1).crossing
        if least == 1 and not rough:
            easy = hard = np.nan
        check = [margins for place, margins in levels.get(level + 1, {}).items() if not place <= crossing]
        if check and np.median(max(check, key=len)) > 0:
            bound_by = "iterations"
        else:
            bound_by = "method" if crossing < axis.last else "range"
        low, high = map(axis.value, (easy, hard) if axis.falls else (hard, easy))
        monotonic = all(Curve(levels[one], least).monotonic for one in {min(levels), level})
        return cls(axis.value(crossing), low, high, bound_by, monotonic, level, least)
