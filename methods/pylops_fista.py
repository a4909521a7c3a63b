"""An outside contestant: PyLops' own operators and solver."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import spread_residual
from methods.shared.pylops_operators import PylopsProblem, patched_fourier, require_patches, solve_receivers
from scenarios import Recording
from scenarios.errors import import_extra, require_positive, require_within
from scenarios.survey import Array

# The threshold's floor, in standard deviations of the noise in a coefficient.
_SPREADS = 2.0


@dataclass(frozen=True)
class PylopsFista:
    """PyLops' deblending tutorial: FISTA on patched 2-D Fourier coefficients (extra `peers`).

    Attributes:
        threshold: FISTA's ε, as a fraction of the largest coefficient of the pseudo-deblended receiver gather.
        window_shots, window_samples: of a patch; neighbours share half.
        fft_size: each patch is zero-padded to this along both axes.
        add_residual: spread what the estimate leaves unexplained back over the shots.
        noise_weight: scales the power of the record's noise, which sets the threshold's floor; 0 ignores it.
    """

    iterations: int = 60
    threshold: float = 0.03
    window_shots: int = 20
    window_samples: int = 80
    fft_size: int = 128
    add_residual: bool = False
    noise_weight: float = 1.0

    search_space: ClassVar[SearchSpace] = {
        "threshold": Span(0.001, 0.2, log=True),
        "window_shots": [12, 20, 32],
        "window_samples": [32, 48, 80],
    }

    def __post_init__(self) -> None:
        require_positive(self, "iterations", "threshold")
        require_within(self, "noise_weight", 0)
        require_patches(self.window_shots, self.window_samples, self.fft_size)

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        data = solve_receivers(recording, self._solve)
        yield Estimate(spread_residual(recording, data) if self.add_residual else data)

    def _solve(self, problem: PylopsProblem) -> Array:
        """PyProximal's FISTA takes the steps of PyLops' own, which spends a third of its transforms on logging."""
        pyproximal = import_extra("pyproximal", "peers")
        patches = patched_fourier(problem, (self.window_shots, self.window_samples), self.fft_size, "hanning")
        operator = problem.blending @ patches
        pseudo = operator.rmatvec(problem.record)
        decay = (np.exp(-0.05 * np.arange(self.iterations)) + 0.2) / 1.2
        # A Hann taper keeps 3/8 of the power along each axis.
        gain = (3 / 8) ** 2 * self.window_shots * self.window_samples * 2 / self.fft_size**2
        floor = _SPREADS * np.sqrt(self.noise_weight * problem.noise * gain)
        coefficients = pyproximal.optimization.primal.ProximalGradient(
            pyproximal.L2(operator, problem.record),
            _OneNorm(),
            np.zeros_like(pseudo),
            # PyLops' ε weighs the one-norm against twice the misfit that PyProximal's does.
            epsg=np.maximum(self.threshold * np.abs(pseudo).max() * decay / 2, floor),
            # The patches have a norm of at most 1, so the fold bounds the operator's largest eigenvalue.
            tau=1 / problem.fold,
            acceleration="fista",
            niter=self.iterations,
        )
        return patches.matvec(coefficients).real


class _OneNorm:
    """PyProximal's L1, without its arctangent and exponential of every coefficient."""

    def __call__(self, coefficients: Array) -> float:
        return float(np.abs(coefficients).sum())

    def prox(self, coefficients: Array, tau: float) -> Array:
        """Shrinks in place: the solver passes a temporary."""
        gain = np.maximum(np.abs(coefficients), np.float32(tau))
        np.divide(np.float32(-tau), gain, out=gain)
        gain += 1
        coefficients *= gain
        return coefficients
