"""Published results: kept, drawn without a trial, probed, and remade for one method only."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest

from bench.identity.code import ROOT
from bench.studies import manual
from bench.studies.reference import reference_files

PAGE = """<!-- table name=curves --><!-- end -->
<!-- file far/limits.md --><!-- end -->
<!-- table name=other -->as it was<!-- end -->
![By frequency](docs/results/curves/quality_by_frequency.png)
"""


def test_the_manual_s_results_are_those_of_today_s_code(shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    probes = list(manual.probes(ROOT))
    moved = ",".join({probe.method for probe in probes if probe.moved})
    assert probes and not moved, f"run: python -m bench.studies.manual remake method={moved}"


def test_the_manual_s_reference_and_leaderboards_are_drawn_from_today_s_code():
    pages = "".join(page.read_text(encoding="utf-8") for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")])
    for name, content in (reference_files() | manual.leaderboards()).items():
        if name.endswith(".md"):
            assert content.decode().strip() in pages, f"{name} is stale; run: python -m bench.studies.manual draw"


def test_a_kept_study_is_drawn_probed_and_remade(desk, capsys, monkeypatch, empty_store):
    monkeypatch.setattr("bench.tracking.client.create_sqlite", lambda database: shutil.copy(empty_store, database))
    monkeypatch.setattr("bench.publishing.drawing.draw_all", lambda drawings, *_: [[b"drawn", b""]] * len(drawings))
    monkeypatch.setattr(manual, "leaderboards", dict)
    monkeypatch.setattr(manual, "reference_files", dict)
    desk.write("curves.yaml", "grid: {method: [fk, pseudo]}\nfigures: [{kind: frequency}]\n")
    keys = (*desk.small, "method.iterations=3", "jobs=1")
    desk.ok("run", "study=curves.yaml", *keys, "seeds=2")
    desk.ok("frontier", *keys, "method=fk,pseudo", "seeds=1", "name=far", "threshold=1", "precision=1")
    desk.write("README.md", PAGE)
    manual.main(["keep", "name=curves,far"], Path())
    page = Path("README.md").read_text()
    assert desk.ok("table", "name=curves").out.strip() in page and "as it was" in page
    assert Path("results/far/limits.md").read_text().strip() in page
    assert Path("docs/results/curves/quality_by_frequency.png").read_bytes() == b"drawn"
    assert manual.main(["probe"], Path()) and "0 of 4 probes moved" in capsys.readouterr().out

    # As if both methods had scored otherwise, but pseudo by too little to tell.
    for name in ("curves", "far"):
        rows = pd.read_csv(file := f"docs/results/{name}/rows.csv.gz", dtype={"trial": str})
        assert rows.versions.str.contains("numpy").all()
        rows.assign(q_db=rows.q_db + rows.method.map({"fk": 1, "pseudo": 1e-3})).to_csv(file, index=False)
    assert not manual.main(["probe"], Path())
    assert re.search(r"2 of 4 probes moved.*remake method=fk$", capsys.readouterr().out, re.DOTALL)
    manual.main(["remake"], Path())
    remade = pd.read_csv(file)
    assert remade.q_db[remade.method == "fk"].sum() == pytest.approx(rows.q_db[rows.method == "fk"].sum())
    assert remade.q_db[remade.method == "pseudo"].sum() > rows.q_db[rows.method == "pseudo"].sum() + 1e-3
    assert page.splitlines()[3] in Path("README.md").read_text(), "fk's row is as it first was"
