"""Joining stores and exported results: each trial is copied once, and those that should agree are compared."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from bench.config.overrides import command_line
from bench.config.presets import choices
from bench.config.settings import Location
from bench.identity.digests import digest
from bench.publishing.folder import publish
from bench.publishing.results import Results
from bench.results.labels import Labels, told_apart
from bench.studies.merge_sources import Source, experiments_of, sources_in
from bench.tracking.experiment import Experiment
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Entry, Plan
from bench.tracking.runs import Run
from bench.tracking.store import Store
from bench.tracking.trial_runs import labels_of
from bench.training.models import EXPERIMENT as MODELS
from scenarios.errors import require

# Scores of one trial on two machines differ by rounding, which stays below this.
_AGREEMENT_DB = 0.05


@dataclass
class Merged:
    """What `merge` did.

    Attributes:
        results: of each experiment that was joined, by name.
        copied, repeated: how many trials were copied, and how many were there already.
        disagreements: a line for each trial that two sources score differently. The first source's score is kept.
    """

    results: dict[str, Results] = field(default_factory=dict)
    copied: int = 0
    repeated: int = 0
    disagreements: list[str] = field(default_factory=list)


def merge(origins: Sequence[str], location: Location) -> Merged:
    """Join stores and results.csv files in the store at `location`, and publish each name, or all under its own."""
    require(origins, "give the stores or results.csv files to join, as in: deblend-bench merge A B out=C")
    target = location.folder.resolve()
    for origin in origins:
        path = Path(origin).expanduser().resolve()
        is_changed = path in (target, target / "mlflow.db") or (
            path.name == "results.csv" and path.parents[1:2] == (target,)
        )
        require(not is_changed, f"merging into {location.out} would change {origin}; give a new folder as out=")
    sources = _named([source for origin in origins for source in sources_in(origin)], location.name)
    require(sources, "they hold no trials; give the folders that run wrote to")
    store, merged, model_ids = Store(location), Merged(), dict[str, str]()
    held = {source.name: source for source in experiments_of(store, location.out)}
    # Trials name their models, which therefore go first.
    for name in sorted({source.name for source in sources}, key=lambda name: (name != MODELS, name)):
        joining = _Joining(store.experiment(name), merged, model_ids)
        if name in held:
            joining.take(held[name], is_there=True)
        for source in sources:
            if source.name == name:
                joining.take(source)
        if plan := joining.plan(command_line("merge", {"out": location.out}, *origins)):
            ledger = Ledger(joining.experiment)
            ledger.save_plan(plan)
            merged.results[name] = publish(ledger, plan, location.folder)
    return merged


def _named(sources: list[Source], name: str | None) -> list[Source]:
    """A results.csv with no name of its own joins the experiment with which it shares most cases, or else `merged`."""

    def cases(source: Source) -> set[str]:
        trials = (run for run in source.runs if "trial" in run.tags)
        return {own for run in trials for own in (run.tags["data_fingerprint"], labels_of(run).case)}

    def name_of(source: Source) -> str:
        if source.name and not source.plan:
            return source.name
        named = [other for other in sources if other.name and other.plan]
        nearest = (
            max(named, key=lambda other: len(cases(other) & cases(source)), default=None) if not source.name else source
        )
        return name or (nearest.name if nearest else "merged")

    return [replace(source, name=name_of(source)) for source in sources]


class _Joining:
    """The sources of one name, as they are copied into its experiment."""

    def __init__(self, experiment: Experiment, merged: Merged, model_ids: dict[str, str]) -> None:
        self.experiment, self._merged, self._model_ids = experiment, merged, model_ids
        self._names, self._plans = CaseNames(), list[Plan]()
        # By key and by place in the grid: where each trial came from, and its run.
        self._by_key: dict[str, tuple[str, Run]] = {}
        self._by_place: dict[str, list[tuple[str, Run]]] = {}
        self._others: dict[str, str] = {}
        # The plan's entries by key and place, and the same for its extra trials.
        self._entries: tuple[dict[tuple[str, str], Labels], ...] = {}, {}

    def take(self, source: Source, is_there: bool = False) -> None:
        """Copy what is new in `source`, unless it `is_there` as the experiment itself."""
        renamed: dict[str, tuple[str, Run]] = {}
        for run in source.runs:
            if "trial" in run.tags:
                renamed[run.tags["trial"]] = self._take_trial(source, run, is_there), run
            elif source.experiment:
                known_as = digest(run.start, run.params)
                if known_as not in self._others:
                    self._others[known_as] = (
                        run.run_id if is_there else self.experiment.copy_in(source.experiment, run, {})
                    )
                self._model_ids[run.run_id] = self._others[known_as]
        if source.plan:
            self._plans.append(source.plan)
            for entries, listed in zip(self._entries, (source.plan.trials, source.plan.extra or []), strict=True):
                for key, labels in listed:
                    key, result = renamed.get(key, (key, None))
                    labels = self._names.labels(source.origin, result, labels) if result else labels
                    entries.setdefault((key, _place(labels)), labels)

    def plan(self, command: str) -> Plan | None:
        """The first source's, with every source's trials. One that a shard only planned gives way to its result."""
        if not self._plans:
            return None
        trials, extra = (self._settled(entries) for entries in self._entries)
        configs = {key: _without_paths(run.params) for key, (_, run) in self._by_key.items()}
        labels = told_apart([(own, configs.get(key, {})) for key, own in trials])
        trials = [(key, own) for (key, _), own in zip(trials, labels, strict=True)]
        first = next((plan for plan in self._plans if plan.command), self._plans[0])
        return replace(first, command=command, trials=trials, extra=extra or None)

    def _settled(self, entries: dict[tuple[str, str], Labels]) -> list[Entry]:
        stored = {place for key, place in entries if key in self._by_key}
        return [(key, own) for (key, place), own in entries.items() if key in self._by_key or place not in stored]

    def _take_trial(self, source: Source, run: Run, is_there: bool) -> str:
        """Its key in the merged store."""
        labels = self._names.labels(source.origin, run, labels_of(run))
        neighbours = self._by_place.setdefault(_place(labels), [])
        twin = self._by_key.get(run.tags["trial"]) or next(
            (one for one in neighbours if _may_be_same(one[1], run)), None
        )
        if twin and (twin[1].tags["status"] == "ok" or run.tags["status"] != "ok"):
            self._merged.repeated += 1
            self._compare(labels, twin, (source.origin, run))
            return twin[1].tags["trial"]
        # A score takes the place of a failure.
        key = twin[1].tags["trial"] if twin else run.tags["trial"]
        tags = {"trial": key, "labels": json.dumps(labels.stored())}
        if "model" in run.tags:
            tags["model"] = self._model_ids.get(run.tags["model"], run.tags["model"])
        self._by_key[key] = source.origin, run._replace(tags={**run.tags, **tags})
        neighbours.insert(0, self._by_key[key])
        if not is_there:
            self._merged.copied += 1
            if source.experiment:
                self.experiment.copy_in(source.experiment, run, tags, labels.title)
            else:
                self.experiment.add_exported(labels.title, self._by_key[key][1])
        return key

    def _compare(self, labels: Labels, *twins: tuple[str, Run]) -> None:
        scores = [run.metrics.get("q_db") for _, run in twins]
        if scores[0] is not None and scores[1] is not None and abs(scores[0] - scores[1]) > _AGREEMENT_DB:
            self._merged.disagreements.append(
                f"{labels.title}: {scores[0]:.2f} dB in {twins[0][0]}, which is kept, "
                f"and {scores[1]:.2f} dB in {twins[1][0]}"
            )


def _place(labels: Labels) -> str:
    """Where a trial stands in a table. A search's trials also differ in a key that their names leave out."""
    numbers = {key: float(value) for key, value in labels.values.items() if isinstance(value, int | float)}
    return digest(labels.contender, labels.case, labels.values["pooled"], numbers)


