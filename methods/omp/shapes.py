"""The inner dictionary: Ricker and Ormsby shapes chosen from the record's spectrum (section III-C)."""

from dataclasses import dataclass

import numpy as np
from scipy import fft, ndimage

from methods.omp.kernels import table_times
from scenarios.data.events import ricker
from scenarios.survey import Array

_SEGMENT = 256
# Cycles a sample. A Ricker wavelet that peaks above the upper limit aliases.
_LOWEST, _HIGHEST = 1 / 128, 0.25
_SHAPE_PERIODS = 1.5


@dataclass(frozen=True, eq=False)
class Dictionary:
    """Time is in samples.

    Attributes:
        period: at the spectrum's peak.
        corridor: M, the largest shift of a shape either way.
        shapes: (shapes, phases, width), tables of unit norm.
        taper: (width of a wavelet,), the Tukey window of the corridor.
        shifted: (2M + 1, shapes × (2M + 1)), the part in the corridor of every shape at every whole shift.
    """

    period: float
    corridor: int
    shapes: Array
    taper: Array
    shifted: Array

    @classmethod
    def from_record(cls, record: Array, corridor_periods: float) -> "Dictionary":
        low20, low6, low3, peak, high3, high6, high20 = spectral_marks(record)
        corridor, reach = max(round(corridor_periods / peak / 2), 2), round(_SHAPE_PERIODS / peak)
        times = table_times(reach)
        rickers = [ricker(times, mark) for mark in np.unique(np.minimum([low6, low3, peak, high3, high6], _HIGHEST))]
        # The last two reach into the spectrum's flanks, which the Ricker shapes leave out.
        bands = np.minimum(
            [
                (low6 / 2, low3, high3, 1.5 * high6),
                (low20, low6, high6, high20),
                (peak, high6, (high6 + high20) / 2, 1.2 * high20),
            ],
            0.5,
        )
        shapes = np.array(rickers + [ormsby(times, *band) for band in bands]) * tukey(times / reach)
        shapes /= np.linalg.norm(shapes[:, 0], axis=1)[:, None, None]
        lags = np.arange(-corridor, corridor + 1)
        padded = np.pad(shapes[:, 0], ((0, 0), (2 * corridor, 2 * corridor)))
        shifted = padded[:, lags - lags[:, None] + reach + 2 * corridor].reshape(-1, len(lags)).T
        taper = tukey(np.arange(-corridor - reach, corridor + reach + 1) / (corridor + 1))
        return cls(
            float(1 / peak), corridor, *(np.ascontiguousarray(part, np.float32) for part in (shapes, taper, shifted))
        )

    @property
    def width(self) -> int:
        """Of an event's wavelet: the corridor, and the tails of the shapes at its edges."""
        return len(self.taper)


def spectral_marks(record: Array) -> Array:
    """Cycles a sample where the power of (receivers, length) is down by 20, 6, 3, 0, 3, 6 and 20 dB."""
    power = np.zeros(2 * _SEGMENT + 1)
    for trace in record:
        segments = np.pad(trace - trace.mean(), (0, -len(trace) % _SEGMENT)).reshape(-1, _SEGMENT)
        power += np.sum(np.abs(fft.rfft(segments, 4 * _SEGMENT)) ** 2, axis=0)
    frequencies = fft.rfftfreq(4 * _SEGMENT)
    # Reverberation makes the spectrum a comb, whose tallest tooth says little about the wavelet.
    power = ndimage.gaussian_filter1d(power, 8)
    power[(frequencies < _LOWEST) | (frequencies > 0.45)] = -1
    bands = [frequencies[power >= power.max() * 10 ** (-db / 10)] for db in (3, 6, 20)]
    return np.sort([frequencies[power.argmax()], *(band[end] for band in bands for end in (0, -1))])


def ormsby(t: Array, low_cut: float, low_pass: float, high_pass: float, high_cut: float) -> Array:
    """The zero-phase wavelet whose amplitude spectrum is a trapezoid of height 1 with these corners."""

    def low_passed(corner: float, cut: float) -> Array:
        return (cut + corner) * np.sinc((cut + corner) * t) * np.sinc((cut - corner) * t)

    return low_passed(high_pass, high_cut) - low_passed(low_cut, low_pass)


def tukey(x: Array) -> Array:
    """1 up to |x| = 0.6, falling as a cosine to 0 at |x| = 1."""
    return np.sin(np.pi / 2 * np.clip((1 - np.abs(x)) / 0.4, 0, 1)) ** 2
