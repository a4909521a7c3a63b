"""Bytes to traces and headers, and back. Each module here that has a `FORMAT` is a file format."""

import glob
import importlib
import pkgutil
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import cast

from scenarios.errors import InputError, require
from scenarios.formats.contract import Format, Reading, TraceFile
from scenarios.formats.segy.joined import JoinedTraces
from scenarios.formats.segy.traces import SegyTraces
from scenarios.formats.shared.arrays import ArrayFile
from scenarios.formats.shared.several import StackedArrays
from scenarios.paths import existing_file
from scenarios.text import in_natural_order


@cache
def formats() -> list[Format]:
    modules = (importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__))
    return [module.FORMAT for module in modules if hasattr(module, "FORMAT")]


def named_by(path: Path) -> Format | None:
    """The format that the extension stands for."""
    return next((kind for kind in formats() if path.suffix.lower() in kind.extensions), None)


def format_of(path: Path) -> Format | None:
    """By its content, since files get misnamed; else by its extension, so that its reader can say what is wrong."""
    named = named_by(path)
    return next((kind for kind in sorted(formats(), key=lambda kind: kind is not named) if kind.owns(path)), named)


def open_traces(path: Path, reading: Reading | None = None) -> TraceFile:
    kind, reading = format_of(path), reading or Reading()
    if kind is None:
        known = ", ".join(f"{kind.name} ({' '.join(kind.extensions)})" for kind in formats())
        raise InputError(f"{path}: neither its content nor its extension is that of a known format: {known}")
    for key, value in vars(reading).items():
        require(value is None or key in kind.keys, f"data.{key} does not apply to {path} ({kind.name}); leave it out")
    return kind.open(path, reading)


def open_shots(name: Path, paths: list[Path], reading: Reading) -> TraceFile:
    """Files of one format and a shot each, as one file that goes by `name`."""
    files = [open_traces(path, reading) for path in paths]
    first, advice = files[0], "; if each is the continuous record of a node, give --record-length to deblend"
    for file in files:
        both = f"{name} stands for {len(files):,} files, of which {first.path.name} and {file.path.name}"
        require(file.samples == first.samples, f"{both} have {first.samples:,} and {file.samples:,} samples{advice}")
        require(type(file) is type(first), f"{both} are not of one format")
    if isinstance(first, SegyTraces):
        return JoinedTraces(name, cast(list[SegyTraces], files))
    return StackedArrays(name, cast(list[ArrayFile], files))


def files_named(name: str | Path) -> list[Path]:
    """A file, the data files in a folder, or those that a glob matches, with node9 before node10."""
    path = Path(name).expanduser()
    if not str(name).strip() or path.is_file() or not (path.is_dir() or glob.has_magic(str(name))):
        return [existing_file(name)]
    matches = path.iterdir() if path.is_dir() else map(Path, glob.glob(str(path), recursive=True))  # noqa: PTH207
    found = [file for file in matches if file.is_file() and not file.name.startswith(".")]
    found.sort(key=lambda file: in_natural_order(str(file)))
    # Tables and notes often lie beside the data.
    kinds = {file: kind for file in found if (kind := named_by(file))}
    kinds = kinds or {file: kind for file in found if (kind := format_of(existing_file(file)))}
    require(kinds, f"{name} stands for no file of seismic data; check the path")
    examples = {kind.name: file for file, kind in kinds.items()}
    require(
        len(examples) == 1,
        f"{name} stands for files of several formats, such as {' and '.join(map(str, examples.values()))}; choose "
        f"one with a glob in quotes, such as '{min(kinds).with_stem('*')}'",
    )
    return [existing_file(file) for file in kinds]


def files_of(path: Path) -> list[Path]:
    """`path`, and any other file that holds a part of it."""
    with suppress(InputError, OSError):
        if kind := format_of(path):
            return [path, *kind.companions(path)]
    return [path]
