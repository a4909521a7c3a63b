"""NumPy's .npy files. Only the header and raw numbers are read, so nothing is ever unpickled."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tokenize import TokenError
from typing import IO

from numpy.lib import format as npy

from scenarios.errors import InputError, require
from scenarios.formats.contract import Format, Output, Reading, Write, first_bytes
from scenarios.formats.shared.arrays import ArrayFile, Stored, row_writer


class NpyFile(ArrayFile):
    kind = "NumPy"

    def __init__(self, path: Path, reading: Reading) -> None:
        with path.open("rb") as file:
            super().__init__(path, read_header(file, path.stat().st_size, str(path)), reading.axes)


def read_header(stream: IO[bytes], size: int, name: str, kinds: str = "fiu") -> Stored:
    """`kinds` are the kinds of value that are accepted, by NumPy's letters."""
    try:
        read = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
        shape, fortran, dtype = read(stream)
    except (ValueError, SyntaxError, TypeError, TokenError):
        raise InputError(f"{name} is not a NumPy array, or its header is damaged; write it with numpy.save") from None
    require(not dtype.hasobject, f"{name} holds pickled Python objects, which are never loaded; save a float array")
    require(dtype.kind in kinds, f"{name} holds {dtype} values; save real numbers")
    needed, held = math.prod(shape) * dtype.itemsize, size - stream.tell()
    require(
        min(shape, default=0) >= 0 and needed <= held,
        f"{name} claims shape {shape}, or {needed:,} bytes, but holds {held:,}: it is cut short or its header is "
        "wrong; copy it again",
    )
    return Stored(shape, fortran, dtype, stream.tell())


@contextmanager
def write_npy(path: Path, output: Output) -> Iterator[Write]:
    with path.open("wb") as file:
        npy.write_array_header_1_0(file, {"descr": "<f4", "fortran_order": False, "shape": output.array_shape})
        yield row_writer(path, file, output)


def _owns(path: Path) -> bool:
    return first_bytes(path, len(npy.MAGIC_PREFIX)) == npy.MAGIC_PREFIX


FORMAT = Format("NumPy", (".npy",), _owns, NpyFile, ("axes",), write_npy)
