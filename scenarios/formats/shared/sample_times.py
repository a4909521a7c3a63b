"""When a recorder took each sample, going by its time stamps, and its samples at regular times."""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scenarios.blending import TAPS, Blending
from scenarios.survey import Array

# Sample intervals that differ by less than this share are one nominal interval, on clocks that err.
SAME_INTERVAL = 0.01
# In samples: an error of time that is not worth resampling for.
NEGLIGIBLE = 0.01
_WORST_DRIFT, _FEWEST_STAMPS = 1e-3, 4
# miniSEED 2 rounds its stamps to this many seconds, unless a further blockette gives microseconds.
_COARSE_STAMP = 1e-4
# Up to this many samples in a row are moved by one shift, which drift may put out by this share of a sample.
_LONGEST_CHUNK, _CHUNK_ERROR = 32, 0.001
_SHORTEST_FILL = 8


class Run(NamedTuple):
    """Records that follow one another with no gap. Their sample `numbers` were taken at `times`, in seconds.

    The times of the samples between those are found by straight lines.
    """

    records: Array
    numbers: Array
    times: Array

    def is_regular(self, dt: float) -> bool:
        """Whether all its samples lie at multiples of `dt`."""
        lags = self.numbers - self.times / dt
        return bool(np.abs(lags - round(lags[0])).max() <= NEGLIGIBLE)


def nominal_interval(interval: float) -> float:
    """The round interval or whole rate that a measured interval stands for; or else itself."""
    options = [1 / max(round(1 / interval), 1), float(f"{interval:.2g}")]
    if abs(options[0] / interval - 1) > 1e-9:
        options.reverse()
    return next((option for option in options if abs(option / interval - 1) <= _WORST_DRIFT), interval)


def find_runs(starts: Array, intervals: Array, counts: Array) -> list[Run]:
    """One channel's records as runs, the earliest first. Each record gives its start, interval and count of samples."""
    ticks = starts / _COARSE_STAMP
    is_coarse = np.abs(ticks - np.rint(ticks)).max() < 1e-3
    slack = max(NEGLIGIBLE * intervals.min(), 0.99 * _COARSE_STAMP * is_coarse)

    def split(order: Array) -> list[Array]:
        return np.split(order, _breaks(starts[order], intervals[order], counts[order], slack))

    # Sorting single records would shuffle two copies of one stretch into each other.
    parts = split(np.concatenate(sorted(split(np.arange(len(starts))), key=lambda part: starts[part[0]])))
    return [Run(part, *_sample_times(starts[part], intervals[part], counts[part], slack)) for part in parts]


def span_of(places: Array) -> range:
    """The whole numbers that are nearest to the samples that lie from the first of `places` to the last."""
    return range(round(places[0]), round(places[-1]) + 1)


