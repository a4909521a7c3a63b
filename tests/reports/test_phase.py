import numpy as np
import pandas as pd
import pytest

from bench.studies.frontier import coverage
from reports.figures.phase import maps
from reports.statistics.goal import Goal
from reports.statistics.limits import Axis, Curve, Limit
from reports.statistics.phase import PhaseMap
from reports.tables.leaderboard import Leaderboard
from reports.tables.phase import sentence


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
    frontier = PhaseMap(sloping(np.random.default_rng(0)), *axes, Goal(20)).frontier
    assert list(frontier.edge) == ["never", "", "", "", "beyond"]
    assert list(frontier.frontier[1:]) == pytest.approx([2.5, 5, 7.5, 10], abs=0.25)


def test_the_band_spans_the_cells_around_the_truth():
    rng = np.random.default_rng(1)
    bands = pd.concat(PhaseMap(sloping(rng), "scenario.ratio", "method.rank", Goal(20)).frontier[1:4] for _ in range(3))
    truth = 2.5 * bands["method.rank"]
    assert ((bands.low < truth) & (truth < bands.high)).all() and not bands.narrowed.any()
    assert set(bands.high - bands.low) <= {2, 4}


def test_a_fault_is_a_failure():
    trials = sloping(np.random.default_rng(2), seeds=4)
    trials.loc[trials.seed > 0, ["q_db", "status"]] = np.nan, "timeout"
    phase = PhaseMap(trials, "scenario.ratio", "method.rank", Goal(20))
    assert phase.cells.probability.max() == 0.25
    assert set(phase.frontier.edge) == {"never"}
    assert "count as failures: 75 of 100" in sentence(phase)
    assert len(maps({"one": phase}, "probability").axes[0].patches) == 25, "every cell is hatched"
    assert "over 4 realisations" in Leaderboard(trials.assign(contender="a", method="a", case="b")).means().note


def test_a_map_and_a_search_take_the_first_crossing():
    margins = [5, -5, 5, 5, -5]
    trials = pd.DataFrame({"scenario.ratio": [1.0, 2, 3, 4, 5], "q_db": margins}).assign(seed=0, pooled="", rank=1)
    phase = PhaseMap(trials, "scenario.ratio", "rank", Goal(0))
    assert phase.frontier.frontier[0] == Curve({n: [one] for n, one in enumerate(margins, 1)}, 1).crossing == 1.5
    assert "between 1 and 2" in sentence(phase)


def test_a_limit_for_another_threshold_spans_its_bracket():
    axis = Axis(1, 32, log=True)
    levels = {0: {place: list(margin + np.linspace(-0.1, 0.1, 6)) for place, margin in ((0, 25), (20, 24), (200, -9))}}
    rough = Limit.of(axis, levels, rough=True)
    assert (rough.low, rough.high) == (axis.value(20), axis.value(200))


@pytest.mark.parametrize("refine", [True, False])
def test_the_band_covers_a_cliff_anywhere_between_the_cells(refine):
    found = coverage.bands(coverage.MODELS["a cliff"], 12, 6, refine)
    assert coverage.coverage(found) == 1 and ((found.high / found.low).max() <= 1.05) == refine
