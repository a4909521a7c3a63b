"""The exact SVD of many small Hankel matrices, by one-sided Jacobi rotations, sixteen side by side (see lanes.py).

Pairs of columns are rotated until all are orthogonal. They are then σₖuₖ, and as each rotation puts the longer column
first, they end in order. At these sizes LAPACK, which takes one matrix at a time, is several times slower.
"""

import numba
import numpy as np

from methods.shared.hankel import Embedding
from methods.shared.lanes import LANES, blocks, conj_times, dot, exchange, load, scaled, store
from methods.shared.subspace import correlate, gram_schmidt, normalise, rebuild
from scenarios.survey import Array

# Convergence is quadratic, so a sweep that finds no squared cosine above this leaves them all at rounding error.
_ORTHOGONAL = 1e-7
# The squared inner product that is rounding error, for a series of unit energy.
_ROUNDING = 1e-18
_MOST_SWEEPS = 30


@numba.njit(cache=True, nogil=True)
def reduce_hankel_exactly(series: Array, rank: int, matrix: Embedding, level: float, damping: float) -> None:
    """`subspace.sweep_hankel`, with the true singular vectors."""
    traces, rows, columns = series.shape[1], len(matrix.rows), len(matrix.columns)
    x = np.zeros((traces, 2 * LANES), np.float32)
    left = np.zeros((columns * rows, 2 * LANES), np.float32)
    right = np.zeros((rank * columns, 2 * LANES), np.float32)
    scratch = np.zeros((columns + 3, 2 * LANES), np.float32)
    for block in range(blocks(series)):
        exchange(series, block, x, np.bool_(False))
        energy = normalise(x)
        for j in range(columns):
            for i in range(rows):
                store(left, j * rows + i, load(x, matrix.rows[i] + matrix.columns[j]))
        for _ in range(_MOST_SWEEPS):
            if not _sweep(left, rows, columns, scratch):
                break
        gram_schmidt(left, rank, rows)
        correlate(left, matrix.rows, x, matrix.columns, rank, right)
        rebuild(x, left, right, rank, matrix, energy, level, damping, scratch)
        exchange(series, block, x, np.bool_(True))


@numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def _sweep(matrix: Array, rows: int, columns: int, scratch: Array) -> bool:
    """Rotate every pair of columns once, and say whether any needed it.

    `scratch` holds each column's energy, then a pair's inner product, and its rotation's cosine and sine.
    """
    inner, cosine, sine = columns, columns + 1, columns + 2
    half, tiny = np.float32(0.5), np.float32(1e-18)
    for j in range(columns):
        store(scratch, j, dot(matrix, j * rows, matrix, j * rows, rows))
    askew = 0
    for p in range(columns - 1):
        for q in range(p + 1, columns):
            store(scratch, inner, dot(matrix, q * rows, matrix, p * rows, rows))
            for lane in range(LANES):
                first, second = scratch[p, lane], scratch[q, lane]
                real, imaginary = scratch[inner, lane], scratch[inner, LANES + lane]
                # Away from zero, whatever its sign, so that the rotation always has a phase.
                real += tiny if real >= 0 else -tiny
                square = real * real + imaginary * imaginary
                askew += square > np.float32(_ORTHOGONAL) * first * second + np.float32(_ROUNDING)
                # (along, across) is the leading eigenvector of the pair's Gram matrix, less its phase.
                gap, size = half * (first - second), np.sqrt(square)
                major = np.sqrt(gap * gap + square) + abs(gap)
                along, across = (major, size) if gap >= 0 else (size, major)
                norm = np.sqrt(along * along + across * across)
                scratch[cosine, lane] = along / norm
                scratch[sine, lane] = across / norm * real / size
                scratch[sine, LANES + lane] = across / norm * imaginary / size
                scratch[p, lane] = max(first, second) + square / major
                scratch[q, lane] = max(min(first, second) - square / major, np.float32(0))
            c, s = load(scratch, cosine), load(scratch, sine)
            for i in range(rows):
                a, b = load(matrix, p * rows + i), load(matrix, q * rows + i)
                store(matrix, p * rows + i, scaled(a, c) + s * b)
                store(matrix, q * rows + i, scaled(b, c) - conj_times(s, a))
    return askew > 0
