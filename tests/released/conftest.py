"""These tests go through public doors only, so that no change of layout has to touch them."""

import shutil
import signal
import sqlite3
from contextlib import closing
from importlib.metadata import entry_points
from pathlib import Path

import pytest

HERE = Path(__file__).parent


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs the command line in an empty folder, and gives its exit status, output and messages."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    (script,) = entry_points(group="console_scripts", name="deblend-bench")

    def call(*arguments):
        handler = signal.getsignal(signal.SIGTERM)
        try:
            status = script.load()(list(arguments))
        except SystemExit as ending:
            status = ending.code
        finally:
            signal.signal(signal.SIGTERM, handler)
        return status, *capsys.readouterr()

    return call


def unpack(store, folder):
    """Puts in `folder` a store that a release wrote elsewhere. Gives the folder of what it published."""
    shutil.copytree(store / "mlartifacts", folder / "mlartifacts")
    with closing(sqlite3.connect(folder / "mlflow.db")) as database:
        database.executescript((store / "mlflow.sql").read_text(encoding="utf-8"))
    return store / "published"


@pytest.fixture
def old_store(tmp_path):
    """The store of release d8ccec9, in `results`."""
    return unpack(HERE / "store_format_1", tmp_path / "results")


@pytest.fixture
def scored_store(tmp_path):
    """The store of release 4660648, in `results`, with the user's method beside it."""
    shutil.copy(HERE / "store_4660648" / "mine.py", tmp_path)
    return unpack(HERE / "store_4660648", tmp_path / "results")
