"""Writing deblended data a block of receivers at a time, in any format that can be read."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from pathlib import Path

from scenarios.errors import InputError
from scenarios.field.records import Records
from scenarios.formats import files_of, formats, named_by
from scenarios.formats.contract import Output, Write
from scenarios.paths import output_file, scratch_beside, writing_to
from scenarios.survey import Array


def output_path(path: str | Path, records: Records) -> Path:
    """Where `path` leads, if it names a format that can be written, and no input."""
    _writer_of(Path(path))
    inputs = [part for source in (*records.paths, records.table.path) if source.is_file() for part in files_of(source)]
    return output_file(path, *inputs)


@contextmanager
def writer(path: str | Path, records: Records, folder: Path | None = None) -> Iterator[Write]:
    """`path` appears, or is replaced, only once the block has ended without an error. No input is ever replaced.

    Until then the output lies in `folder`, which must be on the same disk; by default, beside `path`.
    """
    write_format, path = _writer_of(Path(path)), output_path(path, records)
    with scratch_beside((folder or path.parent) / path.name) as scratch, ExitStack() as stack:
        with writing_to(path):
            fill = stack.enter_context(write_format(scratch, records.output()))

        def write(receivers: slice, data: Array) -> None:
            with writing_to(path):
                fill(receivers, data)

        yield write
        with writing_to(path):
            stack.close()
            scratch.replace(path)


def _writer_of(path: Path) -> Callable[[Path, Output], AbstractContextManager[Write]]:
    kind = named_by(path)
    if kind is None or kind.write is None:
        known = ", ".join(extension for kind in formats() if kind.write for extension in kind.extensions)
        raise InputError(f"{path}: the extension must name the format; use one of {known}")
    return kind.write
