import numpy as np
import pandas as pd

from reports.figures import conditions


def trial(data, q_db, status="ok", **keys):
    return dict(data=data, contender="fk", method="fk", status=status, q_db=q_db, q_aligned_db=q_db + 1, **keys)


def test_each_point_is_a_mean_over_the_same_data_with_one_condition_alone():
    trials = pd.DataFrame(
        [
            *(trial(data, q_db) for data, q_db in (("a", 20), ("b", 30), ("c", 90))),
            *(trial(data, q_db, timing_error=0.002) for data, q_db in (("a", 10), ("b", 14), ("c", 90))),
            *(trial(data, q_db, swell_db=0.0) for data, q_db in (("a", 2), ("b", 4))),
            trial("c", np.nan, "failed", swell_db=0.0),
            trial("a", -50, timing_error=0.002, swell_db=0.0),
        ]
    )
    means = conditions.means(trials)
    assert means.set_index(["condition", "strength"]).mean_db.to_dict() == {
        ("timing_error", 0): 26,
        ("timing_error", 0.002): 13,
        ("swell_db", np.inf): 25,
        ("swell_db", 0): 3,
    }
    assert "fk, 3.0 dB" in conditions.answers(means)["swell_db=0"]
    swell = conditions.by_strength(means).axes[1]
    assert [label.get_text() for label in swell.get_xticklabels()] == ["none", "0"]
    assert swell.lines[0].get_ydata().tolist() == [25, 3]


def test_trials_without_conditions_give_nothing():
    assert conditions.means(pd.DataFrame([trial("a", 20)])).empty
