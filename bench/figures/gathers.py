"""Each contender's result and error on one gather of each case; on request, f-k spectra and local similarity too."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from bench.config.figures import FigureSpec, GatherOptions
from bench.keys import Keys, build
from bench.publishing.gallery import Gallery, first_realisation, readable
from bench.trial.evaluation import SECTIONS
from reports.figures import seismic
from reports.figures.seismic import Gather
from reports.plain import with_interval
from reports.wording import in_words


def draw_gathers(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    for case, own in readable(trials).groupby("case", sort=False):
        kept = [
            (row, arrays) for row in first_realisation(own) if (arrays := gallery.ledger.arrays(row.run_id, SECTIONS))
        ]
        if kept:
            add_gathers(gallery, str(case), sorted(kept, key=lambda pair: -pair[0].q_db), spec.options)


def add_gathers(gallery: Gallery, case: str, kept: list[tuple[Any, dict[str, Any]]], keys: Keys | None = None) -> None:
    """`kept` has a row of the trials and its stored sections for each contender, all of one realisation."""
    options = build(GatherOptions, {**(keys or {}), **gallery.appearance.gathers})
    first, arrays = kept[0]
    if "gathers" not in arrays:  # A study that the manual keeps has only its small arrays.
        return
    clean, pseudo, _ = arrays["gathers"].astype(np.float32)
    estimates = {in_words(row.contender): own["gathers"][2].astype(np.float32) for row, own in kept}
    scores = [with_interval(row.q_db, np.nan, "q_db") for row, _ in kept]
    results = {f"{name}: {score} dB": estimates[name] for name, score in zip(estimates, scores, strict=True)}
    errors = {f"error of {name}": clean - estimate for name, estimate in estimates.items()}
    gather = Gather({"clean": clean}, float(arrays["dt"]), "Shot", errors, arrays.get("sources"))
    subject = f"{in_words(case)}: one common-receiver gather, for seed {first.seed}"

    def add(name: str, caption: str, shown: Gather) -> None:
        scales = options.clip, options.time_gain, options.error_gain
        gallery.add(f"{name}_{case}", caption, seismic.panels, shown, case, *scales)

    caption = f"{subject}. The pseudo-deblended gather is the record cut at the firing times, before any separation."
    gained = "An error is the clean gather less a result, multiplied by the gain in its title."
    separated = replace(gather, panels={"clean": clean, "pseudo-deblended": pseudo, **results})
    if len(kept) == 1:
        add("gathers", f"{caption} {gained}", replace(separated, errors={"error": next(iter(errors.values()))}))
    else:
        add("gathers", caption, replace(separated, errors={}))
        add("errors", f"{subject}. {gained}", replace(gather, panels={"clean": clean, "interference": clean - pseudo}))
    if options.fk:
        caption = f"{subject}. An error that follows the clean spectrum is lost signal; a level one is interference."
        gallery.add(f"error_spectra_{case}", caption, seismic.spectra, gather, case)
    if options.similarity:
        caption = f"{subject}. Where similarity is higher than in (a), signal has leaked into the removed noise."
        shown = replace(gather, panels={"clean": clean, **estimates}, errors={})
        gallery.add(f"similarity_{case}", caption, seismic.similarity, shown, pseudo, case)
