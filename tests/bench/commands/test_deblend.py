import numpy as np
import pytest
from mlflow.tracking import MlflowClient

from scenarios.data.file import File
from scenarios.schedules.from_file import FromFile


@pytest.mark.parametrize("continuous", [False, True])
def test_deblend_scores_as_run_does_and_logs_what_it_removed(desk, shared_data, shoot, quality, continuous):
    gather, table = str(shared_data / "mobil.npy"), str(shared_data / "firing" / "ratio2_0.csv")
    truth, recording = shoot(File(gather, dt=0.004), FromFile(path=table))
    np.save("in.npy", recording.blended if continuous else recording.pseudo_deblended())
    length = ["--record-length", "4", "data.record_start=" + first_time(table)] * continuous
    desk.ok("deblend", "in.npy", "--times", table, "-o", "out.npy", "--dt", "0.004", *length)
    keys = f"data.path={gather}", "data.dt=0.004", f"scenario.path={table}", "pictures=0"
    desk.ok("run", "data=file", "scenario=from_file", "method=wiener", *keys)
    assert quality(truth.data, np.load("out.npy").reshape(truth.data.shape)) == pytest.approx(
        desk.rows().q_db[0], abs=0.05
    )
    client = MlflowClient(f"sqlite:///{desk.folder}/results/mlflow.db")
    (run,) = client.search_runs([client.get_experiment_by_name("deblend").experiment_id])
    assert run.data.metrics["misfit"] < 0.05
    assert [file.path for file in client.list_artifacts(run.info.run_id)] == ["removed.png"]


def first_time(table):
    return str(np.loadtxt(table, delimiter=",", skiprows=1)[:, 1].min())


def test_a_method_that_cannot_run_writes_nothing(desk):
    np.save("in.npy", np.ones((3, 50), np.float32))
    table = desk.write("times.csv", "shot,time_s\n0,0\n1,0.1\n2,0.24\n")
    reply = desk("deblend", "in.npy", "--times", table, "-o", "out.npy", "--dt", "0.004", "method=spglr")
    assert reply.status == 2
    assert "receivers" in reply.err
    assert not list(desk.folder.glob("*out*"))
