"""The method: measure the record, then filter its volumes under a falling level."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import ClassVar

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import Descent, projected_gradient
from methods.shared.repair_fields import obeys_repair_fields
from methods.shared.spectrum import record_spectrum, recorded_noise, upper_frequencies, window_length
from methods.wiener.filter import VolumeFilter, in_turns
from methods.wiener.turns import Turns
from methods.wiener.volumes import volumes
from scenarios import Recording
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array

# Frequencies are skipped that together lie further below the record's energy than the level lies below its peak,
# within these bounds.
_BAND_DB = (15.0, 55.0)
# The level falls no faster than this in an iteration. A short run ends higher, since what is let in too soon stays.
_STEEPEST_DB = 4.0
# A run starts again with the windows that it has chosen only if it has this many iterations left.
_LEAST_RESTART = 40
_WIDTHS = (4, 8, 16, 32, 64, 128)


@dataclass(frozen=True, kw_only=True)
class Wiener(Descent):
    """Wiener filtering of local f-k spectra, in 2-D or 3-D, down to the noise level. The project's own method.

    Attributes:
        first_level: the filter's first level, as a fraction of the record's peak power. It falls geometrically.
        last_level: the last, as a fraction of the record's mean power, unless the noise is stronger or the run short.
        noise_weight: the level stops at this many times what the estimated noise calls for; 0 ignores the noise.
        window_periods: the shorter window's length, in the record's mean periods. The other is twice as long.
        window_shots: the width of the widest 2-D window. The record chooses among it, its half and its quarter.
        window_3d: the same for both sides of a 3-D window, across receivers or shot lines; None keeps windows 2-D.
    """

    first_level: float = 0.2
    last_level: float = 1e-5
    noise_weight: float = 1.5
    window_periods: float = 4.0
    window_shots: int = 32
    window_3d: int | None = 32
    iterations: int = 240
    drift: float = 0.35
    step: float = 1.35
    momentum: float = 0.73
    burst_tilt: float = 0.7

    search_space: ClassVar[SearchSpace] = {
        "first_level": Span(0.03, 0.6, log=True),
        "last_level": Span(1e-6, 1e-4, log=True),
        "window_periods": Span(2.5, 6.0, log=True),
        "window_shots": [16, 32, 64],
        "momentum": Span(0.6, 0.8),
    }

    def __post_init__(self) -> None:
        # The default step diverges beyond this momentum, so it gives way to one that never does.
        if self.step == Wiener.step and self.momentum > 0.92:
            object.__setattr__(self, "step", 1.2)
        super().__post_init__()
        require_positive(self, "window_periods")
        require_within(self, "first_level", 1e-12, 100)
        require_within(self, "last_level", 1e-12, 100)
        require_within(self, "noise_weight", 0)
        require(
            self.window_shots in _WIDTHS and self.window_3d in (None, *_WIDTHS),
            f"window_shots and window_3d must each be one of {', '.join(map(str, _WIDTHS))}",
        )

    @obeys_repair_fields
    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        turns = Turns(self.iterations, gaps=not recording.blending.fired.all())
        for estimate in self._filtered(recording, turns):
            yield estimate
            # Windows that are too wide give bursts to the wrong shots, and narrow ones do not take them back.
            if turns.dropped_widest and (left := self.iterations - turns.number) >= _LEAST_RESTART:
                break
        else:
            return
        del estimate
        yield from replace(self, iterations=left)._filtered(recording, Turns(halvings=turns.halvings))

    def _filtered(self, recording: Recording, turns: Turns) -> Iterator[Estimate]:
        unit, _ = recording.normalised()
        power = record_spectrum(unit)
        noise = recorded_noise(unit, power)
        signal = np.maximum(power - 2 * noise, 0)
        samples = window_length(power, self.window_periods)
        # A gradient step passes this share of the record's noise on to the shots.
        floor = self.noise_weight * noise * self.step / float(unit.blending.fold.mean())

        filters = []
        for volume in (found := volumes(recording, self.window_3d is not None)):
            width = self.window_shots if volume.shape[0] == 1 else self.window_3d or 1
            levels, below_peak_db = self._levels(unit.blended[volume.receivers.ravel()], floor)
            bands = upper_frequencies(signal, np.clip(below_peak_db, *_BAND_DB))
            filters.append(VolumeFilter(volume, unit.shape[2], (width, samples), levels, bands, self.momentum))

        notes = {
            "estimated_noise_db": 10 * np.log10(max(power.mean() - noise, 1e-30) / max(noise, 1e-30)),
            "window_samples": samples,
            "window_dimensions": 2 + (found[0].shape[0] > 1),
        }
        for estimate in projected_gradient(recording, in_turns(filters, turns), self):
            widths = " ".join(str(filters[-1].window(halvings)[1]) for halvings in turns.halvings)
            yield replace(estimate, notes={**notes, "window_widths": f"{widths} shots"})

    def _levels(self, blended: Array, floor: float) -> tuple[Array, Array]:
        """The level at each stage of the schedule, and how many dB it lies below the record's peak power."""
        # Silent receivers still need a level above zero.
        squares = np.square(blended) + np.float32(1e-18)
        peak = float(squares.max())
        first = self.first_level * peak
        reachable = first * 10 ** (-_STEEPEST_DB * (self.iterations - 1) / 10)
        last = max(self.last_level * float(squares.mean()), reachable, floor)
        levels = np.geomspace(max(first, last), last, self.iterations)
        return levels, 10 * np.log10(peak / levels)
