"""`score`, through the command."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.io import loadmat, savemat

import bench
from bench.benchmark.entries import read_entries
from bench.benchmark.tracks import BENCHMARK_1, TRACKS
from bench.config.components import Component
from bench.training.leaks import Leaks
from methods.program.exchange import NAMES
from scenarios import InputError
from scenarios.data.catalogue import RealGather
from scenarios.data.levelled import Levelled
from scenarios.data.shipped import ShippedEarth

WRAPPER = """
import yaml
from methods.envelope import EnvelopeSharing

def deblend(recording, gain=1):
    "Wraps it."
    return EnvelopeSharing().deblend(recording)
"""


@pytest.fixture
def desk(desk, shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    return desk


def test_a_wrapper_ties_with_its_shipped_row_among_other_people_s_entries(desk, drawn, monkeypatch):
    theirs = BENCHMARK_1.shipped().query("method == 'pseudo'").assign(method="=theirs", q_db=99.0)
    partial = theirs[1:].assign(method="fk")
    pd.concat([theirs, partial]).to_csv("theirs.csv", index=False)
    command = ("score", desk.write("mine.py", WRAPPER), "quick=true", "beside=theirs.csv")
    reply = desk.ok(*command)
    board = pd.read_csv("results/score/leaderboard.csv").set_index("method")
    assert board.q_db["mine"] == pytest.approx(board.q_db["envelope"], abs=0.001) and board.time["mine"] > 0
    assert board["rank"]["'=theirs"] == 1 and "was not run on 1 of the 28" in board.not_ranked["fk (theirs.csv)"]
    assert "quick first look" in reply.out and "It is beaten by =theirs" in reply.out
    assert "pseudo" in board.beats["mine"] and board["rank"]["mine"] == board["rank"]["envelope"]
    assert "envelope" not in f"{board.beats['mine']} {board.beaten_by['mine']}"
    assert set(desk.rows("score").method) == {"mine"} and len(desk.stored()) == 28 + 14, "and wiener, for the time"
    assert len(list(Path("results/score").glob("gathers_*_gather_*.png"))) == 2
    page = Path("results/score/report.html").read_text()
    assert "<dt>irr:</dt>" in page and "(extra <code>peers</code>)" in page, "the shipped methods are described too"
    assert (
        len(read_entries(BENCHMARK_1, "results/score/entry.csv"))
        == len(read_entries(BENCHMARK_1, "results/score/results.csv"))
        == 28
    )
    entry = pd.read_csv("results/score/entry.csv").iloc[0]
    assert entry.description == "Wraps it." and "; yaml " in entry.versions and entry.parameters.endswith("gain=1")
    assert reply.out.endswith("levelled, lines, streamer, nodes, grid; track=all runs them all.\n")
    assert "0 to run" in desk.ok(*command).err

    # The same trials, from a config that `tune` chose on a test gather which the quick look leaves out.
    monkeypatch.setattr("bench.publishing.drawing.draw_all", lambda drawings, *_: [[b"", b""]] * len(drawings))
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
        ("fk track=rwa", "raw"),
        ("fk estimates=.", "leave out method"),
        ("estimates=.", "has no file such as yilmaz_01_ratio_2_0.npz"),
    ],
)
def test_bad_input_is_refused(bare_desk, words, cause):
    reply = bare_desk("score", *words.split())
    assert reply.status == 2 and cause in reply.err


def test_other_recordings_are_refused(desk, monkeypatch):
    monkeypatch.setattr("bench.benchmark.pins._samples_digest", lambda _: "other")
    reply = desk("score", "pseudo", "quick=true")
    assert reply.status == 2 and "differ from those of benchmark 1" in reply.err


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
    assert list(read_entries(BENCHMARK_1, str(file)).q_db) == [-1.5]
    file.write_text(text + row, "utf-8")
    with pytest.raises(InputError, match=cause):
        read_entries(BENCHMARK_1, str(file))


def test_an_entry_that_is_cut_off_or_lacks_a_column_is_refused(tmp_path):
    entry, file = BENCHMARK_1.shipped()[:3], tmp_path / "entry.csv"
    text = entry.to_csv(index=False)
    file.write_text(text[: text.rindex(f",{entry.q_db[2]},") + 3])
    with pytest.raises(InputError, match="line 4 is cut short"):
        read_entries(BENCHMARK_1, str(file))
    entry.drop(columns="shooting").to_csv(file)
    with pytest.raises(InputError, match="has no column shooting;"):
        read_entries(BENCHMARK_1, str(file))


def test_exported_recordings_come_back_as_estimates(desk, monkeypatch):
    """Pseudo-deblending elsewhere ties with the shipped row, though NumPy here would draw other firing times."""
    monkeypatch.setattr("scenarios.scenario._FIRING", 99)
    monkeypatch.setitem(TRACKS, "raw", replace(BENCHMARK_1, quick_data=("yilmaz_01", "yilmaz_12")))
    desk.ok("export", "folder=given", "track=raw", "quick=true", "format=mat")
    assert "is not empty" in desk("export", "folder=given", "quick=true").err
    Path("mine").mkdir()
    for file in Path("given").glob("*.mat"):
        content = loadmat(file)
        assert {name for name in content if name[0] != "_"} <= set(NAMES), "and so no truth"
        savemat(Path("mine", file.name), {"data": content["pseudo_deblended"].squeeze()})
    command = ("score", "estimates=mine", "quick=true", "track=raw")
    desk.ok(*command)
    board = pd.read_csv("results/score_raw/leaderboard.csv").set_index("method")
    assert board.q_db["mine"] == pytest.approx(board.q_db["pseudo"], abs=1e-3) and pd.isna(board.time["mine"])

    absent, turned, infinite, *_ = sorted(Path("mine").iterdir())
    absent.unlink()
    savemat(turned, {"data": loadmat(turned)["data"].T})
    savemat(infinite, {"data": loadmat(infinite)["data"] + np.inf})
    reply = desk(*command)
    assert reply.status == 1 and "3 to run" in reply.err and "mine is not ranked" in reply.out
    assert all(
        f"{file} {cause}" in reply.err
        for file, cause in [(absent, "is missing"), (turned, "holds float64 of"), (infinite, "holds NaN")]
    )


def test_training_pairs_hold_the_truth_of_training_data_only(desk):
    desk.ok("export", "pairs", "split=train", "quick=true")
    files = list(Path("pairs").glob("*.npz"))
    assert len(files) == 4 * len(BENCHMARK_1.training) and all(
        file.name.startswith(BENCHMARK_1.training) for file in files
    )
    with np.load("pairs/mobil_ratio_2_0.npz") as pair:
        np.testing.assert_array_equal(pair["clean"], bench.blend(data="mobil")[0])


def test_all_tracks_give_one_overview(desk, monkeypatch):
    monkeypatch.setattr("bench.benchmark.tracks.TRACKS", {name: TRACKS[name] for name in ("lines", "nodes")})
    desk.ok("export", "given", "track=all", "quick=true")
    for file in Path("given").glob("*/*.npz"):
        (folder := Path("mine", file.parent.name)).mkdir(parents=True, exist_ok=True)
        np.savez(folder / file.name, data=np.load(file)["pseudo_deblended"])
    TRACKS["nodes"].shipped().query("method == 'fk'").assign(method="=theirs").to_csv("theirs.csv", index=False)
    reply = desk.ok("score", "estimates=mine", "track=all", "quick=true", "beside=theirs.csv")
    overview = pd.read_csv("results/score_all/overview.csv").set_index("method")
    np.testing.assert_allclose(overview.loc["mine"], overview.loc["pseudo"], atol=1e-3)
    assert overview.loc["'=theirs"].isna().to_dict() == {"lines": True, "nodes": False}
    assert "mine is strongest on" in reply.out
    assert "2 earths are too few for a test" in Path("results/score_nodes/report.html").read_text()
    assert len(read_entries(TRACKS["nodes"], "results/score_all/entry.csv")) == 4
    with pytest.raises(InputError, match="no scores on track grid"):
        read_entries(TRACKS["grid"], "results/score_all/entry.csv")


@pytest.mark.parametrize(
    ("seen", "data", "is_leak"),
    [
        ("npra", "npra_levelled", True),
        ("locci_levelled", "locci", True),
        (RealGather("npra"), "npra_levelled", True),
        (Levelled("npra"), "npra", True),
        (ShippedEarth("nodes_1", "off_station"), "nodes_1", True),
        (Levelled("volve"), "npra", False),
        ("nodes_7", "nodes_1", False),
    ],
)
def test_every_form_of_a_survey_counts_as_seen(desk, monkeypatch, seen, data, is_leak):
    declared = seen if isinstance(seen, str) else seen.load().data
    monkeypatch.setattr("methods.pseudo.PseudoDeblending.trained_on", [declared], raising=False)
    trial = replace(TRACKS["nodes"].grid({"method": "pseudo"}, True).trials[0], data=Component.choose("data", data))
    assert Leaks().is_leak(trial, trial.data.build().load) == is_leak
