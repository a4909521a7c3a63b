"""Curvelets as the projection of the shared loop: a threshold that falls, as in `fk`."""

import math
from collections.abc import Callable

import numba
import numpy as np

from methods.shared.curvelet_frame import CurveletFrame
from methods.shared.descent import Projection, in_parts
from methods.shared.fx import Peak
from methods.shared.layouts import image_rows
from scenarios import Recording
from scenarios.survey import Array

# Free cells beyond the data, which events are extrapolated into.
_MARGIN = 8
# So wide an overlap gives shorter curvelets. The frame is then tight only to about −55 dB, which this loop can bear.
_OVERLAP = 0.3
# The level stops at this many times the mean power of the noise in a coefficient.
_FLOOR = 2.0


def thresholding_projection(
    recording: Recording, scales: int, wedges: int, noise: float, level: Callable[[Peak, int], float]
) -> Projection:
    """Scale each coefficient c of each receiver's gathers by max(1 − level / |c|², 0).

    Two frames take turns: one of `scales`, and one of a scale less, whose curvelets are shorter.

    Args:
        noise: the variance of the noise in a gather, which stops the level.
        level: gives the level of an iteration, from the receiver's largest power at the first.
    """
    geometry, samples = recording.geometry, recording.shape[2]
    shots = max(map(len, geometry.gathers))
    first = CurveletFrame((shots + _MARGIN, samples + _MARGIN), scales, wedges, real=True, overlap=_OVERLAP)
    padded = first.padded
    frames = first, CurveletFrame(padded, max(scales - 1, 2), wedges, real=True, overlap=_OVERLAP)
    floor = _FLOOR * noise * math.prod(padded) / first.size
    rows = image_rows(geometry, padded[0])

    def at_one_receiver() -> Projection:
        peak, rng = Peak(floor), np.random.default_rng(0)
        # The cells beyond the data keep what the threshold makes of them, so that events do not end abruptly.
        images = np.zeros((len(geometry.gathers), *padded), np.float32)

        def project(traces: Array, iteration: int) -> Array:
            images.reshape(-1, padded[1])[rows, :samples] = traces
            # The coefficients are decimated. Moving the gather about keeps their lattice from leaving a mark.
            frame, shift = frames[iteration % 2], rng.integers(padded)
            coefficients = frame.analyse(np.roll(images, shift, axis=(1, 2)))
            if iteration == 0:
                peak.raised_to(np.abs(coefficients).max() ** 2)
            garrote(coefficients.reshape(-1), np.float32(level(peak, iteration)))
            images[:] = np.roll(frame.synthesise(coefficients), -shift, axis=(1, 2))
            return images.reshape(-1, padded[1])[rows, :samples]

        return project

    return in_parts([((slice(None), receiver), at_one_receiver()) for receiver in range(recording.shape[1])])


@numba.njit(cache=True, nogil=True, error_model="numpy")
def garrote(coefficients: Array, level: float) -> None:
    """In place. Unlike a soft threshold, it leaves strong coefficients nearly whole."""
    for i, value in enumerate(coefficients):
        coefficients[i] = value * (np.float32(1) - level / max(value.real**2 + value.imag**2, level))
