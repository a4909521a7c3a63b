"""A 3-D vertical seismic profile from traveltime formulas."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from scenarios.data.events import add_event, require_sampled
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array, Geometry, Survey

# Interval velocity is this many m/s at the surface, and grows by this many per metre.
_SURFACE_VELOCITY = 1800.0
_GRADIENT = 0.6
_LAYER_THICKNESS = 150.0
# The well is off the middle of the grid by these fractions of its sides, so that no slice is symmetric.
_WELL_OFFSET = (0.06, -0.09)


@dataclass(frozen=True)
class Vsp:
    """One downhole receiver under a grid of shots: the direct wave and reflections from dipping layers.

    Attributes:
        lines, shots_per_line: the grid, shot line by line.
        spacing: metres between shots, and between lines.
        depth: of the receiver, in metres.
        max_dip: the steepest that a layer may dip, in degrees.
        direct: include the direct wave.
        planes: in place of the earth, this many plane waves, which is then the rank of every frequency slice.
        seed: of the earth, or of the plane waves.
    """

    lines: int = 64
    shots_per_line: int = 64
    samples: int = 256
    dt: float = 0.004
    spacing: float = 16.67
    peak_hz: float = 20.0
    depth: float = 600.0
    max_dip: float = 10.0
    direct: bool = True
    planes: int | None = None
    seed: int = 0

    def __post_init__(self) -> None:
        require_positive(self, "lines", "shots_per_line", "samples", "dt", "spacing", "peak_hz", "depth", "planes")
        require_within(self, "max_dip", 0, 30)
        require_within(self, "seed", 0)
        require_sampled(self.peak_hz, self.dt)
        length = self.samples * self.dt
        needed = 2 * self._wavelet_reach + 1 / self.peak_hz if self.planes else _vertical_time(self.depth)
        require(length > needed, f"the arrivals need a record over {needed:.2f} s, not {length:g} s; raise samples")

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.lines * self.shots_per_line, 1, self.samples

    @property
    def _wavelet_reach(self) -> float:
        return 1.5 / self.peak_hz

    def load(self) -> Survey:
        grid = self.lines, self.shots_per_line
        line, shot = np.indices(grid).reshape(2, -1)
        source_xy = np.stack([shot, line], axis=-1) * self.spacing
        well = source_xy[-1] * (0.5 + np.array(_WELL_OFFSET))
        data = np.zeros(self.shape, np.float32)
        for times, amplitudes in self._plane_waves(source_xy) if self.planes else self._arrivals(source_xy - well):
            add_event(data[:, 0], times, amplitudes, self.dt, self.peak_hz)
        return Survey(data, self.dt, Geometry(source_xy, well[None], np.zeros(len(data), int), grid))

    def _arrivals(self, offset_xy: Array) -> Iterator[tuple[Array, Array]]:
        """Straight rays from each shot to the receiver, or to its mirror image in a layer's base."""
        rng = np.random.default_rng(self.seed)
        sources = np.pad(offset_xy, ((0, 0), (0, 1)))
        receiver = np.array([0, 0, self.depth])

        def arrival(image: Array, vertical_path: float, vertical_time: float, strength: float) -> tuple[Array, Array]:
            distance = np.linalg.norm(sources - image, axis=1)
            return distance * vertical_time / vertical_path, strength * self.depth / distance

        if self.direct:
            yield arrival(receiver, self.depth, _vertical_time(self.depth), 1.0)
        base = self.depth
        while True:
            base += _LAYER_THICKNESS * rng.uniform(0.5, 1.5)
            time = 2 * _vertical_time(base) - _vertical_time(self.depth)
            if time > self.samples * self.dt:
                return
            dip, azimuth = np.radians(self.max_dip) * rng.uniform(0.3, 1), rng.uniform(0, 2 * np.pi)
            normal = np.array([np.sin(dip) * np.cos(azimuth), np.sin(dip) * np.sin(azimuth), np.cos(dip)])
            image = receiver + 2 * (base - self.depth) * normal[2] * normal
            yield arrival(image, 2 * base - self.depth, time, rng.choice([-1, 1]) * rng.uniform(0.2, 0.5))

    def _plane_waves(self, source_xy: Array) -> Iterator[tuple[Array, float]]:
        """Their dips differ along both axes and no wavelet is cut by the record's ends, so the rank is exact."""
        rng = np.random.default_rng(self.seed)
        count = self.planes or 0
        across = source_xy / np.maximum(source_xy[-1], self.spacing) - 0.5
        room = self.samples * self.dt - 2 * self._wavelet_reach
        dips = np.linspace(-0.25, 0.25, count + 2)[1:-1] * room
        for dip in np.stack([rng.permutation(dips), rng.permutation(dips)], axis=-1):
            slack = (room - np.abs(dip).sum()) / 2
            middle = self.samples * self.dt / 2 + rng.uniform(-slack, slack)
            yield middle + across @ dip, rng.choice([-1, 1]) * rng.uniform(0.6, 1)


def _vertical_time(depth: float) -> float:
    """Seconds straight down to `depth`."""
    return float(np.log1p(_GRADIENT * depth / _SURFACE_VELOCITY) / _GRADIENT)
