"""Two towed sources with short delays."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from scenarios.errors import require_within
from scenarios.scenario import Scenario, Schedule, share_among_vessels
from scenarios.schedules.groups import record_starts
from scenarios.survey import Survey


@dataclass(frozen=True, kw_only=True)
class Dithered(Scenario):
    """Two sources a record, with low-variability delays (Kumar, Wason and Herrmann 2015).

    Data from one vessel are cut in two, and the halves paired shot by shot.

    Attributes:
        min_delay, max_delay: the range of the uniform delays, in seconds; both 0 is periodic firing.
        delayed: which of the two sources get a delay.
        unit: `records` takes the delays as shares of the record's length, to treat short and long records alike.
    """

    min_delay: float = 0.0
    max_delay: float = 1.0
    delayed: Literal["both", "second"] = "both"
    unit: Literal["seconds", "records"] = "seconds"

    def __post_init__(self) -> None:
        super().__post_init__()
        require_within(self, "min_delay", 0)
        require_within(self, "max_delay", self.min_delay)

    def fire(self, survey: Survey, rng: np.random.Generator) -> Schedule:
        vessel = share_among_vessels(survey, 2)
        records = np.where(vessel == 0, np.cumsum(vessel == 0), np.cumsum(vessel == 1)) - 1
        seconds = survey.record_length if self.unit == "records" else 1
        delays = rng.uniform(self.min_delay, self.max_delay, len(vessel)) * seconds
        if self.delayed == "second":
            delays *= vessel
        return Schedule(record_starts(records, survey, self.max_delay * seconds) + delays, vessel)
