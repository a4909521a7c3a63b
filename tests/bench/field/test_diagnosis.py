"""What `bench.deblend` finds in a record, does about it and says."""

from dataclasses import replace

import numpy as np
import pytest

import bench
from bench.field.files import deblend_file
from bench.field.separation import Separation
from methods.repair.diagnosis.coherence import scan_through_noise
from methods.wiener import Wiener
from scenarios import InputError, record
from scenarios.data.catalogue import LandShot, RealGather
from scenarios.data.layered import Layered
from scenarios.firing import read_firing_table
from scenarios.schedules.continuous import Continuous

DT, SECONDS, QUICK = 0.004, 1.2, Wiener(iterations=30)


@pytest.fixture(scope="module")
def survey():
    return Layered(shots=48, samples=300, receivers=(20,)).load()


def shot(survey, seed=0, **faults):
    """The continuous record, the logged times and the true ones."""
    schedule = Continuous(**faults).schedule(survey, seed)
    return record(survey, schedule)[1].blended, schedule.times, schedule.true_times()


def deblend(blended, times, method=QUICK, **keys):
    return bench.deblend(blended, times, dt=DT, record_length=SECONDS, method=method, **keys)


def test_a_perfect_record_gets_the_plain_method_and_no_warning(survey, shoot, final, quality, capsys):
    recording = shoot(survey, Continuous(missing=0.1))[1]
    result = deblend(np.pad(recording.blended, [(0, 0), (500, 500)]), recording.times + 2)
    assert quality(survey.data, result.data) == pytest.approx(quality(survey.data, final(QUICK, recording)), abs=0.3)
    np.testing.assert_array_equal(result.times, recording.times + 2)
    assert result.holdout_db > 6
    assert "Warning" not in capsys.readouterr().err


def test_cut_records_keep_their_shape(survey, shoot, quality):
    recording = shoot(survey, Continuous())[1]
    result = bench.deblend(recording.pseudo_deblended()[:, 0], recording.times, dt=DT)
    assert quality(survey.data[:, 0], result.data) > 25
    assert not result.warnings


def test_every_fault_is_found_repaired_and_told(survey, quality, capsys):
    blended, logged, true = shot(survey, slips=2, spikes=10, swell_db=5)
    result = deblend(blended, logged)
    assert quality(survey.data, result.data) > 18
    assert result.times == pytest.approx(true, abs=0.002)
    said = capsys.readouterr().err
    assert all(f"shot {slipped} by" in said for slipped in np.flatnonzero(true != logged))
    assert "Spikes: 10 removed" in said and "Swell: removed" in said


@pytest.mark.parametrize(("fault", "remedy"), [("slips", "retime"), ("spikes", "despike"), ("swell_db", "deswell")])
def test_a_remedy_can_be_forced_off(survey, quality, fault, remedy):
    blended, logged, _ = shot(survey, **{fault: 4})
    assert quality(survey.data, deblend(blended, logged, **{remedy: False}).data) < 12


def test_a_remedy_can_be_forced_on_by_key_or_by_the_method(survey):
    blended, logged, _ = shot(survey)
    by_key, by_method = deblend(blended, logged, retime=True), deblend(blended, logged, replace(QUICK, retime=True))
    assert (by_key.times != logged).any()
    np.testing.assert_array_equal(by_key.times, by_method.times)


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda times, other: other, "shows no separation"),
        (lambda times, _: np.roll(times, 1), "one row: each shot has the previous one's time"),
        (lambda times, _: np.roll(times, -1), "one row: each shot has the next one's time"),
        (lambda times, _: times[1:], "before the first (shot 0)"),
        (lambda times, _: times[:-1], "after the last (shot 46)"),
        (lambda times, _: np.delete(times, 20), "between shots 19 and 20"),
        (lambda times, _: times + 18, "every shot 18 s earlier"),
        (lambda times, _: times - 3, "every shot 3 s later"),
    ],
)
def test_a_wrong_table_gets_a_warning_that_names_the_cause(survey, capsys, mistake, words):
    blended, times, _ = shot(survey)
    deblend(np.pad(blended, [(0, 0), (1000, 5000)]), 4 + mistake(times, shot(survey, seed=1)[1]))
    (warning,) = (line for line in capsys.readouterr().err.splitlines() if line.startswith("Warning:"))
    assert "does not fit this record" in warning and words in warning


