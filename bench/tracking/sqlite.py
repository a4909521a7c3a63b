"""MLflow's SQLite tables, read and written directly.

MLflow takes seconds to import, and five commits and some 40 ms to store a run. This takes no import and one commit. It
is used only where the tables have exactly the columns below; MLflow's client serves every other store.
"""

import re
import sqlite3
import time
import uuid
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from bench.tracking.runs import DATASET_CONTEXT, Dataset, NewRun, Run, StoredExperiment

_COLUMNS = {
    "experiments": "experiment_id name artifact_location lifecycle_stage creation_time last_update_time workspace",
    "experiment_tags": "key value experiment_id",
    "runs": "run_uuid name source_type source_name entry_point_name user_id status start_time end_time source_version "
    "lifecycle_stage artifact_uri experiment_id deleted_time",
    "tags": "key value run_uuid",
    "params": "key value run_uuid",
    "metrics": "key value timestamp run_uuid step is_nan",
    "latest_metrics": "key value timestamp run_uuid step is_nan",
    "datasets": "dataset_uuid experiment_id name digest dataset_source_type dataset_source dataset_profile "
    "dataset_schema",
    "inputs": "input_uuid source_type source_id destination_type destination_id step",
    "input_tags": "input_uuid name value",
}
# Keeping the journal file halves the cost of a commit and, unlike WAL, is safe on network disks too.
PRAGMAS = "PRAGMA journal_mode=PERSIST; PRAGMA synchronous=NORMAL"
_PATIENCE_SECONDS = 60
_WORKSPACE = "default"


class SqliteBackend:
    """See `Backend`."""

    def __init__(self, database: Path) -> None:
        self._database = database
        self._expected_runs = self._last_run()

    def experiments(self) -> list[StoredExperiment]:
        with _transaction(self._database) as connection:
            tags = connection.execute("SELECT experiment_id, key, value FROM experiment_tags").fetchall()
            query = (
                "SELECT experiment_id, name, artifact_location, lifecycle_stage FROM experiments WHERE workspace = ?"
            )
            return [
                StoredExperiment(
                    str(number), name, location, stage == "active", {tag[1]: tag[2] for tag in tags if tag[0] == number}
                )
                for number, name, location, stage in connection.execute(query, [_WORKSPACE])
            ]

    def create_experiment(self, name: str, artifact_location: str | None) -> None:
        now = int(time.time() * 1000)
        with _transaction(self._database) as connection:
            row = None, name, artifact_location, "active", now, now, _WORKSPACE
            _insert(connection, "experiments", [row], "OR IGNORE")

    def tag_experiment(self, experiment_id: str, key: str, value: str) -> None:
        with _transaction(self._database) as connection:
            _insert(connection, "experiment_tags", [(key, value, experiment_id)], "OR REPLACE")

    def add_run(self, experiment: StoredExperiment, run: NewRun, write_files: Callable[[str], None]) -> str:
        run_id, number = uuid.uuid4().hex, experiment.experiment_id
        write_files(run_id)
        points = [(name, value, run.end, run_id, step, 0) for name, value, step in run.metrics]
        latest = {point[0]: point for point in sorted(points, key=lambda point: point[4])}
        user, uri = run.tags["mlflow.user"], f"{experiment.artifact_location}/{run_id}/artifacts"
        row = (
            run_id,
            run.title,
            "UNKNOWN",
            "",
            "",
            user,
            run.status,
            run.start,
            run.end,
            "",
            "active",
            uri,
            number,
            None,
        )
        with _transaction(self._database) as connection:
            _insert(connection, "runs", [row])
            _insert(connection, "tags", [(*tag, run_id) for tag in {**run.tags, "mlflow.runName": run.title}.items()])
            _insert(connection, "params", [(*param, run_id) for param in run.params.items()])
            _insert(connection, "metrics", points)
            _insert(connection, "latest_metrics", list(latest.values()))
            if run.dataset:
                _insert(connection, "datasets", [(uuid.uuid4().hex, number, *run.dataset, None)], "OR IGNORE")
                query = "SELECT dataset_uuid FROM datasets WHERE experiment_id = ? AND name = ? AND digest = ?"
                (dataset_id,) = connection.execute(query, [number, run.dataset.name, run.dataset.digest]).fetchone()
                link = uuid.uuid4().hex
                _insert(connection, "inputs", [(link, "DATASET", dataset_id, "RUN", run_id, 0)])
                _insert(connection, "input_tags", [(link, *DATASET_CONTEXT)])
        self._expected_runs += 1
        return run_id

    def update_run(self, run_id: str, tags: Mapping[str, str], start: int, end: int) -> None:
        with _transaction(self._database) as connection:
            _insert(connection, "tags", [(*tag, run_id) for tag in tags.items()], "OR REPLACE")
            connection.execute("UPDATE runs SET start_time = ?, end_time = ? WHERE run_uuid = ?", [start, end, run_id])

    def amend_run(self, run_id: str, tags: Mapping[str, str], metrics: Mapping[str, float], now: int) -> None:
        points = [(name, value, now, run_id, 0, 0) for name, value in metrics.items()]
        with _transaction(self._database) as connection:
            _insert(connection, "tags", [(*tag, run_id) for tag in tags.items()], "OR REPLACE")
            for table in ("metrics", "latest_metrics"):
                _insert(connection, table, points, "OR REPLACE")

    def runs(self, experiment_id: str, statuses: Sequence[str], tag: tuple[str, str] | None = None) -> list[Run]:
        chosen = f"experiment_id = ? AND lifecycle_stage = 'active' AND status IN ({', '.join('?' * len(statuses))})"
        if tag:
            chosen += " AND run_uuid IN (SELECT run_uuid FROM tags WHERE key = ? AND value = ?)"
        values = [experiment_id, *statuses, *(tag or ())]
        with _transaction(self._database) as connection:
            query = f"SELECT run_uuid, start_time FROM runs WHERE {chosen} ORDER BY start_time"
            starts = dict(connection.execute(query, values).fetchall())
            parts: dict[str, list[dict]] = {run_id: [{}, {}, {}] for run_id in starts}
            for part, table in enumerate(("params", "tags", "latest_metrics")):
                query = f"SELECT run_uuid, key, value FROM runs JOIN {table} USING (run_uuid) WHERE {chosen}"
                for run_id, key, value in connection.execute(query, values):
                    parts[run_id][part][key] = value
        return [Run(run_id, start, *parts[run_id]) for run_id, start in starts.items()]

    def discard(self, run_id: str, now: int) -> None:
        with _transaction(self._database) as connection:
            changes = "status = 'KILLED', lifecycle_stage = 'deleted', end_time = ?, deleted_time = ?"
            connection.execute(f"UPDATE runs SET {changes} WHERE run_uuid = ?", [now, now, run_id])

    def may_have_other_writers(self) -> bool:
        return self._last_run() != self._expected_runs

    def tag_values(self, experiment_id: str, key: str) -> set[str]:
        query = "SELECT value FROM tags JOIN runs USING (run_uuid) WHERE key = ? AND experiment_id = ?"
        with _transaction(self._database) as connection:
            return {value for (value,) in connection.execute(query, [key, experiment_id])}

    def whole(self, run_id: str) -> NewRun:
        with _transaction(self._database) as connection:

            def select(columns: str, source: str) -> list[Any]:
                return connection.execute(f"SELECT {columns} FROM {source} = ?", [run_id]).fetchall()

            ((title, status, start, end),) = select("name, status, start_time, end_time", "runs WHERE run_uuid")
            params, tags = (dict(select("key, value", f"{table} WHERE run_uuid")) for table in ("params", "tags"))
            metrics = [point[1:] for point in sorted(select("timestamp, key, value, step", "metrics WHERE run_uuid"))]
            datasets = select(
                "name, digest, dataset_source_type, dataset_source, dataset_profile",
                "datasets JOIN inputs ON source_id = dataset_uuid WHERE destination_type = 'RUN' AND destination_id",
            )
        return NewRun(title, status, start, end, params, tags, metrics, Dataset(*datasets[0]) if datasets else None)

    def _last_run(self) -> int:
        with _transaction(self._database) as connection:
            return int(connection.execute("SELECT MAX(rowid) FROM runs").fetchone()[0] or 0)


