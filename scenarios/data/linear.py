"""The smallest test: plane waves."""

from dataclasses import dataclass

import numpy as np

from scenarios.data.events import add_event, require_sampled
from scenarios.errors import require_positive
from scenarios.survey import Geometry, Survey

# Arrival at the first and the last shot, as fractions of the record, and amplitude.
_EVENTS = ((0.25, 0.60, 1.0), (0.45, 0.50, -0.8), (0.72, 0.32, 0.9))


@dataclass(frozen=True)
class Linear:
    """Three crossing linear events in one receiver gather: rank 3 at every frequency."""

    shots: int = 60
    samples: int = 256
    dt: float = 0.004
    spacing: float = 20.0
    peak_hz: float = 20.0

    def __post_init__(self) -> None:
        require_positive(self, "shots", "samples", "dt", "spacing", "peak_hz")
        require_sampled(self.peak_hz, self.dt)

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.shots, 1, self.samples

    def load(self) -> Survey:
        data = np.zeros(self.shape, np.float32)
        for first, last, amplitude in _EVENTS:
            times = np.linspace(first, last, self.shots) * self.samples * self.dt
            add_event(data, times[:, None], amplitude, self.dt, self.peak_hz)
        return Survey(data, self.dt, Geometry.line(np.arange(self.shots) * self.spacing, np.zeros(1)))
