from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import ttest_rel

from bench.benchmark.tracks import BENCHMARK_1
from reports.figures.ranking import track_map
from reports.statistics.board import Board
from reports.statistics.overview import Overview
from reports.tables import overview
from reports.tables.benchmark import sentence, table

RECORDINGS = pd.DataFrame(
    {"data": f"g{gather}", "shooting": shooting, "seed": seed}
    for gather in range(8)
    for shooting in ("ratio 2", "ratio 4", "missing", "dithered")
    for seed in range(3)
)
GATHER = RECORDINGS.data.str[1].astype(int)


def entry(method, gain, **columns):
    scores = {"status": "ok", "q_db": 3.0 * GATHER + gain, "q_balanced_db": 0.0, "time": 1.0, "in_training": False}
    return RECORDINGS.assign(method=method, **scores | columns)


def test_the_gather_is_the_unit_and_only_whole_and_fair_entries_are_ranked():
    # Ahead by 2 dB on three gathers: sure over their 36 trials, but not over gathers.
    patchy = np.where(GATHER < 3, 2.0, -0.1)
    entries = [
        entry("best", 10 + 0.01 * GATHER),
        entry("mine", patchy),
        entry("plain", 0),
        entry("worst", -10 - 0.01 * GATHER),
        entry("picky", 50, status=np.where(GATHER == 0, "n/a", "ok")),
        entry("cheat", 80, in_training=GATHER == 5),
    ]
    board = Board(pd.concat(entries), RECORDINGS, BENCHMARK_1.shootings, "mine")
    frame = board.frame.set_index("method")
    assert frame.mean_rank.dropna().to_dict() == {"best": 1, "plain": 2 + 3 / 8, "mine": 3 - 3 / 8, "worst": 4}
    assert sentence(board) == (
        "mine trails best, the best of the others, by 9.3 dB (8.0 to 10.2 on single gathers), and wins on 0 of 8 "
        "gathers. It ranks 3 of 4, with a mean quality of 11.2 ± 5.4 dB. It is shown to beat worst. It is beaten by "
        "best. It is not separated from plain."
    )
    rivals, means = board.against_rivals().set_index("rival"), board.ranking.scores
    plain = {name: ttest_rel(means.loc["mine"], means.loc[name]).pvalue for name in rivals.index}
    assert rivals.p_value.min() == pytest.approx(3 * min(plain.values())), "corrected for its own three comparisons"
    assert board.frame.q_db_half_width[0] == pytest.approx(2.3646 * means.loc["best"].sem(), rel=1e-4)
    assert (
        "refused 12 of the 96" in sentence(replace(board, subject="picky"))
        and "trained or tuned" in frame.not_ranked["cheat"]
    )
    assert [row[1].text for row in table(board, "").rows] == ["1.00 >", "2.38", "2.62 >", "4.00", "–", "–"]
    rival, gaps = board.gaps("mine")
    assert rival == "best" and gaps.index[0] == "g0" and gaps.iloc[0].round(6).tolist() == [-8] * 4


def test_five_surveys_only_describe_however_clear_the_lead():
    entries = pd.concat([entry("mine", 20 + 0.01 * GATHER), entry("plain", 0)])
    board = Board(entries, RECORDINGS[GATHER < 5], BENCHMARK_1.shootings, "mine", "survey")
    assert sentence(board).endswith("5 surveys are too few for a test, so the table only describes.")
    assert board.frame.beats.tolist() == ["", ""] and "only describes" in table(board, "").note
    assert "shown to beat plain" in sentence(replace(board, recordings=RECORDINGS[GATHER < 6]))


def test_the_overview_says_where_a_method_is_strong_and_weak():
    gains = {"a": {"x": 5, "mine": 3, "y": 4, "x_paper": 1}, "b": {"x": 5, "mine": 7}, "c": {"x": 5, "y": 1}}
    entries = {track: [entry(name, gain) for name, gain in own.items()] for track, own in gains.items()}
    entries["c"].append(entry("mine", 9, in_training=True))
    rows = [Board(pd.concat(own), RECORDINGS, {}).frame.assign(track=track) for track, own in entries.items()]
    found = Overview(pd.concat(rows), {"a": ["x"], "b": [], "c": []}, "mine")
    assert overview.sentence(found) == (
        "By its place, mine is strongest on b (place 1 of 2, 2.0 dB ahead of x), and weakest on a (place 3 of 4, 2.0 "
        "dB behind x). It is not ranked on c."
    )
    far = Board(pd.concat([entry("x", 30), entry("mine", 3), entry("y", 1)]), RECORDINGS, {}).frame.assign(track="d")
    assert overview.sentence(Overview(pd.concat([rows[0], far]), {"a": [], "d": []}, "mine")).endswith(
        "furthest from the best on d (place 2 of 3, 27.0 dB behind x)."
    )
    assert [[cell.text for cell in row] for row in overview.table(found, "").rows] == [
        ["x", "15.5 (1) †", "15.5 (2)", "15.5 (1)"],
        ["x_paper", "11.5 (4) †", "–", "–"],
        ["y", "14.5 (2)", "–", "11.5 (2)"],
        ["mine", "13.5 (3)", "17.5 (1)", "19.5 (not ranked)"],
    ]
    np.testing.assert_allclose(track_map(found).axes[0].images[0].get_array()[:, 0], [0, 4, 1, 2])
