"""Lateral windows: stretches of the continuous record, and the straight runs of shots heard in each."""

from dataclasses import dataclass, replace

import numpy as np

from methods.contract import NotApplicable
from methods.shared.windows import axis_windows
from scenarios import Recording
from scenarios.survey import Array, Geometry

# A shot as the kernels see it. `offset` runs from −1 to 1 along its run. The rest are samples of the window:
# when it fired, and the range first:last that its record covers.
TRACE = np.dtype([("offset", "f8"), ("fired", "f8"), ("first", "i8"), ("last", "i8")])

# Shots of one vessel this many places apart, or a step this many times the usual one, do not share events.
_BREAK = 5
_FEWEST_SHOTS = 3


@dataclass(frozen=True, eq=False)
class ShotRun:
    """Neighbouring shots of one vessel on a straight line, fired or not: the paper's source i within a window.

    Attributes:
        centre, half_length: metres along the line.
        offsets: (shots,) from the centre, in half lengths.
    """

    vessel: int
    shots: Array
    centre: float
    half_length: float
    offsets: Array


@dataclass(frozen=True, eq=False)
class Window:
    """Samples start : start + len(taper) of the record. The tapers of all windows sum to one.

    Attributes:
        fired: (all shots,) samples on the record's clock; a missing shot has a time between its neighbours'.
    """

    start: int
    taper: Array
    runs: list[ShotRun]
    fired: Array
    is_last: bool

    def traces(self, run: ShotRun, heard: Array, samples: int, margin: int) -> Array:
        """The shots of `run` that are `heard` (all shots,), for a copy of the window with `margin` zeros before it."""
        kept = heard[run.shots]
        fired = self.fired[run.shots[kept]] - self.start
        traces = np.empty(len(fired), TRACE)
        traces["offset"], traces["fired"] = run.offsets[kept], fired + margin
        traces["first"] = np.clip(np.rint(fired), 0, len(self.taper)) + margin
        traces["last"] = np.clip(np.rint(fired) + samples, 0, len(self.taper)) + margin
        return traces


def lateral_windows(recording: Recording, window_shots: int, overlap: float) -> list[Window]:
    """Windows that last `window_shots` firing intervals and share at least the fraction `overlap`."""
    samples, length = recording.shape[2], recording.blending.length
    fired = recording.times / recording.dt
    lines = [shots for shots in straight_lines(recording.geometry) if not np.isnan(fired[shots]).all()]
    intervals = np.concatenate([_intervals(fired[shots]) for shots in lines])
    if max(np.count_nonzero(~np.isnan(fired[shots])) for shots in lines) < _FEWEST_SHOTS:
        raise NotApplicable(f"needs at least {_FEWEST_SHOTS} fired shots of one vessel along a straight line")
    interval = float(np.median(intervals))
    for shots in lines:
        fired[shots] = _fill_missing(fired[shots], interval)
    positions = [_positions(recording.geometry, shots) for shots in lines]
    size = min(max(round(window_shots * interval), samples), length)
    windows = []
    for start, taper in zip(*axis_windows(length, size, round(overlap * size)), strict=True):
        inside = (fired > start - samples) & (fired < start + size)
        runs = [
            _run(int(recording.geometry.vessel[shots[0]]), shots[part], x[part])
            for shots, x in zip(lines, positions, strict=True)
            if (places := np.flatnonzero(inside[shots])).size
            for part in np.split(places, np.flatnonzero(np.diff(places) >= _BREAK) + 1)
        ]
        windows.append(Window(int(start), taper, runs, fired, start + size == length))
    return windows


def straight_lines(geometry: Geometry) -> list[Array]:
    """Each vessel's shots, cut where a line of the grid ends or the vessel jumps."""
    lines = []
    for shots in geometry.gathers:
        steps = np.linalg.norm(np.diff(geometry.source_xy[shots], axis=0), axis=1)
        ends = steps > _BREAK * np.median(steps) if steps.any() else np.zeros(len(steps), bool)
        if geometry.grid is not None and geometry.grid[1] > 1:
            ends |= np.diff(shots // geometry.grid[1]) != 0
        lines += np.split(shots, np.flatnonzero(ends) + 1)
    return lines


def _intervals(fired: Array) -> Array:
    places = np.flatnonzero(~np.isnan(fired))
    return np.abs(np.diff(fired[places]) / np.diff(places))


def _fill_missing(fired: Array, interval: float) -> Array:
    """Interpolate; but where the clock jumps between two neighbours, as from one group to the next, join the nearer."""
    places, known = np.arange(len(fired)), np.flatnonzero(~np.isnan(fired))
    between = np.interp(places, known, fired[known])
    nearest = known[np.rint(np.interp(places, known, np.arange(len(known)))).astype(int)]
    jumps = np.abs(between - fired[nearest]) > 2 * interval * np.abs(places - nearest)
    return np.where(jumps, fired[nearest], between)


def _positions(geometry: Geometry, shots: Array) -> Array:
    """Metres along the line; the shots' order where they have no positions."""
    x, _ = replace(geometry, source_xy=geometry.source_xy[shots], receiver_xy=np.zeros((1, 2))).along_line()
    return x if np.ptp(x) else np.arange(len(shots), dtype=float)


def _run(vessel: int, shots: Array, x: Array) -> ShotRun:
    centre, half_length = float(x.min() + x.max()) / 2, float(np.ptp(x)) / 2 or 1.0
    return ShotRun(vessel, shots, centre, half_length, (x - centre) / half_length)
