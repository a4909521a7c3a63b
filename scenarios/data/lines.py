"""The real lines as data sources. line_table.py is their table."""

from dataclasses import dataclass

import numpy as np

from scenarios.data.catalogue import all_traces
from scenarios.data.downloads import fetched
from scenarios.data.line_table import LINES, Line
from scenarios.errors import require
from scenarios.survey import Array, Geometry, Survey

# The decay is a polynomial of this degree in the logarithms of amplitude and offset: too stiff to follow one station.
_DECAY_DEGREE = 3


@dataclass(frozen=True)
class RealLine:
    """A real line, in which each of a receiver's traces is another shot. Its files are fetched once.

    Attributes:
        name: such as `soda` or `geostack`. The training lines are SEG-2, which needs the extra obspy.
        offset_gain: take out the smooth decay with offset. Without that, the nearest traces are all that is scored.
    """

    name: str = "soda"
    offset_gain: bool = True

    def __post_init__(self) -> None:
        require(self.name in LINES, f"there is no real line '{self.name}'. Choose from: {', '.join(LINES)}")

    @property
    def shape(self) -> tuple[int, int, int]:
        line = LINES[self.name]
        return line.shots, len(line.channels), len(line.samples) // line.decimation

    def load(self) -> Survey:
        from scipy.signal import resample_poly  # Slow to import.

        line, (shots, receivers, _) = LINES[self.name], self.shape
        live = np.tile(~np.isin(line.channels, line.dead), (shots, 1))
        data = resample_poly(_cut(line).astype(float), 1, line.decimation, axis=2) * live[..., None]
        source_xy, receiver_xy = np.linspace(*line.shot_ends, shots), np.linspace(*line.channel_ends, receivers)
        geometry = Geometry(source_xy, receiver_xy, np.zeros(shots, int), live=live if line.dead else None)
        return Survey(without_offset_decay(data, geometry) if self.offset_gain else data, line.dt, geometry)


def without_offset_decay(data: Array, geometry: Geometry) -> Array:
    """Divide by the amplitude that is usual at each offset. What differs from shot to shot, or by station, stays."""
    offsets = np.linalg.norm(geometry.source_xy[:, None] - geometry.receiver_xy, axis=-1)
    # The nearest offset is zero, so a shot spacing is added before the logarithm.
    distances = np.log(offsets + np.linalg.norm(geometry.source_xy[1] - geometry.source_xy[0]))
    amplitudes = np.sqrt(np.mean(np.square(data, dtype=float), axis=2))
    heard = amplitudes > 0
    decay = np.polynomial.Polynomial.fit(distances[heard], np.log(amplitudes[heard]), _DECAY_DEGREE)
    return data / np.exp(decay(distances))[..., None]


def _cut(line: Line) -> Array:
    """(shots, channels, samples), as the files have them."""
    paths = fetched(line.source.files())
    traces = np.concatenate([all_traces(path, line.time_first)[:, line.samples] for path in paths])
    if line.by == "shot":
        return traces.reshape(line.shots, -1, len(line.samples))[:, line.channels]
    return traces.reshape(-1, line.shots, len(line.samples))[line.channels].swapaxes(0, 1)
