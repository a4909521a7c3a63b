"""Iterative f-k thresholding: the first of the two comparisons in Cheng and Sacchi (2015)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numba
import numpy as np
from scipy import fft

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import projected_gradient
from methods.shared.fx import SpectralFilter, WindowedDescent, windowed_projection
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
        shot_padding: windows are zero-padded across shots and lines to this many times their size.
    """

    first_threshold: float = 0.9
    last_threshold: float = 0.003
    window_lines: int = 16
    shot_padding: float = 1.0
    iterations: int = 60

    search_space: ClassVar[SearchSpace] = {
        "last_threshold": Span(1e-4, 0.05, log=True),
        "window_shots": Span(12, 64),
        "window_samples": Span(16, 128, log=True),
        "step": Span(0.6, 1.8),
        "momentum": Span(0.0, 0.7),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "window_lines")
        require_within(self, "shot_padding", 1, 4)
        require(
            0 < self.last_threshold <= self.first_threshold <= 1,
            f"thresholds must keep 0 < last_threshold <= first_threshold <= 1, "
            f"not {self.last_threshold} and {self.first_threshold}",
        )

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        project = windowed_projection(recording, self, self._filter, taper_shots=True, window_lines=self.window_lines)
        yield from projected_gradient(recording, project, self)

    def _filter(self) -> SpectralFilter:
        thresholds = np.geomspace(self.first_threshold, self.last_threshold, self.iterations)

        def keep_strong(spectra: Array, iteration: int) -> Array:
            _, lines, shots, _ = spectra.shape
            axes = (1, 2) if lines > 1 else (2,)
            padded = [round(spectra.shape[axis] * self.shot_padding) for axis in axes]
            coefficients = np.ascontiguousarray(fft.fftn(spectra, padded, axes, overwrite_x=True))
            if iteration == 0:
                thresholds[:] *= np.abs(coefficients).max()
            _zero_below(coefficients.reshape(-1), np.float32(thresholds[iteration]))
            return fft.ifftn(coefficients, axes=axes, overwrite_x=True)[:, :lines, :shots]

        return keep_strong


@numba.njit(cache=True, nogil=True)
def _zero_below(coefficients: Array, threshold: float) -> None:
    for i, value in enumerate(coefficients):
        coefficients[i] = value * np.float32(value.real * value.real + value.imag * value.imag >= threshold * threshold)
