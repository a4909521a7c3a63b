import os
import shutil
import signal
import socket
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path

import pandas as pd
import psutil
import pytest

from bench.cli import main
from bench.config.settings import Location
from bench.tracking.store import Store

UNDRAWN = """
import gc; gc.set_threshold(100_000)
import sys, bench.cli, bench.publishing.drawing as drawing
drawing.draw_all, drawing.get_ready = lambda drawings, *_: [[b"", b""]] * len(drawings), lambda: None
sys.exit(bench.cli.main())
"""


@dataclass
class Reply:
    status: int
    out: str
    err: str


@pytest.fixture(scope="session")
def empty_store(tmp_path_factory):
    """Making a store takes seconds, so most tests start from a copy of this one."""
    folder = tmp_path_factory.mktemp("store")
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("MLFLOW_TRACKING_URI", raising=False)
        Store(Location(out=str(folder))).names()
    return folder / "mlflow.db"


class Desk:
    """A working folder, and the command line run in it."""

    small = ("data=linear", "data.shots=16", "data.samples=64", "pictures=0")

    def __init__(self, folder, capsys):
        self.folder, self._capsys, self._started = folder, capsys, []

    def __call__(self, *arguments):
        """In this process, which saves importing MLflow again."""
        handler = signal.getsignal(signal.SIGTERM)
        status = main([str(argument) for argument in arguments])
        signal.signal(signal.SIGTERM, handler)
        return Reply(status, *self._capsys.readouterr())

    def ok(self, *arguments):
        reply = self(*arguments)
        assert reply.status == 0, reply.err
        return reply

    def start(self, *arguments, program=None, stdout=subprocess.DEVNULL):
        """In a new process: by default the command line, which draws nothing here either."""
        words = [program] if program else [sys.executable, "-P", "-c", UNDRAWN]
        process = subprocess.Popen([*words, *arguments], stdout=stdout, stderr=subprocess.DEVNULL)
        self._started.append(process)
        return process

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name

    def rows(self, name="run"):
        return pd.read_csv(self.folder / "results" / name / "results.csv", keep_default_na=False, na_values=[""])

    def stored(self):
        """The status of every trial, read apart from MLflow."""
        with closing(sqlite3.connect(self.folder / "results" / "mlflow.db", timeout=60)) as database:
            query = "SELECT status FROM runs JOIN tags USING (run_uuid) WHERE lifecycle_stage='active' AND key='trial'"
            return [status for (status,) in database.execute(query)]

    @staticmethod
    def wait_for(condition, seconds=180):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "gave up waiting"
            time.sleep(0.05)

    @staticmethod
    def free_port():
        with socket.create_server(("127.0.0.1", 0)) as server:
            return server.getsockname()[1]

    @staticmethod
    def is_listening(port):
        with socket.socket() as client:
            return client.connect_ex(("127.0.0.1", port)) == 0

    def stop_all(self):
        for process in self._started:
            with suppress(psutil.Error):
                for child in psutil.Process(process.pid).children(recursive=True) if process.poll() is None else []:
                    with suppress(psutil.Error):
                        child.kill()
            process.kill()
            process.wait()


@pytest.fixture
def bare_desk(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    desk = Desk(tmp_path, capsys)
    yield desk
    desk.stop_all()


@pytest.fixture
def desk(bare_desk, empty_store):
    (bare_desk.folder / "results").mkdir()
    shutil.copy(empty_store, bare_desk.folder / "results")
    return bare_desk
