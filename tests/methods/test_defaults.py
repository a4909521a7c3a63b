"""What the defaults promise on any record: a floor at its noise, and windows that follow its period."""

from dataclasses import replace

import numpy as np
import pytest

from methods.adaptive_ssa import AdaptiveSsa
from methods.curvelet import Curvelet
from methods.fk import FkThresholding
from methods.fx_decon import FxDeconvolution
from methods.irr import PublishedRankReduction, RankReduction
from methods.omp import MatrioshkaOmp
from methods.shared.spectrum import recorded_noise
from scenarios.data.catalogue import LandShot, Viking
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous

LINE = Layered(shots=32, receivers=1, samples=250)
FLOORED = [RankReduction(), FkThresholding(), FxDeconvolution(), AdaptiveSsa(), MatrioshkaOmp(), Curvelet()]


@pytest.fixture
def real(shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))


@pytest.mark.parametrize("noise_db", [5, 20, 35])
def test_the_noise_is_read_from_the_record(shoot, noise_db):
    clean, noisy = (shoot(Layered(receivers=2), Continuous(noise_db=level))[1] for level in (None, noise_db))
    assert recorded_noise(noisy) == pytest.approx(np.var(noisy.blended - clean.blended), rel=0.25)
    assert recorded_noise(clean) < 1e-6 * np.var(clean.blended)


@pytest.mark.parametrize("method", FLOORED, ids=lambda method: type(method).__name__)
def test_the_floor_keeps_noise_out(shoot, final, quality, method):
    truth, recording = shoot(LINE, Continuous(noise_db=10))
    floored, blind = (quality(truth.data, final(replace(method, noise_weight=weight), recording)) for weight in (1, 0))
    assert floored > blind + 2


@pytest.mark.parametrize("method", FLOORED[:4], ids=lambda method: type(method).__name__)
def test_missing_shots_are_filled(shoot, final, quality, method):
    truth, recording = shoot(replace(LINE, shots=64), Continuous(missing=0.2))
    missing = ~recording.blending.fired
    assert quality(truth.data[missing], final(method, recording)[missing]) > 12


def test_irr_does_not_hang_on_the_sampling(shoot, final, quality):
    shots = (shoot(replace(LINE, samples=250 * n, dt=0.004 / n), Continuous()) for n in (1, 4))
    coarse, fine = (quality(truth.data, final(RankReduction(), recording)) for truth, recording in shots)
    assert min(coarse, fine) > 35


@pytest.mark.parametrize("data", [Viking(), LandShot()], ids=lambda data: type(data).__name__)
def test_irr_keeps_the_many_dips_of_a_shot_gather(real, shoot, final, quality, data):
    truth, recording = shoot(data, Continuous())
    assert quality(truth.data, final(RankReduction(), recording)) > 25


def test_irr_paper_gives_what_it_gave_with_lapack(shoot, final, quality):
    truth, recording = shoot(LINE, Continuous())
    assert quality(truth.data, final(PublishedRankReduction(), recording)) == pytest.approx(14.618, abs=0.01)
