"""Mean ranks across the study's data, or its cases, with their tests."""

import pandas as pd

from bench.config.figures import FigureSpec
from bench.publishing.gallery import MOST_CASES, MOST_CONTENDERS, Gallery
from reports.figures.ranking import diagram
from reports.statistics.ranking import rank
from reports.tables.answers import verdicts
from reports.tables.leaderboard import Leaderboard
from reports.tables.ranking import ranking_sentence, ranking_table

# More columns than these cannot be read in the heat map.
_MOST_UNITS = 40


def draw_ranking(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """Mean ranks across the study's data, or its cases, with their tests."""
    ranking = rank(trials)
    if ranking is None:
        gallery.notices.append("No ranking: it needs two contenders with a score on each of several data or cases.")
        return
    if ranking.unscored:
        gallery.notices.append(f"The ranking leaves out {', '.join(ranking.unscored)}, where no trial has a score.")
    gallery.answers[f"Across {ranking.units}"] = ranking_sentence(ranking)
    gallery.headline = f"Across {ranking.units}, {ranking_sentence(ranking)}"
    if trials.case.nunique() <= MOST_CASES:
        gallery.answers |= verdicts(Leaderboard(trials))
    stem = gallery.add_table("ranking", ranking.frame())
    gallery.texts |= ranking_table(ranking).files(stem, f"{gallery.ledger.experiment.name} {stem}")
    if len(ranking.scores) <= MOST_CONTENDERS and ranking.scores.shape[1] <= _MOST_UNITS:
        caption = (
            f"Mean ranks over {ranking.units}, and the scores behind them. A bar joins contenders that the tests do "
            "not separate (Friedman, then paired t-tests at 5% with Holm's correction), which does not make them equal."
        )
        gallery.add("ranking", caption, diagram, ranking, dict(zip(trials.contender, trials.method, strict=True)))
