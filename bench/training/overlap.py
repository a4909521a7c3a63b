"""Whether two sets of traces share samples, even after a copy, a cut, a new order of traces or a rescaling.

A short window is keyed by which of its samples are larger than the one before, in magnitude, which no scale changes.
Windows with the same key are then compared sample by sample.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scenarios.survey import Array

_WINDOW = 41
# A window that rises and falls fewer times than this, as in silence or a wavelet's tail, is like too many others.
_FEWEST_TURNS = 8
_PROBES = 4000
# The correlation of a copy, allowing for rounding to 16 bits; and the share of either's windows that must be copies.
_SAME, _LEAST_SHARE = 1 - 1e-6, 0.01


class TraceIndex:
    """The windows of some data, (..., samples), sorted by key."""

    def __init__(self, data: Array) -> None:
        self._traces = data.reshape(-1, data.shape[-1])
        starts = max(self._traces.shape[1] - _WINDOW + 1, 0)
        rises = np.diff(np.abs(self._traces)) > 0
        keys = np.zeros((len(rises), starts), np.uint64)
        for place in range(_WINDOW - 1 if starts else 0):
            keys <<= np.uint64(1)
            keys |= rises[:, place : place + starts]
        telling = np.flatnonzero(np.bitwise_count(keys ^ (keys >> np.uint64(1))) >= _FEWEST_TURNS)
        order = np.argsort(keys.ravel()[telling], kind="stable")
        self._keys, self._places, self._starts = keys.ravel()[telling[order]], telling[order], starts

    def overlaps(self, other: "TraceIndex") -> bool:
        same_shape = self._traces.shape == other._traces.shape
        if same_shape and _are_copies(self._traces.reshape(1, -1), other._traces.reshape(1, -1))[0]:
            return True
        if not (len(self._keys) and len(other._keys)):
            return False
        return max(self._share_in(other), other._share_in(self)) >= _LEAST_SHARE

    def _share_in(self, other: "TraceIndex") -> float:
        probes = np.random.default_rng(0).permutation(len(self._keys))[:_PROBES]
        found = np.minimum(np.searchsorted(other._keys, self._keys[probes]), len(other._keys) - 1)
        alike = other._keys[found] == self._keys[probes]
        return float(_are_copies(self._windows(probes[alike]), other._windows(found[alike])).sum() / len(probes))

    def _windows(self, chosen: Array) -> Array:
        return sliding_window_view(self._traces, _WINDOW, axis=1)[np.divmod(self._places[chosen], self._starts)]


def _are_copies(first: Array, second: Array) -> Array:
    """For each pair of rows, whether one is a multiple of the other."""
    first, second = first.astype(float), second.astype(float)
    sizes = np.linalg.norm(first, axis=1) * np.linalg.norm(second, axis=1)
    return np.abs(np.sum(first * second, axis=1)) > _SAME * sizes
