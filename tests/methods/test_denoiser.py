from dataclasses import replace

import numpy as np
import pytest

from bench.starters.denoiser import denoise
from methods.denoiser import Denoiser
from methods.fk import FkThresholding
from scenarios import InputError
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered


@pytest.fixture(scope="module")
def recording(shoot):
    return shoot(Layered(shots=16, receivers=1, samples=100), Dithered(max_delay=0.1))[1]


def test_each_vessel_s_gather_comes_with_a_sigma_that_falls_geometrically(recording, final):
    calls = []
    method = Denoiser(
        function=lambda gather, level: calls.append((gather.shape, level)) or gather,
        iterations=3,
        first_sigma=1,
        last_sigma=0.01,
        noise_weight=0,
    )
    final(method, recording)
    rms = np.sqrt(np.mean(recording.blended**2)) / np.abs(recording.blended).max()
    assert [shape for shape, _ in calls] == [(8, 100)] * 6
    assert [level for _, level in calls[::2]] == pytest.approx([rms, rms / 10, rms / 100])


def test_a_function_needs_no_sigma_but_must_keep_the_shape(recording, final):
    silent = Denoiser(function=lambda gather, gain=1: gain * gather, parameters={"gain": 0})
    assert not final(silent, recording).any()
    with pytest.raises(InputError, match="the gather's shape"):
        final(Denoiser(function=lambda gather: gather.T), recording)


def test_a_plain_threshold_comes_within_3_db_of_fk(mobil_quality):
    gather = np.random.default_rng(0).standard_normal((37, 90)).astype(np.float32)
    assert denoise(gather, 0) == pytest.approx(gather, abs=1e-5)
    assert mobil_quality(Denoiser(function=denoise), "ratio2") > mobil_quality(FkThresholding(), "ratio2") - 3


def test_a_function_may_ask_for_dt_and_for_volumes(shoot, final):
    calls = []

    def asking(volume, dt):
        calls.append((volume.shape, dt))
        return volume

    survey = Layered(shots=12, receivers=3, samples=50, dt=0.008).load()
    on_a_grid = replace(survey, geometry=replace(survey.geometry, grid=(3, 4)))
    for data, volumes in ((survey, False), (survey, True), (on_a_grid, True)):
        final(Denoiser(function=asking, volumes=volumes, iterations=1), shoot(data, Continuous())[1])
    assert calls == [(shape, 0.008) for shape in [(12, 50)] * 3 + [(12, 3, 50)] + [(3, 4, 50)] * 3]
