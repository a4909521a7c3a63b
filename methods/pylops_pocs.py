"""An outside contestant: the winner of PyLops' own benchmark of deblending solvers."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.pylops_operators import PylopsProblem, patched_fourier, require_patches, solve_receivers
from scenarios import Recording
from scenarios.errors import import_extra, require, require_positive, require_within
from scenarios.survey import Array

# The threshold's floor, in standard deviations of the noise in a coefficient.
_SPREADS = 3.5


@dataclass(frozen=True)
class PylopsPocs:
    """PyLops' best solver: projection on the record and hard thresholding of f-k patches, in turn (extra `peers`).

    Attributes:
        threshold, decay: the L0 penalty's weight at iteration k is `threshold` × `decay`ᵏ of the largest coefficient
            of the pseudo-deblended receiver gather, taken with no taper.
        projection_iterations: of conjugate gradients, in each projection on the record.
        window_shots, window_samples: of a patch; neighbours share half.
        fft_size: each patch is zero-padded to this along both axes.
        add_residual: end on the projection, as PyLops' benchmark does, and not on the thresholding.
        noise_weight: scales the power of the record's noise, which sets the threshold's floor, and the share of the
            residual that the last projection leaves out; 0 ignores it, as PyLops' benchmark does.
    """

    iterations: int = 50
    threshold: float = 0.6
    decay: float = 0.9
    projection_iterations: int = 5
    window_shots: int = 20
    window_samples: int = 80
    fft_size: int = 128
    add_residual: bool = True
    noise_weight: float = 1.0

    search_space: ClassVar[SearchSpace] = {
        "threshold": Span(0.2, 2.0, log=True),
        "decay": Span(0.82, 0.95),
        "window_shots": [12, 20, 32],
        "window_samples": [32, 48, 80],
    }

    def __post_init__(self) -> None:
        require_positive(self, "iterations", "threshold", "projection_iterations")
        require(0 < self.decay <= 1, f"decay must be above 0 and at most 1, not {self.decay}")
        require_within(self, "noise_weight", 0)
        require_patches(self.window_shots, self.window_samples, self.fft_size)

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        yield Estimate(solve_receivers(recording, self._solve))

    def _solve(self, problem: PylopsProblem) -> Array:
        pyproximal = import_extra("pyproximal", "peers")
        window = self.window_shots, self.window_samples
        pseudo = problem.blending.rmatvec(problem.record)
        largest = float(np.abs(patched_fourier(problem, window, self.fft_size, None).rmatvec(pseudo)).max())
        step = 0.99 / problem.fold
        # The taper keeps half of the power along each axis.
        gain = (1 / 2) ** 2 * self.window_shots * self.window_samples * 2 / self.fft_size**2
        floor = _SPREADS * np.sqrt(self.noise_weight * problem.noise * gain / problem.fold) / step
        penalty = pyproximal.L0(lambda iteration: max(self.threshold * self.decay**iteration * largest, floor))
        projected, thresholded = pyproximal.optimization.primal.HQS(
            pyproximal.AffineSet(problem.blending, problem.record, self.projection_iterations),
            pyproximal.Orthogonal(penalty, patched_fourier(problem, window, self.fft_size, "cosinesqrt").H),
            np.zeros_like(pseudo),
            tau=step,
            niter=self.iterations,
            gfirst=False,
        )
        projected, thresholded = projected.real, thresholded.real
        if not self.add_residual:
            return thresholded
        residual = problem.record - problem.blending.matvec(thresholded)
        noise = self.noise_weight * problem.noise * np.count_nonzero(problem.record)
        return projected + noise / max(noise, residual @ residual, 1e-30) * (thresholded - projected)
