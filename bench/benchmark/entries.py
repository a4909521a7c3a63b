"""Entries of the benchmark: a method's score on each recording, as they ship and as people exchange them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from bench.benchmark.pins import RECORDING
from bench.benchmark.track import Track
from bench.results.exported import read_exported
from reports.columns import FOUND_MARKS
from scenarios.errors import InputError, require

# `time` is the method's, as a multiple of the yardstick's, and is the same in all its rows.
COLUMNS = ["benchmark", "method", *RECORDING, "status", "q_db", "q_balanced_db", "time", "in_training", "versions"]
COLUMNS += ["remembers", "random", "description", "parameters", "track"]
_LIBRARIES = ("deblend-bench", "python", "numpy", "scipy", "numba")


def entry_of(
    track: Track,
    trials: pd.DataFrame,
    name: str,
    time: float,
    versions: Mapping[str, str],
    also: Mapping[str, str] | None = None,
) -> pd.DataFrame:
    """From one method's rows of results.csv, and the versions that ran them. `also` has the libraries it imported."""
    named = {library: versions[library] for library in _LIBRARIES if library in versions} | dict(also or {})
    used = "; ".join(f"{library} {version}" for library, version in named.items())
    entry = trials.assign(benchmark=track.number, track=track.name, method=name, time=time, versions=used)
    return entry.reindex(columns=COLUMNS).round({"q_db": 4, "q_balanced_db": 4})


def read_entries(track: Track, path: str) -> pd.DataFrame:
    """Someone's entry.csv, or the results.csv beside it."""
    rows = _read(path)
    if "track" in rows:
        require(track.name in set(rows.track), f"{path} has no scores on track {track.name}; leave it out")
        rows = rows[rows.track == track.name]
    if "benchmark" in rows and (others := set(rows.benchmark) - {track.number}):
        raise InputError(
            f"{path} is of benchmark {others.pop()}, and this is {track.number}; their scores cannot be compared"
        )
    known = set(track.recordings()[RECORDING].itertuples(index=False, name=None))
    for line, *recording in rows[RECORDING].itertuples(name=None):
        require(tuple(recording) in known, f"{path}, line {line}: {track.title.lower()} has no recording {recording}")
    rows = rows.assign(method=rows.get("contender", rows.method))
    for line in rows.index[rows.duplicated(["method", *RECORDING])]:
        raise InputError(f"{path}, line {line} scores one method on one recording a second time; keep one of the two")
    defaults: dict[str, Any] = {"q_balanced_db": np.nan, "time": np.nan} | dict.fromkeys(FOUND_MARKS, False)
    defaults |= dict.fromkeys(("versions", "description", "parameters"), "")
    rows = rows.assign(**{key: rows.get(key, value) for key, value in defaults.items()})
    return rows.assign(benchmark=track.number, track=track.name)[COLUMNS]


def has_entry(track: Track, path: str) -> bool:
    """Whether the file scores any of the track's data."""
    return bool(_read(path).data.isin(track.recordings().data).any())


def _read(path: str) -> pd.DataFrame:
    return read_exported(path, ["method", *RECORDING, "status", "q_db"], "give the entry.csv that score wrote")


def entries_beside(track: Track, files: Sequence[str]) -> pd.DataFrame:
    """An entry whose name is taken gets its file's name too."""
    taken, frames = set(track.shipped().method), []
    for file in files:
        entries = read_entries(track, file)
        entries["method"] = [f"{name} ({file})" if name in taken else name for name in entries.method]
        require(taken.isdisjoint(entries.method), f"beside names {file} twice; give it once")
        taken |= set(entries.method)
        frames.append(entries)
    return pd.concat(frames) if frames else pd.DataFrame()
