"""Spikes: samples that their neighbours in time cannot predict, replaced by that prediction.

The predictor is the record's own autoregressive model, so it leans on whichever frequencies hold no signal.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse
from scipy.linalg import solve_toeplitz
from scipy.ndimage import maximum_filter1d
from scipy.sparse.linalg import spsolve

from scenarios import Recording
from scenarios.survey import Array

_ORDER = 16
_WHITE_NOISE = 1e-6
_ROUNDS = 6
# A spike is this many times the RMS error of prediction around it.
_SIGNIFICANCE = 8.0
_SHORTEST_RECORD = 16 * _ORDER


def despike(recording: Recording) -> tuple[Recording, Array]:
    """The repaired recording, and how many spikes each receiver had."""
    blended, counts = recording.blended, np.zeros(len(recording.blended), int)
    for receiver, trace in enumerate(recording.blended):
        at, sizes = find_spikes(trace)
        if recording.blending.recorded is not None:
            # The zeros that stand for unrecorded samples cannot be predicted, nor can the samples beside them.
            clear = _around(recording.blending.recorded[receiver], at, 2).all(axis=1)
            at, sizes = at[clear], sizes[clear]
        if len(at):
            blended = blended if counts.any() else blended.copy()
            blended[receiver, at] -= sizes
            counts[receiver] = len(at)
    return replace(recording, blended=blended), counts


def find_spikes(trace: Array) -> tuple[Array, Array]:
    """Their sample numbers and sizes. Each round refits the model without the spikes so far, and so sees finer."""
    at, sizes = np.zeros(0, int), np.zeros(0)
    if len(trace) < _SHORTEST_RECORD or not trace.any():
        return at, sizes
    trace = repaired = trace.astype(np.float64)
    for _ in range(_ROUNDS):
        if not repaired.any():
            break
        kernel = _inverse_covariance(repaired)
        known, at = len(at), np.union1d(at, _outliers(np.convolve(repaired, kernel, "same"), repaired.std()))
        if not len(at):
            return at, sizes
        before, (sizes, repaired) = repaired, _interpolate(trace, at, kernel)
        if len(at) == known and np.abs(repaired - before).max() < 1e-3 * repaired.std():
            break
    # The sharpest of arrivals is hard to predict too, but it does not tower over the samples beside it.
    error = np.sqrt(np.mean(_around(np.convolve(repaired, kernel, "same"), at) ** 2, axis=1))
    at = at[np.abs(sizes) > np.maximum(_SIGNIFICANCE * error, np.abs(_around(repaired, at)).max(axis=1))]
    return at, _interpolate(trace, at, kernel)[0]


def _inverse_covariance(trace: Array) -> Array:
    """The filter that gives each sample less its best prediction from both sides."""
    covariance = np.array([trace[lag:] @ trace[: len(trace) - lag] for lag in range(_ORDER + 1)])
    covariance[0] *= 1 + _WHITE_NOISE
    whitening = np.r_[1, -solve_toeplitz(covariance[:-1], covariance[1:])]
    return np.correlate(whitening, whitening, "full") / (whitening @ whitening)


def _outliers(error: Array, least: float) -> Array:
    size = np.abs(error)
    peaks = np.flatnonzero((size > least) & (size == maximum_filter1d(size, 2 * _ORDER + 1)))
    return peaks[size[peaks] > _SIGNIFICANCE * np.median(_around(size, peaks, 4 * _ORDER), axis=1)]


def _interpolate(trace: Array, at: Array, kernel: Array) -> tuple[Array, Array]:
    """What to take from the samples `at` to make the trace most predictable, and the trace without it."""
    if not len(at):
        return np.zeros(0), trace
    steps = range(min(len(at), _ORDER + 1))
    bands = [np.r_[kernel[_ORDER:], 0][np.minimum(at[step:] - at[: len(at) - step], _ORDER + 1)] for step in steps]
    coupling = sparse.diags(bands + bands[1:], [*steps, *(-step for step in steps[1:])], format="csc")
    sizes = spsolve(coupling, np.convolve(trace, kernel, "same")[at])
    repaired = trace.copy()
    repaired[at] -= sizes
    return sizes, repaired


def _around(values: Array, at: Array, reach: int = _ORDER) -> Array:
    return values[np.clip(at[:, None] + np.arange(-reach, reach + 1), 0, len(values) - 1)]
