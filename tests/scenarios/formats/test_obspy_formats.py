"""miniSEED, RG16 and SEG-2. The SEG-2 bytes are laid out from its standard (Pullan, 1990), with no library."""

import struct
import sys
from pathlib import Path

import numpy as np
import pytest

from scenarios import InputError
from scenarios.data.file import File
from scenarios.field import open_records

obspy = pytest.importorskip("obspy")

DT, SAMPLES = 0.004, 100
RECORD = np.random.default_rng(0).integers(-9999, 9999, (4, 1500), np.int32)
STARTS = 500 + 60 * np.arange(12)
NOON = obspy.UTCDateTime(2024, 3, 1, 12)


def cut_at(path, times):
    with open_records(File(str(path)), times, SAMPLES * DT) as records:
        return records.block(slice(0, records.shape[1]))[0]


def segment(row, station, channel, first, stop):
    header = {"network": "XX", "station": station, "channel": channel, "delta": DT, "starttime": NOON + first * DT}
    return obspy.Trace(RECORD[row, first:stop].copy(), header)


@pytest.mark.parametrize("one_file", [False, True])
def test_miniseed_goes_by_station_and_component_and_has_gaps(tmp_path, one_file):
    segments = [
        segment(1, "N10", "DPZ", 111, 1500),
        segment(0, "N9", "DPZ", 0, 700),
        segment(0, "N9", "DPZ", 730, 1500),
        segment(2, "N9", "DPE", 37, 1500),
        segment(3, "N10", "DPE", 0, 1500),
    ]
    (folder := tmp_path / "nodes").mkdir()
    for number, part in enumerate([segments] if one_file else [[one] for one in segments]):
        obspy.Stream(part).write(str(folder / f"XX.2024.061.{number}"), "MSEED")
    rows = "".join(f"{shot},{NOON + start * DT}\n" for shot, start in enumerate(STARTS.tolist()))
    (tmp_path / "t.csv").write_text(f"shot,time\n{rows}")
    recording = cut_at(folder, tmp_path / "t.csv")
    expected = RECORD.copy()
    expected[0, 700:730] = 0
    # By component, and then along the line.
    order = np.lexsort((recording.geometry.receiver_xy[:, 0], recording.geometry.group))
    cut = np.stack([expected[[2, 3, 0, 1], start : start + SAMPLES] for start in STARTS])
    np.testing.assert_array_equal(recording.pseudo_deblended()[:, order], cut)
    assert np.count_nonzero(~recording.blending.recorded) == 30
    with pytest.raises(InputError, match="--record-length"):
        File(str(next(folder.iterdir()))).load()


def test_a_copy_of_a_nodes_file_is_pointed_out(tmp_path, caplog):
    for name in ("a.mseed", "a (1).mseed"):
        segment(0, "N9", "DPZ", 0, 1500).write(str(tmp_path / name), "MSEED")
    assert cut_at(tmp_path, STARTS * DT).geometry.receivers == 2
    assert "XX.N9. is in two files" in caplog.text


def test_rg16_has_its_start_its_place_and_its_components(tmp_path):
    path = Path(obspy.__file__).parent / "io" / "rg16" / "tests" / "data" / "three_chans_six_traces.fcnt"
    if not path.exists():
        pytest.skip("this ObsPy came without its sample files")
    whole = obspy.read(str(path), "RG16").merge().sort()
    (tmp_path / "t.csv").write_text("shot,time\n1,2017-08-09T16:00:29.380\n2,2017-08-09T16:00:29.880\n")
    with open_records(File(str(path)), tmp_path / "t.csv", 2, mend=False) as records:
        recording = records.block(slice(0, 3))[0]
    expected = [trace.data[14_500:15_500] for trace in whole]
    np.testing.assert_array_equal(recording.pseudo_deblended()[0], expected)
    assert recording.geometry.receiver_xy.tolist() == [[469565.2, 5280709.7]] * 3
    assert len(set(recording.geometry.group)) == 3
    (tmp_path / "a.fcnt").write_bytes(path.read_bytes()[:100_000])
    with pytest.raises(InputError, match="cut short"):
        cut_at(tmp_path / "a.fcnt", tmp_path / "t.csv")


