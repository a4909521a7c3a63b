"""Rank reduction by randomised QR: Cheng and Sacchi (2015), SEG Expanded Abstracts."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Literal

import numpy as np
from scipy import fft

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import Projection, per_gather, projected_gradient
from methods.shared.fx import Peak, SpectralFilter, WindowedDescent, shot_grid, windowed_projection
from methods.shared.hankel import hankel_shape
from methods.shared.reducers import Reducer, ReducerName, rising_rank
from methods.shared.spectrum import recorded_band
from methods.shared.threads import thread_map
from scenarios import Recording
from scenarios.errors import require_positive, require_within
from scenarios.survey import Array

_FREQUENCIES_AT_ONCE = 16
_SAMPLES_AT_ONCE = 1 << 16


@dataclass(frozen=True, kw_only=True)
class RandomisedQr(WindowedDescent):
    """Rank reduction of whole frequency slices of a shot grid by randomised QR (Cheng and Sacchi 2015).

    Without a shot grid it reduces the Hankel matrices of windows. Only then do the window options apply.

    Attributes:
        rank: the final rank; for `rqr`, the number p of random vectors. None takes a seventh of the grid's shorter
            side, or half the columns of a Hankel matrix.
        first_rank: the rank rises from this to `rank` in stages of equal length; None keeps it fixed, as published.
        reducer: `rqr` as published; `svd` is exact; `subspace` tracks the SVD at the cost of `rqr`.
        tolerance: stop once the residual's norm is below this fraction of the record's.
        seed: of the random vectors.
    """

    rank: int | None = None
    first_rank: int | None = None
    reducer: ReducerName = "rqr"
    tolerance: float = 0.0
    seed: int = 0
    iterations: int = 80
    step: float = 1.8
    step_rule: Literal["fold", "constant", "sqrt"] = "constant"
    window_shots: int = 12
    window_samples: int = 64
    band_db: float | None = 45.0

    search_space: ClassVar[SearchSpace] = {
        "rank": Span(2, 32, log=True),
        "first_rank": [None, 1, 2, 4],
        "step": Span(0.6, 1.4),
        "step_rule": ["constant", "fold"],
        "momentum": Span(0.0, 0.75),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "rank", "first_rank")
        require_within(self, "tolerance", 0, 1)
        require_within(self, "seed", 0)

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        if grid := shot_grid(recording):
            band = recorded_band(recording, self.band_db)
            project = per_gather(recording, lambda shape: self._slice_projection(grid, shape[1], band))
        else:
            project = windowed_projection(recording, self, self._hankel_filter, taper_shots=False)
        yield from projected_gradient(recording, project, self, from_pseudo=True, tolerance=self.tolerance)

    def _rank(self, iteration: int, by_size: int) -> int:
        rank = self.rank or max(by_size, 1)
        return rising_rank(self.first_rank or rank, rank, iteration, self.iterations)

    def _hankel_filter(self, _: Peak) -> SpectralFilter:
        reducer = Reducer(self.reducer, self.seed)

        def reduce(spectra: Array, iteration: int) -> Array:
            _, columns = hankel_shape(spectra.shape[1])
            return reducer.series(spectra, self._rank(iteration, columns // 2))

        return reduce

    def _slice_projection(self, grid: tuple[int, int], samples: int, band: float) -> Projection:
        """Algorithm 2. Shots and frequencies go in batches that fit the cache, so only one spectrum is ever held."""
        size = fft.next_fast_len(samples, real=True)
        frequencies = int(band * size) + 1
        batches = _batches(frequencies, _FREQUENCIES_AT_ONCE)
        reducers = [Reducer(self.reducer, self.seed) for _ in batches]

        def project(gather: Array, iteration: int) -> Array:
            slices = np.empty((frequencies, len(gather)), np.complex64)

            def to_frequency(shots: slice) -> None:
                slices[:, shots] = fft.rfft(gather[shots], size)[:, :frequencies].T

            def reduce(batch: int) -> None:
                matrices = slices[batches[batch]].reshape(-1, *grid)
                matrices[:] = reducers[batch].matrices(matrices, self._rank(iteration, min(grid) // 7))

            def to_time(shots: slice) -> None:
                spectra = np.zeros((len(gather[shots]), size // 2 + 1), np.complex64)
                spectra[:, :frequencies] = slices[:, shots].T
                gather[shots] = fft.irfft(spectra, size)[:, :samples]

            shot_batches = _batches(len(gather), 1 + _SAMPLES_AT_ONCE // size)
            thread_map(to_frequency, shot_batches)
            thread_map(reduce, range(len(batches)))
            thread_map(to_time, shot_batches)
            return gather

        return project


def _batches(count: int, size: int) -> list[slice]:
    return [slice(first, first + size) for first in range(0, count, size)]
