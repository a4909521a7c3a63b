"""Which figures a set of trials gets."""

import importlib
from collections.abc import Sequence

import pandas as pd

from bench.config.appearance import Appearance
from bench.config.fields import build, unknown
from bench.config.labels import SIDES, joined
from bench.config.study import FigureSpec
from bench.publishing.gallery import Gallery
from bench.tracking.experiment import Experiment
from bench.tracking.plan import Plan

# A study with one of these has too many cases to show each one's gathers.
_MAPS = ("phase_map", "loss_map", "benchmark", "limits", "conditions")


def gallery_of(
    trials: pd.DataFrame,
    plan: Plan,
    experiment: Experiment,
    extra: pd.DataFrame | None = None,
    appearance: Appearance | None = None,
) -> Gallery:
    gallery = Gallery(experiment, plan.threshold, extra, appearance or Appearance())
    specs = figure_specs(trials, plan)
    kinds = {spec.kind for spec in specs}
    # A search shows the gathers at its limits itself.
    asked = gallery.appearance.gathers and "limits" not in kinds
    if "gathers" not in kinds and (asked or kinds.isdisjoint(_MAPS)):
        specs.append(FigureSpec("gathers"))
    for spec in specs if len(trials) else ():
        for key in {spec.x, spec.y} - {None, *trials}:
            raise unknown("swept key for a figure", str(key), [name for name in trials if "." in name])
        importlib.import_module(f"bench.publishing.figures.{spec.kind}").draw(gallery, view(trials, spec), spec)
    return gallery


def figure_specs(trials: pd.DataFrame, plan: Plan) -> list[FigureSpec]:
    return [build(FigureSpec, figure) for figure in plan.figures] or _default_figures(trials, plan.swept)


def _default_figures(trials: pd.DataFrame, swept: Sequence[str]) -> list[FigureSpec]:
    """For a grid that names none: a map over two numeric keys, a line over one, and otherwise a comparison."""
    numeric = [key for key in swept if trials[key].dtype.kind in "fiu" and trials[key].nunique() > 1]
    numeric.sort(key=lambda key: key.startswith("method"))
    if len(numeric) > 1:
        return [FigureSpec("phase_map", numeric[0], numeric[-1]), FigureSpec("line", numeric[0])]
    if numeric:
        return [FigureSpec("line", numeric[0])]
    main = FigureSpec("pareto" if trials.contender.nunique() > 1 else "gathers")
    return [main, FigureSpec("clock"), FigureSpec("frequency")]


def view(trials: pd.DataFrame, spec: FigureSpec) -> pd.DataFrame:
    """A figure's trials. Each contender and case is named by what is left of it once the axes have their keys."""
    trials = trials[trials.case.isin(spec.cases)] if spec.cases else trials
    axes = {spec.x, spec.y} | ({"case"} if spec.cases and spec.x else set())
    return trials.assign(**{side: [joined(phrases[side], axes) for phrases in trials.phrases] for side in SIDES})
