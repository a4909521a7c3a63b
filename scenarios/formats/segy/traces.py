"""Traces that each follow a 240-byte header, as in SEG-Y and SU."""

from functools import cached_property
from pathlib import Path

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import TraceFile
from scenarios.formats.segy.layout import TraceLayout
from scenarios.formats.segy.samples import FLOATS, ORDER, SAMPLE_FORMATS, decode
from scenarios.formats.segy.trace_header import TRACE_HEADER, WIDTHS, Field
from scenarios.formats.shared.batches import batches, runs
from scenarios.survey import Array

# Samples are converted this many bytes at a time, which stay in the processor's cache.
CACHED_BYTES = 200_000
_EXTENSION_1 = b"SEG00001"
# An integer sample counts in units of 2^−N, with N in bytes 169-170. Beyond this, N is a leftover.
_MOST_WEIGHTING = 64


class SegyTraces(TraceFile):
    """It is opened anew for each read, so that a folder of thousands of them holds none open.

    Attributes:
        file_header: all the bytes before the first trace.
        interval: microseconds a sample by the file header; not above 0 where it gives none.
        metres_a_unit: of the lengths in the trace headers.
    """

    whole_seconds = True

    def __init__(
        self, path: Path, layout: TraceLayout, file_header: bytes = b"", interval: float = 0, metres_a_unit: float = 1
    ) -> None:
        self.path, self.layout, self.count, self.samples = path, layout, layout.traces, layout.samples
        self.file_header, self.interval, self.metres_a_unit = file_header, interval, metres_a_unit
        self.notes = layout.notes

    def __str__(self) -> str:
        return str(self.layout)

    def read(self, traces: Array) -> Array:
        layout = self.layout
        raw, order = self._raw_traces(traces)
        if layout.pairs and SAMPLE_FORMATS[layout.code][1] % 2 == 0:
            raw.view(np.uint16).byteswap(inplace=True)
        data = np.empty((len(traces), self.samples), np.float32)
        with np.errstate(over="ignore", invalid="ignore"):
            for part in batches(len(traces), layout.trace_bytes, CACHED_BYTES):
                data[order[part]] = decode(raw[part, layout.header_bytes :], layout.code, layout.sample_endian)
            if layout.code not in FLOATS:
                weighting = raw[:, Field.WEIGHTING - 1 : Field.WEIGHTING + 1].copy().view(f"{ORDER[layout.endian]}i2")
                if weighting.any():
                    data[order] *= np.exp2(-weighting * (np.abs(weighting) <= _MOST_WEIGHTING))
        return data

    def _raw_traces(self, traces: Array) -> tuple[Array, Array]:
        """(len(traces), trace_bytes) in the file's order, and where each lies in `traces`."""
        layout, odd = self.layout, dict(self.layout.odd)
        raw = np.zeros((len(traces), layout.trace_bytes), np.uint8)
        order, filled = np.empty(len(traces), int), 0
        one_by_one = ((np.array([row]), int(trace)) for row, trace in enumerate(traces))
        with self.path.open("rb") as file:
            for rows, first in one_by_one if odd else runs(traces):
                file.seek(layout.offset(first))
                part = slice(filled, filled := filled + len(rows))
                room = raw[part].ravel()[: raw[part].size + min(odd.get(first, 0), 0)]
                require(file.readinto(room.data) == room.size, f"{self.path} shrank while it was being read")
                order[part] = rows
        return raw, order

    def raw_headers(self, traces: Array, size: int = TRACE_HEADER) -> Array:
        """(len(traces), size) bytes, in the byte order `layout.endian`."""
        headers = np.empty((len(traces), size), np.uint8)
        offsets = self.layout.start + traces * self.layout.trace_bytes
        for odd, extra in self.layout.odd:
            offsets += extra * (traces > odd)
        with self.path.open("rb", buffering=0) as file:
            for header, offset in zip(headers, offsets.tolist(), strict=True):
                file.seek(offset)
                file.readinto(header.data)
        return headers.view(np.uint16).byteswap().view(np.uint8) if self.layout.pairs else headers

    @cached_property
    def extended(self) -> bool:
        """Whether the traces have revision 2's Trace Header Extension 1."""
        if self.layout.headers == 1:
            return False
        name = self.raw_headers(np.zeros(1, int), 2 * TRACE_HEADER)[0, -len(_EXTENSION_1) :].tobytes()
        return sorted(name) in (sorted(_EXTENSION_1), sorted(_EXTENSION_1.decode().encode("cp037")))

    def headers(self, traces: Array | None = None) -> "Headers":
        """Of some traces, or of all."""
        headers = Headers(self, np.arange(self.count) if traces is None else traces)
        if traces is None:
            self._trace_intervals = set(np.unique(headers.field(Field.INTERVAL)).tolist())
            counts = headers.field(Field.SAMPLES) & 0xFFFF
            counts[[number for number, _ in self.layout.odd]] = 0
            if np.ptp(counts) and len(odd := np.flatnonzero((counts != self.samples) & (counts != 0))):
                note = f"trace {odd[0] + 1:,} claims {counts[odd[0]]:,} samples, and is read with {self.samples:,}"
                self.notes = (*self.layout.notes, f"{note}, as the file's size shows that all have")
        return headers

    def intervals(self) -> list[float]:
        if "_trace_intervals" not in vars(self):
            self.headers()
        # Trace headers hold whole microseconds only.
        found = {self.interval} | {interval for interval in self._trace_intervals if abs(interval - self.interval) >= 1}
        return sorted(interval / 1e6 for interval in found if interval > 0)


