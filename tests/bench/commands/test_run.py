"""The real command line on a real store."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from mlflow.tracking import MlflowClient

import bench
from bench.config.settings import Location
from bench.tracking.store import Store
from methods.irr import RankReduction
from methods.wiener import Wiener
from scenarios import record
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous

EXAMPLES = Path(__file__).resolve().parents[3] / "examples"


def test_a_trial_is_scored_and_tracked(desk, drawn, quality, final):
    reply = desk.ok("run", "data.shots=16", "data.samples=200", "method=irr", "scenario.ratio=3", "seed=4")
    (row,) = desk.rows().itertuples()
    survey = Layered(shots=16, samples=200).load()
    truth, recording = record(survey, Continuous(ratio=3).schedule(survey, 4))
    assert row.q_db == pytest.approx(quality(truth.data, final(RankReduction(), recording)), abs=1e-3)
    assert row.q_pseudo_db == pytest.approx(quality(truth.data, recording.pseudo_deblended()), abs=1e-6)
    assert row.gain_db == pytest.approx(row.q_db - row.q_pseudo_db)
    assert (row.method, row.data, row.scenario, row.seed, row.status) == ("irr", "layered", "continuous", 4, "ok")
    assert row.ratio_achieved == pytest.approx(0.8 * 15 / np.ptp(recording.times))
    assert "results/run/report.html" in reply.out
    html = Path("results/run/report.html").read_text()
    assert (
        "Iterative rank reduction of windowed Hankel matrices, with tuned defaults." in html
        and f"numpy {np.__version__}" in html
    )

    client = MlflowClient(f"sqlite:///{desk.folder}/results/mlflow.db")
    run = client.get_run(row.run_id).data
    assert (run.params["scenario.ratio"], run.params["method.reducer"]) == ("3.0", "subspace")
    assert run.metrics["q_db"] == pytest.approx(row.q_db)
    assert run.tags["deblend_bench.format"] == "1"
    assert json.loads(run.tags["library_versions"])["numpy"] == np.__version__
    assert len(client.get_metric_history(row.run_id, "misfit")) == RankReduction().iterations
    figures = {"receiver_gather", "shot_gather", "offset_gather", "firing_times", "convergence", "quality_by_frequency"}
    assert {f"{name}.png" for name in figures} <= {file.path for file in client.list_artifacts(row.run_id)}


def test_scores_do_not_depend_on_jobs_or_order(desk):
    sweep = ("run", "-m", *desk.small, "seeds=2", "scenario.missing=0.2", "scenario.noise_db=20")
    desk.ok(*sweep, "method=irr,rqrd", "jobs=1", "name=one")
    desk.ok(*sweep, "method=rqrd,irr", "jobs=2", "name=two", "force=true")
    one, two = (desk.rows(name).set_index(["method", "seed"]).sort_index() for name in ("one", "two"))
    assert list(one.q_db) == list(two.q_db)
    assert list(one.q_pseudo_db["irr"]) == list(one.q_pseudo_db["rqrd"])
    assert one.q_pseudo_db.nunique() == 2


def test_three_commands_share_an_empty_out(bare_desk):
    started = [bare_desk.start("run", *bare_desk.small, "method=pseudo", f"seed={seed}") for seed in range(3)]
    assert [process.wait() for process in started] == [0] * 3
    assert bare_desk.stored() == ["FINISHED"] * 3
    bare_desk.ok("report", "all=true")
    assert sorted(bare_desk.rows().seed) == [0, 1, 2]


def test_the_example_runs_beside_files_named_like_the_packages(desk):
    shutil.copytree(EXAMPLES, desk.folder, dirs_exist_ok=True)
    for name in ("methods.py", "scenarios.py", "bench.py"):
        desk.write(name, "raise SystemExit('the working folder was imported')")
    desk.write("pairs.py", "import numpy as np\ndef fire(survey, rng, wait=0.7):\n    return np.arange(24) * wait\n")
    small = ("data.shots=24", "data.samples=200", "pictures=0")
    command = ("run", "study=my_study.yaml", *small, "seeds=2", "method.shots=3,5")
    desk.ok(*command)
    assert desk.start(*command, "dry_run=true", program="deblend-bench").wait() == 0
    rows = desk.rows("my_study")
    assert len(rows) == 3 * 3 * 2
    mine = rows[rows.method == "running_median"]
    assert mine.gain_db.min() > 3
    assert mine.q_db.nunique() == len(mine)
    desk.ok("run", *small, "data.receivers=1", "method=pseudo", "scenario=pairs.py", "scenario.wait=0.8")
    assert desk.rows().q_db[0] > 100, "shots a whole record apart do not overlap"


def test_an_entry_point_is_a_method(desk, monkeypatch):
    site = desk.folder / "site"
    (site / "plug-1.dist-info").mkdir(parents=True)
    (site / "plug-1.dist-info" / "METADATA").write_text("Name: plug\nVersion: 1\n")
    (site / "plug-1.dist-info" / "entry_points.txt").write_text("[deblend_bench.methods]\nsilence = plug:silence\n")
    (site / "plug.py").write_text("def silence(recording):\n    return 0 * recording.pseudo_deblended()\n")
    monkeypatch.setenv("PYTHONPATH", str(site))
    assert desk.start("run", *desk.small, "method=silence").wait() == 0
    assert desk.rows().q_db[0] == 0


def test_the_python_api_maps_and_reports(desk, drawn):
    keys = {"data.shots": 24, "data.samples": 128, "scenario.ratio": [1.5, 8], "method.rank": np.array([1, 3])}
    results = bench.run(keys, "data=linear", method=["irr", "pseudo"], seeds=2, pictures=0, threshold=10, refine=False)
    assert len(results.trials) == (4 + 2) * 2
    assert results.page.is_file() and not results.failures
    assert "in 0 of 4 cells" in results.answers["pseudo"]
    assert "half the trials pass 10 dB" in results.answers["irr"]
    again = bench.report(threshold=150)["run"]
    assert "150 dB in 0 of 4 cells" in again.answers["irr"]
    assert len(desk.stored()) == 12 + 2, "the map's trials, and one for each rank that checks the iterations"
    wanted = results.trials.query("method == 'pseudo' and `scenario.ratio` == 8").q_db.mean()
    value = bench.table(format="value", method="pseudo", **{"scenario.ratio": 8})
    assert value.startswith(f"{wanted:.1f} ± ".replace("-", "−"))


def test_tables_span_experiments_and_fill_a_document(desk):
    awkward = "50% o'clock <b>&"
    for name, ratio in ((awkward, 2), ("fast", 4)):
        desk.ok("run", *desk.small, "method=pseudo", f"scenario.ratio={ratio}", f"name={name}")
    table = desk.ok("table", "results", "rows=experiment", "columns=method", "format=tex").out
    assert r"50\% o'clock \textless{}b\textgreater{}\& & " in table and "\nfast & " in table
    assert "<b>&" not in (desk.folder / "results" / awkward / "report.html").read_text()
    document = desk.write("notes.md", "It is <!-- table name=fast format=value -->stale<!-- end --> dB.\n")
    desk.ok("fill", document)
    assert f"-->{desk.rows('fast').q_db[0]:.1f}<!--".replace(">-", ">−") in Path(document).read_text()
    shutil.move("results", "moved")
    desk.ok("report", "moved", "name=fast")
    assert Path("moved/fast/gathers_linear_continuous.png").is_file()


def test_ui_serves_the_store_on_loopback(desk):
    port = desk.free_port()
    store = Store(Location())
    for name, ended in (("latest", 9), ("earlier", 5)):
        for method, rank, iterations in (("irr", 2, 9), ("irr", 3, 9), ("fk", 2, 5)):
            params = {"method": method, "method.rank": rank, "method.iterations": iterations}
            store.experiment(name).add("one", params, {}, [("q_db", 1, 0)], {}, ended=ended)
    ui = desk.start("ui", "results", "--port", str(port), stdout=subprocess.PIPE)
    desk.wait_for(lambda: desk.is_listening(port))
    latest = MlflowClient(f"http://127.0.0.1:{port}").get_experiment_by_name("latest")
    link = f"http://127.0.0.1:{port}/#/experiments/{latest.experiment_id}/runs?workflowType=machine_learning"
    key = ui.stdout.read1().decode().partition(f"{link}&viewStateShareKey=")[2].split()[0]
    view = json.loads(latest.tags[f"mlflow.sharedViewState.{key}"])
    assert view["selectedColumns"] == ["metrics.`q_db`", "params.`method`", "params.`method.rank`"]


def test_help_imports_nothing_heavy():
    code = "import sys; from bench.cli import main; main(['--help']); print({'numpy', 'mlflow'} & set(sys.modules))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout.endswith("set()\n")


def test_list_imports_no_method_and_shows_each_one_s_docstring():
    code = "import sys; from bench.cli import main; main(['list']); print({'numba', 'mlflow'} & set(sys.modules))"
    listed = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert listed.endswith("set()\n") and Wiener.__doc__.splitlines()[0] in listed


def test_list_shows_every_group(bare_desk):
    lines = bare_desk.ok("list").out
    assert all(f"\n{entry} " in lines for entry in ("data=vsp", "scenario=groups", "method=omp", "study=quick"))
    assert "Broken" not in lines
