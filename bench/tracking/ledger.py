"""Trials as MLflow runs, and runs as the rows of results.csv."""

import json
import math
import numbers
import platform
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from importlib import metadata
from typing import Any

import pandas as pd

from bench.config.fields import unknown
from bench.config.grid import Trial, scoring_code
from bench.config.overrides import command_line
from bench.config.settings import Location, Settings
from bench.config.sources import digest
from bench.tracking.plan import Plan
from bench.tracking.store import Experiment, Store
from bench.trial.evaluation import CURVES, Outcome

COLUMNS = [
    "method",
    "data",
    "scenario",
    "seed",
    "status",
    "reason",
    "q_db",
    "q_pseudo_db",
    "gain_db",
    "seconds",
    "peak_mb",
    "run_id",
]
_LIBRARIES = (
    "deblend-bench",
    "numpy",
    "scipy",
    "numba",
    "mlflow",
    "hydra-core",
    "spgl1",
    "curvelets",
    "segyio",
    "devito",
    "pylops",
    "pyproximal",
)
# Options of a method that tables mark, and so are columns.
_MARKED = ("add_residual", "reciprocity", "retime", "despike", "deswell")
_PLAN = "plan.json"
_MOST_POINTS = 300


class Ledger:
    """The newest stored result of each trial under one name."""

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self._rows: dict[str, dict[str, Any]] = {}
        for run in experiment.runs():
            if "trial" in run.tags:
                self._keep(*run)

    def is_finished(self, trial: Trial) -> bool:
        return self._rows.get(trial.key, {}).get("status") in ("ok", "n/a")

    def add(self, trial: Trial, fingerprint: str, outcome: Outcome) -> None:
        code = {group: component.target.code for group, component in trial.components.items()}
        notes = {re.sub(r"[^\w-]", "_", str(name))[:100]: value for name, value in outcome.notes.items()}
        numeric = {f"note_{name}": float(value) for name, value in notes.items() if isinstance(value, numbers.Real)}
        tags = {
            "trial": trial.key,
            "status": outcome.status,
            "reason": outcome.reason[:2000],
            "labels": json.dumps(trial.labels),
            "command": command_line("run", *trial.arguments, f"seed={trial.seed}"),
            "data_fingerprint": fingerprint,
            "code_versions": json.dumps(code | {"scoring": scoring_code()}),
            "library_versions": library_versions(),
        }
        tags |= {f"note_{name}": str(value)[:2000] for name, value in notes.items() if f"note_{name}" not in numeric}
        scores = outcome.scores | {name: value for name, value in numeric.items() if math.isfinite(value)}
        points = outcome.curve[::-1][:: 1 + len(outcome.curve) // _MOST_POINTS]
        metrics = [(name, value, 0) for name, value in scores.items() if name not in CURVES]
        metrics += [(name, value, step) for step, *values in points for name, value in zip(CURVES, values, strict=True)]
        params = {key: str(value) for key, value in trial.config.items()}
        failed = outcome.status in ("failed", "timeout")
        self._keep(
            self.experiment.add(trial.title, params, tags, metrics, outcome.artifacts, failed), params, tags, scores
        )

    def save_plan(self, plan: Plan) -> None:
        self.experiment.write({_PLAN: json.dumps(vars(plan)).encode()})

    def plan(self, everything: bool = False) -> Plan:
        """The last command's plan. With `everything`, or if that is lost, one that lists every current trial."""
        plan = None
        with suppress(ValueError):
            plan = Plan(**json.loads(self.experiment.read(_PLAN) or b""))
        if plan and not everything:
            return plan
        trials = [{"trial": key, **json.loads(row["labels"])} for key, row in self._current().items()]
        if plan:
            return Plan(plan.command, plan.description, plan.figures, plan.threshold, trials)
        return Plan("", "", [], Settings.threshold, trials)

    def frame(self, plan: Plan) -> pd.DataFrame:
        """A row for each trial of the plan that has a result."""
        rows = [self._rows[entry["trial"]] | entry for entry in plan.trials if entry["trial"] in self._rows]
        frame = pd.DataFrame(rows).drop(columns=["labels", "code_versions", "config"], errors="ignore")
        labels = list(
            dict.fromkeys(key for entry in plan.trials for key in entry if key not in COLUMNS and key != "trial")
        )
        rest = sorted(set(frame) - {*COLUMNS, *labels}, key=lambda name: (not name.endswith("_db"), name))
        return frame.reindex(columns=COLUMNS + labels + rest)

    def others(self, plan: Plan) -> int:
        """How many current trials the plan leaves out."""
        return len(self._current().keys() - {entry["trial"] for entry in plan.trials})

    def _current(self) -> dict[str, dict[str, Any]]:
        """The trials that no later one shows to be out of date, in code or in data."""
        newest: dict[tuple[str, str], str] = {}
        current = {}
        for key, row in reversed(self._rows.items()):
            labels = json.loads(row["labels"])
            versions = {(part, labels.get(part, "")): code for part, code in json.loads(row["code_versions"]).items()}
            versions["input", row["config"]["data"]] = row["data_fingerprint"]
            versions["trial", row["config"]["all"]] = key
            if all(newest.get(part, version) == version for part, version in versions.items()):
                current[key] = row
            newest = versions | newest
        return dict(reversed(current.items()))

    def _keep(
        self, run_id: str, params: Mapping[str, str], tags: Mapping[str, str], scores: Mapping[str, float]
    ) -> None:
        shown = ("status", "reason", "command", "data_fingerprint", "labels", "code_versions")
        row: dict[str, Any] = {name: value for name, value in tags.items() if name in shown or name.startswith("note_")}
        row |= {"run_id": run_id, **scores} | {key: params.get(f"method.{key}") == "True" for key in _MARKED}
        with suppress(KeyError, ValueError):
            row["ratio_asked"] = float(params["scenario.ratio"])
        row["config"] = {
            "all": digest(params),
            "data": digest({k: v for k, v in params.items() if k.startswith("data")}),
        }
        self._rows.pop(tags["trial"], None)
        self._rows[tags["trial"]] = row


def stored_ledgers(location: Location, names: Sequence[str] | None) -> dict[str, Ledger]:
    """Those of `names`, or all, from a store that must exist."""
    store = Store(location, create=False)
    stored = store.names()
    if names and ",".join(names) in stored:
        names = [",".join(names)]
    for name in set(names or ()) - set(stored):
        raise unknown("name", name, stored)
    return {name: Ledger(store.experiment(name)) for name in names or stored}


@cache
def library_versions() -> str:
    versions = {"python": platform.python_version()}
    for library in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            versions[library] = metadata.version(library)
    return json.dumps(versions)
