"""From a user's words to Records: which files, which table, and cut or continuous."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path

from scenarios.data.file import File
from scenarios.errors import require
from scenarios.field.continuous_record import ContinuousRecord
from scenarios.field.cut_records import CutRecords
from scenarios.field.faults import Mender
from scenarios.field.records import Records
from scenarios.firing import read_firing_table, table_of_times
from scenarios.firing.trace_headers import header_table, names_headers
from scenarios.formats import files_named
from scenarios.geometry.timeline import Timeline
from scenarios.survey import Array


@contextmanager
def open_records(
    file: File,
    times: str | Path | Array,
    record_length: float | None = None,
    record_start: float | str | None = None,
    array: Array | None = None,
    also: Sequence[str | Path] = (),
    strict: bool = True,
    mend: bool = True,
) -> Iterator[Records]:
    """Read the headers and the firing times, and log what was understood.

    Args:
        file: records cut at the firing times or, with `record_length` in seconds, a continuous record. Either may be
            a folder or a glob of files: one for each shot, or one for each node.
        times: a firing table, `headers`, or (shots,) seconds.
        record_start: the time of a continuous record's first sample, written as the table writes its times.
        array: to be read in place of the file.
        also: further files of those.
        strict: whether shots outside a continuous record are refused, or only reported in `Records.outside`.
        mend: whether to look for gaps, clipping, stuck channels, a constant offset and mains hum.
    """
    paths = [Path(file.path)] if array is not None else files_named(file.path)
    others = [path for name in also for path in files_named(name)]
    if isinstance(times, str | Path):
        table = None if names_headers(times) else read_firing_table(times)
    else:
        table = table_of_times(times)
    if record_length is None:
        require(record_start is None, "data.record_start is for a continuous record; give --record-length")
        with file.open(listed=table.shots if table else None, array=array, also=others) as volume:
            yield CutRecords(
                volume, table or header_table(volume.file.path, volume.shot_ids, volume.stamps()), Mender(mend)
            )
        return
    require(file.shot_range is None, "a continuous record's shots are those in the table; drop data.shot_range")
    require(table, "a continuous record's headers hold no firing times; give a firing table")
    assert table is not None
    with ExitStack() as stack:
        parts = (replace(file, path=str(path), receiver_range=None) for path in [*paths, *others])
        volumes = [stack.enter_context(part.open(continuous=True, array=array)) for part in parts]
        records = ContinuousRecord(
            Timeline(volumes, file.receiver_range), table, record_length, record_start, Mender(mend)
        )
        require(not (strict and records.outside), records.outside or "")
        yield records
