from dataclasses import replace

import numpy as np
import pytest

from methods.envelope import EnvelopeSharing
from methods.fx_decon import FxDeconvolution
from methods.omp import MatrioshkaOmp
from methods.shared.envelope import Envelope
from scenarios import Blending, Geometry, Recording, Survey
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.groups import Groups

LINE = Layered(shots=40, receivers=1, samples=250)


@pytest.mark.parametrize("shift", [0.0, 0.4])
def test_the_shares_are_the_weighted_least_norm_solution(shift):
    blending, shape = Blending(np.array([0, 30 + shift, 55 + shift, 90]), 1.0, 64), (4, 1, 64)
    time = np.arange(64)
    data = (np.sin(0.5 * time + np.arange(4)[:, None, None]) * np.hanning(64)).astype(np.float32)
    recording = Recording(blending.forward(data), blending, Geometry.line(np.arange(4), np.zeros(1)))
    power = (np.exp(-time / 30) * np.array([1, 2, 1, 0.5])[:, None, None]).astype(np.float32)
    matrix = np.stack([blending.forward(spike.reshape(shape))[0] for spike in np.eye(256)], axis=1).astype(float)
    weighted = power.reshape(-1, 1) * matrix.T
    expected = weighted @ np.linalg.lstsq(matrix @ weighted, recording.blended[0], rcond=1e-6)[0]
    found = Envelope(recording, power).shares(recording.blended).ravel()
    assert np.linalg.norm(found - expected) < 0.02 * np.linalg.norm(expected)


def test_the_baseline_separates_fading_noise_which_has_no_coherence(shoot, final, quality):
    """Cutting the record and dividing by the fold gives 3 dB."""
    fading = np.random.default_rng(0).standard_normal((40, 1, 250)) * np.exp(-np.arange(250) / 30)
    truth, recording = shoot(Survey.from_array(fading, 0.004), Continuous())
    assert quality(truth.data, final(EnvelopeSharing(), recording)) > 9


def test_noise_between_the_records_is_given_to_no_shot(shoot, final):
    _, recording = shoot(LINE, Continuous(ratio=0.5, noise_db=10))
    assert np.abs(final(EnvelopeSharing(), recording)).max() < 1.5 * np.abs(recording.blended).max()


def test_a_silent_receiver_and_dead_traces_stay_silent(shoot, final):
    survey = replace(LINE, receivers=2).load()
    live = np.arange(80).reshape(40, 2) % 7 > 0
    survey = Survey(survey.data * live[..., None] * [[1], [0]], survey.dt, replace(survey.geometry, live=live))
    recording = shoot(survey, Groups(sources=2))[1]
    shared, filtered = (final(method, recording) for method in (EnvelopeSharing(), FxDeconvolution(iterations=5)))
    assert np.isfinite([shared, filtered]).all()
    assert not (shared[:, 1].any() or filtered[:, 1].any() or shared[~live].any())


@pytest.mark.parametrize(
    ("method", "without"), [(FxDeconvolution(), {"step_rule": "fold"}), (MatrioshkaOmp(), {"envelope_weight": 0.0})]
)
def test_it_keeps_a_few_strong_traces_out_of_the_other_shots(shoot, final, quality, method, without):
    survey = LINE.load()
    burst = np.random.default_rng(0).standard_normal((3, 1, 250)) * np.exp(-np.arange(250) / 15)
    burst = np.apply_along_axis(np.convolve, 2, burst, np.hanning(7), "same")
    survey.data[19:22] += 30 * np.abs(survey.data).max() * burst
    truth, recording = shoot(survey, Continuous())
    helped, plain = (quality(truth.data, final(one, recording)) for one in (method, replace(method, **without)))
    assert helped > plain + 3


def test_it_gives_way_where_the_record_does_not_fade(shoot, final, quality):
    time, shot = np.arange(250), np.arange(40)[:, None, None]
    waves = np.sin(0.4 * time + 0.2 * shot) * np.sin(0.03 * time) + np.sin(0.7 * time - 0.5 * shot)
    truth, recording = shoot(Survey.from_array(waves, 0.004), Continuous())
    helped, plain = (
        quality(truth.data, final(FxDeconvolution(step_rule=rule), recording)) for rule in ("envelope", "fold")
    )
    assert helped > plain - 1.5 > 10
