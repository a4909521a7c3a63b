import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import hankel

from methods.shared.reducers import Reducer, rising_rank
from methods.shared.windows import Windows


def noise(shape, seed=0):
    return np.random.default_rng(seed).standard_normal((*shape, 2), np.float32).view(np.complex64)[..., 0]


def plain_ssa(series, rank, level=0, damping=0):
    rows = len(series) // 2 + 1
    left, values, right = np.linalg.svd(hankel(series[:rows], series[rows - 1 :]).astype(complex))
    values *= 1 - level / np.maximum(values**2, level)
    if damping:
        values *= 1 - (values[rank] / values) ** damping
    flipped = ((left[:, :rank] * values[:rank]) @ right[:rank])[::-1]
    return np.array([flipped.diagonal(n - rows + 1).mean() for n in range(len(series))])


@pytest.mark.parametrize(("name", "calls"), [("svd", 1), ("subspace", 40)])
@pytest.mark.parametrize("traces", [11, 20])
def test_the_ssa_filter_is_the_plain_one(name, calls, traces):
    # 21 series fill one block of lanes and part of another.
    waves = np.exp(1j * np.outer(np.arange(traces), [0.3, -1.1]))
    series = (np.einsum("tk,wkf->wtf", waves, 1 + 0.2 * noise((3, 2, 7))) + 0.1 * noise((3, traces, 7))).astype("F")
    reducer = Reducer(name)
    for _ in range(calls):
        filtered = reducer.series(series.copy(), 2)
    np.testing.assert_allclose(filtered, np.apply_along_axis(plain_ssa, 1, series, 2), atol=2e-4)


@pytest.mark.parametrize(("name", "calls"), [("svd", 1), ("subspace", 60)])
def test_damping_is_its_formula(name, calls):
    waves = np.exp(1j * np.outer(np.arange(12), [0.3, -1.1, 2.0])) * [1, 0.6, 0.3]
    series = np.einsum("tk,wkf->wtf", waves, 1 + 0.1 * noise((2, 3, 5))).astype("F")
    reducer = Reducer(name)
    for _ in range(calls):
        filtered = reducer.series(series.copy(), 2, damping=3.0)
    np.testing.assert_allclose(filtered, np.apply_along_axis(plain_ssa, 1, series, 2, damping=3), atol=2e-4)


@pytest.mark.parametrize("name", ["svd", "subspace", "rqr"])
def test_low_rank_matrices_pass_and_others_are_reduced(name):
    low = noise((5, 17, 3)) @ noise((5, 3, 12), 1)
    np.testing.assert_allclose(Reducer(name).matrices(low.copy(), 4), low, atol=2e-3)
    assert (np.linalg.matrix_rank(Reducer(name).matrices(noise((5, 17, 12)), 4), tol=1e-3) == 4).all()


@pytest.mark.parametrize("name", ["svd", "subspace", "rqr"])
def test_silence_stays_silent(name):
    assert not Reducer(name).series(np.zeros((2, 12, 3), np.complex64), 2).any()


def test_the_papers_schedule_adds_one_every_five_iterations():
    assert [rising_rank(3, 8, iteration, 30) for iteration in range(30)] == list(np.repeat(range(3, 9), 5))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(1, 20), st.integers(1, 12), st.floats(0, 0.8)), min_size=2, max_size=3))
def test_windows_are_a_tight_frame(axes):
    shape, size, shares = zip(*axes, strict=True)
    windows = Windows(shape, size, [int(share * length) for share, length in zip(shares, size, strict=True)])
    rng = np.random.default_rng(0)
    gather, pieces = rng.standard_normal(shape), rng.standard_normal((windows.count, *windows.size))
    np.testing.assert_allclose(windows.merge(windows.split(gather)), gather, atol=1e-5)
    assert np.vdot(windows.split(gather), pieces) == pytest.approx(np.vdot(gather, windows.merge(pieces)), abs=1e-3)


@pytest.mark.parametrize(("name", "calls"), [("svd", 1), ("subspace", 200)])
def test_a_level_shrinks_each_singular_value(name, calls):
    waves = np.exp(1j * np.outer(np.arange(12), [0.3, -1.1, 2.0]))
    series = np.einsum("tk,wkf->wtf", waves * [1, 0.5, 0.1], 1 + 0.1 * noise((3, 3, 7))).astype("F")
    reducer = Reducer(name)
    for _ in range(calls):
        filtered = reducer.series(series.copy(), 6, level=2.0)
    np.testing.assert_allclose(filtered, np.apply_along_axis(plain_ssa, 1, series, 6, 2.0), atol=2e-4)


def test_the_exact_reducer_holds_at_the_papers_size():
    series = noise((1, 40, 16))
    expected = np.apply_along_axis(plain_ssa, 1, series, 8)
    np.testing.assert_allclose(Reducer("svd").series(series, 8), expected, atol=1e-3)


def plain_multichannel_ssa(window, rank, level):
    """A Hankel matrix of the lines' Hankel matrices, formed whole, and each trace the mean of its places in it."""
    lines, shots = window.shape
    numbers = np.arange(window.size).reshape(lines, shots)
    of_lines = [hankel(line[: shots // 2 + 1], line[shots // 2 :]) for line in numbers]
    places = np.block([[of_lines[i + j] for j in range(lines - lines // 2)] for i in range(lines // 2 + 1)])
    left, values, right = np.linalg.svd(window.ravel()[places].astype(complex))
    values *= 1 - level / np.maximum(values**2, level)
    reduced = (left[:, :rank] * values[:rank]) @ right[:rank]
    return np.array([reduced[places == number].mean() for number in range(window.size)]).reshape(lines, shots)


def plane_waves(lines, shots):
    """(3, lines, shots). Two of them differ only in their dip across the lines."""
    line, shot = np.ogrid[:lines, :shots]
    return np.array([np.exp(1j * (p * line + q * shot)) for p, q in [(0.2, 0.3), (-1.5, 0.3), (2.0, -1.1)]])


@pytest.mark.parametrize(("name", "calls"), [("svd", 1), ("subspace", 100)])
@pytest.mark.parametrize("sides", [(6, 12), (5, 7), (2, 9), (7, 1)])
def test_the_filter_across_lines_is_plain_multichannel_ssa(name, calls, sides):
    signal = np.einsum("kls,wkf->wlsf", plane_waves(*sides), (1 + 0.1 * noise((3, 3, 7))) * [[1], [0.5], [0.25]])
    windows, reducer = (signal + 0.01 * noise(signal.shape)).astype(np.complex64), Reducer(name)
    for _ in range(calls):
        filtered = reducer.series(windows.copy(), 3, level=0.5)
    for window, frequency in np.ndindex(3, 7):
        expected = plain_multichannel_ssa(windows[window, ..., frequency], 3, 0.5)
        np.testing.assert_allclose(filtered[window, ..., frequency], expected, atol=2e-4)


@pytest.mark.parametrize("name", ["svd", "subspace", "rqr"])
def test_three_plane_waves_on_a_grid_have_rank_three(name):
    window = plane_waves(6, 12).sum(axis=0).astype(np.complex64)[None, ..., None]
    np.testing.assert_allclose(Reducer(name).series(window.copy(), 3), window, atol=1e-3)
    assert np.abs(Reducer(name).series(window.copy(), 2) - window).max() > 0.3
