"""Files that ObsPy reads."""

import io
import warnings
from pathlib import Path
from typing import Any

from scenarios.errors import InputError, import_extra, require


class _FileWithAnEnd(io.BufferedReader):
    """ObsPy would take what is left of a trace for all of it, and read on past the end of a damaged RG16 file."""

    def __init__(self, path: Path) -> None:
        super().__init__(io.FileIO(path))
        self._size = path.stat().st_size

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if offset > self._size:
            raise EOFError("its headers point past its end")
        return super().seek(offset, whence)

    def read(self, size: int | None = -1) -> bytes:
        if size and self.tell() + size > self._size:
            raise EOFError("its headers point past its end")
        return super().read(size)


def read_stream(path: Path, kind: str, **options: Any) -> list[Any]:
    """ObsPy's traces. It is given the open file, since it takes a name for a pattern, an archive or an address."""
    obspy = import_extra("obspy", "obspy")
    try:
        # Its SEG-2 reader warns of every file, whatever its state.
        with _FileWithAnEnd(path) as file, warnings.catch_warnings(action="ignore"):
            traces = list(obspy.read(file, **options))
    except (OSError, MemoryError):
        raise
    except Exception as error:
        cause = " ".join(str(error).split())[:200]
        raise InputError(f"{path} is not {kind}, or is damaged or cut short ({cause}); copy it again") from None
    # A recorder's log is a channel with no sample rate.
    traces = [trace for trace in traces if trace.stats.npts and trace.stats.sampling_rate > 0]
    require(traces, f"{path} holds no samples")
    return traces
