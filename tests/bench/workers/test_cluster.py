"""A real Dask scheduler, two workers and an MLflow server, all on loopback."""

from pathlib import Path

import psutil
import pytest
from mlflow.tracking import MlflowClient

pytest.importorskip("distributed", reason="needs the extra `cluster`")

# The first trial to see the file `trap` kills the Dask worker that it runs under.
TRAPPED = """
import os, psutil

def deblend(recording, trap=""):
    try:
        os.unlink(trap)
    except OSError:
        return recording.pseudo_deblended()
    next(one for one in psutil.Process().parents() if "--no-nanny" in one.cmdline()).kill()
    os._exit(1)
"""


def test_a_study_survives_losing_a_worker_and_lands_on_the_server(desk, monkeypatch):
    scheduler, server = desk.free_port(), desk.free_port()
    address, uri = f"tcp://127.0.0.1:{scheduler}", f"http://127.0.0.1:{server}"
    loopback = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
    desk.start("scheduler", "--port", str(scheduler), *loopback, program="dask")
    workers = [desk.start("worker", address, "--nthreads", "1", "--no-nanny", *loopback, program="dask") for _ in "ab"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MLFLOW_SERVER_ENABLE_JOB_EXECUTION", "false")
        options = ("--host", "127.0.0.1", "--port", str(server), "--workers", "1")
        mlflow = desk.start("server", "--backend-store-uri", "sqlite:///results/mlflow.db", *options, program="mlflow")
    desk.wait_for(lambda: desk.is_listening(scheduler) and desk.is_listening(server))

    Path("trap").touch()
    method = (f"method={desk.write('trapped.py', TRAPPED)}", f"method.trap='{desk.folder}/trap'")
    command = ("run", *desk.small, *method, "seeds=8", f"tracking_uri={uri}", "out=client")
    desk.ok(*command, f"scheduler={address}")
    assert sorted(worker.poll() or 0 for worker in workers) == [-9, 0]
    assert not Path("client/mlflow.db").exists()
    client = MlflowClient(uri)
    runs = client.search_runs([client.get_experiment_by_name("run").experiment_id], "tags.status = 'ok'")
    assert [run.info.status for run in runs] == ["FINISHED"] * 8
    assert "0 to run" in desk.ok(*command).err

    # The workers were started before this variable was set, so they find other code under the same name.
    monkeypatch.setenv("EDITION", "second")
    other = desk.write(
        "other.py",
        "def deblend(recording):\n    return recording.pseudo_deblended()\ndeblend.depends_on = ['$EDITION']",
    )
    refused = desk("run", *desk.small, f"method={other}", f"scheduler={address}", "name=refused")
    assert refused.status == 1 and "the worker's $EDITION differs" in refused.err

    desk.ok("run", *desk.small, "method=pseudo", "seeds=8", "name=local")
    on_cluster = {int(run.data.params["seed"]): run.data.metrics["q_db"] for run in runs}
    assert [on_cluster[seed] for seed in range(8)] == pytest.approx(list(desk.rows("local").q_db), abs=1e-9)

    (summary,) = client.search_runs([runs[0].info.experiment_id], "tags.`deblend_bench.summary` = 'true'")
    assert {"report.html", "results.csv"} <= {file.path for file in client.list_artifacts(summary.info.run_id)}

    # The server dies in mid-sweep, at the hands of a method.
    monkeypatch.setenv("MLFLOW_HTTP_REQUEST_MAX_RETRIES", "0")
    pids = [mlflow.pid, *(child.pid for child in psutil.Process(mlflow.pid).children(recursive=True))]
    killer = desk.write("killer.py", f"import os\ndef deblend(recording):\n    [os.kill(pid, 9) for pid in {pids}]\n")
    reply = desk("run", *desk.small, f"method={killer}", f"tracking_uri={uri}", "out=client")
    assert reply.status == 2 and "stopped answering" in reply.err and "run the same command again" in reply.err
