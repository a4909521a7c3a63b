"""Quality by frequency."""

import pandas as pd

from bench.config.study import FigureSpec
from bench.publishing.figures._stored_curves import add_curves
from bench.publishing.gallery import Gallery
from reports import curves


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    add_curves(gallery, trials, "spectra", curves.by_frequency, "quality_by_frequency")
