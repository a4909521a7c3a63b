"""Version 1 of the benchmark. Its trials are those of conf/study/benchmark_1.yaml, and never change."""

import hashlib
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bench.config.grid import Trial
from bench.trial.inputs import load, schedule_for
from scenarios import Schedule, Survey
from scenarios.errors import require

VERSION = 1
STUDY = f"benchmark_{VERSION}"
PINS = Path(__file__).with_name(f"recordings_{VERSION}.csv")
# The columns that name a recording.
RECORDING = ["data", "shooting", "seed"]
# A first look takes every third gather, once. Its continuous recordings are also those that methods are timed on.
QUICK_GATHERS = ("yilmaz_01", "yilmaz_12", "yilmaz_15", "yilmaz_20", "yilmaz_31", "penobscot", "npra")
YARDSTICK = "wiener"


@cache
def recordings(quick: bool = False) -> pd.DataFrame:
    """A row for each recording, with the digests of its `samples` and its `times`."""
    pinned = pd.read_csv(PINS, dtype={"samples": str, "times": str})
    return pinned[pinned.data.isin(QUICK_GATHERS) & (pinned.seed == 0)] if quick else pinned


def is_timed(labels: Mapping[str, Any]) -> bool:
    """Whether a trial counts towards its method's time."""
    return labels["data"] in QUICK_GATHERS and labels["seed"] == 0 and labels["shooting"] in ("ratio 2", "ratio 4")


def relative_time(trials: pd.DataFrame, yardstick: pd.DataFrame) -> float:
    """One method's total time on the timed recordings, over the yardstick's. NaN unless both finished them all."""
    expected = sum(map(is_timed, recordings().to_dict("records")))
    totals = []
    for frame in (trials, yardstick):
        timed = [row["seconds"] for row in frame.to_dict("records") if row["status"] == "ok" and is_timed(row)]
        totals.append(sum(timed) if len(timed) == expected else np.nan)
    return float(f"{totals[0] / totals[1]:.3g}")


def digests(trials: Iterable[Trial]) -> pd.DataFrame:
    """What `recordings` holds, made here and now for these trials."""
    surveys, rows = dict[str, Survey](), {}
    for trial in trials:
        name = trial.data.name
        survey = surveys[name] = surveys.get(name) or load(trial.data)
        key = tuple(trial.labels[column] for column in RECORDING)
        if key not in rows:
            rows[key] = (*key, _samples_digest(survey), _times_digest(schedule_for(trial, survey)))
    return pd.DataFrame(rows.values(), columns=[*RECORDING, "samples", "times"])


def require_pinned(trials: Iterable[Trial]) -> None:
    """Refuse recordings that are not the ones on which everyone else was scored."""
    for row in digests(trials).merge(recordings(), on=RECORDING, suffixes=("", "_pinned")).itertuples():
        require(
            (row.samples, row.times) == (row.samples_pinned, row.times_pinned),
            f"the {'firing times' if row.samples == row.samples_pinned else 'samples'} of {row.data}, {row.shooting}, "
            f"seed {row.seed} differ from those of benchmark {VERSION}, so no score could be compared. Reinstall "
            f"deblend-bench; if they still differ, NumPy {np.__version__} draws other numbers: install an older one",
        )


def _samples_digest(survey: Survey) -> str:
    return _digest(np.array([*survey.data.shape, survey.dt], "<f8"), survey.data.astype("<f4"))


def _times_digest(schedule: Schedule) -> str:
    """To the microsecond, which no difference in rounding reaches. It covers which vessel fired each shot too."""
    microseconds = np.round(np.nan_to_num(schedule.times, nan=-1) * 1e6)
    return _digest(microseconds.astype("<i8"), np.asarray([] if schedule.vessel is None else schedule.vessel, "<i8"))


def _digest(*arrays: np.ndarray) -> str:
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()[:16]
