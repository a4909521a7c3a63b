import numpy as np
import pytest

from scenarios import Survey, record
from scenarios.data.layered import Layered
from scenarios.data.linear import Linear
from scenarios.scenario import achieved_ratio
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered
from scenarios.schedules.groups import Groups
from scenarios.schedules.independent import Independent


@pytest.fixture(scope="module")
def survey():
    return Linear(shots=600, samples=250).load()


@pytest.mark.parametrize(("timing", "tolerance"), [("jitter", 0.005), ("delays", 0.08)])
def test_continuous_shooting_achieves_its_ratio(survey, timing, tolerance):
    times = Continuous(ratio=3, timing=timing).schedule(survey, 0).times
    assert achieved_ratio(times, 1.0) == pytest.approx(3, rel=tolerance)
    assert 0 < np.diff(times).min() < 0.05 and 0.6 < np.diff(times).max() < 2 / 3


def test_gaps_and_noise_leave_the_firing_times_alone(survey):
    plain, sparse = (Continuous(**keys).schedule(survey, 1) for keys in ({}, {"missing": 0.3, "gap": 6, "noise_db": 9}))
    missing = np.isnan(sparse.times)
    assert missing.sum() == 180
    assert np.array_equal(sparse.times[~missing], plain.times[~missing])
    runs = np.diff(np.flatnonzero(np.diff(np.r_[0, missing, 0])))[::2]
    assert not (runs % 6).any()


def test_noise_has_the_level_asked_for(survey, quality):
    clean, noisy = (record(survey, Continuous(noise_db=db).schedule(survey, 0))[1].blended for db in (None, 12))
    assert quality(clean, noisy) == pytest.approx(12, abs=0.1)


@pytest.mark.parametrize(("scenario", "sources"), [(Groups(), 5), (Dithered(), 2)])
def test_records_hold_evenly_spaced_sources_and_do_not_overlap(survey, scenario, sources):
    times = scenario.schedule(survey, 0).times.reshape(sources, -1)
    assert np.ptp(times, axis=0).max() <= scenario.max_delay
    assert (times.min(axis=0)[1:] > times.max(axis=0)[:-1] + survey.record_length).all()


def test_delays_on_the_second_source_alone(survey):
    first, second = Dithered(min_delay=0.2, max_delay=0.4, delayed="second").schedule(survey, 0).times.reshape(2, -1)
    assert np.ptp(np.diff(first)) < 1e-9
    assert (np.min(second - first), np.max(second - first)) == pytest.approx((0.2, 0.4), abs=0.01)


def test_independent_vessels_keep_their_own_clocks_and_strengths(survey):
    truth, recording = record(survey, Independent(strengths_db=(0, -20)).schedule(survey, 0))
    first, second = (np.diff(recording.times[shots]) for shots in recording.geometry.gathers)
    assert first == pytest.approx(5)
    assert (second.min(), second.max()) == pytest.approx((5, 9), abs=0.1)
    assert truth.data[300:] == pytest.approx(0.1 * survey.data[300:], abs=1e-6)


def test_the_layered_line_is_reciprocal_and_any_receivers_are_a_subset():
    whole = Layered(shots=12, samples=250).load().data
    assert whole == pytest.approx(whole.transpose(1, 0, 2), abs=1e-6)
    assert np.array_equal(Layered(shots=12, samples=250, receivers=(7, 2)).load().data, whole[:, [7, 2]])
    assert np.abs(whole[:, 0] - whole[:, 11]).max() > 0.1


def test_linear_events_have_rank_three():
    series = np.fft.rfft(Linear().load().data[:, 0])[:, 20]
    values = np.linalg.svd(np.lib.stride_tricks.sliding_window_view(series, 30), compute_uv=False)
    assert values[2] > 0.1 * values[0] and values[3] < 1e-4 * values[0]


def test_portable_noise_is_the_stream_that_numpy_has_frozen():
    survey = Survey.from_array(np.ones((4, 50)), 0.004)
    clean, noisy = (
        record(survey, Continuous(noise_db=level, portable_noise=True).schedule(survey, 3))[1].blended[0]
        for level in (None, 0)
    )
    frozen = np.random.RandomState([3, 2]).standard_normal(len(clean))
    assert np.corrcoef(noisy - clean, frozen)[0, 1] == pytest.approx(1, abs=1e-5)


def test_delays_may_be_shares_of_the_record():
    survey = Survey.from_array(np.ones((8, 500)), 0.004)
    shares, seconds = Dithered(max_delay=0.25, unit="records"), Dithered(max_delay=0.5)
    np.testing.assert_allclose(shares.schedule(survey, 0).times, seconds.schedule(survey, 0).times)
