"""The real gathers as data sources. gathers.py is their table."""

from contextlib import closing
from dataclasses import dataclass, field, replace

import numpy as np

from scenarios.data.gathers import GATHERS, Entry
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

    def load(self) -> Survey:
        entry = self.entry
        data = _all_traces(entry)[np.ix_(entry.traces, entry.samples[: self.samples])]
        return Survey(data[:, None], entry.dt, _geometry(entry))


def _all_traces(entry: Entry) -> Array:
    """(traces, samples), the whole of the gather's file."""
    path = entry.file.fetch()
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


# Configs and stores name seven of the gathers by these classes. A new gather needs none.


@dataclass(frozen=True)
class Mobil(RealGather):
    """The real gather `mobil`."""

    name: str = field(default="mobil", init=False)


@dataclass(frozen=True)
class Viking(RealGather):
    """The real gather `viking`."""

    name: str = field(default="viking", init=False)


@dataclass(frozen=True)
class Obs(RealGather):
    """The real gather `obs`."""

    name: str = field(default="obs", init=False)


@dataclass(frozen=True)
class GulfShot(RealGather):
    """The real gather `gulf_shot`."""

    name: str = field(default="gulf_shot", init=False)


@dataclass(frozen=True)
class LandShot(RealGather):
    """The real gather `land_shot`."""

    name: str = field(default="land_shot", init=False)


@dataclass(frozen=True)
class Cube(RealGather):
    """The real gather `cube`."""

    name: str = field(default="cube", init=False)


@dataclass(frozen=True)
class Dome(RealGather):
    """The real gather `dome`."""

    name: str = field(default="dome", init=False)
