"""Rank reduction of the whole frequency slices of a shot grid: the paper's Algorithm 2."""

from collections.abc import Callable

import numpy as np
from scipy import fft

from methods.shared.descent import Projection
from methods.shared.reducers import Reducer
from methods.shared.threads import thread_map
from scenarios.survey import Array

_FREQUENCIES_AT_ONCE = 16
_SAMPLES_AT_ONCE = 1 << 16


def slice_projection(
    grid: tuple[int, int], samples: int, band: float, make_reducer: Callable[[], Reducer], rank: Callable[[int], int]
) -> Projection:
    """Reduce each slice of a (shots, samples) gather, up to `band` cycles a sample, to the `rank` of the iteration.

    Shots and frequencies go in batches that fit the cache, so only one spectrum is ever held.
    """
    size = fft.next_fast_len(samples, real=True)
    frequencies = int(band * size) + 1
    batches = _batches(frequencies, _FREQUENCIES_AT_ONCE)
    reducers = [make_reducer() for _ in batches]

    def project(gather: Array, iteration: int) -> Array:
        slices = np.empty((frequencies, len(gather)), np.complex64)

        def to_frequency(shots: slice) -> None:
            slices[:, shots] = fft.rfft(gather[shots], size)[:, :frequencies].T

        def reduce(batch: int) -> None:
            matrices = slices[batches[batch]].reshape(-1, *grid)
            matrices[:] = reducers[batch].matrices(matrices, rank(iteration))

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
