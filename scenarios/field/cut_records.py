"""A file of shot records that were cut from a continuous record at the firing times."""

import logging
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scenarios.blending import TAPS, Blending
from scenarios.field.faults import Mender
from scenarios.field.joining import coverage, disagreement, join, join_usable
from scenarios.field.records import Records
from scenarios.firing.positions import with_positions
from scenarios.firing.table import FiringTable
from scenarios.formats.contract import Output
from scenarios.formats.shared.arrays import ArrayFile
from scenarios.geometry.volume import FileVolume, shifted
from scenarios.recording import Recording
from scenarios.survey import Array

# Overlapping records that differ by more than this fraction were not cut from one record at these times.
_MOST_DISAGREEMENT = 0.1
_PROBED_RECEIVERS = 3
_EXACT = "the firing times"

_log = logging.getLogger(__name__)


class CutRecords(Records):
    """They are joined up again. Where recording delays differ, a shot's estimate spans the windows of all of them."""

    continuous = False

    def __init__(self, volume: FileVolume, table: FiringTable, mender: Mender) -> None:
        self._volume, self.shape, self.dt, self.paths = volume, volume.shape, volume.dt, volume.file.paths
        self.mender = mender
        whole, advice = volume.trace_map.geometry, "; if the file is a continuous record, give --record-length"
        table = table.matched(whole).among(whole.numbers, advice=advice).among(volume.shot_ids, skip_unknown=True)
        table.require_blended(self.shape[2] * self.dt)
        vessels, on_clock = table.vessels_of(volume.shot_ids), table.times_of(volume.shot_ids)
        self.table, self.times = table, on_clock - np.nanmin(on_clock)
        self.geometry = volume.geometry if vessels is None else replace(volume.geometry, vessel=vessels)
        self.grid = volume.grid(*table.places_of(volume.shot_ids))
        if self.grid is None:
            self.geometry = with_positions(self.geometry, table, volume.shot_ids)
        volume.report(volume.usable(), self.grid, self.geometry.group)
        self._later, self._span = volume.delays[1], volume.span
        fired_at, self._cut_at = self._find_cuts(_without_silences(on_clock / self.dt, self._span))
        self._blending = Blending(fired_at * self.dt, self.dt, self._span)
        self.receiver_samples = max(self._rows * self._span, self._blending.length)

    def block(self, receivers: slice) -> tuple[Recording, Array]:
        records, live, usable = self._read(receivers)
        fired, length = self._blending.fired[:, None], self._blending.length
        blended, held = np.empty((live.shape[1], length), np.float32), np.empty((live.shape[1], length), bool)
        for alike, later in self._same_delays(receivers):
            cutting = Blending(self._cut_at + later, 1.0, self.shape[2], live[:, alike], length)
            blended[alike], held[alike] = join(records[:, alike], cutting), coverage(cutting) > 0
            for column in np.intersect1d(np.arange(len(held))[alike], list(usable)).astype(int).tolist():
                own = slice(column, column + 1)
                cutting = Blending(self._cut_at + later, 1.0, self.shape[2], live[:, own], length)
                blended[own], held[own] = join_usable(records[:, own], cutting, usable[column][:, None])
        for receiver, trace, own_held in zip(range(self.shape[1])[receivers], blended, held, strict=True):
            self.mender.mend(receiver, trace, own_held, self._blending)
        # A dead trace's shot still sounds in its neighbours. Only the samples that no record covers are unknown.
        lost = ~held & (coverage(Blending(self._cut_at, 1.0, self._span, length=length)) > 0)
        return self._recording(receivers, blended, lost, self._blending, ~live & fired)

    def as_input(self, values: Array, receivers: slice | None = None) -> Array:
        values = super().as_input(values)
        if receivers is None or self._later is None:
            return values
        traces = shifted(values.reshape(-1, self._span), -self._later[:, receivers].ravel(), self.shape[2])
        return traces.reshape(*values.shape[:2], -1)

    def output(self) -> Output:
        volume, (shots, receivers, samples) = self._volume, self.shape
        index = volume.index()
        whole = index.size == volume.trace_map.index.size
        shape: tuple[int, ...] = self.shape if receivers > 1 else (shots, samples)
        if isinstance(volume.file, ArrayFile) and len(volume.file.shape) > 2:
            shape = volume.file.shape if whole else self.shape
        sources = [volume.file] * receivers
        return Output(self.shape, shape, self.dt, self._labels, sources, index, volume.usable(), whole)

    def _read(self, receivers: slice) -> tuple[Array, Array, dict[int, Array]]:
        """The records, which of them are live and, for each column that has unusable samples, its usable ones."""
        records, live = self._volume.read(receivers, finite=False)
        usable = {}
        for column, receiver in enumerate(range(self.shape[1])[receivers]):
            lost = self.mender.sift_records(receiver, records[:, column], live[:, column])
            if lost.any():
                usable[column] = ~lost
                live[:, column] &= ~lost.all(axis=1)
        return records, live, usable

    def _same_delays(self, receivers: slice) -> Sequence[tuple[Array | slice, Array | float]]:
        """Receivers whose delays agree at every shot, and those delays in samples."""
        if self._later is None:
            return [(slice(None), 0.0)]
        delays, kind = np.unique(self._later[:, receivers].T, axis=0, return_inverse=True)
        return [(kind.ravel() == number, later) for number, later in enumerate(delays)]

    def _find_cuts(self, starts: Array) -> tuple[Array, Array]:
        """Firing and cutting times in samples. Overlaps show if records start at the shot or at a sample near it."""
        exact, on_grid = starts - np.nanmin(starts), starts - np.floor(np.nanmin(starts) + 1e-4)
        options = {
            _EXACT: (exact, exact),
            "the sample nearest each firing time": (on_grid, np.rint(on_grid)),
            "the sample before each firing time": (on_grid, np.floor(on_grid + 1e-4)),
        }
        if self._later is not None and not np.ptp(self._later, axis=1).any():
            # A table of time breaks says when each record starts, and the headers how long after that its shot is.
            fired = starts - self._later[:, 0] - np.nanmin(starts - self._later[:, 0])
            options["the table's times, with each shot a lag of its own from there"] = fired, fired
        columns = np.unique(np.linspace(0, self.shape[1] - 1, _PROBED_RECEIVERS).astype(int))
        misfits = self._disagreements(columns, [cuts for _, cuts in options.values()])
        misfit = dict(zip(options, misfits, strict=True))
        # Interpolation hides a little disagreement, and rounding to samples none, so a clear lead is asked for.
        best = min(options, key=misfit.__getitem__)
        if misfit[best] > misfit[_EXACT] / 4 or misfit[_EXACT] < 1e-8:
            best = _EXACT
        _log.info("records are taken as cut at %s", best)
        if misfit[best] > _MOST_DISAGREEMENT**2:
            _log.warning(
                "where records overlap they differ by %.0f%%, and they should hold the same samples: %s",
                100 * math.sqrt(misfit[best]),
                self._likely_cause(columns, options[best][1], misfit[best]),
            )
        if (unlisted := np.isnan(starts)).any():
            unlisted &= np.any([self._read(slice(column, column + 1))[1][:, 0] for column in columns], axis=0)
        if unlisted.any():
            _log.warning(
                "%d records with data (the first is shot %d) are not in %s: they count as not fired, and are replaced",
                unlisted.sum(),
                self.shot_ids[unlisted][0],
                self.table.path,
            )
        return options[best]

    def _disagreements(self, columns: Array, options: list[Array]) -> Array:
        """For each of `options`, times of cutting, the share of a receiver's energy in which overlaps differ."""
        shares = []
        for column in columns:
            receiver = slice(column, column + 1)
            (records, live, usable), ((_, later),) = self._read(receiver), self._same_delays(receiver)
            if live.any():
                mask = usable[0][:, None] if usable else None
                cuttings = (Blending(cuts + later, 1.0, self.shape[2], live) for cuts in options)
                shares.append([disagreement(records, cutting, mask) for cutting in cuttings])
        return np.mean(shares, axis=0) if shares else np.zeros(len(options))

    def _likely_cause(self, columns: Array, cuts: Array, misfit: float) -> str:
        slips = {"before": np.r_[np.nan, cuts[:-1]], "after": np.r_[cuts[1:], np.nan]}
        for side, slipped in zip(slips, self._disagreements(columns, list(slips.values())), strict=True):
            if slipped < misfit / 10 and np.isfinite(cuts).sum() > 3:
                return (
                    f"{self.table.path} has slipped a row, for they agree if each shot has the time of the one {side}"
                )
        return f"check that {self.table.path} is their table, and that they are blended and have had no gain or mute"


def _without_silences(starts: Array, samples: int) -> Array:
    """Shorten long waits, such as line changes, by whole samples: they would cost memory and change nothing."""
    order = np.argsort(starts)[: np.count_nonzero(~np.isnan(starts))]
    spare = np.maximum(np.floor(np.diff(starts[order])) - 4 * (samples + TAPS), 0)
    closed = starts.copy()
    closed[order[1:]] -= np.cumsum(spare)
    return closed
