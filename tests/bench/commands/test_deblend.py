import numpy as np
import pytest
from mlflow.tracking import MlflowClient

from scenarios import record
from scenarios.data.file import File
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous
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
    assert run.data.metrics["holdout_db"] > 8
    assert run.info.end_time - run.info.start_time >= 1000 * run.data.metrics["seconds"] > 0
    assert run.inputs.dataset_inputs[0].dataset.name == "in.npy"
    assert [file.path for file in client.list_artifacts(run.info.run_id)] == ["removed.png"]


def test_deblend_shows_its_ranking_and_its_corrections(desk):
    survey = Layered(shots=32, samples=200, receivers=(20,)).load()
    schedule = Continuous(slips=1).schedule(survey, 0)
    np.save("in.npy", record(survey, schedule)[1].blended)
    table = desk.write("t.csv", "shot,time_s\n" + "".join(f"{n},{time}\n" for n, time in enumerate(schedule.times)))
    reading = "in.npy", "--times", table, "-o", "out.npy", "--dt", "0.004", "--record-length", "0.8"
    reply = desk.ok("deblend", *reading, "method=pseudo,wiener", "method.despike=false")
    assert reply.out.index("wiener") < reply.out.index("pseudo") < reply.out.index("Using wiener")
    assert "holdout_db" in reply.out and "out.times.csv" in reply.out
    assert "slipped shots were corrected" in reply.err and "Spikes" not in reply.err


def first_time(table):
    return str(np.loadtxt(table, delimiter=",", skiprows=1)[:, 1].min())


def test_a_method_that_cannot_run_writes_nothing(desk):
    np.save("in.npy", np.ones((3, 50), np.float32))
    table = desk.write("times.csv", "shot,time_s\n0,0\n1,0.1\n2,0.24\n")
    reply = desk("deblend", "in.npy", "--times", table, "-o", "out.npy", "--dt", "0.004", "method=spglr")
    assert reply.status == 2
    assert "receivers" in reply.err
    assert not list(desk.folder.glob("*out*"))
