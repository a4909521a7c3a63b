"""Field-blended files as Recordings, a block of receivers at a time."""

import logging
import math
from dataclasses import replace
from decimal import Decimal

import numpy as np

from scenarios.blending import TAPS, Blending
from scenarios.errors import InputError, require
from scenarios.firing.clocks import clock_seconds
from scenarios.firing.numbers import CellError, seconds
from scenarios.firing.table import FiringTable
from scenarios.geometry.spread import regular_line
from scenarios.geometry.volume import Volume
from scenarios.recording import Recording
from scenarios.survey import Array, Geometry

# Overlapping records that differ by more than this fraction were not cut from one record at these times.
_MOST_DISAGREEMENT = 0.1
_JOINING_SWEEPS = 6
_PROBED_RECEIVERS = 3

_log = logging.getLogger(__name__)


class CutRecords:
    """A file of shot records, cut from a continuous record at the firing times. They are joined up again.

    Attributes:
        times: (shots,) seconds after the first shot; NaN for a shot that was not fired.
        shape: (shots, receivers, samples) of the deblended data.
        receiver_samples: the longest array that one receiver needs.
    """

    def __init__(self, volume: Volume, table: FiringTable) -> None:
        self.volume, self.shape = volume, volume.shape
        assert volume.spread.geometry.shot_ids is not None
        advice = "; if the file is a continuous record, give --record-length"
        table = table.among(volume.spread.geometry.shot_ids, advice=advice).among(volume.shot_ids, skip_unknown=True)
        table.require_blended(self.shape[2] * volume.dt)
        self._vessels = table.vessels_of(volume.shot_ids)
        on_clock = table.times_of(volume.shot_ids)
        self.times = on_clock - np.nanmin(on_clock)
        volume.report(volume.usable())
        self._fired_at, self._cut_at = self._find_cuts(table, _without_silences(on_clock / volume.dt, self.shape[2]))
        self.receiver_samples = max(self.shape[0] * self.shape[2], self._blending(self._fired_at).length)

    def geometry(self, receivers: slice = slice(None)) -> Geometry:
        geometry = self.volume.geometry(receivers)
        return geometry if self._vessels is None else replace(geometry, vessel=self._vessels)

    def block(self, receivers: slice) -> tuple[Recording, Array]:
        """The recording, and which of its (shots, receivers) traces are dead, and so stay silent in the output."""
        records, live = self.volume.read(receivers)
        fired = ~np.isnan(self.times)[:, None]
        cutting = self._blending(self._cut_at, live, self._blending(self._fired_at).length)
        # A dead trace's shot still sounds in its neighbours. Only the samples that no record covers are unknown.
        lost = (_coverage(cutting, live & fired) == 0) & (_coverage(cutting, fired) > 0)
        recording = _recording(_join(records, cutting), lost, self._blending(self._fired_at), self.geometry(receivers))
        return recording, ~live & fired

    def _blending(self, starts: Array, live: Array | None = None, length: int | None = None) -> Blending:
        return Blending(starts * self.volume.dt, self.volume.dt, self.shape[2], live, length)

    def _find_cuts(self, table: FiringTable, starts: Array) -> tuple[Array, Array]:
        """Firing and cutting times in samples. Overlaps show if records start at the shot or at a sample near it."""
        exact, on_grid = starts - np.nanmin(starts), starts - np.floor(np.nanmin(starts) + 1e-4)
        options = {
            "the firing times": (exact, exact),
            "the sample nearest each firing time": (on_grid, np.rint(on_grid)),
            "the sample before each firing time": (on_grid, np.floor(on_grid + 1e-4)),
        }
        disagreement, energy = dict.fromkeys(options, 0.0), 0.0
        unlisted = np.zeros(len(starts), bool)
        for receiver in np.unique(np.linspace(0, self.shape[1] - 1, _PROBED_RECEIVERS).astype(int)):
            records, live = self.volume.read(slice(receiver, receiver + 1))
            unlisted |= live[:, 0] & np.isnan(starts)
            records[np.isnan(starts)] = 0
            energy += np.square(records, dtype=np.float64).sum()
            for name, (_, cuts) in options.items():
                cutting = self._blending(cuts, live)
                disagreement[name] += np.square(records - cutting.adjoint(_join(records, cutting)), dtype=float).sum()
        # Interpolation hides a little disagreement, and rounding to samples none, so a clear lead is asked for.
        best = min(options, key=disagreement.__getitem__)
        if (
            disagreement[best] > disagreement["the firing times"] / 4
            or disagreement["the firing times"] < 1e-8 * energy
        ):
            best = "the firing times"
        _log.info("records are taken as cut at %s", best)
        if disagreement[best] > _MOST_DISAGREEMENT**2 * energy:
            _log.warning(
                "where records overlap they differ by %.0f%%, and they should hold the same samples: check that %s "
                "is their table, and that they are blended and have had no gain or mute",
                100 * math.sqrt(disagreement[best] / energy),
                table.path,
            )
        if unlisted.any():
            _log.warning(
                "%d records with data (the first is shot %d) are not in %s: they count as not fired, and are replaced",
                unlisted.sum(),
                self.volume.shot_ids[unlisted][0],
                table.path,
            )
        return options[best]


