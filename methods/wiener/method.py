"""Windowed Fourier shrinkage."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy import fft

from methods.contract import Estimate
from methods.shared.descent import Descent, Projection, per_gather, projected_gradient
from methods.shared.windows import Windows
from scenarios import Recording
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class Wiener(Descent):
    """Wiener shrinkage of local f-k spectra under a falling threshold."""

    iterations: int = 100
    step: float = 1.5
    add_residual: bool = True

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        yield from projected_gradient(recording, per_gather(recording, self._shrinkage), self)

    def _shrinkage(self, shape: tuple[int, int]) -> Projection:
        windows = Windows(shape, (32, 32), (16, 16))
        levels = np.geomspace(0.9, 0.0027, self.iterations, dtype=np.float32) ** 2

        def shrink(gather: Array, iteration: int) -> Array:
            spectra = fft.rfft2(windows.split(gather))
            power = np.abs(spectra) ** 2 + 1e-30
            if iteration == 0:
                levels[:] *= power.max()
            return windows.merge(fft.irfft2(spectra * np.maximum(1 - levels[iteration] / power, 0), windows.size))

        return shrink
