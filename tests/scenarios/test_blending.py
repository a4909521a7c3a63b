import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scenarios import Blending
from scenarios.data.events import ricker

DT = 0.004


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(st.integers(1, 9), st.integers(1, 4), st.integers(1, 70), st.booleans(), st.integers(0, 2**31))
def test_the_adjoint_passes_the_dot_test(shots, receivers, samples, on_samples, seed):
    rng = np.random.default_rng(seed)
    times = rng.uniform(0, 100, shots)
    times = (np.round(times) if on_samples else times) * DT
    times[1:][rng.random(shots - 1) < 0.2] = np.nan
    blending = Blending(times, DT, samples, live=rng.random((shots, receivers)) < 0.9)
    data, blended = rng.standard_normal((shots, receivers, samples)), rng.standard_normal((receivers, blending.length))
    assert np.vdot(blending.forward(data), blended) == pytest.approx(np.vdot(data, blending.adjoint(blended)), abs=1e-3)


def test_times_between_samples_delay_a_wavelet_exactly():
    times = np.array([0.0, 0.1013, np.nan, 0.2377])
    blending = Blending(times, DT, 100)
    data = np.broadcast_to(ricker(np.arange(100) * DT - 0.2, 25), (4, 1, 100))
    clock = np.arange(blending.length) * DT
    expected = sum(ricker(clock - time - 0.2, 25) for time in times[[0, 1, 3]])
    assert blending.forward(data)[0] == pytest.approx(expected, abs=1e-3)
    assert not blending.adjoint(blending.forward(data))[2].any()


def test_a_part_of_the_operator_cuts_that_part_of_the_records():
    rng = np.random.default_rng(0)
    times = np.array([0.0, 0.0213, np.nan, 0.0577])
    whole = Blending(times, DT, 20, rng.random((4, 3)) < 0.7, 50, rng.random((3, 50)) < 0.8)
    blended, rows, columns = rng.standard_normal((3, 50)), np.array([3, 1, 2]), np.array([2, 0])
    assert np.array_equal(whole.of_shots(rows).adjoint(blended), whole.adjoint(blended)[rows])
    assert np.array_equal(whole.of_receivers(columns).adjoint(blended[columns]), whole.adjoint(blended)[:, columns])


def test_the_largest_fold_is_the_largest_eigenvalue():
    blending = Blending(np.array([0, 3, 5, 6, 30]) * DT, DT, 10)
    matrix = np.array([blending.forward(unit.reshape(5, 1, 10))[0] for unit in np.eye(50)])
    assert np.linalg.norm(matrix, 2) ** 2 == pytest.approx(4) == blending.fold.max()
