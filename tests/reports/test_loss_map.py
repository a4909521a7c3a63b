import numpy as np
import pandas as pd

from reports.figures import loss_map
from reports.statistics.goal import Goal


def test_the_best_value_is_the_one_that_loses_least_and_a_failure_leaves_no_mean():
    quality = {(0.1, 2): [15, 17], (0.1, 4): [13, 13], (0.5, 2): [20, 20], (0.5, 4): [12, 13], (1, 2): [19, np.nan]}
    trials = pd.DataFrame(
        {"scenario.jitter": jitter, "scenario.ratio": ratio, "q_db": score}
        for (jitter, ratio), scores in quality.items()
        for score in scores
    )
    means = loss_map.means(trials, "scenario.ratio", "scenario.jitter")
    np.testing.assert_array_equal(loss_map.losses(means, Goal(0)), [[4, 0], [0, 0.5], [np.nan, np.nan]])
    assert loss_map.answer(means, Goal(0)) == (
        "dither 0.5 firing intervals does best, within 0.5 dB of the highest mean at every survey-time ratio; "
        "dither 0.1 firing intervals loses up to 4.0 dB."
    )
