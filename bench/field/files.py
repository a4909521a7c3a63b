"""From a blended file to a deblended one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from bench.config.fields import resolve
from bench.config.sources import digest
from bench.field.cluster import separating_code
from bench.field.corrected_times import write_corrected_times
from bench.field.saved_blocks import saved_beside
from bench.field.separation import FieldResult, Progress, Separation, separate
from scenarios.data.file import File
from scenarios.errors import require, require_positive
from scenarios.field import Records, open_records, output_path, writer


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
            times_table = write_corrected_times(output, records, result.diagnosis.treatment.timing)
    return replace(result, times_table=times_table)


def _identity(records: Records, file: BlendedFile, record_length: float | None, work: Separation) -> str:
    """A digest of all that the user chose, and of this project's code. Input files go by their size and time."""
    inputs = [path.stat() for path in (*records.paths, records.table.path) if path.is_file()]
    stamps = [(status.st_size, status.st_mtime_ns) for status in inputs]
    methods = {name: component.identity for name, component in work.components.items()}
    return digest(stamps, vars(file), record_length, vars(work.repair), methods, separating_code())
