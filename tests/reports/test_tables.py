import csv
import io
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from reports import curves
from reports.page import page, verdicts
from reports.style import render
from reports.tables import Leaderboard, csv_text

AWKWARD = r"[a_b] & 50% $x^{2 #~\ | <script>alert(1)</script> é λ 地"


@pytest.fixture
def board():
    scores = {AWKWARD: [20.0, 21, 22], "=cmd()": [10.0, 11.1, 12], "* flaky": [5.0, 6.2, np.nan], "picky": [np.nan] * 3}
    trials = pd.DataFrame(
        {"contender": name, "method": name, "seed": seed, "q_db": score, "add_residual": name == "=cmd()"}
        | {"status": "n/a" if name == "picky" else "timeout" if np.isnan(score) else "ok"}
        | {"command": f"run method={name} seed={seed}"}
        for name, own in scores.items()
        for seed, score in enumerate(own)
    )
    numbers = dict.fromkeys(["q_pseudo_db", "gain_db", "seconds", "peak_mb"], 1.0)
    return Leaderboard(trials.assign(case=AWKWARD, pooled="", reason=AWKWARD, **numbers))


def test_markdown_shows_the_winner_the_faults_and_the_residual(board):
    lines = board.means().markdown().splitlines()
    assert lines[2].endswith("| **21.0 ± 2.5** |")
    assert lines[3:6] == ["| =cmd() +r | 11.0 ± 2.5 |", r"| \* flaky | 5.6 ± 7.6 (1 timeout) |", "| picky | n/a |"]
    assert {line.replace(r"\|", "").count("|") for line in lines[:6]} == {3}


def test_csv_keeps_formulas_as_text_and_numbers_as_numbers(board):
    rows = list(csv.DictReader(io.StringIO(csv_text(board.frame()))))
    assert [row["contender"] for row in rows[:2]] == [AWKWARD, "'=cmd()"]
    assert float(rows[1]["difference"]) == pytest.approx(-9.9667, abs=1e-3)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
def test_latex_compiles(board, tmp_path):
    body = board.means().latex() + board.differences().latex()
    (tmp_path / "t.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}} {body}\end{{document}}"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "t.tex"], cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL
    )
    assert done.returncode == 0, done.stdout[-600:]


def test_the_page_keeps_text_as_text_and_leads_with_the_answer(board):
    html = page(AWKWARD, AWKWARD, AWKWARD, [AWKWARD], verdicts(board), [board], [])
    assert html.count("<script>") == 1
    assert html.index("wins with 21.0 ± 2.5 dB, 10.0 ± 0.1 dB ahead of =cmd()") < html.index("<table")
    assert "run method==cmd() seed=0 seeds=3" in html


def test_a_figure_takes_any_name(board):
    png, pdf = render(curves.quality_against_time(board.trials), "png", "pdf")
    assert png.startswith(b"\x89PNG") and pdf.startswith(b"%PDF")


def scored(**scores):
    return pd.DataFrame(
        {"contender": name, "method": name, "case": "one", "seed": seed, "q_db": score, "status": "ok"}
        for name, own in scores.items()
        for seed, score in enumerate(own)
    )


def test_only_a_mean_near_the_leaders_gets_a_dagger():
    board = Leaderboard(scored(best=[45.0, 20, 33], near=[44.0, 21, 32], far=[12.0, 11, 13]))
    table = board.means()
    assert [row[1].text[-1] for row in table.rows] == ["†", "†", "?"]
    assert "not separated" in table.note and "too few realisations" in table.note
    assert verdicts(board)["one"].endswith("from near. There are too few realisations to confirm the gap to far.")
    assert "†" not in Leaderboard(board.trials.query("method != 'near'")).means().markdown()


@pytest.mark.parametrize(
    ("rows", "columns", "expected"),
    [
        ("method", "case", ["method", "one", "two", "a +r +recip", "1.0", "1.0", "b +r", "2.0", "2.0 +despike"]),
        ("case", "method", ["case", "a +r +recip", "b +r", "one", "1.0", "2.0", "two", "1.0", "2.0 +despike"]),
        ("case", "q", ["case", "1", "2", "one", "1.0 +recip", "2.0", "two", "1.0 +recip", "2.0 +despike"]),
    ],
)
def test_a_mark_stands_by_the_name_or_else_in_the_cells_that_have_it(rows, columns, expected):
    one = scored(a=[1.0], b=[2.0]).assign(add_residual=True, reciprocity=[True, False], q=[1, 2])
    trials = pd.concat([one, one.assign(case="two", despike=[False, True])])
    table = Leaderboard(trials, rows=rows, columns=columns).means()
    body = sorted([cell.text for cell in row] for row in table.rows)
    assert [*table.header, *body[0], *body[1]] == expected
    assert all(words in table.note for words in ("adds the final residual", "+recip: ", "+despike: "))
    assert "+retime" not in table.note
