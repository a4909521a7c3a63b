"""Bad input gets one line with the cause, before any work."""

from pathlib import Path

import numpy as np
import pytest

FILE = "data=file data.dt=0.004 data.path="


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("rnu", "Did you mean run"),
        ("run method=ir", "Did you mean irr"),
        ("run method.rnak=3", "method.rank"),
        ("run ratio=3", "scenario.ratio"),
        ("run data=file data.pth=x.npy", "data.path"),
        ("run study=quik", "Did you mean quick"),
        ("run irr", "not KEY=VALUE"),
        ("run method.rank=2.5", "whole number"),
        ("run method.reducer=qr", "svd, subspace, rqr"),
        ("run method.rank=1,2", "add -m"),
        ("run scenario.ratio=0", "ratio must be a number above 0"),
        ("run scenario.ratio=1e-9", "max_memory_gb"),
        ("run data.shots=200000", "max_memory_gb"),
        ("run -m seed=range(1000) method.rank=range(1,100)", "max_trials=99000"),
        ("run -m jobs=1,2", "cannot be swept"),
        ("run name=../elsewhere", "cannot be a folder"),
        ("run method=absent.py", "no file absent.py"),
        ("run method=broken.py", "SyntaxError"),
        ("run study=tabs.yaml", "line 2"),
        ("run study=typo.yaml", "Did you mean grid"),
        (f"run {FILE}absent.npy", "absent.npy"),
        (f"run {FILE}nan.npy", "NaN"),
        (f"run {FILE}zeros.npy", "zero"),
        ("run data=linear scenario=from_file scenario.path=times.csv", "line 3"),
        ("report", "no store"),
        ("ui nowhere", "no store"),
        ("check", "say which method"),
        ("speed only=wienr", "Did you mean wiener"),
        ("tune method=pseudo", "search_space"),
        ("tune budget=1000000000", "max_trials"),
        ("tune tune_seeds=1000000000", "max_trials"),
        ("tune seeds=1e30", "max_trials"),
    ],
)
def test_the_cause_is_named(bare_desk, command, cause):
    np.save("nan.npy", np.full((4, 8), np.nan))
    np.save("zeros.npy", np.zeros((4, 8)))
    bare_desk.write("times.csv", "shot,time_s\n0,0\n99,1\n")
    bare_desk.write("broken.py", "def deblend(:\n")
    bare_desk.write("tabs.yaml", "set:\n\tdata:\n    method: irr\n")
    bare_desk.write("typo.yaml", "gird:\n  method: [irr]\n")
    reply = bare_desk(*command.split())
    assert reply.status == 2
    assert cause in reply.err.splitlines()[-1]
    assert not Path("results").exists()


def test_a_file_that_is_not_a_store_is_left_alone(bare_desk):
    Path("results").mkdir()
    bare_desk.write("results/mlflow.db", "notes " * 100)
    reply = bare_desk("run", *bare_desk.small)
    assert reply.status == 2 and "cannot use the MLflow store" in reply.err
    assert Path("results/mlflow.db").read_text() == "notes " * 100
