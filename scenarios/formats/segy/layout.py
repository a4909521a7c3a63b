"""Where the traces of a SEG-Y or SU file lie, and how well a guess at that fits the file.

Byte positions count from 1, as in the SEG-Y standard.
"""

from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from scenarios.errors import InputError, require
from scenarios.formats.contract import Endian, Floats
from scenarios.formats.segy.samples import IBM, IEEE, ORDER, SAMPLE_FORMATS, scrambled, true_floats
from scenarios.formats.segy.trace_header import TRACE_HEADER, Field
from scenarios.formats.shared.limits import require_possible
from scenarios.survey import Array

# The agreement of headers that neither support a layout nor contradict it.
NO_EVIDENCE = 0.5
_PROBED_TRACES, _PROBED_SAMPLES = 24, 2048


@dataclass(frozen=True)
class TraceLayout:
    """Traces of one length, one after another.

    Attributes:
        code: SEG-Y's sample format.
        start: the bytes before the first trace; 0 in SU.
        headers: 240-byte headers on each trace.
        trailer: the bytes of trailer records after the last trace.
        pairs: whether the file is big-endian with its bytes swapped in pairs.
        mixed: whether the samples have the other byte order than the headers.
        odd: the few traces of another length: each one's number, and the bytes that it has more.
        notes: where the headers were overruled.
    """

    endian: Endian
    code: int
    start: int
    samples: int
    traces: int = 0
    headers: int = 1
    trailer: int = 0
    pairs: bool = False
    mixed: bool = False
    odd: tuple[tuple[int, int], ...] = ()
    notes: tuple[str, ...] = ()

    @property
    def header_bytes(self) -> int:
        return TRACE_HEADER * self.headers

    @property
    def trace_bytes(self) -> int:
        return self.header_bytes + self.samples * SAMPLE_FORMATS[self.code][1]

    @property
    def sample_endian(self) -> Endian:
        return "big" if (self.endian == "big") != self.mixed else "little"

    def offset(self, trace: int) -> int:
        return self.start + trace * self.trace_bytes + sum(extra for odd, extra in self.odd if odd < trace)

    def noting(self, note: str) -> "TraceLayout":
        return replace(self, notes=(*self.notes, note))

    def __str__(self) -> str:
        order = "bytes swapped in pairs" if self.pairs else f"{self.endian}-endian"
        return f"{'SEG-Y' if self.start else 'SU'}, {order}, {SAMPLE_FORMATS[self.code][2]}"


def number(header: bytes, position: int, endian: Endian, size: int = 2, signed: bool = False) -> int:
    return int.from_bytes(header[position - 1 : position - 1 + size], endian, signed=signed)


