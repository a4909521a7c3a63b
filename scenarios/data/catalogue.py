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

    Attributes:
        name: which gather, such as `mobil` or `yilmaz_04`.
        samples: keep only the first so many of each trace.
    """

    name: str
    samples: int | None = None

    def __post_init__(self) -> None:
        require(self.name in GATHERS, f"there is no real gather '{self.name}'. Choose from: {', '.join(GATHERS)}")
        require_within(self, "samples", 1, len(self.entry.samples))

    @property
    def entry(self) -> Entry:
        return GATHERS[self.name]

    @property
    def shape(self) -> tuple[int, int, int]:
        return len(self.entry.traces), 1, self.samples or len(self.entry.samples)

    def cut(self, path: Path) -> Array:
        """The gather's (traces, samples), out of its file at `path`."""
        entry = self.entry
        return _all_traces(entry, path)[np.ix_(entry.traces, entry.samples[: self.samples])]

    def load(self) -> Survey:
        entry = self.entry
        return Survey(self.cut(entry.file.fetch())[:, None], entry.dt, _geometry(entry))


def _all_traces(entry: Entry, path: Path) -> Array:
    """(traces, samples), the whole of the gather's file."""
    if entry.raw_samples:
        return np.fromfile(path, "<f4").reshape(-1, entry.raw_samples)
    with closing(open_traces(path)) as file:
        rows = file.read(np.arange(file.count))
    return rows.T if entry.time_first else rows


def _geometry(entry: Entry) -> Geometry:
    shots = len(entry.traces)
    line, station = np.divmod(np.arange(shots), shots // entry.lines)
    geometry = Geometry(entry.spacing * np.stack([station, line], axis=1), np.zeros((1, 2)), np.zeros(shots, int))
    if entry.lines > 1:
        return replace(geometry, grid=(entry.lines, shots // entry.lines))
    return geometry


def _facts(name: str) -> tuple[PublicFile, tuple[int, int], float, float, int]:
    """What the classes below offer of their entry. The size is (traces, samples) of the cut."""
    entry = GATHERS[name]
    return entry.file, (len(entry.traces), len(entry.samples)), entry.dt, entry.spacing, entry.lines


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
