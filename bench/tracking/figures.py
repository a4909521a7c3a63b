"""Which figures a set of trials gets, drawn from what the store holds."""

import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from bench.config.fields import unknown
from bench.config.labels import SIDES, joined
from bench.config.study import FigureSpec
from bench.running.exhibits import DECAY, SECTIONS
from bench.tracking.store import Experiment
from reports import curves, phase, seismic
from reports.seismic import Gather

# More series or panels than these cannot be read in one figure.
_MOST_CONTENDERS, _MOST_CASES = 30, 12


@dataclass
class Gallery:
    """What is drawn from one grid.

    Attributes:
        figures: by file name, each with its caption.
        tables: by file name, the numbers behind the maps.
        answers: what each map says, in words.
    """

    figures: dict[str, tuple[str, Figure]] = field(default_factory=dict)
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    answers: dict[str, str] = field(default_factory=dict)

    def add(self, name: str, caption: str, figure: Figure) -> None:
        self.figures[_free_name(name, self.figures)] = caption, figure


def default_figures(trials: pd.DataFrame, swept: Sequence[str]) -> list[FigureSpec]:
    """For a grid that names none: a map over two numeric keys, a line over one, and otherwise a comparison."""
    numeric = [key for key in swept if trials[key].dtype.kind in "fiu" and trials[key].nunique() > 1]
    numeric.sort(key=lambda key: key.startswith("method"))
    if len(numeric) > 1:
        return [FigureSpec("phase_map", numeric[0], numeric[-1]), FigureSpec("line", numeric[0])]
    if numeric:
        return [FigureSpec("line", numeric[0])]
    comparisons = [FigureSpec("pareto")] * (trials.contender.nunique() > 1)
    return [*comparisons, FigureSpec("clock"), FigureSpec("frequency")]


def draw(trials: pd.DataFrame, specs: Sequence[FigureSpec], threshold: float, experiment: Experiment) -> Gallery:
    @cache
    def arrays(run_id: str, name: str = SECTIONS) -> dict[str, Any]:
        content = experiment.read(name, run_id)
        return dict(np.load(io.BytesIO(content))) if content else {}

    gallery = Gallery()
    for spec in specs:
        for key in {spec.x, spec.y} - {None, *trials}:
            raise unknown("swept key for a figure", str(key), [name for name in trials if "." in name])
        own = _without_axes(trials[trials.case.isin(spec.cases)] if spec.cases else trials, spec)
        scored = own[own.status == "ok"]
        if spec.kind == "phase_map":
            _phase_maps(gallery, own, str(spec.x), str(spec.y), threshold)
        elif not _is_readable(scored):
            continue
        elif spec.kind == "line":
            caption = f"Mean quality against {spec.x}, with 95% intervals."
            gallery.add(f"quality_by_{spec.x}", caption, curves.by_key(scored, str(spec.x)))
        elif spec.kind == "pareto":
            caption = (
                "Mean quality against mean time. Nothing is both faster and better than a method on the grey line."
            )
            gallery.add("quality_against_time", caption, curves.quality_against_time(scored))
        elif spec.kind == "decay":
            _decay(gallery, {row.case: arrays(row.run_id, DECAY) for row in _first_realisation(scored)})
        else:
            _curves(gallery, spec.kind, scored, arrays)
    scored = trials[trials.status == "ok"]
    if _is_readable(scored) and not any(spec.kind == "phase_map" for spec in specs):
        for case, own in scored.groupby("case", sort=False):
            _gathers(gallery, str(case), [(row, arrays(row.run_id)) for row in _first_realisation(own)])
    return gallery


def _is_readable(trials: pd.DataFrame) -> bool:
    return 0 < trials.contender.nunique() <= _MOST_CONTENDERS and trials.case.nunique() <= _MOST_CASES


def _without_axes(trials: pd.DataFrame, spec: FigureSpec) -> pd.DataFrame:
    """Name each contender and case by what is left of it once the figure's axes have taken their keys."""
    axes = {spec.x, spec.y} | ({"case"} if spec.cases and spec.x else set())
    return trials.assign(**{side: [joined(phrases[side], axes) for phrases in trials.phrases] for side in SIDES})


def _first_realisation(trials: pd.DataFrame) -> Iterator[Any]:
    return trials[trials.seed == trials.seed.iloc[0]].drop_duplicates(list(SIDES)).itertuples()


def _phase_maps(gallery: Gallery, trials: pd.DataFrame, x: str, y: str, threshold: float) -> None:
    trials = trials[trials.status != "n/a"]
    if trials.empty or trials[[x, y]].isna().all().any():
        return
    for key in (x, y):
        # A method that lacks an axis's key gives the same result all along that axis.
        lacking, values = trials[trials[key].isna()], trials[key].dropna().unique()
        trials = pd.concat([trials.dropna(subset=key), *(lacking.assign(**{key: value}) for value in values)])
    trials = trials.reset_index(drop=True).infer_objects()
    names = trials.contender + ("" if trials.case.nunique() == 1 else " on " + trials.case)
    series = {str(name): phase.PhaseMap(own, x, y, threshold) for name, own in trials.groupby(names, sort=False)}
    gallery.answers |= {name: one.answer() for name, one in series.items()}
    for name, part in (("phase_map", "cells"), ("frontier", "frontier")):
        table = pd.concat({label: getattr(one, part) for label, one in series.items()}, names=["series", None])
        gallery.tables[_free_name(name, gallery.tables)] = table.reset_index("series")
    if len(series) <= _MOST_CASES:
        caption = f"The share of realisations above {threshold:g} dB. A failed trial counts against its cell."
        gallery.add("phase_map", caption, phase.maps(series, "probability"))
        gallery.add("mean_quality_map", "Mean quality of the trials that finished.", phase.maps(series, "mean_q_db"))
    if all(one.along for one in series.values()):
        methods = {name: one.trials.method.iloc[0] for name, one in series.items()}
        gallery.add("frontier", "The 50% frontier.", phase.frontiers(series, methods))


def _curves(gallery: Gallery, kind: str, trials: pd.DataFrame, arrays: Any) -> None:
    part, plot, name = {
        "clock": ("curve", curves.by_clock, "convergence_by_clock"),
        "frequency": ("spectra", curves.by_frequency, "quality_by_frequency"),
    }[kind]
    series: dict[str, dict[str, Any]] = {}
    for row in _first_realisation(trials):
        if arrays(row.run_id):
            series.setdefault(row.case, {})[row.contender] = arrays(row.run_id)[part]
    if series:
        caption = f"{name.replace('_', ' ').capitalize()}, for seed {trials.seed.iloc[0]}."
        gallery.add(name, caption, plot(series, dict(zip(trials.contender, trials.method, strict=True))))


def _decay(gallery: Gallery, by_case: dict[str, dict[str, Any]]) -> None:
    series: dict[str, dict[str, Any]] = {}
    for case, magnitudes in by_case.items():
        for name, values in magnitudes.items():
            panel, _, hertz = name.rpartition(", ")
            series.setdefault(panel, {})[f"{case}, {hertz}"] = values
    if series:
        gallery.add("decay", "Sorted magnitudes of pseudo-deblended frequency slices.", curves.decay(series))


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
        figure = seismic.panels(Gather(shown, float(arrays["dt"]), "Shot"), case, columns=5)
        gallery.add(f"{name}_{case}", caption, figure)


def _free_name(name: str, taken: Any) -> str:
    name = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:80]
    return next(free for n in range(1, len(taken) + 2) if (free := name + f"_{n}" * (n > 1)) not in taken)
