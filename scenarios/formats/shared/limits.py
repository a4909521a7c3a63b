"""The largest sizes that a file may claim. They are checked before anything is allocated."""

import shutil
import tempfile
from pathlib import Path
from typing import IO

from scenarios.errors import require

MAX_TRACES = 50_000_000
MAX_SAMPLES = 500_000_000


def require_possible(path: Path, traces: int, samples: int) -> None:
    require(traces > 0 and samples > 0, f"{path} holds no data: its header gives {traces} traces of {samples} samples")
    require(
        traces <= MAX_TRACES and samples <= MAX_SAMPLES,
        f"{path} claims {traces:,} traces of {samples:,} samples, and the limits are {MAX_TRACES:,} traces and "
        f"{MAX_SAMPLES:,} samples; repair its header, or split the file",
    )


def require_space(path: Path, size: int) -> None:
    free = shutil.disk_usage(path.parent).free
    require(size < free, f"the output needs {size / 1e9:,.2f} GB, and {path.parent} has {free / 1e9:,.2f} GB free")


def room_to_unpack(path: Path, size: int) -> IO[bytes]:
    """A temporary file for `size` bytes. Packed data cannot be read out of order at any speed."""
    folder = tempfile.gettempdir()
    require(
        size < shutil.disk_usage(folder).free,
        f"{path} unpacks to {size / 1e9:,.1f} GB, more than is free in {folder}; set TMPDIR",
    )
    return tempfile.TemporaryFile()
