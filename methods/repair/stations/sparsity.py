"""How well an arrangement of the shots gathers the events into few local f-k coefficients, as methods need it to."""

from collections.abc import Iterator

import numpy as np

from methods.repair.short_time import analyse
from methods.repair.stations.layout import Layout
from methods.shared.spectrum import record_spectrum, window_length
from scenarios import Recording
from scenarios.survey import Array

_WINDOW_SHOTS, _WINDOW_PERIODS, _JUDGED_RECEIVERS = 32, 4, 4
# Below this share a second separation has little to gain, and below zero it loses.
_LEAST_SHARPENING = 0.004
# Joined lines must be this much the more peaked to separate better, since their windows span less of the earth.
_LEAST_PEAKING = 1.3


def sharpens(recording: Recording, data: Array, change: Array) -> bool:
    """Whether taking `change` from the estimate `data` leaves a smaller sum of amplitudes than adding it does."""
    receivers = _judged(np.arange(data.shape[1]))
    data, change = data[:, receivers], change[:, receivers]
    added, taken = (
        sum(float(np.sqrt(power).sum()) for power in _powers(recording, data + sign * change)) for sign in (1, -1)
    )
    return added > (1 + _LEAST_SHARPENING) * taken


def is_better_joined(recording: Recording, apart: Layout, joined: Layout) -> bool:
    """Whether sources that fire in turn record so alike that one line, with its closer shots, serves them best.

    This is judged before any separation, by the sum of squared powers, to which the blending noise adds little.
    """
    receivers = _judged(np.flatnonzero(recording.blended.any(axis=1)))

    def peaking(layout: Layout) -> Array:
        laid_out = layout.lay_out(recording)
        powers = _powers(laid_out, laid_out.pseudo_deblended()[:, receivers])
        return np.sum([np.sum(power**2, axis=(0, 2, 3)) for power in powers], axis=0) + 1e-300

    return len(receivers) > 0 and bool(np.median(peaking(joined) / peaking(apart)) > _LEAST_PEAKING)


def _judged(receivers: Array) -> Array:
    return np.array([part[len(part) // 2] for part in np.array_split(receivers, _JUDGED_RECEIVERS) if len(part)], int)


def _powers(recording: Recording, data: Array) -> Iterator[Array]:
    """For each line and each sign of dip: (windows and frequencies, receivers, windows of shots, wavenumbers)."""
    unit, scale = recording.normalised()
    window = window_length(record_spectrum(unit), _WINDOW_PERIODS)
    for shots in recording.geometry.gathers:
        spectra = analyse(data[shots] / np.float32(scale), window).reshape(len(shots), data.shape[1], -1).T
        real, imaginary = (analyse(part, _WINDOW_SHOTS) for part in (spectra.real, spectra.imag))
        yield np.abs(real + 1j * imaginary).astype(float) ** 2
        # Zero and Nyquist are the same for both signs.
        yield np.abs(real - 1j * imaginary)[..., 1:-1].astype(float) ** 2
