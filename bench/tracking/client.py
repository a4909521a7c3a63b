"""Any MLflow server or database, through MLflow's own client. Importing this takes seconds."""

import logging
import os
import secrets
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

os.environ.setdefault("MLFLOW_DISABLE_TELEMETRY", "true")
os.environ.setdefault("MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT", "true")
os.environ.setdefault("MLFLOW_ENABLE_ARTIFACTS_PROGRESS_BAR", "false")
# With MLflow's own settings, a dead server would be reported after minutes and a frozen one after a quarter of an hour.
os.environ.setdefault("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "2")
os.environ.setdefault("MLFLOW_HTTP_REQUEST_TIMEOUT", "15")

import sqlalchemy
from mlflow import entities
from mlflow.exceptions import MlflowException
from mlflow.store.artifact.artifact_repository_registry import get_artifact_repository
from mlflow.tracking import MlflowClient

from bench.tracking.runs import DATASET_CONTEXT, Dataset, NewRun, Run, StoredExperiment
from bench.tracking.sqlite import PRAGMAS
from scenarios.errors import require
from scenarios.paths import write_whole

_PAGE = 1000
_log = logging.getLogger(__name__)


class ClientBackend:
    """See `Backend`."""

    def __init__(self, uri: str) -> None:
        logging.getLogger("mlflow").setLevel(logging.ERROR)
        logging.getLogger("alembic").setLevel(logging.ERROR)
        self._client = MlflowClient(uri)

    def experiments(self) -> list[StoredExperiment]:
        found = _all_pages(lambda token: self._client.search_experiments(entities.ViewType.ALL, page_token=token))
        return [
            StoredExperiment(
                one.experiment_id, one.name, one.artifact_location, one.lifecycle_stage == "active", one.tags
            )
            for one in found
        ]

    def create_experiment(self, name: str, artifact_location: str | None) -> None:
        try:
            self._client.create_experiment(name, artifact_location)
        except MlflowException as error:
            if error.error_code != "RESOURCE_ALREADY_EXISTS":
                raise

    def tag_experiment(self, experiment_id: str, key: str, value: str) -> None:
        self._client.set_experiment_tag(experiment_id, key, value)

    def add_run(self, experiment: StoredExperiment, run: NewRun, write_files: Callable[[str], None]) -> str:
        run_id = self._client.create_run(experiment.experiment_id, run.start, dict(run.tags), run.title).info.run_id
        try:
            metrics = [entities.Metric(name, value, run.end, step) for name, value, step in run.metrics]
            self._client.log_batch(run_id, metrics, [entities.Param(*param) for param in run.params.items()])
            if run.dataset:
                dataset = entities.Dataset(**run.dataset._asdict())
                self._client.log_inputs(run_id, [entities.DatasetInput(dataset, [entities.InputTag(*DATASET_CONTEXT)])])
            write_files(run_id)
            self._client.set_terminated(run_id, run.status, run.end)
        except KeyboardInterrupt:
            self.discard(run_id, run.end)
            raise
        return run_id

    def update_run(self, run_id: str, tags: Mapping[str, str], start: int, end: int) -> None:
        self._client.log_batch(run_id, tags=[entities.RunTag(*tag) for tag in tags.items()])
        self._client.set_terminated(run_id, "FINISHED", end)

    def amend_run(self, run_id: str, tags: Mapping[str, str], metrics: Mapping[str, float], now: int) -> None:
        self._client.log_batch(run_id, [entities.Metric(name, value, now, 0) for name, value in metrics.items()])
        self._client.log_batch(run_id, tags=[entities.RunTag(*tag) for tag in tags.items()])

    def runs(self, experiment_id: str, statuses: Sequence[str], tag: tuple[str, str] | None = None) -> list[Run]:
        search, found = self._client.search_runs, []
        for status in statuses:
            query = f"attributes.status = '{status}'" + (f" AND tags.`{tag[0]}` = '{tag[1]}'" if tag else "")
            found += _all_pages(lambda token, query=query: search([experiment_id], query, 1, _PAGE, page_token=token))
        runs = (
            Run(run.info.run_id, run.info.start_time, run.data.params, run.data.tags, run.data.metrics) for run in found
        )
        return sorted(runs, key=lambda run: run.start)

    def discard(self, run_id: str, now: int) -> None:
        self._client.set_terminated(run_id, "KILLED", now)
        self._client.delete_run(run_id)

    def may_have_other_writers(self) -> bool:
        return True

    def tag_values(self, experiment_id: str, key: str) -> set[str]:
        return {run.tags[key] for run in self.runs(experiment_id, ["FINISHED"]) if key in run.tags}

    def whole(self, run_id: str) -> NewRun:
        run = self._client.get_run(run_id)
        points = (point for name in run.data.metrics for point in self._client.get_metric_history(run_id, name))
        datasets = [
            Dataset(*(getattr(one.dataset, name) for name in Dataset._fields)) for one in run.inputs.dataset_inputs
        ]
        return NewRun(
            *(run.info.run_name, run.info.status, run.info.start_time, run.info.end_time),
            run.data.params,
            run.data.tags,
            [(point.key, point.value, point.step) for point in points],
            datasets[0] if datasets else None,
        )

    def latest(self, experiment_ids: Sequence[str]) -> str | None:
        """The one of these whose run ended last."""
        runs = self._client.search_runs(experiment_ids, max_results=1, order_by=["attributes.end_time DESC"])
        return runs[0].info.experiment_id if runs else None


class ServedFiles:
    """As `LocalFiles`, in any place that MLflow can keep artifacts."""

    def __init__(self, location: str, tracking_uri: str) -> None:
        self._files = get_artifact_repository(location, tracking_uri=tracking_uri)

    def write(self, folder: str, files: Mapping[str, bytes]) -> None:
        with tempfile.TemporaryDirectory() as scratch:
            for name, content in files.items():
                Path(scratch, name).write_bytes(content)
            self._files.log_artifacts(scratch, folder or None)

    def read(self, folder: str, name: str) -> bytes | None:
        # Asked first, since a failed download does not say whether the file or the server is gone.
        if name not in self.names(folder):
            return None
        with tempfile.TemporaryDirectory() as scratch:
            return Path(self._files.download_artifacts(f"{folder}/{name}".lstrip("/"), scratch)).read_bytes()

    def names(self, folder: str) -> list[str]:
        return [Path(file.path).name for file in self._files.list_artifacts(folder or None) if not file.is_dir]

    def remove(self, folder: str, names: Iterable[str]) -> None:
        for name in names:
            self._files.delete_artifacts(f"{folder}/{name}")


def sqlite_uri(database: Path) -> str:
    return str(sqlalchemy.URL.create("sqlite", database=str(database)).render_as_string())


def create_sqlite(database: Path) -> None:
    """Make MLflow's tables aside and then move them into place, so that no stop leaves half a store."""

    def clear() -> None:
        for leftover in database.parent.iterdir():
            if leftover.name.startswith(f"{database.name}.making-"):
                # Windows refuses while a stopped command, or a virus scanner, has it open. It does no harm.
                with suppress(PermissionError):
                    leftover.unlink()

    def remember(connection: Any) -> None:
        if connection.engine.url.database == str(draft):
            engines.add(connection.engine)

    clear()
    draft = database.with_name(f"{database.name}.making-{secrets.token_hex(4)}")
    engines: set[Any] = set()
    sqlalchemy.event.listen(sqlalchemy.Engine, "engine_connect", remember)
    try:
        open_sqlite(draft, upgrade=False).experiments()
        # SQLite would replay the journal of an earlier file into this one.
        Path(f"{database}-journal").unlink(missing_ok=True)
        write_whole(database, draft.read_bytes())
    finally:
        sqlalchemy.event.remove(sqlalchemy.Engine, "engine_connect", remember)
        # MLflow would keep the draft open, and Windows removes no open file.
        for engine in engines:
            engine.dispose()
        clear()


def open_sqlite(database: Path, upgrade: bool) -> ClientBackend:
    """With `upgrade`, a store that an earlier MLflow made is copied, and brought up to this one's tables."""

    @sqlalchemy.event.listens_for(sqlalchemy.Engine, "engine_connect")
    def configure(connection: Any) -> None:
        raw = connection.connection
        if connection.engine.url.database == str(database) and not raw.info.get("configured"):
            raw.info["configured"] = True
            raw.driver_connection.executescript(PRAGMAS)

    uri = sqlite_uri(database)
    try:
        return ClientBackend(uri)
    except MlflowException as error:
        if not upgrade or "out-of-date database schema" not in str(error):
            raise
    # On a copy, so that an upgrade that fails or is stopped leaves the store as it was.
    upgraded, earlier = database.with_suffix(".db.upgrading"), database.with_suffix(".db.before-upgrade")
    try:
        shutil.copy(database, upgraded)
        command = [sys.executable, "-P", "-m", "mlflow", "db", "upgrade", sqlite_uri(upgraded)]
        require(
            not subprocess.run(command, capture_output=True, check=False).returncode,
            f"this MLflow cannot upgrade {database}, which a later one may have made; run: pip install -U mlflow",
        )
        shutil.copy(database, earlier)
        shutil.copyfile(upgraded, database)
    finally:
        upgraded.unlink(missing_ok=True)
    _log.info("Upgraded %s to this MLflow's tables; %s is the store as it was.", database, earlier.name)
    return ClientBackend(uri)


def _all_pages(fetch: Callable[..., Any]) -> list[Any]:
    page = fetch(None)
    items = list(page)
    while page.token:
        page = fetch(page.token)
        items += page
    return items
