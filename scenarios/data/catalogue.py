"""The real gathers as data sources. gathers.py is their table."""

from contextlib import closing
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from scenarios.data.gathers import GATHERS, Entry
from scenarios.data.public_file import PublicFile
from scenarios.errors import require, require_within
from scenarios.formats import open_traces
from scenarios.survey import Array, Geometry, Survey


@dataclass(frozen=True)
class RealGather:
    """Real traces from a public file, each taken as one shot into a single receiver. The file is fetched once.

    A gather that is not in the table needs a subclass and no name. It sets `file` and `size`, and `dt`, `spacing` and
    `lines` where they differ from 4 ms, 25 m and 1, and has its own `cut`.

    Attributes:
        name: which gather, such as `mobil` or `yilmaz_04`.
        samples: keep only the first so many of each trace.
    """

    name: str = ""
    samples: int | None = None

    def __post_init__(self) -> None:
        require_within(self, "samples", 1, self.size[1])

    @property
    def entry(self) -> Entry:
        require(self.name in GATHERS, f"there is no real gather '{self.name}'. Choose from: {', '.join(GATHERS)}")
        return GATHERS[self.name]

    @property
    def file(self) -> PublicFile:
        return self.entry.file

    @property
    def size(self) -> tuple[int, int]:
        """(traces, samples) of the cut, known without the file."""
        return len(self.entry.traces), len(self.entry.samples)

    @property
    def dt(self) -> float:
        return self.entry.dt if self.name else 0.004

    @property
    def spacing(self) -> float:
        return self.entry.spacing if self.name else 25.0

    @property
    def lines(self) -> int:
        return self.entry.lines if self.name else 1

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.size[0], 1, self.samples or self.size[1]

    def cut(self, path: Path) -> Array:
        """The gather's (traces, samples), out of its file at `path`."""
        entry = self.entry
        if entry.raw_samples:
            traces = np.fromfile(path, "<f4").reshape(-1, entry.raw_samples)
        else:
            traces = all_traces(path, entry.time_first)
        return traces[np.ix_(entry.traces, entry.samples)]

    def load(self) -> Survey:
        shots, _, samples = self.shape
        line, station = np.divmod(np.arange(shots), shots // self.lines)
        geometry = Geometry(self.spacing * np.stack([station, line], axis=1), np.zeros((1, 2)), np.zeros(shots, int))
        if self.lines > 1:
            geometry = replace(geometry, grid=(self.lines, shots // self.lines))
        return Survey(self.cut(self.file.fetch()).reshape(shots, 1, -1)[..., :samples], self.dt, geometry)


def all_traces(path: Path, time_first: bool) -> Array:
    """(traces, samples), the whole of a file."""
    with closing(open_traces(path)) as file:
        rows = file.read(np.arange(file.count))
    return rows.T if time_first else rows


def _facts(name: str) -> tuple[PublicFile, tuple[int, int], float, float, int]:
    """What the classes below offer as class attributes."""
    gather = RealGather(name)
    return gather.file, gather.size, gather.dt, gather.spacing, gather.lines


# Configs and stores name seven of the gathers by these classes. A new gather needs none.


@dataclass(frozen=True)
class Mobil(RealGather):
    """The real gather `mobil`."""

    name: str = field(default="mobil", init=False)
    file, size, dt, spacing, lines = _facts("mobil")


@dataclass(frozen=True)
class Viking(RealGather):
    """The real gather `viking`."""

    name: str = field(default="viking", init=False)
    file, size, dt, spacing, lines = _facts("viking")


@dataclass(frozen=True)
class Obs(RealGather):
    """The real gather `obs`."""

    name: str = field(default="obs", init=False)
    file, size, dt, spacing, lines = _facts("obs")


@dataclass(frozen=True)
class GulfShot(RealGather):
    """The real gather `gulf_shot`."""

    name: str = field(default="gulf_shot", init=False)
    file, size, dt, spacing, lines = _facts("gulf_shot")


@dataclass(frozen=True)
class LandShot(RealGather):
    """The real gather `land_shot`."""

    name: str = field(default="land_shot", init=False)
    file, size, dt, spacing, lines = _facts("land_shot")


@dataclass(frozen=True)
class Cube(RealGather):
    """The real gather `cube`."""

    name: str = field(default="cube", init=False)
    file, size, dt, spacing, lines = _facts("cube")


@dataclass(frozen=True)
class Dome(RealGather):
    """The real gather `dome`."""

    name: str = field(default="dome", init=False)
    file, size, dt, spacing, lines = _facts("dome")
