"""A continuous record, from which the shots' records are still to be cut."""

import logging
from contextlib import suppress
from datetime import datetime, timedelta

import numpy as np

from scenarios.blending import TAPS, Blending
from scenarios.errors import InputError, require
from scenarios.field.faults import Mender
from scenarios.field.records import Records
from scenarios.firing.clocks import UNIX_TIMES
from scenarios.firing.positions import with_positions
from scenarios.firing.table import FiringTable
from scenarios.formats.contract import Output
from scenarios.formats.shared.arrays import ArrayFile
from scenarios.formats.shared.limits import MAX_SAMPLES
from scenarios.geometry.grid import find_grid
from scenarios.geometry.timeline import Timeline
from scenarios.geometry.trace_map import ranks, regular_line
from scenarios.recording import Recording
from scenarios.survey import Array, Geometry

_log = logging.getLogger(__name__)


class ContinuousRecord(Records):
    """Its shots are those of the table.

    Args:
        start: the time of the first sample, written as the table writes its times.
    """

    continuous = True

    def __init__(
        self, timeline: Timeline, table: FiringTable, record_length: float, start: float | str | None, mender: Mender
    ) -> None:
        self._timeline, self.table, self.dt, self.mender = timeline, table, timeline.dt, mender
        self.paths = [volume.file.path for volume in timeline.volumes]
        first, dt, length = timeline.volumes[0], timeline.dt, timeline.length
        require(
            dt <= record_length <= length * dt,
            f"--record-length is in seconds, from one sample ({dt:g}) to the whole record ({length * dt:g}), "
            f"not {record_length:g}",
        )
        samples = round(record_length / dt)
        require(
            samples != first.file.samples or np.ptp(table.times) < record_length,
            f"{first.file.path} has traces of just one record length, so it seems cut already; drop --record-length",
        )
        table.require_blended(record_length)
        shot_ids, doubts = table.shots, list[str]()
        self.grid = find_grid(None, shot_ids, *table.places_of(shot_ids), doubts)
        if self.grid is None or first.asked_grid not in (None, self.grid.shape):
            shot_ids = _with_missing_shots(table)
            self.grid = find_grid(first.asked_grid, shot_ids, None, None, []) if first.asked_grid else None
        self.grid = self.grid and self.grid.spaced(first.spacing)
        vessels = table.vessels_of(shot_ids)
        assumed = Geometry(
            regular_line(len(shot_ids), first.spacing),
            timeline.receiver_xy,
            np.zeros(len(shot_ids), int) if vessels is None else vessels,
            shot_ids=shot_ids,
            group=timeline.group,
        )
        self.geometry = assumed if self.grid else with_positions(assumed, table, shot_ids)
        self.shape = len(shot_ids), self.geometry.receivers, samples
        shots = f"{len(table.shots):,} fired of {len(shot_ids):,} shots ({shot_ids[0]} to {shot_ids[-1]})"
        spacing = f"taken as {first.spacing:g} m apart (data.spacing)"
        understood = [f"{shots}, {spacing if self.geometry is assumed else 'placed as the table says'}"]
        if self.grid:
            understood.append(str(self.grid))
        timeline.report(understood, doubts)
        offset = _first_sample_offset(table, timeline, start)
        self.outside = _outside(table, offset, timeline)
        self._fired_at = table.times_of(shot_ids) + offset
        self.times = self._fired_at - np.nanmin(self._fired_at)
        skipped = max(int(np.nanmin(self._fired_at) / dt) - TAPS, 0)
        self._used = range(skipped, min(Blending(self._fired_at, dt, samples).length, length))
        require(
            len(self._used) <= MAX_SAMPLES,
            f"the shots of {table.path} span {len(self._used):,} samples, and the limit is {MAX_SAMPLES:,}; split it",
        )
        self.receiver_samples = max(self._rows * samples, len(self._used), timeline.longest)

    def block(self, receivers: slice) -> tuple[Recording, Array]:
        return self._within(receivers, self._used)

    def uncropped(self, receivers: slice) -> Recording:
        """Of files that lie days apart, only as much as the longest one holds is added on either side."""
        length, margin = self._timeline.length, self._timeline.longest
        start = max(min(self._used.start, length - 1) - margin, 0)
        return self._within(receivers, range(start, min(max(self._used.stop, start) + margin, length)))[0]

    def output(self) -> Output:
        sources, origin = self._timeline.first_traces()
        # An array that came with a receiver axis keeps it.
        has_axis = self.shape[1] > 1 or (isinstance(sources[0], ArrayFile) and len(sources[0].shape) > 1)
        return Output(self.shape, self.shape if has_axis else self.shape[::2], self.dt, self._labels, sources, origin)

    def _within(self, receivers: slice, window: range) -> tuple[Recording, Array]:
        blended, held = self._mended(receivers, window)
        blending = self._blending(window)
        # A trace is dead if its receiver recorded none of it.
        firsts, ends = (np.clip(blending.start + lag, 0, len(window)) for lag in (0, self.shape[2]))
        counts = (np.r_[0, np.cumsum(row)] for row in held)
        dead = np.stack([count[ends] == count[firsts] for count in counts], axis=1) & blending.fired[:, None]
        return self._recording(receivers, blended, ~held, blending, dead)

    def _mended(self, receivers: slice, window: range) -> tuple[Array, Array]:
        """The samples, and where they are usable. Aligning them takes a few more on either side."""
        wider = range(window.start - TAPS, window.stop + TAPS)
        (blended, held), blending = self._timeline.read(receivers, wider), self._blending(wider)
        for receiver, trace, own in zip(range(self.shape[1])[receivers], blended, held, strict=True):
            self.mender.mend(receiver, trace, own, blending)
        self._timeline.align(receivers, wider, blended, held)
        return blended[:, TAPS:-TAPS].copy(), held[:, TAPS:-TAPS]

    def _blending(self, window: range) -> Blending:
        return Blending(self._fired_at - window.start * self.dt, self.dt, self.shape[2], length=len(window))


