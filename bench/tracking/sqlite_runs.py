"""Runs written to, and read from, MLflow's SQLite tables directly.

MLflow's client takes five commits and some 40 ms to store a run, which is a tenth of a phase map's time. This takes
one commit. It is used only where the tables have exactly the columns below; the client serves every other store.
"""

import sqlite3
from collections.abc import Mapping, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

_COLUMNS = {
    "runs": "run_uuid name source_type source_name entry_point_name user_id status start_time end_time source_version "
    "lifecycle_stage artifact_uri experiment_id deleted_time",
    "tags": "key value run_uuid",
    "params": "key value run_uuid",
    "metrics": "key value timestamp run_uuid step is_nan",
    "latest_metrics": "key value timestamp run_uuid step is_nan",
}
# Keeping the journal file halves the cost of a commit and, unlike WAL, is safe on network disks too.
PRAGMAS = "PRAGMA journal_mode=PERSIST; PRAGMA synchronous=NORMAL"
_PATIENCE_SECONDS = 60


class Run(NamedTuple):
    """A closed run, with the last value of each metric."""

    run_id: str
    params: Mapping[str, str]
    tags: Mapping[str, str]
    metrics: Mapping[str, float]


def has_known_tables(database: Path) -> bool:
    with _connect(database) as connection:
        return all(
            {column[1] for column in connection.execute(f"PRAGMA table_info({table})")} == set(names.split())
            for table, names in _COLUMNS.items()
        )


def insert_run(
    database: Path,
    experiment_id: str,
    run_id: str,
    *,
    title: str,
    status: str,
    now: int,
    artifact_uri: str,
    params: Mapping[str, str],
    tags: Mapping[str, str],
    metrics: Sequence[tuple[str, float, int]],
) -> None:
    """Store a closed run, whole or not at all. `metrics` are finite (name, value, step), and `now` in milliseconds."""
    points = [(name, value, now, run_id, step, 0) for name, value, step in sorted(metrics, key=lambda one: one[2])]
    run = run_id, title, "UNKNOWN", "", "", "unknown", status, now, now, "", "active", artifact_uri, experiment_id, None
    rows: dict[str, Sequence[tuple[object, ...]]] = {
        "runs": [run],
        "tags": [(*tag, run_id) for tag in {**tags, "mlflow.runName": title}.items()],
        "params": [(*param, run_id) for param in params.items()],
        "metrics": points,
        "latest_metrics": list({point[0]: point for point in points}.values()),
    }
    with _connect(database) as connection, connection:
        for table, names in _COLUMNS.items():
            columns = names.split()
            marks = ", ".join("?" * len(columns))
            connection.executemany(f"INSERT INTO {table} ({', '.join(columns)}) VALUES ({marks})", rows[table])


def closed_runs(database: Path, experiment_id: str) -> list[Run]:
    """Oldest first."""
    chosen = "experiment_id = ? AND lifecycle_stage = 'active' AND status IN ('FINISHED', 'FAILED')"
    with _connect(database) as connection:
        connection.execute("BEGIN")  # One view of all the tables, whoever else is writing.
        found = connection.execute(f"SELECT run_uuid FROM runs WHERE {chosen} ORDER BY start_time", [experiment_id])
        runs: dict[str, list[dict]] = {run_id: [{}, {}, {}] for (run_id,) in found}
        for part, table in enumerate(("params", "tags", "latest_metrics")):
            query = f"SELECT run_uuid, key, value FROM runs JOIN {table} USING (run_uuid) WHERE {chosen}"
            for run_id, key, value in connection.execute(query, [experiment_id]):
                runs[run_id][part][key] = value
    return [Run(run_id, *parts) for run_id, parts in runs.items()]


def _connect(database: Path) -> "closing[sqlite3.Connection]":
    connection = sqlite3.connect(database, timeout=_PATIENCE_SECONDS)
    connection.executescript(PRAGMAS)
    return closing(connection)
