"""A constant offset, such as a recorder's bias."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from scenarios.survey import Array

# Means over this many samples, tapered, hold next to nothing of a seismic wavelet.
_WINDOW, _FEWEST_WINDOWS = 256, 8
# An offset must be this many standard errors, and this share of the record's RMS.
_SIGNIFICANCE, _LEAST_SHARE = 6.0, 0.005


def constant_offset(trace: Array, known: Array, fold: Array) -> float:
    """The part of the mean that does not rise and fall with `fold`, the number of live shots; 0 if there is none."""
    if len(trace) < _WINDOW:
        return 0.0

    def windows(values: Array) -> Array:
        return sliding_window_view(values, _WINDOW)[:: _WINDOW // 2]

    whole = windows(known).all(axis=1)
    if whole.sum() < _FEWEST_WINDOWS:
        return 0.0
    taper = np.hanning(_WINDOW) / np.hanning(_WINDOW).sum()
    means, folds = (np.einsum("wt,t->w", windows(values), taper)[whole] for values in (trace, fold))
    design = np.stack([np.ones(len(means)), folds], axis=1) if folds.std() > 0.05 else np.ones((len(means), 1))
    solver = np.linalg.pinv(design)
    fit = solver @ means
    offset, error = fit[0], np.std(means - design @ fit) * np.linalg.norm(solver[0])
    if abs(offset) <= _SIGNIFICANCE * error:
        return 0.0
    # An offset moves the middle of the samples too. Lopsided peaks, as clipping leaves, move only their mean.
    values = trace[known].astype(np.float64)
    is_plain = abs(offset) > _LEAST_SHARE * values.std() and abs(np.median(values) - offset) < abs(offset) / 2
    return float(offset) if is_plain else 0.0
