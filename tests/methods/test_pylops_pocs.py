from dataclasses import replace

import numpy as np
import pytest

from methods.pylops_fista import PylopsFista
from methods.pylops_pocs import PylopsPocs
from scenarios import Blending
from scenarios.data.file import File
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered
from scenarios.schedules.pylops_benchmark import PylopsBenchmark

pytest.importorskip("pyproximal", reason="needs the extra `peers`")

SMALL = {"window_shots": 12, "window_samples": 32, "fft_size": 32}
QUICK = PylopsPocs(iterations=20, decay=0.77, **SMALL)
GATHER = Layered(shots=31, receivers=1, samples=150, spacing=10)


def test_it_scores_as_in_pylops_benchmark_at_its_firing_times(shared_data, shoot, final, quality):
    survey = File(str(shared_data / "mobil.npy"), dt=0.004).load()
    truth, recording = shoot(replace(survey, data=survey.data[..., :960]), PylopsBenchmark(), seed=3)
    published = np.loadtxt(shared_data / "firing" / "pylops_benchmark.csv", delimiter=",", skiprows=1)[:, 1]
    np.testing.assert_allclose(recording.times, published, atol=1e-6)
    assert quality(truth.data, final(PylopsPocs(), recording)) == pytest.approx(22.25, abs=0.02)


def test_two_vessels_with_missing_shots_and_unrecorded_samples(shoot, final, quality):
    truth, recording = shoot(GATHER, Dithered(max_delay=0.3, missing=0.07))
    recorded = np.arange(recording.blending.length)[None] % 400 > 20
    blending = Blending(recording.times, recording.dt, 150, recorded=recorded)
    spoilt = replace(recording, blended=np.where(recorded, recording.blended, np.float32(0)), blending=blending)
    estimate = final(QUICK, spoilt)
    assert quality(truth.data, estimate) > 12
    assert quality(recording.blended[~recorded], recording.blending.forward(estimate)[~recorded]) > 6


@pytest.mark.parametrize("method", [QUICK, PylopsFista(threshold=0.01, **SMALL)], ids=["pocs", "fista"])
def test_the_threshold_stays_above_the_noise(method, shoot, final, quality):
    truth, recording = shoot(GATHER, Continuous(noise_db=5))
    floored, fitted = (final(replace(method, noise_weight=weight), recording) for weight in (1, 0))
    assert quality(truth.data, floored) > quality(truth.data, fitted) + 2
