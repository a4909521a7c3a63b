from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import ttest_rel

from bench.benchmark.track import BENCHMARK_1
from reports.statistics.board import Board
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
