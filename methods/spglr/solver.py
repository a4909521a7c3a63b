"""SPG-LR: min Σ‖X‖* subject to ‖b − A(X)‖ ≤ ε, with each X = L Rᴴ and no SVD.

All factors lie in one flat complex64 vector: for each matrix, L (rows, rank) and then Rᴴ (rank, columns). So
Φ = ½‖factors‖², and steps and projections are plain vector operations. A row of `blocks` holds a matrix's rows,
columns and rank, its start in the model and its start in the factors.
"""

from typing import TypeAlias

import numba
import numpy as np

from methods.shared.slices import blend_slice, cut_slice
from scenarios.survey import Array

# The cells, phases and records that `blend_slice` takes.
SliceBlending: TypeAlias = tuple[Array, Array, Array]

_NEWTON_STEPS = 12
_POWER_ITERATIONS = 6
_START = 0.1
_MEMORY = 5
_BACKTRACKS = 12
_SUFFICIENT_DECREASE = 1e-4


def minimise_nuclear_norm(
    blended: Array,
    blending: SliceBlending,
    shapes: Array,
    rank: int,
    misfit: float,
    iterations: int,
    rng: np.random.Generator,
) -> Array:
    """The flat model for one slice (records, receivers) of unit norm, by Newton's method on the Pareto curve.

    The curve φ(τ) is the least misfit with Φ ≤ τ. Its slope is −‖Aᴴr‖₂ / ‖r‖, and its root φ(τ) = ε is the answer.
    """
    ranks = np.minimum(shapes.min(axis=1), rank)
    sizes = np.c_[shapes.prod(axis=1), shapes.sum(axis=1) * ranks]
    blocks = np.c_[shapes, ranks, np.cumsum(sizes, axis=0) - sizes]
    model, correlation = np.zeros((2, sizes[:, 0].sum()), np.complex64)
    factors = rng.standard_normal(2 * sizes[:, 1].sum(), np.float32).view(np.complex64)
    probe = rng.standard_normal(2 * shapes[:, 1].max(), np.float32).view(np.complex64)
    cut_slice(blended, *blending, correlation)
    radius, residual_norm = 0.0, 1.0
    for stage, steps in enumerate(np.array_split(np.arange(iterations), min(_NEWTON_STEPS, iterations))):
        slope = _spectral_norm(correlation, blocks, probe) / residual_norm
        if not slope:
            break
        radius = max(radius + (residual_norm - misfit) / slope, radius / 2)
        if not stage:
            # Zero is a saddle point of the factorised problem, so start beside it.
            factors *= _START * np.sqrt(2 * radius) / np.linalg.norm(factors)
        residual_norm = _lasso(factors, radius, len(steps), blocks, blended, blending, model, correlation)
    return model


@numba.njit(cache=True, nogil=True, fastmath=True)
def _lasso(
    factors: Array,
    radius: float,
    steps: int,
    blocks: Array,
    blended: Array,
    blending: SliceBlending,
    model: Array,
    correlation: Array,
) -> float:
    """Spectral projected gradient on min ‖r‖ subject to Φ ≤ radius (equation 5), in place; returns ‖r‖.

    Leaves L Rᴴ in `model` and Aᴴr in `correlation`.
    """
    residual = np.empty_like(blended)
    trial, gradient, previous = np.empty_like(factors), np.zeros_like(factors), np.zeros_like(factors)
    history = np.zeros(_MEMORY)
    length = cost = 0.0
    # The first pass has no gradient yet: it only projects the factors on the new ball.
    for step in range(steps + 1):
        for _ in range(_BACKTRACKS):
            _projected_step(factors, gradient, length, radius, trial)
            cost = _residual(trial, blocks, blended, blending, model, residual)
            descent = _dot(gradient, trial) - _dot(gradient, factors)
            if step == 0 or cost <= history.max() + _SUFFICIENT_DECREASE * descent:
                break
            length /= 4
        history[step % _MEMORY] = cost
        gradient, previous = previous, gradient
        _gradient(trial, blocks, residual, blending, correlation, gradient)
        moved, curvature = _accept(trial, gradient, previous, factors)
        if step == 0:
            length = 1 / _dot(factors, factors)
        elif curvature > 0:
            length = moved / curvature
        else:
            length *= 2
    return np.sqrt(2 * cost)


