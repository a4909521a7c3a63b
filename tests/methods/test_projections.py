"""The methods that share the projected-gradient loop."""

import numpy as np
import pytest

from methods.curvelet import Curvelet
from methods.drr import DampedRankReduction
from methods.envelope import EnvelopeSharing
from methods.fk import FkThresholding
from methods.fx_decon import FxDeconvolution, predict
from methods.irr import PublishedRankReduction, RankReduction
from methods.median import MedianFilter
from methods.pseudo import PseudoDeblending
from methods.rqrd import RandomisedQr
from scenarios import InputError
from scenarios.data.layered import Layered
from scenarios.data.linear import Linear
from scenarios.data.vsp import Vsp
from scenarios.schedules.continuous import Continuous

METHODS = [RankReduction(), PublishedRankReduction(), FkThresholding(), FxDeconvolution(), RandomisedQr()]
METHODS += [DampedRankReduction(), MedianFilter(), EnvelopeSharing(), Curvelet(iterations=4)]
GRID = Vsp(lines=24, shots_per_line=28, samples=96, dt=0.008, planes=2)


@pytest.mark.parametrize(("kind", "published"), [("ratio2", -0.13), ("ratio3", -2.97), ("missing", 0.69)])
def test_pseudo_deblending_of_the_real_gather_agrees_with_other_programs(mobil_quality, kind, published):
    assert mobil_quality(PseudoDeblending(), kind) == pytest.approx(published, abs=0.01)


@pytest.mark.parametrize(("kind", "least"), [("ratio2", 16), ("ratio3", 14), ("missing", 13)])
def test_irr_on_the_real_gather(mobil_quality, kind, least):
    assert mobil_quality(RankReduction(), kind) >= least


def test_the_fast_reducer_loses_nothing(shoot, final, quality):
    truth, recording = shoot(Layered(shots=40, receivers=1, samples=200), Continuous())
    exact, fast = (quality(truth.data, final(RankReduction(reducer=name), recording)) for name in ("svd", "subspace"))
    assert fast > exact - 0.3 > 15


@pytest.mark.parametrize("method", METHODS, ids=lambda method: type(method).__name__)
@pytest.mark.parametrize(("shots", "samples"), [(1, 40), (2, 3), (7, 30)])
def test_a_gather_smaller_than_a_window(shoot, final, method, shots, samples):
    _, recording = shoot(Linear(shots=shots, samples=samples), Continuous())
    estimate = final(method, recording)
    assert estimate.shape == recording.shape
    assert np.isfinite(estimate).all()
    assert estimate.any()


@pytest.mark.parametrize("method", [RandomisedQr(rank=2, reducer="svd"), RandomisedQr(rank=4), FkThresholding()])
def test_missing_shots_of_a_grid_are_reconstructed(shoot, final, quality, method):
    truth, recording = shoot(GRID, Continuous(ratio=1.5, timing="delays", missing=0.15))
    missing = ~recording.blending.fired
    assert quality(truth.data[missing], final(method, recording)[missing]) > 15


def test_rqrd_stops_at_its_tolerance(shoot):
    _, recording = shoot(GRID, Continuous(timing="delays"))
    *earlier, last = RandomisedQr(rank=4, tolerance=0.05).deblend(recording)
    assert len(earlier) < RandomisedQr.iterations - 1
    assert np.linalg.norm(recording.residual(last.array())) < 0.05 * np.linalg.norm(recording.blended)


def test_the_residual_option_fits_the_record(shoot, final):
    _, recording = shoot(Linear(shots=20, samples=100), Continuous())
    without, added = (final(RankReduction(iterations=3, add_residual=add), recording) for add in (False, True))
    assert np.linalg.norm(recording.residual(added)) < 0.05 * np.linalg.norm(recording.residual(without))


def test_prediction_is_the_plain_least_squares_filter():
    traces, length = 14, 3
    series = np.random.default_rng(0).standard_normal((2, traces, 18), np.float32).view(np.complex64)

    def plain(x):
        before = np.array([x[n - length : n][::-1] for n in range(length, traces)])
        after = np.array([x[n + 1 : n + 1 + length] for n in range(traces - length)])
        taps = np.linalg.lstsq(np.r_[before.conj(), after], np.r_[x[length:].conj(), x[:-length]])[0]
        none = np.full(length, np.nan)
        return np.nanmean([np.r_[none, before @ taps.conj()], np.r_[after @ taps, none]], axis=0)

    expected = np.apply_along_axis(plain, 1, series)
    predict(series, length, 1e-7)
    np.testing.assert_allclose(series, expected, atol=1e-4)


def test_a_step_that_would_diverge_is_refused():
    with pytest.raises(InputError, match=r"step=1\.41 or less"):
        RandomisedQr(step=1.8, momentum=0.7)
