"""SEG-Y and SU files, read through segyio."""

import difflib
import shutil
import tempfile
from pathlib import Path
from typing import IO, Any

import numpy as np
import segyio
from segyio import BinField, TraceField

from scenarios.errors import InputError, require
from scenarios.formats.batches import runs
from scenarios.formats.segy_layout import TRACE_HEADER, Endian, Layout, binary_interval, find_layout, number
from scenarios.survey import Array

# Trace header fields by their segyio and SU names, in lower case, and by their first byte.
_FIELDS = {name.lower(): byte for name, byte in segyio.tracefield.keys.items()}
_FIELDS |= {str(byte): byte for byte in _FIELDS.values()}
_FIELDS |= {name: byte for name, byte in vars(segyio.su.words).items() if type(byte) is int and byte <= TRACE_HEADER}
_FEET, _METRES_A_FOOT = 2, 0.3048


def header_byte(name: str | int) -> int:
    """The first byte of the trace header field that a user names."""
    key = str(name).lower()
    if key not in _FIELDS:
        near = " or ".join(difflib.get_close_matches(key, _FIELDS)) or "FieldRecord, fldr or 9"
        raise InputError(f"'{name}' is not a trace header field; give a segyio name, SU name or first byte: {near}")
    return _FIELDS[key]


def open_with_segyio(path: Path, layout: Layout, mode: str = "r") -> Any:
    opener = segyio.open if layout.start else segyio.su.open
    try:
        file = opener(str(path), mode, ignore_geometry=True, endian=layout.endian)
    except (RuntimeError, OSError, ValueError, IndexError) as error:
        raise InputError(f"segyio cannot open {path} ({layout}, {layout.samples:,} samples a trace): {error}") from None
    if (file.tracecount, len(file.samples)) != (layout.traces, layout.samples):
        file.close()
        raise InputError(f"{path}: the headers disagree on the number of samples; make them all {layout.samples:,}")
    return file


class SegyFile:
    """The traces of a SEG-Y or SU file. Nothing is memory-mapped, so reading a part costs only that part."""

    def __init__(self, path: Path, su: bool, endian: Endian | None = None) -> None:
        self.path, self.layout = path, find_layout(path, su, endian)
        self.count, self.samples = self.layout.traces, self.layout.samples
        with path.open("rb") as file:
            self.file_header = file.read(self.layout.start)
        self._copy: IO[bytes] | None = None
        if (
            self.file_header
            and number(self.file_header, BinField.Samples, self.layout.endian) != self.samples < 1 << 16
        ):
            # segyio believes the binary header, so it is given a corrected copy.
            self._copy = tempfile.NamedTemporaryFile()  # noqa: SIM115
            with path.open("rb") as file:
                shutil.copyfileobj(file, self._copy)
            self._copy.seek(BinField.Samples - 1)
            self._copy.write(self.samples.to_bytes(2, self.layout.endian))
            self._copy.seek(0)
            self.file_header, path = self._copy.read(self.layout.start), Path(self._copy.name)
        self._file = open_with_segyio(path, self.layout)

    def __str__(self) -> str:
        return str(self.layout)

    def close(self) -> None:
        self._file.close()
        if self._copy:
            self._copy.close()

    def read(self, traces: Array) -> Array:
        """(len(traces), samples) in float32."""
        data = np.empty((len(traces), self.samples), np.float32)
        for rows, first in runs(traces):
            data[rows] = self._file.trace.raw[first : first + len(rows)]
        return data

    def field(self, byte: int) -> Array:
        """One header field of every trace."""
        return self._file.attributes(byte)[:].astype(np.int64)

    def raw_headers(self, traces: Array) -> Array:
        """(len(traces), 240) bytes."""
        headers = np.empty((len(traces), TRACE_HEADER), np.uint8)
        with self.path.open("rb", buffering=0) as file:
            for header, trace in zip(headers, traces.tolist(), strict=True):
                file.seek(self.layout.start + trace * self.layout.trace_bytes)
                file.readinto(header.data)
        return headers

    def intervals(self) -> list[float]:
        """Every sample interval that the headers give, in seconds."""
        found = set(np.unique(self.field(TraceField.TRACE_SAMPLE_INTERVAL)).tolist())
        if self.file_header:
            binary = binary_interval(self.file_header, self.layout.endian)
            # Trace headers hold whole microseconds only.
            found = {binary} | {interval for interval in found if abs(interval - binary) >= 1}
        return sorted(interval / 1e6 for interval in found if interval > 0)

    @property
    def metres_a_unit(self) -> float:
        feet = number(self.file_header, BinField.MeasurementSystem, self.layout.endian) == _FEET
        return _METRES_A_FOOT if feet else 1.0

    def positions(self) -> tuple[Array, Array]:
        """Source and receiver (traces, 2) in metres, with the coordinate scalar applied; zero where not set."""
        scalar = self.field(TraceField.SourceGroupScalar)[:, None]
        fields = TraceField.SourceX, TraceField.SourceY, TraceField.GroupX, TraceField.GroupY
        stored = np.stack([self.field(byte) for byte in fields], axis=1)
        xy = (stored * np.maximum(scalar, 1) / np.maximum(-scalar, 1)).reshape(-1, 2, 2)
        units = int(np.median(self.field(TraceField.CoordinateUnits)))
        xy = _from_angles(xy, units) if units in (2, 3, 4) and xy.any() else xy * self.metres_a_unit
        return xy[:, 0], xy[:, 1]


def _from_angles(angles: Array, units: int) -> Array:
    """Longitude and latitude (2: arc seconds, 3: degrees, 4: DDDMMSS) to metres, true near the survey's latitude."""
    if units == 4:
        size = np.abs(angles)
        angles = np.sign(angles) * (size // 10_000 * 3600 + size // 100 % 100 * 60 + size % 100)
    degrees = angles if units == 3 else angles / 3600
    latitude = np.median(degrees[degrees.any(axis=-1)][:, 1])
    require(abs(latitude) <= 90, "the coordinates are marked as angles (bytes 89-90) but are not; set that field to 1")
    return np.radians(degrees) * 6_371_000 * [np.cos(np.radians(latitude)), 1]
