import numpy as np
import pandas as pd
import pytest
from scipy import stats

from reports.figures.ranking import diagram
from reports.figures.style import render
from reports.statistics.ranking import rank
from reports.tables.ranking import ranking_sentence, ranking_table

DATA = list("pqrstuv")
# The data differ by far more than the contenders do.
LEVELS = np.array([12.0, 35, 20, 16, 27, 9, 23])
SCATTER = np.random.default_rng(0).normal(0, 0.3, (4, 7))
SCATTER -= SCATTER.mean(axis=1, keepdims=True)
SCORES = dict(zip(["best", "near", "poor", "worst"], LEVELS + SCATTER - [[0], [0.1], [6], [12]], strict=True))


def trials(scores=SCORES, seeds=2, ratios=(2, 4)):
    return pd.DataFrame(
        {"contender": name, "method": name, "data": data, "case": f"{data} {ratio}", "seed": seed, "status": "ok"}
        | {"q_db": score - ratio + np.mean(ratios) + seed - (seeds - 1) / 2}
        for name, own in scores.items()
        for data, score in zip(DATA, own, strict=True)
        for ratio in ratios
        for seed in range(seeds)
    )


def without(frame, rows, status):
    return frame.assign(status=frame.status.mask(rows, status), q_db=frame.q_db.mask(rows))


def test_ranks_losses_and_tests_are_those_of_the_table_of_data_by_contender():
    ranking, table = rank(trials()), np.array(list(SCORES.values()))
    order = list(SCORES)
    np.testing.assert_allclose(ranking.ranks[order], stats.rankdata(-table, axis=0).mean(axis=1))
    np.testing.assert_allclose(ranking.losses[order], (table.max(axis=0) - table).mean(axis=1))
    statistic = 12 * 7 / (4 * 5) * np.sum((ranking.ranks - 2.5) ** 2)
    assert ranking.friedman == pytest.approx(stats.chi2.sf(statistic, 3))
    plain = sorted(stats.ttest_rel(table[a], table[b]).pvalue for a in range(4) for b in range(a))
    assert ranking.comparison.p_values.min(axis=None) == pytest.approx(6 * plain[0])
    assert ranking.comparison.p_values.at["best", "near"] == pytest.approx(plain[-1])
    assert [set(group) for group in ranking.groups()] == [{"best", "near"}]
    assert ranking.verdicts == {"best": "tied", "near": "tied", "poor": "behind", "worst": "behind"}


def test_more_realisations_or_cases_of_the_same_data_add_no_evidence():
    few, many = rank(trials(seeds=1, ratios=[2])), rank(trials(seeds=6, ratios=[2, 3, 4]))
    pd.testing.assert_frame_equal(few.frame(), many.frame())


def test_the_cases_are_the_units_of_a_study_of_one_data_set_and_files_are_data():
    assert rank(trials().assign(data="one")).units == "14 cases"
    assert rank(trials().assign(**{"data.path": lambda frame: frame.data}).assign(data="file")).units == "7 data sets"
    assert rank(trials(ratios=[2]).query("data == 'p'")) is None


@pytest.mark.parametrize("status", ["n/a", "failed"])
def test_a_contender_that_lacks_a_score_is_shown_but_neither_ranked_nor_compared_with(status):
    frame = trials()
    ranking = rank(without(frame, (frame.contender == "best") & (frame.case == "q 4") & (frame.seed == 0), status))
    assert ranking.ranks.to_dict() == {"near": 1, "poor": 2, "worst": 3}
    assert ranking.losses["near"] == 0
    assert f"| best | – | – | {SCORES['best'][0]:.1f} | {status} |" in ranking_table(ranking).markdown()


def test_data_that_nobody_scored_are_left_out_and_named():
    frame = trials()
    ranking = rank(without(frame, frame.data == "r", "n/a"))
    assert (ranking.units, ranking.unscored, len(ranking.ranks)) == ("6 data sets", ["r"], 4)


def test_a_distant_contender_is_never_called_close_and_equals_are_not_separated():
    erratic = rank(trials({"steady": LEVELS, "erratic": LEVELS - [40, -1, 1, 1, 1, 1, 2]}))
    assert "too few data sets to confirm the gap to erratic" in ranking_sentence(erratic)
    assert "†" not in ranking_table(erratic).markdown()
    assert rank(trials(dict.fromkeys("abc", LEVELS))).groups() == [["a", "b", "c"]]


def test_the_diagram_takes_any_name_and_shows_marks():
    names = {"$x^{ <b>": "best", "$y": "poor"}
    frame = trials({name: SCORES[own] for name, own in names.items()}).assign(retime=lambda own: own.method == "$y")
    figure = diagram(rank(frame), names)
    assert [label.get_text() for label in figure.axes[0].get_yticklabels()] == ["$x^{ <b>", "$y +retime"]
    assert render(figure, "png")[0].startswith(b"\x89PNG")
