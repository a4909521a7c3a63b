"""What `run` and `report` show."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import bench


def test_report_redraws_three_sources_for_a_journals_column(desk, drawn):
    shooting = ("scenario=independent", "scenario.intervals=[0.2,0.3,0.4]", "scenario.jitters=[0.1,0.1,0.1]")
    desk.ok("run", "data=linear", "data.shots=900", "data.samples=32", "pictures=0", "method=pseudo", *shooting)
    assert "Quality of source 3 (dB)" in Path("results/run/report.html").read_text()
    (sections,) = Path("results").glob("**/sections.npz")
    assert list(np.bincount(np.load(sections)["sources"])) == [266] * 3

    desk.ok("report", "width=single", "fk=true", "similarity=true", "clip=95", "time_gain=1")
    for kind in ("gathers", "error_spectra", "similarity"):
        with Image.open(f"results/run/{kind}_linear_independent.png") as image:
            assert 25.4 * image.width / image.info["dpi"][0] == pytest.approx(85, abs=0.2)
    refused = desk("report", "clip=0.98")
    assert refused.status == 2 and "percentile" in refused.err


def test_a_table_wider_than_the_terminal_gives_way_to_its_summary(desk, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    wide = desk.ok("run", "-m", *desk.small, "method=pseudo", "scenario.ratio=range(2,10)", "jobs=1").out
    assert "Quality (dB) over 8 cases" in wide and "too wide for the terminal" in wide
    monkeypatch.setenv("COLUMNS", "120")
    whole = desk.ok("report").out
    assert "too wide" not in whole and max(map(len, whole.splitlines())) <= 120


def test_a_page_describes_a_denoiser_by_its_own_docstring(desk):
    Path("half.py").write_text('def denoise(gather):\n    """Halve <every> sample."""\n    return gather / 2\n')
    desk.ok("run", *desk.small, "method=half.py", "method.iterations=2", "jobs=1")
    assert "<dd>Halve &lt;every&gt; sample.</dd>" in Path("results/run/report.html").read_text()


def test_a_decay_figure_names_a_reused_case_that_has_no_curves(desk):
    Path("slices.yaml").write_text("set: {data: layered}\nfigures: [{kind: decay, hertz: [20]}]")
    line = ["data.shots=16", "data.samples=128", "data.receivers=null", "scenario=dithered", "method=pseudo", "jobs=1"]
    page = Path("results/slices/report.html")
    desk.ok("run", *line)
    desk.ok("run", "study=slices.yaml", *line)
    assert "The decay figure leaves out layered dithered" in page.read_text()
    desk.ok("run", "study=slices.yaml", *line, "force=true")
    assert "leaves out" not in page.read_text() and Path("results/slices/decay.png").is_file()


def test_a_capped_baseline_is_named_and_cited(desk):
    mine = desk.write("mine.py", "def deblend(recording, iterations=9):\n    return recording.pseudo_deblended()\n")
    reply = desk.ok("run", "-m", *desk.small, f"method={mine},fk", "method.iterations=3", "jobs=1")
    page, table = (Path("results/run", name).read_text() for name in ("report.html", "leaderboard.tex"))
    assert all("Not at their defaults: fk with iterations=3." in text for text in (reply.out, page, table))
    assert "@inproceedings{abma2010high," in page and "@misc{deblendbench," in page
    lines = bench.report()["run"].figure("convergence").axes[0].lines
    assert [len(line.get_xdata()) for line in lines] == [2, 3], "a level line, and fk's iterations"
    assert lines[1].get_ydata()[-1] == pytest.approx(desk.rows().q_db[1])