class Headers:
    """Trace headers, read in one pass. Only the 4-byte words that differ among the traces take memory."""

    def __init__(self, file: SegyTraces, traces: Array) -> None:
        self._file, self._count = file, len(traces)
        size = TRACE_HEADER * (1 + file.extended)
        self._first = file.raw_headers(traces[:1], size).view(np.uint32)[0]
        self._varying: dict[int, Array] = {}
        for batch in batches(len(traces), size, 4_000_000):
            words = file.raw_headers(traces[batch], size).view(np.uint32)
            for column in np.flatnonzero((words != self._first).any(axis=0)).tolist():
                if column not in self._varying:
                    self._varying[column] = np.full(len(traces), self._first[column])
                self._varying[column][batch] = words[:, column]

    def field(self, byte: int) -> Array:
        """One whole-number field of every trace; zeros for a field of an extension that the file lacks."""
        values = self._values(byte, f"i{WIDTHS.get(byte, 4)}").astype(np.int64)
        if byte == Field.RECORD and self._file.extended:
            long = self._values(Field.LONG_RECORD, "i8")
            return np.where(long != 0, long, values)
        return values

    def may_vary(self, byte: int) -> bool:
        """Quick to tell, and never False for a field that does."""
        return byte == Field.RECORD or any(word in self._varying for word in _words(byte, WIDTHS.get(byte, 4)))

    def positions(self) -> tuple[Array, Array]:
        """Source and receiver (traces, 2) in metres, with the coordinate scalar applied; zero where not set."""
        stored = np.stack([self.field(Field.SOURCE_X + 4 * n) for n in range(4)], axis=1)
        xy = _scaled(stored, self._coordinate_scalar(stored)[:, None])
        if self._file.extended:
            long = np.stack([self._values(Field.LONG_SOURCE_X + 8 * n, "f8") for n in range(4)], axis=1)
            xy = np.where((long != 0) & (np.abs(long) < 1e12), long, xy)
        xy, units = xy.reshape(-1, 2, 2), int(np.median(self.field(Field.COORDINATE_UNITS)))
        xy = _from_angles(xy, units) if units in (2, 3, 4) and xy.any() else xy * self._file.metres_a_unit
        return xy[:, 0], xy[:, 1]

    def shot_points(self) -> Array:
        """With their scalar applied, if that leaves them whole."""
        points = _scaled(self.field(Field.SHOT_POINT), self._scalar(Field.SHOT_POINT_SCALAR))
        return self.field(Field.SHOT_POINT) if (points % 1).any() else points.astype(np.int64)

    def delays(self) -> Array:
        """Seconds from the shot to the first sample.

        Lag A runs from the first sample to the time break, and lag B from there to the shot. The recording delay
        spans both, so they count only in a file that gives none.
        """
        delays = self.field(Field.DELAY)
        if not delays.any():
            delays = -self.field(Field.LAG_A) - self.field(Field.LAG_B)
        return _scaled(delays, self._scalar(Field.TIME_SCALAR)) / 1000

    def stamps(self) -> Array:
        """(traces, 6): year, day of the year, hour, minute, second and nanosecond."""
        fields = Field.YEAR, Field.DAY, Field.HOUR, Field.MINUTE, Field.SECOND, Field.NANOSECOND
        return np.stack([self.field(byte) for byte in fields], axis=1)

    def _coordinate_scalar(self, stored: Array) -> Array:
        """One that is no power of ten is a leftover, if the offsets show that the coordinates need none."""
        scalar = self.field(Field.COORDINATE_SCALAR)
        if np.isin(np.abs(scalar), [0, *10 ** np.arange(5)]).all():
            return scalar
        distance, offset = np.hypot(*(stored[:, :2] - stored[:, 2:]).T).sum(), np.abs(self.field(Field.OFFSET)).sum()
        return 0 * scalar if abs(distance - offset) < 0.1 * offset else scalar

    def _scalar(self, byte: int) -> Array:
        """SU and revision 0 use these bytes for other things, so only a power of ten counts."""
        scalar = self.field(byte)
        return scalar * np.isin(np.abs(scalar), 10 ** np.arange(5)) * bool(self._file.layout.start)

    def _values(self, byte: int, kind: str) -> Array:
        dtype = np.dtype(ORDER[self._file.layout.endian] + kind)
        words = _words(byte, dtype.itemsize)
        if words.stop > len(self._first):
            return np.zeros(self._count, dtype)
        raw = np.empty((self._count, len(words)), np.uint32)
        for column, word in enumerate(words):
            raw[:, column] = self._varying.get(word, self._first[word])
        return raw.view(np.uint8)[:, (byte - 1) % 4 :][:, : dtype.itemsize].view(dtype)[:, 0]


def _words(byte: int, size: int) -> range:
    return range((byte - 1) // 4, (byte + size + 2) // 4)


def _scaled(values: Array, scalar: Array) -> Array:
    """A positive scalar multiplies, and a negative one divides."""
    return values * np.maximum(scalar, 1) / np.maximum(-scalar, 1)


def _from_angles(angles: Array, units: int) -> Array:
    """Longitude and latitude (2: arc seconds, 3: degrees, 4: DDDMMSS) to metres, true near the survey's latitude."""
    if units == 4:
        size = np.abs(angles)
        angles = np.sign(angles) * (size // 10_000 * 3600 + size // 100 % 100 * 60 + size % 100)
    degrees = angles if units == 3 else angles / 3600
    latitude = np.median(degrees[degrees.any(axis=-1)][:, 1])
    require(abs(latitude) <= 90, "the coordinates are marked as angles (bytes 89-90) but are not; set that field to 1")
    return np.radians(degrees) * 6_371_000 * [np.cos(np.radians(latitude)), 1]
