"""From a blended file to a deblended one, with its corrected firing times as a table beside it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from itertools import chain, count
from pathlib import Path
from typing import Any

import numpy as np

from bench.field.saved_blocks import saved_beside
from bench.field.separation import FieldResult, Progress, Separation, separate
from bench.identity.digests import digest
from bench.keys import resolve
from methods.repair.timing import Timing
from scenarios.data.file import File
from scenarios.errors import require, require_positive
from scenarios.field import Records, open_records, output_path, writer
from scenarios.paths import write_whole, writing_to

_HEADER = "shot,time_s,correction_ms,status"


@dataclass(frozen=True)
class BlendedFile(File):
    """The `data.*` keys of the deblend command.

    Attributes:
        record_start: the time of a continuous record's first sample, written as the firing table writes times.
        block: receivers that a method sees at once; by default as many as hold three million samples.
        mend: whether to look for gaps, clipping, stuck channels, a constant offset and mains hum, and mend them.
    """

    record_start: float | str | None = None
    block: int | None = None
    mend: bool = True

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "block")
        require(
            self.time_range is None, "every sample of a shot interferes with others, so deblend takes no time_range"
        )

    @classmethod
    def of(cls, path: str | Path, dt: float | None, options: Mapping[str, Any] | None) -> "BlendedFile":
        values = {**(options or {}), "path": str(path), **({} if dt is None else {"dt": dt})}
        return cls(**resolve(cls, values, "data."))


def deblend_file(
    source: str | Path,
    times: str | Path,
    output: str | Path,
    work: Separation,
    *,
    dt: float | None = None,
    record_length: float | None = None,
    data_options: Mapping[str, Any] | None = None,
    also: Sequence[str] = (),
    progress: Progress | None = None,
) -> FieldResult:
    """Deblend `source`, fired as the table `times` says, into `output`.

    Args:
        source: records cut at the firing times or, with `record_length` in seconds, a continuous record.
        output: in the format that its extension names. It appears only when it is complete. Until then its
            finished blocks are kept beside it, and the same call resumes from them.
        data_options: fields of BlendedFile.
        also: further files, one for each shot or node.
    """
    file, output = BlendedFile.of(source, dt, data_options), Path(output).expanduser()
    with open_records(
        file, times, record_length, file.record_start, also=also, strict=False, mend=file.mend
    ) as records:
        identity = _identity(records, file, record_length, work)
        with saved_beside(output_path(output, records), identity) as saved:
            with writer(output, records, saved.folder) as write:
                result = separate(records, write, work, file.block, progress, saved)
            times_table = _write_corrected_times(output, records, result.diagnosis.treatment.timing)
    return replace(result, times_table=times_table)


def _identity(records: Records, file: BlendedFile, record_length: float | None, work: Separation) -> str:
    """A digest of all that the user chose. Input files go by their size and time."""
    inputs = [path.stat() for path in (*records.paths, records.table.path) if path.is_file()]
    stamps = [(status.st_size, status.st_mtime_ns) for status in inputs]
    methods = {name: component.identity for name, component in work.components.items()}
    return digest(stamps, vars(file), record_length, vars(work.repair), methods)


def _write_corrected_times(output: Path, records: Records, timing: Timing | None) -> Path | None:
    """Only if there is something to say, or an earlier run's table would be left beside the new output."""
    path, table, ids = _free_path(output, records.table.path), records.table, records.shot_ids
    corrections, status = np.zeros(len(ids)), np.full(len(ids), "ok")
    if timing:
        corrections = records.as_input(timing.corrections)
        status = records.as_input(np.select([timing.unplaced, timing.slips != 0], ["doubtful", "slipped"], "ok"))
    if not (corrections.any() or (status != "ok").any() or path.exists()):
        return None
    times, sources = table.times_of(ids) + corrections, table.vessels_of(ids)
    lines = [_HEADER if sources is None else f"{_HEADER},source"]
    for row in np.flatnonzero(~np.isnan(times)):
        time = table.origin + Decimal(f"{times[row]:.6f}")
        source = "" if sources is None else f",{sources[row] + 1}"
        lines.append(f"{ids[row]},{time},{1e3 * corrections[row]:.3f},{status[row]}{source}")
    with writing_to(path):
        write_whole(path, "\n".join([*lines, ""]).encode())
    return path


def _free_path(output: Path, table: Path) -> Path:
    """OUT.times.csv, unless that is the input table or a file of the user's own."""

    def is_free(path: Path) -> bool:
        if not path.is_file() or (table.is_file() and path.samefile(table)):
            return not path.exists()
        with path.open("rb") as file:
            return file.read(len(_HEADER)) == _HEADER.encode()

    suffixes = chain([".times.csv"], (f".times.{number}.csv" for number in count(2)))
    return next(filter(is_free, map(output.with_suffix, suffixes)))
