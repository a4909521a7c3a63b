"""Files of named arrays that only their own library can unpack."""

import math
from abc import abstractmethod
from pathlib import Path
from typing import IO

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import Reading
from scenarios.formats.shared.arrays import ArrayFile, Stored, data_member, require_small
from scenarios.formats.shared.isolation import isolated
from scenarios.formats.shared.limits import room_to_unpack
from scenarios.survey import Array

# No compression fits more numbers than this into a byte: deflate's best is 1032 bytes.
_DENSEST = 1100


class Container(ArrayFile):
    """The library is only ever called through `isolated`.

    Attributes:
        matlab: whether the arrays are column-major, and a vector has two axes.
    """

    matlab = False

    def __init__(self, path: Path, reading: Reading) -> None:
        self.path = path
        self._listed: dict[str, dict] = isolated(path, self.kind, self._list)
        shapes = {name: tuple(entry["shape"]) for name, entry in self._listed.items()}
        self.member = data_member(path, shapes, reading.key and reading.key.strip("/"))
        entry, shape = self._listed[self.member], shapes[self.member]
        if self.matlab and len(shape) == 2 and 1 in shape and not reading.axes:
            shape = (math.prod(shape),)
        stored = Stored(shape, self.matlab, np.dtype(entry.get("raw", "<f4")), entry.get("start", 0))
        super().__init__(path, stored, reading.axes)
        self._require_held(self.member)

    @abstractmethod
    def _list(self) -> dict[str, dict]:
        """Each array of numbers: its `shape` and, if it lies in the file as it is, its `raw` type and its `start`.

        An attribute, and a start that is text, have their `value` instead.
        """

    @abstractmethod
    def _copy(self, name: str, stream: IO[bytes], dtype: str) -> None:
        """Write an array's numbers as `dtype`, in their own order."""

    def beside(self, name: str) -> Array | None:
        assert self.member is not None
        # The data's own attribute or member comes first, and then those of the groups above it.
        parts = self.member.split("/")
        names = ("/".join([*parts[:depth], name]) for depth in range(len(parts), -1, -1))
        found = next((known for known in names if known in self._listed and known != self.member), None)
        if found is None:
            return None
        entry = self._listed[found]
        if "value" in entry:
            return np.array(entry["value"])
        require_small(self.path, found, 8 * math.prod(entry["shape"]))
        self._require_held(found)
        with self._copied(found, "<f8") as stream:
            values = np.frombuffer(stream.read(), "<f8").reshape(entry["shape"], order="F" if self.matlab else "C")
        if entry.get("single") and name == "dt":
            values = values.astype(np.float32)
        return values.ravel() if self.matlab and 1 in values.shape and not name.endswith("_xy") else values

    def _require_held(self, name: str) -> None:
        shape, size = self._listed[name]["shape"], self.path.stat().st_size
        require(
            min(shape, default=0) >= 0 and math.prod(shape) <= _DENSEST * size,
            f"'{name}' in {self.path} claims shape {tuple(shape)}, but the file holds {size:,} bytes: it is damaged, "
            "or was never filled; save it again",
        )

    def _raw_file(self) -> Path | None:
        return self.path if self.stored.start else None

    def _unpack(self) -> IO[bytes]:
        assert self.member is not None
        return self._copied(self.member, "<f4")

    def _copied(self, name: str, dtype: str) -> IO[bytes]:
        size = math.prod(self._listed[name]["shape"]) * np.dtype(dtype).itemsize
        stream = room_to_unpack(self.path, size)

        def copy() -> None:
            self._copy(name, stream, dtype)
            stream.flush()
            if stream.tell() != size:
                raise ValueError(f"'{name}' has not the size that it claims")

        try:
            isolated(self.path, self.kind, copy, size)
        except BaseException:
            stream.close()
            raise
        # The other process has moved the position that the two share.
        stream.seek(0, 2)
        stream.seek(0)
        return stream
