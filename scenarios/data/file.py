"""A user's own data."""

import math
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace

import numpy as np

from scenarios.errors import require, require_positive
from scenarios.formats.extensions import format_of
from scenarios.formats.numpy import ArrayFile
from scenarios.formats.segy import SegyFile
from scenarios.formats.segy_layout import Endian
from scenarios.geometry.from_arrays import array_spread
from scenarios.geometry.from_headers import header_spread
from scenarios.geometry.volume import Volume
from scenarios.paths import existing_file
from scenarios.survey import Array, Survey

# No seismic data are sampled this coarsely, so such a value is in milliseconds.
_LONGEST_DT = 0.2


@dataclass(frozen=True)
class File:
    """Your own unblended data: SEG-Y, SU, .npy or .npz.

    Attributes:
        path: the file. An array is (shots, samples) or (shots, receivers, samples).
        dt: seconds a sample; needed for .npy, and overrides the headers.
        shot_header: the trace header field that numbers the shots, by name or first byte; or `position`, or
            `order` for one trace a shot. Found from the headers if not set.
        receiver_header: likewise for the receivers; `order` is the order within each shot.
        endian: the byte order of a SEG-Y or SU file; found from the file if not set.
        key: the array to read in an .npz.
        spacing: metres between shots and between receivers, where the file has no positions.
        shot_range: [first, last] or [first, last, step], by the numbers that a firing table uses.
        receiver_range: likewise, counting the receivers from 0.
        time_range: [start, end) in seconds from the first sample.
    """

    path: str
    dt: float | None = None
    shot_header: int | str | None = None
    receiver_header: int | str | None = None
    endian: Endian | None = None
    key: str | None = None
    spacing: float = 25.0
    shot_range: tuple[int, ...] | None = None
    receiver_range: tuple[int, ...] | None = None
    time_range: tuple[float, float] | None = None

    def __post_init__(self) -> None:
        require_positive(self, "dt", "spacing")
        require((self.dt or 0) < _LONGEST_DT, f"dt is in seconds (0.004 for 4 ms), so {self.dt} is too long")
        for name in ("shot_range", "receiver_range"):
            span = getattr(self, name)
            require(
                span is None or (len(span) in (2, 3) and span[0] <= span[1] and min(span[2:], default=1) > 0),
                f"{name} must be [first,last] or [first,last,step], rising, not {list(span or ())}",
            )
        start, end = self.time_range or (0, 1)
        require(0 <= start < end < math.inf, f"time_range must be [start,end] in seconds, rising, not {[start, end]}")

    @property
    def shape(self) -> tuple[int, int, int]:
        with self.open() as volume:
            return volume.shape

    def load(self) -> Survey:
        with self.open() as volume:
            data, live = volume.read()
        volume.report(live)
        return Survey(data, volume.dt, replace(volume.geometry(), live=None if live.all() else live))

    @contextmanager
    def open(self, continuous: bool = False) -> Iterator[Volume]:
        """Read the headers only. In a `continuous` record, the rows of a 2-D array are receivers."""
        path = existing_file(self.path)
        kind = format_of(path)
        arrays = kind in ("npy", "npz")
        for name in ("shot_header", "receiver_header", "endian") if arrays else ("key",):
            require(getattr(self, name) is None, f"data.{name} does not apply to a {path.suffix} file; leave it out")
        file = ArrayFile(path, self.key) if arrays else SegyFile(path, kind == "su", self.endian)
        with closing(file):
            if isinstance(file, ArrayFile):
                spread = array_spread(file, self.spacing, continuous)
            else:
                spread = header_spread(file, self.spacing, self.shot_header, self.receiver_header, continuous)
            dt = self._interval(file, spread.doubts)
            assert spread.geometry.shot_ids is not None
            shots = _select(spread.geometry.shot_ids, self.shot_range, "shot")
            receivers = _select(np.arange(spread.geometry.receivers), self.receiver_range, "receiver")
            yield Volume(file, dt, spread, shots, receivers, self._window(file.samples, dt))

    def _interval(self, file: SegyFile | ArrayFile, doubts: list[str]) -> float:
        stated = file.intervals()
        listed = " and ".join(f"{interval:g} s" for interval in stated[:4])
        if self.dt:
            if not np.allclose(stated, self.dt, rtol=1e-6):
                doubts.append(f"its sample interval of {listed} is overridden by dt={self.dt:g}")
            return self.dt
        fix = "set data.dt in seconds, such as data.dt=0.004 (--dt for deblend)"
        require(stated, f"{file.path} does not give its sample interval; {fix}")
        require(len(stated) == 1, f"the headers of {file.path} disagree on the sample interval: {listed}; {fix}")
        require(stated[0] < _LONGEST_DT, f"{file.path} gives a sample interval of {listed}, which is too long; {fix}")
        return stated[0]

    def _window(self, samples: int, dt: float) -> range:
        start, end = (math.ceil(time / dt - 1e-6) for time in self.time_range or (0, samples * dt))
        window = range(start, min(end, samples))
        require(window, f"data.time_range selects nothing: the traces run from 0 to {samples * dt:g} s")
        return window


def _select(numbers: Array, span: tuple[int, ...] | None, name: str) -> Array:
    """Where `numbers` lie within `span`."""
    first, last, step = (*(span or (numbers.min(), numbers.max())), 1)[:3]
    chosen = np.flatnonzero((numbers >= first) & (numbers <= last))[::step]
    require(len(chosen), f"data.{name}_range selects nothing: the {name}s run from {numbers.min()} to {numbers.max()}")
    return chosen
