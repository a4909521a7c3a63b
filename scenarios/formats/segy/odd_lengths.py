"""Finding the traces again after one that is longer or shorter than the rest, whether or not its header says so."""

from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

from scenarios.errors import require
from scenarios.formats.segy.layout import TraceLayout, agreement, read_at, stated_at
from scenarios.formats.segy.samples import SAMPLE_FORMATS
from scenarios.formats.segy.trace_header import Field

_MOST_ODD_SHARE = 0.25


def with_odd_traces(path: Path, file: BinaryIO, layout: TraceLayout, end: int) -> TraceLayout:
    """`layout`, with the few traces of another length that its headers show, if there are any."""
    interval, size = stated_at(file, layout, layout.start)[1], SAMPLE_FORMATS[layout.code][1]
    is_regular = layout.offset(layout.traces) == end and agreement(file, layout) == 1
    if is_regular or not (interval and 0 < layout.samples < 1 << 16):
        return layout
    offset, traces, odd = layout.start, 0, dict[int, int]()
    while length := _length(file, layout, offset, end, interval):
        if length != layout.trace_bytes:
            odd[traces] = length - layout.trace_bytes
        offset, traces = offset + length, traces + 1
    # Where many differ, it is the layout that is wrong, or the file has no one length at all.
    if not odd or len(odd) > _MOST_ODD_SHARE * traces:
        return layout
    number, extra = next(iter(odd.items()))
    require(
        not any(extra % size for extra in odd.values()),
        f"{path} is damaged: from trace {number + 2:,} on, its traces are {abs(extra):,} bytes out of place; "
        "copy or export it again",
    )
    others = f", as do {len(odd) - 1:,} more" if len(odd) > 1 else ""
    return replace(layout, traces=traces, odd=tuple(odd.items())).noting(
        f"trace {number + 1:,} differs in length{others}: it has {layout.samples + extra // size:,} samples, and is "
        f"cut or padded at its end to {layout.samples:,}"
    )


def _length(file: BinaryIO, layout: TraceLayout, offset: int, end: int, interval: int) -> int:
    """The bytes from the header at `offset` to the next; 0 if no whole trace is left."""
    count, own_interval = stated_at(file, layout, offset)
    stated = layout.header_bytes + count * SAMPLE_FORMATS[layout.code][1]
    for length in (layout.trace_bytes, stated) if count and own_interval == interval else (layout.trace_bytes,):
        if offset + length == end or (
            offset + length < end and stated_at(file, layout, offset + length)[1] == interval
        ):
            return length
    # A header is known by its sample count and its interval, which lie side by side.
    mark = layout.samples.to_bytes(2, layout.endian) + interval.to_bytes(2, layout.endian)
    after_header = offset + layout.header_bytes + Field.SAMPLES - 1
    found = read_at(file, after_header, 2 * layout.trace_bytes - layout.header_bytes, layout.pairs).find(mark)
    if found >= 0:
        return layout.header_bytes + found
    return layout.trace_bytes if offset + layout.trace_bytes <= end else 0
