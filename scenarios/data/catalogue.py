"""The real gathers. To add one, write its class here and name it in conf/data/; docs/data.md gives the credits."""

from abc import ABC, abstractmethod
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path
from typing import ClassVar

import numpy as np

from scenarios.data.public_file import PublicFile
from scenarios.errors import require_within
from scenarios.formats import open_traces
from scenarios.survey import Array, Geometry, Survey


@dataclass(frozen=True)
class RealGather(ABC):
    """Traces from a public file, each taken as one shot into a single receiver.

    Attributes:
        samples: keep only the first so many of each trace. The rest below are the catalogue's to set.
        size: (traces, samples) of the cut, known without the file.
        dt: seconds a sample.
        spacing: metres between traces; nominal where the file gives none.
        lines: how many parallel lines the traces fill, in order.
    """

    samples: int | None = None

    file: ClassVar[PublicFile]
    size: ClassVar[tuple[int, int]]
    dt: ClassVar[float] = 0.004
    spacing: ClassVar[float] = 25.0
    lines: ClassVar[int] = 1

    def __post_init__(self) -> None:
        require_within(self, "samples", 1, self.size[1])

    @property
    def shape(self) -> tuple[int, int, int]:
        return self.size[0], 1, self.samples or self.size[1]

    @abstractmethod
    def cut(self, path: Path) -> Array:
        """The gather's samples, trace after trace."""

    def load(self) -> Survey:
        shots, _, samples = self.shape
        line, station = np.divmod(np.arange(shots), shots // self.lines)
        geometry = Geometry(self.spacing * np.stack([station, line], axis=1), np.zeros((1, 2)), np.zeros(shots, int))
        if self.lines > 1:
            geometry = replace(geometry, grid=(self.lines, shots // self.lines))
        return Survey(self.cut(self.file.fetch()).reshape(shots, 1, -1)[..., :samples], self.dt, geometry)


def _traces(path: Path, first: int, last: int) -> Array:
    """Of a SEG-Y or SU file, in its own order and counted from 0."""
    with closing(open_traces(path)) as file:
        return file.read(np.arange(first, last + 1))


class Mobil(RealGather):
    """A real marine gather, nearly flat: Mobil AVO Viking Graben line 12, as cut by PyLops (fetched once, 240 kB)."""

    file = PublicFile(
        "mobil.npy",
        "PyLops/pylops",
        "testdata/deblending/mobil.npy",
        "cca7184e80da3af1ec27173df7905b676799ec23",
        "93124c87d7b907e53df05e02fca07a9aeb040aa5e4a0c797b3c002ae5ba9311d",
    )
    size = 60, 1000

    def cut(self, path: Path) -> Array:
        return np.load(path)


class Viking(RealGather):
    """A real marine shot gather standing in for a receiver gather, from mobil's survey (fetched once, 1.3 MB)."""

    file = PublicFile(
        "viking.segy",
        "equinor/segyio",
        "python/tutorials/viking_small.segy",
        "ce7bf86e4bee75f3296a5a756fa123e981a04fea",
        "472c0ccf4577ab94e021ff82726cc8bfae8f894bf0de889d28289a7030fa4eed",
    )
    size = 120, 600

    def cut(self, path: Path) -> Array:
        return _traces(path, 0, 119)


class Obs(RealGather):
    """A real receiver gather, from an ocean-bottom seismometer of cruise EW0210 (fetched once, 3 MB)."""

    file = PublicFile(
        "obs.segy",
        "rvbelefonte/Rockfish",
        "rockfish/segy/tests/data/ew0210_o30.segy",
        "0d818df6ad2024308e628047e85d470c90c5da25",
        "0ffd320bee23dad80053a39f4f3055dd6507cd5d82425d125a904602c0f5f13b",
    )
    size = 160, 750
    dt = 0.008
    spacing = 100.0

    def cut(self, path: Path) -> Array:
        return _traces(path, 400, 559)


class GulfShot(RealGather):
    """A real marine shot gather standing in for a receiver gather (fetched once, 1.4 MB)."""

    file = PublicFile(
        "gulf_shot.npy",
        "DeepWave-KAUST/PINNslope",
        "data/real_data/csg100.npy",
        "4d246fd2f164f55c77eeb50cb38065cfe46052f5",
        "c0c4e7229a27cf7e346b70d225df4f219efc88ca024722e45c5a0ebe0dc00cb5",
    )
    size = 119, 1500

    def cut(self, path: Path) -> Array:
        return np.load(path).T


class LandShot(RealGather):
    """A real land shot gather standing in for a receiver gather: Yilmaz and Cumro's 16 (fetched once, 270 kB)."""

    file = PublicFile(
        "land_shot.su",
        "JohnWStockwellJr/SeisUnix",
        "src/demos/Noise/Ground_Roll/ozdata.16",
        "4db4181f654e474507721412bd333708b62f81a1",
        "e0d90e98d45bb09a9fb029c4336361ffcd6c5e9b69e7244ed83bf51d97a88968",
    )
    size = 48, 1325

    def cut(self, path: Path) -> Array:
        return _traces(path, 0, 47)


class Cube(RealGather):
    """A real 3-D stack standing in for the receiver gather of a 10 × 100 shot grid (fetched once, 1.2 MB)."""

    file = PublicFile(
        "cube.bin",
        "aaspip/data",
        "real3d.bin",
        "8f94e5bd2de539d997f438d4c6fd912d181796b2",
        "ee8cd87bad3f9a43615fc0a7164b8a56563599e4fa1479b9e70be839599ef753",
    )
    size = 1000, 300
    lines = 10

    def cut(self, path: Path) -> Array:
        return np.fromfile(path, "<f4")


class Dome(RealGather):
    """Part of a real 2-D stack, full of diffractions, standing in for a receiver gather (fetched once, 3.2 MB)."""

    file = PublicFile(
        "dome.bin",
        "aaspip/data",
        "masha_field_800_1000.bin",
        "8f94e5bd2de539d997f438d4c6fd912d181796b2",
        "d3fa624798a8fc1a95c520a6bc7ea617a6f517b4d8edab70f887adf19e2476cc",
    )
    size = 160, 600

    def cut(self, path: Path) -> Array:
        return np.fromfile(path, "<f4").reshape(1000, 800)[330:490, 100:700]
