"""Longer steps for a projected gradient whose estimates have few degrees of freedom."""

import numpy as np
from scipy.linalg.blas import saxpy

from methods.shared.descent import Projection
from scenarios.survey import Array


class LineSearch:
    """A projection that first stretches the loop's gradient step g: d ← P[d + α g + β s], with s the last change.

    The loop's step is safe for any change of the data, but a change of low rank is about the fold times less visible
    in the record. α is the step that the misfit's curvature along s calls for, ‖s‖² / ⟨s, g_last − g⟩ (Barzilai and
    Borwein 1988), which takes no further blending. β is `momentum`, and is dropped whenever s points uphill.

    Args:
        longest: the largest α. The smallest is 1.
    """

    def __init__(self, project: Projection, momentum: float, longest: float) -> None:
        self._project, self._momentum, self._longest = project, momentum, longest

    def __call__(self, data: Array, iteration: int) -> Array:
        if not iteration:
            data = self._project(data, iteration)
            self._estimate, self._change, self._slope = data.copy(), np.zeros_like(data), 0.0
            return data
        estimate, change = self._estimate, self._change
        gradient = np.subtract(data, estimate, out=data)
        slope = float(np.vdot(change, gradient))
        curvature = self._slope - slope
        stretch = np.clip(np.vdot(change, change) / curvature, 1, self._longest) if curvature > 0 else 1
        # Three arrays of the data's size take turns, since a paper-size gather is 86 MB.
        change *= np.float32(self._momentum if slope > 0 else 0)
        change += estimate
        saxpy(gradient.reshape(-1), change.reshape(-1), a=stretch)
        self._estimate = np.ascontiguousarray(self._project(change, iteration))
        self._change = np.subtract(self._estimate, estimate, out=estimate)
        self._slope = float(np.vdot(self._change, gradient))
        data[:] = self._estimate
        return data
