"""A track of the benchmark: fixed recordings, their pins, and the scores that ship for them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bench.benchmark.pins import RECORDING, pins, recording_name, same_samples
from bench.config.grid import Grid, expand
from bench.config.trial import Trial
from bench.keys import Keys, Sweep
from reports.statistics.board import Board
from scenarios.data.named import NAMED, public_files
from scenarios.data.public_file import PublicFile
from scenarios.errors import require

# The method whose time is the unit.
YARDSTICK = "wiener"
_SHIPPED = Path(__file__).with_name("shipped")


@dataclass(frozen=True, eq=False, kw_only=True)
class Track:
    """Its trials are those of a study in conf/study, and never change.

    In shipped/, NAME_recordings.csv pins them, NAME_times.npz has their firing times, which NumPy need not draw alike
    for ever, and NAME_scores.csv has the built-in methods' entries.

    Attributes:
        number: of the benchmark that first had it.
        unit: what each of its data is. Every test and interval is over those.
        shootings: each way of shooting in the study, with its heading in tables.
        quick_data: a first look takes these, once.
        timed: the ways of shooting whose quick recordings a method is timed on.
        training: the data that a method may be trained and tuned on.
        also: the built-in methods that it has beside those of every board.
        home_of: the methods whose papers were written for such a survey.
    """

    name: str
    number: int = 2
    unit: str
    shootings: Mapping[str, str]
    quick_data: tuple[str, ...]
    timed: tuple[str, ...]
    training: tuple[str, ...]
    also: tuple[str, ...] = ()
    home_of: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return "Benchmark 1" if self.number == 1 else f"Benchmark {self.number}, track {self.name}"

    @property
    def study(self) -> str:
        return "benchmark_1" if self.number == 1 else f"track_{self.name}"

    @property
    def scores_file(self) -> Path:
        return _SHIPPED / f"{self.name}_scores.csv"

    @property
    def pins_file(self) -> Path:
        return _SHIPPED / f"{self.name}_recordings.csv"

    @property
    def times_file(self) -> Path:
        return _SHIPPED / f"{self.name}_times.npz"

    @cached_property
    def _times(self) -> dict[str, tuple[float, ...]]:
        """By the name of a recording. Empty until a new track is pinned."""
        if not self.times_file.exists():
            return {}
        with np.load(self.times_file) as archive:
            return {name: tuple(archive[name].tolist()) for name in archive}

    def shipped(self) -> pd.DataFrame:
        """The entries of the built-in methods."""
        return pd.read_csv(self.scores_file, keep_default_na=False, na_values=[""])

    def recordings(self, quick: bool = False) -> pd.DataFrame:
        """A row for each recording, with the pins of its `samples` and its `times`."""
        pinned = pd.read_csv(self.pins_file, dtype={"samples": str, "times": str})
        return pinned[pinned.data.isin(self.quick_data) & (pinned.seed == 0)] if quick else pinned

    def files(self, quick: bool = False) -> list[PublicFile]:
        """Those that its data are cut from."""
        return [file for name in self.recordings(quick).data.unique() for file in public_files(NAMED[name].survey)]

    def board(self, entries: pd.DataFrame, quick: bool = False, subject: str = "") -> Board:
        return Board(entries, self.recordings(quick), self.shootings, subject, self.unit)

    def grid(self, keys: Keys, quick: bool = False) -> Grid:
        """The trials of the methods that `keys` name."""
        narrowed = {"data": Sweep(self.quick_data), "seeds": 1} if quick else {}
        training = {} if self.number == 1 else {"train_on": self.training}
        grid = expand({"study": self.study, "name": "score", **training, **keys, **narrowed})
        return replace(grid, trials=[replace(one, times=self._times.get(recording_name(one))) for one in grid.trials])

    def is_timed(self, row: Mapping[Any, Any]) -> bool:
        """Whether a recording counts towards a method's time."""
        return row["data"] in self.quick_data and row["seed"] == 0 and row["shooting"] in self.timed

    def relative_time(self, trials: pd.DataFrame, yardstick: pd.DataFrame) -> float:
        """One method's total time on the timed recordings, over the yardstick's. NaN unless both finished them all."""
        expected, totals = len(self.quick_data) * len(self.timed), []
        for frame in (trials, yardstick):
            timed = [row["seconds"] for row in frame.to_dict("records") if row["status"] == "ok" and self.is_timed(row)]
            totals.append(sum(timed) if len(timed) == expected else np.nan)
        return float(f"{totals[0] / totals[1]:.3g}")

    def pins(self, trials: Sequence[Trial]) -> pd.DataFrame:
        return pins(trials, exact=self.number == 1)

    def require_pinned(self, trials: Sequence[Trial]) -> None:
        """Refuse recordings that are not the ones on which everyone else was scored."""
        for row in self.pins(trials).merge(self.recordings(), on=RECORDING, suffixes=("", "_pinned")).itertuples():
            is_same = same_samples(str(row.samples), str(row.samples_pinned), exact=self.number == 1)
            require(
                is_same and row.times == row.times_pinned,
                f"the {'firing times' if is_same else 'samples'} of {row.data}, {row.shooting}, seed {row.seed} differ "
                f"from those of benchmark {self.number}, so no score could be compared; reinstall deblend-bench",
            )
