"""What cut records and a continuous record have in common: they give Recordings, a block of receivers at a time."""

from abc import ABC, abstractmethod
from dataclasses import replace
from pathlib import Path

import numpy as np

from scenarios.blending import Blending
from scenarios.field.faults import Mender
from scenarios.firing.table import FiringTable
from scenarios.formats.contract import Output
from scenarios.geometry.grid import ShotGrid
from scenarios.geometry.groups import by_amplitude
from scenarios.recording import Recording
from scenarios.survey import Array, Geometry


class Records(ABC):
    """Blended field data with their firing times.

    Attributes:
        shape: (shots, receivers, samples) of the deblended data.
        times: (shots,) seconds after the first shot; NaN for a shot that was not fired.
        geometry: of the deblended data, with their `shot_ids`.
        grid: where the shots form one. A Recording's rows are then its stations, and not the input's shots.
        receiver_samples: the longest array that one receiver needs.
        paths: the input's files.
        outside: for a continuous record, what is wrong if shots are fired outside it.
        mender: mends each receiver's raw samples as they are read, and knows what it has found.
    """

    continuous: bool
    shape: tuple[int, int, int]
    dt: float
    table: FiringTable
    times: Array
    geometry: Geometry
    grid: ShotGrid | None
    receiver_samples: int
    paths: list[Path]
    mender: Mender
    outside: str | None = None

    @property
    def shot_ids(self) -> Array:
        return self.geometry.numbers

    @abstractmethod
    def block(self, receivers: slice) -> tuple[Recording, Array]:
        """The recording, and which of its (rows, receivers) traces are dead, and so stay silent in the output."""

    @abstractmethod
    def output(self) -> Output:
        """What a writer needs to know."""

    def uncropped(self, receivers: slice) -> Recording:
        """The recording, with what was recorded before and after the listed shots too."""
        return self.block(receivers)[0]

    def as_input(self, values: Array, receivers: slice | None = None) -> Array:
        """A Recording's (rows, ...) values in the input's order. With `receivers`, traces get its window too."""
        return values if self.grid is None else values[self.grid.rows]

    @property
    def _rows(self) -> int:
        return self.shape[0] if self.grid is None else self.grid.stations

    @property
    def _labels(self) -> dict[str, Array]:
        return {name: getattr(self.geometry, name) for name in ("shot_ids", "source_xy", "receiver_xy")}

    def _recording(
        self, receivers: slice, blended: Array, lost: Array, blending: Blending, dead: Array
    ) -> tuple[Recording, Array]:
        """Receivers that heard nothing are dead; `lost` samples of the others are left out of the inversion."""
        amplitude = np.array([np.abs(trace).sum(dtype=float) for trace in blended]) / np.maximum((~lost).sum(axis=1), 1)
        hearing, geometry = amplitude > 0, self.geometry.of_receivers(receivers)
        live = None if hearing.all() else np.tile(hearing, (geometry.shots, 1))
        geometry = replace(geometry, live=live, group=by_amplitude(amplitude, geometry.group))
        geometry = self.grid.lay_out(geometry) if self.grid else geometry
        times, recorded = geometry.at_stations(blending.times, np.nan), ~lost if lost[hearing].any() else None
        masked = Blending(times, self.dt, blending.samples, geometry.live, blending.length, recorded)
        return Recording(blended, masked, geometry), geometry.at_stations(dead, False)
