"""Quality against the strength of each field condition."""

import pandas as pd

from bench.config.study import FigureSpec
from bench.publishing.gallery import MOST_CONTENDERS, Gallery
from reports import conditions


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    means = conditions.means(trials)
    if means.empty:
        gallery.notices.append("No conditions figure: it needs trials with one field condition at a time.")
        return
    gallery.add_table("conditions", means)
    gallery.answers |= conditions.answers(means)
    if means.contender.nunique() <= MOST_CONTENDERS:
        caption = "Quality against the strength of each condition: the mean over data and realisations."
        gallery.add("conditions", caption, conditions.by_strength, means)
