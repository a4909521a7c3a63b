"""A track of the benchmark: fixed recordings, their pins, and the scores that ship for them."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bench.config.grid import Grid, expand
from bench.config.trial import Trial
from bench.keys import Keys, Sweep, unknown
from bench.trial.inputs import load, schedule_for
from scenarios import Schedule, Survey
from scenarios.data.gathers import TRAIN
from scenarios.errors import require

# The columns that name a recording.
RECORDING = ["data", "shooting", "seed"]
# The method whose time is the unit.
YARDSTICK = "wiener"
_HERE = Path(__file__).parent


@dataclass(frozen=True, eq=False)
class Track:
    """Its trials are those of conf/study/benchmark_NUMBER.yaml, and never change.

    Beside this file, recordings_NUMBER.csv pins them, times_NUMBER.npz has their firing times, which NumPy need not
    draw alike for ever, and scores_NUMBER.csv has the built-in methods' entries.

    Attributes:
        shootings: each way of shooting in the study, with its heading in tables.
        quick_data: a first look takes these, once.
        timed: the ways of shooting whose quick recordings a method is timed on.
        training: the data that a method may be tuned on.
        left_out: the built-in methods that are not on its board.
    """

    number: int
    name: str
    shootings: Mapping[str, str]
    quick_data: tuple[str, ...]
    timed: tuple[str, ...]
    training: tuple[str, ...]
    left_out: tuple[str, ...] = ()

    @property
    def scores_file(self) -> Path:
        return _HERE / f"scores_{self.number}.csv"

    @property
    def pins_file(self) -> Path:
        return _HERE / f"recordings_{self.number}.csv"

    @property
    def times_file(self) -> Path:
        return _HERE / f"times_{self.number}.npz"

    @cached_property
    def _times(self) -> dict[str, tuple[float, ...]]:
        """By the name of a recording. Empty until a new track is pinned."""
        if not self.times_file.exists():
            return {}
        with np.load(self.times_file) as archive:
            return {name: tuple(archive[name].tolist()) for name in archive}

    def shipped(self) -> pd.DataFrame:
        """The entries of the built-in methods."""
        return pd.read_csv(self.scores_file)

    def recordings(self, quick: bool = False) -> pd.DataFrame:
        """A row for each recording, with the digests of its `samples` and its `times`."""
        pinned = pd.read_csv(self.pins_file, dtype={"samples": str, "times": str})
        return pinned[pinned.data.isin(self.quick_data) & (pinned.seed == 0)] if quick else pinned

    def grid(self, keys: Keys, quick: bool = False) -> Grid:
        """The trials of the methods that `keys` name."""
        narrowed = {"data": Sweep(self.quick_data), "seeds": 1} if quick else {}
        grid = expand({"study": f"benchmark_{self.number}", "name": "score", **keys, **narrowed})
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

    def require_pinned(self, trials: Iterable[Trial]) -> None:
        """Refuse recordings that are not the ones on which everyone else was scored."""
        for row in digests(trials).merge(self.recordings(), on=RECORDING, suffixes=("", "_pinned")).itertuples():
            require(
                (row.samples, row.times) == (row.samples_pinned, row.times_pinned),
                f"the {'firing times' if row.samples == row.samples_pinned else 'samples'} of {row.data}, "
                f"{row.shooting}, seed {row.seed} differ from those of benchmark {self.number}, so no score could be "
                "compared; reinstall deblend-bench",
            )


BENCHMARK_1 = Track(
    number=1,
    name="raw",
    shootings={"ratio 2": "Ratio 2", "ratio 4": "Ratio 4", "missing": "30% missing", "dithered": "Dithered"},
    quick_data=("yilmaz_01", "yilmaz_12", "yilmaz_15", "yilmaz_20", "yilmaz_31", "penobscot", "npra"),
    timed=("ratio 2", "ratio 4"),
    training=TRAIN,
    # The first four need a line of receivers or a grid of shots, which no gather has. The last two would take hours.
    left_out=("spglr", "spglr_paper", "nmo_median", "rqrd_paper", "curvelet_paper", "omp_paper"),
)
TRACKS = {track.name: track for track in (BENCHMARK_1,)}


def track_of(name: str | None) -> Track:
    """Benchmark 1, if none is named."""
    if name is not None and str(name) not in TRACKS:
        raise unknown("track", str(name), TRACKS)
    return TRACKS[name] if name else BENCHMARK_1


def recording_name(trial: Trial) -> str:
    """As in npra_ratio_2_0. It is the name of its file, too."""
    return "_".join(str(trial.labels.values[column]) for column in RECORDING).replace(" ", "_")


def schedules(trials: Iterable[Trial]) -> Iterator[tuple[Trial, Survey, Schedule]]:
    """Each recording of these trials once, with the first trial on it."""
    surveys, seen = dict[str, Survey](), set[str]()
    for trial in trials:
        if recording_name(trial) not in seen:
            seen.add(recording_name(trial))
            survey = surveys[trial.data.name] = surveys.get(trial.data.name) or load(trial.data)
            yield trial, survey, schedule_for(trial, survey)


def digests(trials: Iterable[Trial]) -> pd.DataFrame:
    """What `Track.recordings` holds, made here and now for these trials."""
    rows = [
        (*(trial.labels.values[column] for column in RECORDING), _samples_digest(survey), _times_digest(schedule))
        for trial, survey, schedule in schedules(trials)
    ]
    return pd.DataFrame(rows, columns=[*RECORDING, "samples", "times"])


def _samples_digest(survey: Survey) -> str:
    return _digest(np.array([*survey.data.shape, survey.dt], "<f8"), survey.data.astype("<f4"))


def _times_digest(schedule: Schedule) -> str:
    """To the microsecond, which no difference in rounding reaches. It covers which vessel fired each shot too."""
    microseconds = np.round(np.nan_to_num(schedule.times, nan=-1) * 1e6)
    return _digest(microseconds.astype("<i8"), np.asarray([] if schedule.vessel is None else schedule.vessel, "<i8"))


def _digest(*arrays: np.ndarray) -> str:
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()[:16]
