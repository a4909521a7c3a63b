import numpy as np
import pytest

from methods.adaptive_ssa import AdaptiveSsa, PublishedAdaptiveSsa
from methods.adaptive_ssa.angle_rule import AngleReducer
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous
from scenarios.schedules.dithered import Dithered

LINE = Layered(receivers=2)


@pytest.mark.parametrize("exact", [True, False])
def test_the_rule_counts_plane_waves_and_removes_the_noise(exact):
    waves = np.exp(1j * np.outer(np.arange(24), [0.2, -1.0, 1.7])) * [1, 0.6, 0.35]
    clean = np.cumsum(waves, axis=1)[None].astype(np.complex64)
    noisy = clean + 0.03 * np.random.default_rng(0).standard_normal((1, 24, 6), np.float32).view(np.complex64)
    reducer = AngleReducer(exact, seed=0)
    for _ in range(10):
        filtered = reducer.series(noisy.copy(), 70, may_rise=True)
    assert list(reducer.ranks) == [1, 2, 3]
    assert np.linalg.norm(filtered - clean) < 0.7 * np.linalg.norm(noisy - clean)


@pytest.mark.parametrize(
    ("kind", "scenario", "loop"), [(PublishedAdaptiveSsa, Dithered(), "frequency"), (AdaptiveSsa, Continuous(), "time")]
)
def test_it_is_as_good_as_the_best_fixed_rank(shoot, final, quality, kind, scenario, loop):
    truth, recording = shoot(LINE, scenario)
    *_, last = kind().deblend(recording)
    fixed = [quality(truth.data, final(kind(rank=rank), recording)) for rank in (1, 2, 3, 4)]
    assert last.notes["loop"] == loop
    assert quality(truth.data, last.array()) > max(fixed) - 0.5 > 10


@pytest.mark.parametrize("baseline", [{"rank": 3, "rising": True}, {"rank": 2, "window_samples": 64}])
def test_the_baselines_separate_too(shoot, final, quality, baseline):
    truth, recording = shoot(LINE, Dithered())
    assert quality(truth.data, final(AdaptiveSsa(**baseline), recording)) > 12


def test_the_rule_stops_at_its_cap():
    waves = np.exp(1j * np.outer(np.arange(24), [0.2, -1.0, 1.7])) @ [1, 0.6, 0.35]
    reducer = AngleReducer(True, seed=0, max_rank=2)
    for _ in range(5):
        reducer.series(waves[None, :, None].astype(np.complex64), 70, may_rise=True)
    assert list(reducer.ranks) == [2]
