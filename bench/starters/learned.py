"""A method that learns from examples: deblend-bench check method=mine.py"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import correlate

from scenarios import Recording


def shared_out(recording: Recording, data: np.ndarray) -> np.ndarray:
    """`data`, with what they leave unexplained of the record shared among the shots."""
    return data + recording.blending.adjoint(recording.residual(data) / recording.blending.fold)


@dataclass(frozen=True)
class LearnedFilter:
    """A filter across shots and time, fitted by least squares to take blended gathers to clean ones."""

    shots: int = 7
    samples: int = 5
    iterations: int = 5
    weights: np.ndarray | None = None

    def fit(self, examples: Iterable[tuple[Recording, np.ndarray]]) -> "LearnedFilter":
        """Return the trained method. deblend-bench keeps it, and calls its `deblend` for every trial."""
        size, inputs, targets = (self.shots, 1, self.samples), [], []
        for recording, clean in examples:  # clean is (shots, receivers, samples)
            noisy = np.pad(shared_out(recording, 0 * clean), [(side // 2, (side - 1) // 2) for side in size])
            patches = sliding_window_view(noisy, size).reshape(clean.size, -1) / np.linalg.norm(clean)
            inputs.append(patches.T @ patches)
            targets.append(patches.T @ clean.ravel() / np.linalg.norm(clean))
        weights = np.linalg.lstsq(sum(inputs), sum(targets), rcond=1e-3)[0].reshape(size)
        # With a gain of at most 1, the filter can be applied again and again.
        return replace(self, weights=weights / np.abs(np.fft.fftn(weights, (64, 1, 64), (0, 1, 2))).max())

    def deblend(self, recording: Recording) -> np.ndarray:
        data = np.zeros(recording.shape, np.float32)
        for _ in range(self.iterations):
            data = correlate(shared_out(recording, data), self.weights)
        return data
