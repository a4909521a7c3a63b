"""What MLflow's own client, and so its UI, finds in a store."""

import getpass
import json
import shutil
import socket
import time
from pathlib import Path

import pytest
from mlflow.tracking import MlflowClient

from bench.config.settings import Location
from bench.publishing import drawing as publishing
from bench.results.labels import Labels
from bench.tracking.ledger import Ledger
from bench.tracking.plan import Plan
from bench.tracking.runs import Dataset
from bench.tracking.store import Store

SUMMARY = "tags.`deblend_bench.summary` = 'true'"
STUDY = """
set: {data: linear, data.shots: 16, data.samples: 64, method.iterations: 2, jobs: 1}
grid: {method: [irr, pseudo], method.rank: [2]}
figures: [{kind: gathers}]
pictures: 0
"""


def client_of(folder):
    return MlflowClient(f"sqlite:///{Path(folder).resolve()}/mlflow.db")


def summary_of(client, name):
    (run,) = client.search_runs([client.get_experiment_by_name(name).experiment_id], SUMMARY)
    return run.info.run_id, {file.path for file in client.list_artifacts(run.info.run_id)}


def test_both_backends_store_the_same(desk):
    def stored(**location):
        experiment = Store(Location(**location)).experiment(name := f"x{len(location)}")
        dataset = Dataset.of("linear", "f" * 32, {"data.shots": 3}, (3, 1, 8), 0.004)
        points = [("q_db", 1.0, 2), ("q_db", 3.0, 1), ("lost", float("nan"), 0)]
        for _ in range(2):
            run_id = experiment.add(
                "one", {"seed": 1}, {"trial": "t"}, points, {"a.txt": b"a"}, True, seconds=2, ended=9, dataset=dataset
            )
        experiment.summarise({"old.csv": b"1"}, "first", "command")
        experiment.summarise({"new.csv": b"2"}, "second", "another")
        client = client_of("results")
        run, found = client.get_run(run_id).to_dictionary(), client.get_experiment_by_name(name)
        assert run["info"].pop("artifact_uri") == f"{found.artifact_location}/{run['info'].pop('run_id')}/artifacts"
        assert run["info"].pop("experiment_id") == found.experiment_id
        summary, files = summary_of(client, name)
        history = sorted(
            (point.step, point.value, point.timestamp) for point in client.get_metric_history(run_id, "q_db")
        )
        own = [file.path for file in client.list_artifacts(run_id)]
        return run, history, own, client.get_run(summary).data.tags, files, set(found.tags), found.lifecycle_stage

    direct = stored()
    assert direct == stored(tracking_uri="sqlite:///results/mlflow.db")
    assert (direct[0]["info"]["start_time"], direct[0]["info"]["end_time"], direct[4]) == (7000, 9000, {"new.csv"})


def test_a_study_is_in_mlflow_and_survives_what_users_do_there(desk):
    command = ("run", f"study={desk.write('x.yaml', STUDY)}")
    began = time.time()
    desk.ok(*command)
    client, rows = client_of("results"), desk.rows("x")
    published = Path("results/x/results.csv").read_text()
    assert rows.iterations.dtype.kind == "i" and ",2," in published.splitlines()[1]
    run = client.get_run(rows.run_id[0])
    assert 1000 * began < run.info.start_time <= run.info.end_time - 1000 * rows.seconds[0] < 1000 * time.time()
    assert run.info.user_id == run.data.tags["mlflow.user"] == getpass.getuser()
    assert run.data.tags["mlflow.source.name"]
    (dataset,) = (used.dataset for used in run.inputs.dataset_inputs)
    assert (dataset.name, dataset.digest, json.loads(dataset.profile)["shots"]) == (
        "linear",
        rows.data_fingerprint[0],
        16,
    )
    summary, files = summary_of(client, "x")
    assert run.info.end_time <= client.get_run(summary).info.start_time < client.get_run(summary).info.end_time
    assert files == {file.name for file in Path("results/x").glob("[!.]*")} >= {"report.html", "results.csv"}

    shutil.rmtree("results/x")
    desk.ok("report")
    assert Path("results/x/results.csv").read_text() == published
    assert summary_of(client, "x") == (summary, files)

    number = run.info.experiment_id
    client.rename_experiment(number, "kept")
    desk.ok(*command, "method=pseudo", "seed=3")
    desk.ok("report", "name=kept")
    assert Path("results/kept/results.csv").read_text() == published
    assert summary_of(client, "kept") == (summary, files)

    client.delete_run(summary)
    client.rename_experiment(number, "../up")
    shutil.move("results", "moved")
    desk.ok("report", "moved")
    client = client_of("moved")
    assert Path("moved/_.._up/results.csv").read_text() == published
    assert summary_of(client, "../up")[1] == files
    assert [file.path for file in client.list_artifacts(rows.run_id[0])] == ["sections.npz"]

    client.delete_experiment(client.get_experiment_by_name("x").experiment_id)
    for words in (("report", "name=x"), (*command, "dry_run=true"), command, ("report",)):
        reply = desk(*words, "out=moved")
        assert "'x' was deleted" in reply.err and reply.status == 2 * (words != ("report",))


