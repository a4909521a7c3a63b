"""Writing deblended data a block of receivers at a time, in any format that can be read."""

import math
import shutil
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.lib import format as npy

from scenarios.errors import require
from scenarios.field.output_headers import OutputHeaders
from scenarios.field.records import ContinuousRecord, CutRecords
from scenarios.formats.batches import batches
from scenarios.formats.extensions import Format
from scenarios.formats.numpy import ArrayFile
from scenarios.formats.segy import open_with_segyio
from scenarios.formats.segy_layout import TRACE_HEADER
from scenarios.geometry.spread import ABSENT
from scenarios.paths import scratch_beside, writing_to
from scenarios.survey import Array

# Takes a slice of the receivers and their (shots, receivers, samples).
Write: TypeAlias = Callable[[slice, Array], None]
Records: TypeAlias = CutRecords | ContinuousRecord


@contextmanager
def writer(path: Path, kind: Format, records: Records) -> Iterator[Write]:
    """`path` appears, or is replaced, only once the block has ended without an error."""
    with scratch_beside(path) as scratch:
        opened = {"npy": _npy, "npz": _npz}.get(kind)
        with opened(scratch, records) if opened else _traces(scratch, kind == "su", records) as write:
            yield write
        with writing_to(path):
            scratch.replace(path)


@contextmanager
def _npy(path: Path, records: Records) -> Iterator[Write]:
    shots, receivers, samples = records.shape
    source = records.volume.file
    # An array that came with a receiver axis keeps it.
    has_axis = isinstance(source, ArrayFile) and len(source.shape) > (2 if isinstance(records, CutRecords) else 1)
    shape = records.shape if receivers > 1 or has_axis else (shots, samples)
    _require_space(path, 4 * math.prod(shape))
    with path.open("wb") as file:
        npy.write_array_header_1_0(file, {"descr": "<f4", "fortran_order": False, "shape": shape})
        start = file.tell()

        def write(block: slice, data: Array) -> None:
            with writing_to(path.parent):
                for shot, traces in enumerate(data):
                    file.seek(start + 4 * samples * (shot * receivers + block.start))
                    file.write(np.ascontiguousarray(traces, "<f4").data)

        yield write


@contextmanager
def _npz(path: Path, records: Records) -> Iterator[Write]:
    source, geometry = records.volume.file, records.geometry()
    member = source.member if isinstance(source, ArrayFile) else None
    beside = {"dt": records.volume.dt, "shot_ids": geometry.shot_ids}
    beside |= {"source_xy": geometry.source_xy, "receiver_xy": geometry.receiver_xy}
    _require_space(path, 8 * math.prod(records.shape))
    with scratch_beside(path) as data:
        with _npy(data, records) as write:
            yield write
        with writing_to(path.parent), zipfile.ZipFile(path, "w") as archive:
            archive.write(data, member or "data.npy")
            for name, value in beside.items():
                with archive.open(f"{name}.npy", "w") as stream:
                    npy.write_array(stream, np.asarray(value), allow_pickle=False)
            if member:
                _copy_other_members(source.path, archive)


def _copy_other_members(source: Path, archive: zipfile.ZipFile) -> None:
    """As bytes, so that whatever they hold is kept and is never loaded."""
    with zipfile.ZipFile(source) as original:
        for name in sorted(set(original.namelist()) - set(archive.namelist())):
            with original.open(name) as old, archive.open(name, "w", force_zip64=True) as new:
                shutil.copyfileobj(old, new)


@contextmanager
def _traces(path: Path, su: bool, records: Records) -> Iterator[Write]:
    """All the headers are laid down first, and segyio then fills in the samples."""
    headers = OutputHeaders(records, su)
    layout, volume = headers.layout, records.volume
    _require_space(path, layout.start + layout.traces * layout.trace_bytes)
    with writing_to(path.parent), path.open("wb") as file:
        file.write(headers.file_header)
        for batch in batches(layout.traces, layout.trace_bytes):
            traces = np.zeros((batch.stop - batch.start, layout.trace_bytes), np.uint8)
            traces[:, :TRACE_HEADER] = headers.of(batch)
            file.write(traces.data)
    with open_with_segyio(path, layout, "r+") as segy:

        def put(numbers: Array, traces: Array) -> None:
            with writing_to(path.parent):
                for number, trace in zip(numbers.tolist(), traces, strict=True):
                    if number != ABSENT:
                        # segyio converts a trace to the file's format in place.
                        segy.trace[number] = trace.copy()

        for batch in batches(len(headers.untouched), layout.trace_bytes):
            numbers = headers.untouched[batch]
            put(numbers, volume.file.read(headers.origin[numbers]))
        yield lambda block, data: put(headers.place[:, block].ravel(), data.reshape(-1, layout.samples))


def _require_space(path: Path, size: int) -> None:
    free = shutil.disk_usage(path.parent).free
    require(size < free, f"the output needs {size / 1e9:,.2f} GB, and {path.parent} has {free / 1e9:,.2f} GB free")
