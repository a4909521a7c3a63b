"""Madagascar's .rsf: a text header of key=value pairs, and raw numbers in the file that `in=` names.

Madagascar's own Python module is not on PyPI, and needs the whole package built.
"""

import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PureWindowsPath

import numpy as np

from scenarios.errors import InputError, require
from scenarios.formats.contract import Format, Output, Reading, Write, first_bytes
from scenarios.formats.shared.arrays import ArrayFile, Stored, row_writer
from scenarios.survey import Array

# Where the numbers follow the header in one file, these bytes lie between.
_END = b"\x0c\x0c\x04"
_LONGEST_HEADER = 1_000_000
_PAIR = re.compile(r"""(?<!\S)(\w+)=("[^"\n]*"|'[^'\n]*'|\S*)""")
_ORDERS = {"native": "<", "xdr": ">"}
_TYPES = {"float": "f4", "double": "f8", "int": "i4", "short": "i2", "long": "i8", "char": "i1", "uchar": "u1"}
_SECONDS = {"ms": 1e-3, "msec": 1e-3, "us": 1e-6}
_METRES = {"m": 1.0, "km": 1e3, "ft": 0.3048, "kft": 304.8}


class RsfFile(ArrayFile):
    """`data.axes` names the axes from n1 up. Without it they are time, receiver and shot, or as their labels say."""

    kind = "Madagascar"

    def __init__(self, path: Path, reading: Reading) -> None:
        self.path = path
        self._keys, header_size = _header(path)
        require("n1" in self._keys, f"{path} is not a Madagascar header: it gives no n1")
        self._binary, start = _binary(path, self._keys, header_size)
        lengths = {axis: self._number(f"n{axis}", 1) for axis in range(1, 10)}
        for axis, length in lengths.items():
            require(length >= 1 and length % 1 == 0, f"{path} gives n{axis}={length:g}; it must be a count from 1")
        named = len(reading.axes) if isinstance(reading.axes, tuple) else 0
        used = [axis for axis, length in lengths.items() if length > 1 or axis <= max(named, 1)]
        shape, dtype = tuple(int(lengths[axis]) for axis in used), self._type()
        needed, held = math.prod(shape) * dtype.itemsize, self._binary.stat().st_size - start
        require(
            needed <= held,
            f"{path} claims shape {shape}, or {needed:,} bytes, but {self._binary.name} holds {held:,}: it is cut "
            "short or the header is wrong; copy it again",
        )
        if needed < held:
            self.notes = [f"{self._binary.name} holds {held - needed:,} bytes more than n1, n2, ... call for"]
        labels = {axis: self._keys.get(f"label{axis}", "").lower() for axis in used}
        timed = [axis for axis in used if labels[axis] in ("time", "t")]
        by_receiver = [label for label in labels.values() if label in ("shot", "receiver")] == ["shot", "receiver"]
        others = iter(["shot", "receiver", "line"] if by_receiver or len(used) < 3 else ["receiver", "shot", "line"])
        usual = tuple("time" if axis == [*timed, 1][0] else next(others, "") for axis in used)
        super().__init__(path, Stored(shape, True, dtype, start), reading.axes or usual)
        assert self.axes is not None
        self._numbers = {name: used[axis] for name, axis in zip(self.axes, self._order, strict=True)}
        if not reading.axes and (not timed or len(used) > 3):
            self.axes = None

    def beside(self, name: str) -> Array | None:
        axis = self._numbers.get({"source_x": "shot", "receiver_x": "receiver"}.get(name, "time"))
        unit = self._keys.get(f"unit{axis}", "").lower()
        step, origin = self._number(f"d{axis}", 0), self._number(f"o{axis}", 0)
        if name in ("dt", "delay"):
            return np.array(round((step if name == "dt" else origin) * _SECONDS.get(unit, 1), 12))
        if name in ("source_x", "receiver_x") and unit in _METRES and step and "line" not in self._numbers:
            return (origin + step * np.arange(self._number(f"n{axis}", 1))) * _METRES[unit]
        return None

    def _raw_file(self) -> Path:
        return self._binary

    def _number(self, key: str, default: float) -> float:
        try:
            value = float(self._keys.get(key, default))
        except ValueError:
            value = math.nan
        require(abs(value) < 1e18, f"{self.path} gives {key}={self._keys.get(key)}, which is not a usable number")
        return value

    def _type(self) -> np.dtype:
        stated = self._keys.get("data_format", "native_float")
        order, _, kind = stated.partition("_")
        require(
            order in _ORDERS and kind in _TYPES,
            f"{self.path} has data_format={stated}; convert it to real numbers, with sfdd type=float form=native",
        )
        return np.dtype(_ORDERS[order] + _TYPES[kind])


def _header(path: Path) -> tuple[dict[str, str], int]:
    """Its keys, of which the last of a name counts, and its size if numbers follow it."""
    text, end, _ = first_bytes(path, _LONGEST_HEADER).partition(_END)
    require(len(text) < _LONGEST_HEADER, f"{path} is not a Madagascar header: it is over {_LONGEST_HEADER:,} bytes")
    pairs = _PAIR.findall(text.decode("utf-8-sig", "surrogateescape"))
    return {key: value.strip("\"'") for key, value in pairs}, len(text + end) if end else 0


def _binary(path: Path, keys: dict[str, str], header_size: int) -> tuple[Path, int]:
    """The file of numbers, and where they start. `in=` is never anything but the name of a plain file."""
    name = keys.get("in", "")
    if header_size and name in ("", "stdin"):
        return path, header_size
    require(name and "\0" not in name, f"{path} does not name its data; add a line such as in={path.name}@")
    # Headers keep the path on the machine that wrote them, and are often copied along with their data.
    for place in (path.parent / name, path.parent / PureWindowsPath(name).name):
        try:
            if place.is_file():
                first_bytes(place, 1)
                return place, 0
        except OSError as error:
            raise InputError(f"cannot read the data of {path}: {error.strerror}") from None
    raise InputError(f"{path} names its data as {name!r}, which is not a file; put them beside it, or correct in=")


def _owns(path: Path) -> bool:
    text = first_bytes(path, 1 << 16).partition(_END)[0]
    keys = dict(_PAIR.findall(text.decode("latin-1")))
    return b"\0" not in text and "n1" in keys and "in" in keys


def _companions(path: Path) -> list[Path]:
    binary, start = _binary(path, *_header(path))
    return [] if start else [binary]


@contextmanager
def _write(path: Path, output: Output) -> Iterator[Write]:
    """One file, as Madagascar writes with --out=stdout, so that it appears whole or not at all."""
    lines = ["deblend-bench", f'd1={output.dt!r} o1=0 label1="Time" unit1="s"']
    lines += [f"n{axis}={length}" for axis, length in enumerate(output.array_shape[::-1], 1)]
    lines += ['data_format="native_float" esize=4', 'in="stdin"']
    with path.open("wb") as file:
        file.write("\n\t".join(lines).encode() + b"\n\n" + _END)
        yield row_writer(path, file, output)


FORMAT = Format("Madagascar", (".rsf",), _owns, RsfFile, ("axes",), _write, _companions)
