"""A method of your own. Copy this file anywhere, change it, and run:

deblend-bench check method=running_median.py
deblend-bench run -m method=running_median.py,irr method.shots=3,5,7 data.receivers=4 seeds=3
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from scipy.ndimage import median_filter

from methods import Estimate, Span
from scenarios import Recording


@dataclass(frozen=True)
class RunningMedian:
    """Fit the record, then take the median of neighbouring shots, in turn."""

    shots: int = 5
    iterations: int = 10

    search_space: ClassVar = {"shots": [3, 5, 7, 9], "iterations": Span(2, 30)}

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        blending = recording.blending
        data = np.zeros(recording.shape, np.float32)  # (shots, receivers, samples)
        for _ in range(self.iterations):
            data = data + blending.adjoint(recording.residual(data) / blending.fold)
            # Events are continuous within one vessel's shots; the other shots' energy is not.
            for gather in recording.geometry.gathers:
                data[gather] = median_filter(data[gather], size=(self.shots, 1, 1))
            yield Estimate(data)
