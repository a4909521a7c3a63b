"""What a command asked for, which is what its report shows."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from typing import Any

from bench.config.grid import Grid, Trial

# The label that only extra trials have: the threshold that they were chosen for.
EXTRA_LABEL = "made_for_db"


@dataclass(frozen=True)
class Plan:
    """What the last command under a name asked for. A report shows these trials, in these versions, and no others.

    Attributes:
        trials: for each, its key under `trial` and its labels.
        extra: the same for trials that only check a figure, and are in no table. None until they have been chosen.
    """

    command: str
    description: str
    figures: list[dict[str, Any]]
    threshold: float
    trials: list[dict[str, Any]]
    extra: list[dict[str, Any]] | None = None

    @classmethod
    def of(cls, grid: Grid) -> "Plan":
        figures = [asdict(figure) for figure in grid.study.figures]
        return cls(grid.command, grid.study.description, figures, grid.settings.threshold, _entries(grid.trials))

    def with_extra(self, trials: Sequence[Trial]) -> "Plan":
        return replace(self, extra=_entries(trials))

    @property
    def checks(self) -> "Plan":
        """The extra trials, as a plan of their own."""
        return replace(self, trials=self.extra or [], extra=None)

    @property
    def swept(self) -> list[str]:
        """The dotted keys that the grid varies."""
        keys = (key for trial in self.trials for side in trial["phrases"].values() for key in side)
        return [key for key in dict.fromkeys(keys) if "." in key]


def _entries(trials: Sequence[Trial]) -> list[dict[str, Any]]:
    return [{"trial": trial.key, **trial.labels} for trial in trials]
