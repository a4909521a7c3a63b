"""Two views of what a method got wrong in a gather of (traces, samples): its f-k spectrum, and local similarity."""

from collections.abc import Sequence

import numpy as np
from scipy import fft
from scipy.ndimage import uniform_filter
from scipy.signal.windows import tukey
from scipy.sparse.linalg import LinearOperator, cg
from threadpoolctl import threadpool_limits

from reports.plain import Array

# Traces and samples of the box filter that, applied twice, makes similarity local.
SMOOTHING = (5, 15)


def fk_power(parts: Sequence[Array]) -> Array:
    """(wavenumbers, frequencies): the summed power of each source's gather, with wavenumbers from −0.5 a trace."""
    shape = 2 * max(map(len, parts)), parts[0].shape[1]
    # Without a taper, the gather's edges would smear each event across all wavenumbers.
    tapered = (part * tukey(len(part) + 2, 0.4)[1:-1, None] for part in parts)
    return fft.fftshift(sum(np.abs(fft.rfft2(part, shape)) ** 2 for part in tapered), axes=0)


def local_similarity(first: Array, second: Array) -> Array:
    """From 0 where the two are unrelated, to 1 where one is locally a multiple of the other.

    It is √|c₁ c₂|, where c₁ is the smooth ratio of the second to the first, and c₂ that of the first to the second.
    The measure is that of Fomel (2007), "Local seismic attributes".
    """
    return np.sqrt(np.abs(smooth_ratio(second, first) * smooth_ratio(first, second))).clip(max=1)


def smooth_ratio(numerator: Array, denominator: Array) -> Array:
    """The smooth c for which c × denominator best fits the numerator, by shaping regularisation.

    With the denominator as a diagonal A of mean square 1, the numerator b and the box filter H, c = H p, where
    (I + H (A² − I) H) p = H A b. H is symmetric and magnifies nothing, so conjugate gradients apply.
    """
    scale = np.sqrt(np.mean(np.square(denominator, dtype=np.float64)))
    if not scale:
        return np.zeros(numerator.shape)
    a, b = denominator / scale, numerator / scale
    excess = a**2 - 1

    def smooth(values: Array) -> Array:
        return uniform_filter(values.reshape(a.shape), SMOOTHING, mode="reflect")

    normal = LinearOperator((a.size, a.size), lambda p: p + smooth(excess * smooth(p)).ravel(), dtype=np.float64)
    with threadpool_limits(1):  # On vectors this short, BLAS's threads only wait for each other.
        solution, _ = cg(normal, smooth(a * b).ravel(), rtol=1e-4, maxiter=100)
    return smooth(solution)
