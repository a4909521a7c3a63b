"""What both solvers solve: min Σ w|x| subject to ‖target − blend(Sᴴx)‖ ≤ misfit."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from methods.shared.curvelet_frame import CurveletFrame
from scenarios.survey import Array

# Coefficients below this share of the root-mean-square one are all weighted alike.
_FLOOR = 0.1


@dataclass(frozen=True, eq=False)
class Problem:
    """‖target − blend(images)‖ ≤ misfit, for a stack of images, one for each vessel.

    Attributes:
        cut: the adjoint of `blend`.
        fold: the largest eigenvalue of `blend` after `cut`.
    """

    blend: Callable[[Array], Array]
    cut: Callable[[Array], Array]
    target: Array
    misfit: float
    fold: float = 1.0


def coefficient_power(images: Array, frame: CurveletFrame) -> Array:
    """(vessels, coefficients) squared moduli."""
    return np.abs(frame.analyse(images)) ** 2


def weights_for(power: Array | None, count: int) -> Array:
    """(count,) weights w of at most 1, which fall as 1/√|x| where `power` is the expected |x|². Without it, w = 1.

    All vessels are measured against one mean, so a weak vessel does not get to take in a strong one's energy cheaply.
    """
    if power is None or not power.any():
        return np.ones(count, np.float32)
    return 1 / np.sqrt(np.sqrt(1 + power.ravel() / (_FLOOR**2 * power.mean())))
