"""What the two methods that work slice by slice have in common."""

from dataclasses import replace

import numpy as np
import pytest

from methods.curvelet import Curvelet
from methods.shared.decay import decay_curves
from methods.shared.threads import use_threads
from methods.spglr import SpgLr
from scenarios.data.layered import Layered
from scenarios.scenario import record
from scenarios.schedules.dithered import Dithered

QUICK = [Curvelet(scales=4, iterations=20, tolerance=0.05), SpgLr(iterations=60, tolerance=0.05)]
each_method = pytest.mark.parametrize("method", QUICK, ids=["curvelet", "spglr"])


@pytest.fixture(scope="module")
def survey():
    return Layered(shots=23, samples=100, dt=0.008, peak_hz=10).load()


def shoot(survey, **options):
    return record(survey, Dithered(**{"max_delay": 0.5, **options}).schedule(survey, 1000))


@each_method
def test_separates_whatever_the_scale_and_the_thread_count(method, survey, final, quality):
    truth, recording = shoot(survey)
    estimate = final(method, recording)
    assert quality(truth.data, estimate) > quality(truth.data, recording.pseudo_deblended()) + 8
    with use_threads(2):
        scaled = final(method, replace(recording, blended=recording.blended * 2**20))
    assert np.array_equal(scaled, estimate * 2**20)


@each_method
def test_fills_missing_shots_and_leaves_dead_traces_empty(method, survey, final, quality):
    live = np.random.default_rng(0).random(survey.data.shape[:2]) > 0.1
    survey = replace(survey, data=survey.data * live[..., None], geometry=replace(survey.geometry, live=live))
    truth, recording = shoot(survey, missing=0.1)
    estimate = final(replace(method, add_residual=True), recording)
    missing = np.isnan(recording.times)
    assert quality(truth.data[missing], estimate[missing]) > 3
    assert not estimate[~live].any()
    assert np.linalg.norm(recording.residual(estimate)) < 0.01 * np.linalg.norm(recording.blended)


def test_the_misfit_allowed_rises_to_the_noise(survey, final, quality):
    truth, recording = shoot(survey, noise_db=5)
    floored, fitted = (final(SpgLr(iterations=24, noise_weight=weight), recording) for weight in (1, 0))
    assert quality(truth.data, floored) > quality(truth.data, fitted) + 2


@each_method
def test_silence_gives_silence(method, survey, final):
    _, recording = shoot(survey)
    assert not final(method, replace(recording, blended=0 * recording.blended)).any()


def test_random_delays_slow_the_decay_only_where_they_can():
    survey = Layered(shots=32, samples=200).load()
    periodic, random = (decay_curves(shoot(survey, max_delay=delay)[1], [20]) for delay in (0, 1))
    assert len(periodic) == 4
    assert all(curve[0] == 1 and (np.diff(curve) <= 0).all() for curve in periodic.values())
    for key in [("singular values", "midpoint-offset", 20), ("curvelet coefficients", "source-channel", 20)]:
        assert random[key].sum() > 1.2 * periodic[key].sum()
    # 20 Hz is bin 16 of 200 samples at 4 ms, and periodic firing adds the two halves of the line.
    values = np.linalg.svdvals(np.fft.rfft(survey.data[:16] + survey.data[16:])[..., 16])
    np.testing.assert_allclose(periodic["singular values", "source-channel", 20], values / values[0], atol=1e-4)
