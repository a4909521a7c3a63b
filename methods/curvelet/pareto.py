"""The published solver: Newton steps along the Pareto curve, by the `spgl1` package.

SPGL1 sees complex numbers as pairs of reals, since for real images the operator is linear over the reals only.
"""

import numba
import numpy as np
from scipy.sparse.linalg import LinearOperator
from spgl1 import spgl1

from methods.curvelet.problem import Problem, coefficient_power, weights_for
from methods.shared.curvelet_frame import CurveletFrame
from scenarios.survey import Array

# SPGL1 takes a Newton step on the Pareto curve once an iteration lowers the misfit by less than this, over the
# iterations allowed: a short run must hurry along the curve, and a long one can follow it closely.
_STALL = 4.0


def by_spgl1(
    problem: Problem, frame: CurveletFrame, iterations: int, power: Array | None = None, reweightings: int = 0
) -> Array:
    """The images Sᴴx that solve `problem`.

    `power` (vessels, coefficients) is the expected |x|², which sets the first weights. The problem is then solved
    afresh `reweightings` times, with weights from the last solution.
    """
    images = _sparsest(problem, frame, iterations, power)
    for _ in range(reweightings):
        images = _sparsest(problem, frame, iterations, coefficient_power(images, frame))
    return images


def _sparsest(problem: Problem, frame: CurveletFrame, iterations: int, power: Array | None) -> Array:
    target = problem.target
    images = problem.cut(target)
    norm = float(np.linalg.norm(target))
    if norm <= problem.misfit or not images.any():
        return np.zeros_like(images)
    weights = weights_for(power, len(images) * frame.size)

    def synthesise(pairs: Array) -> Array:
        return frame.synthesise(_single(pairs).view(np.complex64).reshape(len(images), -1))

    def analyse(residual: Array) -> Array:
        return _pairs(frame.analyse(problem.cut(_single(residual).view(target.dtype).reshape(target.shape))))

    shape = _pairs(target).size, 2 * len(weights)
    solution, *_ = spgl1(
        LinearOperator(shape, lambda pairs: _pairs(problem.blend(synthesise(pairs))), analyse, dtype=np.float32),
        _pairs(target / norm),
        sigma=problem.misfit / norm,
        iter_lim=iterations,
        dec_tol=_STALL / iterations,
        project=lambda pairs, _, radius: project_on_ball(_single(pairs), weights, float(radius)),
        primal_norm=lambda pairs, _: _moduli(_single(pairs)) @ weights,
        dual_norm=lambda pairs, _: (_moduli(_single(pairs)) / weights).max(),
    )
    return norm * synthesise(solution)


@numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def project_on_ball(pairs: Array, weights: Array, radius: float) -> Array:
    """The nearest point with Σ w|x| ≤ radius: each modulus less a multiple of its weight, or zero.

    Michelot's iteration finds the multiple in a few passes, where the package's own projection sorts.
    """
    moduli, zero = _moduli(pairs), np.float32(0)
    threshold, kept = zero, len(moduli) + 1
    while True:
        total, squares, count = zero, zero, 0
        for i in range(len(moduli)):
            weight = weights[i] if moduli[i] > threshold * weights[i] else zero
            total += weight * moduli[i]
            squares += weight * weight
            count += int(weight > zero)
        if count >= kept or total <= radius or radius <= 0:
            break
        threshold, kept = np.float32((total - radius) / squares), count
    projected = np.zeros_like(pairs)
    if radius > 0:
        for i in range(len(moduli)):
            gain = max(moduli[i] - threshold * weights[i], zero) / max(moduli[i], np.float32(1e-30))
            projected[2 * i], projected[2 * i + 1] = gain * pairs[2 * i], gain * pairs[2 * i + 1]
    return projected


@numba.njit(cache=True, nogil=True, fastmath=True)
def _moduli(pairs: Array) -> Array:
    moduli = np.empty(len(pairs) // 2, np.float32)
    for i in range(len(moduli)):
        moduli[i] = np.sqrt(pairs[2 * i] * pairs[2 * i] + pairs[2 * i + 1] * pairs[2 * i + 1])
    return moduli


def _single(pairs: Array) -> Array:
    """SPGL1's fallback line search can hand back double precision."""
    return np.ascontiguousarray(pairs, np.float32)


def _pairs(values: Array) -> Array:
    return values.ravel().view(np.float32)
