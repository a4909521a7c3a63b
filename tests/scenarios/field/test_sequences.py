"""Continuous files that follow one another in time."""

from datetime import datetime, timedelta

import h5py
import numpy as np
import pytest
import scipy.io

from scenarios.data.file import File
from scenarios.field import open_records

DT, SAMPLES = 0.004, 100
STARTS = 200 + 90 * np.arange(12)
NOON, NOON_UNIX = datetime(2024, 3, 1, 12), 1_709_294_400
RECORD = np.random.default_rng(0).standard_normal((9, 1600), np.float32)
CUT = np.stack([RECORD[:, start : start + SAMPLES] for start in STARTS])


@pytest.fixture
def folder(tmp_path):
    rows = [f"{shot},{NOON + timedelta(seconds=start * DT):%FT%T.%f}\n" for shot, start in enumerate(STARTS.tolist())]
    (tmp_path / "times.csv").write_text("shot,time\n" + "".join(rows))
    return tmp_path


def cut(folder):
    with open_records(File(str(folder)), folder / "times.csv", SAMPLES * DT, mend=False) as records:
        return records.block(slice(0, records.shape[1]))[0].pseudo_deblended()


def save(path, data, start, dt=DT):
    if path.suffix == ".npz":
        np.savez(path, data=data, dt=dt, start_time=start)
    elif path.suffix == ".mat":
        scipy.io.savemat(path, {"data": data, "dt": dt, "start_time": start})
    else:
        with h5py.File(path, "w") as file:
            file.update(data=data, dt=dt)
            (file if path.suffix == ".h5" else file["data"].attrs)["PartStartTime"] = start


@pytest.mark.parametrize(
    ("suffix", "channels", "written"),
    [
        (".npz", 1, lambda second: NOON_UNIX + second),
        (".npz", 9, lambda second: (NOON_UNIX + second) * 10**6),
        (".npz", 3, lambda second: np.datetime64(NOON, "ns") + np.timedelta64(second, "s")),
        (".npz", 3, lambda second: f"2024-03-01T13:00:0{second}.000+01:00"),
        (".h5", 3, lambda second: f"2024-03-01T12:00:0{second}.000000Z"),
        (".hdf5", 3, lambda second: np.bytes_(f"2024/03/01 12:00:0{second} UTC")),
        (".mat", 3, lambda second: f"01-Mar-2024 12:00:0{second}"),
    ],
)
def test_files_with_no_positions_are_joined_by_their_starts(folder, suffix, channels, written, caplog):
    for name, second in (("b", 0), ("a", 3)):
        save(folder / f"{name}{suffix}", RECORD[:channels, 250 * second :][:, :750], written(second))
    np.testing.assert_array_equal(cut(folder), CUT[:, :channels])
    assert not caplog.text


@pytest.mark.parametrize("name", ["node{node}_{second}.npz", "{second}_node{node}.npz"])
def test_several_recorders_are_told_apart_by_name(folder, name, caplog):
    for node, second in [(0, 0), (0, 2), (0, 4), (1, 0), (1, 4), (2, 2), (2, 4)]:
        save(folder / name.format(node=node, second=second), RECORD[node, 250 * second :][:500], NOON_UNIX + second)
    record = RECORD[:3].copy()
    record[1, 500:1000] = record[2, :500] = 0
    np.testing.assert_array_equal(cut(folder), np.stack([record[:, start : start + SAMPLES] for start in STARTS]))
    assert "into 3 recorders" in caplog.text


@pytest.mark.parametrize("agree", [True, False])
def test_files_that_overlap_must_agree(folder, agree, caplog):
    save(folder / "a.npz", RECORD[0, :800], NOON_UNIX)
    save(folder / "b.npz", np.r_[RECORD[0 if agree else 1, 750:800], RECORD[0, 800:]], NOON_UNIX + 3)
    place = STARTS[:, None] + np.arange(SAMPLES)
    np.testing.assert_array_equal(cut(folder)[:, 0], CUT[:, 0] * (agree | (place < 750) | (place >= 800)))
    assert ("disagree, for 0.2 s" in caplog.text) != agree


@pytest.mark.parametrize(("step", "length"), [(400, 400), (500, 501)])
def test_starts_that_were_cut_to_whole_seconds(folder, save_traces, step, length, caplog):
    for first in range(0, 1500, step):
        stamp = {"year": 2024, "day": 61, "hour": 12, "sec": int(first * DT)}
        save_traces(folder / f"{first}.sgy", RECORD[:2, first : first + length], tracf=np.arange(2), **stamp)
    np.testing.assert_array_equal(cut(folder), CUT[:, :2])
    assert ("laid end to end" in caplog.text) == (step == length)


def test_each_file_keeps_its_own_interval_and_its_joins_do_not_ring(folder, caplog):
    def signal(time):
        return np.sin(2 * np.pi * 23 * time)

    for name, start, dt, count in [
        ("a_0", 0, DT, 1500),
        ("b_0", 0.0015, DT, 700),
        ("b_1", 2.8015, DT, 800),
        ("c_0", 0.001, 0.004002, 1500),
    ]:
        save(folder / f"{name}.npz", signal(start + dt * np.arange(count)), NOON_UNIX + start, dt)
    expected = signal(DT * (STARTS[:, None] + np.arange(SAMPLES)))
    # Starts are rounded to a hundredth of a sample, which is an error of up to 0.003.
    np.testing.assert_allclose(cut(folder), np.stack([expected] * 3, axis=1), atol=5e-3)
    assert "resampled to 4 ms" in caplog.text


def test_starts_that_cannot_be_read_are_named(folder, caplog):
    for name in "ab":
        save(folder / f"{name}.npz", RECORD[:6], "after lunch")
    assert cut(folder).shape[1] == 12
    assert "'after lunch' is not used" in caplog.text and "taken as further receivers" in caplog.text
