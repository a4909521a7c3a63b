"""The power spectrum of a continuous record, and the band that it fills."""

import numpy as np
from scipy import fft

from scenarios import Recording
from scenarios.survey import Array

_SEGMENT = 512
# Cycles a sample.
FREQUENCIES = fft.rfftfreq(_SEGMENT)


def record_spectrum(recording: Recording) -> Array:
    """Power at FREQUENCIES, averaged over tapered segments. White noise gives its variance at each."""
    samples = recording.blended.reshape(-1)
    taper = np.hanning(_SEGMENT)
    power = np.zeros(len(FREQUENCIES))
    for part in np.array_split(samples, 1 + len(samples) // _SEGMENT**2):
        segments = np.pad(part, (0, -len(part) % _SEGMENT)).reshape(-1, _SEGMENT)
        power += np.sum(np.abs(fft.rfft(segments * taper)) ** 2, axis=0)
    return power / (len(samples) * np.mean(taper**2))


def upper_frequency(power: Array, band_db: float) -> float:
    """The frequency, in cycles a sample, above which a spectrum has `band_db` less energy than in all."""
    above = np.cumsum(power[::-1])
    return min(int(np.count_nonzero(above >= above[-1] * 10 ** (-band_db / 10))) / _SEGMENT, 0.5)


def recorded_band(recording: Recording, band_db: float | None) -> float:
    """`upper_frequency` of the record; Nyquist for None."""
    return 0.5 if band_db is None else upper_frequency(record_spectrum(recording), band_db)
