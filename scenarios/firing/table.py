"""A firing table, whatever its format: which shot was fired when, and by which source."""

import logging
from dataclasses import dataclass, replace
from decimal import Decimal
from pathlib import Path

import numpy as np

from scenarios.errors import InputError, require
from scenarios.survey import Array

# Shots this many record lengths apart are not blended data, but times in the wrong unit.
_SPARSEST = 50

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class FiringTable:
    """The rows of a table, in the order of their shots.

    Attributes:
        times: seconds after `origin`.
        origin: the whole second at or before the first shot. Held apart, so that epoch times keep their precision.
        sources: each row's source, numbered from 0; None if there is no such column.
        lines: each row's line in the file.
        unit: seconds in one unit of the time column; None for clock times.
    """

    path: Path
    shots: Array
    times: Array
    origin: int
    sources: Array | None
    lines: Array
    unit: Decimal | None

    def among(self, shot_ids: Array, skip_unknown: bool = False, advice: str = "") -> "FiringTable":
        """The rows of these shots. Any other row is an error, unless it is to be skipped."""
        known = np.isin(self.shots, shot_ids)
        if not (known.any() if skip_unknown else known.all()):
            row = np.flatnonzero(~known)[self.lines[~known].argmin()]
            more = f" (nor are {(~known).sum() - 1} more)" if (~known).sum() > 1 else ""
            raise InputError(
                f"{self.path}, line {self.lines[row]}: shot {self.shots[row]} is not in the data{more}, whose "
                f"{len(shot_ids)} shots run from {shot_ids.min()} to {shot_ids.max()}. Number shots by their row from "
                f"0 in an array, and by field record in SEG-Y or SU{advice}"
            )
        sources = None if self.sources is None else np.unique(self.sources[known], return_inverse=True)[1]
        return replace(self, shots=self.shots[known], times=self.times[known], sources=sources, lines=self.lines[known])

    def times_of(self, shot_ids: Array) -> Array:
        """Seconds after `origin`; NaN for a shot that is not listed."""
        row = self._nearest(shot_ids)
        return np.where(self.shots[row] == shot_ids, self.times[row], np.nan)

    def vessels_of(self, shot_ids: Array) -> Array | None:
        """A shot that is not listed belongs to the source of the nearest one that is."""
        return None if self.sources is None else self.sources[self._nearest(shot_ids)]

    def require_blended(self, record_length: float) -> None:
        """Catch times in the wrong unit, which would otherwise give a perfect, meaningless result."""
        intervals = np.diff(np.sort(self.times))
        if len(intervals):
            require(
                np.median(intervals) <= _SPARSEST * record_length,
                f"{self.path}: shots are typically {np.median(intervals):,.0f} s apart, and a record lasts "
                f"{record_length:g} s; if the times are in milliseconds, name the column time_ms",
            )
            if intervals.min() >= record_length:
                _log.warning("%s: no records of %g s overlap, so nothing is blended", self.path, record_length)
            elif intervals.mean() < record_length / _SPARSEST / 10:
                _log.warning("%s: all shots fall within %g s; check the unit of time", self.path, intervals.sum())

    def _nearest(self, shot_ids: Array) -> Array:
        return np.searchsorted((self.shots[1:] + self.shots[:-1]) / 2, shot_ids)
