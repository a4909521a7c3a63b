"""Nodes' clocks and damaged records. ObsPy writes version 2, and version 3 is laid out here from its standard."""

import io
import struct

import numpy as np
import pytest

from scenarios import InputError
from scenarios.formats import open_traces
from scenarios.formats.shared.sample_times import nominal_interval, resampled

obspy = pytest.importorskip("obspy")

DT, LENGTH, RECORDS = 0.004, 100, 20
NOON = obspy.UTCDateTime(2024, 3, 1, 12)
COUNT = np.arange(RECORDS)


def signal(time):
    return 5e5 + 1e4 * np.sin(2 * np.pi * 23 * time) + 5e3 * np.cos(2 * np.pi * 61.3 * time)


def record(start, interval=DT, stamp=None, rate=1 / DT, station="N1", sign=1, encoding="STEIM2"):
    """512 bytes, with samples that were truly taken `interval` apart from `start`."""
    samples = sign * np.rint(signal(start + interval * np.arange(LENGTH))).astype(np.int32)
    header = {"station": station, "sampling_rate": rate, "starttime": NOON + (start if stamp is None else stamp)}
    obspy.Trace(samples, header).write(raw := io.BytesIO(), "MSEED", reclen=512, encoding=encoding)
    return raw.getvalue()


def record_3(start):
    samples = np.rint(signal(start + DT * np.arange(LENGTH))).astype("<i4").tobytes()
    name, (second, nanosecond) = b"FDSN:XX_N1__D_P_Z", divmod(round(start * 1e9), 10**9)
    fields = nanosecond, 2024, 61, 12, 0, second, 3, 1 / DT, LENGTH, 0, 1, len(name), 0, len(samples)
    raw = b"MS\3\0" + struct.pack("<IHHBBBBdIIBBHI", *fields) + name + samples
    crc = 0xFFFFFFFF
    for byte in raw:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0x82F63B78 * (crc & 1)
    return raw[:28] + struct.pack("<I", crc ^ 0xFFFFFFFF) + raw[32:]


@pytest.fixture(scope="module")
def steady():
    return [record(LENGTH * DT * number) for number in range(RECORDS)]


@pytest.fixture
def read(tmp_path):
    """The last channel's error against the signal at regular times, with NaN in its gaps; and the notes."""

    def error_and_notes(records):
        (tmp_path / "node").write_bytes(b"".join(records))
        file = open_traces(tmp_path / "node")
        assert file.intervals() == [DT]
        return file.read(np.array([file.count - 1]))[0] - signal(DT * np.arange(file.samples)), " ".join(file.notes)

    return error_and_notes


def gaps(error):
    return np.flatnonzero(np.isnan(error)).tolist()


def clocked(intervals):
    starts = LENGTH * (np.cumsum(intervals) - intervals)
    return [record(start, interval) for start, interval in zip(starts, intervals, strict=True)]


CLOCKS = {
    "a stated rate": lambda: [record(LENGTH * n / 249.9, 1 / 249.9, rate=249.9) for n in COUNT],
    "a slow clock": lambda: clocked(np.full(RECORDS, DT * 1.0004)),
    "a fast clock": lambda: clocked(np.full(RECORDS, DT * 0.9998)),
    "a wandering clock": lambda: clocked(DT * (1 + 4e-5 * COUNT)),
    "a small step": lambda: [record(0.4 * n + 0.0012 * (n >= 10)) for n in COUNT],
    "a restart": lambda: [record(0.4 * n + 0.0019 * (n >= 10)) for n in COUNT if n != 9],
    "records out of order": lambda: clocked(np.full(RECORDS, DT * 1.0004))[::-1],
}


@pytest.mark.parametrize("clock", CLOCKS)
def test_samples_are_put_at_their_stated_times(read, clock):
    error, notes = read(CLOCKS[clock]())
    assert "resampled to 4 ms" in notes
    assert gaps(error) == (list(range(900, 1000)) if clock == "a restart" else [])
    # A hundredth of a sample is an error of 130. The filter reaches 12 samples past a step or an end.
    assert np.nanmax(np.abs(np.r_[error[12:988], error[1012:1980]])) < 130


