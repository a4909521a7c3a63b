"""HDF5, through h5py. Links, and data that lie in other files, are never followed."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import Format, Output, Reading, Write, first_bytes
from scenarios.formats.shared.arrays import START_NAMES, ArrayFile, row_writer
from scenarios.formats.shared.batches import batches
from scenarios.formats.shared.containers import Container
from scenarios.formats.shared.limits import require_space

_SIGNATURE = b"\x89HDF\r\n\x1a\n"
_CHUNK_CACHE = 64_000_000


class Hdf5File(Container):
    kind = "HDF5"

    def __init__(self, path: Path, reading: Reading) -> None:
        import h5py

        self._h5py = h5py
        super().__init__(path, reading)

    def _list(self) -> dict[str, dict]:
        listed: dict[str, dict] = {}

        def visit(name: str, item: Any) -> None:
            if isinstance(item, self._h5py.Dataset) and self._is_numbers(name, item):
                listed[name] = self._entry(item)
            elif name.rpartition("/")[2] in START_NAMES and self._is_small(item) and (text := self._text(item)):
                listed[name] = {"shape": [], "value": text}
            for key in ("dt", *START_NAMES):
                kind = item.attrs.get_id(key).dtype.kind if key in item.attrs else "none"
                if kind in "fiu" or (kind in "SO" and key != "dt"):
                    stored = np.unique(item.attrs[key])
                    values = [float(str(value)) for value in stored] if kind in "fiu" else _decoded(stored)
                    listed[f"{name}/{key}".lstrip("/")] = {"shape": [], "value": values}

        with self._opened() as file:
            visit("", file)
            file.visititems(visit)
        return listed

    def _is_numbers(self, name: str, dataset: Any) -> bool:
        return dataset.shape is not None and (dataset.dtype.kind in "fiuc" or dataset.dtype.names == ("real", "imag"))

    def _is_small(self, item: Any) -> bool:
        is_own = isinstance(item, self._h5py.Dataset) and not (item.external or item.is_virtual)
        return is_own and item.shape is not None and item.nbytes < 1_000_000

    def _text(self, dataset: Any) -> list[str]:
        return _decoded(dataset[()]) if self._h5py.check_string_dtype(dataset.dtype) else []

    def _entry(self, dataset: Any) -> dict:
        entry = {"shape": dataset.shape[:: -1 if self.matlab else 1], "single": dataset.dtype.itemsize == 4}
        plain = dataset.dtype.kind in "fiu" and dataset.id.get_type() == self._h5py.h5t.py_create(dataset.dtype)
        if plain and dataset.id.get_storage_size() and not dataset.external and (start := dataset.id.get_offset()):
            entry |= {"raw": dataset.dtype.str, "start": min(start, self.path.stat().st_size)}
        return entry

    def _copy(self, name: str, stream: IO[bytes], dtype: str) -> None:
        with self._opened() as file:
            dataset = file[name]
            require(dataset.dtype.kind in "fiu", f"'{name}' in {self.path} holds complex values; save real numbers")
            require(
                not (dataset.external or dataset.is_virtual),
                f"'{name}' in {self.path} points into other files, which are never opened; copy the data into it",
            )
            for part in _slabs(dataset.shape, dataset.chunks):
                stream.write(np.asarray(dataset[part], dtype).tobytes())

    def _opened(self) -> Any:
        return self._h5py.File(self.path, "r", locking=False, rdcc_nbytes=_CHUNK_CACHE)


def _decoded(strings: Any) -> list[str]:
    return [text.decode(errors="replace") if isinstance(text, bytes) else str(text) for text in np.ravel(strings)]


def _slabs(shape: tuple[int, ...], chunks: tuple[int, ...] | None) -> Iterator[tuple]:
    """Parts that follow one another in row-major order. They hold whole chunks, if memory allows."""
    if not shape:
        yield ()
        return
    row = 4 * max(math.prod(shape[1:]), 1)
    depth = chunks[0] if chunks and chunks[0] * row <= 4 * _CHUNK_CACHE else 1
    if row > 4 * _CHUNK_CACHE:
        yield from ((index, *rest) for index in range(shape[0]) for rest in _slabs(shape[1:], chunks and chunks[1:]))
    else:
        for part in batches(-(-shape[0] // depth), depth * row):
            yield (slice(part.start * depth, part.stop * depth),)


@contextmanager
def _write(path: Path, output: Output) -> Iterator[Write]:
    """h5py lays the file out, and the samples are then written straight into their place."""
    import h5py

    require_space(path, 4 * math.prod(output.shape))
    source = output.sources[0]
    name = source.member if isinstance(source, ArrayFile) and source.kind == Hdf5File.kind else None
    early = h5py.h5p.create(h5py.h5p.DATASET_CREATE)
    early.set_alloc_time(h5py.h5d.ALLOC_TIME_EARLY)
    early.set_fill_time(h5py.h5d.FILL_TIME_NEVER)
    with h5py.File(path, "w", locking=False) as archive:
        start = archive.create_dataset(name or "data", output.array_shape, "<f4", dcpl=early).id.get_offset()
        for label, value in ({"dt": output.dt} | output.labels).items():
            archive[label] = value
    with path.open("r+b") as file:
        file.seek(start)
        yield row_writer(path, file, output)


def _owns(path: Path) -> bool:
    return first_bytes(path, len(_SIGNATURE)) == _SIGNATURE


FORMAT = Format("HDF5", (".h5", ".hdf5", ".hdf"), _owns, Hdf5File, ("key", "axes"), _write)
