"""Trials as MLflow runs, and runs as the rows of results.csv."""

import json
import math
import numbers
import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd

from bench.config.grid import Trial
from bench.config.labels import told_apart
from bench.config.overrides import command_line
from bench.config.settings import Location, Settings
from bench.config.sources import ROOT, code_digest, digest
from bench.freshness.reads import Reads
from bench.tracking.dependencies import Dependencies, in_words
from bench.tracking.experiment import Experiment
from bench.tracking.plan import EXTRA_LABEL, Plan
from bench.tracking.provenance import library_versions
from bench.tracking.runs import Dataset, Run
from bench.tracking.store import Store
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
# Options of a method, and repairs, that tables mark, and so are columns.
_MARKED = ("add_residual", "reciprocity", "retime", "despike", "deswell")
# Field conditions, which are columns where a trial has them.
_CONDITIONS = ("timing_error", "slips", "spikes", "swell_db")
_SHOWN = ("status", "reason", "command", "data_fingerprint", "labels", "code_versions")
_PLAN = "plan.json"
_MOST_POINTS = 300


class Ledger:
    """The newest stored result of each trial under one name. `tags` has each run's, by its id."""

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self._rows: dict[str, dict[str, Any]] = {}
        self.tags: dict[str, Mapping[str, str]] = {}
        # By key, the trials that this process has planned, which can be made again as they are.
        self.known: dict[str, Trial] = {}
        # By id, the runs that were read from the store.
        self.runs: dict[str, Run] = {}
        self._dependencies = Dependencies(experiment)
        self._take_in(experiment.runs())

    def row(self, trial: Trial) -> Mapping[str, Any]:
        """The trial's status and scores, by column; empty if it has no result."""
        return self._rows.get(trial.key, {})

    def is_finished(self, trial: Trial, holdout: bool = False) -> bool:
        """Whether it has a result, and all that it read is unchanged.

        A trial whose data could not be had has none, nor one that ran without a hold-out score that is now wanted.
        """
        row = self.row(trial)
        has_result = row.get("status") == "n/a" or (row.get("status") == "ok" and (row["held_out"] or not holdout))
        return (
            has_result and bool(row["data_fingerprint"]) and row["reads"] is not None and not self._changes(row, trial)
        )

    def reason_to_rerun(self, trials: Sequence[Trial]) -> str:
        """One line on those of `trials` that had a score, and what has changed since; empty if none had."""
        if not (trials and self._rows):
            return ""
        by_config = {row["config"]["all"]: row for row in self._rows.values()}
        earlier = ((self.row(trial) or by_config.get(digest(_params(trial))), trial) for trial in trials)
        changes = [changed for row, trial in earlier if row and (changed := self._changes(row, trial))]
        if not changes:
            return ""
        count = "1 trial runs" if len(changes) == 1 else f"{len(changes):,} trials run"
        return f"{count} again, after a change to {in_words(name for own in changes for name in own)}"

    def staleness(self, trials: pd.DataFrame) -> str:
        """A warning, if any of these rows of `frame` read something that has since changed; or else empty."""
        changes = [changed for key in trials.get("trial", ()) if (changed := self._changes(self._rows[key]))]
        if not changes:
            return ""
        return (
            f"Out of date: {len(changes):,} of {len(trials):,} trials ran before a change to "
            f"{in_words(name for own in changes for name in own)}. Run their command again to renew them."
        )

    def add(
        self,
        trial: Trial,
        outcome: Outcome,
        dataset: Dataset | None = None,
        reads: Mapping[str, Reads] | None = None,
        more_tags: Mapping[str, str] | None = None,
        *,
        seconds: float = 0.0,
        ended: float | None = None,
    ) -> None:
        """Store a result. `reads` are those of its data, its scenario and its training."""
        code = {group: component.target.version for group, component in trial.components.items()}
        reads = {**({"method": outcome.reads} if outcome.reads else {}), **(reads or {})}
        notes = {re.sub(r"[^\w-]", "_", str(name))[:100]: value for name, value in outcome.notes.items()}
        numeric = {f"note_{name}": float(value) for name, value in notes.items() if isinstance(value, numbers.Real)}
        tags = {
            "trial": trial.key,
            "status": outcome.status,
            "reason": outcome.reason[:2000],
            "labels": json.dumps(trial.labels),
            "command": _command(trial),
            "data_fingerprint": dataset.digest if dataset else "",
            "code_versions": json.dumps(code | {"scoring": _scoring_code()}),
            "reads": json.dumps({part: self._dependencies.store(own) for part, own in reads.items()}),
            "identities": json.dumps({group: component.identity for group, component in trial.components.items()}),
            "library_versions": library_versions(),
            "method_summary": trial.method.summary[:500],
        }
        tags |= more_tags or {}
        tags |= {f"note_{name}": str(value)[:2000] for name, value in notes.items() if f"note_{name}" not in numeric}
        scores = outcome.scores | {name: value for name, value in numeric.items() if math.isfinite(value)}
        points = outcome.curve[::-1][:: 1 + len(outcome.curve) // _MOST_POINTS]
        metrics = [(name, value, 0) for name, value in scores.items() if name not in CURVES]
        metrics += [(name, value, step) for step, *values in points for name, value in zip(CURVES, values, strict=True)]
        params = _params(trial)
        failed = outcome.status in ("failed", "timeout")
        timing: dict[str, Any] = {"seconds": seconds, "ended": ended}
        with self.experiment.access():
            if self._was_just_stored(trial, "holdout" in tags):
                return
            run_id = self.experiment.add(
                trial.title, params, tags, metrics, outcome.artifacts, failed, dataset=dataset, **timing
            )
        self._keep(run_id, params, tags, scores)

    def borrow(self, trial: Trial, other: "Ledger") -> None:
        """Take over a trial that is finished under another name, with this grid's labels."""
        run = other.runs[other.row(trial)["run_id"]]
        tags = {"labels": json.dumps(trial.labels), "command": _command(trial)}
        with self.experiment.access():
            if not self._was_just_stored(trial, "holdout" in run.tags):
                run_id = self.experiment.copy_in(other.experiment, run, tags, trial.title)
                self._keep(run_id, run.params, {**run.tags, **tags}, run.metrics)

    def _was_just_stored(self, trial: Trial, holdout: bool) -> bool:
        """Whether another command has finished the same trial meanwhile. The first to finish it stores it."""
        theirs = [run for run in self.experiment.latecomers(("trial", trial.key)) if run.run_id not in self.tags]
        self._take_in(theirs)
        return bool(theirs) and self.is_finished(trial, holdout)

    def save_plan(self, plan: Plan) -> None:
        self.experiment.write({self._plan_file: json.dumps(vars(plan)).encode()})

    def plan(self, everything: bool = False) -> Plan:
        """The last command's plan. With `everything`, or if that is lost, one that lists every current trial."""
        plan = self.last_plan()
        if plan and not everything:
            return plan
        current = self.current()
        labels = told_apart([(json.loads(row["labels"]), row["config"]["params"]) for row in current.values()])
        trials = [{"trial": key, **own} for key, own in zip(current, labels, strict=True)]
        return replace(plan, trials=trials) if plan else Plan("", "", [], Settings.threshold, trials)

    def last_plan(self) -> Plan | None:
        plan = self._stored_plan(self._plan_file)
        if plan is None and self.experiment.shares_files:
            plan = self._stored_plan(_PLAN)
            return plan if plan and all(entry["trial"] in self._rows for entry in plan.trials) else None
        return plan

    def frame(self, plan: Plan) -> pd.DataFrame:
        """A row for each trial of the plan that has a result."""
        rows = [self._rows[entry["trial"]] | entry for entry in plan.trials if entry["trial"] in self._rows]
        frame = pd.DataFrame(rows).drop(
            columns=["labels", "code_versions", "config", "held_out", "reads"], errors="ignore"
        )
        labels = list(
            dict.fromkeys(key for entry in plan.trials for key in entry if key not in COLUMNS and key != "trial")
        )
        rest = sorted(set(frame) - {*COLUMNS, *labels}, key=lambda name: (not name.endswith("_db"), name))
        return frame.reindex(columns=COLUMNS + labels + rest)

    def others(self, plan: Plan) -> int:
        """How many current trials the plan leaves out."""
        return len(self.current().keys() - {entry["trial"] for entry in plan.trials})

    @property
    def _plan_file(self) -> str:
        """Two experiments share a folder where an early release made one under the other's former name."""
        return f"plan_{self.experiment.id}.json" if self.experiment.shares_files else _PLAN

    def _stored_plan(self, name: str) -> Plan | None:
        content = self.experiment.read(name)
        with suppress(ValueError):
            return Plan(**json.loads(content or b""))
        return None

    def current(self) -> dict[str, dict[str, Any]]:
        """The trials that no later one shows to be out of date, in code or in data. Extra trials are left out."""
        newest: dict[tuple[str, ...], str] = {}
        agreeing: dict[tuple[str, str], bool] = {}
        current = {}

        def agrees(versions: Mapping[Any, str], subject: str = "") -> bool:
            differing = [
                part for part, version in versions.items() if newest.setdefault((subject, part), version) != version
            ]
            return not differing

        for key, row in reversed(self._rows.items()):
            labels = json.loads(row["labels"])
            versions = {(part, labels.get(part, "")): code for part, code in json.loads(row["code_versions"]).items()}
            if row["data_fingerprint"]:
                versions["input", row["config"]["data"]] = row["data_fingerprint"]
            versions["trial", row["config"]["all"]] = key
            versions["reads", ""] = "unrecorded" if row["reads"] is None else "recorded"
            verdicts = [agrees(versions), EXTRA_LABEL not in labels]
            for part, name in (row["reads"] or {}).items():
                subject = f"{part}={labels.get(part, labels['method'])}"
                if (subject, name) not in agreeing:
                    agreeing[subject, name] = agrees(self._dependencies.entries(name), subject)
                verdicts.append(agreeing[subject, name])
            if all(verdicts):
                current[key] = row
        return dict(reversed(current.items()))

    def _changes(self, row: Mapping[str, Any], trial: Trial | None = None) -> list[str]:
        """What a stored trial read that differs now: where `trial` would look for it, or else where it was."""
        if row["status"] not in ("ok", "n/a"):
            return []
        if row["reads"] is None:
            return [] if "imported_from" in self.tags[row["run_id"]] else ["deblend-bench's own code"]
        found = []
        for part, name in row["reads"].items():
            component = (trial.components | {"training": trial.method}).get(part) if trial else None
            found += self._dependencies.changed(name, *((component.folder, Path.cwd()) if component else ()))
        return found

    def _take_in(self, runs: Sequence[Run]) -> None:
        for run in runs:
            if run.tags.keys() >= {"trial", *_SHOWN} - {"reason"}:
                self.runs[run.run_id] = run
                self._keep(run.run_id, run.params, run.tags, run.metrics)

    def _keep(
        self, run_id: str, params: Mapping[str, str], tags: Mapping[str, str], scores: Mapping[str, float]
    ) -> None:
        row: dict[str, Any] = {
            name: value for name, value in tags.items() if name in (*_SHOWN, "model") or name.startswith("note_")
        }
        row |= {"run_id": run_id, **scores}
        for key in _MARKED:
            row[key] = params.get(f"method.{key}") == "True" or params.get(f"repair.{key}", "False") != "False"
        row["in_training"] = "in_training" in tags
        row["held_out"] = "holdout" in tags
        row["reads"] = json.loads(tags["reads"]) if "reads" in tags else None
        # MLflow keeps every metric as a float.
        counts = (name for name in scores if name == "iterations" or name.startswith("note_"))
        row |= {
            name: int(scores[name]) for name in counts if float(scores[name]).is_integer() and abs(scores[name]) < 2**53
        }
        with suppress(KeyError, ValueError):
            row["ratio_asked"] = float(params["scenario.ratio"])
        for key in _CONDITIONS:
            with suppress(KeyError, ValueError):
                if (strength := float(params[f"scenario.{key}"])) or key == "swell_db":
                    row[key] = strength
        row["config"] = {
            "params": params,
            "all": digest(params),
            "data": digest({k: v for k, v in params.items() if k.startswith("data")}),
        }
        self.tags[run_id] = tags
        self._rows.pop(tags["trial"], None)
        self._rows[tags["trial"]] = row


def _command(trial: Trial) -> str:
    return command_line("run", *trial.arguments, f"seed={trial.seed}")


def _params(trial: Trial) -> dict[str, str]:
    return {key: str(value) for key, value in trial.config.items()}


@cache
def _scoring_code() -> str:
    return code_digest([ROOT / "bench" / "trial" / "metrics.py"])


def stored_ledgers(location: Location, names: Sequence[str] | None) -> dict[str, Ledger]:
    """Those of `names`, or all, from a store that must exist."""
    store = Store(location, create=False)
    if names and len(names) > 1 and store.find(",".join(names)):
        names = [",".join(names)]
    return {name: Ledger(store.existing(name)) for name in names or store.names()}
