"""Real lines, with many shots and many receivers. Each shot is a public file, which line_files.csv pins."""

import csv
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scenarios.data.gathers import Split
from scenarios.data.public_file import PublicFile
from scenarios.errors import require
from scenarios.formats import open_traces
from scenarios.survey import Array, Geometry, Survey

_FILES = Path(__file__).with_name("line_files.csv")
# The decay is a polynomial of this degree in the logarithms of amplitude and offset: too stiff to follow one station.
_DECAY_DEGREE = 3


@dataclass(frozen=True, kw_only=True)
class Source:
    """Where a survey's files come from. `name` is what line_files.csv calls it, and `folder` lies in `repository`."""

    name: str
    repository: str
    folder: str
    commit: str
    credit: str
    licence: str

    def files(self) -> list[PublicFile]:
        """In the order of the shots."""
        rows = csv.reader(_FILES.read_text(encoding="utf-8").splitlines())
        return [
            PublicFile(f"lines/{self.name}/{file}", self.repository, f"{self.folder}/{file}", self.commit, sha256)
            for survey, file, sha256 in rows
            if survey == self.name
        ]


@dataclass(frozen=True, kw_only=True)
class Line:
    """How a line is cut from its survey's files.

    Attributes:
        channels: those to keep, counted from 0.
        dead: those among them that recorded nothing.
        samples: how many of each trace's first samples to keep.
        decimation: they are then filtered, and one in this many is kept.
        dt: seconds a sample, after that.
        shot_ends, channel_ends: the first and the last position, (x, y) in metres. The rest lie evenly between.
    """

    split: Split
    source: Source
    channels: range
    dead: tuple[int, ...] = ()
    samples: int
    decimation: int
    dt: float
    shot_ends: tuple[tuple[float, float], tuple[float, float]]
    channel_ends: tuple[tuple[float, float], tuple[float, float]]


_SODA = Source(
    name="soda",
    repository="geophilik/formikoj",
    folder="examples/processing/soda_lakes/01_data/raw",
    commit="6baf053311e4a32a9c19fbc3336565a07a5ff4ac",
    credit="The soda lakes example of Steiner and Flores Orozco's formikoj",
    licence="MIT, the repository's",
)
_LOMA = Source(
    name="loma",
    repository="gllore/App-SeismicUnixGui",
    folder="demo_projects/Servilleta_demos/seismics/data/loma_blanca/053018/H/1/seg2/gom",
    commit="48622d676f056ef8d76a06f72e04e6f1b6f1d2ef",
    credit="The Loma Blanca demo of Juan Lorenzo's SeismicUnixGui",
    licence="GPL-3.0, the repository's at that commit",
)
LINES = {
    "soda": Line(
        split="train",
        source=_SODA,
        channels=range(48),
        dead=(47,),
        samples=2048,
        decimation=8,
        dt=0.002,
        shot_ends=((0, 0), (94, 0)),
        channel_ends=((0, 0), (94, 0)),
    ),
    "soda_cross": Line(
        split="train",
        source=_SODA,
        channels=range(48, 96),
        dead=(58, 59),
        samples=2048,
        decimation=8,
        dt=0.002,
        shot_ends=((0, 0), (94, 0)),
        channel_ends=((44.15, -46.96), (49.21, 47.07)),
    ),
    # The headers put the geophones 5 m apart, but the apex of the arrivals moves one channel for each 1 m shot.
    "loma": Line(
        split="train",
        source=_LOMA,
        channels=range(60),
        samples=500,
        decimation=2,
        dt=0.002,
        shot_ends=((-0.5, 0), (46.5, 0)),
        channel_ends=((0, 0), (59, 0)),
    ),
}


@dataclass(frozen=True)
class RealLine:
    """A real near-surface land line of shots by receivers, for training. Its files are fetched once (extra obspy).

    Attributes:
        name: `soda`, `soda_cross` or `loma`.
        offset_gain: take out the smooth decay with offset. Without that, the nearest traces are all that is scored.
    """

    name: str = "soda"
    offset_gain: bool = True

    def __post_init__(self) -> None:
        require(self.name in LINES, f"there is no real line '{self.name}'. Choose from: {', '.join(LINES)}")

    @property
    def shape(self) -> tuple[int, int, int]:
        line = LINES[self.name]
        return len(line.source.files()), len(line.channels), line.samples // line.decimation

    def load(self) -> Survey:
        from scipy.signal import resample_poly  # Slow to import, and `list` imports every data source.

        line, (shots, receivers, _) = LINES[self.name], self.shape
        raw = np.stack([_channels(file.fetch(), line.channels)[:, : line.samples] for file in line.source.files()])
        live = np.tile(~np.isin(line.channels, line.dead), (shots, 1))
        data = resample_poly(raw, 1, line.decimation, axis=2) * live[..., None]
        source_xy, receiver_xy = np.linspace(*line.shot_ends, shots), np.linspace(*line.channel_ends, receivers)
        geometry = Geometry(source_xy, receiver_xy, np.zeros(shots, int), live=live if line.dead else None)
        return Survey(without_offset_decay(data, geometry) if self.offset_gain else data, line.dt, geometry)


def without_offset_decay(data: Array, geometry: Geometry) -> Array:
    """Divide by the amplitude that is usual at each offset. What differs from shot to shot, or by station, stays."""
    offsets = np.linalg.norm(geometry.source_xy[:, None] - geometry.receiver_xy, axis=-1)
    # The nearest offset is zero, so a shot spacing is added before the logarithm.
    distances = np.log(offsets + np.linalg.norm(geometry.source_xy[1] - geometry.source_xy[0]))
    amplitudes = np.sqrt(np.mean(np.square(data, dtype=float), axis=2))
    heard = amplitudes > 0
    decay = np.polynomial.Polynomial.fit(distances[heard], np.log(amplitudes[heard]), _DECAY_DEGREE)
    return data / np.exp(decay(distances))[..., None]


def _channels(path: Path, channels: range) -> Array:
    with closing(open_traces(path)) as file:
        return file.read(np.array(channels))
