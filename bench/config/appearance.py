"""How figures look: keys of `report`, and the options of a study's `gathers` figure."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from scenarios.errors import require, require_within


@dataclass(frozen=True, kw_only=True)
class GatherOptions:
    """How gathers are shown.

    Attributes:
        clip: the percentile of the clean gather's magnitudes at which the grey scale ends.
        time_gain: gathers are multiplied by time to this power.
        error_gain: the factor on error panels. By default, the round one that best shows the smallest error.
        fk: also draw the f-k spectrum of each error.
        similarity: also draw the local similarity of each estimate and the noise that it removed.
    """

    clip: float = 99.0
    time_gain: float = 0.0
    error_gain: float | None = None
    fk: bool = False
    similarity: bool = False

    def __post_init__(self) -> None:
        require(50 <= self.clip <= 100, f"clip is a percentile from 50 to 100, such as 98, not {self.clip:g}")
        require(
            0 <= self.time_gain <= 4, f"time_gain is a power of time from 0 to 4, such as 1, not {self.time_gain:g}"
        )
        require_within(self, "error_gain", 0.01, 1e4)


@dataclass(frozen=True)
class Appearance:
    """What `report` asks of all the figures.

    Attributes:
        columns: how many of a journal's columns each spans.
        gathers: the keys of GatherOptions that were given, which win over a study's.
    """

    columns: int = 2
    gathers: Mapping[str, Any] = field(default_factory=dict)
