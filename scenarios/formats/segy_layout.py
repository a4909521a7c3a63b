"""How a SEG-Y or SU file is laid out, worked out from its headers and its size.

segyio must be told the byte order, and blames the file size for most faults, so both are settled here first.
Byte positions count from 1, as in the SEG-Y standard.
"""

import logging
import struct
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, Literal, TypeAlias

import numpy as np
from segyio import BinField, TraceField

from scenarios.errors import InputError, require
from scenarios.formats.limits import MAX_SU_SAMPLES, require_possible

Endian: TypeAlias = Literal["big", "little"]

TEXT_HEADER, FILE_HEADER, TRACE_HEADER = 3200, 3600, 240
IBM, IEEE = 1, 5
# Format code: bytes a sample, and name.
_FORMATS = {
    IBM: (4, "IBM float"),
    IEEE: (4, "IEEE float"),
    6: (8, "IEEE double"),
    **{code: (size, f"{8 * size}-bit integer") for code, size in {8: 1, 3: 2, 2: 4, 9: 8}.items()},
    **{code: (size, f"{8 * size}-bit unsigned") for code, size in {16: 1, 11: 2, 10: 4, 12: 8}.items()},
}
_UNREADABLE = {4: "fixed point with gain", 7: "3-byte integer", 15: "3-byte unsigned"}
_ORDERS: tuple[Endian, Endian] = ("big", "little")
_EXTENDED_INTERVAL = 3273

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Layout:
    """`start` is the number of bytes before the first trace, which is 0 in SU; `code` is SEG-Y's sample format."""

    endian: Endian
    code: int
    start: int
    traces: int
    samples: int

    @property
    def trace_bytes(self) -> int:
        return TRACE_HEADER + self.samples * _FORMATS[self.code][0]

    def __str__(self) -> str:
        return f"{'SEG-Y' if self.start else 'SU'}, {self.endian}-endian, {_FORMATS[self.code][1]}"


def number(header: bytes, position: int, endian: Endian, size: int = 2, signed: bool = False) -> int:
    return int.from_bytes(header[position - 1 : position - 1 + size], endian, signed=signed)


def find_layout(path: Path, su: bool, endian: Endian | None = None) -> Layout:
    """The layout in the format that the extension names, or else in the other one, as files get misnamed."""
    orders = (endian,) if endian else _ORDERS
    errors = []
    with path.open("rb") as file:
        for read in (_su_layout, _segy_layout) if su else (_segy_layout, _su_layout):
            try:
                return read(path, file, orders)
            except InputError as error:
                errors.append(error)
    raise errors[0]


def binary_interval(header: bytes, endian: Endian) -> float:
    """Microseconds, from the file header; not above 0 where it gives none."""
    extended = struct.unpack_from(">d" if endian == "big" else "<d", header, _EXTENDED_INTERVAL - 1)[0]
    if _is_revision_2(header) and 1e-3 < extended < 1e6:
        return extended
    return number(header, BinField.Interval, endian, signed=True)


def _is_revision_2(header: bytes) -> bool:
    """Little-endian writers disagree on which of the two bytes is the major number."""
    return 2 in (header[BinField.SEGYRevision - 1], header[BinField.SEGYRevision])


def _segy_layout(path: Path, file: BinaryIO, orders: tuple[Endian, ...]) -> Layout:
    size, header = path.stat().st_size, _read(file, 0, FILE_HEADER)
    require(size >= FILE_HEADER, f"{path} has {size:,} bytes, fewer than a SEG-Y header: it is cut short or not SEG-Y")
    # A format code is below 256, so it is valid in one byte order at most.
    codes = {endian: number(header, BinField.Format, endian) for endian in orders}
    endian = min(codes, key=codes.__getitem__)
    code = codes[endian]
    require(code not in _UNREADABLE, f"{path} holds {_UNREADABLE.get(code)} samples; convert them to IEEE float")
    require(
        code in _FORMATS,
        f"{path} is not {'' if len(orders) > 1 else endian + '-endian '}SEG-Y, or its binary header is damaged: "
        f"the sample format (bytes 3225-3226) is {code}, which is not a known code",
    )
    extended = number(header, BinField.ExtendedHeaders, endian, signed=True)
    start = FILE_HEADER + TEXT_HEADER * extended
    require(
        FILE_HEADER <= start <= size,
        f"{path} claims {extended} extended text headers, which its {size:,} bytes cannot hold; "
        "put their true number in bytes 3505-3506",
    )
    require(size > start, f"{path} has file headers but no traces; export it again with its data")
    samples = number(header, BinField.Samples, endian)
    if not samples or _is_revision_2(header):
        # segyio writes this count big-endian even in a little-endian file, so both orders are tried.
        long = [number(header, BinField.ExtSamples, order, 4) for order in (endian, "big")]
        samples = min(long, key=lambda count: (size - start) % Layout(endian, code, 0, 1, count).trace_bytes) or samples
    in_trace = _samples_at(file, start, endian)
    layout = Layout(endian, code, start, 1, samples)
    traces, spare = divmod(size - start, layout.trace_bytes)
    by_traces = Layout(endian, code, start, 1, in_trace)
    if in_trace and in_trace != samples:
        fits = (size - start) % by_traces.trace_bytes == 0
        if fits and (spare or not samples):
            layout, (traces, spare) = by_traces, divmod(size - start, by_traces.trace_bytes)
        if not spare and samples < 1 << 16:
            _log.warning(
                "%s: the binary header claims %d samples a trace and the trace headers %d; the file's size shows %d",
                path.name,
                samples,
                in_trace,
                layout.samples,
            )
    return _filled(path, file, layout, traces, spare)


