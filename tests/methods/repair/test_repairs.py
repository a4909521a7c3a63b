from dataclasses import replace

import numpy as np
import pytest

from methods import Estimate
from methods.fk import FkThresholding
from methods.repair import Repair
from methods.repair.jitter import refine_jitter
from methods.repair.matching import levelled
from methods.repair.neighbours import predict
from methods.repair.running import estimates, last_estimate
from methods.repair.short_time import analyse, synthesise
from methods.repair.spikes import despike, find_spikes
from methods.repair.swell import deswell
from methods.repair.timing import Timing, estimate_timing
from scenarios import record
from scenarios.data.events import ricker
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous

DT = 0.004


@pytest.fixture(scope="module")
def survey():
    return Layered(shots=48, samples=300, receivers=(20,)).load()


def shot(survey, **keys):
    """The recording, and each shot's true time less its logged one."""
    schedule = Continuous(**keys).schedule(survey, 0)
    return record(survey, schedule)[1], schedule.true_times() - schedule.times


def plane(shots, slope, hertz, start=0.2, samples=300):
    return ricker(np.arange(samples) * DT - start - slope * np.arange(shots)[:, None, None], hertz).astype(np.float32)


def test_short_time_spectra_give_the_traces_back():
    traces = np.random.default_rng(0).standard_normal((2, 101)).astype(np.float32)
    assert synthesise(analyse(traces, 16), 16, 101) == pytest.approx(traces, abs=1e-5)


def test_neighbours_predict_a_dipping_event_without_the_shot_itself(survey, quality):
    event = plane(49, 0.006, 25)
    spoiled = event[:48].copy()
    spoiled[20] = plane(1, 0, 25, start=0.9)
    predicted = predict(shot(survey)[0], spoiled, 64)
    assert quality(event[20], predicted.own[20]) > 15
    assert quality(event[48], predicted.following[47]) > 10


def test_spikes_are_found_exactly_even_side_by_side(survey):
    clean = shot(survey)[0].blended[0]
    at, sizes = np.array([700, 701, 705, 3000, 5000]), np.array([5, -5, 3, 2, -80]) * np.abs(clean).max()
    trace = clean.copy()
    trace[at] += sizes
    found, found_sizes = find_spikes(trace)
    assert found.tolist() == at.tolist()
    assert found_sizes == pytest.approx(sizes, rel=0.01)


def test_a_perfect_record_is_left_exactly_as_it_is(survey):
    recording = shot(survey, missing=0.1, noise_db=20)[0]
    assert np.array_equal(despike(recording)[0].blended, recording.blended)
    assert np.array_equal(deswell(recording, if_needed=True).recording.blended, recording.blended)
    assert not estimate_timing(recording, if_needed=True).corrections.any()


def test_swell_is_removed_from_the_receiver_that_has_it(quality):
    pair = Layered(shots=48, samples=300, receivers=(10, 30)).load()
    clean, noisy = shot(pair)[0], shot(pair, swell_db=5)[0]
    noisy.blended[1] = clean.blended[1]
    repaired, shares = deswell(noisy, if_needed=True)
    assert quality(clean.blended[0], repaired.blended[0]) > 20
    assert shares[1] == 0


def test_ground_roll_is_not_taken_for_swell(survey):
    rolling = replace(survey, data=survey.data + 3 * np.abs(survey.data).max() * plane(48, 0.07, 8))
    assert not deswell(shot(rolling)[0], if_needed=True).shares.any()


@pytest.mark.parametrize("slip", [0.1, 0.8])
def test_slips_and_jitter_are_corrected(survey, slip):
    recording, errors = shot(survey, timing_error=0.003, slips=2, slip=slip)
    timing = estimate_timing(recording)
    assert np.array_equal(timing.slips != 0, np.abs(errors) > 0.05)
    # Differences, since the smooth part of an error cannot be told from the earth.
    assert np.diff(timing.corrections - errors).std() < 0.0007
    assert timing.certain


def test_jitter_is_solved_for_to_a_tenth_of_a_sample_even_across_gaps(survey):
    recording, errors = shot(survey, timing_error=0.002, missing=0.1)
    lost = np.arange(recording.blending.length) % 700 < 70
    fired = recording.blending.fired
    jitter = refine_jitter(levelled(recording.without(lost[None])), np.zeros(48))
    assert not jitter[~fired].any()
    assert np.diff((jitter - errors)[fired]).std() / np.sqrt(2) < DT / 10


def test_the_curvature_of_a_short_line_is_not_taken_for_jitter():
    curved = Layered(shots=24, spacing=30, samples=300, receivers=(1,)).load()
    assert not estimate_timing(shot(curved)[0], if_needed=True).corrections.any()


def test_swell_is_not_painted_into_a_gap(survey, quality):
    lost = (np.arange(shot(survey)[0].blending.length) % 700 < 70)[None]
    clean, noisy = (shot(survey, **keys)[0].without(lost) for keys in ({}, {"swell_db": 5}))
    repaired = deswell(noisy, if_needed=True).recording.blended
    assert not repaired[lost].any()
    assert quality(clean.blended, repaired) > quality(clean.blended, noisy.blended) + 10


def test_a_shot_that_slipped_out_of_reach_is_named(survey):
    schedule = Continuous().schedule(survey, 0)
    recording = record(survey, schedule)[1]
    logged = schedule.times + 9.3 * (np.arange(48) == 12)
    assert np.flatnonzero(estimate_timing(recording.fired_at(logged)).unplaced).tolist() == [12]


def test_jitter_that_may_be_statics_is_put_back_in_the_output():
    timing = Timing(np.zeros(3), np.array([0, 0.0031, 0.0062]), np.zeros(3, bool), 0.9, gain_db=1.0)
    assert timing.for_output(plane(3, 0, 25), DT) == pytest.approx(plane(3, 0.0031, 25), abs=2e-3)


def test_any_method_is_handed_the_repaired_record(survey, quality):
    class Outside:
        def deblend(self, recording):
            seen.append(recording.blended)
            return recording.pseudo_deblended()

    seen, clean, spiky = [], shot(survey)[0], shot(survey, spikes=9)[0]
    plain, repaired = (next(estimates(Outside(), Repair(despike=on), spiky)) for on in (False, True))
    assert seen[0] is spiky.blended and not plain.notes
    assert quality(clean.blended, seen[1]) > 50 and repaired.notes == {"spikes_removed": 9}


def test_a_released_field_makes_the_same_repair_once_even_in_a_subclass(survey, final):
    class Doubled(FkThresholding):
        def deblend(self, recording):
            return (Estimate(2 * estimate.array()) for estimate in super().deblend(recording))

    spiky = shot(survey, spikes=9)[0]
    expected = last_estimate(FkThresholding(iterations=3), Repair(despike=True), spiky).array()
    np.testing.assert_array_equal(final(FkThresholding(iterations=3, despike=True), spiky), expected)
    np.testing.assert_array_equal(final(Doubled(iterations=3, despike=True), spiky), 2 * expected)
    np.testing.assert_array_equal(
        last_estimate(Doubled(iterations=3, despike=True), Repair(), spiky).array(), 2 * expected
    )


def test_a_method_with_every_remedy_survives_every_fault(survey, final, quality):
    recording = shot(survey, slips=2, spikes=10, swell_db=5)[0]
    assert quality(survey.data, final(FkThresholding(), recording)) < 3
    assert quality(survey.data, final(FkThresholding(retime=True, despike=True, deswell=True), recording)) > 18
