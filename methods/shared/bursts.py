"""Bursts: stretches of a record far stronger than anything in the shots around them, as on the nearest traces.

A burst is a few traces wide, so it is about as coherent late in one shot as early in the next. Thresholding then gives
it to either, and never takes it back. Waves weaken as they travel, so the loop breaks the tie towards the earlier time.
"""

import numpy as np
from scipy.ndimage import median_filter, uniform_filter1d

from scenarios import Recording
from scenarios.survey import Array

# The record's power is smoothed over this fraction of a shot record.
_SMOOTHING = 1 / 16
# The usual peak is the median of the peaks of this many stretches around a sample, each a shot record long.
_STRETCHES = 9
# A burst begins at this many times the usual peak's power.
_ONSET = 2.0


def burst_share(recording: Recording) -> Array:
    """(receivers, length), from 0 to 1: how much of the record's power at each sample belongs to a burst."""
    samples, length = recording.shape[2], recording.blending.length
    power = uniform_filter1d(np.square(recording.blended), max(int(_SMOOTHING * samples), 1), axis=1)
    peaks = np.maximum.reduceat(power, np.arange(0, length, samples), axis=1)
    usual = median_filter(peaks, (1, _STRETCHES), mode="mirror")
    excess = power - np.repeat(np.float32(_ONSET) * usual, samples, axis=1)[:, :length]
    return np.divide(excess, power, out=np.zeros_like(power), where=(excess > 0) & (power > 0))


class BurstTilt:
    """Takes back part of a gradient step within the bursts: none at the start of a shot's record, `tilt` at its end."""

    def __init__(self, recording: Recording, tilt: float) -> None:
        whole = recording.blending
        self._share = burst_share(recording) if tilt else np.zeros(0)
        self._ramp = np.linspace(0, tilt, whole.samples, dtype=np.float32)
        # Few shots reach into a burst, so only those are cut.
        self._shots = np.flatnonzero(whole.adjoint(self._share).any(axis=(1, 2)) if self._share.any() else [])
        if len(self._shots):
            self._blending = whole.of_shots(self._shots)

    def withhold(self, data: Array, step: Array) -> None:
        """`step` is the weighted residual whose adjoint was just added to `data`. Both are overwritten."""
        if len(self._shots):
            step *= self._share
            withheld = self._blending.adjoint(step)
            withheld *= self._ramp
            for shot, part in zip(self._shots, withheld, strict=True):
                data[shot] -= part
