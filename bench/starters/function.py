"""A method that is a function of the recording: deblend-bench check method=mine.py"""

import numpy as np
from scipy.ndimage import median_filter

from scenarios import Recording


def deblend(recording: Recording, shots: int = 5, iterations: int = 10) -> np.ndarray:
    """Fit the record, then take the median of neighbouring shots, in turn."""
    blending = recording.blending
    data = np.zeros(recording.shape, np.float32)  # (shots, receivers, samples)
    for _ in range(iterations):
        data += blending.adjoint(recording.residual(data) / blending.fold)
        # Events are continuous along each vessel's shots, and the other shots' energy is not.
        for gather in recording.geometry.gathers:
            data[gather] = median_filter(data[gather], size=(shots, 1, 1))
    return data


# Each parameter is a key, as in method.shots=7. `deblend-bench tune` searches these.
deblend.search_space = {"shots": [3, 5, 7, 9], "iterations": [5, 10, 20]}
