"""A data file of any format as (shots, receivers, samples), read a part at a time."""

import logging
from dataclasses import dataclass, replace

import numpy as np

from scenarios.errors import InputError
from scenarios.formats.batches import batches
from scenarios.formats.numpy import ArrayFile
from scenarios.formats.segy import SegyFile
from scenarios.geometry.spread import ABSENT, Spread
from scenarios.survey import Array, Geometry

_log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class Volume:
    """The selected part of an open file.

    Attributes:
        spread: all of the file.
        shots, receivers: the selected rows and columns of the spread.
        window: the selected samples.
    """

    file: SegyFile | ArrayFile
    dt: float
    spread: Spread
    shots: Array
    receivers: Array
    window: range

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.shots), len(self.receivers), len(self.window)

    @property
    def shot_ids(self) -> Array:
        assert self.spread.geometry.shot_ids is not None
        return self.spread.geometry.shot_ids[self.shots]

    def index(self, receivers: slice = slice(None)) -> Array:
        """(shots, receivers) trace numbers in the file, or ABSENT."""
        return self.spread.index[np.ix_(self.shots, self.receivers[receivers])]

    def usable(self, receivers: slice = slice(None)) -> Array:
        """(shots, receivers), False where the trace is absent or marked dead."""
        index = self.index(receivers)
        return (index != ABSENT) & ~self.spread.dead[index]

    def geometry(self, receivers: slice = slice(None)) -> Geometry:
        whole, columns = self.spread.geometry, self.receivers[receivers]
        xy = whole.receiver_xy
        xy = xy[columns] if xy.ndim == 2 else xy[np.ix_(self.shots, columns)]
        source, vessel = whole.source_xy[self.shots], whole.vessel[self.shots]
        return replace(whole, source_xy=source, receiver_xy=xy, vessel=vessel, shot_ids=self.shot_ids)

    def read(self, receivers: slice = slice(None)) -> tuple[Array, Array]:
        """The data, with zeros at dead and absent traces, and `live`. A trace of nothing but zeros is dead."""
        index, live = self.index(receivers), self.usable(receivers)
        data = np.zeros((*index.shape, len(self.window)), np.float32)
        cells = np.argwhere(live)
        for batch in batches(len(cells), 4 * self.file.samples):
            where = tuple(cells[batch].T)
            with np.errstate(over="ignore", invalid="ignore"):
                traces = self.file.read(index[where])
            live[where] = traces.any(axis=1)
            data[where] = traces = traces[:, self.window.start : self.window.stop]
            if not np.isfinite(traces).all():
                row, sample = np.argwhere(~np.isfinite(traces))[0]
                shot, receiver = cells[batch][row]
                raise InputError(
                    f"{self.file.path} holds NaN or infinite values, first at shot {self.shot_ids[shot]}, receiver "
                    f"{self.receivers[receivers][receiver]}, sample {self.window[sample]}; replace them with zeros"
                )
        return data, live

    def report(self, live: Array) -> None:
        """Log the geometry as it was understood."""
        shots, receivers, samples = self.shape
        moving = self.spread.geometry.receiver_xy.ndim == 3
        kind = "a single gather" if receivers == 1 else "moving spread" if moving else "fixed spread"
        size = f"{shots:,} shots ({self.shot_ids[0]} to {self.shot_ids[-1]}) x {receivers:,} receivers"
        parts = [f"{size} x {samples:,} samples at {self.dt * 1e3:g} ms", kind, *self.spread.understood]
        if not live.all():
            parts.append(f"{np.count_nonzero(~live):,} dead or absent traces masked")
        self.log("; ".join(parts))

    def log(self, understood: str) -> None:
        _log.info("%s (%s): %s", self.file.path.name, self.file, understood)
        for doubt in self.spread.doubts:
            _log.warning("%s: %s", self.file.path.name, doubt)
