"""The trials that are stored under one name: which are finished, and which a report shows."""

import io
import json
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from bench.config.settings import Location
from bench.config.trial import Trial
from bench.identity.digests import digest
from bench.identity.reads import Reads
from bench.keys import split
from bench.results.labels import told_apart
from bench.tracking.dependencies import Dependencies, current_rows, in_words
from bench.tracking.experiment import Experiment
from bench.tracking.plan import Entry, Plan
from bench.tracking.runs import Dataset, Run
from bench.tracking.store import Store
from bench.tracking.trial_runs import PRIVATE, held_by, is_trial, params_of, row_of, tags_and_metrics
from bench.trial.evaluation import CURVES, ESTIMATE, Outcome
from scenarios.survey import Array

# The first columns of results.csv.
COLUMNS = (
    *("method", "data", "scenario", "seed", "status", "reason"),
    *("q_db", "q_pseudo_db", "gain_db", "seconds", "peak_mb", "run_id"),
)
_PLAN = "plan.json"


class Ledger:
    """The newest stored result of each trial under one name.

    Attributes:
        runs: every trial's run, by its id.
        known: by key, the trials that this process has planned, which can be made again as they are.
    """

    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.runs: dict[str, Run] = {}
        self.known: dict[str, Trial] = {}
        self._rows: dict[str, dict[str, Any]] = {}
        self._arrays: dict[tuple[str, str], dict[str, Any]] = {}
        self._dependencies = Dependencies(experiment)
        self._take_in(experiment.runs())

    def row(self, trial: Trial) -> Mapping[str, Any]:
        """The trial's status and scores, by column; empty if it has no result."""
        return self._rows.get(trial.key, {})

    def is_finished(self, trial: Trial, wanted: Set[str] = frozenset()) -> bool:
        """Whether it has a result, and all that it read is unchanged.

        A trial whose data could not be had has none, nor one that lacks something `wanted`, as `held_by` names it.
        """
        row = self.row(trial)
        has_result = row.get("status") == "n/a" or (row.get("status") == "ok" and wanted <= row["holds"])
        return (
            has_result and bool(row["data_fingerprint"]) and row["reads"] is not None and not self._changes(row, trial)
        )

    def reason_to_rerun(self, trials: Sequence[Trial]) -> str:
        """One line on those of `trials` that had a score, and what has changed since; empty if none had."""
        if not (trials and self._rows):
            return ""
        by_config = {row["config"]["all"]: row for row in self._rows.values()}
        earlier = ((self.row(trial) or by_config.get(digest(params_of(trial))), trial) for trial in trials)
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
        reads = {**({"method": outcome.reads} if outcome.reads else {}), **(reads or {})}
        lists = {part: self._dependencies.store(own) for part, own in reads.items()}
        tags, metrics = tags_and_metrics(trial, outcome, dataset, lists)
        tags, params = tags | dict(more_tags or {}), params_of(trial)
        failed = outcome.status in ("failed", "timeout")
        timing: dict[str, Any] = {"seconds": seconds, "ended": ended}
        with self.experiment.access():
            if self._was_just_stored(trial, held_by(tags)):
                return
            run_id = self.experiment.add(
                trial.labels.title, params, tags, metrics, outcome.artifacts, failed, dataset=dataset, **timing
            )
        latest = {name: value for name, value, _ in sorted(metrics, key=lambda point: point[2])}
        self._take_in([Run(run_id, int(1000 * time.time()), params, tags, latest)])

    def amend(self, key: str, tags: Mapping[str, str], scores: Mapping[str, float] | None = None) -> None:
        """Add tags and scores to the stored result of the trial with this key."""
        run = self.runs[self._rows[key]["run_id"]]
        self.experiment.amend(run.run_id, tags, scores or {})
        self.runs[run.run_id] = run = run._replace(tags={**run.tags, **tags}, metrics={**run.metrics, **(scores or {})})
        self._rows[key] = row_of(run)

    def mark(self, trials: Iterable[Trial], mark: str) -> None:
        """Give stored trials one of the marks that tables show."""
        for trial in trials:
            if not self.row(trial)[mark]:
                self.amend(trial.key, {mark: "true"})

    def outdate(self, method: str) -> int:
        """No finished trial of this method is reused from now on, whatever grid it is in. Gives their number."""
        keys = [
            key for key, row in self._rows.items() if row["labels"].values["method"] == method and row["status"] == "ok"
        ]
        keys = [key for key in keys if not self._rows[key]["outdated"]]
        for key in keys:
            self.amend(key, {"outdated": "true"})
        return len(keys)

    def borrow(self, trial: Trial, other: "Ledger") -> None:
        """Take over a trial that is finished under another name, with this grid's labels."""
        run = other.runs[other.row(trial)["run_id"]]
        tags = {"labels": json.dumps(trial.labels.stored()), "command": trial.command}
        with self.experiment.access():
            if not self._was_just_stored(trial, held_by(run.tags)):
                run_id = self.experiment.copy_in(other.experiment, run, tags, trial.labels.title)
                self._take_in([run._replace(run_id=run_id, tags={**run.tags, **tags})])

    def _was_just_stored(self, trial: Trial, wanted: Set[str]) -> bool:
        """Whether another command has finished the same trial meanwhile. The first to finish it stores it."""
        theirs = [run for run in self.experiment.latecomers(("trial", trial.key)) if run.run_id not in self.runs]
        self._take_in(theirs)
        return bool(theirs) and self.is_finished(trial, wanted)

    def save_plan(self, plan: Plan) -> None:
        self.experiment.write({self._plan_file: plan.to_json()})

    def plan(self, everything: bool = False) -> Plan:
        """The last command's plan. With `everything`, or if that is lost, one that lists every current trial."""
        plan = self.last_plan()
        if plan and not everything:
            return plan
        current = self.current()
        labels = told_apart([(row["labels"], row["config"]["params"]) for row in current.values()])
        return replace(plan or Plan([]), trials=list(zip(current, labels, strict=True)))

    def last_plan(self) -> Plan | None:
        plan = self._stored_plan(self._plan_file)
        if plan is None and self.experiment.shares_files:
            plan = self._stored_plan(_PLAN)
            return plan if plan and all(key in self._rows for key, _ in plan.trials) else None
        return plan

    def frame(self, entries: Sequence[Entry] | None) -> pd.DataFrame:
        """A row for each of a plan's trials that has a result. Its column `labels` has the Labels themselves."""
        columns = [
            {**labels.columns, "trial": key, "labels": labels} for key, labels in self._by_version(entries or ())
        ]
        frame = pd.DataFrame([self._rows[own["trial"]] | own for own in columns if own["trial"] in self._rows])
        first = dict.fromkeys([*COLUMNS, *(name for own in columns for name in own if name not in ("trial", "labels"))])
        rest = {*frame, "trial", "labels"} - {*first, *PRIVATE}
        return frame.reindex(columns=[*first, *sorted(rest, key=lambda name: (not name.endswith("_db"), name))])

    def arrays(self, run_id: str, name: str) -> dict[str, Any]:
        """The content of a run's .npz; empty if it kept none."""
        if (run_id, name) not in self._arrays:
            content = self.experiment.read(name, run_id)
            self._arrays[run_id, name] = dict(np.load(io.BytesIO(content))) if content else {}
        return self._arrays[run_id, name]

    def estimate(self, run_id: str) -> Array | None:
        """None unless it was kept."""
        content = self.experiment.read(ESTIMATE, run_id)
        return np.load(io.BytesIO(content)) if content else None

    def curve(self, run_id: str) -> Array:
        """Rows of (iteration, *CURVES), for each estimate that was scored."""
        points = {(name, step): value for name, value, step in self.experiment.whole(run_id).metrics}
        steps = sorted(step for name, step in points if name == "q_db")
        return np.array([[step, *(points.get((name, step), np.nan) for name in CURVES)] for step in steps])

    def versions(self, run_ids: Iterable[str]) -> dict[str, str]:
        """By library, every version that ran one of these trials."""
        found: dict[str, dict[str, None]] = {}
        tags = (self.runs[run_id].tags for run_id in run_ids)
        pairs = dict.fromkeys((own.get("library_versions", "{}"), own.get("mlflow.source.git.commit")) for own in tags)
        for libraries, commit in pairs:
            for library, version in json.loads(libraries).items():
                if library == "deblend-bench" and commit:
                    version += f" (commit {commit[:7]})"
                found.setdefault(library, {})[version] = None
        return {library: " and ".join(own) for library, own in found.items()}

    def libraries(self, trials: Iterable[Trial]) -> dict[str, str]:
        """The version of each library that these trials' methods imported."""
        lists = {row["reads"].get("method") for trial in trials if (row := self.row(trial)) and row["reads"]}
        entries = sorted(entry for name in lists - {None} for entry in self._dependencies.entries(name).items())
        return {entry.removeprefix("library:"): version for entry, version in entries if entry.startswith("library:")}

    def others(self, plan: Plan) -> int:
        """How many current trials the plan leaves out."""
        return len(self.current().keys() - {key for key, _ in plan.trials})

    @property
    def _plan_file(self) -> str:
        """Two experiments share a folder where an early release made one under the other's former name."""
        return f"plan_{self.experiment.id}.json" if self.experiment.shares_files else _PLAN

    def _stored_plan(self, name: str) -> Plan | None:
        content = self.experiment.read(name)
        with suppress(ValueError):
            return Plan.read(content or b"")
        return None

    def current(self) -> dict[str, dict[str, Any]]:
        """The trials that no later one shows to be out of date, in code or in data. Extra trials are left out."""
        return current_rows(self._rows, self._dependencies)

    def _by_version(self, entries: Sequence[Entry]) -> Iterator[Entry]:
        """Trials from several commands may have run several versions of a method, which must not be pooled."""
        versions: dict[str, list[dict[str, str]]] = {}
        for key, labels in entries:
            files = self._own_files(self._rows[key]) if key in self._rows else {}
            known = versions.setdefault(labels.values["method"], [])
            alike = (one for one in known if all(one.get(name, own) == own for name, own in files.items()))
            if (version := next(alike, None)) is None:
                known.append(version := {})
            version |= files
            if number := known.index(version):
                labels = replace(
                    labels, contender_words={**labels.contender_words, "version": f"(version {number + 1})"}
                )
            yield key, labels

    def _own_files(self, row: Mapping[str, Any]) -> dict[str, str]:
        """The digests of a stored trial's method, and of the files beside it that it read."""
        code, reads = json.loads(row["code_versions"]), row["reads"] or {}
        files = self._dependencies.own_files(reads["method"]) if "method" in reads else {}
        return files | split(code, ["method"])[0]

    def _changes(self, row: Mapping[str, Any], trial: Trial | None = None) -> list[str]:
        """What a stored trial read that differs now: where `trial` would look for it, or else where it was."""
        if row["status"] not in ("ok", "n/a"):
            return []
        if row["outdated"]:
            return [f"the behaviour of {row['labels'].values['method']}"]
        if row["reads"] is None:
            return [] if "imported_from" in self.runs[row["run_id"]].tags else ["deblend-bench's own code"]
        found = []
        for part, name in row["reads"].items():
            component = (trial.components | {"training": trial.method}).get(part) if trial else None
            found += self._dependencies.changed(name, *((component.folder, Path.cwd()) if component else ()))
        return found

    def _take_in(self, runs: Sequence[Run]) -> None:
        for run in filter(is_trial, runs):
            self.runs[run.run_id] = run
            self._rows.pop(run.tags["trial"], None)
            self._rows[run.tags["trial"]] = row_of(run)


def stored_ledgers(location: Location, names: Sequence[str] | None) -> dict[str, Ledger]:
    """Those of `names`, or all, from a store that must exist."""
    store = Store(location, create=False)
    if names and len(names) > 1 and store.find(",".join(names)):
        names = [",".join(names)]
    return {name: Ledger(store.existing(name)) for name in names or store.names()}


class OtherNames:
    """The experiments of a store but one. Only those that hold a trial that is asked for are read whole."""

    def __init__(self, store: Store, name: str) -> None:
        self._store, self._name = store, name
        self._ledgers: dict[str, Ledger] = {}

    def holding(self, trial: Trial) -> list[Ledger]:
        names = [name for name, keys in self._keys.items() if trial.key in keys]
        for name in names:
            if name not in self._ledgers:
                self._ledgers[name] = Ledger(self._store.existing(name))
        return [self._ledgers[name] for name in names]

    @cached_property
    def _keys(self) -> dict[str, set[str]]:
        return self._store.tag_values("trial", but=self._name)
