"""Quality against time."""

import pandas as pd

from bench.config.study import FigureSpec
from bench.publishing.gallery import Gallery, readable
from reports import curves


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    if len(scored := readable(trials)):
        caption = "Mean quality against mean time. Nothing is both faster and better than a method on the grey line."
        gallery.add("quality_against_time", caption, curves.quality_against_time, scored)
