"""The MLflow store. Only the command's own process writes to it; docs/architecture.md gives the format."""

import logging
import math
import os
import re
import sqlite3
import tempfile
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
os.environ.setdefault("MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT", "true")
os.environ.setdefault("MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR", "false")
# MLflow's own retries would take minutes to report a wrong address.
os.environ.setdefault("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "3")

import sqlalchemy
from filelock import FileLock
from mlflow.entities import Metric, Param
from mlflow.exceptions import MlflowException
from mlflow.store.artifact.artifact_repository_registry import get_artifact_repository
from mlflow.tracking import MlflowClient

from bench.config.settings import Location
from bench.config.sources import digest
from bench.tracking.sqlite_runs import PRAGMAS, Run, closed_runs, has_known_tables, insert_run
from scenarios.errors import InputError, require

FORMAT = 1
FORMAT_TAG = "deblend_bench.format"
_PAGE = 5000
# Storing a run takes milliseconds, so one that has been open this long has lost its writer.
_ABANDONED_MS = 600_000


class Store:
    """`out`'s own SQLite file, or the server or database that `tracking_uri` names."""

    def __init__(self, location: Location, create: bool = True) -> None:
        self.folder = location.folder.resolve()
        self.own = location.server is None
        database = self.folder / "mlflow.db"
        self.uri = location.server or sqlalchemy.URL.create("sqlite", database=str(database)).render_as_string()
        require(
            re.match(r"(?!file:)[\w+]+://|databricks$", self.uri),
            f"tracking_uri={self.uri} is neither a server nor a database; use http://HOST:PORT or sqlite:///FILE",
        )
        if self.uri.startswith("sqlite:///"):
            database = Path(sqlalchemy.make_url(self.uri).database or "").resolve()
            require(create or database.is_file(), f"there is no store at {database}; give the folder that run wrote to")
            _require_sqlite(database)
            database.parent.mkdir(parents=True, exist_ok=True)
            _speed_up(database)
        self.folder.mkdir(parents=True, exist_ok=True)
        # Processes that make or migrate one database at once all fail, so they take turns.
        self.lock = FileLock(f"{database}.lock")
        logging.getLogger("mlflow").setLevel(logging.ERROR)
        logging.getLogger("alembic").setLevel(logging.ERROR)
        with self.lock, self.reporting_faults():
            self.client = MlflowClient(self.uri)
            # Where runs can bypass the client.
            self.direct = database if self.own and has_known_tables(database) else None

    @contextmanager
    def reporting_faults(self) -> Iterator[None]:
        try:
            yield
        except (MlflowException, sqlalchemy.exc.SQLAlchemyError, sqlite3.Error, ImportError) as error:
            shown = re.sub(r"//[^/@]*@", "//", f"{self.uri}: {str(error).splitlines()[0][:300]}")
            raise InputError(
                f"cannot use the MLflow store at {shown}. Check it, or choose another out= or tracking_uri="
            ) from error

    def names(self) -> list[str]:
        """Of the experiments that deblend-bench wrote."""
        with self.reporting_faults():
            found = _all_pages(lambda token: self.client.search_experiments(page_token=token))
        return sorted(experiment.name for experiment in found if FORMAT_TAG in experiment.tags)

    def experiment(self, name: str) -> "Experiment":
        with self.lock, self.reporting_faults():
            found = self.client.get_experiment_by_name(name)
            own_artifacts = (self.folder / "mlartifacts" / digest(name)).as_uri()
            if found is None:
                served = self.uri.startswith(("http", "databricks"))
                try:
                    self.client.create_experiment(name, None if served else own_artifacts, {FORMAT_TAG: str(FORMAT)})
                except MlflowException as error:
                    if error.error_code != "RESOURCE_ALREADY_EXISTS":  # Another machine was first.
                        raise
                found = self.client.get_experiment_by_name(name)
            require(
                found.lifecycle_stage == "active",
                f"the experiment '{name}' was deleted in MLflow; restore it or set another name=",
            )
            if FORMAT_TAG not in found.tags:
                self.client.set_experiment_tag(found.experiment_id, FORMAT_TAG, str(FORMAT))
        stored = found.tags.get(FORMAT_TAG, str(FORMAT))
        require(
            stored == str(FORMAT),
            f"'{name}' is stored in format {stored}, and this release reads {FORMAT}; upgrade deblend-bench",
        )
        # MLflow records absolute paths; finding the artifacts from `out` lets that folder be moved or copied.
        moved = self.own and found.artifact_location.endswith(digest(name))
        return Experiment(self, name, found.experiment_id, own_artifacts if moved else found.artifact_location)


class Experiment:
    """The runs under one name, and their files."""

    def __init__(self, store: Store, name: str, experiment_id: str, artifact_location: str) -> None:
        self.store, self.name, self._id = store, name, experiment_id
        self._artifact_location = artifact_location
        self._files = get_artifact_repository(artifact_location, tracking_uri=store.uri)

    def add(
        self,
        title: str,
        params: Mapping[str, Any],
        tags: Mapping[str, str],
        metrics: Sequence[tuple[str, float, int]],
        artifacts: Mapping[str, bytes],
        failed: bool = False,
    ) -> str:
        """Store a run, with `metrics` as (name, value, step), and return its id. Only its last step makes it count."""
        client, now, title = self.store.client, int(time.time() * 1000), title[:250]
        params, tags = {key: str(value)[:6000] for key, value in params.items()}, {FORMAT_TAG: str(FORMAT), **tags}
        metrics = [(name, float(value), step) for name, value, step in metrics if math.isfinite(value)]
        status = "FAILED" if failed else "FINISHED"
        with self.store.lock, self.store.reporting_faults():
            if self.store.direct:
                run_id = uuid.uuid4().hex
                self.write(artifacts, run_id)
                insert_run(
                    self.store.direct,
                    self._id,
                    run_id,
                    title=title,
                    status=status,
                    now=now,
                    artifact_uri=f"{self._artifact_location}/{run_id}/artifacts",
                    params=params,
                    tags=tags,
                    metrics=metrics,
                )
                return run_id
            run_id = client.create_run(self._id, tags=tags, run_name=title).info.run_id
            try:
                client.log_batch(
                    run_id,
                    [Metric(name, value, now, step) for name, value, step in metrics],
                    [Param(*param) for param in params.items()],
                )
                self.write(artifacts, run_id)
                client.set_terminated(run_id, status)
            except KeyboardInterrupt:
                self._discard(run_id)
                raise
        return run_id

    def runs(self) -> list[Run]:
        """Those stored whole, oldest first."""
        with self.store.reporting_faults():
            if self.store.direct:
                runs = closed_runs(self.store.direct, self._id)
            else:
                runs = [
                    Run(run.info.run_id, run.data.params, run.data.tags, run.data.metrics)
                    for run in sorted(self._search(""), key=lambda run: run.info.start_time)
                    if run.info.status in ("FINISHED", "FAILED")
                ]
        return [run for run in runs if FORMAT_TAG in run.tags]

    def discard_abandoned(self, trials: set[str]) -> None:
        """Remove the runs that a killed command left open.

        Commands that share the lock never see each other's open runs. Another machine's, on a server, are spared
        unless they are old or are among `trials`.
        """
        with self.store.lock, self.store.reporting_faults():
            for run in self._search("attributes.status = 'RUNNING'"):
                old = time.time() * 1000 - run.info.start_time > _ABANDONED_MS
                if FORMAT_TAG in run.data.tags and (self.store.own or old or run.data.tags.get("trial") in trials):
                    self._discard(run.info.run_id)

    def write(self, files: Mapping[str, bytes], run_id: str | None = None) -> None:
        """Store files with a run, or with the experiment itself."""
        if files:
            with tempfile.TemporaryDirectory() as folder, self.store.lock, self.store.reporting_faults():
                for name, content in files.items():
                    Path(folder, name).write_bytes(content)
                self._files.log_artifacts(folder, f"{run_id}/artifacts" if run_id else None)

    def read(self, name: str, run_id: str | None = None) -> bytes | None:
        """A file of a run or of the experiment; None if it is gone."""
        with tempfile.TemporaryDirectory() as folder, self.store.lock:
            try:
                return Path(
                    self._files.download_artifacts(f"{run_id}/artifacts/{name}" if run_id else name, folder)
                ).read_bytes()
            except (MlflowException, OSError):
                return None

    def read_all(self, run_id: str, endings: tuple[str, ...]) -> dict[str, bytes]:
        """A run's files whose names have one of `endings`, gathers first."""
        with self.store.reporting_faults():
            names = [Path(file.path).name for file in self._files.list_artifacts(f"{run_id}/artifacts")]
        wanted = sorted((name for name in names if name.endswith(endings)), key=lambda name: "gather" not in name)
        return {name: content for name in wanted if (content := self.read(name, run_id))}

    def _search(self, query: str) -> list[Any]:
        search = self.store.client.search_runs
        return _all_pages(lambda token: search([self._id], query, max_results=_PAGE, page_token=token))

    def _discard(self, run_id: str) -> None:
        self.store.client.set_terminated(run_id, "KILLED")
        self.store.client.delete_run(run_id)


def _all_pages(fetch: Any) -> list[Any]:
    page = fetch(None)
    items = list(page)
    while page.token:
        page = fetch(page.token)
        items += page
    return items


def _require_sqlite(database: Path) -> None:
    """MLflow would retry another kind of file for minutes."""
    if database.is_file():
        with database.open("rb") as file:
            require(
                file.read(15) in (b"", b"SQLite format 3"),
                f"cannot use the MLflow store at {database}: it is not SQLite. Move it, or choose another out=",
            )


def _speed_up(database: Path) -> None:
    """Give MLflow's own connections the same PRAGMAS."""

    @sqlalchemy.event.listens_for(sqlalchemy.Engine, "engine_connect")
    def configure(connection: Any) -> None:
        raw = connection.connection
        if connection.engine.url.database == str(database) and not raw.info.get("configured"):
            raw.info["configured"] = True
            raw.driver_connection.executescript(PRAGMAS)
