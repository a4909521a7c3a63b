"""`frontier`, and a phase map's check of its iterations, on a method whose score is known in closed form."""

import io
import os
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import bench
from scenarios import InputError

# It reads the truth from a file, so that it can score 30 + 3 rank − 10 log2(ratio) dB, but for a little scatter.
# Below 40 iterations, it loses 5 dB for each halving of them. It stalls while `hold` exists, from its ninth trial on.
# Its first call is the warm-up.
ORACLE = """
import os, time
import numpy as np
calls = []

def deblend(recording, rank=0, iterations=40):
    calls.append(0)
    while len(calls) > 9 and os.path.exists("hold"):
        time.sleep(0.05)
    times = recording.blending.times
    slope, _ = np.polyfit(np.arange(len(times)), times, 1)
    q_db = 30 + 3 * rank - 10 * np.log2(0.2 / slope) + 5 * min(np.log2(iterations / 40), 0)
    return np.load("gather.npy")[:, None] * (1 - 10 ** (-q_db / 20))
"""
ORACLE_KEYS = (
    "data=file",
    "data.path=gather.npy",
    "data.dt=0.004",
    "scenario=continuous",
    "method=oracle.py",
    "jobs=1",
)


@pytest.fixture
def desk(desk):
    np.save("gather.npy", np.random.default_rng(0).standard_normal((30, 50)))
    desk.write("oracle.py", ORACLE)
    return desk


def limits(name="frontier"):
    return pd.read_csv(Path("results", name, "limits.csv"), keep_default_na=False, na_values=[""])


def test_limits_are_found_published_and_made_of_ordinary_trials(desk, drawn):
    reply = desk.ok("frontier", *ORACLE_KEYS, "method.rank=-4,0,2,20")
    found, rows = limits(), desk.rows("frontier")
    assert list(found.bound_by) == ["range", "method", "method", "range"]
    assert np.isnan(found.limit[0]) and found.limit[3] == 32
    truth = 2 * 2 ** (0.3 * found["method.rank"][1:3])
    assert list(found.limit[1:3]) == pytest.approx(list(truth), rel=0.02)
    assert (found.low[1:3] < truth).all() and (truth < found.high[1:3]).all()
    assert found.trials.max() <= 40 and found.trials.sum() == len(rows)
    assert 3 <= len(desk.stored()) - len(rows) <= 6, "one or two trials show each of the three limits"
    assert np.isnan(found.interval_s[0]) and list(found.interval_s[1:]) == pytest.approx(
        0.2 / found.limit[1:], rel=0.05
    )
    assert "95% interval" in reply.out and "Mean" not in reply.out

    with closing(sqlite3.connect("results/mlflow.db")) as database:
        (summary,) = database.execute("SELECT run_uuid FROM runs WHERE name = 'Summary'").fetchone()
    held = {file.name for file in Path("results").glob(f"**/{summary}/artifacts/*")}
    assert held >= {"limits.csv", "limits.png", "trials.png", "frontier.png", "report.html"}

    last = rows[rows.doublings == 1].iloc[-1]
    again = desk.ok(*last.command.split()[1:], "name=frontier", "dry_run=true")
    assert "0 of 1 trials would run" in again.out
    Path("results/frontier/limits.csv").unlink()
    desk.ok("report")
    assert limits().equals(found)


def test_a_limit_bound_by_iterations_is_marked_or_converged(desk):
    keys = (*ORACLE_KEYS, "method.iterations=10", "threshold=10", "seeds=2")
    short = bench.frontier(*keys, between=[1, 8]).limits.iloc[0]
    assert (short.bound_by, short.iterations) == ("iterations", 10) and short.limit == pytest.approx(2, rel=0.03)
    capped = bench.frontier(*keys, between=(1, 8), converge=True, doublings=1)
    assert capped.limits.bound_by[0] == "iterations" and "cap of 1" in capped.notices[-1]
    full = bench.frontier(*keys, between=[1, 8], converge=True).limits.iloc[0]
    assert (full.bound_by, full.iterations) == ("method", 40) and full.limit == pytest.approx(4, rel=0.03)


def test_a_killed_search_resumes_to_the_same_limits(desk):
    Path("hold").touch()
    parent = desk.start("frontier", *ORACLE_KEYS)
    desk.wait_for(lambda: len(desk.stored()) >= 8)
    os.kill(parent.pid, signal.SIGKILL)
    parent.wait()
    assert "no limits yet" in desk.ok("report").err
    Path("hold").unlink()
    desk.ok("frontier", *ORACLE_KEYS)
    resumed = len(desk.stored())
    desk.ok("frontier", *ORACLE_KEYS, "name=whole", "jobs=2", "force=true")
    assert len(desk.stored()) == 2 * resumed
    assert limits().equals(limits("whole"))


