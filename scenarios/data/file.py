"""A user's own data."""

import math
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from scenarios.errors import require, require_positive
from scenarios.formats import files_named, open_shots, open_traces
from scenarios.formats.contract import Endian, Floats, Reading, TraceFile
from scenarios.formats.segy.traces import SegyTraces
from scenarios.formats.shared.arrays import ArrayFile, ArrayInMemory
from scenarios.geometry.from_arrays import array_trace_map, has_lines
from scenarios.geometry.from_headers import Chosen, header_trace_map
from scenarios.geometry.grid import AskedGrid
from scenarios.geometry.groups import by_amplitude
from scenarios.geometry.volume import FileVolume, select
from scenarios.survey import Array, Survey

# No seismic data are sampled this coarsely, so such a value is in milliseconds.
_LONGEST_DT = 0.2
_SHORTEST_DT = 1e-12


@dataclass(frozen=True)
class File:
    """Your own unblended data: SEG-Y, SU, SEG-2, NumPy, MATLAB, HDF5 or Madagascar.

    Attributes:
        path: the file, or a folder or glob with one for each shot. An array is (shots, samples) or
            (shots, receivers, samples).
        dt: seconds a sample; needed where the file gives none, and overrides the headers.
        shot_header: the trace header field that numbers the shots, by name or first byte; or `position`, or
            `order` for one trace a shot. Found from the headers if not set.
        receiver_header: likewise for the receivers; `order` is the order within each shot.
        endian: the byte order of a SEG-Y or SU file; found from the file if not set.
        key: the array to read in an .npz, a .mat or an HDF5 file.
        spacing: metres between shots and between receivers, where the file has no positions.
        shot_range: [first, last] or [first, last, step], by the numbers that a firing table uses.
        receiver_range: likewise, counting the receivers from 0.
        time_range: [start, end) in seconds after the shot, which is the first sample unless there is a delay.
        grid: [lines, shots per line] for shots that fill a grid line after line; false for no grid. Found from the
            source positions, or the line and point numbers, if not set.
        axes: what an array's axes are, in its own order, such as [time, shot]; of line, shot, receiver and time.
        group_header: the trace header field that tells components or cables apart. Found if not set.
        floats: whether 4-byte samples are `ibm` or `ieee`; found from the header and the samples if not set.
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
    grid: AskedGrid = None
    axes: tuple[str, ...] | str | None = None
    group_header: int | str | None = None
    floats: Floats | None = None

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
        require(
            -math.inf < start < end < math.inf, f"time_range must be [start,end] in seconds, rising, not {[start, end]}"
        )
        require(not self.grid or min(self.grid) > 0, f"grid must be [lines,shots per line] or false, not {self.grid}")

    @property
    def shape(self) -> tuple[int, int, int]:
        with self.open() as volume:
            grid = volume.grid()
            return grid.stations if grid else volume.shape[0], volume.shape[1], len(self._window(volume))

    def load(self) -> Survey:
        with self.open() as volume:
            data, live = volume.read(window=self._window(volume))
            stamps = volume.stamps()
        amplitude = sum(np.abs(shot).sum(axis=1, dtype=float) for shot in data) / np.maximum(live.sum(axis=0), 1)
        group, grid = by_amplitude(amplitude, volume.geometry.group), volume.grid()
        volume.report(live, grid, group)
        geometry = replace(volume.geometry, live=None if live.all() else live, group=group)
        geometry = grid.lay_out(geometry) if grid else geometry
        stamps = None if stamps is None else geometry.at_stations(stamps, 0)
        return Survey(geometry.at_stations(data, 0), volume.dt, geometry, stamps)

    @contextmanager
    def open(
        self,
        continuous: bool = False,
        listed: Array | None = None,
        array: Array | None = None,
        also: Sequence[Path] = (),
    ) -> Iterator[FileVolume]:
        """Read the headers only.

        Args:
            continuous: whether it is a continuous record, in which the rows of a 2-D array are receivers.
            listed: the shots of a firing table, which settle the field that numbers them.
            array: to be read in place of the file.
            also: further files of a shot each.
        """
        file = self._traces(also) if array is None else ArrayInMemory(array, self.axes)
        chosen, grid = Chosen(self.shot_header, self.receiver_header, self.group_header), self.grid
        with closing(file):
            if isinstance(file, SegyTraces):
                trace_map = header_trace_map(file, self.spacing, chosen, continuous, listed)
            else:
                assert isinstance(file, ArrayFile)
                for name, value in chosen._asdict().items():
                    require(value is None, f"data.{name}_header does not apply to {file.path} ({file}); leave it out")
                trace_map = array_trace_map(file, self.spacing, continuous, grid or None)
                if grid is None and not continuous and has_lines(file, None) and self.shot_range is None:
                    grid = file.shape[0], file.shape[1]
            dt = self._interval(file, trace_map.doubts)
            shots = select(trace_map.geometry.numbers, self.shot_range, "shot")
            receivers = select(np.arange(trace_map.geometry.receivers), self.receiver_range, "receiver")
            yield FileVolume(file, dt, trace_map, shots, receivers, self.spacing, grid)

    def _traces(self, also: Sequence[Path]) -> TraceFile:
        reading, paths = Reading(self.endian, self.floats, self.key, self.axes), [*files_named(self.path), *also]
        if len(paths) == 1:
            return open_traces(paths[0], reading)
        return open_shots(Path(self.path).expanduser(), paths, reading)

    def _interval(self, file: TraceFile, doubts: list[str]) -> float:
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
        require(
            stated[0] >= _SHORTEST_DT, f"{file.path} gives a sample interval of {listed}, which is too short; {fix}"
        )
        # A writer that works the interval out in floats, and cuts it to whole microseconds, makes 3,999 of 4,000.
        rounder = round(stated[0] * 1e6 + 1, 3)
        if rounder % 25 == 0:
            doubts.append(
                f"its sample interval of {listed} is a microsecond short of a round one, which would put the samples "
                f"{6e4 / rounder:.3g} ms out after a minute; if it should be round, set data.dt={rounder / 1e6:g}"
            )
        return stated[0]

    def _window(self, volume: FileVolume) -> range:
        delay, samples, dt = volume.delays[0], volume.span, volume.dt
        if self.time_range is None:
            return range(samples)
        start, end = (math.ceil((time - delay) / dt - 1e-6) for time in self.time_range)
        window = range(max(start, 0), min(end, samples))
        require(window, f"data.time_range selects nothing: the traces run from {delay:g} to {delay + samples * dt:g} s")
        return window
