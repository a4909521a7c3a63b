"""What there is to merge: the experiments of a store, or the trials of one results.csv."""

import json
import numbers
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from bench.config.exported import read_exported
from bench.config.labels import labels_of_row
from bench.config.settings import Location, Settings
from bench.config.sources import digest
from bench.tracking.experiment import Experiment
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Plan
from bench.tracking.runs import Run
from bench.tracking.store import Store
from reports.marks import MARKS
from scenarios.errors import require

_NEEDED = ("method", "data", "scenario", "seed", "status", "q_db", "contender", "case")
_METRICS = ("seconds", "peak_mb", "misfit", "iterations", "ratio_achieved")
_CONDITIONS = ("timing_error", "slips", "spikes", "swell_db")


@dataclass(frozen=True)
class Source:
    """The runs under one name.

    Attributes:
        origin: the folder or file, as the user gave it.
        runs: the newest result of each trial that is current or planned, and the runs that are no trials.
        experiment: where their files are; None for a results.csv.
    """

    origin: str
    name: str
    runs: list[Run]
    plan: Plan | None
    experiment: Experiment | None = None


@dataclass(frozen=True, kw_only=True)
class _Folder(Location):
    """A store on disk, whatever server MLFLOW_TRACKING_URI names."""

    @property
    def server(self) -> None:
        return None


def sources_in(origin: str) -> list[Source]:
    """Of a store's folder, which is only read, or a results.csv."""
    path = Path(origin).expanduser()
    require(path.exists(), f"{origin} does not exist; give a folder that run wrote to, or a results.csv")
    if path.is_file() and path.name != "mlflow.db":
        return [_exported(origin)]
    store = Store(_Folder(out=str(path if path.is_dir() else path.parent)), create=False, read_only=True)
    return list(experiments_of(store, origin))


def experiments_of(store: Store, origin: str) -> Iterator[Source]:
    for name in store.names():
        ledger = Ledger(experiment := store.existing(name))
        plan = ledger.plan()
        wanted = {*ledger.current(), *(entry["trial"] for entry in [*plan.trials, *(plan.extra or ())])}
        newest = {run.tags["trial"]: run for run in ledger.runs.values() if run.tags["trial"] in wanted}
        others = [run for run in experiment.runs() if not {"trial", "deblend_bench.summary"} & run.tags.keys()]
        yield Source(origin, name, [*others, *newest.values()], plan if plan.trials else None, experiment)


def _exported(origin: str) -> Source:
    """Its name is that of its folder if it lies in a store, and otherwise is left for the merge to choose."""
    rows = read_exported(origin, _NEEDED, "give the results.csv that a run wrote")
    runs = [_run(origin, row) for row in rows.to_dict("records")]
    entries = [{"trial": run.tags["trial"], **json.loads(run.tags["labels"])} for run in runs]
    folder = Path(origin).expanduser().resolve().parent
    name = folder.name if (folder.parent / "mlflow.db").is_file() else ""
    return Source(origin, name, runs, Plan("", "", [], Settings.threshold, entries))


def _run(origin: str, row: dict[Any, Any]) -> Run:
    row = {key: value for key, value in row.items() if pd.notna(value)}
    labels = labels_of_row(row)
    params = {key: str(value) for key, value in labels.items() if "." in key or key in _NEEDED[:4]}
    params |= {f"method.{key}": "True" for key in MARKS if row.get(key) is True and key != "in_training"}
    params |= {f"scenario.{key}": str(row[key]) for key in _CONDITIONS if key in row}
    params |= {"scenario.ratio": str(row["ratio_asked"])} if "ratio_asked" in row else {}
    tags = {key: str(row.get(key, "")) for key in ("status", "reason", "command", "data_fingerprint")}
    tags |= {"trial": row.get("trial") or digest(labels), "labels": json.dumps(labels), "code_versions": "{}"}
    tags |= {"imported_from": origin} | ({"in_training": "true"} if row.get("in_training") else {})
    scores = {
        key: float(value)
        for key, value in row.items()
        if isinstance(value, numbers.Real) and key not in (*labels, *_CONDITIONS) and _is_score(key)
    }
    tags |= {key: value for key, value in row.items() if key.startswith("note_") and isinstance(value, str)}
    return Run("", 0, params, tags, scores)


def _is_score(column: str) -> bool:
    return column in _METRICS or column.endswith("_db") or column.startswith("note_")
