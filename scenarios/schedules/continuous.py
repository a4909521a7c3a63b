"""One vessel that does not wait for the echoes."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from scenarios.errors import require_positive, require_within
from scenarios.scenario import Scenario
from scenarios.survey import Array, Survey


@dataclass(frozen=True, kw_only=True)
class Continuous(Scenario):
    """Continuous shooting at a survey-time ratio.

    Attributes:
        ratio: record length over mean firing interval.
        timing: `jitter` moves each shot from a regular time; `delays` sums intervals uniform from 0 to twice
            the mean (Cheng and Sacchi 2015, rQRd, equation 1).
        jitter: the largest move either way, in intervals.
    """

    ratio: float = 2.0
    timing: Literal["jitter", "delays"] = "jitter"
    jitter: float = 0.5

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "ratio")
        require_within(self, "jitter", 0)

    def fire(self, survey: Survey, rng: np.random.Generator) -> Array:
        shots, interval = survey.geometry.shots, survey.record_length / self.ratio
        if self.timing == "delays":
            return np.cumsum(rng.uniform(0, 2 * interval, shots))
        return (np.arange(shots) + rng.uniform(-self.jitter, self.jitter, shots)) * interval
