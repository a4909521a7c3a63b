import numpy as np
import pytest

from methods.shared.jacobi import _sweep
from methods.shared.lanes import LANES


@pytest.mark.parametrize("inner", [-1e-18, 0.0, 1e-18])
def test_columns_that_are_all_but_orthogonal_keep_their_lengths(inner):
    matrix = np.zeros((4, 2 * LANES), np.float32)
    matrix[:, :LANES] = np.array([[1], [0], [inner], [0.5]])
    _sweep(matrix, 2, 2, np.zeros((5, 2 * LANES), np.float32))
    np.testing.assert_allclose(np.abs(matrix[:, 0]), [1, 0, 0, 0.5], atol=1e-6)
