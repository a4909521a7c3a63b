import csv
import io
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest

from reports.figures import curves
from reports.figures.style import render
from reports.page import Picture, page
from reports.tables.answers import overall, verdicts
from reports.tables.leaderboard import Leaderboard
from reports.tables.table import csv_text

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
    body = board.means().latex("means") + board.differences().latex() + board.means().tabular()
    body += r"\clearpage\typeout{between the tables}" + wide().means().latex()
    (tmp_path / "t.tex").write_text(
        rf"\documentclass{{article}}\usepackage{{booktabs}}\begin{{document}} {body}\end{{document}}"
    )
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "t.tex"], cwd=tmp_path, capture_output=True, stdin=subprocess.DEVNULL
    )
    assert done.returncode == 0, done.stdout[-600:]
    after_awkward = done.stdout.decode(errors="replace").rpartition("between the tables")[2]
    assert "Overfull" not in after_awkward and "too large" not in after_awkward


def wide(cases=12):
    """`best` leads by 5 dB in every case but the last, where `other` does."""
    parts = [
        scored(best=[20.0 + n, 21 + n, 22.1 + n], other=np.array([15.0, 16, 17]) + n + 10 * (n == cases - 1)).assign(
            case=f"mobil continuous ratio={n + 1}", **{"scenario.max_delay": n / 10}
        )
        for n in range(cases)
    ]
    return Leaderboard(pd.concat(parts, ignore_index=True))


def test_latex_is_a_whole_table_in_words_that_explains_its_marks():
    board = wide(2)
    text = Leaderboard(board.trials, rows="method", columns="scenario.max_delay").means().latex("My study")
    assert text.index(r"\begin{table}") < text.index(r"\caption{Quality (dB).") < text.index(r"\begin{tabular}{lrr}")
    assert "Bold: better" in text and r"\label{tab:my-study}" in text
    assert r"{Longest delay (s)} \\" in text and r"Method & 0 & 0.1 \\" in text and "scenario" not in text
    assert r"{mobil continuous}" in board.means().latex() and "Method & ratio 1 & ratio 2" in board.means().latex()
    assert "contender & mobil continuous ratio=1 &" in board.means().tabular()


def test_a_table_wider_than_the_page_keeps_every_cell_in_one_tabular():
    table = wide().means()
    text = table.latex()
    assert text.count(r"\begin{tabular}") == 1 and text.count("Method &") > 1
    assert text.count(r"$\pm$") == 2 * 12 + 1


def test_many_cases_are_summed_up():
    board = wide()
    assert [cell.text for cell in board.summary().rows[0]] == ["best", "26.5", "21.0", "32.0", "11", "12"]
    assert overall(board) == (
        "best scores highest in 11 of the 12 cases, with a mean quality of 21.0 to 31.0 dB, "
        "and the tests confirm its lead in each of them."
    )
    assert overall(wide(2)).startswith("No one method leads")


def test_the_page_keeps_text_as_text_and_leads_with_the_answer(board):
    html = page(AWKWARD, AWKWARD, AWKWARD, [AWKWARD, "Run `<b>`."], verdicts(board), [board], [])
    assert html.count("<script>") == 1 and "Run <code>&lt;b&gt;</code>." in html
    assert html.index("wins with 21.0 ± 2.5 dB, 10.0 ± 0.1 dB ahead of =cmd()") < html.index("<table")
    assert "run method==cmd() seed=0 seeds=3" in html


def test_the_page_runs_from_its_answer_and_main_figure_to_its_versions_and_command(board):
    pictures = [Picture("The main one", b"1", b"2"), Picture("Another", b"3")]
    about = {"methods": {"irr": "Reduces rank."}, "versions": {"numpy": "9.9"}}
    html = page("name", "", "the whole command", [], verdicts(board), [board], pictures, **about)
    parts = ["wins with", "The main one", "Survey-time ratio", "<table", "Reduces rank.", "iterative rank reduction"]
    places = [html.index(part) for part in (*parts, "Another", "numpy 9.9", "the whole command")]
    assert places == sorted(places) and html.count("wins with") == 1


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
