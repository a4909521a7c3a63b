"""Quality against one key."""

import pandas as pd

from bench.config.study import FigureSpec
from bench.publishing.gallery import Gallery, readable
from reports import curves
from reports.wording import noun


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    if len(scored := readable(trials)):
        caption = f"Mean quality against the {noun(str(spec.x))}, with its 95% confidence interval."
        gallery.add(f"quality_by_{spec.x}", caption, curves.by_key, scored, str(spec.x))
