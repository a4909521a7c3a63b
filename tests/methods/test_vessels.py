"""Two vessels of unlike strength."""

import pytest

from methods.adaptive_ssa import AdaptiveSsa
from methods.fk import FkThresholding
from methods.irr import RankReduction
from methods.wiener import Wiener
from scenarios.data.layered import Layered
from scenarios.schedules.independent import Independent


@pytest.mark.parametrize(
    "method", [FkThresholding(), RankReduction(), AdaptiveSsa(), Wiener()], ids=lambda method: type(method).__name__
)
def test_a_weak_vessel_does_not_take_in_a_strong_ones_energy(shoot, final, quality, method):
    scenario = Independent(jitters=(2.0, 2.0), strengths_db=(0.0, -30.0), time_scale=0.15)
    truth, recording = shoot(Layered(shots=64, receivers=1, samples=200), scenario)
    weak = truth.geometry.gathers[1]
    assert quality(truth.data[weak], final(method, recording)[weak]) > 5
