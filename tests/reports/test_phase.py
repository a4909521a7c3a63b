import numpy as np
import pandas as pd
import pytest

from reports.statistics.phase import PhaseMap


def sloping(rng, seeds=30):
    """Quality crosses 20 dB at ratio = 2.5 × rank."""
    return pd.DataFrame(
        {"method.rank": rank, "scenario.ratio": ratio, "seed": seed, "pooled": "", "status": "ok"}
        | {"q_db": 20 + 2 * (2.5 * rank - ratio) + rng.normal()}
        for rank in (0, 1, 2, 3, 9)
        for ratio in (2.0, 4.0, 6.0, 8.0, 10.0)
        for seed in range(seeds)
    )


@pytest.mark.parametrize("axes", [("scenario.ratio", "method.rank"), ("method.rank", "scenario.ratio")])
def test_the_frontier_is_found_between_cells(axes):
    frontier = PhaseMap(sloping(np.random.default_rng(0)), *axes, 20).frontier
    assert list(frontier.edge) == ["never", "", "", "", "beyond"]
    assert list(frontier.frontier[1:]) == pytest.approx([2.5, 5, 7.5, 10], abs=0.25)


def test_the_band_covers_the_truth():
    rng = np.random.default_rng(1)
    bands = pd.concat(PhaseMap(sloping(rng), "scenario.ratio", "method.rank", 20).frontier[1:4] for _ in range(20))
    truth = 2.5 * bands["method.rank"]
    assert ((bands.low < truth) & (truth < bands.high)).mean() > 0.85
    assert (bands.high - bands.low).max() < 0.8


def test_a_fault_is_a_failure():
    trials = sloping(np.random.default_rng(2), seeds=4)
    trials.loc[trials.seed > 0, ["q_db", "status"]] = np.nan, "timeout"
    phase = PhaseMap(trials, "scenario.ratio", "method.rank", 20)
    assert phase.cells.probability.max() == 0.25
    assert set(phase.frontier.edge) == {"never"}
