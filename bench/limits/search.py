"""Which trials to run next, to find one limit. It runs none, and knows only their scores.

Each batch depends only on the scores of those before it, so the search takes the same path whatever runs it, and
however often it is stopped.
"""

import math
from collections import defaultdict
from collections.abc import Generator, Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple, TypeAlias, TypeVar

import numpy as np

from reports.statistics.goal import FAILURE_MARGIN
from reports.statistics.limits import ENOUGH, REVERSAL_DB, Axis, Curve, Limit, zero_between

_SCAN = 5
# Realisations are added this many at a time. The sign test is nearest to 95% at 6, 9 and 12.
_MORE = 3
# The most realisations that check whether more iterations help.
_CHECKS = 5
# A place is likely to be sure if its median is this many half-widths of an interval from the threshold.
_CLEARANCE = 2.3
# A sure place that lies this many times further out than it need is too far to interpolate to.
_SLACK = 3


class Probe(NamedTuple):
    """One trial: the key's value, which realisation, and how often the iterations are doubled."""

    value: float
    realisation: int
    doublings: int


Result = TypeVar("Result")
# Yields batches of probes, and is sent each batch's scores less the threshold; NaN where a trial gave none.
Steps: TypeAlias = Generator[list[Probe], list[float], Result]


@dataclass(frozen=True, kw_only=True)
class Effort:
    """What one search may spend.

    Attributes:
        realisations: the most at one value.
        budget: trials, beyond which an interval is not narrowed. Closing one may take more.
        iterative: whether there are iterations to double.
        doublings: how often the limit may be sought anew with twice the iterations.
    """

    realisations: int = 60
    budget: int = 40
    iterative: bool = False
    doublings: int = 0


