"""What differs on Windows and on clusters, with stand-ins for them."""

import errno
import fcntl
import json
import sqlite3
import sys
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
import sqlalchemy

from bench.config.settings import Location
from bench.identity.reads import inputs_in
from bench.running.preparation import cgroup_limits
from bench.tracking import client, ui
from bench.tracking.store import Store
from scenarios import InputError


def test_the_draft_of_a_store_is_closed_before_it_is_removed(tmp_path, monkeypatch):
    kept, unlink = [], Path.unlink

    def backend(uri):
        """It keeps its engine, as MLflow does, and saves the seconds that MLflow's tables take."""
        kept.append(sqlalchemy.create_engine(uri, poolclass=sqlalchemy.QueuePool))
        with kept[0].begin() as connection:
            connection.exec_driver_sql("CREATE TABLE experiments (name)")
        return SimpleNamespace(experiments=list)

    def unlink_as_windows(path, **keys):
        if str(path) in [file.path for file in psutil.Process().open_files()]:
            raise PermissionError(errno.EACCES, "used by another process")
        unlink(path, **keys)

    monkeypatch.setattr(client, "ClientBackend", backend)
    monkeypatch.setattr(Path, "unlink", unlink_as_windows)
    client.create_sqlite(tmp_path / "mlflow.db")
    assert [path.name for path in tmp_path.iterdir()] == ["mlflow.db"]


def test_a_store_is_known_without_its_lock_file_and_an_earlier_one_by_it(desk):
    Store(Location())
    Path("results/mlflow.db.lock").unlink(missing_ok=True)
    for folder, name in (("earlier", "mlflow.db.lock"), ("mine", "mlflow.db")):
        Path(folder).mkdir()
        desk.write(f"{folder}/{name}", "")
    assert inputs_in(Path()) == [Path("mine")]


def test_the_ui_is_started_from_a_path_with_a_space(tmp_path, monkeypatch):
    (python := tmp_path / "Program Files").symlink_to(sys.executable)
    code = "import json, sys; json.dump(sys.argv[2:], open(sys.argv[1], 'w')); sys.exit(3)"
    monkeypatch.setattr(ui, "sys", SimpleNamespace(platform="win32", exit=sys.exit))
    with pytest.raises(SystemExit, match="3"):
        ui._become([str(python), "-Sc", code, str(tmp_path / "words"), "my store"], {})
    assert json.loads((tmp_path / "words").read_text()) == ["my store"]


def test_single_quotes_that_the_shell_left_are_taken_off(desk):
    plain = desk.ok("run", "-m", *desk.small, "method.rank=range(1,4)", "dry_run=true")
    assert desk.ok("run", "-m", *desk.small, "'method.rank=range(1,4)'", "dry_run=true").out == plain.out != ""


@pytest.mark.parametrize(
    ("line", "job", "file", "unlimited"),
    [
        ("0::/slurm/job_7/step_0", "slurm/job_7", "memory.max", "max"),
        ("4:memory:/slurm/job_7/step_0", "memory/slurm/job_7", "memory.limit_in_bytes", 2**63),
    ],
)
def test_a_jobs_memory_limit_is_found_above_its_step(tmp_path, line, job, file, unlimited):
    folder = tmp_path / "sys/fs/cgroup" / job
    for path, text in {
        tmp_path / "proc/self/cgroup": f"5:cpu,cpuacct:/other\n{line}\n",
        folder / file: 4_000_000_000,
        folder / "step_0" / file: unlimited,
        folder.with_name("job_8") / file: 1,
    }.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(str(text))
    assert min(cgroup_limits(tmp_path)) == 4_000_000_000
    assert not cgroup_limits(tmp_path / "no Linux")


def test_a_store_on_a_disk_with_no_locks_says_so(desk, monkeypatch):
    def refuse(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    with pytest.raises(InputError, match="has no file locks"), Store(Location()).access():
        monkeypatch.setattr("bench.tracking.store.lock_refusal", lambda _: errno.ENOSYS)
        raise sqlite3.OperationalError("disk I/O error")
    monkeypatch.setattr(fcntl, "flock", refuse)
    reply = desk("run", *desk.small, "method=pseudo")
    assert reply.status == 2 and "results has no file locks" in reply.err
