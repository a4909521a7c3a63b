from dataclasses import replace

import numpy as np
import pytest

from methods.fk import FkThresholding
from methods.irr import RankReduction
from methods.shared.bursts import burst_share
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous

EVEN = Layered(shots=40, receivers=1, samples=200).load()
STRONG_SHOTS, STRONG_SAMPLES = slice(19, 21), slice(5, 45)


def with_a_burst():
    """Two neighbouring traces ring, unlike each other, at 20 times the gather's peak."""
    data = EVEN.data.copy()
    ringing = np.sin(np.outer([0.5, 0.8], np.arange(40))) * np.hanning(40)
    data[STRONG_SHOTS, 0, STRONG_SAMPLES] += 20 * np.abs(data).max() * ringing
    return replace(EVEN, data=data)


def test_the_share_marks_the_burst_and_nothing_far_from_it(shoot):
    _, recording = shoot(with_a_burst(), Continuous())
    share = burst_share(recording)[0]
    starts = recording.blending.start[STRONG_SHOTS]
    assert share[starts + 25].min() > 0.9
    assert share[: starts[0] - 20].max() < 0.5
    assert share[starts[1] + 70 :].max() < 0.5


@pytest.mark.parametrize("method", [FkThresholding(), RankReduction()], ids=lambda method: type(method).__name__)
def test_a_burst_goes_to_the_shot_in_which_it_is_early(shoot, final, quality, method):
    truth, recording = shoot(with_a_burst(), Continuous(ratio=3))
    assert quality(truth.data, final(replace(method, burst_tilt=0), recording)) < 10
    assert quality(truth.data, final(method, recording)) > 20
