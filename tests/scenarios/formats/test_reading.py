import io
import logging
import pickle
import zipfile

import numpy as np
import pytest
import segyio
from numpy.lib import format as npy

from methods.irr import RankReduction
from scenarios import InputError
from scenarios.data.file import File
from scenarios.schedules.from_file import FromFile

SHOTS, RECEIVERS, SAMPLES = 6, 5, 20
# Whole numbers, so that every sample format holds them exactly.
DATA = np.random.default_rng(0).integers(1, 100, (SHOTS, RECEIVERS, SAMPLES)).astype(np.float32)
TRACES = DATA.reshape(-1, SAMPLES)
SHOT, RECEIVER = np.divmod(np.arange(len(TRACES)), RECEIVERS)
NUMBERED = {"fldr": 101 + SHOT, "tracf": 1 + RECEIVER}
SHUFFLED = np.random.default_rng(1).permutation(len(TRACES))


def load(path, **options):
    return File(str(path), **options).load()


def patch(path, position, value, size=2):
    raw = bytearray(path.read_bytes())
    raw[position - 1 : position - 1 + size] = value.to_bytes(size, "big", signed=value < 0)
    path.write_bytes(raw)


@pytest.mark.parametrize("endian", ["big", "little"])
@pytest.mark.parametrize(
    ("name", "code"), [("a.SGY", 1), ("a.segy", 2), ("a.sgy", 3), ("a.Segy", 5), ("a.sgy", 8), ("a.SU", 5)]
)
def test_every_format_gives_the_same_survey(tmp_path, save_traces, name, code, endian):
    survey = load(save_traces(tmp_path / name, TRACES, code=code, endian=endian, order=SHUFFLED, **NUMBERED))
    np.testing.assert_array_equal(survey.data, DATA)
    assert (survey.dt, survey.geometry.live) == (0.004, None)
    assert survey.geometry.shot_ids.tolist() == list(range(101, 107))


@pytest.mark.parametrize("endian", ["big", "little"])
@pytest.mark.parametrize("samples", [257, 1028, 1024, 4])
def test_su_byte_order_is_found_where_the_count_fits_both(tmp_path, save_traces, samples, endian):
    traces = np.random.default_rng(2).standard_normal((16, samples), np.float32)
    survey = load(save_traces(tmp_path / "a.su", traces, endian=endian, fldr=np.arange(16)))
    np.testing.assert_array_equal(survey.data[:, 0], traces)


def test_a_misnamed_file_is_read(tmp_path, save_traces):
    path = save_traces(tmp_path / "a.sgy", TRACES, **NUMBERED)
    np.testing.assert_array_equal(load(path.rename(tmp_path / "a.su")).data, DATA)


@pytest.mark.parametrize(("scalar", "factor"), [(-100, 0.01), (10, 10), (0, 1)])
def test_a_fixed_spread_by_its_coordinates_alone(tmp_path, save_traces, scalar, factor, caplog):
    fields = {"sx": 5000 + 50 * SHOT, "sy": 7, "gx": 3 - RECEIVER % 2, "gy": 900 + 25 * RECEIVER, "scalco": scalar}
    with caplog.at_level(logging.INFO):
        survey = load(save_traces(tmp_path / "a.sgy", TRACES, order=SHUFFLED, **fields))
    np.testing.assert_array_equal(survey.data, DATA)
    np.testing.assert_allclose(survey.geometry.source_xy[:, 0], factor * (5000 + 50 * np.arange(SHOTS)))
    np.testing.assert_allclose(survey.geometry.receiver_xy[:, 1], factor * (900 + 25 * np.arange(RECEIVERS)))
    assert "6 shots (0 to 5) x 5 receivers x 20 samples at 4 ms; fixed spread" in caplog.text


