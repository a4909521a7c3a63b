"""Experiments and runs as plain values, and what a way of reaching MLflow's store must do with them."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from bench.identity.digests import digest


class StoredExperiment(NamedTuple):
    experiment_id: str
    name: str
    artifact_location: str
    active: bool
    tags: Mapping[str, str]


class Dataset(NamedTuple):
    """The fields of MLflow's dataset. `source` and `profile` are JSON."""

    name: str
    digest: str
    source_type: str
    source: str
    profile: str

    @classmethod
    def of(
        cls, name: str, fingerprint: str, config: Mapping[str, object], shape: Sequence[int], dt: float
    ) -> "Dataset":
        """Data that come from the file `data.path`, or else from code with this config."""
        profile = json.dumps(dict(zip(("shots", "receivers", "samples", "dt"), (*map(int, shape), dt), strict=True)))
        if config.get("data.path"):
            path = Path(str(config["data.path"])).expanduser().resolve()
            return cls(path.name[:250], fingerprint, "local", json.dumps({"uri": str(path)}), profile)
        source = {"tags": {key: str(value) for key, value in config.items()}}
        return cls(name[:250], fingerprint, "code", json.dumps(source), profile)

    @property
    def bytes(self) -> int:
        """Of its samples in float32."""
        return 4 * math.prod(json.loads(self.profile)[axis] for axis in ("shots", "receivers", "samples"))

    @classmethod
    def of_file(cls, path: Path, shape: Sequence[int], dt: float) -> "Dataset":
        """A field file, which may be too big to hash: it is known by its name, size and date."""
        stamp = (path.stat().st_size, path.stat().st_mtime_ns) if path.exists() else None
        return cls.of(path.name, digest(path.name, stamp), {"data.path": path}, shape, dt)


class NewRun(NamedTuple):
    """A run that has ended. Times are milliseconds since 1970, and `metrics` finite (name, value, step)."""

    title: str
    status: str
    start: int
    end: int
    params: Mapping[str, str]
    tags: Mapping[str, str]
    metrics: Sequence[tuple[str, float, int]]
    dataset: Dataset | None


class Run(NamedTuple):
    """A stored run, with the last value of each metric."""

    run_id: str
    start: int
    params: Mapping[str, str]
    tags: Mapping[str, str]
    metrics: Mapping[str, float]


CLOSED, OPEN = ("FINISHED", "FAILED"), ("RUNNING",)
# What the data are to a run, in MLflow's words.
DATASET_CONTEXT = ("mlflow.data.context", "eval")


class Backend(Protocol):
    def experiments(self) -> list[StoredExperiment]:
        """Deleted ones too."""

    def create_experiment(self, name: str, artifact_location: str | None) -> None:
        """Does nothing if another machine was first."""

    def tag_experiment(self, experiment_id: str, key: str, value: str) -> None: ...

    def add_run(self, experiment: StoredExperiment, run: NewRun, write_files: Callable[[str], None]) -> str:
        """The run counts only once `write_files` has had its id, and all else is stored. Gives that id."""

    def update_run(self, run_id: str, tags: Mapping[str, str], start: int, end: int) -> None:
        """Set tags on a closed run, and date it anew as far as the store allows."""

    def amend_run(self, run_id: str, tags: Mapping[str, str], metrics: Mapping[str, float], now: int) -> None:
        """Set tags and metrics on a closed run."""

    def runs(self, experiment_id: str, statuses: Sequence[str], tag: tuple[str, str] | None = None) -> list[Run]:
        """Those not deleted, oldest first."""

    def discard(self, run_id: str, now: int) -> None: ...

    def may_have_other_writers(self) -> bool:
        """False only if no one else has added a run since this was opened."""

    def tag_values(self, experiment_id: str, key: str) -> set[str]:
        """What the experiment's runs have for one tag."""

    def whole(self, run_id: str) -> NewRun:
        """A closed run, with every step of its metrics, to be stored again elsewhere."""
