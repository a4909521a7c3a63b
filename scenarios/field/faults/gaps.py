"""Samples that stand in for lost ones: NaN, a fill value, or a stretch of any one value, such as zero."""

import numpy as np

from scenarios.blending import TAPS
from scenarios.field.faults.runs import mask_of, runs_of
from scenarios.survey import Array

# The ends of 32-bit integers and floats, and the fills of netCDF and of well logs.
_FILL_VALUES = np.array([-(2**31), 2**31, -3.4028235e38, 3.4028235e38, 9.96921e36, 1e30, -1e30, -999.25], np.float32)
# In samples. A shorter run of a value other than zero may be the top of a clipped peak.
_SHORTEST_RUN, _LONGEST_PLATEAU = 8, 32
# A record that fades into a constant value this often has no noise, or none above its smallest step.
_FADES = 3
# The share of a shot's record by which its mute or padding at the end may exceed the last shot's.
_TAIL = 0.1
# A shot that is fired between two samples rings for this many on either side.
_RINGING = TAPS // 2


def marked(trace: Array) -> Array:
    """Where `trace` is NaN, infinite, or a well-known fill value that lies beyond all its other samples."""
    lost = ~np.isfinite(trace)
    finite = trace[~lost] if lost.any() else trace
    for extreme in (finite.min(initial=0), finite.max(initial=0)):
        if extreme in _FILL_VALUES:
            lost |= trace == extreme
    return lost


def flat(trace: Array, known: Array, shots: tuple[Array, Array] | None) -> Array:
    """Where `trace` stays at one value, and that is not the silence of a record without noise.

    Args:
        known: the samples to look at.
        shots: the samples at which the shots' records start, and those at which they stop. Without them, stretches
            of zeros cannot be told from the silence between shots, and are passed.
    """
    starts, stops = runs_of((trace[1:] == trace[:-1]) & known[1:] & known[:-1])
    long = stops + 1 - starts >= np.where(trace[starts] == 0, _SHORTEST_RUN, _LONGEST_PLATEAU)
    starts, stops = starts[long], stops[long] + 1
    if not len(starts):
        return np.zeros(len(trace), bool)
    is_gap = _cut_off(trace, known, starts, stops)
    if shots is None:
        is_gap &= trace[starts] != 0
    else:
        is_gap &= ~_between_shots(trace, known, starts, stops, np.sort(shots[0]), np.sort(shots[1]))
    return mask_of(starts[is_gap], stops[is_gap], len(trace))


def _between_shots(trace: Array, known: Array, starts: Array, stops: Array, firsts: Array, ends: Array) -> Array:
    """Whether each run lies outside the shots, or begins where one of them ends in a record that has no noise."""
    samples = ends[0] - firsts[0]
    # Where the shots' records end in zeros, so does the last, and that is where nearly all silences begin.
    last = np.abs(trace[max(ends[-1] - samples // 2, 0) : ends[-1]])[::-1]
    padding = int(np.argmax(last > 1e-5 * last.max())) if last.any() else 0
    tail = padding + _TAIL * samples
    between = (starts <= max(firsts[0], 0) + _RINGING) | (starts >= ends[-1] - tail)
    between |= ~known[starts - 1] & (trace[starts] == 0)
    if not trace[known & ~mask_of(firsts - TAPS, ends + TAPS, len(trace))].any():
        at_an_end = _count(np.sort(np.r_[ends, ends + _RINGING]), starts - 1, starts + 1) > 0
        near_an_end = _count(ends, starts - TAPS, starts + tail) > 0
        is_silent = last[:_SHORTEST_RUN].max(initial=0) <= 1e-3 * last[: round(tail)].max(initial=0)
        padded = is_silent and np.mean(between | near_an_end) > 0.75
        between |= (near_an_end if padded else at_an_end) & (trace[starts] == 0)
    holds_a_shot = _count(firsts, starts, stops - samples) > 0
    return between & ~holds_a_shot


def _cut_off(trace: Array, known: Array, starts: Array, stops: Array) -> Array:
    """Whether each run interrupts the record. Where the record fades away by itself, that takes a jump at an edge."""
    before, after = np.maximum(starts - 1, 0), np.minimum(stops, len(trace) - 1)
    level = trace[starts].astype(np.float64)
    jump = np.maximum(np.abs(trace[before] - level) * known[before], np.abs(trace[after] - level) * known[after])
    moving = trace[known & ~mask_of(starts, stops, len(trace))].astype(np.float64)
    steps = np.abs(np.diff(moving))
    if not steps.any():
        return np.zeros(len(starts), bool)
    smallest_step = max(steps[steps > 0].min(), 1e-7 * np.abs(moving).max())
    if np.count_nonzero(jump <= 4 * smallest_step) < _FADES:
        return np.ones(len(starts), bool)
    return jump > max(0.02 * moving.std(), 16 * smallest_step)


def _count(ordered: Array, lows: Array, highs: Array) -> Array:
    """How many of `ordered` lie in each range; not above 0 for an empty one."""
    return np.searchsorted(ordered, highs, "right") - np.searchsorted(ordered, lows)
