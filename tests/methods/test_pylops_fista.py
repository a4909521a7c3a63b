import numpy as np
import pytest

from methods.pylops_fista import PylopsFista
from scenarios import Blending
from scenarios.data.file import File
from scenarios.data.linear import Linear
from scenarios.schedules.from_file import FromFile

pylops = pytest.importorskip("pylops", reason="needs the extra `peers`")


def test_the_blending_operator_is_pylops_own_between_samples(quality):
    data = Linear(shots=12, samples=200).load().data
    times = 0.1 + np.cumsum(np.random.default_rng(0).uniform(0.1, 0.6, 12))
    ours, theirs = Blending(times, 0.004, 200), pylops.waveeqprocessing.BlendingContinuous(200, 1, 12, 0.004, times)
    record, expected = ours.forward(data), (theirs @ data.astype(float)).real
    length = min(record.shape[1], expected.shape[1])
    assert quality(expected[:, :length], record[:, :length]) > 60
    # The two interpolate differently at the abrupt ends of a cut.
    assert quality((theirs.H @ expected).real[..., 30:-30], ours.adjoint(record)[..., 30:-30]) > 40


def test_it_scores_as_its_tutorial_does_on_the_real_gather(shared_data, shoot, final, quality):
    table = FromFile(path=str(shared_data / "firing" / "ratio2_0.csv"))
    truth, recording = shoot(File(str(shared_data / "mobil.npy"), dt=0.004), table)
    assert quality(truth.data, final(PylopsFista(), recording)) == pytest.approx(18.1, abs=0.7)
