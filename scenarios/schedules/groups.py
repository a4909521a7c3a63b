"""Several sources in each record."""

from dataclasses import dataclass

import numpy as np

from scenarios.blending import TAPS
from scenarios.errors import require, require_within
from scenarios.scenario import Scenario
from scenarios.survey import Array, Survey


@dataclass(frozen=True, kw_only=True)
class Groups(Scenario):
    """Evenly spaced sources fire into one record, then all move one position (Cheng and Sacchi 2015).

    Attributes:
        sources: in each record.
        max_delay: each fires after a delay uniform from 0 to this, in seconds.
    """

    sources: int = 5
    max_delay: float = 2.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_within(self, "sources", 1)
        require_within(self, "max_delay", 0)

    def fire(self, survey: Survey, rng: np.random.Generator) -> Array:
        shots = survey.geometry.shots
        require(self.sources <= shots, f"scenario.sources={self.sources} is more than the {shots} shots; lower it")
        records = np.arange(shots) % -(-shots // self.sources)
        return record_starts(records, survey, self.max_delay) + rng.uniform(0, self.max_delay, shots)


def record_starts(records: Array, survey: Survey, max_delay: float) -> Array:
    """When each numbered record begins, so that none reaches into the next."""
    return records * (np.ceil((survey.record_length + max_delay) / survey.dt) + TAPS) * survey.dt
