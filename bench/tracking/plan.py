"""What a command asked for, which is what its report shows."""

import json
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, TypeAlias

from bench.config.figures import FigureSpec
from bench.config.grid import Grid
from bench.config.settings import Settings
from bench.config.trial import Trial
from bench.keys import build
from bench.results.labels import Labels
from reports.statistics.goal import Goal

# A trial's key, and its place in the grid.
Entry: TypeAlias = tuple[str, Labels]
Kind: TypeAlias = Literal["grid", "search", "benchmark"]


@dataclass(frozen=True)
class Plan:
    """What the last command under a name asked for. A report shows these trials, in these versions, and no others.

    Attributes:
        extra: trials that only check a figure, and are in no table. None until they have been chosen.
        threshold, metric, lower_is_better: its `goal`.
        refine: whether extra trials narrow the crossings of its maps.
    """

    trials: list[Entry]
    command: str = ""
    description: str = ""
    figures: tuple[FigureSpec, ...] = ()
    threshold: float = Settings.threshold
    extra: list[Entry] | None = None
    metric: str = Settings.metric
    lower_is_better: bool = False
    refine: bool = False

    @classmethod
    def of(cls, grid: Grid) -> "Plan":
        study = grid.study
        entries, refine = entries_of(grid.trials), grid.settings.refine
        return cls(entries, grid.command, study.description, study.figures, refine=refine, **vars(grid.goal))

    def with_extra(self, trials: Sequence[Trial]) -> "Plan":
        return replace(self, extra=entries_of(trials))

    @property
    def goal(self) -> Goal:
        return Goal(self.threshold, self.metric, self.lower_is_better)

    @property
    def kind(self) -> Kind:
        """A search chooses its trials by their scores, so their means say nothing."""
        if any(labels.doublings is not None for _, labels in self.trials):
            return "search"
        return "benchmark" if any(figure.kind == "benchmark" for figure in self.figures) else "grid"

    @property
    def swept(self) -> list[str]:
        """The dotted keys that the grid varies."""
        return list(dict.fromkeys(key for _, labels in self.trials for key in labels.swept))

    def to_json(self) -> bytes:
        def stored(entries: list[Entry]) -> list[dict[str, Any]]:
            return [{"trial": key, **labels.stored()} for key, labels in entries]

        lists = {"trials": stored(self.trials), "extra": self.extra and stored(self.extra)}
        return json.dumps(vars(self) | lists | {"figures": list(map(vars, self.figures))}).encode()

    @classmethod
    def read(cls, content: bytes) -> "Plan":
        plan = json.loads(content)
        for part in ("trials", "extra"):
            plan[part] = plan.get(part) and [(entry["trial"], Labels.read(entry)) for entry in plan[part]]
        return cls(**plan | {"figures": tuple(build(FigureSpec, figure) for figure in plan["figures"])})


def entries_of(trials: Sequence[Trial]) -> list[Entry]:
    return [(trial.key, trial.labels) for trial in trials]
