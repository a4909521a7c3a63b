"""Normal moveout and its inverse.

Gathers are (traces, samples) in float32. Times are in samples and slownesses in samples a metre, so an event of
zero-offset time τ arrives at t = √(τ² + (offset × slowness(τ))²).
"""

import numba
import numpy as np

from scenarios.survey import Array


def arrival_times(offsets: Array, slowness: Array) -> Array:
    """t, (traces, samples), for `slowness` (samples,)."""
    zero_offset = np.arange(len(slowness), dtype=np.float32)
    return np.sqrt(zero_offset**2 + np.outer(offsets.astype(np.float32), slowness.astype(np.float32)) ** 2)


@numba.njit(cache=True, nogil=True, fastmath=True, forceinline=True)
def _cubic(trace: Array, position: float) -> np.float32:
    """Catmull-Rom interpolation; zero past the end."""
    last, index = len(trace) - 1, int(position)
    if index > last:
        return np.float32(0)
    a, b, c, d = trace[max(index - 1, 0)], trace[index], trace[min(index + 1, last)], trace[min(index + 2, last)]
    u = np.float32(position - index)
    return b + u / 2 * (c - a + u * (2 * a - 5 * b + 4 * c - d + u * (3 * (b - c) + d - a)))


@numba.njit(cache=True, nogil=True, fastmath=True)
def nmo(gather: Array, times: Array) -> Array:
    """The gather at its arrival `times`, which flattens the events."""
    flat = np.empty(gather.shape, np.float32)
    for number in range(len(gather)):
        trace = gather[number]
        for sample in range(len(trace)):
            flat[number, sample] = _cubic(trace, times[number, sample])
    return flat


@numba.njit(cache=True, nogil=True, fastmath=True)
def add_inverse_nmo(flat: Array, times: Array, stretch_mute: float, gather: Array) -> None:
    """Put the moveout back and add the result to `gather`, except where NMO stretches by more than `stretch_mute`.

    The stretch is dτ/dt − 1. Where moveout curves cross, the later one has the sample.
    """
    samples, least_rate = flat.shape[1], 1 / (1 + stretch_mute)
    for number in range(len(flat)):
        trace, arrivals, end = flat[number], times[number], samples
        for tau in range(samples - 2, -1, -1):
            early, rate = arrivals[tau], arrivals[tau + 1] - arrivals[tau]
            if rate >= least_rate:
                first = int(np.ceil(early))
                for sample in range(first, min(int(early + rate) + 1, end)):
                    gather[number, sample] += _cubic(trace, tau + (sample - early) / rate)
                end = min(first, end)
