"""Vessels that shoot without regard for each other."""

from dataclasses import dataclass

import numpy as np

from scenarios.errors import require, require_positive
from scenarios.scenario import Scenario, Schedule, share_among_vessels
from scenarios.survey import Survey


@dataclass(frozen=True, kw_only=True)
class Independent(Scenario):
    """Independent vessels, each on its own line and clock (Shipilova and others 2020).

    Data from one vessel are cut into a consecutive part for each. Every list has an entry per vessel.

    Attributes:
        intervals: mean seconds between a vessel's shots.
        jitters: each interval is uniform within this many seconds of its mean.
        strengths_db: source strengths; None for equal ones.
        time_scale: multiplies intervals and jitters, to shoot short records as densely as long ones.
        ratio: in place of `time_scale`, scale them to this survey-time ratio, of all the vessels' shots together.
    """

    intervals: tuple[float, ...] = (5.0, 7.0)
    jitters: tuple[float, ...] = (0.0, 2.0)
    strengths_db: tuple[float, ...] | None = None
    time_scale: float = 1.0
    ratio: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "time_scale", "ratio")
        vessels = len(self.intervals)
        require(
            vessels and len(self.jitters) == vessels == len(self.strengths_db or self.intervals),
            "intervals, jitters and strengths_db each need one entry per vessel, as in intervals=[5,7] jitters=[0,2]",
        )
        require(
            all(0 <= jitter < interval < np.inf for interval, jitter in zip(self.intervals, self.jitters, strict=True)),
            "every interval must be above 0, and its jitter from 0 to below that interval",
        )
        require(all(abs(db) <= 200 for db in self.strengths_db or ()), "strengths_db must be from -200 to 200")

    def fire(self, survey: Survey, rng: np.random.Generator) -> Schedule:
        vessel = share_among_vessels(survey, len(self.intervals))
        times, scale = np.empty(len(vessel)), self.time_scale
        if self.ratio:
            # The survey lasts until the slowest vessel has fired its last shot.
            duration = max(np.bincount(vessel) * self.intervals)
            scale = len(vessel) * survey.record_length / (self.ratio * duration)
        for number, (interval, jitter) in enumerate(zip(self.intervals, self.jitters, strict=True)):
            own = vessel == number
            waits = rng.uniform(interval - jitter, interval + jitter, own.sum())
            waits[0] = rng.uniform(0, interval)
            times[own] = np.cumsum(waits) * scale
        strength = 10 ** (np.array(self.strengths_db)[vessel] / 20) if self.strengths_db else None
        return Schedule(times, vessel, strength)
