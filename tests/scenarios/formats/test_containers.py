"""MATLAB, HDF5 and Madagascar, and the order of an array's axes."""

import itertools
import struct
import zlib

import h5py
import numpy as np
import pytest
import scipy.io

from bench.config.components import Component
from scenarios import InputError
from scenarios.data.file import File
from scenarios.field import open_records, writer

DATA = np.random.default_rng(0).integers(1, 100, (6, 5, 20)).astype(np.float32)


def load(path, **options):
    return File(str(path), **options).load()


def save_mat73(path, **arrays):
    """HDF5 after a 512-byte block of MATLAB's, with the axes reversed."""
    with h5py.File(path, "w", userblock_size=512) as file:
        for name, array in arrays.items():
            dataset = file.create_dataset(name, data=np.atleast_2d(array).T, compression="gzip")
            dataset.attrs["MATLAB_class"] = np.bytes_("char" if name == "note" else "double")
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def save_h5(path, compression=None, **arrays):
    with h5py.File(path, "w") as file:
        for name, array in arrays.items():
            file.create_dataset(f"line/{name}", data=array, compression=compression if np.ndim(array) else None)


def save_rsf(path, array, more="", form="native_float", dtype="<f4"):
    array.astype(dtype).tofile(f"{path}@")
    sizes = " ".join(f"n{axis}={size}" for axis, size in enumerate(array.shape[::-1], 1))
    path.write_text(
        f'sfspike: a@b\n\tn1=1 d1=1 in="/gone/{path.name}@"\n\nsfput\n\t{sizes} d1=0.002 data_format={form} {more}'
    )
    return path


SAVERS = {
    "plain.mat": lambda path, **arrays: scipy.io.savemat(path, arrays),
    "packed.mat": lambda path, **arrays: scipy.io.savemat(path, arrays, do_compression=True),
    "new.mat": save_mat73,
    "plain.h5": save_h5,
    "packed.hdf5": lambda path, **arrays: save_h5(path, "gzip", **arrays),
}


@pytest.mark.parametrize("name", SAVERS)
def test_a_container_brings_its_interval_numbers_and_positions(tmp_path, name):
    beside = {"dt": 0.002, "shot_ids": 5 + np.arange(6), "source_x": 10.0 * np.arange(6)}
    SAVERS[name](tmp_path / name, records=DATA.astype(float), **beside)
    survey = load((tmp_path / name).rename(tmp_path / "misnamed.dat"))
    np.testing.assert_array_equal(survey.data, DATA)
    assert (survey.dt, survey.geometry.shot_ids[0], survey.geometry.source_xy[3, 0]) == (0.002, 5, 30)


@pytest.mark.parametrize("name", ["plain.mat", "new.mat", "plain.h5"])
def test_one_of_several_arrays_must_be_named(tmp_path, name):
    SAVERS[name](tmp_path / name, p=DATA, vz=-DATA)
    with pytest.raises(InputError, match=r"data\.key to one of: (line/)?p, (line/)?vz"):
        load(tmp_path / name, dt=0.004)
    key = "/line/vz" if name.endswith("h5") else "vz"
    np.testing.assert_array_equal(load(tmp_path / name, dt=0.004, key=key).data, -DATA)


@pytest.mark.parametrize("order", list(itertools.permutations(range(3))))
@pytest.mark.parametrize("name", ["a.npy", "plain.mat", "plain.h5"])
def test_axes_in_any_order(tmp_path, name, order):
    SAVERS.get(name, lambda path, data: np.save(path, data))(tmp_path / name, data=DATA.transpose(order))
    axes = tuple(("shot", "receiver", "time")[axis] for axis in order)
    np.testing.assert_array_equal(load(tmp_path / name, dt=0.004, axes=axes).data, DATA)


