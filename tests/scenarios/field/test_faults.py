"""The faults of raw records. Each is put into a known record, which must come back, less just the spoilt samples."""

import numpy as np
import pytest

from scenarios import Blending
from scenarios.data.file import File
from scenarios.field import open_records

DT, SAMPLES, SHOTS = 0.004, 250, 40
RNG = np.random.default_rng(0)
STARTS = 250 + 125 * np.arange(SHOTS) + np.r_[0, RNG.integers(-100, 100, SHOTS - 1)]
USED = slice(STARTS.min(), STARTS.max() + SAMPLES)
TIME = DT * np.arange(USED.stop + 250)


def ricker(lag):
    phase = (np.pi * 20 * lag) ** 2
    return (1 - 2 * phase) * np.exp(-phase)


SILENT_BETWEEN = sum(
    size * ricker(TIME - DT * start - arrival - dip * shot)
    for shot, start in enumerate(STARTS)
    for size, arrival, dip in ((1, 0.2, 0.0013), (-0.7, 0.5, 0.0003), (0.5, 0.8, -0.0021))
)
NOISY = SILENT_BETWEEN + 1e-3 * RNG.standard_normal(len(TIME))
# It begins on an arrival.
GAP = (np.arange(len(TIME)) - STARTS[20] - 58) // 60 == 0


def mended(record, cut=False, **options):
    """The record as a method gets it, where it is recorded, and the faults. The arrays span the shots."""
    data = np.stack([record[start : start + SAMPLES] for start in STARTS]) if cut else record
    continuous = (None, None) if cut else (SAMPLES * DT, 0.0)
    with open_records(File("data", dt=DT), STARTS * DT, *continuous, data, **options) as records:
        recording = records.block(slice(0, 1))[0]
    first, recorded = recording.blending.start.min(), recording.blending.recorded
    recorded = np.ones(recording.blended.shape, bool) if recorded is None else recorded
    part = slice(first, first + USED.stop - USED.start)
    return recording.blended[0, part], recorded[0, part], records.mender.faults


def covered():
    return np.any([(start <= TIME / DT + 0.5) & (start + SAMPLES > TIME / DT + 0.5) for start in STARTS], axis=0)[USED]


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize("record", [NOISY, SILENT_BETWEEN, np.rint(1e4 * SILENT_BETWEEN), np.rint(30 * NOISY)])
def test_a_sound_record_is_not_touched(record, cut):
    blended, recorded, faults = mended(record, cut)
    np.testing.assert_allclose(blended[covered()], record[USED][covered()], rtol=1e-6, atol=1e-30)
    assert recorded.all()
    assert not faults.described()


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize("fill", [0, np.nan, np.inf, -(2**31), 12345.0])
@pytest.mark.parametrize("record", [NOISY, np.rint(1e4 * SILENT_BETWEEN)])
def test_a_gap_is_taken_as_not_recorded(record, fill, cut, caplog):
    blended, recorded, faults = mended(np.where(GAP, fill, record), cut)
    np.testing.assert_allclose(blended[covered()], (record * ~GAP)[USED][covered()], rtol=1e-6)
    assert not recorded[GAP[USED]].any()
    # Silence beside a gap of zeros cannot be told from it.
    assert recorded[~GAP[USED] & (record[USED] != 0)].all()
    assert faults.described()[0].startswith("Gaps")
    assert not caplog.text


def test_what_one_cut_record_lost_is_taken_from_the_others():
    starts = STARTS + 0.4
    data = Blending(starts, 1.0, SAMPLES, length=len(TIME)).adjoint(SILENT_BETWEEN[None])[:, 0]
    data[7], data[20, 100:140] = np.nan, np.nan
    with open_records(File("data", dt=DT), starts * DT, array=data) as records:
        recording, dead = records.block(slice(0, 1))
    assert np.flatnonzero(dead).tolist() == [7]
    truth = Blending(starts, 1.0, SAMPLES, length=len(TIME)).adjoint(SILENT_BETWEEN[None])
    np.testing.assert_allclose(recording.pseudo_deblended()[20, 0, 100:140], truth[20, 0, 100:140], atol=0.01)


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize(("low", "high"), [(-0.4, 0.4), (-9, 0.9), (-0.05, 0.06)])
def test_clipped_samples_are_taken_as_not_recorded(low, high, cut):
    _, recorded, faults = mended(np.clip(NOISY, low, high), cut)
    np.testing.assert_array_equal(recorded, ((low < NOISY) & (high > NOISY))[USED])
    assert [line.partition(":")[0] for line in faults.described()] == ["Clipping"]


@pytest.mark.parametrize("cut", [False, True])
@pytest.mark.parametrize("offset", [0.02, -30])
@pytest.mark.parametrize("record", [NOISY, SILENT_BETWEEN])
def test_a_constant_offset_is_subtracted(record, offset, cut):
    blended, recorded, faults = mended(record + offset, cut)
    np.testing.assert_allclose(blended[covered()], record[USED][covered()], atol=1e-3)
    assert recorded.all()
    assert faults.offset == {0: pytest.approx(offset, abs=1e-3)}


@pytest.mark.parametrize(("frequency", "wander", "error"), [(50, 0, 0.01), (59.93, 0, 0.05), (50, 0.6, 0.05)])
def test_hum_is_subtracted_with_its_harmonic(frequency, wander, error):
    phase = 2 * np.pi * frequency * TIME + wander * np.sin(2 * np.pi * TIME / 30)
    hum = 0.2 * np.sin(phase) + 0.05 * np.cos(2 * phase)
    blended, _, faults = mended(NOISY + hum)
    assert np.std(blended - NOISY[USED]) < error * hum.std()
    assert faults.hum == {0: pytest.approx(frequency, abs=0.05)}


@pytest.mark.parametrize("cut", [False, True])
def test_a_stuck_channel_is_silent(cut):
    blended, _, faults = mended(np.full(len(TIME), 5.0), cut)
    assert not blended.any()
    assert faults.stuck == {0: 5}


def test_without_mending_only_what_is_no_number_is_left_out():
    record = np.where(GAP, np.nan, np.clip(NOISY + 0.3, -1, 1))
    blended, recorded, _ = mended(record, mend=False)
    np.testing.assert_allclose(blended, np.nan_to_num(record[USED]), rtol=1e-6)
    np.testing.assert_array_equal(recorded, ~GAP[USED])