def test_experiments_that_share_a_folder_keep_their_own_plans(desk):
    """Format 1 let a new experiment take the folder of one that had been renamed."""
    client, folder = client_of("results"), (desk.folder / "results" / "mlartifacts" / ("a" * 20)).as_uri()
    for name in "ab":
        client.create_experiment(name, folder)
    ledgers = [Ledger(Store(Location()).experiment(name)) for name in "ab"]
    ledgers[1].experiment.write({"plan.json": Plan([("t", Labels({}, {}, {}))], "b").to_json()})
    assert ledgers[0].plan().command == ""
    for name, ledger in zip("ab", ledgers, strict=True):
        ledger.save_plan(Plan([], name))
    assert [ledger.plan().command for ledger in ledgers] == ["a", "b"]


def test_only_figures_whose_inputs_changed_are_drawn_again(desk, monkeypatch):
    drawn = []

    def draw_all(drawings, *_):
        drawn.append(len(drawings))
        return [[b"png", b"pdf"]] * len(drawings)

    monkeypatch.setattr(publishing, "draw_all", draw_all)
    command = ("run", *desk.small, "method=pseudo")
    desk.ok(*command)
    desk.ok(*command)
    desk.ok(*command, "threshold=3")
    Path("results/run/quality_by_frequency.pdf").write_text("spoilt")
    desk.ok(*command, "threshold=3")
    assert drawn == [4, 0, 1], "three figures, and the main one again for a phone"


@pytest.mark.parametrize("frozen", [False, True])
def test_a_server_that_never_answers_is_named(bare_desk, monkeypatch, frozen):
    monkeypatch.setenv("MLFLOW_HTTP_REQUEST_TIMEOUT", "1")
    monkeypatch.setenv("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "0")
    with socket.create_server(("127.0.0.1", 0)) as server:
        port = server.getsockname()[1] if frozen else bare_desk.free_port()
        reply = bare_desk("report", f"tracking_uri=http://me:secret@127.0.0.1:{port}")
    assert reply.status == 2 and "does not answer" in reply.err and "secret" not in reply.err


def test_data_that_cannot_be_had_are_not_applicable_until_they_can(desk):
    source = desk.write(
        "absent.py",
        "from pathlib import Path\nfrom scenarios.data.linear import Linear\nfrom scenarios.errors import Unavailable\n"
        "def load():\n    if not Path('here').exists():\n        raise Unavailable('put it here')\n"
        "    return Linear(16, 64).load()\n",
    )
    command = ("run", "-m", f"data={source},linear", "method=pseudo", "pictures=0", "jobs=1")
    for _ in range(2):
        assert "n/a for pseudo: put it here" in desk.ok(*command).out
    assert list(desk.rows().status) == ["n/a", "ok"] and len(desk.stored()) == 2
    alone = desk(*command, f"data={source}", "name=alone")
    assert alone.status == 1 and "put it here" in alone.out
    Path("here").touch()
    desk.ok(*command)
    assert list(desk.rows().status) == ["ok", "ok"]
