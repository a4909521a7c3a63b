"""Seismic Unix: SEG-Y's traces in IEEE floats, with no file header and in the byte order of the writer's machine."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

from scenarios.errors import InputError, require
from scenarios.formats.contract import Endian, Format, Output, Reading, Write
from scenarios.formats.segy.layout import (
    NO_EVIDENCE,
    TraceLayout,
    accounted,
    agreement,
    counted,
    number,
    read_at,
    sample_words,
    second_counts,
    with_true_samples,
)
from scenarios.formats.segy.odd_lengths import with_odd_traces
from scenarios.formats.segy.samples import IEEE, ORDER, scrambled
from scenarios.formats.segy.trace_header import TRACE_HEADER, Field
from scenarios.formats.segy.trace_output import TraceOutput
from scenarios.formats.segy.traces import SegyTraces

# Other programs read the two-byte count as signed.
_MOST_WRITTEN_SAMPLES = 32_767


def _owns(path: Path) -> bool:
    """SU has no mark of its own, so the headers must repeat, or one trace must fill the file."""
    with path.open("rb") as file:
        try:
            layout = _layout(path, file, None)
        except InputError:
            return False
        return agreement(file, layout) > NO_EVIDENCE or layout.trace_bytes == path.stat().st_size


def _open(path: Path, reading: Reading) -> SegyTraces:
    with path.open("rb") as file:
        return SegyTraces(path, with_true_samples(file, _layout(path, file, reading.endian), reading.floats))


def _layout(path: Path, file: BinaryIO, endian: Endian | None) -> TraceLayout:
    size, first = path.stat().st_size, read_at(file, 0, TRACE_HEADER)
    require(size > TRACE_HEADER, f"{path} has only {size} bytes, so no traces: it is cut short or not SU")
    orders = [endian] if endian else list(ORDER)
    stated = [TraceLayout(order, IEEE, 0, number(first, Field.SAMPLES, order)) for order in orders]
    layouts = [counted(file, layout, size) for layout in stated]
    if not any(agreement(file, layout) > NO_EVIDENCE for layout in layouts):
        others = [counted(file, replace(own, samples=n), size) for own in stated for n in second_counts(file, own)]
        layouts += [own for own in others if agreement(file, own) > NO_EVIDENCE and size % own.trace_bytes == 0]

    def evidence(layout: TraceLayout) -> tuple[float, ...]:
        """A count such as 1028 reads the same both ways. The right way makes counters small, and floats sane."""
        if (support := agreement(file, layout)) < 0:
            return (support,)
        last = read_at(file, layout.offset(layout.traces - 1), TRACE_HEADER)
        bits = sum(number(last, byte, layout.endian, 4, True).bit_length() for byte in range(1, Field.KIND, 4))
        return support, size % layout.trace_bytes == 0, -bits, -scrambled(sample_words(file, layout))

    layout = max(layouts, key=evidence)
    require(
        layout.samples and layout.traces,
        f"{path} is not SU, or is cut short or damaged: its first header claims {layout.samples:,} samples a trace, "
        f"which does not fit its {size:,} bytes",
    )
    layout = accounted(path, file, with_odd_traces(path, file, layout, size), size)
    require(
        agreement(file, layout) >= NO_EVIDENCE,
        f"{path} is not {f'{endian}-endian ' if endian else ''}SU, or is damaged: its first header claims "
        f"{layout.samples:,} samples a trace, and no other header follows at that distance",
    )
    return layout


@contextmanager
def _write(path: Path, output: Output) -> Iterator[Write]:
    traces = TraceOutput(path, output, 0, _MOST_WRITTEN_SAMPLES)
    with path.open("wb") as file:
        traces.copy_untouched(file)
        yield partial(traces.write, file)


FORMAT = Format("SU", (".su",), _owns, _open, ("endian", "floats"), _write)
