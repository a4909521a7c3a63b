"""One sweep of subspace iteration on many small matrices: U = orth(H Wᴴ), W = Uᴴ H, H ≈ U W.

Sixteen problems lie side by side (see lanes.py). U and W are packed vector after vector, and a Hankel or
block-Hankel matrix is never formed: its entries are read from the series, where its `Embedding` says.
"""

from typing import Any

import numba
import numpy as np

from methods.shared.hankel import Embedding
from methods.shared.lanes import LANES, blocks, conj_times, constant, dot, exchange, load, over_root, scaled, store
from scenarios.survey import Array

# An energy that counts as zero, well above where float32 underflows.
_SILENCE = 1e-30
# The share of a vector's energy that is rounding error.
_ROUNDING = 1e-14


@numba.njit(cache=True, nogil=True)
def sweep_hankel(
    series: Array, guess: Array, memory: Array, rank: int, matrix: Embedding, sweeps: int, level: float, damping: float
) -> None:
    """Reduce the Hankel matrix of each series to `rank` and average its antidiagonals, in place.

    Args:
        series: (windows, traces, frequencies) in complex64.
        guess: (rank * columns,) in complex64, the W that every series starts from.
        memory: (blocks, rank * columns, 2 * LANES), each series' last W. It is added to `guess`, then updated.
            With no blocks, nothing is remembered.
        level: each singular value σ is scaled by 1 − level / σ², or dropped if that is negative.
        damping: above 0, each is scaled by 1 − (δ / σ) to this power instead, where δ is the last of the `rank`.
    """
    traces, rows, columns = series.shape[1], len(matrix.rows), len(matrix.columns)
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
            correlate(right, matrix.columns, x, matrix.rows, rank, left)
            gram_schmidt(left, rank, rows)
            correlate(left, matrix.rows, x, matrix.columns, rank, right)
        rebuild(x, left, right, rank, matrix, energy, level, damping, gains)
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
def correlate(vectors: Array, along: Array, x: Array, across: Array, rank: int, out: Array) -> None:
    """out[k, j] = Σᵢ conj(vectors[k, i]) x[along[i] + across[j]].

    With `along` the rows of H this is W = Uᴴ H, and where U holds singular vectors, the norms of W's rows are the
    singular values. With `along` its columns it is H Wᴴ.
    """
    for k in range(rank):
        for j in range(len(across)):
            total = constant(0)
            for i in range(len(along)):
                total = total + conj_times(load(vectors, k * len(along) + i), load(x, along[i] + across[j]))
            store(out, k * len(across) + j, total)


@numba.njit(cache=True, nogil=True, forceinline=True)
def rebuild(
    x: Array,
    left: Array,
    right: Array,
    rank: int,
    matrix: Embedding,
    energy: Any,
    level: float,
    damping: float,
    gains: Array,
) -> None:
    """Average the antidiagonals of U W into `x`, shrunk and scaled back to `energy`. Overwrites U."""
    rows, columns, alive = len(matrix.rows), len(matrix.columns), rank
    if level or damping:
        alive = 0
        for k in range(rank):
            store(gains, k, dot(right, k * columns, right, k * columns, columns) * energy)
        for k in range(rank):
            for lane in range(LANES):
                if damping:
                    dropped = np.float32(gains[rank - 1, lane] + _SILENCE)
                    gains[k, lane] = 1 - (dropped / max(gains[k, lane], dropped)) ** np.float32(damping / 2)
                else:
                    gains[k, lane] = 1 - level / max(gains[k, lane], level)
                alive = k + 1 if gains[k, lane] else alive
            for i in range(k * rows, (k + 1) * rows):
                store(left, i, scaled(load(left, i), load(gains, k)))
    x[:] = 0
    if alive:
        for i in range(rows):
            for j in range(columns):
                trace = matrix.rows[i] + matrix.columns[j]
                total = load(x, trace)
                for k in range(alive):
                    total = total + load(left, k * rows + i) * load(right, k * columns + j)
                store(x, trace, total)
        amplitude = over_root(energy, energy)
        for trace in range(len(x)):
            store(x, trace, scaled(load(x, trace), amplitude * constant(matrix.shares[trace])))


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
