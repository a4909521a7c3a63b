"""A store survives a stop, a full disk, a read-only copy and a second command."""

import errno
import os
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from bench.config.grid import expand
from bench.config.overrides import parse
from bench.config.settings import Location
from bench.running.runner import Runner
from bench.tracking.store import Store


def test_a_half_made_store_is_set_aside_and_a_stop_leaves_none(bare_desk, monkeypatch):
    Path("results").mkdir()
    with closing(sqlite3.connect("results/mlflow.db")) as database:
        database.executescript("CREATE TABLE experiments (name); CREATE TABLE _alembic_tmp_runs (name)")
    half_made, command = Path("results/mlflow.db").read_bytes(), ("run", *bare_desk.small, "method=pseudo")

    def interrupted(uri):
        sqlite3.connect(uri.removeprefix("sqlite:///")).execute("CREATE TABLE experiments (name)")
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr("bench.tracking.client.ClientBackend", interrupted)
        assert bare_desk(*command).status == 130
    assert sorted(file.name for file in Path("results").glob("mlflow.db*") if file.suffix != ".lock") == [
        "mlflow.db.half-made-1"
    ]
    assert Path("results/mlflow.db.half-made-1").read_bytes() == half_made
    bare_desk.ok(*command)
    assert bare_desk.stored() == ["FINISHED"]


def test_a_full_disk_is_named_with_its_folder(desk, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", full)
    reply = desk("run", *desk.small, "method=pseudo")
    assert reply.status == 2 and f"the disk that holds {desk.folder}/results" in reply.err and "is full" in reply.err


def test_a_table_is_read_from_a_read_only_copy(desk, monkeypatch):
    desk.ok("run", *desk.small, "method=pseudo")
    table = desk.ok("table").out
    shutil.move("results", "copy")
    Path("copy/mlflow.db.lock").unlink(missing_ok=True)
    # Permissions do not bind root, so the refusals are made here.
    connect = sqlite3.connect
    monkeypatch.setattr(sqlite3, "connect", lambda path, **keys: connect(f"file:{path}?mode=ro", uri=True, **keys))
    monkeypatch.setattr(os, "access", lambda *_: False)
    assert desk.ok("table", "copy").out == table and not Path("copy/mlflow.db.lock").exists()


def test_two_commands_that_run_one_trial_store_it_once(desk):
    grid = expand(parse([*desk.small, "method=pseudo", "seeds=2", "jobs=1"]))
    with Runner(grid) as one, Runner(grid) as other:
        one.submit(grid.trials)
        other.submit(grid.trials)
        assert len(list(one.finished())) == len(list(other.finished())) == 2
        assert [one.ledger.row(trial)["run_id"] for trial in grid.trials] == [
            other.ledger.row(trial)["run_id"] for trial in grid.trials
        ]
    assert desk.stored() == ["FINISHED"] * 2


@pytest.mark.parametrize("length", [0, 8000, 20_000])
def test_a_long_tag_fits_mlflow_s_limit_and_comes_back_whole(desk, length):
    experiment, text = Store(Location()).experiment("long"), ("0123456789abc" * 2000)[:length]
    experiment.add("one", {}, {"command": text}, [], {})
    with closing(sqlite3.connect("results/mlflow.db")) as database:
        assert database.execute("SELECT MAX(LENGTH(value)) FROM tags").fetchone()[0] <= 8000
    assert experiment.runs()[0].tags["command"] == text
