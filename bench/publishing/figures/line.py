"""Quality against one key."""

import pandas as pd

from bench.config.study import FigureSpec
from bench.publishing.gallery import Gallery, readable
from reports import curves


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    if len(scored := readable(trials)):
        caption = f"Mean quality against {spec.x}, with 95% intervals."
        gallery.add(f"quality_by_{spec.x}", caption, curves.by_key, scored, str(spec.x))
