"""The search and its intervals, on made-up scores."""

import numpy as np
import pytest

from bench.limits.search import Effort, Search
from bench.studies.frontier import coverage
from reports.statistics.limits import Axis, Curve, median_bounds

RATIOS = Axis(1, 32, log=True)


def found(score, axis=RATIOS, oriented=True, **effort):
    search, rng = Search(axis, Effort(**effort), oriented), np.random.default_rng(0)
    probes = coverage.play(search, lambda at: score(at.value) + 0.1 * rng.normal())
    assert len(set(probes)) == len(probes)
    if not np.isnan(search.limit.limit):
        exact, passed = search.at_limit()
        assert exact.value == pytest.approx(search.limit.limit, rel=1e-4, abs=float(axis.whole)) and passed in probes
    return search.limit


@pytest.mark.parametrize("count", [2, 3, 5, 6, 12, 50])
def test_the_bounds_hold_the_median(count):
    lower, upper = np.array([median_bounds(own) for own in np.random.default_rng(count).normal(size=(2000, count))]).T
    # Three standard errors of 2,000 draws are 1.5%.
    assert 0.935 < ((lower < 0) & (upper > 0)).mean() < 0.985


@pytest.mark.parametrize("model", ["the same, skewed", "a cliff that moves by 5%"])
def test_a_searchs_interval_covers_the_truth_and_is_narrow(model):
    searches = coverage.searches(coverage.MODELS[model], 50, Effort())
    assert coverage.coverage(searches) >= 0.9
    assert (searches.high - searches.low).median() < 0.3 and searches.trials.median() <= 40


def test_no_line_is_drawn_across_a_cliff_that_one_realisation_betrays():
    passing, failing = [25, 24, 26, 25, 27, 24], [-10, -9, -11, -10, -9, -10, -11, -10]
    assert Curve({0: passing, 10: [*failing, 25]}, 6).interval == (0, 10)
    assert Curve({0: passing, 10: [*failing, -9]}, 6).interval == (6, 8)


def test_a_phase_maps_band_covers_the_truth_with_three_realisations():
    assert coverage.coverage(coverage.bands(next(iter(coverage.MODELS.values())), 20, 3, refine=True)) >= 0.9


def test_a_score_that_passes_again_is_not_monotonic():
    limit = found(lambda ratio: 5 if ratio < 3 or ratio > 20 else -5)
    assert not limit.monotonic and limit.low <= 3 <= limit.high
    assert found(lambda ratio: 3 - ratio).monotonic


def test_a_key_of_whole_numbers_and_unknown_direction():
    limit = found(lambda rank: rank - 7.5, Axis(1, 20, whole=True), oriented=False)
    assert (limit.low, limit.high) == (7, 8) and limit.limit == pytest.approx(7.5, abs=0.1)


def test_a_trial_with_no_score_is_a_failure():
    limit = found(lambda ratio: 5 if ratio < 6 else np.nan)
    assert limit.low <= 6 <= limit.high < 6.5


def test_one_realisation_gives_no_interval():
    limit = found(lambda ratio: 10 * (5 - ratio), realisations=1)
    assert limit.limit == pytest.approx(5, rel=0.01) and np.isnan([limit.low, limit.high]).all()
