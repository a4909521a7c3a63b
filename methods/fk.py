"""Iterative f-k thresholding: the first of the two comparisons in Cheng and Sacchi (2015)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numba
import numpy as np
from scipy import fft

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import projected_gradient
from methods.shared.fx import Peak, SpectralFilter, WindowedDescent, windowed_projection
from scenarios import Recording
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class FkThresholding(WindowedDescent):
    """Hard thresholding in windowed f-k, or f-kx-ky on a shot grid, with a falling threshold (Abma and others 2010).

    Attributes:
        first_threshold, last_threshold: fractions of the gather's largest coefficient at the first iteration.
            The threshold falls exponentially from one to the other.
        window_lines: the shot lines in a window, on a shot grid.
        margin: unfired shots and lines added beyond each edge of a gather. Events are extrapolated into them, where
            they would otherwise end abruptly and smear across wavenumbers.
    """

    first_threshold: float = 0.9
    last_threshold: float = 0.001
    window_lines: int = 16
    margin: int = 6
    iterations: int = 50
    step: float = 1.5
    window_shots: int = 24

    search_space: ClassVar[SearchSpace] = {
        "last_threshold": Span(1e-4, 0.05, log=True),
        "window_shots": Span(12, 64),
        "window_samples": Span(16, 128, log=True),
        "step": Span(0.6, 1.4),
        "momentum": Span(0.0, 0.7),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "window_lines")
        require_within(self, "margin", 0, 64)
        require(
            0 < self.last_threshold <= self.first_threshold <= 1,
            f"thresholds must keep 0 < last_threshold <= first_threshold <= 1, "
            f"not {self.last_threshold} and {self.first_threshold}",
        )

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        project = windowed_projection(
            recording, self, self._filter, taper_shots=True, window_lines=self.window_lines, margin=self.margin
        )
        yield from projected_gradient(recording, project, self)

    def _filter(self, peak: Peak) -> SpectralFilter:
        thresholds = np.geomspace(self.first_threshold, self.last_threshold, self.iterations)

        def keep_strong(spectra: Array, iteration: int) -> Array:
            axes = (1, 2) if spectra.shape[1] > 1 else (2,)
            coefficients = np.ascontiguousarray(fft.fftn(spectra, axes=axes, overwrite_x=True))
            if iteration == 0:
                peak.raised_to(np.abs(coefficients).max())
            _zero_below(coefficients.reshape(-1), np.float32(peak.value * thresholds[iteration]))
            return fft.ifftn(coefficients, axes=axes, overwrite_x=True)

        return keep_strong


@numba.njit(cache=True, nogil=True)
def _zero_below(coefficients: Array, threshold: float) -> None:
    for i, value in enumerate(coefficients):
        coefficients[i] = value * np.float32(value.real * value.real + value.imag * value.imag >= threshold * threshold)
