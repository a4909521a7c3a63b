"""NumPy's .npy and .npz files. Only headers and raw numbers are read, so nothing is ever unpickled."""

import math
import shutil
import tempfile
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from tokenize import TokenError
from typing import IO, NamedTuple

import numpy as np
from numpy.lib import format as npy

from scenarios.errors import InputError, require
from scenarios.formats.batches import batches, runs
from scenarios.formats.limits import MAX_TRACES, require_possible
from scenarios.survey import Array

_BESIDE_DATA = ("dt", "shot_ids", "source_x", "source_xy", "receiver_x", "receiver_xy")


class _Header(NamedTuple):
    shape: tuple[int, ...]
    fortran: bool
    dtype: np.dtype
    start: int


class ArrayFile:
    """An array as traces along its last axis, numbered in row-major order.

    Attributes:
        member: the name of the array's file inside an .npz; None for an .npy.
    """

    def __init__(self, path: Path, key: str | None = None) -> None:
        self.path = path
        self.member: str | None = None
        with path.open("rb") as file:
            zipped = file.read(2) == b"PK"
            require(zipped or key is None, f"data.key names an array in an .npz, and {path} is not one; leave it out")
            if not zipped:
                file.seek(0)
                self._header = _read_header(file, path.stat().st_size, str(path))
        if zipped:
            with self._archive() as archive:
                self.member = _data_member(path, archive, key)
                with archive.open(self.member) as stream:
                    self._header = _read_header(stream, archive.getinfo(self.member).file_size, str(path))
        self.shape = self._header.shape
        require(
            1 <= len(self.shape) <= 3,
            f"{path} has shape {self.shape}; save (shots, samples) or (shots, receivers, samples)",
        )
        self.count, self.samples = math.prod(self.shape[:-1]), self.shape[-1]
        require_possible(path, self.count, self.samples)

    def __str__(self) -> str:
        return f"NumPy, {self._header.dtype.name}"

    def close(self) -> None:
        if "_stream" in vars(self):
            self._stream.close()

    def read(self, traces: Array) -> Array:
        """(len(traces), samples) in float32."""
        data = np.empty((len(traces), self.samples), np.float32)
        if self._header.fortran:
            columns = np.arange(self.count).reshape(self.shape[:-1], order="F").ravel()[traces]
            for times in batches(self.samples, self.count * self._header.dtype.itemsize):
                data[:, times] = self._rows(times.start, times.stop - times.start, self.count)[:, columns].T
        else:
            for rows, first in runs(traces):
                data[rows] = self._rows(first, len(rows), self.samples)
        return data

    def intervals(self) -> list[float]:
        dt = self.beside("dt")
        return [] if dt is None else [float(str(interval)) for interval in np.unique(dt) if 0 < interval < np.inf]

    def beside(self, name: str) -> Array | None:
        """A small array stored with the data in an .npz, if it is there."""
        if self.member is None:
            return None
        with self._archive() as archive:
            if f"{name}.npy" not in archive.namelist():
                return None
            size = archive.getinfo(f"{name}.npy").file_size
            require(size <= 16 * MAX_TRACES, f"'{name}' in {self.path} claims {size:,} bytes, which is impossible")
            with archive.open(f"{name}.npy") as stream:
                shape, fortran, dtype, _ = _read_header(stream, size, f"'{name}' in {self.path}")
                values = np.frombuffer(stream.read(), dtype, math.prod(shape))
        return values.reshape(shape, order="F" if fortran else "C")

    def _rows(self, first: int, count: int, width: int) -> Array:
        dtype = self._header.dtype
        self._stream.seek(self._header.start + first * width * dtype.itemsize)
        return np.frombuffer(self._stream.read(count * width * dtype.itemsize), dtype).reshape(count, width)

    @cached_property
    def _stream(self) -> IO[bytes]:
        if self.member is None:
            return self.path.open("rb")
        # A zip member cannot be read out of order at any speed, so it is unpacked once.
        with self._archive() as archive, archive.open(self.member) as packed:
            size, folder = archive.getinfo(self.member).file_size, tempfile.gettempdir()
            require(
                size < shutil.disk_usage(folder).free,
                f"{self.path} unpacks to {size / 1e9:,.1f} GB, more than is free in {folder}; set TMPDIR",
            )
            unpacked = tempfile.TemporaryFile()  # noqa: SIM115
            shutil.copyfileobj(packed, unpacked)
        require(unpacked.tell() == size, f"{self.path} is damaged: its data are shorter than it claims; copy it again")
        return unpacked

    @contextmanager
    def _archive(self) -> Iterator[zipfile.ZipFile]:
        try:
            with zipfile.ZipFile(self.path) as archive:
                yield archive
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
            raise InputError(f"{self.path} is a damaged or cut-short .npz ({error}); copy it again") from None


def _read_header(stream: IO[bytes], size: int, name: str) -> _Header:
    try:
        read = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
        shape, fortran, dtype = read(stream)
    except (ValueError, SyntaxError, TypeError, TokenError):
        raise InputError(f"{name} is not a NumPy array, or its header is damaged; write it with numpy.save") from None
    require(not dtype.hasobject, f"{name} holds pickled Python objects, which are never loaded; save a float array")
    require(dtype.kind in "fiu", f"{name} holds {dtype} values; save real numbers")
    needed, held = math.prod(shape) * dtype.itemsize, size - stream.tell()
    require(
        min(shape, default=0) >= 0 and needed <= held,
        f"{name} claims shape {shape}, or {needed:,} bytes, but holds {held:,}: it is cut short or its header is "
        "wrong; copy it again",
    )
    return _Header(shape, fortran, dtype, stream.tell())


def _data_member(path: Path, archive: zipfile.ZipFile, key: str | None) -> str:
    names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
    require(names, f"{path} holds no arrays; write it with numpy.savez")
    if key is None:
        others = [name for name in names if name not in _BESIDE_DATA]
        key = others[0] if len(others) == 1 else "data"
    require(key in names, f"{path} has no array '{key}'; set data.key to one of: {', '.join(names)}")
    return f"{key}.npy"
