"""The method: measure the record, then filter its volumes under a falling level."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import ClassVar

import numpy as np

from methods.contract import Estimate, SearchSpace, Span
from methods.shared.descent import Descent, Projection, in_parts, projected_gradient
from methods.shared.repair_fields import obeys_repair_fields
from methods.shared.spectrum import record_spectrum, recorded_noise, signal_spectrum, upper_frequency, window_length
from methods.wiener.frame import Frame
from methods.wiener.volumes import Volume, volumes
from scenarios import Recording
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array

_BAND_DB = 55.0
_WIDTHS = (4, 8, 16, 32, 64, 128)


@dataclass(frozen=True, kw_only=True)
class Wiener(Descent):
    """Wiener filtering of local f-k spectra, in 2-D or 3-D, down to the noise level. The project's own method.

    Attributes:
        first_level: the filter's first level, as a fraction of the record's peak power. It falls geometrically.
        last_level: the last, as a fraction of the record's mean power, unless the noise is stronger.
        noise_weight: the level stops at this many times what the estimated noise calls for; 0 ignores the noise.
        window_periods: the shorter window's length, in the record's mean periods. The other is twice as long.
        window_shots: the width of a 2-D window.
        window_3d: the width and depth of a 3-D window, across receivers or shot lines; None keeps windows 2-D.
    """

    first_level: float = 0.03
    last_level: float = 2e-5
    noise_weight: float = 1.5
    window_periods: float = 3.0
    window_shots: int = 32
    window_3d: int | None = 32
    iterations: int = 80
    step: float = 1.2
    momentum: float = 0.75

    search_space: ClassVar[SearchSpace] = {
        "first_level": Span(0.005, 0.2, log=True),
        "last_level": Span(1e-6, 1e-4, log=True),
        "window_periods": Span(2.0, 5.0, log=True),
        "window_shots": [16, 32, 64],
        "momentum": Span(0.6, 0.85),
    }

    def __post_init__(self) -> None:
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
        unit, _ = recording.normalised()
        power = record_spectrum(unit)
        noise = recorded_noise(unit)
        band = upper_frequency(signal_spectrum(power), _BAND_DB)
        samples = window_length(power, self.window_periods)
        # A gradient step passes this share of the record's noise on to the shots.
        floor = self.noise_weight * noise * self.step / float(unit.blending.fold.mean())

        @cache
        def frames(window: tuple[int, int]) -> list[Frame]:
            return [Frame((*window, length), 2 * band) for length in (samples, 2 * samples)]

        parts = []
        for volume in (found := volumes(recording, self.window_3d is not None)):
            width = self.window_shots if volume.shape[0] == 1 else self.window_3d or 1
            levels = self._levels(unit.blended[volume.receivers.ravel()], floor)
            own = frames(volume.window(width, width))
            parts.append(((volume.shots, volume.receivers), _filter(volume, own, levels, unit.shape[2], self.momentum)))

        notes = {
            "estimated_noise_db": 10 * np.log10(max(power.mean() - noise, 1e-30) / max(noise, 1e-30)),
            "window_samples": samples,
            "window_dimensions": 2 + (found[0].shape[0] > 1),
        }
        for estimate in projected_gradient(recording, in_parts(parts), self):
            yield replace(estimate, notes=notes)

    def _levels(self, blended: Array, floor: float) -> Array:
        # Silent receivers still need a level above zero.
        squares = np.square(blended) + np.float32(1e-18)
        first, last = self.first_level * float(squares.max()), self.last_level * float(squares.mean())
        return np.geomspace(max(first, last, floor), max(last, floor), self.iterations)


def _filter(volume: Volume, frames: list[Frame], levels: Array, samples: int, momentum: float) -> Projection:
    """The frames take turns and move at every iteration, so no window's edges or length leave a mark."""
    rows, columns = volume.shape
    latest = np.zeros((*volume.extent(frames[0].size[:2]), samples), np.float32)
    previous = latest.copy()

    def project(traces: Array, iteration: int) -> Array:
        nonlocal latest, previous
        # The loop carries momentum for the traces, and knows nothing of the margins.
        for margin in (np.s_[rows:], np.s_[:rows, columns:]):
            previous[margin] = latest[margin] + np.float32(momentum) * (latest[margin] - previous[margin])
        previous[:rows, :columns] = traces
        latest, previous = frames[iteration % len(frames)].shrink(previous, levels[iteration], iteration), latest
        return latest[:rows, :columns]

    return project
