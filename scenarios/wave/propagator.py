"""Time stepping on Devito: u_tt / v² − ∇²u = w(t) δ(x − source), under a free surface."""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from scenarios.errors import import_extra
from scenarios.survey import Array

SPACE_ORDER = 8
# Rows of a stencil, or of a sinc interpolator, on each side of its centre.
_RADIUS = SPACE_ORDER // 2
# v Δt / h at which the scheme turns unstable is 0.5546.
COURANT = 0.55
# The amplitude that would come back through an absorbing layer, were its onset smooth enough to reflect nothing.
_ECHO = 2e-3


@dataclass(frozen=True, eq=False)
class Medium:
    """Velocities in m/s, (x, z), on square cells of `spacing` metres.

    The first row is the free surface and the first column lies at x = `left`. The outer `absorbing` cells at the
    sides and the bottom damp the waves.
    """

    velocity: Array
    spacing: float
    left: float
    absorbing: int


@dataclass(frozen=True)
class TimeAxes:
    """The time axes of a simulation with time `step`, and of its traces: `samples` every `dt` seconds.

    Leapfrog stepping treats the angular frequency ω′ as the wave equation treats ω = (2/Δt) sin(ω′Δt/2). Warping
    the wavelet's spectrum one way and the traces' spectra back removes the time stepping's dispersion altogether,
    so the step can be the largest stable one. Time zero is the peak of a Ricker wavelet of `peak_hz`.
    """

    step: float
    dt: float
    samples: int
    peak_hz: float

    @property
    def stride(self) -> int:
        """Steps between two snapshots. The wavelet holds nothing above 4 times its peak frequency."""
        return max(int(1 / (8 * self.peak_hz * self.step)), 1)

    @property
    def snapshot_times(self) -> Array:
        """From before the wavelet begins until four periods after the record ends."""
        return np.arange(-1.5 / self.peak_hz, self.samples * self.dt + 4 / self.peak_hz, self.stride * self.step)

    def wavelet(self) -> Array:
        """(steps,) the source's amplitude."""
        times = self.snapshot_times
        steps = len(times) * self.stride
        stepped = fft.rfftfreq(steps, self.step)
        ratio = np.sin(np.pi * stepped * self.step) / (np.pi * self.step * self.peak_hz)
        spectrum = 2 * ratio**2 * np.exp(-(ratio**2)) / (np.sqrt(np.pi) * self.peak_hz)
        return fft.irfft(spectrum * np.exp(2j * np.pi * stepped * times[0]), steps) / self.step

    def resampler(self) -> Array:
        """The (snapshots, samples) matrix that takes snapshots to traces."""
        times, interval = self.snapshot_times, self.stride * self.step
        size = fft.next_fast_len(int(1.5 * len(times) * interval / self.dt), real=True)
        true = fft.rfftfreq(size, self.dt)
        true = true[true < min(3.8 * self.peak_hz, 1 / (np.pi * self.step))]
        stepped = np.arcsin(np.pi * true * self.step) / (np.pi * self.step)
        # An abrupt end would ring back into the record.
        fade = np.sin(np.pi / 2 * np.minimum((times[-1] - times) * self.peak_hz / 3, 1)) ** 2
        spectra = np.exp(-2j * np.pi * np.outer(times, stepped)) * (fade * interval / self.dt)[:, None]
        return fft.irfft(spectra, size)[:, : self.samples].astype(np.float32)


class Propagator:
    """A compiled solver for one medium and one spread of `receivers`, (receivers, 2) as x and z in metres.

    The grid goes on above the surface, where it holds the wavefield's negative mirror image. That makes the
    surface exact for the wide stencil, and for sinc-interpolated sources and receivers less than a cell below it.
    Lengths are in cells and times in steps, so one compiled kernel serves every grid.
    """

    def __init__(self, medium: Medium, clock: TimeAxes, receivers: Array) -> None:
        devito = import_extra("devito", "wave")
        devito.configuration["log-level"] = "ERROR"
        self._medium, self._resampler, self._wavelet = medium, clock.resampler(), clock.wavelet()
        # Columns that are a whole number of 8-float vectors stay aligned, which is a quarter faster.
        rows = _RADIUS, -(medium.velocity.shape[1] + _RADIUS) % 8
        courant = np.pad(medium.velocity * clock.step / medium.spacing, ((0, 0), rows), "edge")
        courant[:, :_RADIUS] = courant[:, 2 * _RADIUS : _RADIUS : -1]
        grid = devito.Grid(shape=courant.shape, extent=tuple(float(cells - 1) for cells in courant.shape))
        x, time, level = grid.dimensions[0], grid.time_dim, grid.stepping_dim

        # Two time levels are enough: the next overwrites the last.
        field = self._field = devito.TimeFunction(
            name="field", grid=grid, time_order=2, space_order=SPACE_ORDER, save=devito.Buffer(2)
        )
        speed, decay = (devito.Function(name=name, grid=grid, space_order=SPACE_ORDER) for name in ("speed", "decay"))
        speed.data_with_halo[:] = np.pad(courant**2, SPACE_ORDER, "edge")
        decay.data[:] = _decay(courant, medium.absorbing)

        sinc = {"grid": grid, "interpolation": "sinc", "r": _RADIUS}
        self._source = devito.SparseTimeFunction(name="source", npoint=2, nt=len(self._wavelet), **sinc)
        snapshot = devito.ConditionalDimension("snapshot", parent=time, factor=clock.stride)
        self._spread = devito.SparseTimeFunction(
            name="spread", npoint=len(receivers), nt=len(self._resampler), time_dim=snapshot, **sinc
        )
        self._spread.coordinates.data[:] = self._cells(receivers)

        advance = devito.Eq(field.forward, decay * (2 * field + speed * field.laplace - decay * field.backward))
        mirror = [
            devito.Eq(field[level + 1, x, _RADIUS - row], -field[level + 1, x, _RADIUS + row] if row else 0)
            for row in range(_RADIUS + 1)
        ]
        fire = self._source.inject(field.forward, expr=self._source * speed)
        self._operator = devito.Operator(
            [advance, fire, *mirror, self._spread.interpolate(field)], subs=grid.spacing_map, language="C"
        )

    def shoot(self, source: Array) -> Array:
        """(receivers, samples) of pressure from a source at (x, z) metres."""
        column, row = self._cells(source)
        # A shallow source's interpolator reaches above the surface; its image folds that part back in.
        image_row = 2 * _RADIUS - row
        self._source.coordinates.data[:] = [[column, row], [column, max(image_row, 0)]]
        self._source.data[:] = np.outer(self._wavelet, [1, -1 if image_row > 0 else 0])
        self._field.data_with_halo[:] = 0
        self._operator.apply(time_m=0, time_M=len(self._wavelet) - 1)
        return np.asarray(self._spread.data).T @ self._resampler

    def _cells(self, positions: Array) -> Array:
        return (positions - [self._medium.left, 0]) / self._medium.spacing + [0, _RADIUS]


def _decay(courant: Array, cells: int) -> Array:
    """What is left of the wavefield after one step. The damping rate grows as the square of the way into a layer."""
    columns, rows = (np.arange(size) for size in courant.shape)
    side = np.maximum(cells - np.minimum(columns, columns[::-1]), 0) / cells
    bottom = np.maximum(cells - rows[::-1], 0) / cells
    return np.exp(1.5 * np.log(_ECHO) / cells * courant * (side[:, None] ** 2 + bottom**2))
