"""SEG-Y output. The input's file headers and trailers are kept, with whatever they say of the traces put right."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from scenarios.formats.contract import Output, Write
from scenarios.formats.segy.binary_header import FILE_HEADER, TEXT_HEADER, Binary, is_revision_2
from scenarios.formats.segy.layout import number, read_at
from scenarios.formats.segy.trace_output import TraceOutput

_MOST_SAMPLES = 65_535
_TEXT = {1: "DEBLENDED BY DEBLEND-BENCH", 2: "SHOT IN BYTES 9-12", 39: "SEG Y REV1", 40: "END TEXTUAL HEADER"}


@contextmanager
def write(path: Path, output: Output) -> Iterator[Write]:
    traces = TraceOutput(path, output, FILE_HEADER, _MOST_SAMPLES)
    layout = traces.layout
    with path.open("wb") as file:
        file.write(_file_header(traces))
        traces.copy_untouched(file)
        if traces.kept and layout.trailer:
            with traces.kept.path.open("rb") as source:
                file.seek(layout.offset(layout.traces))
                file.write(read_at(source, traces.kept.path.stat().st_size - layout.trailer, layout.trailer))
        yield partial(traces.write, file)


def _file_header(traces: TraceOutput) -> bytes:
    layout = traces.layout
    # (first byte, size): value
    fields: dict[tuple[int, int], int] = {(Binary.FORMAT, 2): layout.code}
    if traces.kept:
        original = traces.kept.file_header
    else:
        text = "".join(f"C{line:2} {_TEXT.get(line, ''):76}" for line in range(1, 41))
        original = text.encode("cp037") + bytes(FILE_HEADER - TEXT_HEADER)
        fields |= {(Binary.REVISION, 1): 1, (Binary.FIXED_LENGTH, 2): 1, (Binary.UNITS, 2): 1}

    def if_stated(start: int, size: int, value: int) -> None:
        if number(original, start, layout.endian, size):
            fields[start, size] = value

    if not traces.verbatim:
        fields |= {(Binary.INTERVAL, 2): traces.microseconds, (Binary.SAMPLES, 2): layout.samples}
        # Revision 2's long count and interval would overrule those two.
        fields[Binary.LONG_SAMPLES, 12] = 0
        if layout.start == FILE_HEADER:
            fields[Binary.TEXT_HEADERS, 2] = 0
    if is_revision_2(original):
        if_stated(Binary.BYTE_ORDER, 4, 0x01020304)
        if_stated(Binary.TRACES, 8, layout.traces)
        if_stated(Binary.FIRST_TRACE, 8, layout.start)
        if traces.kept and traces.kept.layout.pairs:
            fields[Binary.REVISION, 2] = 0x0200 | (1 in original[Binary.REVISION - 1 : Binary.REVISION + 1])
        if layout.headers == 1 and not traces.verbatim:
            fields[Binary.TRACE_HEADERS, 4] = 0
        if not layout.trailer:
            fields[Binary.TRAILERS, 4] = 0
    header = bytearray(original)
    for (start, size), value in fields.items():
        header[start - 1 : start - 1 + size] = value.to_bytes(size, layout.endian)
    return bytes(header)
