"""Velocity analysis with automatic picking, in the units of moveout.py."""

from collections.abc import Iterable

import numba
import numpy as np
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from scenarios.survey import Array

# Added to the semblance's denominator, as a share of its mean, so that near silence attracts no pick.
_WATER_LEVEL = 0.01
# The semblance that a pick must gain, summed over one gate, to move across the whole scan.
_STIFFNESS = 0.5


def semblance(gathers: Iterable[tuple[Array, Array]], slownesses: Array, stretch_mute: float, gate: int) -> Array:
    """(slownesses, samples), from 0 to 1: Σ (Σ_h d)² / Σ (N Σ_h d²), summed over `gate` samples and the gathers.

    Each gather comes with its offsets. The traces' own products are left out of both sums, or a muted sample with
    few traces would look coherent.
    """
    sums = np.sum([_stack(gather, offsets, slownesses, stretch_mute) for gather, offsets in gathers], axis=0)
    coherent, total = uniform_filter1d(sums, gate, axis=-1, mode="constant")
    return np.maximum(coherent, 0) / (total + _WATER_LEVEL * total.mean() + np.finfo(np.float32).tiny)


def pick(panel: Array, slownesses: Array, gate: int) -> Array:
    """(samples,) the slowness along the smooth path through `panel` that gathers the most semblance."""
    path = _best_path(np.ascontiguousarray(panel.T), _STIFFNESS * gate / len(slownesses))
    return gaussian_filter1d(slownesses[path], gate, mode="nearest")


@numba.njit(cache=True, nogil=True, fastmath=True)
def _stack(gather: Array, offsets: Array, slownesses: Array, stretch_mute: float) -> Array:
    """The two sums, (2, slownesses, samples), from the nearest samples, which is enough to pick by."""
    samples = gather.shape[1]
    sums = np.zeros((2, len(slownesses), samples), np.float32)
    nearest = np.empty(samples, np.uint32)
    for number in range(len(slownesses)):
        stack, energy, count = sums[0, number], sums[1, number], np.zeros(samples, np.float32)
        for row in range(len(gather)):
            trace, lag = gather[row], np.float32((offsets[row] * slownesses[number]) ** 2)
            # From where the stretch t/τ − 1 falls under the mute, to where t leaves the record.
            first = int(np.ceil(np.sqrt(lag / (stretch_mute * (stretch_mute + 2)))))
            end = int(np.sqrt(max((samples - 1) ** 2 - lag, 0))) + (lag <= (samples - 1) ** 2)
            stacked, squared, counted = stack[first:end], energy[first:end], count[first:end]
            for i in range(len(stacked)):
                nearest[i] = np.int32(np.sqrt(np.float32(first + i) ** 2 + lag) + np.float32(0.5))
            for i in range(len(stacked)):
                value = trace[nearest[i]]
                stacked[i] += value
                squared[i] += value * value
                counted[i] += 1
        for i in range(samples):
            stack[i], energy[i] = stack[i] ** 2 - energy[i], max(count[i] - 1, 0) * energy[i]
    return sums


@numba.njit(cache=True, nogil=True)
def _best_path(panel: Array, cost: float) -> Array:
    """Dynamic programming down (samples, slownesses); the path moves one column a sample at most, at `cost`."""
    samples, columns = panel.shape
    score, came_from = np.zeros((samples + 1, columns)), np.zeros((samples, columns), np.int64)
    for sample in range(samples):
        for column in range(columns):
            best, origin = score[sample, column], column
            for other in (column - 1, column + 1):
                if 0 <= other < columns and score[sample, other] - cost > best:
                    best, origin = score[sample, other] - cost, other
            score[sample + 1, column], came_from[sample, column] = best + panel[sample, column], origin
    path, column = np.empty(samples, np.int64), 0
    for other in range(columns):
        if score[samples, other] > score[samples, column]:
            column = other
    for sample in range(samples - 1, -1, -1):
        path[sample], column = column, came_from[sample, column]
    return path
