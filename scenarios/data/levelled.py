"""Real gathers without their decay in time and across traces, so that only coherence tells one shot from another."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import gaussian_filter1d, uniform_filter1d

from scenarios.data.catalogue import RealGather
from scenarios.data.gathers import GATHERS
from scenarios.data.line_table import LINES
from scenarios.data.lines import RealLine
from scenarios.errors import require
from scenarios.survey import Array, Survey

# The cut is this share of the record, and no longer than this.
_KEPT_SHARE, _MOST_SAMPLES = 2 / 3, 500
# Samples: the window in which neighbouring traces are compared, the largest shift tried, and the taper at each end.
_WINDOW, _MOST_LAG, _TAPER = 40, 10, 8
# The gain's smoothing, as a share of the trace; and the least power that it lifts, as a share of the greatest.
_SMOOTHING, _FLOOR = 0.05, 1e-6
_RECEIVERS = 3


@dataclass(frozen=True)
class Levelled:
    """A real gather, or three receiver gathers of a real line: cut to its coherent part, gained and balanced.

    Attributes:
        name: of the gather or the line.
    """

    name: str = "mobil"

    def __post_init__(self) -> None:
        names = [*GATHERS, *LINES]
        require(self.name in names, f"there is no real gather or line '{self.name}'. Choose from: {', '.join(names)}")

    def load(self) -> Survey:
        survey = RealGather(self.name).load() if self.name in GATHERS else _few_receivers(RealLine(self.name).load())
        return replace(survey, data=levelled(survey.data))


def levelled(data: Array) -> Array:
    """The most coherent stretch of (shots, receivers, samples), about as strong at every time and in every trace."""
    data = data.astype(float)
    length = min(round(_KEPT_SHARE * data.shape[2]), _MOST_SAMPLES)
    start = int(np.convolve(_coherence(_gained(data)), np.ones(length), "valid").argmax())
    from_end = np.minimum(np.arange(1, length + 1), np.arange(length, 0, -1))
    return _gained(data[..., start : start + length]) * np.sin(np.pi / 2 * np.minimum(from_end / _TAPER, 1)) ** 2


def _gained(data: Array) -> Array:
    """The gain in time is the same for all of a receiver's traces, and never falls: silence at the start stays."""
    power = gaussian_filter1d(np.mean(_balanced(data) ** 2, axis=0), _SMOOTHING * data.shape[2])
    envelope = np.maximum.accumulate(power[:, ::-1], axis=1)[:, ::-1]
    return _balanced(data / np.sqrt(np.maximum(envelope, _FLOOR * envelope[:, :1])))


def _balanced(data: Array) -> Array:
    sizes = np.sqrt(np.mean(data**2, axis=2, keepdims=True))
    return np.divide(data, sizes, out=np.zeros_like(data), where=sizes > 0)


def _coherence(data: Array) -> Array:
    """(samples,), the share of the energy near each time that a trace has in common with the next, at the best lag."""
    first, second = data[:-1], data[1:]
    lags = range(-_MOST_LAG, _MOST_LAG + 1)
    common = np.max([uniform_filter1d(first * np.roll(second, lag, axis=2), _WINDOW) for lag in lags], axis=0)
    energy = uniform_filter1d(first**2 + second**2, _WINDOW).mean(axis=(0, 1)) / 2
    # Silence counts as incoherent. The gained data have a mean power of 1.
    return common.mean(axis=(0, 1)) / (energy + 0.05)


def _few_receivers(line: Survey) -> Survey:
    """Live ones, evenly spread."""
    live = np.flatnonzero(line.data.any(axis=(0, 2)))
    chosen = live[np.arange(1, _RECEIVERS + 1) * len(live) // (_RECEIVERS + 1)]
    return Survey(line.data[:, chosen], line.dt, replace(line.geometry.of_receivers(chosen), live=None))
