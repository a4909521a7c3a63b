from dataclasses import replace

import numpy as np
import pytest

from bench.trial.holdout import holdout_db
from methods.repair import Repair
from methods.wiener import Wiener
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous


@pytest.fixture(scope="module")
def line(shoot):
    return shoot(Layered(shots=48, samples=250, receivers=(10, 30)), Continuous())


class Oracle:
    def __init__(self, data):
        self.data = data

    def deblend(self, recording):
        self.shown = recording
        return self.data


def test_a_twentieth_of_the_record_is_hidden_and_scored(line):
    truth, recording = line
    oracle = Oracle(0.9 * truth.data)
    assert holdout_db(oracle, Repair(), recording) == pytest.approx(20, abs=0.01)
    hidden = ~oracle.shown.blending.recorded
    assert hidden.mean() == pytest.approx(0.05, abs=0.01)
    assert not oracle.shown.blended[hidden].any()
    assert np.array_equal(oracle.shown.blended[~hidden], recording.blended[~hidden])


def test_only_the_right_firing_times_predict_the_record(line):
    truth, recording = line
    method = Wiener(iterations=20)
    assert holdout_db(method, Repair(), recording) > 6
    assert holdout_db(method, Repair(), recording.fired_at(Continuous().schedule(truth, 1).times)) < 1


def test_the_repairs_never_see_the_hidden_samples(shoot):
    truth, recording = shoot(Layered(shots=48, samples=250, receivers=(10,)), Continuous(swell_db=5))
    first, second = Oracle(truth.data), Oracle(truth.data)
    holdout_db(first, Repair(deswell=True), recording)
    hidden = ~first.shown.blending.recorded
    holdout_db(
        second,
        Repair(deswell=True),
        replace(recording, blended=np.where(hidden, -1, 1).astype("f4") * recording.blended),
    )
    assert not np.array_equal(first.shown.blended, recording.blended * ~hidden), "swell was removed"
    np.testing.assert_array_equal(first.shown.blended, second.shown.blended)
