import hashlib
import json
import subprocess
import sys
from dataclasses import replace

import h5py
import numpy as np
import pytest
import segyio

import bench
from scenarios import InputError
from scenarios.data import catalogue, mobil
from scenarios.data.catalogue import RealGather
from scenarios.data.gathers import GATHERS, TEST, TRAIN
from scenarios.data.public_file import PublicFile
from scenarios.scenario import record
from scenarios.schedules.from_file import FromFile

MOBIL = GATHERS["mobil"]
GATHER = np.random.default_rng(0).standard_normal((60, 1000), np.float32)


@pytest.fixture(autouse=True)
def served(public_host):
    """The empty folder on the loopback server in which mobil.npy is looked for."""
    folder = public_host(MOBIL.file).parent
    folder.mkdir(parents=True)
    return folder


def test_it_is_fetched_once(served, monkeypatch):
    np.save(served / "mobil.npy", GATHER)
    sha256 = hashlib.sha256((served / "mobil.npy").read_bytes()).hexdigest()
    monkeypatch.setattr(mobil.Mobil, "file", replace(MOBIL.file, sha256=sha256))
    np.testing.assert_array_equal(mobil.Mobil().load().data[:, 0], GATHER)
    (served / "mobil.npy").unlink()
    np.testing.assert_array_equal(mobil.Mobil().load().data[:, 0], GATHER)


def test_a_failed_fetch_says_what_to_put_where(tmp_path):
    with pytest.raises(InputError, match="DEBLEND_BENCH_DATA") as error:
        mobil.Mobil().load()
    assert MOBIL.file.url in str(error.value)
    assert str(tmp_path / "mobil.npy") in str(error.value)


def test_a_failed_fetch_stops_no_other_data(tmp_path, monkeypatch):
    monkeypatch.delenv("MLFLOW_TRACKING_URI", raising=False)
    trials = bench.run(data=["viking", "linear"], method="pseudo", pictures=0, jobs=1, out=str(tmp_path / "out")).trials
    assert list(trials.status) == ["n/a", "ok"]
    assert str(tmp_path / "viking.segy") in trials.reason[0]


def test_a_wrong_download_is_not_kept(served, tmp_path):
    np.save(served / "mobil.npy", GATHER)
    with pytest.raises(InputError, match="checksum"):
        mobil.Mobil().load()
    assert not list((tmp_path / "cache").iterdir())


def test_a_wrong_file_of_the_users_is_refused_and_left_alone(tmp_path):
    np.save(tmp_path / "mobil.npy", GATHER)
    with pytest.raises(InputError, match="checksum"):
        mobil.Mobil().load()
    np.testing.assert_array_equal(np.load(tmp_path / "mobil.npy"), GATHER)


@pytest.mark.parametrize(("kind", "published"), [("ratio2", -0.13), ("ratio3", -2.97), ("missing", 0.69)])
def test_the_real_gather_pseudo_deblends_as_in_other_programs(shared_data, monkeypatch, quality, kind, published):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    survey = mobil.Mobil().load()
    schedules = [FromFile(path=str(table)).schedule(survey, 0) for table in (shared_data / "firing").glob(f"{kind}_*")]
    scores = [quality(survey.data, record(survey, schedule)[1].pseudo_deblended()) for schedule in schedules]
    assert np.mean(scores) == pytest.approx(published, abs=0.006)


@pytest.mark.parametrize(
    ("gather", "size", "start", "stride", "dtype"),
    [
        (catalogue.LandShot, (48, 1325), 240, 240 + 4 * 1325, ">f4"),
        (catalogue.Cube, (1000, 300), 0, 4 * 300, "<f4"),
        (catalogue.Dome, (160, 600), 4 * (330 * 800 + 100), 4 * 800, "<f4"),
    ],
)
def test_a_gather_is_the_stated_bytes_of_its_file(shared_data, monkeypatch, gather, size, start, stride, dtype):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    raw = (shared_data / gather().entry.file.name).read_bytes()
    traces = np.ndarray(size, dtype, raw, start, (stride, 4))
    np.testing.assert_array_equal(gather().load().data[:, 0], traces)
    np.testing.assert_array_equal(gather(samples=200).load().data[:, 0], traces[:, :200])


def read_apart(path):
    """(traces, samples), by other readers than the project's."""
    if path.suffix == ".mat":
        with h5py.File(path) as file:
            return file["d1"][:].astype(np.float32)
    opener = segyio.su.open if path.suffix == ".su" else segyio.open
    with opener(path, ignore_geometry=True, endian="big") as file:
        return file.trace.raw[:]


def test_the_table_agrees_with_the_list_that_comes_with_the_files(shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    for stated in json.loads((shared_data / "gathers.json").read_text(encoding="utf-8")):
        gather = RealGather(stated["name"])
        survey = gather.load()
        traces, samples = (slice(first, last + 1) for first, last in (stated["traces"], stated["samples"]))
        np.testing.assert_array_equal(survey.data[:, 0], read_apart(shared_data / stated["file"])[traces, samples])
        assert (survey.data.shape, survey.dt, gather.entry.split) == (gather.shape, stated["dt"], stated["split"])
        assert survey.geometry.source_xy[1, 0] == (stated["spacing"] or 25)
        assert gather.entry.file.url.endswith("/{repository}/{commit}/{path}".format(**stated))


def test_the_splits_share_no_gather_and_no_file():
    assert (len(TRAIN), len(TEST)) == (12, 20)
    assert len({GATHERS[name].file.sha256 for name in TRAIN + TEST}) == 32


def test_the_table_is_read_without_numpy():
    check = "import sys, scenarios.data.gathers; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0


def test_an_unknown_name_is_refused_with_the_choices():
    with pytest.raises(InputError, match=r"yilmaz_4.*yilmaz_04"):
        RealGather("yilmaz_4")


def test_the_named_classes_offer_the_facts_of_their_gather():
    gather = catalogue.Mobil
    assert gather.file.name == "mobil.npy"
    assert (gather.size, gather.dt, gather.spacing, gather.lines) == ((60, 1000), 0.004, 25, 1)


def test_a_subclass_may_describe_a_gather_of_its_own(tmp_path, monkeypatch):
    traces = np.arange(60, dtype="<f4").reshape(6, 10)
    traces.tofile(tmp_path / "own.bin")
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(tmp_path))

    class Own(RealGather):
        file = PublicFile("own.bin", "a/b", "own.bin", "0", hashlib.sha256(traces.tobytes()).hexdigest())
        size = 6, 10
        lines = 2

        def cut(self, path):
            return np.fromfile(path, "<f4")

    survey = Own(samples=7).load()
    np.testing.assert_array_equal(survey.data[:, 0], traces[:, :7])
    assert (survey.dt, survey.geometry.grid, survey.geometry.source_xy[-1].tolist()) == (0.004, (2, 3), [50, 25])
