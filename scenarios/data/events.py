"""Drawing events into traces."""

import numpy as np

from scenarios.errors import require
from scenarios.survey import Array


def ricker(t: Array, peak_hz: float) -> Array:
    """The zero-phase Ricker wavelet at times `t` in seconds."""
    phase = (np.pi * peak_hz * t) ** 2
    return (1 - 2 * phase) * np.exp(-phase)


def require_sampled(peak_hz: float, dt: float) -> None:
    limit = 0.2 / dt
    require(peak_hz <= limit, f"peak_hz={peak_hz:g} would alias at dt={dt:g}; keep it at {limit:g} or less")


def add_event(traces: Array, times: Array, amplitudes: Array | float, dt: float, peak_hz: float) -> None:
    """Add a Ricker wavelet to each of the contiguous `traces` (..., samples), exactly at `times` (...) seconds."""
    samples = traces.shape[-1]
    flat = traces.reshape(-1, samples)
    arrival, amplitude = (np.broadcast_to(values, traces.shape[:-1]).ravel() for values in (times, amplitudes))
    nearest = np.rint(arrival / dt).astype(np.int64)
    reach = int(np.ceil(1.4 / (peak_hz * dt)))
    for lag in range(-reach, reach + 1):
        rows = np.flatnonzero((nearest + lag >= 0) & (nearest + lag < samples))
        sample = nearest[rows] + lag
        flat[rows, sample] += amplitude[rows] * ricker(sample * dt - arrival[rows], peak_hz)
