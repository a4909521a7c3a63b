"""What a command asked for, which is what its report shows."""

from dataclasses import asdict, dataclass
from typing import Any

from bench.config.grid import Grid


@dataclass(frozen=True)
class Plan:
    """What the last command under a name asked for. A report shows these trials, in these versions, and no others.

    Attributes:
        trials: for each, its key under `trial` and its labels.
    """

    command: str
    description: str
    figures: list[dict[str, Any]]
    threshold: float
    trials: list[dict[str, Any]]

    @classmethod
    def of(cls, grid: Grid) -> "Plan":
        figures = [asdict(figure) for figure in grid.study.figures]
        trials = [{"trial": trial.key, **trial.labels} for trial in grid.trials]
        return cls(grid.command, grid.study.description, figures, grid.settings.threshold, trials)

    @property
    def swept(self) -> list[str]:
        """The dotted keys that the grid varies."""
        keys = (key for trial in self.trials for side in trial["phrases"].values() for key in side)
        return [key for key in dict.fromkeys(keys) if "." in key]