@pytest.mark.parametrize(("order", "axes"), [((1, 0), "time,shot"), ((2, 0, 1), "time,shot,receiver")])
def test_a_transposed_array_is_pointed_out_and_never_guessed(tmp_path, gather, order, axes):
    data = gather if len(order) == 2 else np.stack([gather, 2 * gather], axis=1)
    np.save(tmp_path / "a.npy", data.transpose(order))
    with pytest.raises(InputError, match=rf"looks transposed.*data\.axes=\[{axes}\]"):
        load(tmp_path / "a.npy", dt=0.004)
    np.testing.assert_array_equal(load(tmp_path / "a.npy", dt=0.004, axes=axes).data.squeeze(), data)
    as_stored = ("shot", "receiver")[: len(order) - 1]
    assert len(load(tmp_path / "a.npy", dt=0.004, axes=(*as_stored, "time")).data) == 128


def test_raw_shots_with_time_down_the_rows_are_pointed_out(tmp_path, gather):
    offsets = np.random.default_rng(0).standard_normal(len(gather))
    for shot in (1, 2):
        np.save(tmp_path / f"{shot}.npy", shot * gather.T + offsets.astype(np.float32))
    with pytest.raises(InputError, match=r"looks transposed.*data\.axes=\[time,receiver\], or \[receiver,time\]"):
        load(tmp_path, dt=0.004)
    data = load(tmp_path, dt=0.004, axes=("time", "receiver")).data
    np.testing.assert_allclose(data[1], 2 * gather + offsets[:, None], atol=1e-6)


def test_noisy_data_that_may_be_transposed_get_a_warning(tmp_path, gather, caplog):
    noisy = gather + 0.2 * np.random.default_rng(0).standard_normal(gather.shape)
    for data, warned in ((noisy, False), (noisy.T, True)):
        np.save(tmp_path / "a.npy", data)
        np.testing.assert_allclose(load(tmp_path / "a.npy", dt=0.004).data[:, 0], data, rtol=1e-6)
        assert ("may be transposed" in caplog.text) == warned


@pytest.mark.parametrize("axes", [("time",), ("shot", "shot"), ("shot", "depth"), ("shot", "receiver")])
def test_axes_that_cannot_be(tmp_path, axes):
    np.save(tmp_path / "a.npy", DATA[:, 0])
    with pytest.raises(InputError, match=r"data\.axes must name each of the 2 axes"):
        load(tmp_path / "a.npy", dt=0.004, axes=axes)


@pytest.mark.parametrize(("form", "dtype"), [("native_float", "<f4"), ("xdr_float", ">f4"), ("native_short", "<i2")])
def test_madagascar(tmp_path, form, dtype):
    survey = load(save_rsf(tmp_path / "a.rsf", DATA, "o1=0.1 d3=0.05 unit3=km", form, dtype), time_range=(0.11, 1))
    np.testing.assert_array_equal(survey.data, DATA[..., 5:])
    assert (survey.dt, survey.geometry.source_xy[2, 0]) == (0.002, 100)


def test_madagascar_labels_say_where_the_shots_are(tmp_path):
    path = save_rsf(tmp_path / "a.rsf", DATA.swapaxes(0, 1), "label1=Time label2=Shot label3=Receiver")
    np.testing.assert_array_equal(load(path).data, DATA)


def test_madagascar_labels_say_where_time_is(tmp_path):
    survey = load(save_rsf(tmp_path / "a.rsf", DATA[:, 0].T, 'label2="Time" d2=4 unit2=ms'))
    np.testing.assert_array_equal(survey.data, DATA[:, :1])
    assert survey.dt == 0.004


@pytest.mark.parametrize("source", ["touch {} |", "| touch {}", "$(touch {})", "stdin", "."])
def test_in_is_only_the_name_of_a_file(tmp_path, source):
    path = save_rsf(tmp_path / "a.rsf", DATA, f'in="{source.format(tmp_path / "ran")}"')
    with pytest.raises(InputError, match="which is not a file"):
        load(path)
    assert not (tmp_path / "ran").exists()