class ContinuousRecord:
    """A file of one long trace for each receiver, whole or in consecutive pieces. Attributes as for CutRecords.

    Args:
        start: the time of the first sample, written as the table writes its times.
        spacing: metres between shots, whose positions such a file does not hold.
    """

    def __init__(
        self, volume: Volume, table: FiringTable, record_length: float, start: float | str | None, spacing: float
    ) -> None:
        self.volume, self._spacing = volume, spacing
        pieces, receivers, piece_samples = volume.shape
        length, dt = pieces * piece_samples, volume.dt
        require(
            dt <= record_length <= length * dt,
            f"--record-length is in seconds, from one sample ({dt:g}) to the whole record ({length * dt:g}), "
            f"not {record_length:g}",
        )
        samples = round(record_length / dt)
        require(
            samples != piece_samples or table.times.max() - table.times.min() < record_length,
            f"{volume.file.path} has traces of just one record length, so it seems cut already; drop --record-length",
        )
        require(
            len(np.unique(np.diff(volume.shot_ids))) < 2,
            f"{volume.file.path}: its field records are not numbered consecutively, so the record has gaps; split it",
        )
        table.require_blended(record_length)
        self._shot_ids = _with_missing_shots(table)
        self._vessels = table.vessels_of(self._shot_ids)
        offset = _first_sample_offset(table, start, length * dt)
        outside = np.flatnonzero((table.times + offset < -1e-4 * dt) | (table.times + offset >= length * dt))
        if len(outside):
            row = outside[0]
            raise InputError(
                f"{table.path}, line {table.lines[row]}: shot {table.shots[row]} is fired at "
                f"{table.times[row] + offset:g} s, outside the record of {length * dt:g} s. Check the unit of time, "
                "--dt and data.record_start; an array is (receivers, samples), and a SEG-Y file of one receiver in "
                "pieces needs data.shot_header"
            )
        on_clock = table.times_of(self._shot_ids) + offset
        self.times = on_clock - np.nanmin(on_clock)
        self.shape = len(self._shot_ids), receivers, samples
        self.receiver_samples = max(self.shape[0] * samples, length)
        skipped = max(int(np.nanmin(on_clock) / dt) - TAPS, 0)
        needed = Blending(on_clock - skipped * dt, dt, samples)
        self._blending = Blending(needed.times, dt, samples, length=min(needed.length, length - skipped))
        self._used = slice(skipped, skipped + self._blending.length)
        volume.log(
            f"a continuous record of {receivers:,} receivers x {length:,} samples at {dt * 1e3:g} ms"
            + f", joined from {pieces:,} pieces" * (pieces > 1)
            + f"; {len(table.shots):,} fired of {self.shape[0]:,} shots ({self._shot_ids[0]} to {self._shot_ids[-1]}), "
            f"taken as {spacing:g} m apart (data.spacing)"
        )

    def geometry(self, receivers: slice = slice(None)) -> Geometry:
        xy, shots = self.volume.geometry(receivers).receiver_xy, self.shape[0]
        vessel = np.zeros(shots, int) if self._vessels is None else self._vessels
        return Geometry(
            regular_line(shots, self._spacing), xy if xy.ndim == 2 else xy[0], vessel, None, None, self._shot_ids
        )

    def block(self, receivers: slice) -> tuple[Recording, Array]:
        pieces, live = self.volume.read(receivers)
        blended = np.ascontiguousarray(pieces.swapaxes(0, 1).reshape(live.shape[1], -1)[:, self._used])
        lost = np.repeat(~live.T, pieces.shape[2], axis=1)[:, self._used]
        dead = np.tile(~live.any(axis=0), (self.shape[0], 1))
        return _recording(blended, lost, self._blending, self.geometry(receivers)), dead