@pytest.mark.parametrize(("units", "step", "metres"), [(2, 1, 30.89), (3, 1, 111_195), (4, 100, 1853.2)])
def test_angles_become_metres(tmp_path, save_traces, units, step, metres):
    path = save_traces(tmp_path / "a.sgy", TRACES, sy=step * (1 + SHOT), counit=units, **NUMBERED)
    np.testing.assert_allclose(np.diff(load(path).geometry.source_xy[:, 1]), metres, rtol=1e-3)


@pytest.mark.parametrize("channels", [True, False])
def test_a_moving_spread_with_an_absent_trace(tmp_path, save_traces, channels):
    offset = 100 + 25 * RECEIVER
    fields = {
        "fldr": 1 + SHOT,
        "tracf": channels * (1 + RECEIVER),
        "sx": 25 * SHOT,
        "gx": 25 * SHOT + offset,
        "offset": offset,
    }
    kept = SHUFFLED[SHUFFLED != 7]
    survey = load(
        save_traces(tmp_path / "a.sgy", TRACES[kept], **{name: value[kept] for name, value in fields.items()})
    )
    live = np.arange(len(TRACES)).reshape(SHOTS, RECEIVERS) != 7
    np.testing.assert_array_equal(survey.geometry.live, live)
    np.testing.assert_array_equal(survey.data, DATA * live[..., None])
    np.testing.assert_allclose(survey.geometry.receiver_xy[..., 0].ravel(), fields["gx"])


def test_channels_counted_afresh_do_not_shift_a_fixed_spread(tmp_path, save_traces):
    kept = RECEIVER != SHOT % RECEIVERS
    channel = np.tile(np.arange(1, RECEIVERS), SHOTS)
    fields = {"fldr": SHOT[kept], "tracf": channel, "sx": 50 * SHOT[kept], "gx": 25 * RECEIVER[kept]}
    survey = load(save_traces(tmp_path / "a.sgy", TRACES[kept], **fields))
    np.testing.assert_array_equal(survey.data, DATA * kept.reshape(SHOTS, RECEIVERS, 1))


def test_dead_traces_are_masked_and_auxiliary_ones_left_aside(tmp_path, save_traces):
    traces = np.vstack([TRACES, TRACES[:1]])
    traces[3], traces[12] = np.nan, 0
    kind, channel = np.r_[np.ones(len(TRACES)), 4], np.r_[1 + RECEIVER, 99]
    kind[3], channel[3] = 2, 0
    survey = load(save_traces(tmp_path / "a.sgy", traces, fldr=np.r_[SHOT, 0], tracf=channel, trid=kind))
    assert np.flatnonzero(~survey.geometry.live).tolist() == [3, 12]
    np.testing.assert_array_equal(survey.data, DATA * survey.geometry.live[..., None])


@pytest.mark.parametrize("field", ["fldr", "ep", "sx", "gx", "offset", "tracf", "tracl"])
def test_a_shuffled_single_gather(tmp_path, save_traces, field):
    path = save_traces(tmp_path / "a.su", TRACES, order=SHUFFLED, **{field: 10 * np.arange(len(TRACES))})
    np.testing.assert_array_equal(load(path).data, TRACES[:, None])