@numba.njit(cache=True, nogil=True, fastmath=True)
def _residual(
    factors: Array, blocks: Array, blended: Array, blending: SliceBlending, model: Array, residual: Array
) -> float:
    """Fills `model` with L Rᴴ and `residual` with A(model) − b; returns ½‖residual‖²."""
    for block in blocks:
        left, right = _factors(factors, block)
        np.dot(left, right, _matrix(model, block))
    np.negative(blended, residual)
    blend_slice(model, blending[0], blending[1], blending[2], residual)
    return _dot(residual.ravel(), residual.ravel()) / 2


@numba.njit(cache=True, nogil=True, fastmath=True)
def _gradient(
    factors: Array, blocks: Array, residual: Array, blending: SliceBlending, correlation: Array, gradient: Array
) -> None:
    """Fills `correlation` with G = Aᴴ(residual), and `gradient` with G R and Lᴴ G."""
    correlation[:] = 0
    cut_slice(residual, blending[0], blending[1], blending[2], correlation)
    conjugate = np.conj(factors)
    for block in blocks:
        left, right = _factors(conjugate, block)
        by_left, by_right = _factors(gradient, block)
        np.dot(_matrix(correlation, block), right.T, by_left)
        np.dot(left.T, _matrix(correlation, block), by_right)


@numba.njit(cache=True, nogil=True, fastmath=True)
def _projected_step(factors: Array, gradient: Array, length: float, radius: float, trial: Array) -> None:
    start, slope, end = factors.view(np.float32), gradient.view(np.float32), trial.view(np.float32)
    for i in range(len(end)):
        end[i] = start[i] - np.float32(length) * slope[i]
    bound = _dot(trial, trial) / 2
    if bound > radius:
        shrink = np.float32(np.sqrt(radius / bound))
        for i in range(len(end)):
            end[i] *= shrink


@numba.njit(cache=True, nogil=True, fastmath=True)
def _accept(trial: Array, gradient: Array, previous: Array, factors: Array) -> tuple[float, float]:
    """Moves `factors` to `trial`; returns s·s and s·y, whose ratio is the Barzilai-Borwein step."""
    new, old = trial.view(np.float32), factors.view(np.float32)
    after, before = gradient.view(np.float32), previous.view(np.float32)
    moved = curvature = 0.0
    for i in range(len(new)):
        change = new[i] - old[i]
        moved += change * change
        curvature += change * (after[i] - before[i])
        old[i] = new[i]
    return moved, curvature


@numba.njit(cache=True, nogil=True, fastmath=True)
def _dot(first: Array, second: Array) -> float:
    """The real part of firstᴴ second."""
    a, b = first.view(np.float32), second.view(np.float32)
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@numba.njit(cache=True, nogil=True)
def _matrix(model: Array, block: Array) -> Array:
    return model[block[3] : block[3] + block[0] * block[1]].reshape(block[0], block[1])


@numba.njit(cache=True, nogil=True)
def _factors(factors: Array, block: Array) -> tuple[Array, Array]:
    rows, columns, rank, first = block[0], block[1], block[2], block[4]
    middle = first + rows * rank
    return factors[first:middle].reshape(rows, rank), factors[middle : middle + rank * columns].reshape(rank, columns)


def _spectral_norm(model: Array, blocks: Array, probe: Array) -> float:
    """The largest singular value among the matrices, by power iteration: the dual of the nuclear norm."""
    largest = 0.0
    for block in blocks:
        matrix = _matrix(model, block)
        vector = probe[: block[1]]
        for _ in range(_POWER_ITERATIONS):
            vector = ((matrix @ vector).conj() @ matrix).conj()
            square = np.linalg.norm(vector)
            vector /= square or 1
        largest = max(largest, float(np.sqrt(square)))
    return largest
