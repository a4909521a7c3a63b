import numpy as np
import pytest

from methods import NotApplicable
from methods.nmo_median import NmoMedian
from methods.nmo_median.moveout import add_inverse_nmo, arrival_times, nmo
from methods.nmo_median.semblance import pick, semblance
from methods.shared.medians import running_median
from scenarios.data.events import ricker
from scenarios.data.layered import Layered
from scenarios.schedules.dithered import Dithered

DT, SAMPLES, OFFSETS = 0.004, 400, np.linspace(-700, 700, 21)


def hyperbola(apex, velocity):
    arrivals = np.hypot(apex, OFFSETS / velocity)
    return ricker(np.arange(SAMPLES) * DT - arrivals[:, None], 20).astype(np.float32)


def test_semblance_picks_the_true_velocities():
    scan = np.linspace(1 / 5000, 1 / 1400, 48) / DT
    slowness = pick(semblance([(hyperbola(0.5, 1700) + hyperbola(1.2, 2400), OFFSETS)], scan, 2.0, 10), scan, 10)
    np.testing.assert_allclose(1 / (slowness[[125, 300]] * DT), [1700, 2400], rtol=0.04)


def test_nmo_flattens_an_event_and_its_inverse_restores_it(quality):
    gather, times = hyperbola(0.6, 1800), arrival_times(OFFSETS, np.full(SAMPLES, 1 / (1800 * DT)))
    flat, restored = nmo(gather, times), np.zeros_like(gather)
    add_inverse_nmo(flat, times, 2.0, restored)
    assert (flat.argmax(axis=1) == 150).all()
    assert quality(gather, restored) > 35


def test_stretched_samples_are_muted():
    times, restored = arrival_times(OFFSETS, np.full(SAMPLES, 1 / (1500 * DT))), np.zeros((21, SAMPLES), np.float32)
    add_inverse_nmo(np.ones_like(restored), times, 0.25, restored)
    # t/τ = 1.25 at t = (5/3) offset / velocity.
    assert restored[0].nonzero()[0][0] == pytest.approx(5 / 3 * 700 / 1500 / DT, abs=2)


@pytest.mark.parametrize("length", [3, 7])
def test_the_median_is_numpys(length):
    gather = np.random.default_rng(0).standard_normal((12, 30), np.float32)
    firsts = np.clip(np.arange(12) - length // 2, 0, 12 - length)
    np.testing.assert_array_equal(
        running_median(gather, length), [np.median(gather[n : n + length], 0) for n in firsts]
    )


def test_a_single_gather_is_not_applicable(shoot, final):
    with pytest.raises(NotApplicable, match="receivers"):
        final(NmoMedian(), shoot(Layered(shots=16, receivers=1, samples=128), Dithered())[1])
