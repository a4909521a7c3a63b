"""A store of release 4660648 opens whole. The fixture is never rewritten.

It is what these two commands wrote, without the summary runs' files and without any section of a real gather:

    deblend-bench score pseudo quick=true
    deblend-bench frontier data=linear data.shots=16 data.samples=64 method=mine.py threshold=1.5 'between=[1,8]' \\
        seeds=2 precision=1 budget=6
"""

import io
from pathlib import Path

import pandas as pd
import pytest

# A method's rank, and whom it beats, also depend on the shipped scores of the others, which may change.
RELATIVE = ["rank", "mean_rank", "beats", "beaten_by"]


def read(path):
    return pd.read_csv(path, keep_default_na=False, na_values=[""])


def assert_holds(rebuilt, stored):
    """A later release may add columns."""
    pd.testing.assert_frame_equal(rebuilt[stored.columns], stored, check_dtype=False, rtol=1e-9)


def assert_published_again(published, out, ignored=()):
    for table in ("score/results.csv", "frontier/results.csv", "frontier/limits.csv"):
        assert_holds(read(out / table), read(published / table).drop(columns=list(ignored), errors="ignore"))
    (firing,) = published.glob("frontier/firing_*.csv")
    assert_holds(read(out / "frontier" / firing.name), read(firing))
    assert_holds(read(out / "score/entry.csv"), read(published / "score/entry.csv").drop(columns="versions"))

    board, stored = (read(folder / "score/leaderboard.csv").set_index("method") for folder in (out, published))
    assert set(stored.index) <= set(board.index) and board.mean_rank.dropna().is_monotonic_increasing
    own = ["pseudo (yours)"]
    assert_holds(board.loc[own], stored.loc[own].drop(columns=RELATIVE))
    assert board["rank"]["wiener"] < board["rank"]["pseudo (yours)"] and "wiener" in board.beaten_by["pseudo (yours)"]


def test_report_gives_the_rows_the_leaderboard_and_the_limits_again(command, scored_store):
    status, _, messages = command("report")
    assert status == 0, messages
    assert_published_again(scored_store, Path("results"))
    assert list(Path("results/frontier").glob("gathers_*.png")), "the gather at the limit has its stored arrays"


def test_table_gives_the_means_of_the_stored_rows(command, scored_store):
    status, output, messages = command("table", "name=score", "rows=method", "columns=shooting", "format=csv")
    assert status == 0, messages
    stored = read(scored_store / "score/results.csv").groupby("shooting").q_db.mean()
    table = read(io.StringIO(output)).query("method == 'pseudo'").set_index("shooting")["mean"]
    assert table.to_dict() == pytest.approx(stored.to_dict())


def test_merge_takes_it_whole(command, scored_store):
    status, _, messages = command("merge", "results", "out=joined")
    assert status == 0, messages
    assert_published_again(scored_store, Path("joined"), ignored=["run_id"])
