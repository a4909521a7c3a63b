"""The repairs together, in their order: stations, spikes, times, swell.

All but the first are imported when they are first used. Two of them run `wiener`, and a trial depends on all the
code that it loads.
"""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from methods.repair import Repair, Switch
from methods.repair.stations.layout import Layout, find_layout
from methods.repair.stations.sparsity import is_better_joined
from scenarios import Recording
from scenarios.survey import Array

if TYPE_CHECKING:
    from methods.repair.timing import Timing


class Treated(NamedTuple):
    """A repaired recording and, by receiver, the spikes and the share of the energy, as swell, that were removed.

    The recording's shots are as they came, and not laid out on stations.
    """

    recording: Recording
    spikes: Array
    swell: Array


@dataclass(frozen=True, eq=False)
class Treatment:
    """What to do to any receivers of one record.

    Attributes:
        deswell: `auto` treats only the receivers that show swell.
        timing: the corrections, which all the receivers share.
        layout: the stations on which a method is to see the shots; None if they are evenly spaced, or to be taken so.
        joined: used in its place where sources that fire in turn are better separated as one line.
    """

    despike: bool = False
    deswell: Switch = False
    timing: "Timing | None" = None
    layout: Layout | None = None
    joined: Layout | None = None

    @classmethod
    def plan(cls, sample: Recording, repair: Repair) -> "Treatment":
        """Fit `repair` to some receivers of a record. A record without spikes is never altered by `despike`."""
        layout = find_layout(sample.geometry) if repair.stations else None
        plan, deswell = cls(bool(repair.despike), layout=layout), repair.deswell
        sample = plan.apply(sample).recording

        def timing_of(recording: Recording) -> "Timing | None":
            if not repair.retime:
                return None
            from methods.repair.timing import estimate_timing

            return estimate_timing(recording, if_needed=repair.retime == "auto", layout=layout)

        timing = timing_of(sample)
        if deswell == "auto" or (deswell and timing):
            # A slipped shot can pass for swell, and swell can hide a slipped shot.
            calm = cls(False, deswell, timing, layout).apply(sample)
            if calm.swell.any():
                timing = timing_of(replace(sample, blended=calm.recording.blended))
            elif deswell == "auto":
                deswell = False
        joined = find_layout(sample.geometry, joined=True) if layout and layout.lines > 1 else None
        if layout and joined and not is_better_joined(sample, layout, joined):
            joined = None
        return replace(plan, deswell=deswell, timing=timing, joined=joined)

    def apply(self, recording: Recording) -> Treated:
        """Repair any receivers of the record that this was fitted to."""
        spikes = swell = np.zeros(len(recording.blended))
        if self.despike:
            from methods.repair.spikes import despike

            recording, spikes = despike(recording)
        if self.timing and self.timing.corrections.any():
            recording = recording.fired_at(recording.times + self.timing.corrections)
        if self.deswell:
            from methods.repair.swell import deswell

            laid_out = self.layout.lay_out(recording) if self.layout else recording
            calm, swell = deswell(laid_out, if_needed=self.deswell == "auto")
            recording = replace(recording, blended=calm.blended)
        return Treated(recording, spikes, swell)

    @property
    def stations(self) -> str:
        """What was read in the positions, in words; empty if the shots are taken as they came."""
        if self.joined:
            return f"{self.layout}; sources that fire in turn record so alike that they are separated as one line"
        return str(self.layout or "")

    def for_output(self, data: Array, dt: float) -> Array:
        """An estimate of the repaired recording, as the user is to have it."""
        return self.timing.for_output(data, dt) if self.timing else data

    def notes(self, treated: Treated) -> dict[str, float | str]:
        """What was understood and done, to log."""
        notes: dict[str, float | str] = {}
        if self.layout:
            notes["stations"] = self.stations
        if self.despike:
            notes["spikes_removed"] = float(treated.spikes.sum())
        if self.deswell:
            notes["swell_share"] = float(treated.swell.mean())
        if self.timing:
            notes["slips_corrected"] = float(np.count_nonzero(self.timing.slips))
            notes["jitter_s"] = self.timing.scatter
        return notes

    def tables(self, treated: Treated) -> dict[str, dict[str, Array]]:
        """The corrected firing times, if there are any."""
        if not self.timing:
            return {}
        return {"times": {"time_s": treated.recording.times, "correction_s": self.timing.corrections}}
