import numpy as np
import pytest

from bench.trial.metrics import Scorer
from scenarios import Geometry, Survey
from scenarios.data.events import ricker

DT = 0.004


def wavelets(delays):
    """(shots, 2 receivers, 200), with a wavelet at 0.4 s plus each of the (shots, 2) `delays`."""
    return ricker(np.arange(200) * DT - 0.4 - np.asarray(delays)[..., None], 25).astype(np.float32)


def scores(delays, gain=1.0):
    truth = Survey(wavelets(np.zeros((len(delays), 2))), DT, Geometry.line(np.arange(len(delays)), np.arange(2)))
    return Scorer(truth, np.ones(len(delays), bool)).scores(gain * wavelets(delays))


def test_a_delay_of_each_shot_is_forgiven_and_nothing_else_is():
    found = scores([[delay] * 2 for delay in (0.0013, -0.0071, 0.0155)], gain=0.9)
    assert found["q_db"] < 1
    assert found["q_aligned_db"] == pytest.approx(20, abs=0.01)


@pytest.mark.parametrize("delays", [[0.022, 0.022], [0.004, -0.004]], ids=["too far", "not shared by the receivers"])
def test_other_delays_are_not_forgiven(delays):
    found = scores([delays])
    assert found["q_db"] <= found["q_aligned_db"] < 5
