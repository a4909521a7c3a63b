"""A `deblend` that is stopped, killed or spread over a cluster gives the bytes of one that is not."""

import os
import shutil
import signal
import sqlite3
from pathlib import Path

import numpy as np
import pytest
from filelock import FileLock

from bench.tracking.experiment import Experiment

# It counts its calls in a file, and where `trap` names one that exists, it takes it and ends its own process.
METHOD = """
import os, pathlib, signal
import gain
SCALE = float(pathlib.Path(__file__).with_name("scale.txt").read_text())

def deblend(recording, power: float = 1.0):
    first = recording.geometry.receiver_xy[0, 0] / 25
    os.write(os.open(os.environ["CALLS"], os.O_APPEND | os.O_WRONLY | os.O_CREAT), b"x")
    if first == 4 and os.path.lexists(trap := os.environ["TRAP"]):
        sign = getattr(signal, os.readlink(trap))
        os.unlink(trap)
        signal.raise_signal(sign)
    unseen = float(os.environ["DECLARED"]) * float(os.environ["UNSEEN"])
    return unseen * gain.GAIN * SCALE**power * recording.pseudo_deblended()

deblend.depends_on = "$DECLARED"
"""
COMMAND = "deblend", "in.npy", "--times", "t.csv", "--dt", "0.004", "--record-length", "0.2", "data.block=1", "jobs=1"
COMMAND += "method=lab/own.py", "data.record_start=0"
RECORD = np.random.default_rng(0).standard_normal((6, 200), np.float32)
CUT = np.stack([RECORD[:, start : start + 50] for start in (0, 30, 70, 100)])


@pytest.fixture
def lab(desk, monkeypatch):
    np.save("in.npy", RECORD)
    desk.write("t.csv", "shot,time_s\n0,0\n1,0.12\n2,0.28\n3,0.4\n")
    Path("lab").mkdir()
    desk.write("lab/own.py", METHOD), desk.write("lab/gain.py", "GAIN = 1"), desk.write("lab/scale.txt", "2")
    monkeypatch.setenv("DECLARED", "1"), monkeypatch.setenv("UNSEEN", "1")
    monkeypatch.setenv("CALLS", str(desk.folder / "calls"))
    monkeypatch.setenv("TRAP", str(desk.folder / "trap"))
    return desk


def calls():
    count = len(Path("calls").read_bytes())
    Path("calls").unlink()
    return count


def interrupt(lab):
    Path("trap").symlink_to("SIGINT")
    reply = lab(*COMMAND, "-o", "out.npy")
    assert (reply.status, calls()) == (130, 5)
    assert "the same command resumes" in reply.err


def test_a_killed_command_resumes_and_leaves_nothing_behind(lab):
    lab.ok(*COMMAND, "-o", "whole.sgy")
    assert calls() == 6
    Path("trap").symlink_to("SIGKILL")
    assert lab.start(*COMMAND, "-o", "out.sgy").wait() == -signal.SIGKILL
    assert calls() == 5 and not Path("out.sgy").exists()
    # A block that was not written whole is made again.
    os.truncate(next(Path(".out.sgy.unfinished").glob("1-2-*")), 300)
    assert "Resuming: 4 of 6" in lab.ok(*COMMAND, "-o", "out.sgy", "jobs=2").err
    assert calls() == 3 + 1, "and one finished block, to check the method"
    assert Path("out.sgy").read_bytes() == Path("whole.sgy").read_bytes()
    assert not list(Path().glob(".*"))


@pytest.mark.parametrize(
    ("change", "keys", "factor"),
    [
        (lambda: np.save("in.npy", 3 * RECORD), [], 6),
        (lambda: None, ["method.power=2"], 4),
        (lambda: Path("lab/own.py").write_text(METHOD.replace("return ", "return 5 * ")), [], 10),
        (lambda: Path("lab/gain.py").write_text("GAIN = 7"), [], 14),
        (lambda: Path("lab/scale.txt").write_text("9"), [], 9),
        (lambda: os.environ.update(DECLARED="5"), [], 10),
    ],
)
def test_a_changed_input_setting_or_method_starts_afresh(lab, change, keys, factor):
    interrupt(lab)
    change()
    assert "Starting afresh" in lab.ok(*COMMAND, "-o", "out.npy", *keys).err
    np.testing.assert_allclose(np.load("out.npy"), factor * CUT, rtol=1e-6)
    assert calls() == 6


def test_a_change_that_was_not_seen_starts_afresh_too(lab, monkeypatch):
    interrupt(lab)
    monkeypatch.setenv("UNSEEN", "3")
    assert "Starting afresh: what the method makes" in lab.ok(*COMMAND, "-o", "out.npy").err
    np.testing.assert_allclose(np.load("out.npy"), 6 * CUT, rtol=1e-6)


def test_two_commands_do_not_share_an_output(lab):
    interrupt(lab)
    with FileLock(".out.npy.unfinished/lock"):
        assert "another deblend is writing" in lab(*COMMAND, "-o", "out.npy").err
    assert len(list(Path(".out.npy.unfinished").glob("*.block"))) == 4


def test_a_cluster_that_loses_a_worker_gives_the_same_output(lab):
    pytest.importorskip("distributed")
    address = f"tcp://127.0.0.1:{(port := lab.free_port())}"
    loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    lab.start("scheduler", "--port", str(port), *loopback, program="dask")
    workers = [lab.start("worker", address, "--nthreads", "1", "--no-nanny", *loopback, program="dask") for _ in "ab"]
    lab.wait_for(lambda: lab.is_listening(port))
    Path("trap").symlink_to("SIGKILL")
    lab.ok(*COMMAND, "-o", "out.npy", f"scheduler={address}")
    assert sorted(worker.poll() or 0 for worker in workers) == [-signal.SIGKILL, 0]
    np.testing.assert_array_equal(np.load("out.npy"), 2 * CUT)


def test_a_bad_store_is_found_before_the_work(lab):
    shutil.copy("t.csv", "results/mlflow.db")
    reply = lab(*COMMAND, "-o", "out.npy")
    assert reply.status == 2 and "not SQLite" in reply.err
    assert not Path("calls").exists()


def test_a_store_that_fails_after_the_work_costs_only_a_warning(lab, monkeypatch):
    def fail(*_, **__):
        raise sqlite3.OperationalError("disk I/O error")

    monkeypatch.setattr(Experiment, "add", fail)
    reply = lab.ok(*COMMAND, "-o", "out.npy")
    assert "Warning: out.npy is complete, but" in reply.err and "disk I/O error" in reply.err
    assert "MLflow run" not in reply.out
    np.testing.assert_array_equal(np.load("out.npy"), 2 * CUT)
