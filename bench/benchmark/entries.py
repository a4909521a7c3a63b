"""Entries of the benchmark: a method's score on each recording, as they ship and as people exchange them."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pandas as pd

from bench.benchmark.protocol import RECORDING, VERSION, recordings
from bench.config.exported import read_exported
from scenarios.errors import InputError, require

SHIPPED = Path(__file__).with_name(f"scores_{VERSION}.csv")
# `time` is the method's, as a multiple of the yardstick's, and is the same in all its rows.
COLUMNS = ["benchmark", "method", *RECORDING, "status", "q_db", "q_balanced_db", "time", "in_training", "versions"]
_LIBRARIES = ("deblend-bench", "python", "numpy", "scipy", "numba")


def entry_of(trials: pd.DataFrame, name: str, time: float, versions: Mapping[str, str]) -> pd.DataFrame:
    """From one method's rows of results.csv, and the version of each library that ran them."""
    used = "; ".join(f"{library} {versions[library]}" for library in _LIBRARIES if library in versions)
    entry = trials.assign(benchmark=VERSION, method=name, time=time, versions=used)
    return entry.reindex(columns=COLUMNS).round({"q_db": 4, "q_balanced_db": 4})


def shipped() -> pd.DataFrame:
    """The entries of the built-in methods."""
    return pd.read_csv(SHIPPED)


def read_entries(path: str) -> pd.DataFrame:
    """Someone's entry.csv, or the results.csv beside it."""
    rows = read_exported(path, ["method", *RECORDING, "status", "q_db"], "give the entry.csv that score wrote")
    if "benchmark" in rows and (others := set(rows.benchmark) - {VERSION}):
        raise InputError(
            f"{path} is of benchmark {others.pop()}, and this is {VERSION}; their scores cannot be compared"
        )
    known = set(recordings()[RECORDING].itertuples(index=False, name=None))
    for line, *recording in rows[RECORDING].itertuples(name=None):
        require(tuple(recording) in known, f"{path}, line {line}: benchmark {VERSION} has no recording {recording}")
    rows = rows.assign(method=rows.get("contender", rows.method))
    for line in rows.index[rows.duplicated(["method", *RECORDING])]:
        raise InputError(f"{path}, line {line} scores one method on one recording a second time; keep one of the two")
    defaults = {"q_balanced_db": np.nan, "time": np.nan, "in_training": False, "versions": ""}
    return rows.assign(benchmark=VERSION, **{key: rows.get(key, value) for key, value in defaults.items()})[COLUMNS]
