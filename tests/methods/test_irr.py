import numpy as np
import pytest

from methods.irr import RankReduction
from scenarios.data.layered import Layered
from scenarios.data.vsp import Vsp
from scenarios.errors import InputError
from scenarios.schedules.continuous import Continuous


def test_windows_across_lines_separate_a_grid_that_single_lines_cannot(shoot, final, quality):
    truth, recording = shoot(Vsp(lines=16, shots_per_line=24, dt=0.008, samples=128), Continuous(ratio=10))
    across, along = (quality(truth.data, final(RankReduction(window_lines=lines), recording)) for lines in (5, 1))
    assert across > 20 > along + 5


def test_without_a_grid_the_lines_of_a_window_do_not_matter(shoot, final):
    _, recording = shoot(Layered(shots=20, receivers=1, samples=100), Continuous())
    across, along = (final(RankReduction(window_lines=lines, iterations=5), recording) for lines in (5, 1))
    np.testing.assert_array_equal(across, along)


def test_a_window_needs_a_line():
    with pytest.raises(InputError, match="window_lines"):
        RankReduction(window_lines=0)
