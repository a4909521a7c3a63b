"""How a SEG-Y file is laid out: as its headers say, unless its size and its traces show otherwise."""

import struct
from dataclasses import replace
from itertools import count, product
from pathlib import Path
from typing import BinaryIO

from scenarios.errors import InputError, require
from scenarios.formats.contract import Endian, Reading
from scenarios.formats.segy.binary_header import FILE_HEADER, TEXT_HEADER, Binary, is_revision_2
from scenarios.formats.segy.layout import (
    TraceLayout,
    accounted,
    agreement,
    counted,
    number,
    read_at,
    stated_at,
    with_true_samples,
)
from scenarios.formats.segy.odd_lengths import with_odd_traces
from scenarios.formats.segy.samples import ORDER, SAMPLE_FORMATS
from scenarios.formats.segy.trace_header import TRACE_HEADER, Field
from scenarios.formats.segy.traces import SegyTraces

_WITH_GAIN = 4
_MARKS = {b"\1\2\3\4": "big", b"\4\3\2\1": "little", b"\2\1\4\3": "pairs"}
_FEET, _METRES_A_FOOT = 2, 0.3048
_TWO_BYTES = 1 << 16


def owns(path: Path) -> bool:
    with path.open("rb") as file:
        try:
            _layout(path, file, None)
        except InputError:
            return False
    return True


def open_segy(path: Path, reading: Reading) -> SegyTraces:
    with path.open("rb") as file:
        layout = with_true_samples(file, _layout(path, file, reading.endian), reading.floats)
        header = _file_header(file, layout.pairs) + read_at(file, FILE_HEADER, layout.start - FILE_HEADER)
    (interval,) = struct.unpack_from(ORDER[layout.endian] + "d", header, Binary.LONG_INTERVAL - 1)
    if not (is_revision_2(header) and 1e-3 < interval < 1e6):
        interval = number(header, Binary.INTERVAL, layout.endian, signed=True)
    feet = number(header, Binary.UNITS, layout.endian) == _FEET
    return SegyTraces(path, layout, header, interval, _METRES_A_FOOT if feet else 1.0)


def _file_header(file: BinaryIO, pairs: bool) -> bytes:
    return read_at(file, 0, TEXT_HEADER) + read_at(file, TEXT_HEADER, FILE_HEADER - TEXT_HEADER, pairs)


def _layout(path: Path, file: BinaryIO, endian: Endian | None) -> TraceLayout:
    """Every reading that some header suggests is tried against the traces. Among equals, the standard's wins."""
    size = path.stat().st_size
    require(size >= FILE_HEADER, f"{path} has {size:,} bytes, fewer than a SEG-Y header: it is cut short or not SEG-Y")
    coding = _coding(path, _file_header(file, False), endian)
    header = _file_header(file, coding.pairs)
    starts, headers = _starts(path, file, header, coding.endian), _trace_headers(header, coding.endian)
    require(size > starts[0], f"{path} has file headers but no traces; export it again with its data")
    trailers, traces = 0, 0
    if is_revision_2(header):
        trailers = number(header, Binary.TRAILERS, coding.endian, 4, signed=True)
        traces = number(header, Binary.TRACES, coding.endian, 8)
    options = []
    for start, blocks, trailer in product(starts, headers, dict.fromkeys([TEXT_HEADER * max(trailers, 0), 0])):
        frame = replace(coding, start=start, headers=blocks, trailer=trailer)
        for samples in _sample_counts(file, header, frame, size - trailer):
            options.append(counted(file, replace(frame, samples=samples), size - trailer))

    def evidence(layout: TraceLayout) -> tuple[float, bool, int]:
        support, span = agreement(file, layout), size - layout.trailer - layout.start
        # Headers that repeat at one distance also repeat at twice that distance.
        return support, span % layout.trace_bytes == 0, -layout.trace_bytes * (support == 1)

    layout = max(options, key=evidence)
    if trailers < 0 < traces <= layout.traces:
        layout = replace(layout, traces=traces, trailer=size - layout.offset(traces))
    layout = with_odd_traces(path, file, layout, size - layout.trailer)
    layout = accounted(path, file, layout, size - layout.trailer)
    stated = options[0]
    for differs, note in (
        (layout.start != stated.start, "the traces start right after the binary header, which claims otherwise"),
        (layout.headers != stated.headers, "the traces have fewer extra headers than bytes 3507-3510 allow"),
        (layout.trailer < stated.trailer, "it lacks the trailer records that bytes 3529-3532 claim"),
        (traces not in (0, layout.traces), f"it holds {layout.traces:,} traces, and bytes 3513-3520 claim {traces:,}"),
    ):
        layout = layout.noting(note) if differs else layout
    in_trace = stated_at(file, layout, layout.start)[0]
    in_binary = _binary_counts(header, layout.endian)
    if layout.samples not in in_binary or in_trace not in (0, layout.samples % _TWO_BYTES, min(layout.samples, 65_535)):
        return layout.noting(
            f"the binary header claims {in_binary[0]:,} samples a trace and the trace headers {in_trace:,}; "
            f"the file's size shows that there are {layout.samples:,}"
        )
    return layout


