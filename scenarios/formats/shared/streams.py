"""Files that ObsPy reads. Only their headers are kept; the samples are read again when they are wanted."""

import io
import warnings
from abc import abstractmethod
from collections import defaultdict
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from scenarios.errors import InputError, import_extra, require
from scenarios.formats.contract import Reading
from scenarios.formats.shared.arrays import ArrayFile, Stored
from scenarios.survey import Array
from scenarios.text import in_natural_order


class _FileWithAnEnd(io.BufferedReader):
    """Past the end of a damaged RG16 file, ObsPy would go on reading empty traces, up to a thousand million of them."""

    def __init__(self, path: Path) -> None:
        super().__init__(io.FileIO(path))
        self._size = path.stat().st_size

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if offset > self._size:
            raise EOFError("its headers point past its end")
        return super().seek(offset, whence)


def read_stream(path: Path, kind: str, **options: Any) -> list[Any]:
    """ObsPy's traces. It is given the open file, since it takes a name for a pattern, an archive or an address."""
    obspy = import_extra("obspy", "obspy")
    try:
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


class ChannelFile(ArrayFile):
    """A node's continuous record, as (channels, samples) from the first sample to the last, with NaN in the gaps.

    Channels that are sampled more slowly than the fastest, such as the battery's voltage, are left aside.
    """

    options: ClassVar[dict[str, Any]]

    def __init__(self, path: Path, reading: Reading) -> None:
        traces = read_stream(path, self.kind, headonly=True, **self.options)
        self._dt = min(trace.stats.delta for trace in traces)
        segments = defaultdict(list)
        for trace in filter(self._is_seismic, traces):
            segments[trace.id].append(trace.stats)
        if slow := sorted({trace.id for trace in traces} - set(segments)):
            self.notes = [f"its slower channels, such as {slow[0]}, are left aside"]
        self._ids = sorted(segments, key=in_natural_order)
        self._starts = [min(stats.starttime for stats in segments[name]) for name in self._ids]
        samples = max(
            self._place(row, stats) + stats.npts for row, name in enumerate(self._ids) for stats in segments[name]
        )
        super().__init__(path, Stored((len(self._ids), samples), False, np.dtype(np.float32), 0), ("receiver", "time"))
        self.channels = [(name.rpartition(".")[0], name.rpartition(".")[2][-1:]) for name in self._ids]
        self._xy = self._positions()

    @abstractmethod
    def _positions(self) -> Array | None:
        """(channels, 2) in metres, if the format has them."""

    def beside(self, name: str) -> Array | None:
        starts = np.array([start.timestamp for start in self._starts])
        return {"dt": np.array(round(self._dt, 12)), "start_time": starts, "receiver_xy": self._xy}.get(name)

    def read(self, traces: Array) -> Array:
        data = np.full((len(traces), self.samples), np.nan, np.float32)
        rows = {name: row for row, name in enumerate(self._ids)}
        for trace in filter(self._is_seismic, read_stream(self.path, self.kind, **self.options)):
            first = self._place(rows[trace.id], trace.stats)
            samples = trace.data[: self.samples - first]
            data[traces == rows[trace.id], first : first + len(samples)] = samples
        return data

    def _is_seismic(self, trace: Any) -> bool:
        return bool(trace.stats.delta < 1.001 * self._dt)

    def _place(self, row: int, stats: Any) -> int:
        return round((stats.starttime - self._starts[row]) / self._dt)