def test_dropped_samples_are_named_with_their_place_and_number(survey):
    blended, times, _ = shot(survey)
    torn = np.delete(np.pad(blended, [(0, 0), (0, 3)]), round(times[24] / DT) + np.arange(3), axis=1)
    (warning,) = deblend(torn, times).warnings
    assert "dropped about 3 samples" in warning and "add -0.012 s" in warning
    assert int(warning.partition("near shot ")[2].partition(":")[0]) == pytest.approx(24, abs=2)


@pytest.mark.parametrize("fraction", [0.45, 0.8])
def test_a_start_that_lost_its_fraction_is_named(survey, fraction):
    blended, times, _ = shot(survey)
    (warning,) = deblend(np.pad(blended, [(0, 0), (250, 250)]), times + 1 + fraction).warnings
    assert "a fraction of a second" in warning and "data.record_start" in warning


def test_a_wrong_table_that_scores_well_by_luck_gets_a_warning(shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    land = LandShot().load()
    blended, wrong = shot(land, seed=3)[0], Continuous().schedule(land, 1003).times
    result = bench.deblend(blended, wrong, dt=land.dt, record_length=land.data.shape[2] * land.dt)
    assert result.holdout_db > 3 and "does not fit this record" in result.warnings[0]


@pytest.mark.parametrize("faults", [{}, {"swell_db": 5}])
def test_neither_loud_near_traces_nor_swell_make_a_right_table_seem_wrong(shared_data, monkeypatch, shoot, faults):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    recording = shoot(RealGather("yilmaz_04"), Continuous(**faults), seed=7)[1]
    assert scan_through_noise(recording, None, deswell=True) == (True, [])


def test_shots_beyond_the_record_are_refused_with_the_shift_that_fits(survey):
    blended, times, _ = shot(survey)
    with pytest.raises(InputError, match=r"outside the record.*18 s earlier.*GPS"):
        deblend(blended, times + 18)


def test_a_poor_method_is_not_blamed_on_the_table(survey):
    (warning,) = deblend(*shot(survey)[:2], "pseudo").warnings
    assert warning.startswith("pseudo shows no separation")


def test_methods_and_settings_are_ranked_and_the_best_is_used(survey):
    blended, times, _ = shot(survey)
    result = deblend(blended, times, ["pseudo", "wiener", "spglr"], **{"method.window_shots": [4, 32]})
    assert list(result.ranking) == ["wiener window_shots=32", "wiener window_shots=4", "pseudo", "spglr"]
    np.testing.assert_array_equal(result.data, deblend(blended, times, "wiener").data)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"retime": [True, False]}, "cannot be swept"),
        ({"despike": "often"}, "method.despike must be"),
        ({"method.window_shot": 8, "method": "wiener"}, "Did you mean method.window_shots"),
        ({"method.iterations": 3}, "in the method itself"),
    ],
)
def test_bad_keys_are_refused(survey, keys, cause):
    with pytest.raises(InputError, match=cause):
        deblend(*shot(survey)[:2], **keys)


def test_corrected_times_are_shared_by_all_blocks_and_can_be_read_back(tmp_path, quality):
    spread = Layered(shots=48, samples=300, receivers=(10, 20, 30)).load()
    blended, logged, true = shot(spread, slips=2)
    blended[1] = 0
    np.save(tmp_path / "in.npy", blended)
    (tmp_path / "t.csv").write_text("shot,time_s\n" + "".join(f"{n + 101},{time}\n" for n, time in enumerate(logged)))
    options = {"dt": DT, "record_length": SECONDS, "data_options": {"block": 1}}

    def run(table):
        return deblend_file(tmp_path / "in.npy", table, tmp_path / "out.npy", Separation({"quick": QUICK}), **options)

    written = run(tmp_path / "t.csv").times_table
    assert written.name == "out.times.csv"
    assert quality(spread.data[:, ::2], np.load(tmp_path / "out.npy")[:, ::2]) > 20
    table, text = read_firing_table(written), written.read_text()
    assert table.origin + table.times == pytest.approx(true, abs=0.001)
    slipped = [int(line.split(",")[0]) for line in text.splitlines() if line.endswith("slipped")]
    assert slipped == (101 + np.flatnonzero(true != logged)).tolist()
    assert run(written).times_table is None and written.read_text() == text
