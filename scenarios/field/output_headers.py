"""The headers of a SEG-Y or SU output: the input's own wherever it has them."""

from itertools import pairwise

import numpy as np
import segyio
from segyio import BinField, TraceField

from scenarios.errors import require
from scenarios.field.records import ContinuousRecord, CutRecords
from scenarios.formats.limits import MAX_SU_SAMPLES
from scenarios.formats.segy import SegyFile
from scenarios.formats.segy_layout import FILE_HEADER, IBM, IEEE, TEXT_HEADER, TRACE_HEADER, Layout
from scenarios.geometry.spread import ABSENT
from scenarios.survey import Array

_STARTS = sorted(set(segyio.tracefield.keys.values()))
_WIDTHS = {start: end - start for start, end in pairwise([*_STARTS, TRACE_HEADER + 1])}
_SWAPPED = np.concatenate([np.arange(start - 1, start - 1 + width)[::-1] for start, width in _WIDTHS.items()])
_MOST_SEGY_SAMPLES, _MOST_MICROSECONDS = 65_535, 32_767


class OutputHeaders:
    """An output in the input's format keeps its byte order; any other is big-endian.

    Attributes:
        origin: (output traces,) the input trace that lends each its header.
        place: (shots, receivers) the output trace of each deblended one, or ABSENT.
        untouched: the output traces that are copied as they are: auxiliary ones and those marked dead.
    """

    def __init__(self, records: CutRecords | ContinuousRecord, su: bool) -> None:
        volume, (shots, receivers, samples) = records.volume, records.shape
        self._input = volume.file if isinstance(volume.file, SegyFile) else None
        self._geometry, self._cut = records.geometry(), isinstance(records, CutRecords)
        index = volume.index()
        if self._input and self._cut:
            whole = index.size == volume.spread.index.size
            self.origin = np.arange(self._input.count) if whole else np.sort(index[index != ABSENT])
            self.place = np.where(volume.usable(), np.searchsorted(self.origin, index), ABSENT)
        else:
            self.origin = np.tile(index[(index != ABSENT).argmax(axis=0), np.arange(receivers)], shots)
            self.place = np.arange(shots * receivers).reshape(shots, receivers)
        self.untouched = np.setdiff1d(np.arange(len(self.origin)), self.place)
        kept = self._input.layout if self._input and bool(self._input.layout.start) != su else None
        if kept:
            self.layout = Layout(kept.endian, IBM if kept.code == IBM else IEEE, kept.start, len(self.origin), samples)
        else:
            self.layout = Layout("big", IEEE, 0 if su else FILE_HEADER, len(self.origin), samples)
        self._microseconds = round(volume.dt * 1e6)
        self._verbatim = bool(kept and self._cut and volume.file.intervals() == [volume.dt])
        most = MAX_SU_SAMPLES if su else _MOST_SEGY_SAMPLES
        fits = self._microseconds <= _MOST_MICROSECONDS and abs(self._microseconds - volume.dt * 1e6) < 1e-3
        require(
            self._verbatim or (fits and samples <= most),
            f"{'SU' if su else 'SEG-Y'} holds up to {most:,} samples, a whole number of microseconds apart (at most "
            f"{_MOST_MICROSECONDS:,}), not {samples:,} at {volume.dt * 1e6:g}; write an .npz",
        )
        self.file_header = b"" if su else self._file_header(self._input.file_header if self._input else b"")

    def of(self, traces: slice) -> Array:
        """(traces, 240) bytes."""
        headers = np.zeros((traces.stop - traces.start, TRACE_HEADER), np.uint8)
        if self._input:
            headers = self._input.raw_headers(np.maximum(self.origin[traces], 0))
            if self._input.layout.endian != self.layout.endian:
                headers = headers[:, _SWAPPED]
        fields = {} if self._input and self._cut else self._new_fields(np.arange(traces.start, traces.stop))
        if not self._verbatim:
            fields[TraceField.TRACE_SAMPLE_COUNT] = self.layout.samples
            fields[TraceField.TRACE_SAMPLE_INTERVAL] = self._microseconds
        order = ">" if self.layout.endian == "big" else "<"
        for start, values in fields.items():
            words = np.broadcast_to(values, len(headers)).astype(f"{order}i{_WIDTHS[start]}")
            headers[:, start - 1 : start - 1 + _WIDTHS[start]] = words.view(np.uint8).reshape(len(headers), -1)
        return headers

    def _new_fields(self, traces: Array) -> dict[int, Array | int]:
        """For traces that the input did not have. Those cut from a SEG-Y or SU record keep their receiver's fields."""
        geometry = self._geometry
        assert geometry.shot_ids is not None
        shot, receiver = np.divmod(traces, geometry.receivers)
        fields: dict[int, Array | int] = {
            TraceField.TRACE_SEQUENCE_LINE: traces + 1,
            TraceField.TRACE_SEQUENCE_FILE: traces + 1,
            TraceField.FieldRecord: geometry.shot_ids[shot],
        }
        if self._input:
            return fields
        source = geometry.source_xy[shot]
        group = np.broadcast_to(geometry.receiver_xy, (geometry.shots, geometry.receivers, 2))[shot, receiver]
        # Centimetres, where four bytes can hold them.
        scale = 100 if max(np.abs(geometry.source_xy).max(), np.abs(geometry.receiver_xy).max()) < 2e7 else 1
        coordinates = TraceField.SourceX, TraceField.SourceY, TraceField.GroupX, TraceField.GroupY
        fields.update(zip(coordinates, np.rint(scale * np.hstack([source, group])).T, strict=True))
        return fields | {
            TraceField.TraceNumber: receiver + 1,
            TraceField.TraceIdentificationCode: 1,
            TraceField.offset: np.rint(np.copysign(np.hypot(*(group - source).T), (group - source)[:, 0])),
            TraceField.SourceGroupScalar: -scale,
            TraceField.CoordinateUnits: 1,
        }

    def _file_header(self, original: bytes) -> bytes:
        fields = {(BinField.Format, 2): self.layout.code}
        if not self._verbatim:
            fields |= {(BinField.Interval, 2): self._microseconds, (BinField.Samples, 2): self.layout.samples}
            # Revision 2's long count and interval would override those two.
            fields |= {(BinField.ExtSamples, 12): 0}
        if not original:
            lines = {
                1: "DEBLENDED BY DEBLEND-BENCH",
                2: "SHOT IN BYTES 9-12",
                39: "SEG Y REV1",
                40: "END TEXTUAL HEADER",
            }
            original = segyio.tools.create_text_header(lines).encode("cp037") + bytes(FILE_HEADER - TEXT_HEADER)
            fields |= {(BinField.SEGYRevision, 1): 1, (BinField.TraceFlag, 2): 1, (BinField.MeasurementSystem, 2): 1}
        header = bytearray(original)
        for (start, width), value in fields.items():
            header[start - 1 : start - 1 + width] = value.to_bytes(width, self.layout.endian)
        return bytes(header)