def test_independent_vessels_get_a_firing_table_that_gives_its_quality(desk):
    keys = (*desk.small, "method=pseudo", "jobs=1")
    reply = desk.ok("frontier", *keys, "scenario=independent", "threshold=3", "seeds=2", "precision=0.5")
    (found,) = limits().itertuples()
    table = pd.read_csv(f"results/frontier/{found.firing_table}")
    assert sorted(table.shot) == list(range(16)) and table.time_s.is_monotonic_increasing
    assert found.source_1_interval_s == pytest.approx(np.diff(table.time_s[table.source == 1]).mean())
    # The first vessel waits 5 units between shots, and the slower one takes 8 × 7 of them for the survey.
    assert found.source_1_interval_s * 56 / 5 == pytest.approx(found.unblended_s / found.plan_value, rel=1e-4)
    assert found.duration_s == pytest.approx(table.time_s.max() + found.unblended_s / 16)
    assert f"a shot every {found.interval_s:.3g}" in reply.out

    desk.ok("run", *keys, "scenario=from_file", f"scenario.path=results/frontier/{found.firing_table}")
    assert found.plan_q_db > 3 and desk.rows().q_db[0] == pytest.approx(found.plan_q_db, abs=0.01)


def test_more_signal_over_noise_is_easier(desk):
    keys = (*desk.small, "method=pseudo", "scenario=continuous", "scenario.ratio=1", "scenario.jitter=0")
    found = bench.frontier(*keys, over="scenario.noise_db", threshold=15, jobs=1).limits.iloc[0]
    # No shots overlap, so the noise is the whole error.
    assert (
        found.passes == "above" and found.limit == pytest.approx(15, abs=0.5) and found.low < found.limit < found.high
    )


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("between=1,8", "as a list"),
        ("between=[8,1]", "the lower first"),
        ("between=[0,8]", "ratio"),
        ("over=ratio", "dotted key"),
        ("over=scenario.ration between=[1,2]", "scenario.ratio"),
        ("over=method.rank", "needs a range"),
        ("scenario.ratio=3", "leave it out"),
        ("max_trials=9", "max_trials=40"),
    ],
)
def test_bad_input_is_refused_before_anything_runs(words, advice):
    with pytest.raises(InputError, match=advice):
        bench.frontier("data=linear", "scenario=continuous", *words.split())


def test_a_scenario_without_a_ratio_is_told_what_it_can_search():
    with pytest.raises(InputError, match=r"over=scenario\.max_delay"):
        bench.frontier("data=linear", "scenario=dithered")


def test_a_phase_map_says_when_its_line_is_bound_by_iterations(desk):
    command = ("run", "-m", *ORACLE_KEYS, "scenario.ratio=1,2,4", "method.rank=1,2", "pictures=0", "refine=false")
    for iterations, bound_by in ((40, "method"), (20, "iterations")):
        reply = desk.ok(*command, f"method.iterations={iterations}", f"name={bound_by}")
        assert set(pd.read_csv(f"results/{bound_by}/frontier.csv").bound_by) == {bound_by}
        assert ("bound by iterations" in reply.out) == (bound_by == "iterations")
        assert len(desk.rows(bound_by)) == 6 and "Other trials" not in reply.err
    assert len(desk.stored()) == 2 * (6 + 2)
    assert len(pd.read_csv(io.StringIO(bench.table(name="method", all=True, format="csv")))) == 6

    again = [*command, "method.iterations=20", "name=iterations"]
    script = f"import sys, bench.cli; sys.exit(bench.cli.main({again}) or 'matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0
    assert len(desk.stored()) == 16


def test_a_coarse_map_is_narrowed_by_extra_trials_or_says_between(desk):
    keys = ("scenario.ratio=1,2,16", "method.rank=1,2", "seeds=2", "pictures=0", "threshold=15")
    assert (
        "up to some survey-time ratio between 2 and 16,"
        in desk.ok("run", "-m", *ORACLE_KEYS, *keys, "refine=false").out
    )
    cells = desk.rows()
    reply, line = desk.ok("run", "-m", *ORACLE_KEYS, *keys), pd.read_csv("results/run/frontier.csv")
    assert list(line.frontier) == pytest.approx([2**1.8, 2**2.1], rel=0.03) and line.narrowed.all()
    assert "more trials narrowed" in reply.err and "Other trials" not in reply.err and desk.rows().equals(cells)
    assert "narrowed" not in desk.ok("run", "-m", *ORACLE_KEYS, *keys).err
    assert " and 16," in desk.ok("report", "threshold=5").out