def _with_missing_shots(table: FiringTable) -> Array:
    """The listed shots, and those that gaps in each source's numbers show were not fired."""
    sources = np.zeros(len(table.shots), int) if table.sources is None else table.sources
    if table.stations is not None and not table.numbered:
        # Each line's numbers have leading digits of their own.
        sources = ranks(sources, table.stations.line)
    numbers = [table.shots]
    for own in (table.shots[sources == source] for source in np.unique(sources)):
        step = int(np.gcd.reduce(np.diff(own))) or 1
        # A jump longer than all the shots together is a new line, not a gap.
        gaps = np.flatnonzero((np.diff(own) > step) & (np.diff(own) <= step * len(own)))
        numbers += [np.arange(own[gap], own[gap + 1], step) for gap in gaps]
    filled = np.unique(np.concatenate(numbers))
    return filled if len(filled) <= 10 * len(table.shots) else table.shots


def _first_sample_offset(table: FiringTable, timeline: Timeline, start: float | str | None) -> float:
    """What to add to the table's `times` to count them from the record's first sample."""
    if start is not None:
        return table.after(start)
    duration, stated, elsewhere = timeline.length * timeline.dt, timeline.start, ""
    counted = table.unit and table.origin < duration
    if stated is not None and stated < UNIX_TIMES[0]:
        return table.origin - stated
    if stated is not None and (table.is_clock or not counted):
        moment = datetime(1970, 1, 1) + timedelta(seconds=stated)
        elsewhere = f", since no shot follows {moment}, when the headers say that it starts, within its {duration:g} s"
        with suppress(InputError):
            offset = table.after(moment)
            if timeline.staggered or ((table.times + offset >= 0) & (table.times + offset < duration)).any():
                doubt = "" if stated % 1 else "; if it was not on the second, give the fraction in data.record_start"
                _log.info("the record starts at %s, as its headers say%s", moment, doubt)
                return offset
    if counted:
        if timeline.staggered:
            _log.warning("%s has no clock, so its times are taken to count from the earliest first sample", table.path)
        return table.origin
    _log.warning(
        "the record is taken to start at the first shot%s; if it starts earlier, set data.record_start", elsewhere
    )
    return -table.times.min()


def _outside(table: FiringTable, offset: float, timeline: Timeline) -> str | None:
    times, duration = table.times + offset, timeline.length * timeline.dt
    for row in np.flatnonzero((times < -1e-4 * timeline.dt) | (times >= duration))[:1]:
        return (
            f"{table.path}, line {table.lines[row]}: shot {table.shots[row]} is fired at {times[row]:g} s, outside "
            f"the record of {duration:g} s. Check the unit of time, --dt and data.record_start; an array is "
            "(receivers, samples), and a SEG-Y file of one receiver in pieces needs data.shot_header"
        )
    return None
