import numpy as np
import pytest

from methods.shared.pace import Pace
from methods.wiener import Wiener
from scenarios.data.layered import Layered
from scenarios.schedules.continuous import Continuous


def stages(count, drift, move):
    """Those that are run while the estimate moves by `move` gradient steps an iteration."""
    pace, run = Pace(count, drift), []
    while pace.stage < count:
        run.append(pace.stage)
        pace.advance(np.full(1, move * len(run), np.float32), 1.0)
    return run


@pytest.mark.parametrize(("count", "drift"), [(1, 0.5), (2, 0.5), (40, 0.5), (200, 0.0)])
def test_a_short_or_unpaced_schedule_runs_every_stage(count, drift):
    assert stages(count, drift, 0.0) == list(range(count))


@pytest.mark.parametrize("count", [41, 97, 240])
@pytest.mark.parametrize("move", [0.0, 0.2, 10.0])
def test_stages_rise_from_the_first_to_the_last(count, move):
    run = stages(count, 0.5, move)
    assert (run[0], run[-1]) == (0, count - 1)
    assert np.all(np.diff(run) > 0)
    assert len(run) >= 40


def test_a_settled_estimate_is_hurried_and_a_moving_one_is_not():
    assert len(stages(240, 0.5, 0.0)) < 50
    assert len(stages(240, 0.5, 10.0)) > 220


def test_a_hard_record_gets_more_iterations_and_gains_by_them(shoot, final, quality):
    gather = Layered(shots=48, receivers=1, samples=200)
    (_, easy), (truth, hard) = (shoot(gather, Continuous(ratio=ratio)) for ratio in (1.5, 5))
    few, many = (len(list(Wiener().deblend(recording))) for recording in (easy, hard))
    assert many > 1.5 * few
    unpaced = final(Wiener(iterations=few, drift=0), hard)
    assert quality(truth.data, final(Wiener(), hard)) > quality(truth.data, unpaced) + 1
