import numpy as np
import pytest

from scenarios.data.layered import Layered
from scenarios.data.linear import Linear
from scenarios.data.vsp import Vsp


def test_the_layered_line_is_reciprocal_and_any_receivers_are_part_of_it():
    whole = Layered(shots=14, samples=300).load().data
    np.testing.assert_allclose(whole, whole.swapaxes(0, 1), atol=1e-6)
    np.testing.assert_array_equal(Layered(shots=14, samples=300, receivers=(9, 2)).load().data, whole[:, [9, 2]])


def test_irregular_shots_stay_in_order_and_leave_their_stations():
    x = Layered(shots=30, receivers=1, samples=128, irregularity=0.5).load().geometry.source_xy[:, 0]
    assert (np.diff(x) > 0).all()
    assert 3 < np.abs(x - 15 * np.arange(30)).max() <= 7.5


def test_linear_events_have_hankel_rank_3():
    series = np.fft.rfft(Linear().load().data[:, 0])[:, 20]
    assert np.linalg.matrix_rank(np.lib.stride_tricks.sliding_window_view(series, 30), rtol=1e-4) == 3


@pytest.mark.parametrize("planes", [1, 4])
def test_plane_waves_have_their_exact_rank(planes):
    slices = np.fft.rfft(Vsp(lines=20, shots_per_line=24, planes=planes).load().data).T[10:40].reshape(-1, 20, 24)
    assert (np.linalg.matrix_rank(slices, rtol=1e-4) == planes).all()


def test_the_second_gun_of_a_flip_flop_has_further_to_go():
    one, two = (Layered(shots=9, receivers=(4,), samples=120, flip_flop=apart).load() for apart in (0, 300))
    np.testing.assert_array_equal(two.data[::2], one.data[::2])
    assert two.geometry.source_xy[3].tolist() == [45, 300]
    # The seabed lies at 0.36 s, under water of 1,500 m/s.
    assert two.data[3, 0].argmax() == round(np.hypot(0.36, np.hypot(15, 300) / 1500) / 0.004)
