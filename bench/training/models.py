"""Trained models. Each is made once, and kept as a run of MLflow for as long as what it read is unchanged."""

import json
from dataclasses import dataclass, field, replace
from pathlib import Path

import joblib

from bench.config.components import Component, Training
from bench.identity.reads import Reads
from bench.terminal import messages
from bench.tracking.dependencies import Dependencies, in_words
from bench.tracking.experiment import ExperimentStore
from bench.tracking.provenance import library_versions
from bench.trial.inputs import InputWatches, load
from bench.trial.training import MODEL, TrainingJob
from bench.workers.worker import run_alone
from scenarios.errors import InputError

EXPERIMENT = "trained models"


class TrainingFailed(InputError):
    """A method's `fit` raised, or killed its worker."""


@dataclass(frozen=True)
class Model:
    """A trained method.

    Attributes:
        run_id: of the run that holds it.
        reads: what its training read, by part.
    """

    run_id: str
    reads: dict[str, Reads]
    pickled: bytes = field(repr=False)

    def of(self, method: Component) -> Component:
        """`method`, as this training left it."""
        return replace(method, model=self.pickled)


class Models:
    """The models of one store. With `force`, those that earlier commands made are not used."""

    def __init__(self, store: ExperimentStore, force: bool = False) -> None:
        self._store, self._force = store, force
        self._found: dict[str, Model | None] = {}
        self._changes: dict[str, list[str]] = {}
        self._failures: dict[str, TrainingFailed] = {}

    def find(self, method: Component, training: Training) -> Model | None:
        """None if there is none, or if its training read something that has since changed."""
        key = training.model_key(method)
        if key not in self._found:
            self._found[key] = None if self._force else self._stored(key, method)
        return self._found[key]

    def get(self, method: Component, training: Training, threads: int | None = None) -> Model:
        """The stored model, or else a new one."""
        key = training.model_key(method)
        if key in self._failures:
            raise self._failures[key]
        model = self.find(method, training) or self._train(key, method, training, threads or joblib.cpu_count())
        self._found[key] = model
        return model

    def _stored(self, key: str, method: Component) -> Model | None:
        experiment = self._store.find(EXPERIMENT)
        runs = [run for run in experiment.runs() if run.tags.get("model") == key] if experiment else []
        if not (experiment and runs):
            return None
        run, dependencies = runs[-1], Dependencies(experiment)
        lists = json.loads(run.tags["reads"])
        self._changes[key] = [
            changed
            for part, name in lists.items()
            for changed in dependencies.changed(name, method.folder if part == "training" else None, Path.cwd())
        ]
        if self._changes[key] or not (pickled := experiment.read(MODEL, run.run_id)):
            return None
        reads = {part: own for part, name in lists.items() if (own := dependencies.get(name))}
        return Model(run.run_id, reads, pickled)

    def _train(self, key: str, method: Component, training: Training, threads: int) -> Model:
        watches, surveys, reads = InputWatches(), [], {}
        for number, data in enumerate(training.data):
            with watches.recording(data):
                surveys.append(load(data))
            reads[f"training data {number}"] = watches[data.identity].reads()
        why = f" again, after a change to {in_words(self._changes[key])}" if self._changes.get(key) else ""
        messages.print(f"Training {method.name} on {in_words(data.name for data in training.data)}{why}")
        outcome = run_alone(TrainingJob(method.blueprint, surveys, training.blends, threads))
        if outcome.reads is None:
            self._failures[key] = TrainingFailed(f"training {method.name} failed: {outcome.reason}")
            raise self._failures[key]
        reads = {"training": outcome.reads, **reads}
        experiment = self._store.experiment(EXPERIMENT)
        lists = {part: Dependencies(experiment).store(own) for part, own in reads.items()}
        tags = {"model": key, "reads": json.dumps(lists), "library_versions": library_versions()}
        seconds, params = outcome.scores["training_seconds"], method.config | training.keys
        metrics = [("training_seconds", seconds, 0)]
        run_id = experiment.add(method.name, params, tags, metrics, outcome.artifacts, seconds=seconds)
        messages.print(f"Trained {method.name} in {seconds:,.0f} s")
        return Model(run_id, reads, outcome.artifacts[MODEL])