def read_at(file: BinaryIO, offset: int, size: int, pairs: bool = False) -> bytes:
    file.seek(offset)
    raw = file.read(size)
    return np.frombuffer(raw, np.uint16, len(raw) // 2).byteswap().tobytes() if pairs else raw


def stated_at(file: BinaryIO, layout: TraceLayout, offset: int) -> tuple[int, int]:
    """The sample count and interval of the trace header at `offset`."""
    header = read_at(file, offset, TRACE_HEADER, layout.pairs)
    return number(header, Field.SAMPLES, layout.endian), number(header, Field.INTERVAL, layout.endian)


def second_counts(file: BinaryIO, layout: TraceLayout) -> list[int]:
    """Sample counts that a second trace header states just where they put it. The first may be the wrong one."""
    size, skipped = SAMPLE_FORMATS[layout.code][1], layout.start + layout.header_bytes + Field.SAMPLES - 1
    raw = np.frombuffer(read_at(file, skipped, size << 16, layout.pairs), np.uint8).astype(int)
    counts = np.arange(1, (len(raw) - 2) // size + 1)
    first, second = raw[size * counts], raw[size * counts + 1]
    stated = first << 8 | second if layout.endian == "big" else second << 8 | first
    return counts[stated == counts][:8].tolist()


def counted(file: BinaryIO, layout: TraceLayout, end: int) -> TraceLayout:
    """With as many traces as lie whole before `end`, less any at the end that are only padding."""
    traces = max(end - layout.start, 0) // layout.trace_bytes
    if any(stated_at(file, layout, layout.start)):
        while traces > 1 and _is_filler(read_at(file, layout.offset(traces - 1), min(layout.trace_bytes, 1 << 16))):
            traces -= 1
    return replace(layout, traces=traces)


def agreement(file: BinaryIO, layout: TraceLayout) -> float:
    """From 0 to 1: how far the places where the headers should be do repeat a sample count, or an interval."""
    if not layout.traces or not layout.samples:
        return -1.0
    stated = [stated_at(file, layout, layout.offset(trace)) for trace in probes(layout.traces)]
    stated = [pair for pair in stated if any(pair)]
    if len(stated) < 2:
        return NO_EVIDENCE
    most = max(max(Counter(filter(None, values)).values(), default=0) for values in zip(*stated, strict=True))
    return (most - 1) / (len(stated) - 1)


def probes(traces: int) -> list[int]:
    """The first few traces, and others from all over the file."""
    return sorted(
        {*range(min(traces, 4)), *np.linspace(0, traces - 1, min(traces, _PROBED_TRACES), dtype=int).tolist()}
    )


def accounted(path: Path, file: BinaryIO, layout: TraceLayout, end: int) -> TraceLayout:
    """`layout`, if its traces reach to `end` or are followed only by something that is not a trace."""
    require_possible(path, max(layout.traces, 1), layout.samples)
    last, support = layout.offset(layout.traces), agreement(file, layout)
    if not layout.odd and (last != end or support < NO_EVIDENCE):
        _require_one_length(path, file, layout, end)
    if last == end:
        return layout
    first, following = stated_at(file, layout, layout.start), stated_at(file, layout, last)
    if _is_filler(read_at(file, last, min(end - last, 1 << 16))):
        padded = support > NO_EVIDENCE or (support == NO_EVIDENCE and first[0] == layout.samples)
    else:
        is_trace = end - last < TRACE_HEADER or any(a == b != 0 for a, b in zip(first, following, strict=True))
        padded = support > NO_EVIDENCE and not is_trace
    whole, spare = divmod(end - layout.start, layout.trace_bytes)
    require(
        padded,
        f"{path} is cut short (truncated), or its header is wrong: after {whole:,} whole traces of "
        f"{layout.samples:,} samples, the last has {spare:,} of its {layout.trace_bytes:,} bytes; copy it again",
    )
    return layout.noting(f"the {end - last:,} bytes after the last trace are taken as padding, and left aside")


def sample_words(file: BinaryIO, layout: TraceLayout) -> Array:
    """(traces, samples) 4-byte words, from the middle of a few traces."""
    count = min(layout.samples, _PROBED_SAMPLES)
    skipped = layout.header_bytes + (layout.samples - count) // 2 * 4
    parts = (read_at(file, layout.offset(n) + skipped, 4 * count, layout.pairs) for n in probes(layout.traces))
    raw = b"".join(part.ljust(4 * count, b"\0") for part in parts)
    return np.frombuffer(raw, f"{ORDER[layout.sample_endian]}u4").reshape(-1, count).astype(np.uint32)


def with_true_samples(file: BinaryIO, layout: TraceLayout, floats: Floats | None) -> TraceLayout:
    """With the byte order and the kind that 4-byte floats really have. `floats` is the user's word on the kind."""
    if layout.code not in (IBM, IEEE):
        require(floats is None, f"data.floats is for 4-byte floats, not {SAMPLE_FORMATS[layout.code][2]}; leave it out")
        return layout
    words = sample_words(file, layout)
    if scrambled(words) > max(0.3, 3 * scrambled(words.byteswap())):
        layout, words = replace(layout, mixed=True), words.byteswap()
        layout = layout.noting(
            f"its headers and samples differ in byte order; the samples are read as {layout.sample_endian}-endian"
        )
    if floats:
        return replace(layout, code=IBM if floats == "ibm" else IEEE)
    if (code := true_floats(words, layout.code)) != layout.code:
        stated, found = ("IBM", "IEEE") if code == IEEE else ("IEEE", "IBM")
        return replace(layout, code=code).noting(
            f"its samples should be {stated} floats, but their bits are those of {found} floats, and are read so; "
            f"data.floats={stated.lower()} overrules that"
        )
    return layout


def _is_filler(raw: bytes) -> bool:
    """Blanks, text or zeros. A trace header has zeros among its other bytes."""
    return b"\0" not in raw.rstrip(b"\0")


def _require_one_length(path: Path, file: BinaryIO, layout: TraceLayout, end: int) -> None:
    """Step from header to header by the lengths that they state, and see if that leads to the end."""
    offset, first, odd, trace = layout.start, stated_at(file, layout, layout.start)[0], None, 0
    while offset < end and (samples := stated_at(file, layout, offset)[0]):
        trace += 1
        odd = odd or (samples != first and (trace, samples))
        offset += layout.header_bytes + samples * SAMPLE_FORMATS[layout.code][1]
    if odd and offset == end:
        raise InputError(
            f"{path}: trace {odd[0]} claims {odd[1]:,} samples and the first {first:,}, so its traces differ in "
            "length; pad them to one length"
        )