def test_unsettled_headers_name_the_key_that_settles_them(tmp_path, save_traces):
    path = save_traces(tmp_path / "a.sgy", TRACES, order=SHUFFLED, cdpt=SHOT, tracf=RECEIVER)
    with pytest.raises(InputError, match=r"data\.shot_header"):
        load(path)
    for name in ("cdpt", "CDP_TRACE", 25):
        np.testing.assert_array_equal(load(path, shot_header=name).data, DATA)
    with pytest.raises(InputError, match="fieldrecord"):
        load(path, shot_header="FieldRecrd")
    path = save_traces(tmp_path / "b.sgy", TRACES, order=SHUFFLED, fldr=SHOT, tracf=RECEIVER // 2, nhs=RECEIVER)
    for options in ({}, {"receiver_header": "tracf"}):
        with pytest.raises(InputError, match=r"data\.receiver_header"):
            load(path, **options)
    np.testing.assert_array_equal(load(path, receiver_header="nhs").data, DATA)


def test_selections(tmp_path, save_traces):
    path = save_traces(tmp_path / "a.sgy", TRACES, order=SHUFFLED, **NUMBERED)
    file = File(str(path), shot_range=(102, 106, 2), receiver_range=(1, 2), time_range=(0.012, 0.04))
    np.testing.assert_array_equal(file.load().data, DATA[1::2, 1:3, 3:10])
    assert file.shape == (3, 2, 7)
    assert file.load().geometry.shot_ids.tolist() == [102, 104, 106]
    with pytest.raises(InputError, match="run from 101 to 106"):
        load(path, shot_range=(0, 5))


def test_the_interval_is_never_guessed(tmp_path, save_traces):
    for fields, cause in (({"interval": 0}, "does not give"), ({"dt": 2000}, "disagree")):
        path = save_traces(tmp_path / "a.sgy", TRACES, **NUMBERED, **fields)
        with pytest.raises(InputError, match=rf"{cause}.*data\.dt"):
            load(path)
        assert load(path, dt=0.001).dt == 0.001
    with pytest.raises(InputError, match="in seconds"):
        load(path, dt=4)


@pytest.mark.parametrize(
    ("position", "value", "cause"),
    [
        (3225, 99, "sample format"),
        (3225, 4, "fixed point"),
        (3505, 30_000, "30000 extended text headers"),
    ],
)
def test_a_damaged_binary_header(tmp_path, save_traces, position, value, cause):
    path = save_traces(tmp_path / "a.sgy", TRACES, **NUMBERED)
    patch(path, position, value)
    with pytest.raises(InputError, match=cause):
        load(path)


@pytest.mark.parametrize("name", ["a.sgy", "a.su", "a.npy", "a.npz"])
def test_a_file_cut_short(tmp_path, save_traces, name):
    path = tmp_path / name
    {"a.npy": np.save, "a.npz": np.savez}.get(name, save_traces)(path, TRACES)
    path.write_bytes(path.read_bytes()[:-30])
    with pytest.raises(InputError, match=r"cut.short"):
        load(path, dt=0.004)


@pytest.mark.parametrize("array", [DATA, np.asfortranarray(DATA), DATA.astype(">f8"), DATA.astype("i2"), DATA[:, 0]])
@pytest.mark.parametrize("save", [np.save, np.savez, np.savez_compressed])
def test_arrays(tmp_path, array, save):
    path = tmp_path / ("a.NPY" if save is np.save else "a.NPZ")
    with path.open("wb") as file:
        save(file, array)
    expected = array.reshape(SHOTS, -1, SAMPLES)
    np.testing.assert_array_equal(load(path, dt=0.002).data, expected)
    np.testing.assert_array_equal(
        load(path, dt=0.002, shot_range=(1, 4), receiver_range=(0, 9, 2)).data, expected[1:5, ::2]
    )


def test_an_npz_brings_its_interval_and_positions(tmp_path):
    path = tmp_path / "a.npz"
    np.savez(
        path, p=DATA, vz=-DATA, dt=np.float32(0.002), source_x=10 * np.arange(SHOTS), shot_ids=5 + np.arange(SHOTS)
    )
    with pytest.raises(InputError, match=r"data\.key to one of: p, vz"):
        load(path)
    survey = load(path, key="vz")
    np.testing.assert_array_equal(survey.data, -DATA)
    assert (survey.dt, survey.geometry.source_xy[3, 0], survey.geometry.shot_ids[0]) == (0.002, 30, 5)


@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.ones(9), "shape"),
        (np.ones((2, 2, 2, 2)), "shape"),
        (np.ones((0, 4)), "no data"),
        (np.ones((3, 4), complex), "real numbers"),
        (np.zeros((3, 4)), "all zero"),
        (np.array([[1, 2], [3, np.nan]]), "NaN.*shot 1, receiver 0, sample 1"),
        (np.full((2, 2), 1e300), "infinite"),
    ],
)
def test_unfit_arrays(tmp_path, array, cause):
    np.save(tmp_path / "a.npy", array)
    with pytest.raises(InputError, match=cause):
        load(tmp_path / "a.npy", dt=0.004)


