"""Rank reduction of many matrices at once: the operator R of Cheng and Sacchi (2015).

`svd` is exact. `rqr` projects on the range of the matrix times fresh random vectors (the rQRd paper's equations 8 to
10). `subspace` does the same from each matrix's last row space, so over a method's iterations it tracks the SVD.
"""

from typing import Literal, TypeAlias

import numpy as np
from scipy.linalg import lapack

from methods.shared.hankel import embedding
from methods.shared.jacobi import reduce_hankel_exactly
from methods.shared.lanes import LANES, blocks
from methods.shared.subspace import orthonormalise, sweep_hankel
from scenarios.survey import Array

ReducerName: TypeAlias = Literal["svd", "subspace", "rqr"]

# `subspace` adds this much of a random start to what it remembers, which seeds new vectors and revives dead ones.
_NUDGE = 1e-6
# It sweeps this often when the rank rises, and otherwise once.
_COLD_SWEEPS = 3


def truncated_svd(matrices: Array, rank: int) -> Array:
    """The nearest matrices (..., rows, columns) of `rank`, in complex64."""
    reduced = np.empty(matrices.shape, np.complex64)
    for index in np.ndindex(matrices.shape[:-2]):
        # NumPy's batched SVD works in double precision, and is slower for it.
        left, values, right, failed = lapack.cgesdd(matrices[index], full_matrices=False)
        if failed:
            left, values, right = np.linalg.svd(matrices[index].astype(np.complex128), full_matrices=False)
        reduced[index] = (left[:, :rank] * values[:rank]) @ right[:rank]
    return reduced


def rising_rank(first: int, last: int, iteration: int, iterations: int) -> int:
    """From `first` to `last` in stages of equal length. A `last` below `first` is used throughout."""
    first = min(first, last)
    return last if iteration >= iterations - 1 else first + (last - first + 1) * iteration // iterations


class Reducer:
    """Reduces one batch of problems, again and again: `subspace` remembers each problem from call to call."""

    def __init__(self, name: ReducerName, seed: int = 0) -> None:
        self.name = name
        self._rng = np.random.default_rng(seed)
        self._memory: Array | None = None

    def matrices(self, matrices: Array, rank: int) -> Array:
        """Reduce (problems, rows, columns), complex64, to `rank`. May overwrite its input."""
        problems, rows, columns = matrices.shape
        if rank >= min(rows, columns):
            return matrices
        if self.name == "svd":
            return truncated_svd(matrices, rank)
        right, sweeps = self._guess(rank, columns), 1
        if self.name == "subspace":
            memory, sweeps = self._recall((problems, rank, columns), np.complex64)
            right = right + memory
        for _ in range(sweeps):
            left = np.ascontiguousarray(right.conj() @ matrices.mT)
            orthonormalise(left)
            right = left.conj() @ matrices
        if self.name == "subspace":
            self._memory = right
        return np.matmul(left.mT, right, out=matrices)

    def series(self, series: Array, rank: int, level: float = 0.0, damping: float = 0.0) -> Array:
        """The SSA filter A R H (equation 8) along the traces of (windows, traces, frequencies), complex64.

        On (windows, lines, shots, frequencies) H is block Hankel. Each singular value σ that is kept is scaled by
        max(1 − `level` / σ², 0); or with `damping`, by 1 − (δ / σ) to that power, where δ is the largest that is
        dropped. May overwrite its input.
        """
        matrix = embedding(*series.shape[1:-1])
        columns = len(matrix.columns)
        if rank >= columns and not level:
            return series
        rank += bool(damping)
        flat, rank = np.ascontiguousarray(series).reshape(len(series), -1, series.shape[-1]), min(rank, columns)
        if self.name == "svd":
            reduce_hankel_exactly(flat, rank, matrix, level, damping)
            return flat.reshape(series.shape)
        memory, sweeps = np.zeros((0, 0, 0), np.float32), 1
        if self.name == "subspace":
            memory, sweeps = self._recall((blocks(flat), rank * columns, 2 * LANES), np.float32)
        sweep_hankel(flat, self._guess(rank, columns).ravel(), memory, rank, matrix, sweeps, level, damping)
        return flat.reshape(series.shape)

    def _guess(self, rank: int, columns: int) -> Array:
        vectors = self._rng.standard_normal((rank, 2 * columns), np.float32).view(np.complex64)
        return vectors * _NUDGE if self.name == "subspace" else vectors

    def _recall(self, shape: tuple[int, int, int], dtype: type) -> tuple[Array, int]:
        """The remembered vectors, cut or padded with zeros to the rank in `shape`, and the sweeps that they need."""
        known = self._memory
        if known is not None and known.shape == shape:
            return known, 1
        memory: Array = np.zeros(shape, dtype)
        if known is not None:
            memory[:, : known.shape[1]] = known[:, : shape[1]]
        self._memory = memory
        return memory, _COLD_SWEEPS
