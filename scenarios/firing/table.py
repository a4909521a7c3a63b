"""A firing table, whatever its format: which shot was fired when, and by which source."""

import logging
import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from scenarios.errors import InputError, require
from scenarios.firing.clocks import TableClock
from scenarios.firing.numbers import CellError
from scenarios.firing.stations import Stations, match_shots
from scenarios.survey import Array, Geometry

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
        clock: what `origin` counts from.
        stations: where each row's shot was fired, if the file says so.
        numbered: `shots` are the file's own numbers, and were not made from its lines and points.
    """

    path: Path
    shots: Array
    times: Array
    origin: int
    sources: Array | None
    lines: Array
    unit: Decimal | None
    clock: TableClock = field(default_factory=TableClock)
    stations: Stations | None = None
    numbered: bool = False

    @classmethod
    def of(
        cls,
        path: Path,
        shots: ArrayLike,
        times: Sequence[Decimal],
        lines: ArrayLike,
        clock: TableClock,
        unit: Decimal | None = None,
        sources: Array | None = None,
        stations: Stations | None = None,
    ) -> "FiringTable":
        """From rows in any order, with their times in exact seconds."""
        origin = math.floor(min(times))
        after = np.array([float(time - origin) for time in times])
        table = cls(path, np.asarray(shots), after, origin, sources, np.asarray(lines), unit, clock, stations)
        return table._rows(np.argsort(table.shots))

    @property
    def is_clock(self) -> bool:
        """Whether the times can be set against a date and a time of day."""
        return self.clock.since != "zero"

    def after(self, start: str | float | datetime, name: str = "data.record_start") -> float:
        """The seconds to add to `times`, to count them from `start`."""
        try:
            return self.clock.seconds_from(str(start).strip(), self.origin, self.unit)
        except CellError as error:
            raise InputError(f"{name} '{start}' {error}; write it as {self.path} writes times") from None

    def matched(self, geometry: Geometry) -> "FiringTable":
        """A file that names shots by line and point, cut down to the data's shots and numbered as they are."""
        if (stations := self.stations) is None or self.numbered:
            return self
        ids = geometry.numbers
        numberings = [ids, *([] if geometry.other_ids is None else geometry.other_ids.T)]
        points = max(numberings, key=lambda numbers: np.isin(numbers, stations.point).sum())
        rows = match_shots(self.path, stations, self.times, self.lines, points, geometry.source_xy)
        ids, rows = ids[rows >= 0], rows[rows >= 0]
        others = np.delete(np.arange(len(self.shots)), rows)
        meanwhile = others[
            (self.times[others] >= self.times[rows].min()) & (self.times[others] <= self.times[rows].max())
        ]
        if len(meanwhile):
            _log.warning(
                "%s: %d shots that the data lack were fired among theirs, and are left out (the first is on line %d)",
                self.path,
                len(meanwhile),
                self.lines[meanwhile].min(),
            )
        order = np.argsort(ids)
        return replace(self._rows(rows[order]), shots=ids[order])

    def among(self, shot_ids: Array, skip_unknown: bool = False, advice: str = "") -> "FiringTable":
        """The rows of these shots. Any other row is an error, unless it is to be skipped."""
        known = np.isin(self.shots, shot_ids)
        if not (known.any() if skip_unknown else known.all()):
            row = np.flatnonzero(~known)[self.lines[~known].argmin()]
            more = f" (nor are {(~known).sum() - 1} more)" if (~known).sum() > 1 else ""
            raise InputError(
                f"{self.path}, line {self.lines[row]}: shot {self.shots[row]} is not in the data{more}, whose "
                f"{len(shot_ids)} shots run from {shot_ids.min()} to {shot_ids.max()}. Number shots by their row from "
                f"0 in an array, and by field record in SEG-Y or SU, or name the field with data.shot_header{advice}"
            )
        return self._rows(np.flatnonzero(known))

    def times_of(self, shot_ids: Array) -> Array:
        """Seconds after `origin`; NaN for a shot that is not listed."""
        row = self._nearest(shot_ids)
        return np.where(self.shots[row] == shot_ids, self.times[row], np.nan)

    def vessels_of(self, shot_ids: Array) -> Array | None:
        """A shot that is not listed belongs to the source whose turn it was, or else to that of the nearest one."""
        if self.sources is None:
            return None
        vessels, unlisted = self.sources[self._nearest(shot_ids)], ~np.isin(shot_ids, self.shots)
        for source in np.unique(self.sources):
            own = self.shots[self.sources == source]
            step = int(np.gcd.reduce(np.diff(own)))
            if step > 1:
                in_turn = (shot_ids > own[0]) & (shot_ids < own[-1]) & ((shot_ids - own[0]) % step == 0)
                vessels[unlisted & in_turn] = source
        return vessels

    def places_of(self, shot_ids: Array) -> tuple[Array | None, Array | None]:
        """(shots, 2) positions, and (shots, 2) lines and points, where the table has them for all of these shots."""
        if self.stations is None or not np.isin(shot_ids, self.shots).all():
            return None, None
        stations = self.stations.of_rows(self._nearest(shot_ids))
        return stations.xy, np.stack([stations.line, stations.point], axis=1)

    def require_blended(self, record_length: float) -> None:
        """Catch times in the wrong unit, which would give a perfect, meaningless result, and times too coarse."""
        intervals = np.diff(np.sort(self.times))
        if len(intervals):
            if self.unit is None and not (self.times % 1).any():
                _log.warning(
                    "%s gives whole seconds only, which is rarely enough to deblend: unless the shots were fired on "
                    "the second, use a table with the fractions, such as the gun controller's log",
                    self.path,
                )
            require(
                self.unit is None or np.median(intervals) <= _SPARSEST * record_length,
                f"{self.path}: shots are typically {np.median(intervals):,.0f} s apart, and a record lasts "
                f"{record_length:g} s; if the times are in milliseconds, name the column time_ms",
            )
            if intervals.min() >= record_length:
                _log.warning("%s: no records of %g s overlap, so nothing is blended", self.path, record_length)
            elif intervals.mean() < record_length / _SPARSEST / 10:
                _log.warning("%s: all shots fall within %g s; check the unit of time", self.path, intervals.sum())

    def _rows(self, rows: Array) -> "FiringTable":
        return replace(
            self,
            shots=self.shots[rows],
            times=self.times[rows],
            lines=self.lines[rows],
            sources=None if self.sources is None else np.unique(self.sources[rows], return_inverse=True)[1],
            stations=self.stations and self.stations.of_rows(rows),
        )

    def _nearest(self, shot_ids: Array) -> Array:
        return np.searchsorted((self.shots[1:] + self.shots[:-1]) / 2, shot_ids)


def table_of_times(times: ArrayLike) -> FiringTable:
    """A table from (shots,) seconds. Shots are numbered by row from 0, and NaN marks one that was not fired."""
    try:
        given = np.asarray(times)
    except ValueError:
        given = np.array(None)
    require(
        given.ndim == 1 and given.dtype.kind in "iuf",
        f"times must be one number of seconds for each shot, not an array of {given.dtype} with shape {given.shape}",
    )
    require(not np.isinf(given).any(), "times holds an infinite value; mark a shot that was not fired with NaN")
    shots = np.flatnonzero(~np.isnan(given))
    require(len(shots), "times lists no shot as fired; give each shot's time in seconds")
    return FiringTable.of(
        Path("times"), shots, [Decimal(float(t)) for t in given[shots]], shots + 1, TableClock(), Decimal(1)
    )
