import numpy as np
import pytest

from methods.pylops_fista import PylopsFista
from scenarios import Blending
from scenarios.data.file import File
from scenarios.data.linear import Linear
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.from_file import FromFile

pylops = pytest.importorskip("pylops", reason="needs the extra `peers`")
pytest.importorskip("pyproximal", reason="needs the extra `peers`")


def test_the_blending_operator_is_pylops_own_between_samples(quality):
    data = Linear(shots=12, samples=200).load().data
    times = 0.1 + np.cumsum(np.random.default_rng(0).uniform(0.1, 0.6, 12))
    ours, theirs = Blending(times, 0.004, 200), pylops.waveeqprocessing.BlendingContinuous(200, 1, 12, 0.004, times)
    record, expected = ours.forward(data), (theirs @ data.astype(float)).real
    length = min(record.shape[1], expected.shape[1])
    assert quality(expected[:, :length], record[:, :length]) > 60
    # The two interpolate differently at the abrupt ends of a cut.
    assert quality((theirs.H @ expected).real[..., 30:-30], ours.adjoint(record)[..., 30:-30]) > 40


def test_it_gives_what_the_tutorials_plain_operators_and_solver_give(shoot, final, quality):
    _, recording = shoot(Linear(shots=12, samples=80), Continuous())
    fourier = pylops.signalprocessing.FFT2D((8, 32), nffts=(32, 32), real=True)
    patches = pylops.signalprocessing.Patch2D(fourier.H, (2 * 32, 4 * 17), (12, 80), (8, 32), (4, 16), (32, 17))
    blending = pylops.waveeqprocessing.BlendingContinuous(80, 1, 12, recording.dt, recording.times, dtype="complex128")
    operator, record = blending @ patches, recording.blended[0, : blending.nttot].astype(float)
    coefficients, *_ = pylops.optimization.sparsity.fista(
        operator,
        record,
        niter=12,
        eps=0.03 * np.abs(operator.rmatvec(record)).max(),
        alpha=1 / recording.blending.fold.max(),
        decay=(np.exp(-0.05 * np.arange(12)) + 0.2) / 1.2,
    )
    ours = final(PylopsFista(12, 0.03, 8, 32, 32, noise_weight=0), recording)
    assert quality(patches.matvec(coefficients).real, ours.ravel()) > 50


def test_it_scores_as_its_tutorial_does_on_the_real_gather(shared_data, shoot, final, quality):
    table = FromFile(path=str(shared_data / "firing" / "ratio2_0.csv"))
    truth, recording = shoot(File(str(shared_data / "mobil.npy"), dt=0.004), table)
    assert quality(truth.data, final(PylopsFista(), recording)) == pytest.approx(18.1, abs=0.7)