def _without_paths(params: Mapping[str, str]) -> dict[str, str]:
    return {key: value for key, value in params.items() if not key.endswith("path")}


def _may_be_same(one: Run, other: Run) -> bool:
    """Whether two trials of one place differ in no config value, nor in a user's code. A results.csv holds few."""
    versions = {json.loads(run.tags["code_versions"]).get("method") for run in (one, other)} - {None}
    if len(versions) > 1 and one.params.get("method") not in choices("method"):
        return False
    own, theirs = _without_paths(one.params), _without_paths(other.params)
    return all(_is_equal(own[key], theirs[key]) for key in own.keys() & theirs.keys())


def _is_equal(one: str, other: str) -> bool:
    try:
        return float(one) == float(other)
    except ValueError:
        return one == other


class CaseNames:
    """One name for one case, and two for two, whatever each source called them.

    Data and firing tables are known by their content. Each keeps the path under which it was first met.
    """

    def __init__(self) -> None:
        self._paths: dict[tuple[str, str], str] = {}
        # For each case's name, the source that first used it, and the data that it stands for there.
        self._owners: dict[str, tuple[str, set[str]]] = {}

    def labels(self, origin: str, run: Run, labels: Labels) -> Labels:
        """A trial's labels in the merged store."""
        data = run.tags["data_fingerprint"]
        contents = {"data.path": data, "scenario.path": json.loads(run.tags.get("identities", "{}")).get("scenario")}
        for key, content in contents.items():
            if content and key in labels.values:
                path = self._paths.setdefault((key, content), labels.values[key])
                if labels.values["pooled"] == labels.values[key]:
                    labels = labels.with_values({"pooled": path})
                labels = labels.with_swept(key, path) if key in labels.swept else labels.with_values({key: path})
        owner, known = self._owners.setdefault(labels.case, (origin, set()))
        if owner == origin or not known:
            known.update(filter(None, [data]))
        elif data and data not in known:
            return replace(labels, case_words={**labels.case_words, "origin": f"(data {data[:6]})"})
        return labels
