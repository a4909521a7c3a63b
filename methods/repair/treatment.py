"""The repairs together, in their order: stations, spikes, times, swell.

All but the first are imported when they are first used. Two of them run `wiener`, and a trial depends on all the
code that it loads.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from methods.repair import Repair
from methods.repair.stations.layout import Layout, find_layout
from methods.repair.stations.sparsity import is_better_joined
from scenarios import Recording
from scenarios.survey import Array

if TYPE_CHECKING:
    from methods.repair.timing import Timing


class Treated(NamedTuple):
    """A repaired recording, whose shots are as they came, and not laid out on stations.

    Attributes:
        removed: by the key of each of STEPS that removes something, how much it did at each receiver.
    """

    recording: Recording
    removed: dict[str, Array]


class Step(NamedTuple):
    """One repair of the record.

    Attributes:
        apply: gives the mended recording, and by receiver how much was removed.
        note, total: the name under which that is logged, and how the receivers' amounts become one.
    """

    apply: Callable[[Recording, "Treatment"], tuple[Recording, Array | None]]
    note: str = ""
    total: Callable[[Array], Any] = np.sum


def _despike(recording: Recording, _: "Treatment") -> tuple[Recording, Array]:
    from methods.repair.spikes import despike

    return despike(recording)


def _retime(recording: Recording, treatment: "Treatment") -> tuple[Recording, None]:
    if treatment.timing and treatment.timing.corrections.any():
        return recording.fired_at(recording.times + treatment.timing.corrections), None
    return recording, None


def _deswell(recording: Recording, treatment: "Treatment") -> tuple[Recording, Array]:
    from methods.repair.swell import deswell

    laid_out = treatment.layout.lay_out(recording) if treatment.layout else recording
    calm, shares = deswell(laid_out, if_needed=treatment.repair.deswell == "auto")
    return replace(recording, blended=calm.blended), shares


# In their order, by the field of Repair that switches each on.
STEPS = {
    "despike": Step(_despike, "spikes_removed"),
    "retime": Step(_retime),
    "deswell": Step(_deswell, "swell_share", np.mean),
}


@dataclass(frozen=True, eq=False)
class Treatment:
    """What to do to any receivers of one record.

    Attributes:
        repair: the steps to take. One that is still `auto` treats only the receivers that show the need.
        timing: the corrections, which all the receivers share.
        layout: the stations on which a method is to see the shots; None if they are evenly spaced, or to be taken so.
        joined: used in its place where sources that fire in turn are better separated as one line.
    """

    repair: Repair
    timing: "Timing | None" = None
    layout: Layout | None = None
    joined: Layout | None = None

    @classmethod
    def plan(cls, sample: Recording, repair: Repair) -> "Treatment":
        """Fit `repair` to some receivers of a record. A record without spikes is never altered by `despike`."""
        layout = find_layout(sample.geometry) if repair.stations else None
        sample, deswell = cls(Repair(despike=repair.despike)).apply(sample).recording, repair.deswell

        def timing_of(recording: Recording) -> "Timing | None":
            if not repair.retime:
                return None
            from methods.repair.timing import estimate_timing

            return estimate_timing(recording, if_needed=repair.retime == "auto", layout=layout)

        timing = timing_of(sample)
        if deswell == "auto" or (deswell and timing):
            # A slipped shot can pass for swell, and swell can hide a slipped shot.
            calm = cls(Repair(retime=True, deswell=deswell), timing, layout).apply(sample)
            if calm.removed["deswell"].any():
                timing = timing_of(replace(sample, blended=calm.recording.blended))
            elif deswell == "auto":
                deswell = False
        joined = find_layout(sample.geometry, joined=True) if layout and layout.lines > 1 else None
        if layout and joined and not is_better_joined(sample, layout, joined):
            joined = None
        return cls(replace(repair, deswell=deswell), timing, layout, joined)

    def apply(self, recording: Recording) -> Treated:
        """Repair any receivers of the record that this was fitted to."""
        removed: dict[str, Array] = {}
        for key, step in STEPS.items():
            if getattr(self.repair, key):
                recording, amounts = step.apply(recording, self)
                removed |= {} if amounts is None else {key: amounts}
        return Treated(recording, removed)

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
        for key, amounts in treated.removed.items():
            notes[STEPS[key].note] = float(STEPS[key].total(amounts))
        if self.timing:
            notes["slips_corrected"] = float(np.count_nonzero(self.timing.slips))
            notes["jitter_s"] = self.timing.scatter
        return notes

    def tables(self, treated: Treated) -> dict[str, dict[str, Array]]:
        """The corrected firing times, if there are any."""
        if not self.timing:
            return {}
        return {"times": {"time_s": treated.recording.times, "correction_s": self.timing.corrections}}