def _coding(path: Path, header: bytes, endian: Endian | None) -> TraceLayout:
    """The byte order and the sample format. A format code is below 256, so it is valid in one order at most."""
    codes = {order: number(header, Binary.FORMAT, order) for order in ([endian] if endian else ORDER)}
    order = min(codes, key=codes.__getitem__)
    code, mark = codes[order], _MARKS.get(header[Binary.BYTE_ORDER - 1 :][:4], order)
    require(code != _WITH_GAIN, f"{path} holds fixed point with gain samples; convert them to IEEE float")
    require(
        code in SAMPLE_FORMATS,
        f"{path} is not {f'{endian}-endian ' if endian else ''}SEG-Y, or its binary header is damaged: "
        f"the sample format (bytes 3225-3226) is {code}, which is not a known code",
    )
    if (mark, order) == ("pairs", "little"):
        return TraceLayout("big", code, FILE_HEADER, 0, pairs=True)
    layout = TraceLayout(order, code, FILE_HEADER, 0)
    if mark != order:
        return layout.noting(f"it is {order}-endian, whatever its byte-order mark (bytes 3297-3300) says")
    return layout


def _starts(path: Path, file: BinaryIO, header: bytes, endian: Endian) -> list[int]:
    """Where the first trace may be."""
    size, texts = path.stat().st_size, number(header, Binary.TEXT_HEADERS, endian, signed=True)
    offset = number(header, Binary.FIRST_TRACE, endian, 8) * is_revision_2(header)
    if texts == -1 and not offset:
        texts = _count_texts(file) or texts
    starts = [start for start in (offset, FILE_HEADER + TEXT_HEADER * texts) if FILE_HEADER <= start <= size]
    # Revision 0 leaves these bytes to the writer, and some fill them all.
    filled = header[Binary.REVISION - 1] > 2 or header[Binary.REVISION] > 2
    require(
        starts or filled,
        f"{path} claims {texts} extended text headers, which its {size:,} bytes cannot hold; "
        "put their true number in bytes 3505-3506",
    )
    return list(dict.fromkeys([FILE_HEADER, *starts] if filled else [*starts, FILE_HEADER]))


def _count_texts(file: BinaryIO) -> int:
    """Where their number is left open, the last extended text header is an EndText stanza."""
    for texts in count(1):
        record = read_at(file, FILE_HEADER + TEXT_HEADER * (texts - 1), TEXT_HEADER)
        if any("((seg:endtext))" in record.decode(code).lower().replace(" ", "") for code in ("latin-1", "cp037")):
            return texts
        if len(record) < TEXT_HEADER or texts > 32_767:
            break
    return 0


def _trace_headers(header: bytes, endian: Endian) -> list[int]:
    """How many each trace may have. Revision 2.0 counts the extra ones in four bytes, and 2.1 in the first two."""
    if not is_revision_2(header):
        return [1]
    minor = 1 in header[Binary.REVISION - 1 : Binary.REVISION + 1]
    extra = [number(header, Binary.TRACE_HEADERS, endian, size) for size in ((2, 4) if minor else (4, 2))]
    # The binary header gives only the most that a trace has.
    return list(dict.fromkeys(1 + blocks for blocks in [*extra, *range(min(max(extra), 4)), 0] if blocks < _TWO_BYTES))


def _binary_counts(header: bytes, endian: Endian) -> list[int]:
    """Revision 2's long count overrules the short one. segyio writes it big-endian even in a little-endian file."""
    short = number(header, Binary.SAMPLES, endian)
    long = [number(header, Binary.LONG_SAMPLES, order, 4) for order in (endian, "big")]
    return long if any(long) and (is_revision_2(header) or not short) else [short]


def _sample_counts(file: BinaryIO, header: bytes, frame: TraceLayout, end: int) -> list[int]:
    counts = [*_binary_counts(header, frame.endian), number(header, Binary.SAMPLES, frame.endian)]
    counts.append(stated_at(file, frame, frame.start)[0])
    if frame.headers > 1:
        counts.append(
            number(read_at(file, frame.start, 2 * TRACE_HEADER, frame.pairs), Field.LONG_SAMPLES, frame.endian, 4)
        )
    # One long trace, whose count has overflowed its two bytes.
    whole = (end - frame.start - frame.header_bytes) // SAMPLE_FORMATS[frame.code][1]
    if whole >= _TWO_BYTES and whole % _TWO_BYTES in counts:
        counts.append(whole)
    return list(dict.fromkeys(counts))
