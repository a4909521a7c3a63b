"""A real marine gather, fetched once."""

import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scenarios.errors import InputError, require
from scenarios.survey import Geometry, Survey

URL = (
    "https://raw.githubusercontent.com/PyLops/pylops/cca7184e80da3af1ec27173df7905b676799ec23"
    "/testdata/deblending/mobil.npy"
)
SHA256 = "93124c87d7b907e53df05e02fca07a9aeb040aa5e4a0c797b3c002ae5ba9311d"
_NAME, _VARIABLE = "mobil.npy", "DEBLEND_BENCH_DATA"
_DT, _SHOT_SPACING = 0.004, 25.0
_TIMEOUT_SECONDS = 15


@dataclass(frozen=True)
class Mobil:
    """A real marine gather: Mobil AVO Viking Graben line 12, as cut by PyLops (fetched once, 240 kB)."""

    @property
    def shape(self) -> tuple[int, int, int]:
        return 60, 1, 1000

    def load(self) -> Survey:
        data = np.load(_fetch(), allow_pickle=False).reshape(self.shape)
        return Survey(data, _DT, Geometry.line(np.arange(len(data)) * _SHOT_SPACING, np.zeros(1)))


def _fetch() -> Path:
    """The checked file: from the folder that DEBLEND_BENCH_DATA names, or else the user's cache, or else its source."""
    import pooch  # Slow to import, and `list` imports every data source.

    cache = Path(pooch.os_cache("deblend-bench"))
    folder = Path(os.environ.get(_VARIABLE) or cache).expanduser()
    own = folder / _NAME
    if folder != cache and own.is_file():
        # pooch would replace a file that fails its check, and this one is the user's.
        require(
            pooch.file_hash(str(own)) == SHA256,
            f"{own} fails the checksum of the Mobil gather; replace it with {URL}, or read it with data=file",
        )
        return own
    try:
        download = pooch.HTTPDownloader(timeout=_TIMEOUT_SECONDS)
        return Path(pooch.retrieve(URL, f"sha256:{SHA256}", _NAME, cache, downloader=download))
    except (OSError, ValueError) as error:
        cause = type(error).__name__ if isinstance(error, OSError) else "the download fails its checksum"
        raise InputError(
            f"cannot fetch the Mobil gather ({cause}). Download {URL} and save it as {own}, "
            f"or set {_VARIABLE} to a folder that holds {_NAME}"
        ) from None