class Search:
    """Scan, narrow the bracket on one realisation, add realisations around the crossing, and check the iterations.

    Args:
        oriented: whether `axis.falls` is known. If not, the scores at its ends tell.
    """

    def __init__(self, axis: Axis, effort: Effort, oriented: bool = True) -> None:
        self.axis, self._effort, self._oriented = axis, effort, oriented
        self._least = min(ENOUGH, effort.realisations)
        self._levels: dict[int, dict[float, list[float]]] = defaultdict(dict)
        self._level = 0

    @property
    def limit(self) -> Limit:
        return Limit.of(self.axis, {level: margins for level, margins in self._levels.items() if margins})

    def at_limit(self) -> list[Probe]:
        """Trials that may show the limit, each on the realisation that did best; none if nothing passes.

        The first is at the limit itself, where it may fall short. The second passed, as near to it as any did.
        """
        limit = self.limit
        if np.isnan(limit.limit):
            return []
        margins, crossing = self._levels[limit.doublings], round(self.axis.place(limit.limit), 6)
        nearest = min(Curve(margins, limit.realisations).places, key=lambda place: abs(place - crossing))
        passed = max(place for place, own in margins.items() if place <= crossing and max(own, default=0) > 0)
        value = self.axis.value(math.floor(crossing)) if self.axis.whole else float(f"{limit.limit:.5g}")
        return [
            Probe(value, int(np.argmax(margins[nearest])), limit.doublings),
            Probe(self.axis.value(passed), int(np.argmax(margins[passed])), limit.doublings),
        ]

    def steps(self) -> Steps[None]:
        if not (yield from self._scan()):
            return
        yield from self._confirm_reversal()
        while True:
            centre = yield from self._narrow()
            may_double = self._effort.iterative and self._level < self._effort.doublings
            # While more iterations plainly help, an interval would be wasted.
            past = self._past(self._curve(1).crossing, np.nan, may_double)
            if not (may_double and (yield from self._doubling_helps(past, 1))):
                yield from self._close(centre)
                yield from self._tighten()
                curve = self._curve(self._least)
                past = self._past(curve.crossing, curve.interval[1], may_double)
                if not ((yield from self._doubling_helps(past, self._least)) and may_double):
                    return
            self._level += 1
            yield from self._fill(np.linspace(min(past or 0, self.axis.last - 2), self.axis.last, 3), 1)

    def _scan(self) -> Steps[bool]:
        """False if no trial gave a score."""
        scores = yield from self._fill(np.linspace(0, self.axis.last, _SCAN), 1)
        if not self._oriented and self._margins[0][0] < self._margins[self.axis.last][0]:
            self.axis = replace(self.axis, falls=False)
            self._levels[0] = {self.axis.last - place: own for place, own in self._margins.items()}
        return not np.isnan(scores).all()

    def _confirm_reversal(self) -> Steps[None]:
        """Add realisations where the scan rises most against its trend, or passes again after a failure."""
        pair = max(combinations(self._curve(1).places, 2), key=self._reversal)
        for realisations in (min(_MORE, self._least), self._least):
            if self._reversal(pair) <= (False, REVERSAL_DB):
                return
            yield from self._fill(pair, realisations)
        # The limit is where it first stops passing, so a later pass must not be the only one in evidence.
        scan = self._curve(1)
        yield from self._fill(scan.places[scan.medians > 0][:1], self._least)

    def _reversal(self, pair: tuple[int, int]) -> tuple[bool, float]:
        easier, harder = (float(np.median(self._margins[place])) for place in pair)
        return easier <= 0 < harder, harder - easier

    def _narrow(self) -> Steps[int]:
        """The place nearest to the crossing. Two cuts at a time cost little more than one, and fill two workers."""
        while True:
            curve = self._curve(1)
            if curve.last_pass in (None, len(curve.places) - 1):
                return 0 if curve.last_pass is None else self.axis.last
            passes, fails = curve.places[curve.last_pass :][:2]
            if fails - passes == 1:
                return round(curve.crossing)
            yield from self._fill(np.linspace(passes, fails, 4)[1:3], 1)

    def _close(self, centre: int) -> Steps[None]:
        """Find a place that surely passes and one that surely fails, each about as near as the scatter allows."""
        yield from self._fill([centre], self._least)
        while anchors := [anchor for side in (-1, 1) if (anchor := self._anchor(centre, side)) is not None]:
            yield from self._fill(anchors, self._least)

    def _anchor(self, centre: int, side: int) -> int | None:
        """A place to try on the easy side, −1, or on the hard side, 1; None if that side needs none."""
        curve = self._curve(self._least)
        sure = curve.sure[side > 0]
        outermost = len(curve.places) - 1 if side > 0 else 0
        inner = outermost if sure is None else sure - side
        if not 0 <= inner < len(curve.places):
            return None
        start = curve.places[inner]
        clearance = self._clearance(start, side, _CLEARANCE * np.ptp(curve.bounds[:, inner]) / 2)
        # Each miss doubles the stride.
        stride = max(math.ceil(clearance), side * (start - centre), 1)
        if sure is None:
            place = int(np.clip(start + side * stride, 0, self.axis.last))
            return None if place == start else place
        return int(start + side * stride) if _SLACK * stride <= abs(curve.places[sure] - start) else None

    def _clearance(self, start: int, side: int, margin: float) -> float:
        """How far to one side of `start` the scores so far lie `margin` from the threshold."""
        known = self._curve(1)
        outward = side * (known.places - start) >= 0
        distances = np.abs(known.places[outward] - start)[::side]
        short = (margin + side * known.medians[outward])[::side]
        reached = np.flatnonzero(short <= 0)
        if not len(reached):
            return self.axis.aim
        return zero_between(distances, short, reached[0] - 1) if reached[0] else 0

    def _tighten(self) -> Steps[None]:
        """While the budget lasts: halve a gap wider than the interval, or add realisations where there is doubt."""
        while True:
            curve = self._curve(self._least)
            (easy, hard), (passes, fails) = curve.interval, curve.sure
            if passes is None or fails is None or hard - easy <= max(self.axis.aim, 1):
                return
            places = curve.places[passes : fails + 1]
            gaps = np.diff(places)
            if len(places) == 2 or gaps.max() > hard - easy:
                counts = {(places[gaps.argmax()] + places[gaps.argmax() + 1]) // 2: self._least}
            else:
                counts = {place: len(self._margins[place]) + _MORE for place in places[1:-1]}
            probes = self._missing(counts, self._level)
            if not probes or not self._affords(len(probes)):
                return
            yield from self._run(probes)

    def _past(self, crossing: float, hard: float, from_nothing: bool) -> int | None:
        """Just past the limit: beyond its interval, and by half the precision. None if there is no limit to pass."""
        if not self._effort.iterative or crossing == self.axis.last:
            return None
        if np.isnan(crossing):
            return 0 if from_nothing else None
        return min(math.ceil(np.fmax(crossing + self.axis.aim / 2, hard)), self.axis.last)

    def _doubling_helps(self, place: int | None, realisations: int) -> Steps[bool]:
        """Whether the median passes there with twice the iterations. Three that agree settle it."""
        if place is None:
            return False
        doubled = self._level + 1
        yield from self._run(self._missing({place: min(_MORE, realisations)}, doubled))
        margins = self._levels[doubled][place]
        if min(margins) <= 0 < max(margins):
            yield from self._run(self._missing({place: min(_CHECKS, realisations)}, doubled))
        return bool(np.median(margins) > 0)

    def _fill(self, places: Iterable[float], realisations: int) -> Steps[list[float]]:
        return (yield from self._run(self._missing({round(place): realisations for place in places}, self._level)))

    def _missing(self, counts: Mapping[int, int], level: int) -> list[Probe]:
        return [
            Probe(self.axis.value(place), realisation, level)
            for place, count in counts.items()
            for realisation in range(len(self._levels[level].get(place, ())), min(count, self._effort.realisations))
        ]

    def _run(self, probes: list[Probe]) -> Steps[list[float]]:
        scores = (yield probes) if probes else []
        for probe, margin in zip(probes, np.nan_to_num(scores, nan=-FAILURE_MARGIN), strict=True):
            self._levels[probe.doublings].setdefault(round(self.axis.place(probe.value)), []).append(float(margin))
        return scores

    def _affords(self, trials: int) -> bool:
        checks = _CHECKS if self._effort.iterative else 0
        return self._spent + trials + checks <= self._effort.budget

    def _curve(self, least: int) -> Curve:
        return Curve(self._margins, least)

    @property
    def _margins(self) -> dict[float, list[float]]:
        return self._levels[self._level]

    @property
    def _spent(self) -> int:
        return sum(map(len, self._margins.values()))
