"""Curves that the first realisation of each trial keeps."""

from collections.abc import Callable
from typing import Any

import pandas as pd

from bench.publishing.gallery import Gallery, first_realisation, readable
from bench.trial.artifacts import SECTIONS


def add_curves(gallery: Gallery, trials: pd.DataFrame, part: str, plot: Callable[..., Any], name: str) -> None:
    scored = readable(trials)
    series: dict[str, dict[str, Any]] = {}
    for row in first_realisation(scored):
        if arrays := gallery.arrays(row.run_id, SECTIONS):
            series.setdefault(row.case, {})[row.contender] = arrays[part]
    if series:
        caption = f"{name.replace('_', ' ').capitalize()}, for seed {scored.seed.iloc[0]}."
        gallery.add(name, caption, plot, series, dict(zip(scored.contender, scored.method, strict=True)))
