import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from methods.shared.curvelet_frame import CurveletFrame


def noise(rng, shape, real):
    values = rng.standard_normal((2, *shape), np.float32)
    return values[0] if real else values[0] + 1j * values[1]


@settings(max_examples=15, deadline=None, derandomize=True, database=None)
@given(
    shape=st.tuples(st.integers(1, 70), st.integers(1, 70)),
    scales=st.integers(2, 6),
    wedges=st.sampled_from([3, 6, 12]),
    real=st.booleans(),
)
@example(shape=(60, 1000), scales=5, wedges=3, real=True)
@example(shape=(231, 231), scales=5, wedges=3, real=False)
def test_frame_reconstructs_and_passes_the_dot_test_on_any_shape(shape, scales, wedges, real):
    rng = np.random.default_rng(0)
    frame = CurveletFrame(shape, scales, wedges, real)
    assert np.all(np.greater_equal(frame.padded, shape))
    images, other = noise(rng, (2, *frame.padded), real), noise(rng, (2, frame.size), False)
    coefficients = frame.analyse(images)
    assert np.linalg.norm(frame.synthesise(coefficients) - images) < 1e-4 * np.linalg.norm(images)
    left = np.vdot(other.astype(complex), coefficients)
    right = np.vdot(frame.synthesise(other).astype(complex), images)
    assert (left.real if real else left) == pytest.approx(right, abs=float(1e-5 * np.linalg.norm(images)))


@pytest.mark.parametrize("real", [False, True])
def test_coefficients_are_the_packages_own(real):
    frame = CurveletFrame((37, 61), 4, 3, real)
    image = noise(np.random.default_rng(1), frame.padded, real)
    package = frame.transform.vect(frame.transform.forward(image))
    ours = frame.analyse(image[None])[0]
    # The wedges are stored in another order.
    for part in (np.real, np.imag):
        np.testing.assert_allclose(np.sort(part(ours)), np.sort(part(package)), atol=1e-5)
