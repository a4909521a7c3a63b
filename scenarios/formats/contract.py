"""What a file format is, what its reader gives, and what its writer is told."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, TypeAlias

from scenarios.survey import Array

Endian: TypeAlias = Literal["big", "little"]
Floats: TypeAlias = Literal["ibm", "ieee"]
# Takes a slice of the receivers and their (shots, receivers, samples).
Write: TypeAlias = Callable[[slice, Array], None]

# In place of a trace number.
ABSENT = -1


@dataclass(frozen=True)
class Reading:
    """What a user may settle about a file. `scenarios.data.file.File` describes each."""

    endian: Endian | None = None
    floats: Floats | None = None
    key: str | None = None
    axes: tuple[str, ...] | str | None = None


class TraceFile(ABC):
    """`count` traces of `samples` samples. Nothing is memory-mapped, so reading a part costs only that part.

    Attributes:
        notes: where the reader overruled a header, or passed over a part of the file.
        whole_seconds: whether its format has, as a rule, no place for the fraction of a second in a start time.
    """

    path: Path
    count: int
    samples: int
    notes: Sequence[str] = ()
    whole_seconds = False

    @property
    def paths(self) -> list[Path]:
        """The files that are read. Where there are several, `path` is the folder or the pattern that named them."""
        return [self.path]

    @abstractmethod
    def read(self, traces: Array) -> Array:
        """(len(traces), samples) in float32."""

    @abstractmethod
    def intervals(self) -> list[float]:
        """Every sample interval that the file gives, in seconds."""

    def close(self) -> None:  # noqa: B027
        """Release what reading has taken."""


@dataclass(frozen=True, eq=False)
class Output:
    """A file to be written, a block of receivers at a time.

    Attributes:
        shape: (shots, receivers, samples).
        array_shape: the same traces as an array holds them, which may have no receiver axis, or one of lines.
        labels: `shot_ids`, `source_xy` and `receiver_xy`.
        sources: the input file of each receiver.
        origin: the input trace that each one replaces, (shots, receivers), or ABSENT. For traces that are cut from
            a continuous record, (receivers,): a trace of each receiver.
        replaced: (shots, receivers), False where the input's trace is to be kept as it is.
        whole: whether all of the input was selected, so that its other traces are kept too.
    """

    shape: tuple[int, int, int]
    array_shape: tuple[int, ...]
    dt: float
    labels: dict[str, Array]
    sources: Sequence[TraceFile]
    origin: Array
    replaced: Array | None = None
    whole: bool = False


@dataclass(frozen=True)
class Format:
    """A module of this package that defines one as `FORMAT` is found. It imports its library only when it must.

    Attributes:
        extensions: in lower case, with their dots.
        owns: whether a file's content is of this format.
        keys: the fields of Reading that apply.
        write: given an empty file, yields the function that fills it.
        companions: the other files that hold a part of one.
    """

    name: str
    extensions: tuple[str, ...]
    owns: Callable[[Path], bool]
    open: Callable[[Path, Reading], TraceFile]
    keys: tuple[str, ...]
    write: Callable[[Path, Output], AbstractContextManager[Write]] | None = None
    companions: Callable[[Path], list[Path]] = lambda path: []


def first_bytes(path: Path, count: int) -> bytes:
    with path.open("rb") as file:
        return file.read(count)
