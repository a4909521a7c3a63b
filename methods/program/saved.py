"""An estimate that was made on another machine."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar

import numpy as np

from methods.contract import Estimate
from methods.program.exchange import read_data
from scenarios import Recording
from scenarios.errors import require


@dataclass(frozen=True, kw_only=True)
class SavedEstimate:
    """An estimate that was made elsewhere, and saved in a file: method.path=estimate.npz.

    Attributes:
        path: a .npz, .mat or .h5 file that holds `data`, (shots, receivers, samples).
    """

    path: str

    # It is of the shots as they were fired, so they must not be laid out or split for it.
    is_finished: ClassVar[bool] = True

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        file = Path(self.path).expanduser()
        require(file.is_file(), f"{self.path} is missing; save this recording's estimate there")
        data = read_data(file, self.path)
        require(
            data.squeeze().shape == tuple(size for size in recording.shape if size > 1) and data.dtype.kind in "fiu",
            f"{self.path} holds {data.dtype} of shape {data.shape}; save real numbers of the shape "
            f"(shots, receivers, samples) = {recording.shape}",
        )
        with np.errstate(over="ignore"):
            data = data.reshape(recording.shape).astype(np.float32)
        require(np.isfinite(data).all(), f"{self.path} holds NaN or infinite values; save zeros where you have none")
        yield Estimate(data)
