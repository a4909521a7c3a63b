"""Writing deblended data a block of receivers at a time, in any format that can be read."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from scenarios.errors import InputError
from scenarios.field.records import Records
from scenarios.formats import files_of, formats, named_by
from scenarios.formats.contract import Write
from scenarios.paths import output_file, scratch_beside, writing_to
from scenarios.survey import Array


@contextmanager
def writer(path: str | Path, records: Records) -> Iterator[Write]:
    """`path` appears, or is replaced, only once the block has ended without an error. No input is ever replaced."""
    kind = named_by(Path(path))
    if kind is None or kind.write is None:
        known = ", ".join(extension for kind in formats() if kind.write for extension in kind.extensions)
        raise InputError(f"{path}: the extension must name the format; use one of {known}")
    inputs = [part for source in (*records.paths, records.table.path) if source.is_file() for part in files_of(source)]
    path = output_file(path, *inputs)
    with scratch_beside(path) as scratch, ExitStack() as stack:
        with writing_to(path):
            fill = stack.enter_context(kind.write(scratch, records.output()))

        def write(receivers: slice, data: Array) -> None:
            with writing_to(path):
                fill(receivers, data)

        yield write
        with writing_to(path):
            stack.close()
            scratch.replace(path)
