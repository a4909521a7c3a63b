"""MATLAB's .mat files: up to version 7 through SciPy, and version 7.3, which is HDF5, through h5py."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import Format, Output, Reading, Write, first_bytes
from scenarios.formats.hdf5 import Hdf5File
from scenarios.formats.shared.arrays import START_NAMES, ArrayFile
from scenarios.formats.shared.batches import batches
from scenarios.formats.shared.containers import Container
from scenarios.formats.shared.limits import require_space
from scenarios.survey import Array

_NUMBERS = {"double", "single", *(f"{sign}int{bits}" for sign in ("", "u") for bits in (8, 16, 32, 64))}
_MOST_BYTES = 2**31 - 1


class _Version7(Container):
    kind, matlab = "MATLAB", True

    def __init__(self, path: Path, reading: Reading) -> None:
        import scipy.io

        self._io = scipy.io
        super().__init__(path, reading)

    def _list(self) -> dict[str, dict]:
        with self.path.open("rb") as file:
            variables = self._io.whosmat(file)
            written = [name for name, _, kind in variables if kind == "char" and name in START_NAMES]
            file.seek(0)
            texts = self._io.loadmat(file, variable_names=written) if written else {}
        structs = [name for name, _, kind in variables if kind == "struct"]
        numbers = {name: (shape, kind) for name, shape, kind in variables if kind in _NUMBERS}
        require(
            not structs or any(math.prod(shape) > 1 for shape, _ in numbers.values()),
            f"{self.path} holds its data in a struct; in MATLAB, save(file, '-struct', '{''.join(structs[:1])}')",
        )
        return {
            name: {"shape": list(map(int, shape)), "single": kind == "single"}
            for name, (shape, kind) in numbers.items()
        } | {name: {"shape": [], "value": texts[name].tolist()} for name in written}

    def _copy(self, name: str, stream: IO[bytes], dtype: str) -> None:
        with self.path.open("rb") as file:
            values = self._io.loadmat(file, variable_names=[name])[name]
        require(values.dtype.kind in "fiu", f"'{name}' in {self.path} holds {values.dtype} values; save real numbers")
        values = values.ravel(order="F")
        for part in batches(len(values), 8):
            stream.write(values[part].astype(dtype).tobytes())


class _Version73(Hdf5File):
    kind, matlab = "MATLAB", True

    def _is_numbers(self, name: str, dataset: Any) -> bool:
        """Text and empty arrays are stored as integers too, and the content of cells under #refs#."""
        kind = dataset.attrs.get("MATLAB_class", b"double")
        numeric = (kind.decode() if isinstance(kind, bytes) else kind) in _NUMBERS
        hidden = name.startswith("#") or "MATLAB_empty" in dataset.attrs or "MATLAB_sparse" in dataset.parent.attrs
        return numeric and not hidden and super()._is_numbers(name, dataset)

    def _text(self, dataset: Any) -> list[str]:
        is_text = dataset.attrs.get("MATLAB_class") in (b"char", "char")
        return ["".join(map(chr, dataset[()].ravel()))] if is_text else []


def _owns(path: Path) -> bool:
    header = first_bytes(path, 128)
    return header.startswith(b"MATLAB ") and (header[126:] in (b"IM", b"MI") or header.startswith(b"MATLAB 7.3"))


def _open(path: Path, reading: Reading) -> ArrayFile:
    is_hdf5 = first_bytes(path, 516)[512:] == b"\x89HDF"
    return _Version73(path, reading) if is_hdf5 else _Version7(path, reading)


@contextmanager
def _write(path: Path, output: Output) -> Iterator[Write]:
    """Version 5, which every MATLAB, Octave and SciPy reads. It is written whole, from memory."""
    import scipy.io

    size, source = 4 * math.prod(output.shape), output.sources[0]
    require(size <= _MOST_BYTES, f"a .mat output holds up to 2 GB, and this is {size / 1e9:,.1f} GB; write an .h5")
    require_space(path, size)
    member = source.member if isinstance(source, _Version7 | _Version73) else None
    data = np.zeros(output.shape, np.float32)

    def write(receivers: slice, block: Array) -> None:
        data[:, receivers] = block

    yield write
    name = (member or "data").rpartition("/")[2]
    with path.open("wb") as file:
        scipy.io.savemat(file, {name: data.reshape(output.array_shape), "dt": output.dt} | output.labels)


FORMAT = Format("MATLAB", (".mat",), _owns, _open, ("key", "axes"), _write)