def test_a_node_with_a_measured_rate_lies_on_the_samples_of_the_others(read, steady):
    error, _ = read([*steady, *(record(LENGTH * n / 250.1, 1 / 250.1, rate=250.1, station="N2") for n in COUNT)])
    assert np.abs(error[12:1980]).max() < 130


def test_scatter_in_the_stamps_is_not_taken_for_the_clocks(read):
    scatter = np.r_[0, np.tile([3e-4, -3e-4, -3e-4, 3e-4], 5)[1:]]
    error, _ = read([record(0.4 * n, stamp=0.4 * n + scatter[n]) for n in COUNT])
    # Each record at its own stamp would be out by up to 1,000.
    assert np.abs(error[12:1980]).max() < 250


def test_a_sound_file_is_read_as_it_is_with_its_padding_and_its_copies(read, steady):
    error, notes = read([*steady, bytes(512), *steady[3:7], b"000021" + b" " * 506])
    assert np.abs(error).max() <= 0.5 and not notes


def test_records_that_contradict_each_other_are_a_gap(read, steady):
    error, notes = read([*steady, record(2.2, sign=-1)])
    assert gaps(error) == list(range(550, 650)) and np.nanmax(np.abs(error)) <= 0.5
    assert "overlap and disagree, for up to 0.4 s" in notes


@pytest.mark.parametrize("version", [2, 3])
@pytest.mark.parametrize("damage", ["a bit", "the header", "its end"])
def test_a_damaged_record_is_a_gap(read, steady, version, damage):
    records = steady[:4] if version == 2 else [record_3(0.4 * n) for n in range(4)]
    raw = records[1]
    records[1] = {
        "a bit": raw[:151] + bytes([raw[151] ^ 4]) + raw[152:],
        "the header": b"\xff" * 30 + raw[30:],
        "its end": raw[:200],
    }[damage]
    error, notes = read(records)
    assert gaps(error) == list(range(100, 200)) and np.nanmax(np.abs(error)) <= 0.5
    assert f"{len(records[1])} bytes of damaged records, the first at byte {len(raw)}" in notes


def test_a_record_from_before_the_clock_was_set_is_left_aside(read, steady):
    error, notes = read([record(0, stamp=-1e9), *steady])
    assert np.abs(error).max() <= 0.5 and "a date far from the rest" in notes


def test_old_records_that_do_not_give_their_length(read):
    records = [record(0.4 * n, encoding="STEIM1") for n in range(2)]
    # Bytes 39 and 46-47 count the blockettes and point to the first.
    error, notes = read([raw[:39] + b"\0" + raw[40:46] + bytes(2) + raw[48:] for raw in records])
    assert len(error) == 200 and np.abs(error).max() <= 0.5 and not notes


@pytest.mark.parametrize("left", [20, 256, 300])
def test_a_file_that_is_cut_short_is_named(read, steady, left):
    error, notes = read([*steady[:5], steady[5][:left]])
    assert len(error) == 500 and "cut short" in notes and "damaged" not in notes
    with pytest.raises(InputError, match="cut short"):
        read([steady[0][:left]])


def test_fills_and_clipped_peaks_keep_their_values_through_resampling():
    time = DT * 1.0005 * np.arange(1000)
    samples = np.minimum(signal(time), 5.14e5).astype(np.float32)
    samples[300:340], samples[600] = 0, -(2**31)
    values = resampled(samples, np.array([0, 999]), time[[0, -1]] / DT)
    assert np.flatnonzero(values < 4e5).tolist() == [*range(300, 340), 600]
    assert set(values[values < 4e5]) == {0, -(2**31)}
    assert np.sum(values == 5.14e5) == np.sum(samples == 5.14e5) > 3


@pytest.mark.parametrize(
    ("rate", "nominal"), [(249.9875, 250), (127.999, 128), (4096, 4096), (333.3, 1000 / 3), (12.34, 1 / 0.081)]
)
def test_nominal_rates(rate, nominal):
    assert 1 / nominal_interval(1 / rate) == pytest.approx(nominal, rel=1e-12)
