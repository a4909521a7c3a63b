"""Files that hold a plain array, and perhaps a few small ones beside it."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import Output, TraceFile, Write
from scenarios.formats.shared.batches import batches, runs
from scenarios.formats.shared.limits import MAX_TRACES, require_possible, require_space
from scenarios.survey import Array

# What recorders call the start, with a file's own start before that of the whole acquisition.
START_NAMES = ("start_time", "PartStartTime", "starttime", "StartTime")
BESIDE_DATA = ("dt", *START_NAMES, "shot_ids", "source_x", "source_xy", "receiver_x", "receiver_xy")
# In the order in which they are read, each with its other names.
_AXES = (("line", "l"), ("shot", "s", "source", "trace"), ("receiver", "r", "channel"), ("time", "t", "sample"))


class Stored(NamedTuple):
    """An array as raw numbers, from byte `start` of a stream. In `fortran` order the first axis runs fastest."""

    shape: tuple[int, ...]
    fortran: bool
    dtype: np.dtype
    start: int


class ArrayFile(TraceFile):
    """An array as traces, numbered in row-major order once its axes are lines, shots, receivers and time.

    Args:
        axes: what the axes of `stored.shape` are; by default they are in that order already.

    Attributes:
        shape: in that order.
        axes: the names of `shape`'s axes; None if they were taken for granted.
        member: the array's name, where a file may hold several.
        channels: each row's station and component, where the file names them.
        is_one_shot: whether its rows are the receivers of a single shot.
    """

    kind = "array"
    member: str | None = None
    is_one_shot = False
    channels: list[tuple[str, str]] | None = None

    def __init__(self, path: Path, stored: Stored, axes: tuple[str, ...] | str | None) -> None:
        self.path, self.stored = path, stored
        self._unpacked: IO[bytes] | None = None
        require(
            1 <= len(stored.shape) <= len(_AXES),
            f"{path} has shape {stored.shape}; save (shots, samples) or (shots, receivers, samples)",
        )
        ranks = _ranks(path, axes, stored.shape) if axes else list(range(len(stored.shape)))
        self._order = np.argsort(ranks).tolist()
        self.axes = tuple(_AXES[rank][0] for rank in sorted(ranks)) if axes else None
        self.shape = tuple(stored.shape[axis] for axis in self._order)
        self.count, self.samples = math.prod(self.shape[:-1]), self.shape[-1]
        require_possible(path, self.count, self.samples)

    def __str__(self) -> str:
        if self.member:
            return f"{self.kind}, '{self.member}', {self.stored.dtype.name}"
        return f"{self.kind}, {self.stored.dtype.name}"

    def as_stored(self, names: list[str]) -> list[str]:
        """Names for the axes of `shape`, in the order that `axes` takes them."""
        return [names[axis] for axis in np.argsort(self._order)]

    def beside(self, name: str) -> Array | None:
        """One of BESIDE_DATA, or `delay`, if the file has it. A start may be text."""
        return None

    def intervals(self) -> list[float]:
        dt = self.beside("dt")
        return [] if dt is None else [float(str(interval)) for interval in np.unique(dt) if 0 < interval < np.inf]

    def close(self) -> None:
        if self._unpacked:
            self._unpacked.close()
            self._unpacked = None

    def read(self, traces: Array) -> Array:
        shape, fortran, dtype, start = self.stored
        strides = [math.prod(shape[:axis] if fortran else shape[axis + 1 :]) for axis in self._order]
        places = np.unravel_index(traces, self.shape[:-1] or (1,))
        first = sum((place * stride for place, stride in zip(places, strides[:-1], strict=False)), 0 * traces)
        # On disk the array is sheets of (samples, width), and a trace is a column of one.
        width = strides[-1]
        sheets, columns = np.divmod(first, self.samples * width)
        data = np.empty((len(traces), self.samples), np.float32)
        with self._stream() as stream, np.errstate(over="ignore", invalid="ignore"):

            def rows(skipped: int, count: int, length: int) -> Array:
                stream.seek(start + skipped * dtype.itemsize)
                raw = stream.read(count * length * dtype.itemsize)
                require(len(raw) == count * length * dtype.itemsize, f"{self.path} is cut short; copy it again")
                return np.frombuffer(raw, dtype).reshape(count, length)

            if width == 1:
                for wanted, sheet in runs(sheets):
                    data[wanted] = rows(sheet * self.samples, len(wanted), self.samples)
                return data
            for sheet in np.unique(sheets).tolist():
                wanted = np.flatnonzero(sheets == sheet)
                for times in batches(self.samples, width * dtype.itemsize):
                    part = rows((sheet * self.samples + times.start) * width, times.stop - times.start, width)
                    data[wanted, times] = part[:, columns[wanted]].T
        return data

    def _raw_file(self) -> Path | None:
        """The file that holds the array as `stored` says; None if it has to be unpacked."""
        return self.path

    def _unpack(self) -> IO[bytes]:
        raise NotImplementedError

    @contextmanager
    def _stream(self) -> Iterator[IO[bytes]]:
        if path := self._raw_file():
            with path.open("rb") as stream:
                yield stream
        else:
            self._unpacked = self._unpacked or self._unpack()
            yield self._unpacked


class ArrayInMemory(ArrayFile):
    """An array that the caller holds, as if it were a file. It is not copied."""

    def __init__(self, array: Array, axes: tuple[str, ...] | str | None) -> None:
        require(array.dtype.kind in "fiu", f"the data hold {array.dtype} values; give real numbers")
        super().__init__(Path("the data"), Stored(array.shape, False, array.dtype, 0), axes)
        self._array = np.atleast_2d(array.transpose(self._order))

    def read(self, traces: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.asarray(self._array[np.unravel_index(traces, self._array.shape[:-1])], np.float32)


def data_member(path: Path, shapes: Mapping[str, tuple[int, ...]], key: str | None) -> str:
    """The array to read: the one asked for, the only one that could be the data, or the one called `data`."""
    require(shapes, f"{path} holds no array of numbers; save the data as a variable of their own")
    if key is None:
        others = [name for name in shapes if name.rpartition("/")[2] not in BESIDE_DATA]
        matrices = [name for name in others if sum(length > 1 for length in shapes[name]) > 1]
        likely = matrices or [name for name in others if math.prod(shapes[name]) > 1] or others
        key = likely[0] if len(likely) == 1 and "data" not in shapes else "data"
    listed = ", ".join(list(shapes)[:20])
    require(key in shapes, f"{path} has no array '{key}'; set data.key to one of: {listed}")
    return key


def require_small(path: Path, name: str, size: int) -> None:
    require(size <= 16 * MAX_TRACES, f"'{name}' in {path} claims {size:,} bytes, which is impossible")


def row_writer(path: Path, file: IO[bytes], output: Output) -> Write:
    """Writes little-endian float32 in row-major order, from where `file` stands."""
    (_, receivers, samples), start = output.shape, file.tell()
    require_space(path, 4 * math.prod(output.shape))

    def write(block: slice, data: Array) -> None:
        for shot, traces in enumerate(data):
            file.seek(start + 4 * samples * (shot * receivers + block.start))
            file.write(np.ascontiguousarray(traces, "<f4").data)

    return write


def _ranks(path: Path, axes: tuple[str, ...] | str, shape: tuple[int, ...]) -> list[int]:
    """Where each axis stands in _AXES."""
    names = axes if isinstance(axes, tuple) else axes.replace(",", " ").split()
    names = list(names[0]) if len(names) == 1 and set(names[0].lower()) <= set("lsrt") else names
    known = {name + plural: rank for rank, row in enumerate(_AXES) for name in row for plural in ("", "s")}
    ranks = [known.get(name.lower(), -1) for name in names]
    require(
        min(ranks, default=-1) >= 0 and len(set(ranks)) == len(ranks) == len(shape) and known["time"] in ranks,
        f"data.axes must name each of the {len(shape)} axes of {path}, of shape {shape}, once: time, and any of shot, "
        f"receiver and line, as in data.axes=[time,shot]; not [{','.join(names)}]",
    )
    return ranks
