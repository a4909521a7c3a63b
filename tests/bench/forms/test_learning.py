"""A method that learns is trained once, and is never ranked on what it has seen."""

import numpy as np
import pandas as pd
import pytest

import bench
from bench.config.settings import Location
from bench.tracking.store import Store
from bench.training.overlap import TraceIndex
from reports.statistics.ranking import rank
from scenarios import Survey
from scenarios.data.catalogue import RealGather
from scenarios.data.gathers import GATHERS
from scenarios.data.layered import Layered

MEMORISER = """
class Memoriser:
    def fit(self, examples):
        self.clean = next(iter(examples))[1] * float(open("gain.txt").read())
        return self

    def deblend(self, recording):
        return self.clean if self.clean.shape == recording.shape else recording.pseudo_deblended()
"""


def test_a_model_is_trained_once_kept_and_marked_on_its_own_data(desk):
    gather = np.random.default_rng(0).standard_normal((20, 120))
    for name, data in {
        "seen": gather,
        "cut": -3 * gather[4:16, 10:90],
        "other": np.roll(gather, 1, 0)[1:] + gather[1:],
    }.items():
        np.save(f"{name}.npy", data)
    desk.write("lesson.yaml", "defaults: [file]\npath: seen.npy\ndt: 0.004\n")
    desk.write("gain.txt", "0.999")
    data = ("data=file", "data.dt=0.004", "data.path=seen.npy,cut.npy,other.npy")
    methods = (f"method={desk.write('memoriser.py', MEMORISER)},pseudo", "train_on=lesson.yaml")
    command = ("run", "-m", *data, *methods, "pictures=0", "jobs=1")
    assert desk.ok(*command).err.count("Training memoriser on lesson") == 1
    assert "Training" not in desk.ok(*command, "seeds=2").err
    rows = desk.rows().query("method == 'memoriser' and seed == 0")
    assert list(rows.in_training) == [True, True, False] and rows.q_db.iloc[0] == pytest.approx(60, abs=0.01)
    board = pd.read_csv("results/run/leaderboard.csv").query("metric == 'q_db' and case.str.endswith('seen.npy')")
    assert board.set_index("contender").leads.to_dict() == {"memoriser": False, "pseudo": True}
    assert desk.ok("table").out.count("+seen") == 3, "in two cells, and explained"
    assert rank(desk.rows()) is None, "only pseudo can be ranked"
    (model,) = Store(Location()).existing("trained models").runs()
    assert model.metrics["training_seconds"] > 0 and set(rows.model) == {model.run_id}

    clean, recording = bench.blend(*data[:2], "data.path=seen.npy")
    field = {"method": "memoriser.py", "train_on": "lesson.yaml", "retime": False, "deswell": False}
    separated = bench.deblend(recording.blended, recording.times, 0.004, 0.48, **field)
    assert separated.data == pytest.approx(0.999 * clean, abs=1e-5)
    assert len(Store(Location()).existing("trained models").runs()) == 1, "deblend used the stored model"

    desk.write("gain.txt", "0.99")
    assert "Training memoriser on lesson again, after a change to gain.txt" in desk.ok(*command).err
    assert desk.rows().q_db[0] == pytest.approx(40, abs=0.01)


def test_a_model_from_elsewhere_declares_what_it_saw(desk):
    def method(recording):
        return recording.pseudo_deblended()

    method.trained_on = ["layered"]
    copy = Survey.from_array(Layered().load().data[5:30, 3, 20:] * 1e3, dt=0.004)
    results = bench.run(data={"copy": copy, "plane": "linear"}, method=method, pictures=0, jobs=1)
    assert list(results.trials.in_training) == [True, False]


def test_examples_are_blended_afresh_and_are_what_their_records_hold():
    examples = bench.examples(Layered(shots=12, receivers=1, samples=150).load(), train_blends=2)
    pairs = [*examples, *examples]
    assert len({recording.times[-1] for recording, _ in pairs}) == 4
    assert all(np.abs(recording.residual(clean)).max() < 1e-6 for recording, clean in pairs)


def test_a_real_gather_overlaps_its_own_cut_and_no_other_gather(shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    gathers = [RealGather(name).load().data[:, 0] for name in GATHERS]
    indices = [TraceIndex(gather) for gather in gathers]
    for gather, own in zip(gathers, indices, strict=True):
        cut = TraceIndex((0.37 * gather[25:5:-1, 30:230].astype(float)).astype(np.float32))
        assert [index for index in indices if index.overlaps(cut)] == [own]
