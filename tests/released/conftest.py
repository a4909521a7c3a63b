"""These tests go through public doors only, so that no change of layout has to touch them."""

import shutil
import signal
import sqlite3
from contextlib import closing
from importlib.metadata import entry_points
from pathlib import Path

import pytest

STORE = Path(__file__).with_name("store_format_1")


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs the command line in an empty folder, and gives its exit status, output and messages."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    (script,) = entry_points(group="console_scripts", name="deblend-bench")

    def call(*arguments):
        handler = signal.getsignal(signal.SIGTERM)
        try:
            return script.load()(list(arguments)), *capsys.readouterr()
        finally:
            signal.signal(signal.SIGTERM, handler)

    return call


@pytest.fixture
def old_store(tmp_path):
    """Puts in `results` a store that release d8ccec9 wrote elsewhere. Gives the folder of what it published."""
    shutil.copytree(STORE / "mlartifacts", tmp_path / "results" / "mlartifacts")
    with closing(sqlite3.connect(tmp_path / "results" / "mlflow.db")) as database:
        database.executescript((STORE / "mlflow.sql").read_text(encoding="utf-8"))
    return STORE / "published"
