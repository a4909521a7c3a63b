"""Short-time spectra along the last axis, in half-overlapping sine windows: a tight frame."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from scenarios.survey import Array


def analyse(traces: Array, size: int) -> Array:
    """(..., samples) to (..., windows, frequencies). Window k is centred on sample k × size / 2."""
    hop = size // 2
    padded = np.pad(traces, [(0, 0)] * (traces.ndim - 1) + [(hop, hop + -traces.shape[-1] % hop)])
    return fft.rfft(sliding_window_view(padded, size, axis=-1)[..., ::hop, :] * _taper(size))


def synthesise(spectra: Array, size: int, samples: int) -> Array:
    """The inverse of `analyse`. Frequencies left off the end are zero."""
    hop = size // 2
    windows = fft.irfft(spectra, size) * _taper(size)
    return (windows[..., :-1, hop:] + windows[..., 1:, :hop]).reshape(*spectra.shape[:-2], -1)[..., :samples]


def _taper(size: int) -> Array:
    return np.sin(np.pi * (np.arange(size, dtype=np.float32) + 0.5) / size)
