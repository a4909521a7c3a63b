from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from methods.wiener import Wiener, kernel
from methods.wiener.frame import Frame
from methods.wiener.turns import Turns
from scenarios import Geometry, Survey
from scenarios.data.catalogue import RealGather
from scenarios.data.layered import Layered
from scenarios.data.linear import Linear
from scenarios.data.vsp import Vsp
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered


def plain_shrink(slices, size, shift, level):
    taper = np.outer(*map(kernel.sine_taper, size))[..., None]
    axes = [axis for axis in (0, 1) if size[axis] > 1]
    filtered = np.zeros(slices.shape, complex)
    for corner in product(*(range(0, slices.shape[axis], max(size[axis] // 2, 1)) for axis in (0, 1))):
        at = np.ix_(*((corner[axis] + shift[axis] + np.arange(size[axis])) % slices.shape[axis] for axis in (0, 1)))
        spectrum = np.fft.fft2(slices[at] * taper, axes=(0, 1))
        power = np.abs(spectrum) ** 2 / np.sum(taper**2)
        near = np.mean([np.roll(power, side, axis) for axis in axes for side in (-1, 1)], axis=0)
        signal = power + kernel.NEIGHBOUR_WEIGHT * (near - power)
        signal += kernel.BACKGROUND_WEIGHT / np.mean(1 / signal, axis=(0, 1))
        filtered[at] += taper * np.fft.ifft2(spectrum * signal / (signal + level), axes=(0, 1))
    return filtered


@pytest.mark.parametrize(
    ("shape", "size", "shift"),
    [((1, 24, 75), (1, 16), (0, 3)), ((6, 12, 5), (4, 8), (1, 2)), ((48, 64, 16), (32, 64), (15, 0))],
)
def test_the_kernel_is_the_plain_filter(shape, size, shift):
    parts = np.random.default_rng(0).standard_normal((2, *shape), np.float32)
    expected = plain_shrink(parts[0] + 1j * parts[1], size, shift, 2.0)
    kernel.shrink_slices(parts, size, shift, 2.0)
    np.testing.assert_allclose(parts[0] + 1j * parts[1], expected, atol=1e-4)


@pytest.mark.parametrize("spin", range(3))
def test_a_level_near_zero_changes_nothing(spin):
    volume = np.random.default_rng(0).standard_normal((8, 16, 77), np.float32)
    np.testing.assert_allclose(Frame((8, 8, 18)).shrink(volume, 1e-12, spin), volume, atol=1e-4)


@pytest.mark.parametrize(("kind", "least"), [("ratio2", 23), ("ratio3", 19.5), ("missing", 18.5)])
def test_the_real_gather(mobil_quality, kind, least):
    assert mobil_quality(Wiener(), kind) >= least


def test_an_event_that_time_zero_cuts_off_is_recovered(shoot, final, quality):
    """A 20 Hz wave, at full amplitude from the first sample, under a weak gather."""
    survey = Layered(shots=40, receivers=1, samples=200).load()
    time = np.arange(200) * survey.dt
    onset = np.cos(2 * np.pi * 20 * time - 0.2 * np.arange(40)[:, None, None]) * np.exp(-((time / 0.1) ** 2))
    truth, recording = shoot(replace(survey, data=survey.data + 10 * np.abs(survey.data).max() * onset), Continuous())
    assert quality(truth.data[..., :10], final(Wiener(), recording)[..., :10]) > 40


@pytest.mark.parametrize(("cost", "kept"), [(1.1, {0}), (0.93, {0, 1}), (0.87, {1}), (0.83, {1, 2}), (0.7, {2})])
def test_the_sparser_width_goes_on_whatever_the_trend(cost, kept):
    turns, used = Turns(), []
    for number in range(30):
        used.append(turns.current)
        turns.advance(1.5**number * cost ** (turns.current.halvings / 2))
    assert {turn.halvings for turn in used[20:]} == kept
    assert {turn.long for turn in used[20:]} == {False, True}


def test_a_split_spread_starts_again_in_narrow_windows(shared_data, monkeypatch, shoot, final, quality):
    monkeypatch.setenv("DEBLEND_BENCH_DATA", str(shared_data))
    truth, recording = shoot(RealGather("yilmaz_04"), Dithered(), seed=3)
    *earlier, last = Wiener(iterations=60, drift=0).deblend(recording)
    assert (len(earlier) + 1, last.notes["window_widths"]) == (60, "8 shots")
    assert quality(truth.data, last.array()) > quality(truth.data, final(Wiener(iterations=58, drift=0), recording)) + 2


def test_a_short_run_has_a_schedule_of_its_own(mobil_quality):
    """PyLops' best solver has 22.7 dB on these tables."""
    assert mobil_quality(Wiener(iterations=12), "ratio2") > 22.5


def test_it_finds_the_noise_and_gains_by_stopping_there(shoot, final, quality):
    truth, recording = shoot(Layered(receivers=1), Continuous(noise_db=10))
    *_, last = Wiener().deblend(recording)
    assert last.notes["estimated_noise_db"] == pytest.approx(10, abs=1)
    assert quality(truth.data, last.array()) > quality(truth.data, final(Wiener(noise_weight=0), recording)) + 3


def test_windows_follow_the_bandwidth_and_not_the_sampling(shoot):
    def seconds(dt, peak_hz):
        _, recording = shoot(
            Layered(shots=30, receivers=1, samples=round(1.2 / dt), dt=dt, peak_hz=peak_hz), Continuous()
        )
        return next(Wiener().deblend(recording)).notes["window_samples"] * dt

    assert seconds(0.002, 20) == pytest.approx(seconds(0.004, 20), rel=0.1)
    assert seconds(0.004, 10) == pytest.approx(2 * seconds(0.004, 20), rel=0.2)


def test_a_grid_smaller_than_the_default_window_loses_nothing_by_it(shoot, final, quality):
    truth, recording = shoot(Vsp(lines=14, shots_per_line=14, samples=128, seed=1), Continuous(ratio=3))
    fitting = quality(truth.data, final(Wiener(window_3d=16), recording))
    assert quality(truth.data, final(Wiener(), recording)) > fitting - 2


def test_3d_windows_gain_on_a_shot_grid(shoot, final, quality):
    truth, recording = shoot(
        Vsp(lines=24, shots_per_line=24, samples=96, dt=0.008), Continuous(ratio=6, timing="delays")
    )
    flat, cubes = (quality(truth.data, final(Wiener(window_3d=width), recording)) for width in (None, 32))
    assert cubes > flat + 6


@pytest.mark.parametrize(("receivers", "dimensions"), [(None, 3), (4, 2)])
def test_only_dense_receivers_share_a_window(shoot, receivers, dimensions):
    _, recording = shoot(Layered(shots=20, receivers=receivers, samples=150), Continuous())
    assert next(Wiener().deblend(recording)).notes["window_dimensions"] == dimensions


@pytest.mark.parametrize(("shots", "samples"), [(1, 40), (2, 3), (5, 300)])
def test_tiny_gathers_and_a_silent_receiver(shoot, final, shots, samples):
    gather = Linear(shots=shots, samples=samples).load().data
    survey = Survey(np.hstack([gather, 0 * gather]), 0.004, Geometry.line(np.arange(shots), np.arange(2)))
    estimate = final(Wiener(), shoot(survey, Continuous())[1])
    assert np.isfinite(estimate).all()
    assert not estimate[:, 1].any()
