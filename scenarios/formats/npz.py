"""NumPy's .npz files: a zip archive of .npy files."""

import math
import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import numpy as np
from numpy.lib import format as npy

from scenarios.errors import InputError, require
from scenarios.formats.contract import Format, Output, Reading, Write, first_bytes
from scenarios.formats.npy import read_header, write_npy
from scenarios.formats.shared.arrays import START_NAMES, ArrayFile, Stored, data_member, require_small
from scenarios.formats.shared.limits import require_space, room_to_unpack
from scenarios.paths import scratch_beside
from scenarios.survey import Array


class NpzFile(ArrayFile):
    kind = "NumPy"

    def __init__(self, path: Path, reading: Reading) -> None:
        self.path = path
        with self._archive() as archive:
            names = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]
            require(names, f"{path} holds no arrays; write it with numpy.savez")
            shapes: dict[str, tuple[int, ...]] = dict.fromkeys(names, ())
            for name in names:
                # Text and objects may lie beside the data.
                with suppress(InputError):
                    shapes[name] = self._header(archive, name).shape
            self.member = data_member(path, shapes, reading.key)
            super().__init__(path, self._header(archive, self.member), reading.axes)

    def beside(self, name: str) -> Array | None:
        with self._archive() as archive:
            if f"{name}.npy" not in archive.namelist():
                return None
            require_small(self.path, name, archive.getinfo(f"{name}.npy").file_size)
            shape, fortran, dtype, start = self._header(archive, name, "fiuSUM" if name in START_NAMES else "fiu")
            raw = archive.read(f"{name}.npy")
        require(len(raw) >= start + math.prod(shape) * dtype.itemsize, f"'{name}' in {self.path} is cut short")
        return np.frombuffer(raw, dtype, math.prod(shape), start).reshape(shape, order="F" if fortran else "C")

    def _header(self, archive: zipfile.ZipFile, name: str, kinds: str = "fiu") -> Stored:
        with archive.open(f"{name}.npy") as stream:
            return read_header(stream, archive.getinfo(f"{name}.npy").file_size, f"'{name}' in {self.path}", kinds)

    def _raw_file(self) -> None:
        return None

    def _unpack(self) -> IO[bytes]:
        with self._archive() as archive, archive.open(f"{self.member}.npy") as packed:
            unpacked = room_to_unpack(self.path, archive.getinfo(f"{self.member}.npy").file_size)
            shutil.copyfileobj(packed, unpacked)
        return unpacked

    @contextmanager
    def _archive(self) -> Iterator[zipfile.ZipFile]:
        try:
            with zipfile.ZipFile(self.path) as archive:
                yield archive
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, OSError, UnicodeDecodeError) as error:
            raise InputError(f"{self.path} is a damaged or cut-short .npz ({error}); copy it again") from None


@contextmanager
def _write(path: Path, output: Output) -> Iterator[Write]:
    source = output.sources[0]
    original = source if isinstance(source, NpzFile) and source is output.sources[-1] else None
    require_space(path, 8 * math.prod(output.shape))
    with scratch_beside(path) as data:
        with write_npy(data, output) as write:
            yield write
        with zipfile.ZipFile(path, "w") as archive:
            archive.write(data, f"{original.member if original else 'data'}.npy")
            for name, value in ({"dt": output.dt} | output.labels).items():
                with archive.open(f"{name}.npy", "w") as stream:
                    npy.write_array(stream, np.asarray(value), allow_pickle=False)
            if original:
                _copy_other_members(original.path, archive)


def _copy_other_members(source: Path, archive: zipfile.ZipFile) -> None:
    """As bytes, so that whatever they hold is kept and is never loaded."""
    with zipfile.ZipFile(source) as original:
        for name in sorted(set(original.namelist()) - set(archive.namelist())):
            with original.open(name) as old, archive.open(name, "w", force_zip64=True) as new:
                shutil.copyfileobj(old, new)


def _owns(path: Path) -> bool:
    return first_bytes(path, 4) in (b"PK\3\4", b"PK\5\6")


FORMAT = Format("NumPy archive", (".npz",), _owns, NpzFile, ("key", "axes"), _write)
