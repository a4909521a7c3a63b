import time
from concurrent.futures import ThreadPoolExecutor
from importlib.util import find_spec

import numpy as np
import pytest
from scipy.special import hankel2

from scenarios import InputError
from scenarios.wave.cache import cached
from scenarios.wave.nodes import Nodes
from scenarios.wave.streamers import OverUnder, Streamer
from scenarios.wave.velocity_file import read_velocity

needs_devito = pytest.mark.skipif(not find_spec("devito"), reason="needs the extra `wave`")


@pytest.fixture(autouse=True)
def own_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_CACHE", str(tmp_path / "cache"))


@pytest.fixture
def water(tmp_path):
    np.save(tmp_path / "water.npy", np.full((60, 30), 1500, np.float32))
    file = {"velocity_path": str(tmp_path / "water.npy"), "velocity_spacing": 20}
    return {"shots": 5, "spacing": 100, "receivers": 1, "receiver_depth": 203, "samples": 300, **file}


def half_space(offset, source_depth, receiver_depth, samples):
    """A 15 Hz Ricker wavelet through the 2-D Green's function, less that of the source's image above the surface."""
    hertz = np.fft.rfftfreq(4096, 0.004)[1:]
    wavelet = 2 * hertz**2 / (np.sqrt(np.pi) * 15**3) * np.exp(-((hertz / 15) ** 2))
    direct, ghost = (
        -0.25j * hankel2(0, 2 * np.pi * hertz / 1500 * np.hypot(offset, receiver_depth - depth))
        for depth in (source_depth, -source_depth)
    )
    return np.fft.irfft(np.r_[0, wavelet * (direct - ghost)])[:samples] / 0.004


def test_the_second_gun_of_a_flip_flop_sees_the_earth_moved_along(water, monkeypatch):
    def positions(simulation):
        """In place of a trace, the x of its source and of its receiver."""
        return np.stack(np.broadcast_arrays(simulation.sources[:, :1], simulation.receivers[:, 0]), axis=2)

    monkeypatch.setattr("scenarios.wave.modelled.model", positions)
    survey = Nodes(**water | {"samples": 2}, flip_flop=50).load()
    assert survey.data[:, 0].tolist() == [[0, 200], [125, 225], [200, 200], [325, 225], [400, 200]]
    assert survey.geometry.source_xy.tolist() == [[0, 0], [100, 50], [200, 0], [300, 50], [400, 0]]


@needs_devito
def test_a_half_space_gives_the_closed_form_and_nothing_without_its_direct_wave(water, quality):
    survey = Nodes(**water, source_depth=7, direct_wave=True).load()
    source, receiver = survey.geometry.along_line()
    expected = np.array([half_space(offset, 7, 203, 300) for offset in source - receiver[:, 0]])
    assert quality(expected, survey.data[:, 0]) > 30
    assert np.linalg.norm(Nodes(**water, source_depth=7).load().data) < 0.02 * np.linalg.norm(expected)


@needs_devito
def test_traces_are_reciprocal(quality):
    line = OverUnder(shots=4, spacing=130, source_depths=(10, 14), depth=700, water_depth=150, samples=250)
    first = line.load().data[:4]
    assert quality(first, first.swapaxes(0, 1)) > 50
    assert quality(first, first[::-1, ::-1]) < 20, "the earth must not be symmetric, or this would prove nothing"


def test_a_streamer_trails_its_sources_and_holds_no_reciprocal_traces(monkeypatch):
    def offsets_for_traces(experiment):
        return (experiment.sources[:, :1] - experiment.receivers[:, 0])[..., None] * np.ones(10)

    monkeypatch.setattr("scenarios.wave.modelled.model", offsets_for_traces)
    streamer = Streamer(shots=5, channels=3, near_offset=30, samples=10)
    survey = streamer.load()
    source, receiver = survey.geometry.along_line()
    assert survey.data.shape == streamer.shape
    np.testing.assert_allclose(source[:, None] - receiver, np.tile([30, 50, 70], (10, 1)))
    np.testing.assert_allclose(survey.data[..., 0], source[:, None] - receiver)


def test_a_grid_that_would_disperse_is_refused():
    with pytest.raises(InputError, match="grid_spacing=10 or less"):
        OverUnder(grid_spacing=20).experiment()


def test_the_cache_key_follows_the_earth_and_the_layout():
    changes = [{}, {}, {"seed": 1}, {"receiver_depth": 12}, {"direct_wave": True}]
    assert len({OverUnder(shots=4, **change).experiment().key for change in changes}) == 4


def test_marmousi2_by_name_is_its_file(shared_data, monkeypatch):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    path = str(shared_data / "marmousi2_vp_500x174.f32")
    by_file = OverUnder(shots=4, velocity_path=path, velocity_shape=(500, 174), velocity_spacing=20, start_x=900)
    assert OverUnder(shots=4, velocity="marmousi2", start_x=900).experiment().key == by_file.experiment().key


def test_of_two_that_ask_at_once_one_models_and_damage_is_repaired(tmp_path):
    calls = []

    def make():
        calls.append(time.sleep(0.2))
        return np.arange(3)

    with ThreadPoolExecutor(2) as pool:
        assert [list(array) for array in pool.map(cached, "aa", [make] * 2)] == [[0, 1, 2]] * 2
    assert len(calls) == 1
    (tmp_path / "cache" / "wave" / "a.npy").write_bytes(b"cut")
    assert list(cached("a", make)) == [0, 1, 2]


@pytest.mark.parametrize("order", "<>")
def test_raw_velocities_in_either_byte_order_and_the_wrong_shape_or_unit(tmp_path, order):
    velocity, path = np.tile(np.linspace(1500, 4000, 30, dtype=np.float32), (47, 1)), tmp_path / "vp.bin"
    velocity.astype(f"{order}f4").tofile(path)
    np.testing.assert_array_equal(read_velocity(str(path), (47, 30)), velocity)
    with pytest.raises(InputError, match="scrambled"):
        read_velocity(str(path), (30, 47))
    (velocity / 1000).astype(f"{order}f4").tofile(path)
    with pytest.raises(InputError, match="km/s"):
        read_velocity(str(path), (47, 30))