def resampled(samples: Array, numbers: Array, places: Array) -> Array:
    """The values at `span_of(places)`, of a trace whose samples `numbers` lie at `places`.

    Fills and clipped peaks are known later by their exact values, so those are moved to the nearest place unchanged.
    """
    span, lags = span_of(places), numbers - places
    drift = abs(lags[-1] - lags[0]) / len(span)
    size = max(int(2 * _CHUNK_ERROR / max(drift, 2 * _CHUNK_ERROR / _LONGEST_CHUNK)), 1)
    firsts = np.arange(span.start, span.stop, size)
    firsts = firsts + np.interp(firsts + (size - 1) / 2, places, lags)
    filled = _fills(samples)
    smooth = samples
    if filled.any() and not filled.all():
        smooth = np.interp(np.arange(len(samples)), np.flatnonzero(~filled), samples[~filled])
    # The filter passes a constant only to 1e-4, and a recorder's offset may dwarf its signal.
    level = np.median(smooth[:: len(smooth) // 1000 + 1])
    padded = np.pad(smooth - level, TAPS, "reflect", reflect_type="odd")[None]
    # Cutting short records at times between samples is interpolation, so the blending operator does it.
    cuts = (
        Blending(part + TAPS, 1.0, size, length=padded.shape[1]).adjoint(padded.astype(np.float32, copy=False))
        for part in np.array_split(firsts, len(firsts) // 100_000 + 1)
    )
    values = np.concatenate([cut.ravel() for cut in cuts])[: len(span)] + np.float32(level)
    kept = filled | _clipped(samples)
    if kept.any():
        nearest = np.rint(firsts[:, None] + np.arange(size)).astype(int).ravel()[: len(span)].clip(0, len(samples) - 1)
        values = np.where(kept[nearest], samples[nearest], values)
    return values


def differ(first: Array, second: Array) -> bool:
    """Whether two copies of a stretch differ by more than rounding or resampling would make them, where both exist."""
    both = np.isfinite(first) & np.isfinite(second)
    first, second = first[both].astype(float), second[both].astype(float)
    return bool(both.any() and np.square(first - second).mean() > 0.01 * first.var())


def _jumps(starts: Array, intervals: Array, counts: Array) -> Array:
    """Seconds by which each record starts after the end of the one before."""
    return np.diff(starts) - (counts * intervals)[:-1]


def _breaks(starts: Array, intervals: Array, counts: Array, slack: float) -> Array:
    """The records that start half a sample or more from where the clock's steady drift would have them."""
    jumps, lengths = _jumps(starts, intervals, counts), (counts * intervals)[:-1]
    if len(starts) >= _FEWEST_STAMPS:
        drift, in_samples = np.median(jumps / lengths), jumps / intervals[1:]
        # Records that each repeat or skip a whole sample do not drift.
        if abs(drift) <= _WORST_DRIFT and np.median(np.abs(in_samples - np.rint(in_samples))) > NEGLIGIBLE:
            jumps = jumps - drift * lengths
    return np.flatnonzero(np.abs(jumps) >= np.maximum(intervals[1:] / 2, slack)) + 1


def _sample_times(starts: Array, intervals: Array, counts: Array, slack: float) -> tuple[Array, Array]:
    """The numbers and times of each record's first sample and its last. The stamps' own scatter is smoothed away."""
    jumps, lengths = _jumps(starts, intervals, counts), counts * intervals
    late = np.r_[0, np.cumsum(jumps)]
    steady, drift = starts - late, np.zeros(len(starts))
    if np.ptp(late) < slack:
        starts = steady
    elif len(starts) >= _FEWEST_STAMPS:
        slope, intercept = np.polyfit(steady - steady[0], late, 1)
        line = intercept + slope * (steady - steady[0])
        scatter = np.median(np.abs(jumps - np.median(jumps / lengths[:-1]) * lengths[:-1]))
        if np.abs(late - line).max() < max(slack, 5 * scatter):
            starts, drift = steady + line, drift + slope
        else:
            # The clock wanders or is reset. A median over five records follows the first, and not the second.
            drift = np.median(sliding_window_view(np.pad(jumps / lengths[:-1], (2, 3), "reflect"), 5), axis=1)
    firsts = np.cumsum(counts) - counts
    numbers = np.stack([firsts, firsts + counts - 1], axis=1).ravel()
    times = np.stack([starts, starts + (counts - 1) * intervals * (1 + drift)], axis=1).ravel()
    return numbers, np.maximum.accumulate(times)


def _fills(samples: Array) -> Array:
    """Where a trace is NaN, at the end of the integers' range or beyond, or stays at one value."""
    lengths = np.diff(np.flatnonzero(np.r_[True, samples[1:] != samples[:-1], True]))
    return np.repeat(lengths >= _SHORTEST_FILL, lengths) | ~(np.abs(samples) < 2**31)


def _clipped(samples: Array) -> Array:
    """Where a trace is at an extreme that it reaches three times or more."""
    ends = (samples == extreme.reduce(samples) for extreme in (np.fmin, np.fmax))
    return np.logical_or(*(at_end & (at_end.sum() >= 3) for at_end in ends))
