"""Mains hum: a steady tone near 50 or 60 Hz, or near a multiple. It is fitted and subtracted, so nothing is notched."""

from typing import NamedTuple

import numpy as np
from scipy import fft
from scipy.ndimage import gaussian_filter1d

from scenarios.survey import Array

_TONES = sorted({mains * multiple for mains in (50, 60) for multiple in range(1, 8)})
# The mains stay within this share of their frequency, on a generator too.
_DRIFT = 0.02
# Seconds: of a segment of the spectrum; of a cell in which the tone is averaged; and over which it may change.
_SEGMENT, _CELL, _QUICK, _SLOW = 32.0, 0.25, 2.0, 12.0
_MOST_SEGMENTS = 4
# A tone has this many times the power of anything from 0.3 to 3 Hz away. Regular firing gives a comb, and no lone peak.
_PROMINENCE = 3.0
# The most that its amplitude may scatter, as a share of its mean. Narrow-band noise scatters by 0.52.
_MOST_SCATTER = 0.25


class _Tone(NamedTuple):
    """A fitted tone, the scatter of its amplitude, and the mean level of the cells without it."""

    tone: Array
    scatter: float
    left_db: float


def mains_hum(trace: Array, known: Array, dt: float) -> tuple[Array | None, list[float]]:
    """The hum in `trace`, or None, and its frequencies."""
    hum, frequencies = np.zeros(len(trace)), []
    if len(trace) * dt >= 4 * _QUICK:
        for frequency in _lone_peaks(trace, dt):
            quick = _fitted(trace - hum, known, dt, frequency, _QUICK)
            if quick.scatter < _MOST_SCATTER:
                # The slower fit takes less of the shots with it, so the quick one must fit clearly better.
                slow = _fitted(trace - hum, known, dt, frequency, _SLOW)
                hum += quick.tone if quick.left_db < slow.left_db - 0.1 else slow.tone
                frequencies.append(frequency)
    return hum if frequencies else None, frequencies


def _lone_peaks(trace: Array, dt: float) -> list[float]:
    size = min(round(_SEGMENT / dt), len(trace))
    firsts = np.linspace(0, len(trace) - size, min(len(trace) // size, _MOST_SEGMENTS)).astype(int)
    segments = np.stack([trace[first : first + size] for first in firsts]) * np.hanning(size)
    padded = fft.next_fast_len(2 * size, real=True)
    power, frequencies = np.square(np.abs(fft.rfft(segments, padded))).sum(axis=0), fft.rfftfreq(padded, dt)
    peaks = []
    for tone in (tone for tone in _TONES if tone * (1 + _DRIFT) < frequencies[-1]):
        first, stop = np.searchsorted(frequencies, [tone * (1 - _DRIFT), tone * (1 + _DRIFT)])
        peak = first + power[first:stop].argmax()
        away = np.abs(frequencies - frequencies[peak])
        if power[peak] > _PROMINENCE * power[(away > 0.3) & (away < 3)].max():
            peaks.append(float(frequencies[peak]))
    return peaks


def _fitted(trace: Array, known: Array, dt: float, frequency: float, seconds: float) -> _Tone:
    """The tone, with an amplitude and a phase that may change over so many `seconds`.

    Quiet cells count for most, so that little of the shots' own energy at this frequency is taken with it.
    """
    samples = np.arange(len(trace))
    cells = samples[:: max(round(_CELL / dt), 1)]
    counts = np.add.reduceat(known, cells, dtype=float)
    carrier = np.exp(2j * np.pi * frequency * dt * samples)
    envelope, tone = np.zeros(len(cells), complex), np.zeros(len(trace))

    def smoothed(values: Array) -> Array:
        return gaussian_filter1d(values, seconds / _CELL, mode="constant")

    # Each round fits what the last one left, which undoes the lag of the smoothing.
    for _ in range(4):
        left = (trace - tone) * known
        power = np.add.reduceat(left**2, cells) / np.maximum(counts, 1)
        weight = 1 / (power + 0.01 * np.median(power[counts > 0]) + 1e-6 * power.mean() + 1e-100)
        sums = np.add.reduceat(left * carrier.conj(), cells)
        envelope += 2 * smoothed(weight * sums) / (smoothed(weight * counts) + 1e-300)
        tone = (np.interp(samples, cells + (cells[1] - 1) / 2, envelope) * carrier).real
    amplitude = np.abs(envelope[counts > 0])
    left_db = -10 * np.log10(weight[counts > 0]).mean()
    return _Tone(tone * known, float(amplitude.std() / (amplitude.mean() or 1)), float(left_db))
