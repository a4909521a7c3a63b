"""The table of real lines, which have many shots and several receivers. line_files.csv pins their files.

Commands read this table to list and to resolve names, so it imports neither NumPy nor SciPy.
"""

import csv
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from scenarios.data.gathers import Split
from scenarios.data.public_file import PublicFile

_FILES = Path(__file__).with_name("line_files.csv")


@dataclass(frozen=True, kw_only=True)
class Source:
    """Where a survey's files come from. `name` is what line_files.csv calls it, and `folder` lies in `repository`."""

    name: str
    repository: str
    folder: str = ""
    commit: str
    credit: str
    licence: str

    def files(self) -> list[PublicFile]:
        """In the order of the shots, or of the receivers."""
        rows = csv.reader(_FILES.read_text(encoding="utf-8").splitlines())
        folder = f"{self.folder}/" if self.folder else ""
        return [
            PublicFile(f"lines/{self.name}/{file}", self.repository, folder + file, self.commit, sha256, int(kilobytes))
            for survey, file, sha256, kilobytes in rows
            if survey == self.name
        ]


@dataclass(frozen=True, kw_only=True)
class Line:
    """How a line is cut from its survey's files.

    Attributes:
        summary: one line, for `deblend-bench list`.
        by: whether the files' traces, in order, run through one shot after another, or one receiver after another.
        time_first: whether each file holds an array with time down its rows.
        channels: those to keep, counted from 0.
        dead: those among them that recorded no signal.
        samples: those to keep of each trace.
        decimation: they are then filtered, and one in this many is kept.
        dt: seconds a sample, after that.
        shot_ends, channel_ends: the first and the last position, (x, y) in metres. The rest lie evenly between.
    """

    summary: str
    split: Split
    source: Source
    shots: int = 48
    by: Literal["shot", "receiver"] = "shot"
    time_first: bool = False
    channels: range
    dead: tuple[int, ...] = ()
    samples: range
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
        summary="48 land shots into 48 geophones on the same line.",
        split="train",
        source=_SODA,
        channels=range(48),
        dead=(47,),
        samples=range(2048),
        decimation=8,
        dt=0.002,
        shot_ends=((0, 0), (94, 0)),
        channel_ends=((0, 0), (94, 0)),
    ),
    "soda_cross": Line(
        summary="The shots of soda, into 48 geophones on a line that crosses theirs.",
        split="train",
        source=_SODA,
        channels=range(48, 96),
        dead=(58, 59),
        samples=range(2048),
        decimation=8,
        dt=0.002,
        shot_ends=((0, 0), (94, 0)),
        channel_ends=((44.15, -46.96), (49.21, 47.07)),
    ),
    # The headers put the geophones 5 m apart, but the apex of the arrivals moves one channel for each 1 m shot.
    "loma": Line(
        summary="48 land shots into 60 geophones, with one dominant event.",
        split="train",
        source=_LOMA,
        channels=range(60),
        samples=range(500),
        decimation=2,
        dt=0.002,
        shot_ends=((-0.5, 0), (46.5, 0)),
        channel_ends=((0, 0), (59, 0)),
    ),
    # The files have no positions. The apex moves one channel for two shots, and 2 m between geophones is nominal.
    "geostack": Line(
        summary="48 land shots into 48 geophones, with noisy far traces.",
        split="test",
        source=Source(
            name="geostack",
            repository="geo-stack/first_break_picking",
            folder="example/data/raw/dataset1/test",
            commit="be953becc5903d4ba86675dafe6edc5b66b5955a",
            credit="Mardan and others (2024), from the examples of their first_break_picking",
            licence="MIT, the repository's",
        ),
        time_first=True,
        channels=range(48),
        samples=range(3072),
        decimation=16,
        dt=0.004,
        shot_ends=((23.5, 0), (70.5, 0)),
        channel_ends=((0, 0), (94, 0)),
    ),
    "locci": Line(
        summary="48 land shots into 48 geophones, with very strong near traces.",
        split="test",
        source=Source(
            name="locci",
            repository=_LOMA.repository,
            folder="demo_projects/demos/seismics/data/shapeNcut/sumute/su/xtras/mute_gather_files/split_not_muted",
            commit=_LOMA.commit,
            credit="A demo of Juan Lorenzo's SeismicUnixGui",
            licence=_LOMA.licence,
        ),
        channels=range(48),
        dead=(24,),
        samples=range(700),
        decimation=4,
        dt=0.004,
        shot_ends=((0.5, 0), (47.5, 0)),
        channel_ends=((0, 0), (47, 0)),
    ),
    # The spacing is nominal. The header's last interval, 20 ms, seems to be for plotting.
    "gan": Line(
        summary="A processed marine line of 64 shots and 64 receivers, half of it filled in by reciprocity.",
        split="test",
        source=Source(
            name="gan",
            repository="chenyk1990/reproducible_research",
            folder="somf/fieldsr",
            commit="795d2e2217f21261a0372abc5f503a1d6b601fc6",
            credit="Gan and others (2016)",
            licence="None is stated",
        ),
        shots=64,
        by="receiver",
        channels=range(64),
        samples=range(200),
        decimation=1,
        dt=0.004,
        shot_ends=((0, 0), (1575, 0)),
        channel_ends=((0, 0), (1575, 0)),
    ),
    # The first 140 samples hold an artefact. The instrument is placed under the earliest arrival.
    "nz_obs": Line(
        summary="176 air-gun shots into the three components of one ocean-bottom seismometer.",
        split="test",
        source=Source(
            name="nz_obs",
            repository="pasansherath/cs_obs_utils",
            commit="3d9c38867c86685bcfbbaf63761ab697da5ee0ea",
            credit="Pasan Herath (2021)",
            licence="MIT, the repository's",
        ),
        shots=176,
        by="receiver",
        channels=range(3),
        samples=range(140, 1340),
        decimation=3,
        dt=0.015,
        shot_ends=((0, 0), (8750, 0)),
        channel_ends=((4650, 0), (4650, 0)),
    ),
}
