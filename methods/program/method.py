"""Running the program on one recording."""

import os
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar, Literal

from methods.contract import Estimate, Span
from methods.program.exchange import NAMES, read_output, write_input
from scenarios import Recording
from scenarios.errors import InputError, require
from scenarios.paths import scratch_prefix

_MOST_ERROR_CHARACTERS = 1500


@dataclass(frozen=True, kw_only=True)
class Program:
    """Another program, in any language, between two files: 'method.command=[octave,separate.m]'.

    Attributes:
        command: the program and its arguments. It is run with no shell, and with the paths of its input and its output
            added at the end.
        format: of both files.
        parameters: numbers, text and lists to add to the input, by name.
        search: for `tune`, by parameter, a list of choices or `{low: 1, high: 9, log: true}`.
        depends_on: files that it opens under names which its command and script do not show.
        trained_on: the data that it has learned from.
    """

    command: tuple[str, ...]
    format: Literal["npz", "mat", "h5"] = "npz"
    parameters: Mapping[str, Any] = field(default_factory=dict)
    search: Mapping[str, Any] = field(default_factory=dict)
    depends_on: tuple[str, ...] = ()
    trained_on: tuple[str, ...] = ()

    runs_apart: ClassVar[bool] = True

    def __post_init__(self) -> None:
        require(self.command, "command is empty; write it like 'method.command=[octave,separate.m]'")
        require(
            shutil.which(self.command[0]),
            f"there is no program '{self.command[0]}' to run; install it or give its path, and list its arguments "
            "apart, as in 'method.command=[octave,separate.m]'",
        )
        for mapping in ("parameters", "search"):
            require(isinstance(getattr(self, mapping), Mapping), f"{mapping} must be a mapping, like {{gain:2}}")
        for name, value in self.parameters.items():
            is_free = str(name).isidentifier() and name not in (*NAMES, "file")
            require(is_free, f"a parameter cannot be called '{name}'; rename it")
            require(not isinstance(value, Mapping), f"the parameter '{name}' must be a number, text or a list")
        for name, own in self.search.items():
            is_span = isinstance(own, Mapping) and {"low", "high"} <= own.keys() <= {"low", "high", "log"}
            require(is_span or isinstance(own, list | tuple), f"search's {name} must be like [1,2] or {{low:1,high:9}}")

    @property
    def search_space(self) -> dict[str, Any]:
        spans = {name: Span(**own) if isinstance(own, Mapping) else own for name, own in self.search.items()}
        return {f"parameters.{name}": span for name, span in spans.items()}

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        with tempfile.TemporaryDirectory(prefix=scratch_prefix(os.getpid())) as folder:
            given, result, errors = (Path(folder, name) for name in (f"in.{self.format}", f"out.{self.format}", "log"))
            write_input(given, recording, self.parameters)
            # A file, since a pipe would stay open as long as any process that the program left behind.
            with errors.open("wb") as written:
                command = [*map(str, self.command), str(given), str(result)]
                status = subprocess.call(command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=written)
            with errors.open("rb") as log:
                # Only its end, or a talkative program would be charged for the memory that this takes.
                log.seek(max(errors.stat().st_size - 100 * _MOST_ERROR_CHARACTERS, 0))
                said = " ".join(log.read().decode(errors="replace").split())[-_MOST_ERROR_CHARACTERS:]
            if status:
                ending = f"was killed by signal {-status}" if status < 0 else f"exited with status {status}"
                raise InputError(f"{self.command[0]} {ending}: {said or 'it wrote nothing to its standard error'}")
            try:
                data = read_output(result)
            except InputError as error:
                raise InputError(f"{error}. It said: {said}" if said else str(error)) from None
        yield Estimate(data)
