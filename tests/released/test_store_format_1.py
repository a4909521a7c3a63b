"""A store of format 1 opens whole. The fixture is never rewritten: a new format gets a new one beside it."""

import io
from pathlib import Path

import pandas as pd
import pytest

import bench


def read(path):
    return pd.read_csv(path, keep_default_na=False, na_values=[""])


@pytest.mark.parametrize(("name", "figure"), [("map", "phase_map.png"), ("two words", "gathers_linear_dithered.png")])
def test_report_gives_every_stored_row_and_draws_from_stored_arrays(command, drawn, old_store, name, figure):
    status, _, messages = command("report", f"name={name}")
    assert status == 0, messages
    stored, rebuilt = read(old_store / name / "results.csv"), read(Path("results", name, "results.csv"))
    pd.testing.assert_frame_equal(rebuilt[stored.columns], stored, check_dtype=False, rtol=1e-12)
    assert Path("results", name, figure).is_file()
    page, lines = Path("results", name, "report.html").read_text(), bench.available().set_index("name").summary
    built_in = set(stored.method) - {"quits"}
    assert all(lines[method][:20] in page for method in built_in), "though that release stored no descriptions"
    for table in (old_store / name).glob("*.csv"):
        assert set(read(table)) <= set(read(Path("results", name, table.name))), table.name


def test_table_gives_the_means_of_the_stored_rows(command, old_store):
    status, output, messages = command("table", "name=map", "rows=method.rank", "columns=scenario.ratio", "format=csv")
    assert status == 0, messages
    stored = read(old_store / "map" / "results.csv").groupby(["method.rank", "scenario.ratio"]).q_db.mean()
    table = read(io.StringIO(output)).set_index(["method.rank", "scenario.ratio"])["mean"]
    assert table.to_dict() == pytest.approx(stored.to_dict())


def test_new_trials_join_the_old_and_have_every_released_column(command, old_store):
    small = "data=linear data.shots=16 data.samples=64 pictures=0 method=wiener method.iterations=4 seed=7"
    shooting = "scenario=dithered scenario.max_delay=0.1 scenario.missing=0.2"
    status, _, messages = command("run", *small.split(), *shooting.split(), "name=two words")
    assert status == 0, messages
    assert set(read(old_store / "two words" / "results.csv")) <= set(read("results/two words/results.csv"))
    assert command("run", *small.split(), "name=map")[0] == 0
    assert {"ratio_asked", "ratio_achieved"} <= set(read("results/map/results.csv"))
