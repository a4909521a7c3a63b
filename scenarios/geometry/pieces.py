"""Where the pieces of one receiver's continuous record lie in time: end to end, overlapping, or with gaps."""

from typing import NamedTuple

import numpy as np

from scenarios.errors import require
from scenarios.geometry.overlaps import shared_samples
from scenarios.geometry.volume import FileVolume
from scenarios.survey import Array

_PROBED_RECEIVERS = 3
# In samples: start times that are no further than this from a straight line lie on it.
_SCATTER = 0.05


class Stretch(NamedTuple):
    """Pieces of one receiver of one file, with no gap: from `start` seconds, a piece begins every `step` samples.

    `drift` is the share by which the pieces' start times show its samples to lie further apart than the file says.
    """

    volume: FileVolume
    column: int
    pieces: range
    start: float
    step: int
    drift: float = 0.0

    @property
    def interval(self) -> float:
        return self.volume.dt * (1 + self.drift)

    @property
    def samples(self) -> int:
        return (len(self.pieces) - 1) * self.step + self.volume.file.samples

    @property
    def end(self) -> float:
        return self.start + self.samples * self.interval

    def joined(self, pieces: Array, live: Array, column: int = 0) -> tuple[Array, Array]:
        """Its samples, and where they were recorded, from one column of what its volume has read."""
        trace, held = np.zeros(self.samples, np.float32), np.zeros(self.samples, bool)
        for number, piece in enumerate(self.pieces):
            if live[piece, column]:
                part = slice(number * self.step, number * self.step + pieces.shape[2])
                trace[part], held[part] = pieces[piece, column], True
        return trace, held


def piece_step(volume: FileVolume) -> int:
    """Samples from the start of one piece to that of the next, which is less than a piece if they overlap.

    The samples settle it, since start times hold whole seconds only, and cannot show an overlap of a sample or two.
    """
    count, receivers, samples = volume.shape
    if count == 1:
        return samples
    columns = np.unique(np.linspace(0, receivers - 1, _PROBED_RECEIVERS).astype(int))
    index, usable = volume.index(columns), volume.usable(columns)
    joined = usable[:-1] & usable[1:]
    earlier, later = index[:-1][joined], index[1:][joined]
    if shared := shared_samples(volume.file, earlier, later):
        return samples - shared
    if (starts := volume.trace_map.starts) is None or not len(earlier):
        return samples
    # Pieces that were filtered or scaled apart share no sample exactly. Then their start times must leave no doubt.
    waits = starts[later] - starts[earlier]
    step = round(np.median(waits) / volume.dt)
    is_regular = np.mean(np.abs(waits - step * volume.dt) < volume.dt / 2) > 0.9
    if is_regular and samples / 2 <= step < samples and (samples - step) * volume.dt * (count - 1) >= 1:
        return step
    return samples


def stretches(volume: FileVolume, column: int, step: int) -> list[Stretch]:
    """Pieces follow one another every `step` samples, unless their start times show otherwise."""
    trace_map, count = volume.trace_map, volume.shape[0]
    present = np.flatnonzero(volume.usable(slice(column, column + 1)))
    duration = step * volume.dt
    starts: Array = np.zeros(1)
    if trace_map.starts is not None:
        known = trace_map.index[present, column] if len(present) else np.flatnonzero(~trace_map.dead)[:1]
        starts = trace_map.starts[known]
    if not np.ptp(starts) or (np.diff(starts) < min(duration - 1, duration / 2)).any():
        require(
            len(np.unique(np.diff(volume.shot_ids))) < 2,
            f"{volume.file.path}: its field records are not numbered consecutively, so the record has gaps; give "
            "each piece its start time in bytes 157-166, or split the file",
        )
        return [Stretch(volume, column, range(count), float(starts[0]), step)]
    # When piece 0 would have started. Whole seconds are cut off, so there the latest is the nearest to the truth.
    zero = starts - duration * present
    is_exact = bool((starts % 1).any())
    gaps = np.flatnonzero(np.abs(np.diff(zero)) >= (volume.dt / 2 if is_exact else 0.999)) + 1
    if is_exact:
        parts = zip(np.split(present, gaps), np.split(starts, gaps), strict=True)
        return [stretch for pieces, own in parts for stretch in _as_stamped(volume, column, step, pieces, own)]
    return [
        Stretch(volume, column, range(pieces[0], pieces[-1] + 1), float(zeros.max() + duration * pieces[0]), step)
        for pieces, zeros in zip(np.split(present, gaps), np.split(zero, gaps), strict=True)
    ]


def _as_stamped(volume: FileVolume, column: int, step: int, pieces: Array, starts: Array) -> list[Stretch]:
    """Pieces with no gap between them, on a clock that may drift. Where it is not steady, they are halved."""
    elapsed = step * volume.dt * (pieces - pieces[0])
    late, drift = starts - starts[0] - elapsed, 0.0
    if np.ptp(late) > _SCATTER * volume.dt:
        drift = late[-1] / elapsed[-1]
        if len(pieces) < 3 or np.abs(late - drift * elapsed).max() > _SCATTER * volume.dt:
            middle = [len(pieces) // 2]
            parts = zip(np.split(pieces, middle), np.split(starts, middle), strict=True)
            return [stretch for part in parts for stretch in _as_stamped(volume, column, step, *part)]
    return [Stretch(volume, column, range(pieces[0], pieces[-1] + 1), float(starts[0]), step, float(drift))]
