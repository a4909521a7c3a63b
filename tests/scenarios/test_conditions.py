import numpy as np
import pytest

from scenarios import Blending, InputError, record
from scenarios.data.layered import Layered
from scenarios.data.linear import Linear
from scenarios.schedules.continuous import Continuous


@pytest.fixture(scope="module")
def survey():
    return Layered(shots=200, samples=250, receivers=(3, 90)).load()


def shot(survey, **keys):
    return record(survey, Continuous(**keys).schedule(survey, 1))[1]


def test_shots_fire_off_their_logged_times_and_the_recording_does_not_say_so(survey):
    schedule = Continuous(timing_error=0.002, slips=3, missing=0.1).schedule(survey, 1)
    errors = (schedule.true_times() - schedule.times)[~np.isnan(schedule.times)]
    slipped = np.abs(errors) > 0.05
    assert np.abs(errors[slipped]) == pytest.approx([0.1] * 3, abs=0.01)
    assert (errors[~slipped].mean(), errors[~slipped].std()) == pytest.approx((0, 0.002), abs=4e-4)
    recording = record(survey, schedule)[1]
    assert np.array_equal(recording.times, shot(survey, missing=0.1).times, equal_nan=True)
    fired = Blending(schedule.true_times(), survey.dt, 250, length=recording.blending.length)
    assert np.array_equal(recording.blended, fired.forward(survey.data))


def test_each_receiver_gets_spikes_in_units_of_its_own_peak(survey):
    clean = shot(survey).blended
    for added, trace in zip(shot(survey, spikes=7, spike_size=3).blended - clean, clean, strict=True):
        assert np.abs(added[added != 0]) == pytest.approx([3 * np.abs(trace).max()] * 7)


def test_swell_has_its_level_its_band_and_its_bursts(survey, quality):
    clean, noisy = shot(survey).blended, shot(survey, swell_db=5).blended
    assert quality(clean, noisy) == pytest.approx(5, abs=0.01)
    swell = (noisy - clean)[0]
    power, hertz = np.abs(np.fft.rfft(swell)) ** 2, np.fft.rfftfreq(len(swell), survey.dt)
    assert power[(hertz >= 1) & (hertz <= 12)].sum() > 0.9999 * power.sum()
    seconds = np.sort(np.square(swell[:25000]).reshape(100, -1).sum(axis=1))
    assert seconds[:50].sum() < 0.01 * seconds.sum()


def test_each_condition_has_its_own_random_stream(survey):
    keys = {"noise_db": 20, "swell_db": 5, "spikes": 4}
    clean = shot(survey).blended
    apart = sum(shot(survey, **{key: value}).blended - clean for key, value in keys.items())
    assert np.abs(shot(survey, **keys).blended - clean - apart).max() < 1e-5 * np.abs(apart).max()
    jitter, slips, both = (
        (schedule := Continuous(**keys).schedule(survey, 1)).true_times() - schedule.times
        for keys in ({"timing_error": 0.002}, {"slips": 3}, {"timing_error": 0.002, "slips": 3})
    )
    assert both == pytest.approx(jitter + slips)


@pytest.mark.parametrize("keys", [{"timing_error": 2}, {"slip": 100}, {"slips": 9}, {"spikes": -1}, {"spikes": 10**6}])
def test_impossible_conditions_are_refused_by_name(keys):
    with pytest.raises(InputError, match=next(iter(keys))):
        shot(Linear(shots=8, samples=250).load(), **keys)
