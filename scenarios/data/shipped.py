"""Modelled surveys that ship with the package, so that they need no modelling and are the same on every machine.

They are stored as cosine coefficients, rounded until the error is `PRECISION_DB` below the data. That takes a small
part of the room of the samples. bench/studies/earths.py made them.
"""

import io
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZIP_LZMA, ZipFile

import numpy as np
from scipy import fft

from scenarios.data.named import EARTHS, LAYOUTS
from scenarios.errors import require
from scenarios.paths import write_whole
from scenarios.survey import Geometry, Survey

PRECISION_DB = 60
_FOLDER = Path(__file__).with_name("earths")


@dataclass(frozen=True)
class ShippedEarth:
    """A modelled survey of the benchmark. It ships with the package.

    Attributes:
        name: such as `streamer_1`, `nodes_7` or `grid_3`.
        layout: `over_under`, `long_offset` or `moving` for a streamer, and `on_station` or `off_station` for nodes.
            By default it is the first.
    """

    name: str = "streamer_7"
    layout: str | None = None

    def __post_init__(self) -> None:
        require(self.name in EARTHS, f"there is no earth '{self.name}'. Choose from: {', '.join(EARTHS)}")
        require(self.layout in (None, *self.layouts), f"the layout of {self.name} is one of {', '.join(self.layouts)}")

    @property
    def layouts(self) -> tuple[str, ...]:
        return LAYOUTS[self.name.partition("_")[0]]

    @property
    def file(self) -> Path:
        return _FOLDER / f"{self.name}_{self.layout or self.layouts[0]}.npz"

    def load(self) -> Survey:
        return unpack(self.file)


def pack(survey: Survey, file: Path) -> None:
    """Each vessel's shots, or each line's, lie along an axis of their own, where the data are smooth."""
    geometry, data = survey.geometry, survey.data.astype(float)
    # Rounding to a step errs by a twelfth of its square.
    step = np.sqrt(12 * np.mean(data**2)) * 10 ** (-PRECISION_DB / 20)
    rows = geometry.grid[0] if geometry.grid else len(geometry.gathers)
    arrays = {
        "coefficients": np.rint(fft.dctn(data.reshape(rows, -1, *data.shape[1:]), norm="ortho") / step).astype("<i4"),
        "step": step,
        "dt": survey.dt,
        "grid": geometry.grid or (),
        **{name: getattr(geometry, name) for name in ("source_xy", "receiver_xy", "vessel")},
    }
    file.parent.mkdir(exist_ok=True)
    content = io.BytesIO()
    with ZipFile(content, "w", ZIP_LZMA) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w") as member:
                np.save(member, array)
    write_whole(file, content.getvalue())


def unpack(file: Path) -> Survey:
    with np.load(file) as stored:
        data = fft.idctn(stored["coefficients"] * stored["step"], norm="ortho")
        grid = tuple(stored["grid"].tolist()) or None
        geometry = Geometry(stored["source_xy"], stored["receiver_xy"], stored["vessel"], grid)
        return Survey(data.reshape(-1, *data.shape[2:]), float(stored["dt"]), geometry)
