"""Iterative f-x deconvolution: the second of the two comparisons in Cheng and Sacchi (2015)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numba
import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import StepRule, projected_gradient
from methods.shared.fx import WindowedDescent, windowed_projection
from methods.shared.lanes import LANES, blocks, conj_times, constant, dot, exchange, load, over_root, store
from methods.shared.repair_fields import obeys_repair_fields
from scenarios import Recording
from scenarios.errors import require_positive, require_within
from scenarios.survey import Array

# An energy that counts as zero, well above where float32 underflows.
_SILENCE = 1e-30


@dataclass(frozen=True, kw_only=True)
class FxDeconvolution(WindowedDescent):
    """Windowed f-x prediction filtering as the projection (Peng and Liu 2013).

    Attributes:
        filter_length: the neighbours on one side that predict a trace; at most half a window.
        prewhitening: added to the diagonal of the normal equations, as a fraction of its mean.
        noise_weight: scales the estimated noise, which is kept out of the residual; 0 ignores it.
    """

    filter_length: int = 2
    prewhitening: float = 0.009
    noise_weight: float = 1.0
    step: float = 1.3
    step_rule: StepRule = "envelope"
    momentum: float = 0.4
    add_residual: bool = True
    window_shots: int = 10
    window_samples: int | None = None
    window_periods: float = 4.5

    search_space: ClassVar[SearchSpace] = {
        "filter_length": [2, 3],
        "prewhitening": Span(1e-3, 0.05, log=True),
        "window_shots": Span(6, 12),
        "window_periods": Span(2.0, 6.0, log=True),
        "step": Span(1.0, 1.5),
        "momentum": Span(0.1, 0.6),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "filter_length")
        require_within(self, "noise_weight", 0)
        require_within(self, "prewhitening", 1e-5, 10)

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        def keep_predictable(spectra: Array, _: int) -> Array:
            if length := min(self.filter_length, spectra.shape[1] // 2):
                predict(spectra, length, self.prewhitening)
            return spectra

        project = windowed_projection(recording, self, lambda _: keep_predictable, taper_shots=False)
        yield from projected_gradient(recording, project, self, noise_weight=self.noise_weight)


@dataclass(frozen=True, kw_only=True)
class PublishedFxDeconvolution(FxDeconvolution):
    """f-x deconvolution as Cheng and Sacchi (2015) compare with it: 15 taps, in the loop and windows of `irr_paper`."""

    filter_length: int = 15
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
    noise_weight: float = 0.0
    # The paper gives no value for this.
    prewhitening: float = 0.01


@numba.njit(cache=True, nogil=True)
def predict(series: Array, length: int, prewhitening: float) -> None:
    """Replace each series of (windows, traces, frequencies) by the mean of its two predictions, in place.

    One filter a serves both ways, x[n] ≈ Σ conj(a[k]) x[n − k] and x[n] ≈ Σ a[k] x[n + k] for k from 1 to `length`,
    as it does exactly for plane waves. Sixteen series are solved side by side (see shared/lanes.py).
    """
    traces = series.shape[1]
    x = np.zeros((traces, 2 * LANES), np.float32)
    predicted = np.zeros((traces, 2 * LANES), np.float32)
    normal = np.zeros(((length + 1) ** 2, 2 * LANES), np.float32)
    taps = np.zeros((length + 1, 2 * LANES), np.float32)
    for block in range(blocks(series)):
        exchange(series, block, x, np.bool_(False))
        _normal_equations(x, length, prewhitening, normal)
        _solve(normal, length, taps)
        for n in range(traces):
            forward, backward = n >= length, n < traces - length
            total = constant(0)
            for k in range(1, length + 1):
                if forward:
                    total = total + conj_times(load(taps, k), load(x, n - k))
                if backward:
                    total = total + load(taps, k) * load(x, n + k)
            store(predicted, n, total * constant(0.5 if forward and backward else 1.0))
        exchange(series, block, predicted, np.bool_(True))


@numba.njit(cache=True, nogil=True)
def _normal_equations(x: Array, length: int, prewhitening: float, normal: Array) -> None:
    """Rows 1 to `length` of the covariance of lags 0 to `length`, summed both ways; column 0 is the right side."""
    size, equations = length + 1, len(x) - length
    diagonal = constant(0)
    for i in range(1, size):
        for j in range(size):
            store(normal, i * size + j, dot(x, i, x, j, equations) + dot(x, length - j, x, length - i, equations))
        diagonal = diagonal + load(normal, i * size + i)
    damping = diagonal * constant(prewhitening / length) + constant(_SILENCE)
    for i in range(1, size):
        store(normal, i * size + i, load(normal, i * size + i) + damping)


@numba.njit(cache=True, nogil=True)
def _solve(normal: Array, length: int, taps: Array) -> None:
    """Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting."""
    size = length + 1
    for pivot in range(1, size):
        root = over_root(constant(1), load(normal, pivot * size + pivot))
        for j in range(size):
            store(normal, pivot * size + j, load(normal, pivot * size + j) * root * root)
        for i in range(1, size):
            if i != pivot:
                factor = load(normal, i * size + pivot)
                for j in range(size):
                    store(normal, i * size + j, load(normal, i * size + j) - factor * load(normal, pivot * size + j))
    for k in range(1, size):
        store(taps, k, load(normal, k * size))
