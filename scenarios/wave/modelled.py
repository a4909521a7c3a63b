"""What the modelled data sources share: the earth, the grid and the wavelet."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, get_args

import numpy as np

from scenarios.data.events import require_sampled
from scenarios.errors import require, require_positive, require_within
from scenarios.survey import Array, Geometry, Survey
from scenarios.wave.earth import GENERATED, Earth, gridded
from scenarios.wave.propagator import COURANT, Medium, TimeAxes
from scenarios.wave.shooting import Simulation, model
from scenarios.wave.velocity_file import MARMOUSI2, MARMOUSI2_SHAPE, MARMOUSI2_SPACING, read_velocity

# Four cells a wavelength at 2.5 times the peak frequency keep the phase velocity within 0.35% up to there.
_CELLS_PER_PEAK_WAVELENGTH = 10
_ABSORBING_WAVELENGTHS = 1.5
_FEWEST_ABSORBING_CELLS = 30
_MOST_CELLS = 1e8

Velocity: TypeAlias = Literal["faulted", "salt", "marmousi2"]


@dataclass(frozen=True, kw_only=True)
class Modelled(ABC):
    """A 2-D line from the acoustic wave equation. A subclass places the sources and receivers.

    Attributes:
        spacing: metres between shots.
        peak_hz: of the source's Ricker wavelet.
        grid_spacing: metres between the nodes of the finite-difference grid.
        direct_wave: keep the wave that travels through the water alone, and its ghost.
        margin: metres of earth beyond each end of the line; the absorbing layers begin there.
        velocity: a generated model, or Marmousi2 (fetched once, 350 kB); used unless `velocity_path` is given.
        depth, water_depth, seed: of the generated model; metres.
        velocity_path: P velocities in m/s, (x, z): .npy, SEG-Y with a trace for each x, or raw float32.
        velocity_shape: [x, z] values in a raw file.
        velocity_spacing: metres between the file's values; one number, or [x, z].
        start_x: metres from the file's left edge to the start of the line; None centres the line.
        flip_flop: each source is two guns that fire in turn, this many metres apart across the line. The modelling is
            2-D, so the earth is taken to strike at 45°: the second gun's midpoints see it moved by half that distance.
    """

    spacing: float = 20.0
    samples: int = 500
    dt: float = 0.004
    peak_hz: float = 15.0
    grid_spacing: float = 10.0
    direct_wave: bool = False
    margin: float = 300.0
    velocity: Velocity = "faulted"
    depth: float = 1600.0
    water_depth: float = 300.0
    seed: int = 0
    velocity_path: str | None = None
    velocity_shape: tuple[int, int] | None = None
    velocity_spacing: float | tuple[float, float] | None = None
    start_x: float | None = None
    flip_flop: float = 0.0

    def __post_init__(self) -> None:
        require_positive(self, "spacing", "samples", "dt", "peak_hz", "grid_spacing", "depth", "water_depth")
        for field in ("margin", "seed", "start_x", "flip_flop"):
            require_within(self, field, 0)
        require(
            self.flip_flop <= 2 * self.margin,
            f"flip_flop={self.flip_flop:g} would leave the model; set margin={self.flip_flop / 2:g} or more",
        )
        require_sampled(self.peak_hz, self.dt)
        known = get_args(Velocity)
        require(self.velocity in known, f"velocity must be one of {', '.join(known)}, not {self.velocity!r}")
        if self.velocity_path is None:
            require(self.water_depth < self.depth, f"water_depth must be less than depth, which is {self.depth:g} m")
            of_a_file = ["velocity_shape", "velocity_spacing"]
            if self.velocity in GENERATED:
                of_a_file.append("start_x")
            for field in of_a_file:
                require(getattr(self, field) is None, f"{field} applies to a velocity file; set velocity_path too")
        else:
            require(
                self.velocity_spacing is not None
                and all(0 < step < math.inf for step in np.ravel(self.velocity_spacing)),
                "velocity_path needs velocity_spacing, the metres between its values: a number above 0, or [x,z]",
            )

    @abstractmethod
    def layout(self) -> tuple[Array, Array, Array]:
        """Sources (shots, 2) and receivers (receivers, 2), as x and z in metres, and each shot's vessel."""

    def load(self) -> Survey:
        sources, receivers, vessel = self.layout()
        geometry, whole = Geometry.line(sources[:, 0], receivers[:, 0], vessel), self.experiment()
        second = np.zeros(len(sources), bool)
        if self.flip_flop:
            second[np.concatenate([shots[1::2] for shots in geometry.gathers])] = True
        if not second.any():
            return Survey(model(whole), self.dt, geometry)
        data = np.empty((len(sources), len(receivers), self.samples), np.float32)
        for gun, move in ((~second, [0, 0]), (second, [self.flip_flop / 2, 0])):
            data[gun] = model(replace(whole, sources=whole.sources[gun] + move, receivers=whole.receivers + move))
        source_xy = np.stack([sources[:, 0], second * self.flip_flop], axis=1)
        return Survey(data, self.dt, replace(geometry, source_xy=source_xy))

    def experiment(self) -> Simulation:
        """The problem on its grid, with x = 0 at the start of the line. Refuses one that would give wrong traces."""
        sources, receivers, _ = self.layout()
        positions = np.concatenate([sources, receivers])
        first, (last, deepest) = positions[:, 0].min(), positions.max(axis=0)
        earth, start = self._earth(last - first)
        require(
            deepest <= earth.depth,
            f"a source or receiver lies at {deepest:g} m, below the model's {earth.depth:g} m; raise it",
        )
        medium = self._medium(earth, start, last - first)
        self._require_accurate(medium)
        step = COURANT * self.grid_spacing / float(medium.velocity.max())
        clock = TimeAxes(step, self.dt, self.samples, self.peak_hz)
        return Simulation(medium, clock, sources - [first, 0], receivers - [first, 0], self.direct_wave)

    def stacking_velocities(self) -> Array:
        """Rows of zero-offset seconds and RMS velocity in m/s, for the earth's mean slowness along the line."""
        length = float(np.ptp(np.concatenate(self.layout()[:2])[:, 0]))
        (earth, start), step = self._earth(length), self.grid_spacing
        places = np.meshgrid(start + np.linspace(0, length, 50), np.arange(step / 2, earth.depth, step), indexing="ij")
        slowness = (1 / earth.velocity(*places)).mean(axis=0)
        times = np.cumsum(2 * step * slowness)
        return np.stack([times, np.sqrt(np.cumsum(2 * step / slowness) / times)], axis=1)

    def _earth(self, length: float) -> tuple[Earth, float]:
        """The model, and where in it a line of this length starts."""
        if self.velocity_path is None and self.velocity in GENERATED:
            generate = GENERATED[self.velocity]
            return generate(
                length + 2 * self.margin + self.spacing, self.depth, self.water_depth, self.seed
            ), self.margin
        path, shape, spacing = self.velocity_path, self.velocity_shape, self.velocity_spacing
        if path is None:
            path, shape, spacing = str(MARMOUSI2.fetch()), MARMOUSI2_SHAPE, MARMOUSI2_SPACING
        velocity = read_velocity(path, shape)
        across, down = np.broadcast_to(np.asarray(spacing, float), 2)
        width = (len(velocity) - 1) * across
        start = max(width - length, 0) / 2 if self.start_x is None else self.start_x
        require(
            start + length <= width * (1 + 1e-9),
            f"the line ends at x = {start + length:g} m and {path} at {width:g} m; shorten the line, or "
            "check start_x, velocity_spacing and that the file is (x, z)",
        )
        return gridded(velocity, (across, down)), start

    def _medium(self, earth: Earth, start: float, length: float) -> Medium:
        """The absorbing layers repeat the edges of the earth, so that nothing in them scatters."""
        cell = self.grid_spacing
        margin = math.ceil(self.margin / cell)
        columns, rows = math.ceil(length / cell) + 2 * margin + 1, math.ceil(earth.depth / cell) + 1
        require(
            columns * rows <= _MOST_CELLS,
            f"a grid of {columns:,} × {rows:,} cells is too big; raise grid_spacing, or use a smaller model",
        )
        velocity = earth.sample(start + (np.arange(columns) - margin) * cell, np.arange(rows) * cell, cell)
        longest = float(velocity.max()) / self.peak_hz
        absorbing = max(math.ceil(_ABSORBING_WAVELENGTHS * longest / cell), _FEWEST_ABSORBING_CELLS)
        velocity = np.pad(velocity, ((absorbing, absorbing), (0, absorbing)), "edge")
        return Medium(velocity, cell, -(margin + absorbing) * cell, absorbing)

    def _require_accurate(self, medium: Medium) -> None:
        slowest = float(medium.velocity.min())
        limit = slowest / _CELLS_PER_PEAK_WAVELENGTH
        require(
            self.grid_spacing * self.peak_hz <= limit * (1 + 1e-6),
            f"a {self.grid_spacing:g} m grid would disperse a {self.peak_hz:g} Hz wavelet at {slowest:.0f} m/s; set "
            f"grid_spacing={_round_down(limit / self.peak_hz):g} or less, or "
            f"peak_hz={_round_down(limit / self.grid_spacing):g} or less",
        )
        surface = medium.velocity[:, 0]
        require(
            self.direct_wave or np.ptp(surface) <= 1e-3 * surface.max(),
            "the direct wave can be removed only under uniform water, and the model's top runs from "
            f"{surface.min():.0f} to {surface.max():.0f} m/s; check that the file is (x, z) and its shape, "
            "or set direct_wave=true",
        )


def stations(x: Array, depth: float) -> Array:
    """(count, 2) positions at one depth."""
    return np.stack([x, np.full(len(x), depth)], axis=1)


def _round_down(value: float) -> float:
    unit = 10.0 ** (math.floor(math.log10(value)) - 2)
    return math.floor(value / unit + 1e-6) * unit