def _recording(blended: Array, lost: Array, blending: Blending, geometry: Geometry) -> Recording:
    """Receivers that heard nothing are dead; `lost` samples of the others are left out of the inversion."""
    hearing = blended.any(axis=1)
    live = None if hearing.all() else np.tile(hearing, (geometry.shots, 1))
    recorded = ~lost if lost[hearing].any() else None
    masked = Blending(blending.times, blending.dt, blending.samples, live, blending.length, recorded)
    return Recording(blended, masked, replace(geometry, live=live))


def _join(records: Array, cutting: Blending) -> Array:
    """The continuous record that fits `records` best: their mean where they overlap, refined if cut between samples."""
    assert cutting.live is not None
    share = 1 / np.maximum(_coverage(cutting, cutting.live & cutting.fired[:, None]), 1)
    blended = cutting.forward(records) * share
    if np.nanmax(np.abs(cutting.times / cutting.dt - cutting.start)) > 1e-4:
        for _ in range(_JOINING_SWEEPS):
            blended += cutting.forward(records - cutting.adjoint(blended)) * share
    return blended


def _coverage(cutting: Blending, present: Array) -> Array:
    """(receivers, length): how many of the `present` (shots, receivers) records hold each sample."""
    edges = np.zeros((present.shape[1], cutting.length + 1), np.float32)
    shot, receiver = np.nonzero(present)
    start = np.rint(cutting.times[shot] / cutting.dt).astype(int)
    np.add.at(edges, (receiver, np.minimum(start, cutting.length)), 1)
    np.add.at(edges, (receiver, np.minimum(start + cutting.samples, cutting.length)), -1)
    return np.cumsum(edges[:, :-1], axis=1)


def _without_silences(starts: Array, samples: int) -> Array:
    """Shorten long waits, such as line changes, by whole samples: they would cost memory and change nothing."""
    order = np.argsort(starts)[: np.count_nonzero(~np.isnan(starts))]
    spare = np.maximum(np.floor(np.diff(starts[order])) - 4 * (samples + TAPS), 0)
    closed = starts.copy()
    closed[order[1:]] -= np.cumsum(spare)
    return closed


def _with_missing_shots(table: FiringTable) -> Array:
    """The listed shots, and those that gaps in each source's numbers show were not fired."""
    sources = np.zeros(len(table.shots), int) if table.sources is None else table.sources
    numbers = [table.shots]
    for own in (table.shots[sources == source] for source in np.unique(sources)):
        step = int(np.gcd.reduce(np.diff(own))) or 1
        # A jump longer than all the shots together is a new line, not a gap.
        gaps = np.flatnonzero((np.diff(own) > step) & (np.diff(own) <= step * len(own)))
        numbers += [np.arange(own[gap], own[gap + 1], step) for gap in gaps]
    filled = np.unique(np.concatenate(numbers))
    return filled if len(filled) <= 10 * len(table.shots) else table.shots


def _first_sample_offset(table: FiringTable, start: float | str | None, duration: float) -> float:
    """What to add to the table's `times` to count them from the record's first sample."""
    if start is not None:
        try:
            cells = [str(start)]
            first: Decimal = (seconds(cells, table.unit, ",") if table.unit else clock_seconds(cells))[0]
        except CellError as error:
            raise InputError(f"data.record_start '{start}' {error}; write it as {table.path} writes times") from None
        return float(table.origin - first)
    if table.unit and table.origin < duration:
        return table.origin
    _log.warning("the record is taken to start at the first shot; if it starts earlier, set data.record_start")
    return -table.times.min()
