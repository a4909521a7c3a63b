"""Mending a raw record a receiver at a time, and saying what was mended."""

from dataclasses import dataclass, field

import numpy as np

from scenarios.blending import Blending
from scenarios.field.faults import gaps
from scenarios.field.faults.clipping import clipped
from scenarios.field.faults.hum import mains_hum
from scenarios.field.faults.offset import constant_offset
from scenarios.field.faults.runs import mask_of
from scenarios.survey import Array

_MOST_NAMED = 6


@dataclass(frozen=True, eq=False)
class Faults:
    """What has been found so far. Each mapping goes by receiver, and lists only those that have the fault.

    Attributes:
        gaps, clipped: the share of the samples that are taken as not recorded.
        stuck: the one value that the receiver holds throughout.
        offset: what was subtracted.
        hum: the frequency of the lowest tone that was subtracted.
    """

    gaps: dict[int, float] = field(default_factory=dict)
    clipped: dict[int, float] = field(default_factory=dict)
    stuck: dict[int, float] = field(default_factory=dict)
    offset: dict[int, float] = field(default_factory=dict)
    hum: dict[int, float] = field(default_factory=dict)

    def described(self) -> list[str]:
        """A sentence for each kind of fault."""
        lines, unknown = [], "are taken as not recorded"
        if self.stuck:
            lines.append(f"Stuck channels: one value throughout, so left silent, in {_named(self.stuck)}.")
        if self.gaps:
            share = f"{100 * np.mean(list(self.gaps.values())):.2g}%"
            lines.append(
                f"Gaps: {share} of the samples of {_named(self.gaps)} are NaN, zeros or a fill, and {unknown}."
            )
        if self.clipped:
            share = f"{100 * np.mean(list(self.clipped.values())):.2g}%"
            lines.append(f"Clipping: {share} of the samples of {_named(self.clipped)} are cut off flat, and {unknown}.")
        if self.offset:
            largest = max(self.offset.values(), key=abs)
            lines.append(f"Offset: a constant of up to {largest:.3g} was subtracted from {_named(self.offset)}.")
        if self.hum:
            frequency = np.median(list(self.hum.values()))
            lines.append(f"Mains hum: a steady tone at {frequency:.1f} Hz was subtracted from {_named(self.hum)}.")
        return lines


class Mender:
    """Mends samples in place, and keeps what it finds in `faults`.

    Args:
        enabled: if False, only NaN and fill values are left out, since nothing can be computed from them.
    """

    def __init__(self, enabled: bool) -> None:
        self.enabled, self.faults = enabled, Faults()

    def sift_records(self, receiver: int, records: Array, live: Array) -> Array:
        """Where one receiver's cut records, (shots, samples), are unusable. Those samples are set to zero.

        Joining the records would blur the values by which these are known.
        """
        # They are laid end to end, with an unknown sample between one and the next.
        spaced = np.pad(records, [(0, 0), (0, 1)])
        known = np.outer(live, np.arange(spaced.shape[1]) < records.shape[1]).ravel()
        found = self._unusable(receiver, spaced.ravel(), known, None)
        self._note(receiver, found, known)
        lost = np.any(list(found.values()), axis=0).reshape(spaced.shape)[:, :-1]
        records[lost] = 0
        return lost

    def mend(self, receiver: int, trace: Array, held: Array, blending: Blending) -> None:
        """Mend one receiver's continuous record. `held` marks its recorded samples, and loses the unusable ones."""
        starts = blending.start[blending.fired]
        found = self._unusable(receiver, trace, held, (starts, starts + blending.samples))
        self._note(receiver, found, held)
        for lost in found.values():
            held[lost], trace[lost] = False, 0
        if not (self.enabled and trace.any()):
            return
        fold = blending.fold * mask_of(starts, starts + blending.samples, len(trace))
        if offset := constant_offset(trace, held, fold):
            trace[held] -= offset
            self.faults.offset[receiver] = offset
        hum, frequencies = mains_hum(trace, held, blending.dt)
        if hum is not None:
            trace -= hum
            self.faults.hum[receiver] = frequencies[0]

    def _unusable(
        self, receiver: int, trace: Array, held: Array, shots: tuple[Array, Array] | None
    ) -> dict[str, Array]:
        """The samples that each fault of `Faults` has spoilt."""
        marked = gaps.marked(trace) & held
        known = held & ~marked
        if not (self.enabled and known.any()):
            return {"gaps": marked}
        value = trace[known.argmax()]
        if value and known.sum() > 1 and not (known & (trace != value)).any():
            self.faults.stuck[receiver] = float(value)
            return {"stuck": held.copy()}
        flat = gaps.flat(trace, known, shots)
        cut_off = clipped(trace, known & ~flat)
        if cut_off.any():
            # The widest of the clipped peaks are flat stretches too.
            cut_off |= flat & np.isin(trace, np.unique(trace[cut_off]))
        return {"gaps": marked | (flat & ~cut_off), "clipped": cut_off}

    def _note(self, receiver: int, found: dict[str, Array], held: Array) -> None:
        for name, by_receiver in (("gaps", self.faults.gaps), ("clipped", self.faults.clipped)):
            if name in found and found[name].any():
                by_receiver[receiver] = float(found[name].sum() / held.sum())


def _named(receivers: dict[int, float]) -> str:
    numbers = sorted(receivers)
    if len(numbers) > _MOST_NAMED:
        return f"{len(numbers):,} receivers, the first being {numbers[0]}"
    return f"receiver {numbers[0]}" if len(numbers) == 1 else f"receivers {', '.join(map(str, numbers))}"
