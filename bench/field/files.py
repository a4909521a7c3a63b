"""From a blended file to a deblended one."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from bench.config.fields import resolve
from bench.field.corrected_times import write_corrected_times
from bench.field.separation import FieldResult, Progress, Separation, separate
from scenarios.data.file import File
from scenarios.errors import require, require_positive
from scenarios.field import open_records, writer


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
        output: in the format that its extension names. It appears only when it is complete.
        data_options: fields of BlendedFile.
        also: further files of a continuous record, one for each node.
    """
    file, output = BlendedFile.of(source, dt, data_options), Path(output).expanduser()
    with open_records(
        file, times, record_length, file.record_start, also=also, strict=False, mend=file.mend
    ) as records:
        with writer(output, records) as write:
            result = separate(records, write, work, file.block, progress)
        return replace(result, times_table=write_corrected_times(output, records, result.diagnosis.treatment.timing))
