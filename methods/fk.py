"""Iterative f-k thresholding: the first of the two comparisons in Cheng and Sacchi (2015)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numba
import numpy as np
from scipy import fft

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import StepRule, projected_gradient
from methods.shared.fx import Peak, SpectralFilter, WindowedDescent, require_falling_threshold, windowed_projection
from methods.shared.repair_fields import obeys_repair_fields
from scenarios import Recording
from scenarios.errors import require_positive, require_within
from scenarios.survey import Array

# The threshold stops at this many times the mean power of the noise in a coefficient, which 0.7% of it passes.
_FLOOR = 5.0


@dataclass(frozen=True, kw_only=True)
class FkThresholding(WindowedDescent):
    """Hard thresholding in windowed f-k, or f-kx-ky on a shot grid, with a falling threshold (Abma and others 2010).

    Attributes:
        first_threshold, last_threshold: fractions of the receiver's largest coefficient at the first iteration.
            The threshold falls exponentially from one to the other, or to the noise if that is higher.
        window_lines: the shot lines in a window, on a shot grid.
        margin: unfired shots and lines added beyond each edge of a gather. Events are extrapolated into them, where
            they would otherwise end abruptly and smear across wavenumbers.
        noise_weight: scales the estimated noise; 0 ignores it.
    """

    first_threshold: float = 0.9
    last_threshold: float = 0.001
    window_lines: int = 16
    margin: int = 6
    noise_weight: float = 1.0
    iterations: int = 200
    drift: float = 0.5
    step: float = 1.5
    burst_tilt: float = 0.7
    window_shots: int = 24
    window_samples: int | None = None

    search_space: ClassVar[SearchSpace] = {
        "last_threshold": Span(2e-4, 5e-3, log=True),
        "window_shots": Span(14, 36),
        "window_periods": Span(2.5, 7.0, log=True),
        "step": Span(1.0, 1.6),
        "momentum": Span(0.2, 0.7),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "window_lines")
        require_within(self, "margin", 0, 64)
        require_within(self, "noise_weight", 0)
        require_falling_threshold(self.first_threshold, self.last_threshold)

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        project = windowed_projection(
            recording,
            self,
            self._filter,
            taper_shots=True,
            window_lines=self.window_lines,
            margin=self.margin,
            noise_weight=_FLOOR * self.noise_weight,
            energies=lambda spectra: np.abs(_coefficients(spectra)) ** 2,
        )
        yield from projected_gradient(recording, project, self, noise_weight=self.noise_weight)

    def _filter(self, peak: Peak) -> SpectralFilter:
        def keep_strong(spectra: Array, iteration: int) -> Array:
            coefficients = _coefficients(spectra)
            level = peak.level(self.first_threshold**2, self.last_threshold**2, iteration / max(self.iterations - 1, 1))
            _zero_below(coefficients.reshape(-1), np.float32(level))
            return fft.ifftn(coefficients, axes=_shot_axes(spectra), overwrite_x=True)

        return keep_strong


@dataclass(frozen=True, kw_only=True)
class PublishedFkThresholding(FkThresholding):
    """f-k thresholding as Cheng and Sacchi (2015) compare with it: in the loop and the windows of `irr_paper`."""

    iterations: int = 30
    step: float = 1.9
    step_rule: StepRule = "sqrt"
    momentum: float = 0.0
    add_residual: bool = False
    burst_tilt: float = 0.0
    drift: float = 0.0
    window_shots: int = 40
    window_samples: int | None = 100
    window_periods: float = 4.0
    overlap: float = 0.25
    padding: float = 1.28
    band_db: float | None = None
    window_lines: int = 1
    margin: int = 0
    noise_weight: float = 0.0
    # The paper gives no value for these.
    first_threshold: float = 0.3
    last_threshold: float = 0.0001


def _shot_axes(spectra: Array) -> tuple[int, ...]:
    return (1, 2) if spectra.shape[1] > 1 else (2,)


def _coefficients(spectra: Array) -> Array:
    return np.ascontiguousarray(fft.fftn(spectra, axes=_shot_axes(spectra), overwrite_x=True))


@numba.njit(cache=True, nogil=True)
def _zero_below(coefficients: Array, level: float) -> None:
    for i, value in enumerate(coefficients):
        coefficients[i] = value * np.float32(value.real * value.real + value.imag * value.imag >= level)
