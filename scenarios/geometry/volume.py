"""A data file of any format as (shots, receivers, samples), read a part at a time."""

import logging
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from scenarios.blending import Blending
from scenarios.errors import InputError, require
from scenarios.formats.contract import ABSENT, TraceFile
from scenarios.formats.segy.traces import SegyTraces
from scenarios.formats.shared.batches import batches
from scenarios.geometry.grid import AskedGrid, ShotGrid, find_grid, from_digits
from scenarios.geometry.groups import by_layout
from scenarios.geometry.trace_map import TraceMap
from scenarios.survey import Array, Geometry

# Recording delays that differ by more than this many trace lengths are not delays.
_WIDEST_DELAYS = 10

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class FileVolume:
    """The selected part of an open file, with its shots in the order of their numbers.

    Attributes:
        trace_map: all of the file.
        shots, receivers: the selected rows and columns of the map.
        spacing: metres between stations, where the file has no positions.
        asked_grid: what the user says of a grid.
    """

    file: TraceFile
    dt: float
    trace_map: TraceMap
    shots: Array
    receivers: Array
    spacing: float
    asked_grid: AskedGrid

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.shots), len(self.receivers), self.file.samples

    @property
    def shot_ids(self) -> Array:
        return self.trace_map.geometry.numbers[self.shots]

    def index(self, receivers: Array | slice = slice(None)) -> Array:
        """(shots, receivers) trace numbers in the file, or ABSENT."""
        return self.trace_map.index[np.ix_(self.shots, self.receivers[receivers])]

    def usable(self, receivers: Array | slice = slice(None)) -> Array:
        """(shots, receivers), False where the trace is absent or marked dead."""
        index = self.index(receivers)
        return (index != ABSENT) & ~self.trace_map.dead[index]

    @cached_property
    def geometry(self) -> Geometry:
        whole = self.trace_map.geometry
        xy = whole.receiver_xy if whole.receiver_xy.ndim == 2 else whole.receiver_xy[whole.shots // 2]
        return replace(whole, group=by_layout(xy, whole.group)).of_receivers(self.receivers).of_shots(self.shots)

    def grid(self, xy: Array | None = None, stations: Array | None = None) -> ShotGrid | None:
        """The source positions `xy` and the lines and points `stations` serve where the file has none."""
        trace_map = self.trace_map
        xy = self.geometry.source_xy if trace_map.located else xy
        stations = stations if trace_map.stations is None else trace_map.stations[self.shots]
        if stations is None and xy is None and self.geometry.other_ids is not None:
            stations = next(
                (found for ids in self.geometry.other_ids.T if (found := from_digits(ids)) is not None), None
            )
        grid = find_grid(self.asked_grid, self.shot_ids, xy, stations, trace_map.doubts)
        return grid if grid is None or trace_map.located else grid.spaced(self.spacing)

    @cached_property
    def delays(self) -> tuple[float, Array | None]:
        """The least recording delay in seconds, and (shots, receivers) how many samples more each has, if any has."""
        if not isinstance(self.trace_map.delays, np.ndarray):
            return self.trace_map.delays, None
        delays, usable = self.trace_map.delays[self.index()], self.usable()
        least = float(delays.min(where=usable, initial=np.inf)) if usable.any() else 0.0
        # A dead trace's header is not trusted: it goes by the rest of its shot.
        delays = np.where(usable, delays, delays.max(axis=1, where=usable, initial=least, keepdims=True))
        later = np.round((delays - least) / self.dt, 6)
        if later.max() > _WIDEST_DELAYS * self.file.samples:
            self.trace_map.doubts.append("bytes 109-110 differ too much to be recording delays, and are not applied")
            return 0.0, None
        return least, later if later.any() else None

    @property
    def span(self) -> int:
        """Samples from the earliest first sample after a shot to the latest last one."""
        later = self.delays[1]
        return self.file.samples + (0 if later is None else int(np.ceil(later.max())))

    def stamps(self) -> Array | None:
        """(shots, 6), as in Survey; None for a format with no headers."""
        if not isinstance(self.file, SegyTraces):
            return None
        index, usable = self.index(), self.usable()
        best = np.where(usable.any(axis=1), usable.argmax(axis=1), index.argmax(axis=1))
        return self.file.headers(np.maximum(index[np.arange(len(index)), best], 0)).stamps()

    def read(
        self, receivers: Array | slice = slice(None), window: range | None = None, finite: bool = True
    ) -> tuple[Array, Array]:
        """The data, with zeros at dead and absent traces, and `live`. A trace of nothing but zeros is dead.

        Args:
            window: samples of `span`, for traces aligned on their shots; by default they come as they were recorded.
            finite: whether NaN and infinite values are refused.
        """
        index, live = self.index(receivers), self.usable(receivers)
        later = None if window is None else self.delays[1]
        window = window or range(self.file.samples)
        data = np.zeros((*index.shape, len(window)), np.float32)
        cells = np.argwhere(live)
        for batch in batches(len(cells), 4 * self.file.samples):
            where = tuple(cells[batch].T)
            traces = self.file.read(index[where])
            with np.errstate(invalid="ignore"):
                live[where] = traces.any(axis=1)
            if later is not None:
                traces = shifted(traces, later[:, receivers][where], window.stop)
            data[where] = traces = traces[:, window.start : window.stop]
            if finite and not np.isfinite(traces).all():
                row, sample = np.argwhere(~np.isfinite(traces))[0]
                shot, receiver = cells[batch][row]
                raise InputError(
                    f"{self.file.path} holds NaN or infinite values, first at shot {self.shot_ids[shot]}, receiver "
                    f"{self.receivers[receivers][receiver]}, sample {window[sample]}; replace them with zeros"
                )
        return data, live

    def report(self, live: Array, grid: ShotGrid | None, group: Array | None) -> None:
        """Log the geometry as it was understood."""
        shots, receivers, samples = self.shape
        moving = self.trace_map.geometry.receiver_xy.ndim == 3
        kind = "a single gather" if receivers == 1 else "moving spread" if moving else "fixed spread"
        size = f"{shots:,} shots ({self.shot_ids[0]} to {self.shot_ids[-1]}) x {receivers:,} receivers"
        parts = [f"{size} x {samples:,} samples at {self.dt * 1e3:g} ms", kind, *self.trace_map.understood]
        if grid:
            parts.append(str(grid))
        parts += describe_groups(group)
        least, later = self.delays
        if later is not None:
            parts.append(f"recording delays of {least:g} to {least + later.max() * self.dt:g} s applied")
        elif least:
            parts.append(f"a recording delay of {least:g} s")
        if not live.all():
            parts.append(f"{np.count_nonzero(~live):,} dead or absent traces masked")
        _log.info("%s (%s): %s", self.file.path.name, self.file, "; ".join(parts))
        for doubt in self.doubts:
            _log.warning("%s: %s", self.file.path.name, doubt)

    @property
    def doubts(self) -> list[str]:
        return [*self.file.notes, *self.trace_map.doubts]


def select(numbers: Array, span: tuple[int, ...] | None, name: str) -> Array:
    """Where `numbers` lie within `span`."""
    first, last, step = (*(span or (numbers.min(), numbers.max())), 1)[:3]
    chosen = np.flatnonzero((numbers >= first) & (numbers <= last))[::step]
    require(len(chosen), f"data.{name}_range selects nothing: the {name}s run from {numbers.min()} to {numbers.max()}")
    return chosen


def describe_groups(group: Array | None) -> list[str]:
    return [] if group is None else [f"{len(np.unique(group)):,} groups of receivers, each separated on its own"]


def shifted(traces: Array, later: Array, length: int) -> Array:
    """(traces, length): each moved `later` by its own number of samples, which need be neither whole nor positive."""
    moved = np.empty((len(traces), length), np.float32)
    for shift in np.unique(later):
        alike = later == shift
        moved[alike] = Blending(np.array([shift]), 1.0, traces.shape[1], length=length).forward(traces[alike][None])
    return moved
