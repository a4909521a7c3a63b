"""SEG-Y or SU files of a shot each, read as one file."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from scenarios.errors import require
from scenarios.formats.segy.samples import ORDER
from scenarios.formats.segy.trace_header import TRACE_HEADER, Field
from scenarios.formats.segy.traces import SegyTraces
from scenarios.formats.shared.several import numbers_in_names, parts_of
from scenarios.survey import Array


class JoinedTraces(SegyTraces):
    """The files' traces one after another, under the first one's file header.

    A recorder may call every file's shot record 0 or 1. The shots then take the numbers in their files' names.
    """

    def __init__(self, path: Path, files: list[SegyTraces]) -> None:
        first, self._files = files[0], files
        for file in files:
            require(
                _header_form(file) == _header_form(first),
                f"{first.path} and {file.path} differ in the byte order or the number of their headers; "
                "export them alike",
            )
        self._firsts = np.cumsum([0, *(file.count for file in files)])
        layout = replace(first.layout, traces=int(self._firsts[-1]), trailer=0, odd=())
        super().__init__(path, layout, first.file_header, first.interval, first.metres_a_unit)
        notes = [f"in {file.path.name}, {note}" for file in files for note in file.notes][:3]
        self._records = None
        if len({numbers for file in files for numbers in _shot_numbers(file)}) == 1:
            self._records = numbers_in_names([file.path for file in files])
            advice = "; if they are one receiver's components, name one file at a time" if len(files) <= 4 else ""
            notes.append(f"no header tells its files' shots apart, so they are numbered by the files' names{advice}")
        self.notes = notes

    def __str__(self) -> str:
        return f"{len(self._files):,} files, {self.layout}"

    @property
    def paths(self) -> list[Path]:
        return [file.path for file in self._files]

    def read(self, traces: Array) -> Array:
        data = np.empty((len(traces), self.samples), np.float32)
        for number, rows, own in parts_of(traces, self._firsts):
            data[rows] = self._files[number].read(own)
        return data

    def raw_headers(self, traces: Array, size: int = TRACE_HEADER) -> Array:
        headers = np.empty((len(traces), size), np.uint8)
        for number, rows, own in parts_of(traces, self._firsts):
            headers[rows] = self._files[number].raw_headers(own, size)
            if self._records is not None:
                record = self._records[[number]].astype(f"{ORDER[self.layout.endian]}i4")
                headers[rows, Field.RECORD - 1 : Field.RECORD + 3] = record.view(np.uint8)
        return headers


def _header_form(file: SegyTraces) -> tuple[str, int]:
    return file.layout.endian, file.layout.headers


def _shot_numbers(file: SegyTraces) -> list[tuple[int, ...]]:
    """What the first trace and the last call their shot."""
    headers = file.headers(np.array([0, file.count - 1]))
    fields = (headers.field(byte).tolist() for byte in (Field.RECORD, Field.SOURCE_POINT, Field.SHOT_POINT))
    return list(zip(*fields, strict=True))
