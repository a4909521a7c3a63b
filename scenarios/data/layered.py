"""A marine line from traveltime formulas."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from scenarios.data.events import add_event, require_sampled
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array, Geometry, Survey

_WATER_VELOCITY = 1500.0
_SEABED_TIME = 0.36
_SEABED_REFLECTIVITY = 0.3
_LAYER_TIME = 0.16
_DIFFRACTORS_PER_SECOND = 3


@dataclass(frozen=True)
class Layered:
    """A 2-D line: curved and dipping reflections, diffractions and multiples, reciprocal in source and receiver.

    Attributes:
        shots: there is a receiver station at every regular shot position.
        receivers: how many stations record, evenly spread; or their indices; None for all.
        spacing: metres between stations.
        irregularity: each shot lies up to this many spacings off its station.
        flip_flop: two guns fire in turn, the second this many metres to the side of the first and of the receivers.
            Each then shoots every other station, and the layers dip across the line too.
        seed: of the earth, and of the irregular positions.
    """

    shots: int = 64
    receivers: int | tuple[int, ...] | None = None
    samples: int = 500
    dt: float = 0.004
    spacing: float = 15.0
    peak_hz: float = 20.0
    irregularity: float = 0.0
    seed: int = 0
    flip_flop: float = 0.0

    def __post_init__(self) -> None:
        require_positive(self, "shots", "samples", "dt", "spacing", "peak_hz")
        require_within(self, "irregularity", 0, 0.5)
        require_within(self, "seed", 0)
        require_within(self, "flip_flop", 0, 10_000)
        require_sampled(self.peak_hz, self.dt)
        if isinstance(self.receivers, int):
            require_within(self, "receivers", 1, self.shots)
        elif self.receivers is not None:
            require(
                self.receivers and all(0 <= station < self.shots for station in self.receivers),
                f"receivers must be a count, or a list of stations from 0 to {self.shots - 1}",
            )

    @property
    def shape(self) -> tuple[int, int, int]:
        count = self.receivers or self.shots
        return self.shots, count if isinstance(count, int) else len(count), self.samples

    def load(self) -> Survey:
        count = self.shape[1]
        spread = (2 * np.arange(count) + 1) * self.shots // (2 * count)
        stations = spread if isinstance(self.receivers, int | None) else np.array(self.receivers)
        moves = np.random.default_rng([self.seed, 0]).uniform(-1, 1, self.shots) * self.irregularity
        source_x, receiver_x = (np.arange(self.shots) + moves) * self.spacing, stations * self.spacing
        data = np.zeros(self.shape, np.float32)
        source_y = np.arange(self.shots) % 2 * self.flip_flop
        places = source_x[:, None], source_y[:, None], receiver_x[None, :]
        for times, amplitudes in (*self._reflections(*places), *self._diffractions(*places)):
            add_event(data, times, amplitudes * _SEABED_TIME / times, self.dt, self.peak_hz)
        geometry = replace(Geometry.line(source_x, receiver_x), source_xy=np.stack([source_x, source_y], axis=1))
        return Survey(data, self.dt, geometry)

    def stacking_velocities(self) -> Array:
        """Rows of zero-offset seconds and RMS velocity in m/s."""
        return np.array([(time, _rms_velocity(time)) for time in (_SEABED_TIME, _SEABED_TIME + self.samples * self.dt)])

    def _reflections(self, source_x: Array, source_y: Array, receiver_x: Array) -> Iterator[tuple[Array, Array]]:
        """Times and amplitudes are functions of midpoint and squared offset, which makes them reciprocal."""
        rng, cross_dips = np.random.default_rng([self.seed, 1]), np.random.default_rng([self.seed, 3])
        midpoint = (source_x + receiver_x - self.shots * self.spacing) / 2
        offset_squared = (source_x - receiver_x) ** 2 + source_y**2
        seabed = _SEABED_TIME + 0.03 * np.tanh(midpoint / 800)
        for order in (1, 2, 3, 4):
            times = np.sqrt((order * seabed) ** 2 + offset_squared / _WATER_VELOCITY**2)
            yield times, np.full(times.shape, -((-_SEABED_REFLECTIVITY) ** order))
        for depth in np.arange(_SEABED_TIME + _LAYER_TIME, self.samples * self.dt, _LAYER_TIME):
            shift, dip, fold, lateral, avo = rng.uniform(-1, 1, 5)
            phase = 2 * np.pi * (midpoint / rng.uniform(900, 2000) + rng.uniform())
            vertical = depth + 0.05 * shift + 0.12 * dip * np.tanh(midpoint / 800) + 0.02 * fold * np.sin(phase)
            vertical += 0.12 * cross_dips.uniform(-1, 1) * np.tanh(source_y / 2 / 800)
            reflectivity = rng.choice([-1, 1]) * rng.uniform(0.1, 0.3) * (1 + 0.3 * lateral * np.cos(phase))
            moveout = offset_squared / _rms_velocity(depth) ** 2
            times = np.sqrt(vertical**2 + moveout)
            yield times, reflectivity * (1 + 0.5 * avo * moveout / times**2)
            # The peg-leg multiple: one more trip through the water, on the source's side or the receiver's.
            velocity_squared = (depth * _rms_velocity(depth) ** 2 + seabed * _WATER_VELOCITY**2) / (depth + seabed)
            times = np.sqrt((vertical + seabed) ** 2 + offset_squared / velocity_squared)
            yield times, -2 * _SEABED_REFLECTIVITY * reflectivity

    def _diffractions(self, source_x: Array, source_y: Array, receiver_x: Array) -> Iterator[tuple[Array, Array]]:
        rng = np.random.default_rng([self.seed, 2])
        length = self.samples * self.dt
        for _ in range(round(_DIFFRACTORS_PER_SECOND * length)):
            x, apex = rng.uniform(0, self.shots * self.spacing), _SEABED_TIME + rng.uniform(0.1, 0.8) * length
            distances = np.hypot(source_x - x, source_y), receiver_x - x
            down, up = (np.hypot(apex / 2, distance / _rms_velocity(apex)) for distance in distances)
            yield down + up, rng.choice([-0.08, 0.08]) * (apex / 2) ** 2 / (down * up)


def _rms_velocity(vertical_time: float) -> float:
    return _WATER_VELOCITY + 500 * (vertical_time - _SEABED_TIME)
