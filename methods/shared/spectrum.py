"""The power spectrum of a continuous record, and what methods read from it: its band, its period and its noise."""

import numpy as np
from scipy import fft
from scipy.ndimage import uniform_filter1d

from scenarios import Recording
from scenarios.survey import Array

_SEGMENT = 512
# Cycles a sample.
FREQUENCIES = fft.rfftfreq(_SEGMENT)
# The noise is read from the quietest run of this many of them.
_NOISE_BINS = 32
# The median spectrum: samples in a segment, the same run in its own frequencies, and the segments that it needs.
_BRIEF, _BRIEF_BINS, _FEWEST_BRIEF = 64, 4, 32
# Samples.
_SHORTEST_WINDOW, _LONGEST_WINDOW = 8, 256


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
    return float(upper_frequencies(power, np.array(band_db)))


def upper_frequencies(power: Array, bands_db: Array) -> Array:
    """`upper_frequency` for each of `bands_db`."""
    above = np.cumsum(power[::-1])
    dropped = np.searchsorted(above, above[-1] * 10 ** (-bands_db / 10))
    return np.minimum((len(above) - dropped) / _SEGMENT, 0.5)


def recorded_band(recording: Recording, band_db: float | None) -> float:
    """`upper_frequency` of the record; Nyquist for None."""
    return 0.5 if band_db is None else upper_frequency(record_spectrum(recording), band_db)


def noise_variance(power: Array) -> float:
    """Of white noise, from a record's spectrum: signal is band-limited, so the lowest plateau is noise alone."""
    return max(float(uniform_filter1d(power, _NOISE_BINS).min()), 0.0)


def recorded_noise(recording: Recording, power: Array | None = None) -> float:
    """The variance of the white noise in the record. Every method that has a floor takes it from this estimate.

    Signal can only raise a plateau, so the lower of two is taken. The mean spectrum is the sharper, and the median
    one ignores what is broadband but brief, such as strong arrivals and the cut ends of shot records.
    `power` is the `record_spectrum`, if the caller has it already.
    """
    samples = recording.blended.reshape(-1)
    segments = samples[: len(samples) // _BRIEF * _BRIEF].reshape(-1, _BRIEF)[:: 1 + len(samples) // _SEGMENT**2]
    segments = segments[segments.any(axis=1)]
    noise = noise_variance(record_spectrum(recording) if power is None else power)
    if len(segments) < _FEWEST_BRIEF:
        return noise
    taper = np.hanning(_BRIEF)
    # Away from zero and Nyquist the power of noise is exponential, with a median of ln 2 times its mean.
    median = np.median(np.abs(fft.rfft(segments * taper)[:, 1:-1]) ** 2, axis=0) / (np.log(2) * np.sum(taper**2))
    return min(noise, float(np.convolve(median, np.ones(_BRIEF_BINS) / _BRIEF_BINS, "valid").min()))


def signal_spectrum(power: Array) -> Array:
    """What stands clear of the noise."""
    return np.maximum(power - 2 * noise_variance(power), 0)


def window_length(power: Array, periods: float) -> int:
    """An even number of samples that lasts so many mean periods of the signal in a record's spectrum."""
    signal = signal_spectrum(power)
    period = signal.sum() / (signal @ FREQUENCIES) if signal[1:].any() else _LONGEST_WINDOW
    return 2 * round(np.clip(periods * period, _SHORTEST_WINDOW, _LONGEST_WINDOW) / 2)
