"""The quick separation that the repairs look at. Its settings are its own, whatever `wiener`'s defaults are."""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass

from methods.wiener import Wiener
from scenarios import Recording
from scenarios.survey import Array


@dataclass(frozen=True, kw_only=True)
class Pilot(Wiener):
    """A short `wiener`.

    Attributes:
        weigh: takes the residual and the iteration, and returns the part of it that is to be fitted.
    """

    weigh: Callable[[Array, int], Array] | None = None
    iterations: int = 24
    first_level: float = 0.03
    last_level: float = 2e-4
    window_periods: float = 3.0
    window_shots: int = 32
    step: float = 1.2
    momentum: float = 0.75
    drift: float = 0.0
    burst_tilt: float = 0.7

    def residual(self, unit: Recording, data: Array, iteration: int) -> Array:
        residual = unit.residual(data)
        return self.weigh(residual, iteration) if self.weigh else residual

    def separate(self, recording: Recording) -> Array:
        return deque(self.deblend(recording), maxlen=1)[0].array()
