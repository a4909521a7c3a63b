"""Resuming, and faults."""

import os
import signal
from pathlib import Path

import numpy as np
import psutil
import pytest

from bench.workers.launch import FORKS

SCALED = "from factor import FACTOR\n\ndef deblend(recording):\n    return FACTOR * recording.pseudo_deblended()\n"
FAULTY = """
import os, time
from methods import NotApplicable

def deblend(recording, fault="none"):
    data = recording.pseudo_deblended()
    if fault == "raises":
        raise RuntimeError("=no luck")
    if fault == "dies":
        os.kill(os.getpid(), 9)
    if fault == "hangs":
        time.sleep(600)
    if fault == "declines":
        raise NotApplicable("needs a grid")
    return {"nans": data * float("nan"), "misshapen": data[1:]}.get(fault, data)
"""
# Stalls from its fourth trial on, for as long as the file `hold` exists.
STALLING = """
import os, time
calls = []

def deblend(recording):
    calls.append(0)
    while len(calls) > 3 and os.path.exists("hold"):
        time.sleep(0.05)
    return recording.pseudo_deblended()
"""


def test_only_new_trials_run_and_no_score_goes_stale(desk):
    gather = np.random.default_rng(0).standard_normal((12, 50))
    np.save("gather.npy", gather)
    desk.write("scaled.py", SCALED)
    desk.write("factor.py", "FACTOR = 1\n")
    command = ("run", "data=file", "data.path=gather.npy", "data.dt=0.004", "method=scaled.py", "pictures=0")

    def run(*more):
        before = len(desk.stored())
        desk.ok(*command, *more)
        return len(desk.stored()) - before, desk.rows()

    desk.ok(*command, "seeds=2")
    first = desk.rows()
    assert "1 of 3 trials would run" in desk.ok(*command, "seeds=3", "dry_run=true").out
    desk.ok(*command, "seeds=3")
    assert list(desk.rows().run_id[:2]) == list(first.run_id) and len(desk.stored()) == 3
    desk.ok(*command, "force=true")
    assert desk.rows().run_id[0] != first.run_id[0] and len(desk.stored()) == 4

    np.save("gather.npy", gather[::-1])
    desk.ok(*command)
    assert desk.rows().q_db[0] != first.q_db[0]
    desk.write("factor.py", "FACTOR = 0\n")
    count, rows = run("seeds=2")
    assert count == 2 and list(rows.q_db) == [0, 0]
    desk.ok("report", "all=true")
    assert list(desk.rows().q_db) == [0, 0], "seed 2 ran only on the old code and data"


def test_a_fault_is_recorded_and_stops_nothing_else(desk):
    faults = "method.fault=raises,nans,misshapen,dies,hangs,declines,none"
    command = ("run", "-m", *desk.small, f"method={desk.write('faulty.py', FAULTY)}", faults, "timeout=3")
    reply = desk(*command)
    assert reply.status == 1 and "5 of 7 trials failed" in reply.err
    rows = desk.rows()
    assert list(rows.status) == ["failed"] * 4 + ["timeout", "n/a", "ok"]
    for reason, cause in zip(rows.reason, ["no luck", "NaN", "shape", "signal 9", "time limit", "grid"], strict=False):
        assert cause in reason
    assert "5 of 7 trials would run" in desk.ok(*command, "dry_run=true").out


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_study_leaves_no_workers_and_resumes(desk, stop):
    command = ("run", *desk.small, "seeds=10", "jobs=2", f"method={desk.write('stalling.py', STALLING)}")
    Path("hold").touch()
    parent = desk.start(*command)
    desk.wait_for(lambda: len(desk.stored()) >= 4)
    workers = psutil.Process(parent.pid).children(recursive=True)
    os.kill(parent.pid, stop)
    assert parent.wait(60) == (130 if stop == signal.SIGINT else -9)
    desk.wait_for(lambda: not any(one.is_running() and one.status() != "zombie" for one in workers), 30)
    assert len(workers) == 2 + FORKS, "and the process that they are forked from"
    assert "incomplete" in desk.ok("report").err

    Path("hold").unlink()
    desk.ok(*command)
    assert desk.stored() == ["FINISHED"] * 10
    rows = desk.rows()
    assert list(rows.seed) == list(range(10)) and list(rows.q_db) == list(rows.q_pseudo_db)


def test_a_run_left_open_is_discarded(desk):
    command = ("run", *desk.small, "method=pseudo")
    desk.ok(*command)
    from mlflow.tracking import MlflowClient

    MlflowClient(f"sqlite:///{desk.folder}/results/mlflow.db").update_run(desk.rows().run_id[0], "RUNNING")
    assert "1 to run" in desk.ok(*command).err
    assert desk.stored() == ["FINISHED"]


def test_mlflows_client_reads_every_page_and_sees_the_same_runs(desk, monkeypatch):
    monkeypatch.setattr("bench.tracking.client._PAGE", 2)
    command, through_client = ("run", *desk.small, "method.iterations=3"), "tracking_uri=sqlite:///results/mlflow.db"
    desk.ok(*command, "seeds=3")
    assert "2 to run on 1 worker, 3 already finished" in desk.ok(*command, "seeds=5", "jobs=1", through_client).err
    rows = desk.rows()
    assert "0 to run, 5 already finished" in desk.ok(*command, "seeds=5").err
    assert desk.rows().equals(rows)
