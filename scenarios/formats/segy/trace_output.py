"""The traces of a SEG-Y or SU output, with the input's own headers wherever it has them."""

from dataclasses import replace
from pathlib import Path
from typing import BinaryIO

import numpy as np

from scenarios.errors import require
from scenarios.formats.contract import ABSENT, Output
from scenarios.formats.segy.layout import TraceLayout
from scenarios.formats.segy.samples import FLOATS, IBM, IEEE, ORDER, encode
from scenarios.formats.segy.trace_header import TRACE_HEADER, WIDTHS, Field
from scenarios.formats.segy.traces import CACHED_BYTES, SegyTraces
from scenarios.formats.shared.batches import batches, runs
from scenarios.formats.shared.limits import require_space
from scenarios.survey import Array

_SWAPPED = np.concatenate([np.arange(start - 1, start - 1 + width)[::-1] for start, width in WIDTHS.items()])
_MOST_MICROSECONDS = 32_767


class TraceOutput:
    """An output in the input's format keeps its byte order and its kind of floats; any other is big-endian IEEE.

    Args:
        start: the size of a new file header; 0 for SU.
        most_samples: that the format's two-byte count can give.

    Attributes:
        kept: the input, if it has the output's format.
        verbatim: whether its headers give the output's sample count and interval as they are.
    """

    def __init__(self, path: Path, output: Output, start: int, most_samples: int) -> None:
        self._output, (shots, receivers, samples) = output, output.shape
        source = output.sources[0]
        self._input = source if isinstance(source, SegyTraces) else None
        self._cut = self._input is not None and output.replaced is not None
        if self._cut:
            assert output.replaced is not None
            self._origin = np.arange(source.count) if output.whole else np.sort(output.origin[output.origin != ABSENT])
            self._place = np.where(output.replaced, np.searchsorted(self._origin, output.origin), ABSENT)
        else:
            self._place = np.arange(shots * receivers).reshape(shots, receivers)
        self.layout = TraceLayout("big", IEEE, start, samples, len(self._origin) if self._cut else self._place.size)
        self.kept = self._input if self._input and bool(self._input.layout.start) == bool(start) else None
        if self.kept:
            old = self.kept.layout
            code = IBM if old.code == IBM and start else IEEE
            self.layout = replace(self.layout, endian=old.endian, code=code, start=old.start)
            if self._cut:
                self.layout = replace(self.layout, headers=old.headers, trailer=old.trailer)
        self.microseconds = round(output.dt * 1e6)
        fits = self.microseconds <= _MOST_MICROSECONDS and abs(self.microseconds - output.dt * 1e6) < 1e-3
        fits &= samples <= most_samples
        same = bool(self.kept and self._cut and source.intervals() == [output.dt])
        self.verbatim = same and not (fits and source.notes)
        require(
            same or fits,
            f"{'SEG-Y' if start else 'SU'} holds up to {most_samples:,} samples, a whole number of microseconds apart "
            f"(at most {_MOST_MICROSECONDS:,}), not {samples:,} at {output.dt * 1e6:g}; write an .npz",
        )
        require_space(path, self.layout.offset(self.layout.traces))

    def copy_untouched(self, file: BinaryIO) -> None:
        """Auxiliary traces and those marked dead keep their samples."""
        untouched = np.ones(self.layout.traces, bool)
        untouched[self._place[self._place != ABSENT]] = False
        numbers = np.flatnonzero(untouched)
        for batch in batches(len(numbers), self.layout.trace_bytes):
            self._put(file, numbers[batch], self._output.sources[0].read(self._origin[numbers[batch]]))

    def write(self, file: BinaryIO, receivers: slice, data: Array) -> None:
        numbers, traces = self._place[:, receivers].ravel(), data.reshape(-1, self.layout.samples)
        for batch in batches(len(numbers), self.layout.trace_bytes, 4_000_000):
            wanted = numbers[batch] != ABSENT
            self._put(file, numbers[batch][wanted], traces[batch][wanted])

    def _put(self, file: BinaryIO, numbers: Array, traces: Array) -> None:
        layout = self.layout
        raw = np.empty((len(numbers), layout.trace_bytes), np.uint8)
        raw[:, : layout.header_bytes] = self._headers(numbers)
        for part in batches(len(numbers), layout.trace_bytes, CACHED_BYTES):
            raw[part, layout.header_bytes :] = encode(traces[part], layout.code, layout.endian)
        for rows, first in runs(numbers):
            file.seek(layout.offset(first))
            file.write(raw[rows].data)

    def _headers(self, numbers: Array) -> Array:
        if self._cut:
            assert self._input
            headers, fields = self._borrowed(self._input, self._origin[numbers]), {}
        else:
            headers, fields = np.zeros((len(numbers), TRACE_HEADER), np.uint8), self._new_fields(numbers)
            receivers = numbers % self._output.shape[1]
            for receiver in np.unique(receivers) if self._input else ():
                if isinstance(source := self._output.sources[receiver], SegyTraces):
                    headers[receivers == receiver] = self._borrowed(source, self._output.origin[[receiver]])
        if self._input and self._input.layout.code not in FLOATS:
            # The weighting was applied when the integers were read.
            fields[Field.WEIGHTING] = 0
        if not self.verbatim:
            fields |= {Field.SAMPLES: self.layout.samples, Field.INTERVAL: self.microseconds}
        for start, values in fields.items():
            words = np.broadcast_to(values, len(headers)).astype(f"{ORDER[self.layout.endian]}i{WIDTHS[start]}")
            headers[:, start - 1 : start - 1 + WIDTHS[start]] = words.view(np.uint8).reshape(-1, WIDTHS[start])
        return headers

    def _borrowed(self, source: SegyTraces, traces: Array) -> Array:
        headers = source.raw_headers(traces, self.layout.header_bytes)
        return headers if source.layout.endian == self.layout.endian else headers[:, _SWAPPED]

    def _new_fields(self, traces: Array) -> dict[int, Array | int]:
        """For traces that the input did not have. Those cut from a SEG-Y or SU record keep their receiver's fields."""
        labels, (shots, receivers, _) = self._output.labels, self._output.shape
        shot, receiver = np.divmod(traces, receivers)
        fields: dict[int, Array | int] = {Field.IN_LINE: traces + 1, Field.IN_FILE: traces + 1}
        fields[Field.RECORD] = labels["shot_ids"][shot]
        if self._input:
            # The receivers of several files may all be channel 1.
            several = self._output.sources[0] is not self._output.sources[-1]
            return (
                fields
                | dict.fromkeys([Field.LAG_A, Field.LAG_B, Field.DELAY], 0)
                | ({Field.CHANNEL: receiver + 1} if several else {})
            )
        source = labels["source_xy"][shot]
        group = np.broadcast_to(labels["receiver_xy"], (shots, receivers, 2))[shot, receiver]
        # Centimetres, where four bytes can hold them.
        scale = 100 if max(np.abs(labels[name]).max() for name in ("source_xy", "receiver_xy")) < 2e7 else 1
        coordinates = Field.SOURCE_X, Field.SOURCE_Y, Field.GROUP_X, Field.GROUP_Y
        fields.update(zip(coordinates, np.rint(scale * np.hstack([source, group])).T, strict=True))
        return fields | {
            Field.CHANNEL: receiver + 1,
            Field.KIND: 1,
            Field.OFFSET: np.rint(np.copysign(np.hypot(*(group - source).T), (group - source)[:, 0])),
            Field.COORDINATE_SCALAR: -scale,
            Field.COORDINATE_UNITS: 1,
        }
