"""What it takes to read several files, of a shot each, as one."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from scenarios.errors import require
from scenarios.formats.shared.arrays import ArrayFile
from scenarios.survey import Array


def numbers_in_names(paths: list[Path]) -> Array:
    """The last number in the names that differs in every file; or else the files' order, from 0."""
    numbers = [[int(digits) for digits in re.findall(r"\d+", path.name)][::-1] for path in paths]
    for column in zip(*numbers, strict=False):
        if len(set(column)) == len(paths) and max(column) < 2**31:
            return np.array(column)
    return np.arange(len(paths))


def parts_of(traces: Array, firsts: Array) -> Iterator[tuple[int, Array, Array]]:
    """For each file that holds some of `traces`: its number, where they lie in `traces`, and their numbers in it."""
    files = np.searchsorted(firsts, traces, "right") - 1
    order = np.argsort(files, kind="stable")
    for rows in np.split(order, np.flatnonzero(np.diff(files[order])) + 1):
        if len(rows):
            yield int(files[rows[0]]), rows, traces[rows] - firsts[files[rows[0]]]


class StackedArrays(ArrayFile):
    """Files of (receivers, samples), or of one trace, as (shots, receivers, samples)."""

    def __init__(self, path: Path, files: list[ArrayFile]) -> None:
        first, self._files = files[0], files
        for file in files:
            require(
                len(file.shape) <= 2, f"{file.path} has shape {file.shape}, which is more than a shot; name one file"
            )
            require(
                file.shape == first.shape,
                f"{first.path} has shape {first.shape} and {file.path} {file.shape}; give all the same receivers",
            )
        self.kind = f"{len(files):,} files, {first.kind}"
        super().__init__(path, first.stored._replace(shape=(len(files), *first.shape)), None)
        self.notes = list(dict.fromkeys(note for file in files for note in file.notes))[:3]
        if first.axes:
            self.axes = ("shot", "receiver", "time") if len(self.shape) == 3 else ("shot", "time")

    @property
    def paths(self) -> list[Path]:
        return [file.path for file in self._files]

    def as_stored(self, names: list[str]) -> list[str]:
        """`axes` names those of one file."""
        return self._files[0].as_stored(names[1:])

    def read(self, traces: Array) -> Array:
        data = np.empty((len(traces), self.samples), np.float32)
        for number, rows, own in parts_of(traces, self._files[0].count * np.arange(len(self._files))):
            data[rows] = self._files[number].read(own)
            # A packed file holds a temporary one open, and there may be thousands.
            self._files[number].close()
        return data

    def beside(self, name: str) -> Array | None:
        values = [value for file in self._files if (value := file.beside(name)) is not None]
        whole = len(values) == len(self._files) and len({value.shape for value in values}) == 1
        if name == "shot_ids":
            ids = np.ravel(values) if whole else np.zeros(0)
            return ids if len(np.unique(ids)) == len(ids) == len(self._files) else numbers_in_names(self.paths)
        if not whole:
            return None
        if name.startswith("source"):
            return np.stack(values).reshape(len(values), -1).squeeze()
        return values[0] if (np.stack(values) == values[0]).all() else np.stack(values)
