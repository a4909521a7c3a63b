"""`score`, through the command."""

from pathlib import Path

import pandas as pd
import pytest

from bench.benchmark import protocol
from bench.benchmark.entries import read_entries, shipped
from scenarios import InputError

WRAPPER = "from methods.wiener import Wiener\ndef deblend(recording):\n    return Wiener().deblend(recording)\n"


@pytest.fixture
def desk(desk, shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    return desk


def test_a_wrapper_ties_with_its_shipped_row_among_other_people_s_entries(desk, request):
    theirs = shipped().query("method == 'pseudo'").assign(method="=theirs", q_db=99.0)
    partial = theirs[1:].assign(method="fk")
    pd.concat([theirs, partial]).to_csv("theirs.csv", index=False)
    command = ("score", desk.write("mine.py", WRAPPER), "quick=true", "beside=theirs.csv")
    reply = desk.ok(*command)
    board = pd.read_csv("results/score/leaderboard.csv").set_index("method")
    assert board.q_db["mine"] == pytest.approx(board.q_db["wiener"], abs=0.05) and board.time["mine"] > 0
    assert board["rank"]["'=theirs"] == 1 and "was not run on 1 of the 28" in board.not_ranked["fk (theirs.csv)"]
    assert "quick first look" in reply.out and "It is beaten by =theirs" in reply.out
    assert "fk" in board.beats["mine"] and "wiener" not in f"{board.beats['mine']} {board.beaten_by['mine']}"
    assert set(desk.rows("score").method) == {"mine"} and len(desk.stored()) == 28 + 14, "and wiener, for the time"
    assert len(list(Path("results/score").glob("gathers_*_gather_*.png"))) == 2
    page = Path("results/score/report.html").read_text()
    assert "<dt>irr:</dt>" in page and "(extra <code>peers</code>)" in page, "the shipped methods are described too"
    assert len(read_entries("results/score/entry.csv")) == len(read_entries("results/score/results.csv")) == 28
    assert "0 to run" in desk.ok(*command).err

    # The same trials, from a config that `tune` chose on a test gather which the quick look leaves out.
    request.getfixturevalue("undrawn")
    desk.write("tuned.yaml", "# Tuned on: volve\n_target_: mine.py\n")
    assert (
        "tuned is not ranked: it was trained or tuned on a test gather"
        in desk.ok("score", "tuned.yaml", "quick=true").out
    )


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "give one method"),
        ("fk seeds=5", "recordings are fixed"),
        ("method=fk,irr", "cannot be swept"),
        ("fk quik=true", "Did you mean quick"),
        ("fk beside=absent.csv", "absent.csv"),
    ],
)
def test_bad_input_is_refused(bare_desk, words, cause):
    reply = bare_desk("score", *words.split())
    assert reply.status == 2 and cause in reply.err


def test_other_firing_times_are_refused(desk, monkeypatch):
    monkeypatch.setattr("scenarios.scenario._FIRING", 99)
    reply = desk("score", "pseudo", "quick=true")
    assert reply.status == 2 and f"differ from those of benchmark {protocol.VERSION}" in reply.err


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("a;npra;ratio 2;0;ok;", "line 4: its status is ok, but it has no q_db"),
        ("a;npra;ratio 3;0;ok;1", "line 4: benchmark 1 has no recording"),
        ("a;volve;missing;2;ok;1", "a second time"),
        ("a;npra;ratio 2;0;ok;high", "q_db must be a number"),
    ],
)
def test_an_entry_is_read_as_a_spreadsheet_saves_it_and_its_faults_are_named(tmp_path, row, cause):
    file = tmp_path / "entry.csv"
    file.write_text(
        text := "My scores\nMethod;data;shooting;seed;status;q_db\na;volve;missing;2;ok;−1,5\n", "utf-8-sig"
    )
    assert list(read_entries(str(file)).q_db) == [-1.5]
    file.write_text(text + row, "utf-8")
    with pytest.raises(InputError, match=cause):
        read_entries(str(file))
