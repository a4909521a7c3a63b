"""Shards, merges, and trials that two names share."""

import shutil
from pathlib import Path

import numpy as np
import pandas as pd

from bench.config.grid import expand
from bench.config.overrides import parse

SAME = ["method", "contender", "case", "seed", "status", "q_db", "trial", "command"]


def contents(*folders):
    return {file: file.read_bytes() for folder in folders for file in Path(folder).rglob("*") if file.is_file()}


def store(name, empty_store):
    Path(name).mkdir()
    shutil.copy(empty_store, name)
    return f"out={name}"


def test_shards_merge_into_the_run_that_they_are_parts_of(desk, empty_store):
    command = ("run", "-m", *desk.small, "method=pseudo", "scenario.ratio=2,3", "seeds=3", "jobs=1")
    desk.ok(*command)
    for number in (1, 2):
        assert "3 to run" in desk.ok(*command, f"shard={number}/2", store(f"part{number}", empty_store)).err
    before = contents("part1", "part2")
    assert "incomplete: 3 of 6" in desk.ok("merge", "part1", store("whole", empty_store)).err
    reply = desk.ok("merge", "part1", "part2", "out=whole")
    assert "copied: 3. Left out, as they were there already: 3" in reply.out and not reply.err
    assert contents("part1", "part2") == before
    pd.testing.assert_frame_equal(pd.read_csv("whole/run/results.csv")[SAME], desk.rows()[SAME])
    assert Path("whole/run/leaderboard.md").read_text().count("|") == Path(
        "results/run/leaderboard.md"
    ).read_text().count("|")
    assert "0 to run" in desk.ok(*command, "out=whole").err
    assert "would change part1" in desk("merge", "part1", "out=part1").err


def test_a_colleague_s_data_are_known_by_content_and_a_disagreement_is_reported(desk, empty_store):
    one, two, three = np.random.default_rng(0).standard_normal((3, 12, 50))
    for name, data in {"a": one, "b": two, "copy_of_a": one, "c": three}.items():
        np.save(f"{name}.npy", data)
    command = ("run", "-m", "data=file", "data.dt=0.004", "method=pseudo", "pictures=0", "jobs=1")
    desk.ok(*command, "data.path=a.npy,b.npy")
    desk.ok(*command, "data.path=copy_of_a.npy,c.npy", "seeds=2", "name=theirs")
    theirs = desk.rows("theirs")
    assert len(desk.stored()) == 2 + 4 and theirs.seconds[0] == desk.rows().seconds[0], "one was reused, not rerun"
    theirs.assign(q_db=theirs.q_db + (theirs.index == 0)).to_csv("sent.csv", index=False)
    reply = desk.ok("merge", "results/run/results.csv", "sent.csv", store("both", empty_store))
    assert "should agree and do not: 1" in reply.err and "dB in sent.csv" in reply.err
    merged = pd.read_csv("both/run/results.csv")
    assert merged.groupby("data.path").size().to_dict() == {"a.npy": 2, "b.npy": 1, "c.npy": 2}
    assert merged.case.nunique() == 3 and merged.q_db[0] == desk.rows().q_db[0]


def test_also_adds_a_contender_to_any_study(bare_desk):
    mine = bare_desk.write("mine.py", "def deblend(recording, gain=1):\n    pass\n")
    for study, each in {"study=quick": 2, "study=rank_sensitivity": None, "study=conditions": 7 * 9 * 2}.items():
        plain, wider = (
            expand(parse([study, "seeds=1", *more])).trials for more in ([], [f"also={mine}", "method.gain=2"])
        )
        assert [trial.labels for trial in wider[: len(plain)]] == [trial.labels for trial in plain]
        added = wider[len(plain) :]
        assert {trial.method.values["gain"] for trial in added} == {2} and each in (None, len(added))
        assert {trial.labels.case for trial in added} == {trial.labels.case for trial in plain}
