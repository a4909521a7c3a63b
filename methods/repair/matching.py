"""Searching a record for the time at which a predicted shot fits it."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.ndimage import uniform_filter1d

from methods.repair.neighbours import Predictions, predict
from methods.repair.pilot import Pilot
from methods.shared.spectrum import record_spectrum, window_length
from scenarios import Blending, Recording
from scenarios.survey import Array

# It stops at a high level, before it has bent the gather to fit every error. Sampled receivers are not neighbours.
_PILOT = Pilot(iterations=10, first_level=0.1, last_level=0.1, window_3d=None)
_WINDOW_PERIODS = 8


class Preview(NamedTuple):
    """A rough separation, what each shot's neighbours make of it, and their window in samples."""

    data: Array
    predicted: Predictions
    window: int


class Matches(NamedTuple):
    """Both are (shots, lags): the correlation coefficient, and the amplitude that fits the template best."""

    likeness: Array
    amplitude: Array


def levelled(recording: Recording) -> Recording:
    """Each receiver at a peak of 1, so that a weak component counts as much as a strong one."""
    peaks = np.abs(recording.blended).max(axis=1, keepdims=True)
    return replace(recording, blended=recording.blended / np.where(peaks > 0, peaks, 1))


def coherence_window(unit: Recording) -> int:
    """Samples over which one dip is taken to hold."""
    return 2 * fft.next_fast_len(window_length(record_spectrum(unit), _WINDOW_PERIODS) // 2, real=True)


def preview(unit: Recording) -> Preview:
    data, window = _PILOT.separate(unit), coherence_window(unit)
    return Preview(data, predict(unit, data, window), window)


def match(residual: Array, starts: Array, templates: Array, reach: int, window: int, own: Array | float = 0) -> Matches:
    """Slide each template, (shots, receivers, samples), along `residual` by up to `reach` samples either way.

    Args:
        starts: (shots,) where lag zero is, in samples.
        own: what was taken from the record at `starts`, and is to be put back.
    """
    samples = templates.shape[2]
    cut = Blending(starts - reach, 1.0, samples + 2 * reach, length=residual.shape[1]).adjoint(residual)
    cut[..., reach : reach + samples] += own
    # Weights that lift weak events, so that no single arrival decides.
    power = np.maximum(uniform_filter1d(templates**2, window, axis=2), 0)
    weights = 1 / np.sqrt(power + 0.3 * power.mean(axis=2, keepdims=True) + 1e-20) * power.any(axis=2, keepdims=True)
    size = fft.next_fast_len(cut.shape[2], real=True)

    def correlate(signal: Array, kernel: Array) -> Array:
        return fft.irfft((fft.rfft(signal, size) * fft.rfft(kernel, size).conj()).sum(axis=1), size)[:, : 2 * reach + 1]

    overlap, there = correlate(cut, templates * weights), correlate(cut**2, weights)
    expected = np.einsum("srt,srt,srt->s", templates, templates, weights)[:, None] + np.float32(1e-15)
    # The floor keeps the shape of a faint remnant, and rounding in silence, from counting as a match.
    return Matches(overlap / np.sqrt(np.maximum(there, 0.1 * expected) * expected), overlap / expected)


def clear_of(others: Array, starts: Array, reach: int, margin: float) -> Array:
    """(shots, lags), False within `margin` of any of `others`, which are in samples as `starts` are."""
    others, at = np.sort(others[~np.isnan(others)]), starts[:, None] + np.arange(-reach, reach + 1)
    return np.searchsorted(others, at - margin) == np.searchsorted(others, at + margin)