def is_half_made(database: Path) -> bool:
    """MLflow adds its default experiment once it has made all the tables."""
    with _transaction(database) as connection:
        has_table = connection.execute("PRAGMA table_info(experiments)").fetchone()
        return not (has_table and connection.execute("SELECT 1 FROM experiments").fetchone())


def has_known_tables(database: Path) -> bool:
    with _transaction(database) as connection:
        return all(
            {column[1] for column in connection.execute(f"PRAGMA table_info({table})")} == set(names.split())
            for table, names in _COLUMNS.items()
        )


def relocate(database: Path, artifacts: Path) -> None:
    """Point experiments and runs at `artifacts`, where they were stored with another path to that folder.

    MLflow records absolute paths, and its client cannot change them.
    """
    # A store that has no tables yet has nothing to move, and a read-only one cannot.
    with suppress(sqlite3.OperationalError), _transaction(database) as connection:
        for number, old in connection.execute("SELECT experiment_id, artifact_location FROM experiments").fetchall():
            if old and (new := moved_location(old, artifacts)) != old:
                connection.execute(
                    "UPDATE experiments SET artifact_location = ? WHERE experiment_id = ?", [new, number]
                )
                change = "UPDATE runs SET artifact_uri = ? || '/' || run_uuid || '/artifacts' WHERE experiment_id = ?"
                connection.execute(change, [new, number])


def moved_location(location: str, artifacts: Path) -> str:
    """Where an experiment's files are, if they lie in the store's own folder and that is now `artifacts`."""
    own = re.fullmatch(rf"file:.*/{artifacts.name}/([0-9a-f]{{20}})", location)
    return (artifacts / own[1]).as_uri() if own else location


def _insert(connection: sqlite3.Connection, table: str, rows: Sequence[Sequence[object]], on_clash: str = "") -> None:
    columns = _COLUMNS[table].split()
    marks = ", ".join("?" * len(columns))
    connection.executemany(f"INSERT {on_clash} INTO {table} ({', '.join(columns)}) VALUES ({marks})", rows)


@contextmanager
def _transaction(database: Path) -> Iterator[sqlite3.Connection]:
    """One view of all the tables, whoever else is writing; and all the changes, or none."""
    with closing(sqlite3.connect(database, timeout=_PATIENCE_SECONDS)) as connection:
        connection.executescript(PRAGMAS)
        with connection:
            connection.execute("BEGIN")
            yield connection