def test_an_impossible_shape_is_refused_from_the_header(tmp_path):
    header = io.BytesIO()
    npy.write_array_header_1_0(header, {"descr": "<f4", "fortran_order": False, "shape": (10**6, 10**6, 10**6)})
    (tmp_path / "a.npy").write_bytes(header.getvalue() + bytes(64))
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive:
        archive.write(tmp_path / "a.npy", "data.npy")
    for name in ("a.npy", "a.npz"):
        with pytest.raises(InputError, match=r"claims shape .* but holds 64"):
            load(tmp_path / name, dt=0.004)


def test_nothing_is_unpickled(tmp_path):
    marker = tmp_path / "unpickled"

    class Marks:
        def __reduce__(self):
            return marker.touch, ()

    objects = np.array([Marks()])
    np.save(tmp_path / "a.npy", objects)
    np.savez(tmp_path / "a.npz", data=objects)
    np.savez(tmp_path / "b.npz", data=DATA, dt=objects)
    (tmp_path / "b.npy").write_bytes(pickle.dumps(Marks()))
    for name in ("a.npy", "a.npz", "b.npz", "b.npy"):
        with pytest.raises(InputError, match=r"pickled|not a NumPy array"):
            load(tmp_path / name, dt=0.004)
    assert not marker.exists()


def test_the_sample_files_are_read_as_segyio_reads_them(shared_data):
    refused = {"broken.sgy": "cut short", "text.sgy": "no traces"}
    for path in sorted((shared_data / "segy").iterdir()):
        file = File(str(path), dt=0.004 if path.name in ("small.su", "small-lsb.su") else None)
        if path.name in refused:
            with pytest.raises(InputError, match=refused[path.name]):
                file.load()
            continue
        opener = segyio.su.open if path.suffix == ".su" else segyio.open
        endian = "little" if "lsb" in path.name else "big"
        with file.open() as volume, opener(str(path), ignore_geometry=True, endian=endian) as truth:
            index = volume.index()
            assert sorted(index[index >= 0]) == list(range(truth.tracecount))
            np.testing.assert_array_equal(volume.read()[0][index >= 0], truth.trace.raw[:][index[index >= 0]])
            assert volume.dt == (file.dt or truth.header[0][segyio.su.dt] / 1e6 or truth.bin[segyio.su.hdt] / 1e6)


def test_the_real_gather_scores_the_same_in_every_format(tmp_path, shared_data, save_traces, shoot, final, quality):
    gather, shuffled = np.load(shared_data / "mobil.npy"), np.random.default_rng(0).permutation(60)
    forms = [("ibm.sgy", 1, "big"), ("ibm.SEGY", 1, "little"), ("a.sgy", 5, "big"), ("b.sgy", 5, "little")]
    paths = [
        save_traces(tmp_path / name, gather, code=code, endian=endian, fldr=np.arange(60))
        for name, code, endian in [*forms, ("a.su", 5, "big"), ("b.su", 5, "little")]
    ]
    paths += [save_traces(tmp_path / "shuffled.sgy", gather, order=shuffled, fldr=np.arange(60))]
    table, scores = FromFile(path=str(shared_data / "firing" / "ratio2_0.csv")), []
    for file in [File(str(shared_data / "mobil.npy"), dt=0.004), *(File(str(path)) for path in paths)]:
        truth, recording = shoot(file, table)
        scores.append(quality(truth.data, final(RankReduction(), recording)))
    assert min(scores) > 16
    assert np.ptp(scores) < 0.01
