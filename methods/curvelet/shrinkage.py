"""The quick solver: soft thresholding with momentum, under a threshold that falls until the record is fitted.

Each threshold λ has its own minimum of ½‖b − A x‖² + λ Σ w|x|, and these minima are the points of the Pareto curve
that SPGL1 visits. So both solvers tend to one solution. This one takes a single analysis and synthesis an iteration,
with no line search and no projection, and can change its weights on the way.
"""

import numba
import numpy as np

from methods.curvelet.problem import Problem, coefficient_power, weights_for
from methods.shared.curvelet_frame import CurveletFrame
from scenarios.survey import Array

# The first threshold, as a share of the one that would keep nothing.
_FIRST = 0.3
# The step is in units of 1 / fold. With this momentum m it is stable below 2 (1 + m) / (1 + 2 m), which is 1.37.
_STEP, _MOMENTUM = 1.25, 0.85


def by_shrinkage(
    problem: Problem, frame: CurveletFrame, iterations: int, power: Array | None = None, reweightings: int = 0
) -> Array:
    """The images Sᴴx that solve `problem`.

    `power` (vessels, coefficients) is the expected |x|², which sets the first weights and spares a third of the
    iterations. The weights are taken from the estimate itself `reweightings` times, evenly spread over the run.
    """
    if power is not None:
        iterations -= iterations // 3
    residual = last_residual = problem.target
    images = problem.cut(residual)
    if np.linalg.norm(residual) <= problem.misfit or not images.any():
        return np.zeros_like(images)
    gradient = frame.analyse(images)
    weights = weights_for(power, gradient.size)
    coefficients, previous = np.zeros_like(gradient), np.zeros_like(gradient)

    threshold = _FIRST * float(np.max(np.abs(gradient).ravel() / weights))
    # At a minimum no |Aᴴr| exceeds λ. So λ is at least their root mean square, and is above this where ‖r‖ = ε.
    lowest = problem.misfit * np.sqrt(problem.fold / gradient.size)
    cooling = min(lowest / threshold, 1) ** (1 / max(iterations - 1, 1))
    renewals = {iterations * stage // (reweightings + 1) for stage in range(1, reweightings + 1)}
    step = _STEP / problem.fold

    for iteration in range(iterations):
        if iteration:
            # A is linear, so the residual at the extrapolated point needs no transform of its own.
            gradient = frame.analyse(problem.cut(residual + _MOMENTUM * (residual - last_residual)))
            if iteration in renewals:
                weights = weights_for(coefficient_power(images, frame), gradient.size)
        advance(coefficients.ravel(), previous.ravel(), gradient.ravel(), weights, _MOMENTUM, step, threshold)
        coefficients, previous = previous, coefficients
        images = frame.synthesise(coefficients)
        residual, last_residual = problem.target - problem.blend(images), residual
        if np.linalg.norm(residual) > problem.misfit:
            threshold *= cooling
    return images


@numba.njit(cache=True, nogil=True, fastmath=True, error_model="numpy")
def advance(
    current: Array, previous: Array, gradient: Array, weights: Array, momentum: float, step: float, threshold: float
) -> None:
    """Overwrite `previous` with z = x + momentum (x − previous) + step × gradient, each modulus less step × λ w.

    The complex64 vectors are read as pairs of floats, which the compiler vectorises, in a single pass.
    """
    x, out, g = current.view(np.float32), previous.view(np.float32), gradient.view(np.float32)
    carry, length, cut = np.float32(momentum), np.float32(step), np.float32(step * threshold)
    for i in range(len(weights)):
        re, im = np.uint64(2 * i), np.uint64(2 * i + 1)
        real = x[re] + carry * (x[re] - out[re]) + length * g[re]
        imaginary = x[im] + carry * (x[im] - out[im]) + length * g[im]
        modulus = np.sqrt(real * real + imaginary * imaginary)
        gain = max(modulus - cut * weights[i], np.float32(0)) / max(modulus, np.float32(1e-30))
        out[re], out[im] = gain * real, gain * imaginary
