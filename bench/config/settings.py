"""The top-level config keys."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

from scenarios.errors import require, require_positive, require_within


@dataclass(frozen=True, kw_only=True)
class Location:
    """Where results are kept.

    Attributes:
        out: the store is OUT/mlflow.db, and pages, figures and tables go to OUT/NAME.
        name: of the experiment; by default that of the study or the command.
        tracking_uri: an MLflow server or database in place of OUT/mlflow.db; by default MLFLOW_TRACKING_URI.
    """

    out: str = "results"
    name: str | None = None
    tracking_uri: str | None = None

    def __post_init__(self) -> None:
        require(self.out, "out is empty; give a folder, as in out=results")
        require(not self.folder.is_file(), f"{self.out} is a file; out must be a folder")
        name = self.name
        require(
            name is None
            or (
                name.strip()
                and name.isprintable()
                and len(name.encode()) <= 200
                and not name.startswith((".", "mlflow.db", "mlartifacts"))
                and not {"/", "\\"} & set(name)
            ),
            f"name={name!r} cannot be a folder in out; use up to 200 characters with no slash or leading dot, "
            "and not mlflow.db or mlartifacts",
        )

    @property
    def folder(self) -> Path:
        return Path(self.out).expanduser()

    @property
    def server(self) -> str | None:
        """The MLflow server or database to use in place of `out`'s own."""
        return self.tracking_uri or os.environ.get("MLFLOW_TRACKING_URI") or None


@dataclass(frozen=True, kw_only=True)
class TrainingKeys:
    """What a method that has `fit` learns from.

    Attributes:
        train_on: choices of data for a method that learns; by default the training gathers, or the track's.
        train_blends: how many times each is blended in one pass over the examples.
    """

    train_on: tuple[str, ...] | None = None
    train_blends: int = 4


@dataclass(frozen=True, kw_only=True)
class Settings(TrainingKeys, Location):
    """How a grid of trials is run.

    Attributes:
        study: a built-in study's name, or a YAML file.
        seed, seeds: the first realisation, and how many.
        pool: a swept key whose values count as realisations, such as `scenario.path` over five firing tables.
        jobs, threads: worker processes, and threads in each; by default all cores, and those left. Built-in methods'
            scores depend on neither. Your own method's BLAS and OpenMP get `threads` too.
        scheduler: a Dask scheduler's address.
        timeout: seconds allowed for a trial.
        force: run finished trials again.
        dry_run: only list what would run.
        max_trials, max_memory_gb: larger grids and trials are refused. Memory is by default the machine's or the job's.
        score_every: score every nth iteration; 0 for the last alone.
        pictures: how many trials get figures of their own in MLflow; by default all up to 30, or else 6.
        threshold, metric: the value that counts as success, and the score that maps, lines, `frontier` and `tune` go
            by. Any metric but a quality needs its own threshold.
        metrics: further metrics, by name or file.
        velocities: for `q_stack_db`, pairs of seconds and m/s, where the data do not know their own.
        keep: store each estimate, at 4 bytes a sample, so that a later metric or figure runs no method.
        refine: narrow a map's line with extra trials.
        recheck: before your own method's trials are reused, run one again.
        holdout: also log `holdout_db`, which runs each method a second time.
        also: more methods for a study.
        shard: one part of the trials, such as 3/16, counting from 1.
    """

    study: str | None = None
    seed: int = 0
    seeds: int = 1
    pool: str | None = None
    jobs: int | None = None
    threads: int | None = None
    scheduler: str | None = None
    timeout: float | None = None
    force: bool = False
    dry_run: bool = False
    max_trials: int = 50_000
    max_memory_gb: float | None = None
    score_every: int = 1
    pictures: int | None = None
    threshold: float = 20.0
    metric: str = "q_db"
    metrics: tuple[str, ...] = ()
    velocities: tuple[tuple[float, float], ...] | None = None
    keep: bool = False
    refine: bool = True
    recheck: bool = True
    holdout: bool = False
    also: tuple[str, ...] = ()
    shard: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        require_positive(self, "seeds", "jobs", "threads", "timeout", "max_trials", "max_memory_gb")
        require_within(self, "score_every", 0)
        require_within(self, "seed", 0)
        require_within(self, "pictures", 0)
        require(self.holdout or self.metric != "holdout_db", "metric=holdout_db needs holdout=true too")
        times, speeds = zip(*self.velocities or [(0, 1)], strict=True)
        require(
            list(times) == sorted(set(times)) and min(speeds) > 0,
            "velocities are pairs of rising seconds and m/s above 0, as in velocities=[[0,1500],[2,2400]]",
        )
        found = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", self.shard or "1/1")
        require(
            found and 1 <= int(found[1]) <= int(found[2]),
            f"shard={self.shard} is not a part of a whole; write the third of sixteen as shard=3/16, counting from 1",
        )
