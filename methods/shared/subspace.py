"""One sweep of subspace iteration on many small matrices: U = orth(H Wᴴ), W = Uᴴ H, H ≈ U W.

Sixteen problems lie side by side (see lanes.py). U and W are packed vector after vector, and a Hankel matrix is
never formed: its rows and columns are runs of the series.
"""

from typing import Any

import numba
import numpy as np

from methods.shared.lanes import LANES, blocks, constant, dot, exchange, load, over_root, scaled, store
from scenarios.survey import Array

# An energy that counts as zero, well above where float32 underflows.
_SILENCE = 1e-30
# The share of a vector's energy that is rounding error.
_ROUNDING = 1e-14


@numba.njit(cache=True, nogil=True)
def sweep_hankel(
    series: Array, guess: Array, memory: Array, rank: int, columns: int, sweeps: int, level: float
) -> None:
    """Reduce the Hankel matrix of each series to `rank` and average its antidiagonals, in place.

    Args:
        series: (windows, traces, frequencies) in complex64.
        guess: (rank * columns,) in complex64, the W that every series starts from.
        memory: (blocks, rank * columns, 2 * LANES), each series' last W. It is added to `guess`, then updated.
            With no blocks, nothing is remembered.
        level: each singular value σ is scaled by 1 − level / σ², or dropped if that is negative.
    """
    traces = series.shape[1]
    rows = traces - columns + 1
    x = np.zeros((traces, 2 * LANES), np.float32)
    left = np.zeros((rank * rows, 2 * LANES), np.float32)
    fresh = np.zeros((rank * columns, 2 * LANES), np.float32)
    start = np.zeros((rank * columns, 2 * LANES), np.float32)
    gains = np.zeros((rank, 2 * LANES), np.float32)
    for i in range(rank * columns):
        for lane in range(LANES):
            start[i, lane], start[i, LANES + lane] = guess[i].real, guess[i].imag

    for block in range(blocks(series)):
        exchange(series, block, x, np.bool_(False))
        energy = normalise(x)
        right = memory[block] if len(memory) else fresh
        for i in range(rank * columns):
            store(right, i, load(start, i) + load(right, i) if len(memory) else load(start, i))

        for _ in range(sweeps):
            for k in range(rank):
                for i in range(rows):
                    store(left, k * rows + i, dot(right, k * columns, x, i, columns))
            gram_schmidt(left, rank, rows)
            project_rows(x, left, right, rank, columns)
        rebuild(x, left, right, rank, columns, energy, level, gains)
        exchange(series, block, x, np.bool_(True))


@numba.njit(cache=True, nogil=True, forceinline=True)
def normalise(x: Array) -> Any:
    """Bring a series to unit energy and return what it had: the norms that follow go as amplitude to the fourth."""
    energy = dot(x, 0, x, 0, len(x)) + constant(_SILENCE)
    gain = over_root(constant(1), energy)
    for i in range(len(x)):
        store(x, i, scaled(load(x, i), gain))
    return energy


@numba.njit(cache=True, nogil=True)
def project_rows(x: Array, left: Array, right: Array, rank: int, columns: int) -> None:
    """W = Uᴴ H. Where U holds singular vectors, the norms of W's rows are the singular values."""
    rows = len(x) - columns + 1
    for k in range(rank):
        for j in range(columns):
            store(right, k * columns + j, dot(left, k * rows, x, j, rows))


@numba.njit(cache=True, nogil=True, forceinline=True)
def rebuild(
    x: Array, left: Array, right: Array, rank: int, columns: int, energy: Any, level: float, gains: Array
) -> None:
    """Average the antidiagonals of U W into `x`, shrunk by `level` and scaled back to `energy`. Overwrites U."""
    rows, alive = len(x) - columns + 1, rank
    if level:
        alive = 0
        for k in range(rank):
            store(gains, k, dot(right, k * columns, right, k * columns, columns) * energy)
            for lane in range(LANES):
                gains[k, lane] = 1 - level / max(gains[k, lane], level)
                alive = k + 1 if gains[k, lane] else alive
            for i in range(k * rows, (k + 1) * rows):
                store(left, i, scaled(load(left, i), load(gains, k)))
    amplitude = over_root(energy, energy)
    for n in range(len(x)):
        first, last = max(0, n - columns + 1), min(rows, n + 1)
        total = constant(0)
        for k in range(alive):
            for i in range(first, last):
                total = total + load(left, k * rows + i) * load(right, k * columns + n - i)
        store(x, n, scaled(total, amplitude * constant(1 / (last - first))))


@numba.njit(cache=True, nogil=True)
def orthonormalise(vectors: Array) -> None:
    """The Q of a QR decomposition of each set in (sets, vectors, length), complex64, in place."""
    sets, count, length = vectors.shape
    series = vectors.reshape(sets, count * length, 1)
    packed = np.zeros((count * length, 2 * LANES), np.float32)
    for block in range(blocks(series)):
        exchange(series, block, packed, np.bool_(False))
        gram_schmidt(packed, count, length)
        exchange(series, block, packed, np.bool_(True))


@numba.njit(cache=True, nogil=True)
def gram_schmidt(vectors: Array, count: int, length: int) -> None:
    """Two passes keep float32 vectors orthogonal. One that depends on those before it fades to zero."""
    for own in range(0, count * length, length):
        floor = dot(vectors, own, vectors, own, length) * constant(_ROUNDING) + constant(_SILENCE)
        for _ in range(2):
            for other in range(0, own, length):
                overlap = dot(vectors, other, vectors, own, length)
                for i in range(length):
                    store(vectors, own + i, load(vectors, own + i) - overlap * load(vectors, other + i))
        gain = over_root(constant(1), dot(vectors, own, vectors, own, length) + floor)
        for i in range(length):
            store(vectors, own + i, load(vectors, own + i) * gain)
