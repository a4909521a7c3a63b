"""Singular values and curvelet coefficients of frequency slices."""

from typing import Any

import pandas as pd

from bench.config.study import FigureSpec
from bench.publishing.gallery import Gallery, first_realisation, readable
from bench.trial.artifacts import DECAY
from reports import curves


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    by_case = {row.case: gallery.arrays(row.run_id, DECAY) for row in first_realisation(readable(trials))}
    if bare := [case for case, magnitudes in by_case.items() if not magnitudes]:
        gallery.notices.append(
            f"The decay figure leaves out {', '.join(bare)}: no curves were stored, as when a trial is reused from "
            "a study that drew none. Run again with force=true."
        )
    series: dict[str, dict[str, Any]] = {}
    for case, magnitudes in by_case.items():
        for name, values in magnitudes.items():
            panel, _, hertz = name.rpartition(", ")
            series.setdefault(panel, {})[f"{case}, {hertz}"] = values
    if series:
        gallery.add("decay", "Sorted magnitudes of pseudo-deblended frequency slices.", curves.decay, series)