def seg2_bytes(traces, source, kinds=(), **header):
    def strings(**values):
        texts = [f"{key} {value}\0".encode() for key, value in values.items()]
        raw = b"".join(struct.pack("<H", len(text) + 2) + text for text in texts) + bytes(2)
        return raw + bytes(-len(raw) % 4)

    blocks, own = [], strings(UNITS="FEET", **header)
    for channel, trace in enumerate(traces):
        keys = {"DESCALING_FACTOR": 0.5**channel, "RECEIVER_LOCATION": 10 * channel, "SOURCE_LOCATION": source}
        text = strings(SAMPLE_INTERVAL=DT, TRACE_TYPE=dict(kinds).get(channel, "SEISMIC_DATA"), **keys)
        header = struct.pack("<HHIIB19x", 0x4422, 32 + len(text), 4 * len(trace), len(trace), 2)
        blocks.append(header + text + trace.astype("<i4").tobytes())
    pointers = 32 + 4 * len(traces) + len(own) + np.cumsum([0, *map(len, blocks[:-1])])
    header = struct.pack("<HHHHBccBcc18x", 0x3A55, 1, 4 * len(traces), len(traces), 1, b"\0", b"\0", 1, b"\n", b"\0")
    return header + pointers.astype("<u4").tobytes() + own + b"".join(blocks)


def test_seg2_shots_from_a_folder_and_one_alone(tmp_path):
    shots = RECORD.reshape(3, 4, -1)
    for number, traces in enumerate(shots):
        (tmp_path / f"{1009 + number}.dat").write_bytes(seg2_bytes(traces, 100 * number))
    survey, descaled = File(str(tmp_path)).load(), shots * 0.5 ** np.arange(4)[:, None]
    np.testing.assert_array_equal(survey.data, descaled)
    assert (survey.dt, survey.geometry.shot_ids.tolist()) == (DT, [1009, 1010, 1011])
    np.testing.assert_allclose(survey.geometry.source_xy[:, 0], [0, 30.48, 60.96])
    alone = File(str(tmp_path / "1010.dat")).load()
    np.testing.assert_array_equal(alone.data[:, 0], descaled[1])
    np.testing.assert_allclose(alone.geometry.source_xy[:, 0], 3.048 * np.arange(4))


def test_seg2_files_in_sequence_go_by_their_date_and_time_without_their_auxiliary_traces(tmp_path):
    for second in (0, 3):
        header = {"ACQUISITION_DATE": "01/MAR/2024", "ACQUISITION_TIME": f"12:00:0{second}.25"}
        raw = seg2_bytes(RECORD[:, 250 * second :][:, :750], 0, {3: "UPHOLE"}, **header)
        (tmp_path / f"{9 - second}.sg2").write_bytes(raw)
    rows = "".join(f"{shot},{NOON + 0.25 + start * DT}\n" for shot, start in enumerate(STARTS.tolist()))
    (tmp_path / "t.csv").write_text(f"shot,time\n{rows}")
    expected = [RECORD[:3, start : start + SAMPLES] * 0.5 ** np.arange(3)[:, None] for start in STARTS]
    np.testing.assert_array_equal(cut_at(tmp_path, tmp_path / "t.csv").pseudo_deblended(), expected)


@pytest.mark.parametrize("lost", [400, 9000])
def test_damage_and_a_missing_obspy_are_named(tmp_path, monkeypatch, lost):
    (path := tmp_path / "a.sg2").write_bytes(seg2_bytes(RECORD, 0)[:-lost])
    with pytest.raises(InputError, match="damaged or cut short"):
        File(str(path)).load()
    monkeypatch.setitem(sys.modules, "obspy", None)
    with pytest.raises(InputError, match=r"pip install '\.\[obspy\]'"):
        File(str(path)).load()