def _su_layout(path: Path, file: BinaryIO, orders: tuple[Endian, ...]) -> Layout:
    size = path.stat().st_size
    require(size > TRACE_HEADER, f"{path} has only {size} bytes, so no traces: it is cut short or not SU")
    layouts = [Layout(endian, IEEE, 0, 1, _samples_at(file, 0, endian)) for endian in orders]

    def evidence(layout: Layout) -> tuple[bool, bool, bool, float]:
        repeated = _samples_at(file, layout.trace_bytes, layout.endian) == layout.samples
        return repeated, size % layout.trace_bytes == 0, layout.trace_bytes <= size, _plausibility(file, layout)

    layout = max(layouts, key=evidence)
    require(
        layout.samples and (layout.trace_bytes == size or _samples_at(file, layout.trace_bytes, layout.endian)),
        f"{path} is not SU, or is cut short or damaged: its first header claims {layout.samples:,} samples a trace, "
        f"which does not fit its {size:,} bytes",
    )
    layout = _filled(path, file, layout, *divmod(size, layout.trace_bytes))
    require(
        layout.samples <= MAX_SU_SAMPLES,
        f"{path} has {layout.samples:,} samples a trace; the limit for SU is {MAX_SU_SAMPLES:,}, so use SEG-Y",
    )
    return layout


def _filled(path: Path, file: BinaryIO, layout: Layout, traces: int, spare: int) -> Layout:
    """`layout` with its number of traces, if they fill the file exactly."""
    require_possible(path, max(traces, 1), layout.samples)
    # SU has no other source of its trace length. In SEG-Y a cropped file often keeps stale counts in its traces.
    if spare or not layout.start:
        first = _samples_at(file, layout.start, layout.endian)
        for trace in range(traces if spare else min(traces, 2)):
            samples = _samples_at(file, layout.start + trace * layout.trace_bytes, layout.endian)
            require(
                samples == first,
                f"{path}: trace {trace + 1} claims {samples:,} samples and the first {first:,}, so its traces differ "
                "in length or it is damaged; pad them to one length",
            )
    require(
        not spare,
        f"{path} is cut short (truncated), or its header is wrong: after {traces:,} whole traces of "
        f"{layout.samples:,} samples, the last has {spare:,} of its {layout.trace_bytes:,} bytes; copy it again",
    )
    return Layout(layout.endian, layout.code, layout.start, traces, layout.samples)


def _plausibility(file: BinaryIO, layout: Layout) -> float:
    """Settles counts such as 1028 that read the same both ways: swapped floats have exponents all over the range."""
    raw = _read(file, 0, 1 << 18)
    words = np.frombuffer(raw, ">u4" if layout.endian == "big" else "<u4", len(raw) // 4)
    words = words[np.arange(len(words)) % (layout.trace_bytes // 4) >= TRACE_HEADER // 4]
    exponents = (words[words != 0] >> 23) & 0xFF
    return float(np.mean((exponents > 60) & (exponents < 190))) if len(exponents) else 0.0


def _samples_at(file: BinaryIO, offset: int, endian: Endian) -> int:
    return number(_read(file, offset, TRACE_HEADER), TraceField.TRACE_SAMPLE_COUNT, endian)


def _read(file: BinaryIO, offset: int, size: int) -> bytes:
    file.seek(offset)
    return file.read(size)
