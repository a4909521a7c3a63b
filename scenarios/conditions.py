"""What goes wrong in the field: firing times that are not as logged, spikes and swell."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array

_SWELL_HERTZ = 1.0, 12.0
_BURST_SECONDS = 2.0, 6.0
_SECONDS_PER_BURST = 10.0


@dataclass(frozen=True, kw_only=True)
class Conditions:
    """The faults of a recording. The defaults give none.

    Attributes:
        timing_error: seconds, RMS: each shot fires that far (Gaussian, zero mean) from its logged time.
        slips, slip: this many shots fire `slip` seconds before or after their logged times.
        spikes, spike_size: single-sample spikes in each receiver's record, and their size in units of its peak.
        swell_db: energy of the continuous record over that of 1-12 Hz noise, which comes in bursts of 2 to 6 s.
    """

    timing_error: float = 0.0
    slips: int = 0
    slip: float = 0.1
    spikes: int = 0
    spike_size: float = 5.0
    swell_db: float | None = None

    def __post_init__(self) -> None:
        require(
            0 <= self.timing_error <= 1,
            f"timing_error is in seconds, from 0 to 1 (0.002 for 2 ms), not {self.timing_error}",
        )
        require(0 < self.slip <= 60, f"slip is in seconds, above 0 and up to 60 (0.1 for 100 ms), not {self.slip}")
        require_within(self, "slips", 0)
        require_within(self, "spikes", 0)
        require_positive(self, "spike_size")
        require_within(self, "spike_size", 0, 1e6)
        require_within(self, "swell_db", -100, 300)


def slip_errors(fired: Array, count: int, seconds: float, rng: np.random.Generator) -> Array:
    """(shots,) zero, but for `count` of the `fired` shots, which are `seconds` early or late."""
    errors = np.zeros(len(fired))
    signs = rng.choice([-1, 1], len(fired))
    slipped = rng.permutation(np.flatnonzero(fired))[:count]
    errors[slipped] = seconds * signs[slipped]
    return errors


def add_spikes(blended: Array, count: int, sizes: Array, rng: np.random.Generator) -> None:
    """Give each receiver `count` spikes of its own size, of either sign, in place."""
    length = blended.shape[1]
    require(count <= length, f"scenario.spikes={count} is more than the record's {length} samples; lower it")
    for trace, size in zip(blended, sizes, strict=True):
        trace[rng.choice(length, count, replace=False)] += size * rng.choice([-1, 1], count)


def swell(shape: tuple[int, ...], dt: float, rng: np.random.Generator) -> Array:
    """(receivers, length) of RMS 1. Each receiver has its own bursts, which fill about a third of its record."""
    length = shape[1]
    clock, hertz = np.arange(length) * dt, fft.rfftfreq(length, dt)
    band = (hertz >= _SWELL_HERTZ[0]) & (hertz <= _SWELL_HERTZ[1])
    require(band.any(), f"a record of {length} samples at {dt:g} s holds nothing at 1-12 Hz; drop scenario.swell_db")
    bursts = max(round(length * dt / _SECONDS_PER_BURST), 1)
    noise = np.empty(shape, np.float32)
    for trace in noise:
        envelope = np.zeros(length)
        for middle, seconds in zip(rng.choice(clock, bursts), rng.uniform(*_BURST_SECONDS, bursts), strict=True):
            during = slice(*np.searchsorted(clock, [middle - seconds / 2, middle + seconds / 2]))
            envelope[during] += np.cos(np.pi * (clock[during] - middle) / seconds) ** 2
        trace[:] = fft.irfft(fft.rfft(envelope * rng.standard_normal(length)) * band, length)
    return noise / np.float32(np.sqrt(np.mean(np.square(noise, dtype=np.float64))))