def test_a_trial_is_new_when_the_binary_of_its_header_changes(tmp_path):
    def identity(data):
        path = save_rsf(tmp_path / "a.rsf", data)
        return Component.choose("data", "file").with_values({"data.path": str(path)}).identity

    assert identity(DATA) == identity(DATA) != identity(-DATA)


def test_impossible_sizes_are_refused_from_the_header(tmp_path):
    save_rsf(tmp_path / "a.rsf", DATA, "n2=1000000 n3=1000000")
    with h5py.File(tmp_path / "many.h5", "w") as file:
        file.create_dataset("data", (10**6, 10**6, 100), "f4", compression="gzip")
    with h5py.File(tmp_path / "hollow.h5", "w") as file:
        file.create_dataset("data", (10**6, 10**4), "f4", compression="gzip")
    scipy.io.savemat(tmp_path / "a.mat", {"data": DATA})
    raw = (tmp_path / "a.mat").read_bytes().replace(struct.pack("<3i", 6, 5, 20), struct.pack("<3i", 10**5, 10**5, 20))
    packed = zlib.compress(raw[128:])
    (tmp_path / "a.mat").write_bytes(raw[:128] + struct.pack("<2i", 15, len(packed)) + packed)
    for name in ("a.rsf", "many.h5", "hollow.h5", "a.mat"):
        with pytest.raises(InputError, match=r"claims (shape|[\d,]+ traces)"):
            load(tmp_path / name, dt=0.004)


def test_hdf5_never_reads_other_files(tmp_path):
    DATA.tofile(tmp_path / "raw")
    save_h5(tmp_path / "other.h5", data=DATA)
    with h5py.File(tmp_path / "outside.h5", "w") as file:
        file.create_dataset("data", DATA.shape, "f4", external=[(tmp_path / "raw", 0, DATA.nbytes)])
    with h5py.File(tmp_path / "link.h5", "w") as file:
        file["data"] = h5py.ExternalLink(tmp_path / "other.h5", "line/data")
    for name, cause in (("outside.h5", "points into other files"), ("link.h5", "holds no array")):
        with pytest.raises(InputError, match=cause):
            load(tmp_path / name, dt=0.004)


@pytest.mark.parametrize(
    ("data", "cause"), [(DATA * 1j, "real numbers"), ({"traces": DATA}, "in a struct"), ("a", "no array")]
)
def test_matlab_variables_that_are_not_data(tmp_path, data, cause):
    scipy.io.savemat(tmp_path / "a.mat", {"data": data})
    with pytest.raises(InputError, match=cause):
        load(tmp_path / "a.mat", dt=0.004)


@pytest.mark.parametrize("name", ["out.mat", "out.h5", "out.rsf"])
def test_containers_are_written(tmp_path, name):
    opening = open_records(File("data", dt=0.002), 0.03 * np.arange(6), array=DATA)
    with opening as records, writer(tmp_path / name, records) as write:
        for receivers in (slice(0, 2), slice(2, 5)):
            write(receivers, DATA[:, receivers])
    survey = load(tmp_path / name)
    np.testing.assert_array_equal(survey.data, DATA)
    assert survey.dt == 0.002
    if name == "out.mat":
        np.testing.assert_array_equal(scipy.io.loadmat(tmp_path / name)["data"], DATA)
    if name == "out.h5":
        with h5py.File(tmp_path / name) as file:
            np.testing.assert_array_equal(file["data"], DATA)


def test_where_forking_is_unsafe_a_new_process_reads_the_file(tmp_path, monkeypatch):
    monkeypatch.setattr("scenarios.formats.shared.isolation.FORKING_IS_SAFE", False)
    monkeypatch.delattr("os.fork")
    data = np.random.default_rng(0).standard_normal((6, 2, 20)).astype(np.float32)
    with h5py.File(tmp_path / "packed.h5", "w") as file:
        file.create_dataset("data", data=data, compression="gzip")
    np.testing.assert_array_equal(File(str(tmp_path / "packed.h5"), dt=0.004).load().data, data)
