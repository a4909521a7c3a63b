"""What a method is, and what it yields."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol, TypeAlias

from scenarios.recording import Recording
from scenarios.survey import Array


class NotApplicable(Exception):
    """Raised by a method that cannot run on a Recording. The trial shows as n/a, with this reason."""


@dataclass(frozen=True, eq=False)
class Estimate:
    """One step of a method. It need stay valid only until the method is asked for the next.

    Attributes:
        data: (shots, receivers, samples) in float32, or a function that makes it, where that costs. The function
            may be skipped or called twice, must not change the method's state, and is timed for the last step only.
        notes: numbers and words to log with the trial, such as why it stopped. The last estimate's count.
        tables: named tables, each a mapping of columns, stored as CSV artifacts. The last estimate's count.
        explained: makes the part of `data` that the method's model explains, where it adds a residue to that.
    """

    data: Array | Callable[[], Array]
    notes: Mapping[str, float | str] = field(default_factory=dict)
    tables: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    explained: Callable[[], Array] | None = None

    def array(self) -> Array:
        return self.data() if callable(self.data) else self.data


@dataclass(frozen=True)
class Span:
    """A range for `deblend-bench tune` to search: whole numbers if both ends are."""

    low: float
    high: float
    log: bool = False


SearchSpace: TypeAlias = Mapping[str, Span | Sequence[Any]]


class Method(Protocol):
    """A frozen dataclass whose fields are its config.

    It may declare `search_space: ClassVar[SearchSpace]`, a Span or a list of choices for each field worth tuning.
    One that works from the true positions declares `takes_any_spacing: ClassVar[bool] = True`. It then always gets a
    line for each source, and is never run again for shots that lie off their stations.
    """

    def deblend(self, recording: Recording) -> Iterator[Estimate]:
        """Yield successive estimates; the last is the result."""
        ...
