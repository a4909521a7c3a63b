"""Each contender's result and error on one gather of each case."""

from typing import Any

import numpy as np
import pandas as pd

from bench.config.study import FigureSpec
from bench.publishing.gallery import Gallery, first_realisation, readable
from bench.trial.artifacts import SECTIONS
from reports import seismic
from reports.seismic import Gather


def draw(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    for case, own in readable(trials).groupby("case", sort=False):
        _gathers(gallery, str(case), [(row, gallery.arrays(row.run_id, SECTIONS)) for row in first_realisation(own)])


def _gathers(gallery: Gallery, case: str, kept: list[tuple[Any, dict[str, Any]]]) -> None:
    kept = sorted((pair for pair in kept if pair[1]), key=lambda pair: -pair[0].q_db)
    if not kept:
        return
    best, arrays = kept[0]
    clean, pseudo, _ = arrays["gathers"].astype(np.float32)
    results = {f"{row.contender}: {row.q_db:.1f} dB": own["gathers"][2].astype(np.float32) for row, own in kept}
    panels = {"clean": clean, "pseudo-deblended": pseudo, **results}
    errors = {"clean": clean, "interference": clean - pseudo}
    errors |= {
        f"error of {row.contender}": clean - result for (row, _), result in zip(kept, results.values(), strict=True)
    }
    if len(kept) == 1:
        panels["difference"] = list(errors.values())[-1]
    for name, shown in [("gathers", panels), ("errors", errors)][: len(kept)]:
        caption = f"{case}: one common-receiver gather for seed {best.seed}, all panels on one clip."
        gather = Gather(shown, float(arrays["dt"]), "Shot")
        gallery.add(f"{name}_{case}", caption, seismic.panels, gather, case, columns=5)
