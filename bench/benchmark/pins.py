"""What makes a recording the one that everyone else was scored on."""

import hashlib
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from bench.config.trial import Trial
from bench.trial.inputs import load, schedule_for
from scenarios import Schedule, Survey

# The columns that name a recording.
RECORDING = ["data", "shooting", "seed"]
# A checksum moves by about the size of a change relative to the data. Rounding moves it by a hundredth of this.
_ROUNDING = 1e-4
_PRIME = 10_007


def recording_name(trial: Trial) -> str:
    """As in npra_ratio_2_0. It is the name of its file, too."""
    return "_".join(str(trial.labels.values[column]) for column in RECORDING).replace(" ", "_")


def schedules(trials: Iterable[Trial]) -> Iterator[tuple[Trial, Survey, Schedule]]:
    """Each recording of these trials once, with the first trial on it."""
    surveys, seen = dict[str, Survey](), set[str]()
    for trial in trials:
        if recording_name(trial) not in seen:
            seen.add(recording_name(trial))
            survey = surveys[trial.data.identity] = surveys.get(trial.data.identity) or load(trial.data)
            yield trial, survey, schedule_for(trial, survey)


def pins(trials: Iterable[Trial], exact: bool) -> pd.DataFrame:
    """What `Track.recordings` holds, made here and now for these trials.

    Samples that are cut from a file are the same to the bit everywhere, and get an `exact` digest. Filtered ones are
    not, and get a checksum.
    """
    of_samples = _samples_digest if exact else _checksum
    rows = [
        (*(trial.labels.values[column] for column in RECORDING), of_samples(survey), _times_digest(schedule))
        for trial, survey, schedule in schedules(trials)
    ]
    return pd.DataFrame(rows, columns=[*RECORDING, "samples", "times"])


def same_samples(pin: str, other: str, exact: bool) -> bool:
    return pin == other if exact else abs(float(pin) - float(other)) < _ROUNDING


def _checksum(survey: Survey) -> str:
    """The samples' product with a fixed, noise-like sequence, over their norm."""
    samples = survey.data.astype(float).ravel()
    weights = np.arange(len(samples), dtype=np.int64) ** 2 % _PRIME / _PRIME * 2 - 1
    return f"{samples @ weights / np.linalg.norm(samples):.6f}"


def _samples_digest(survey: Survey) -> str:
    return _digest(np.array([*survey.data.shape, survey.dt], "<f8"), survey.data.astype("<f4"))


def _times_digest(schedule: Schedule) -> str:
    """To the microsecond, which no difference in rounding reaches. It covers which vessel fired each shot too."""
    microseconds = np.round(np.nan_to_num(schedule.times, nan=-1) * 1e6)
    return _digest(microseconds.astype("<i8"), np.asarray([] if schedule.vessel is None else schedule.vessel, "<i8"))


def _digest(*arrays: np.ndarray) -> str:
    return hashlib.sha256(b"".join(array.tobytes() for array in arrays)).hexdigest()[:16]
