"""Filtering a gather's windows in the frequency-space domain: Σ W F⁻¹ filter F Wᴴ."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import TypeAlias

import numpy as np

from methods.shared.descent import Descent, Projection, in_parts
from methods.shared.spectrum import record_spectrum, recorded_noise, upper_frequency, window_length
from methods.shared.windows import Windows
from scenarios import Recording
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array

# Takes complex64 (windows, shots, frequencies), or (windows, lines, shots, frequencies), and the iteration.
# It may overwrite them, and may keep state between calls.
SpectralFilter: TypeAlias = Callable[[Array, int], Array]

# The transform is a matrix, whose size goes as the square of this.
_LONGEST_WINDOW = 2048
# Windows go through the transform and the filter in batches of about this many samples, which stay in cache.
_BATCH_SAMPLES = 2**17
# An energy that counts as zero, well above where float32 underflows.
_SILENCE = 1e-30


@dataclass
class Peak:
    """The two ends of a receiver's range of energies, each of one frequency of one window, summed over its traces.

    All vessels share it. With a level of its own, a weak vessel would take in a strong one's energy.

    Attributes:
        floor: where the record's noise stops a falling level.
        value: the largest in any window, measured before the first is filtered. A filter may raise it.
    """

    floor: float = 0.0
    value: float = 0.0

    def raised_to(self, value: float) -> float:
        self.value = max(self.value, float(value))
        return self.value

    def level(self, first: float, last: float, progress: float) -> float:
        """Falls geometrically from the fraction `first` of the peak to `last` of it, or to the floor if higher."""
        end = max(last * self.value, self.floor, _SILENCE)
        return end * max(first * self.value / end, 1) ** (1 - progress)


def require_falling_threshold(first: float, last: float) -> None:
    require(
        0 < last <= first <= 1,
        f"thresholds must keep 0 < last_threshold <= first_threshold <= 1, not {last} and {first}",
    )


@dataclass(frozen=True, kw_only=True)
class WindowedDescent(Descent):
    """The options of `windowed_projection`, with those of the loop.

    Attributes:
        window_shots, window_samples: the size of a window, cut to the gather where that is smaller.
        window_periods: a window's length in the record's mean periods, where `window_samples` is None.
        overlap: the least fraction of a window that its neighbour shares, along each axis.
        padding: windows are zero-padded in time to this many times their length.
        band_db: the highest frequencies, which together lie this far below the record's energy, are set to zero;
            None keeps all.
    """

    window_shots: int = 32
    window_samples: int | None = 32
    window_periods: float = 4.0
    overlap: float = 0.5
    padding: float = 1.5
    band_db: float | None = 60.0

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "window_shots", "window_periods", "band_db")
        require_within(self, "window_samples", 1, _LONGEST_WINDOW)
        require_within(self, "overlap", 0, 0.9)
        require_within(self, "padding", 1, 4)


def windowed_projection(
    recording: Recording,
    options: WindowedDescent,
    make_filter: Callable[[Peak], SpectralFilter],
    taper_shots: bool,
    window_lines: int | None = None,
    margin: int = 0,
    noise_weight: float = 0.0,
    energies: Callable[[Array], Array] | None = None,
) -> Projection:
    """Filter the windows of every common-receiver gather, each batch of them with a filter of its own.

    Args:
        taper_shots: taper across shots before the filter as well as after it; time is always tapered on both sides.
        window_lines: the shot lines in a window, which then has a line axis; None keeps each window on one line.
        margin: unfired shots, and lines of a grid, added beyond each edge. They keep what the filter makes of them.
        noise_weight: each `Peak` has a floor of this many times the energy that the record's noise puts there.
        energies: takes spectra, and gives the energies of which `Peak` is the largest; `window_energies` by default.
    """
    unit, _ = recording.normalised()
    power = record_spectrum(unit)
    band = 0.5 if options.band_db is None else upper_frequency(power, options.band_db)
    length = options.window_samples or window_length(power, options.window_periods)
    # A gradient step passes this share of the record's noise on to the shots.
    floor = noise_weight * recorded_noise(unit, power) * options.step / float(unit.blending.fold.mean())
    grid = shot_grid(recording)
    margins = (margin if grid else 0, margin)
    size = (window_lines or 1, options.window_shots, length)
    overlap = [int(options.overlap * side) for side in size]
    vessels = recording.geometry.gathers
    frames = []
    for shots in vessels:
        extent = [side + 2 * added for side, added in zip(grid or (1, len(shots)), margins, strict=True)]
        frames.append(Windows((*extent, recording.shape[2]), size, overlap, (taper_shots, taper_shots, True)))
    transform = band_transform(frames[0].size[2], options.padding, band)

    def at_one_receiver() -> Projection:
        peak = Peak(floor * max(windows.energy for windows in frames))
        gathers = [
            _WindowedGather(windows, transform, margins, bool(window_lines), partial(make_filter, peak))
            for windows in frames
        ]

        def project(traces: Array, iteration: int) -> Array:
            if iteration == 0:
                for shots, gather in zip(vessels, gathers, strict=True):
                    peak.raised_to(gather.largest(traces[shots], energies or window_energies))
            for shots, gather in zip(vessels, gathers, strict=True):
                traces[shots] = gather.filtered(traces[shots], iteration)
            return traces

        return project

    return in_parts([((slice(None), receiver), at_one_receiver()) for receiver in range(recording.shape[1])])


class _WindowedGather:
    """One vessel's gather at one receiver: its batches of windows, their filters, and what its margins hold."""

    def __init__(
        self,
        windows: Windows,
        transform: tuple[Array, Array],
        margins: tuple[int, int],
        has_lines: bool,
        make_filter: Callable[[], SpectralFilter],
    ) -> None:
        self._windows = windows
        self._forward, self._inverse = transform
        self._axes = windows.size[:2] if has_lines else windows.size[1:2]
        count = min(-(-windows.count * math.prod(windows.size) // _BATCH_SAMPLES), windows.count)
        edges = [windows.count * batch // count for batch in range(count + 1)]
        self._batches = [(range(*ends), make_filter()) for ends in pairwise(edges)]
        self._inside = tuple(slice(added, -added or None) for added in margins)
        self._extended = np.zeros(windows.shape, np.float32) if any(margins) else None

    def largest(self, gather: Array, energies: Callable[[Array], Array]) -> float:
        extended = self._with_margins(gather)
        return max(float(energies(self._spectra(extended, part)).max()) for part, _ in self._batches)

    def filtered(self, gather: Array, iteration: int) -> Array:
        extended = self._with_margins(gather)
        filtered = np.zeros(self._windows.shape, np.float32)
        for part, spectral_filter in self._batches:
            spectra = np.ascontiguousarray(spectral_filter(self._spectra(extended, part), iteration))
            traces = spectra.view(np.float32).reshape(-1, len(self._inverse)) @ self._inverse
            self._windows.merge(traces, part.start, add_to=filtered)
        if self._extended is not None:
            self._extended = filtered
        return filtered[self._inside].reshape(gather.shape)

    def _with_margins(self, gather: Array) -> Array:
        if self._extended is None:
            return gather
        inside = self._extended[self._inside]
        inside[:] = gather.reshape(inside.shape)
        return self._extended

    def _spectra(self, gather: Array, part: range) -> Array:
        traces = self._windows.split(gather, part).reshape(-1, len(self._forward))
        return (traces @ self._forward).view(np.complex64).reshape(len(part), *self._axes, -1)


def window_energies(spectra: Array) -> Array:
    """(windows, frequencies): the energy of the spectra that a filter is given, summed over each window's traces."""
    parts = spectra.reshape(len(spectra), -1, spectra.shape[-1]).view(np.float32)
    squares = np.einsum("wtf,wtf->wf", parts, parts)
    return squares[:, ::2] + squares[:, 1::2]


def gated(spectral_filter: SpectralFilter, peak: Peak, gate_db: float | None, iterations: int) -> SpectralFilter:
    """After the filter, scale each window's frequency by E / (E + level), where E is its energy.

    The level falls from the peak by `gate_db` over the iterations, so quiet windows do not keep their interference.
    """
    if gate_db is None:
        return spectral_filter

    def damp(spectra: Array, iteration: int) -> Array:
        spectra = np.ascontiguousarray(spectral_filter(spectra, iteration))
        energy = window_energies(spectra)
        peak.raised_to(energy.max())
        level = np.float32(peak.level(1, 10 ** (-gate_db / 10), (iteration + 1) / iterations))
        spectra *= np.expand_dims(energy / (energy + level), tuple(range(1, spectra.ndim - 1)))
        return spectra

    return damp


def shot_grid(recording: Recording) -> tuple[int, int] | None:
    """(lines, shots per line), if one vessel shot a grid that extends both ways."""
    grid = recording.geometry.grid
    return grid if grid and min(grid) > 1 and len(recording.geometry.gathers) == 1 else None


def band_transform(samples: int, padding: float, band: float) -> tuple[Array, Array]:
    """The zero-padded real DFT up to `band` cycles a sample, (samples, 2 * frequencies), and its inverse.

    Real and imaginary parts alternate. On short windows one matrix product is faster than the FFT.
    """
    size = round(samples * padding)
    # A window's taper widens the band by about two cycles a window.
    bins = np.arange(min(int((band + 2 / samples) * size), size // 2) + 1)
    forward = np.exp(-2j * np.pi * np.outer(np.arange(samples), bins) / size).astype(np.complex64).view(np.float32)
    weight = np.where((bins == 0) | (2 * bins == size), 1, 2) / size
    return forward, np.ascontiguousarray((forward * np.repeat(weight, 2)).T, np.float32)
