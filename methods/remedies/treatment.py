"""The remedies together, in their order: spikes, then times, then swell."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from methods.contract import Estimate
from methods.remedies.spikes import despike
from methods.remedies.swell import deswell
from methods.remedies.timing import Timing, estimate_timing
from scenarios import Recording
from scenarios.survey import Array


class Treated(NamedTuple):
    """A repaired recording and, by receiver, the spikes and the share of the energy, as swell, that were removed."""

    recording: Recording
    spikes: Array
    swell: Array


@dataclass(frozen=True, eq=False)
class Treatment:
    """What to do to any receivers of one record.

    Attributes:
        deswell: None treats only the receivers that show swell.
        timing: the corrections, which all the receivers share.
    """

    despike: bool = False
    deswell: bool | None = False
    timing: Timing | None = None

    @classmethod
    def plan(cls, sample: Recording, retime: bool | None, despike: bool | None, deswell: bool | None) -> "Treatment":
        """Each remedy is on, off or, for None, as `sample` shows the need. A record without spikes is never altered."""
        plan = cls(despike is not False)
        sample = plan.apply(sample).recording

        def timing_of(recording: Recording) -> Timing | None:
            return None if retime is False else estimate_timing(recording, if_needed=retime is None)

        timing = timing_of(sample)
        if deswell is None or (deswell and timing):
            # A slipped shot can pass for swell, and swell can hide a slipped shot.
            calm = cls(False, deswell, timing).apply(sample)
            if calm.swell.any():
                timing = timing_of(replace(sample, blended=calm.recording.blended))
            elif deswell is None:
                deswell = False
        return replace(plan, deswell=deswell, timing=timing)

    def apply(self, recording: Recording) -> Treated:
        spikes = swell = np.zeros(len(recording.blended))
        if self.despike:
            recording, spikes = despike(recording)
        if self.timing and self.timing.corrections.any():
            recording = recording.fired_at(recording.times + self.timing.corrections)
        if self.deswell is not False:
            recording, swell = deswell(recording, if_needed=self.deswell is None)
        return Treated(recording, spikes, swell)

    def for_output(self, data: Array, dt: float) -> Array:
        return self.timing.for_output(data, dt) if self.timing else data

    def estimates(self, deblend: Callable[[Recording], Iterator[Estimate]], recording: Recording) -> Iterator[Estimate]:
        """Those of `deblend` on the repaired recording, with notes on the repairs."""
        treated, notes, tables = self.apply(recording), {}, {}
        if self.despike:
            notes["spikes_removed"] = float(treated.spikes.sum())
        if self.deswell is not False:
            notes["swell_share"] = float(treated.swell.mean())
        if timing := self.timing:
            notes["slips_corrected"] = float(np.count_nonzero(timing.slips))
            notes["jitter_s"] = timing.scatter
            tables["times"] = {"time_s": treated.recording.times, "correction_s": timing.corrections}

        def output(estimate: Estimate) -> Array:
            return self.for_output(estimate.array(), recording.dt)

        for estimate in deblend(treated.recording):
            yield Estimate(partial(output, estimate), {**estimate.notes, **notes}, {**estimate.tables, **tables})
