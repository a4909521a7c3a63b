"""Maps of quality over two keys."""

import pandas as pd

from bench.config.figures import FigureSpec
from bench.publishing.gallery import MOST_CASES, Gallery
from reports.figures import loss_map, phase
from reports.statistics.phase import phase_maps
from reports.tables import phase as phase_tables
from reports.wording import in_words, noun


def draw_phase_map(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """The probability of success and the mean quality over two keys, with the 50% frontier."""
    goal = gallery.goal
    series = phase_maps(trials, str(spec.x), str(spec.y), goal, gallery.extra)
    if not series:
        return
    gallery.answers |= {name: phase_tables.sentence(one) for name, one in series.items()}
    if len(series) > 1:
        gallery.headline = phase_tables.headline(series)
    for name, part in (("phase_map", "cells"), ("frontier", "frontier")):
        table = pd.concat({label: getattr(one, part) for label, one in series.items()}, names=["series", None])
        gallery.add_table(name, table.reset_index("series"))
    if len(series) <= MOST_CASES:
        caption = f"The share of realisations that pass {goal.words}. A trial with no score counts against its cell."
        gallery.add("phase_map", caption, phase.maps, series, "probability")
        gallery.add(
            "mean_quality_map", f"Mean {noun(goal.metric)} of the trials that finished.", phase.maps, series, "mean"
        )
    if all(one.along for one in series.values()):
        methods = {name: one.trials.method.iloc[0] for name, one in series.items()}
        gallery.add("frontier", "The 50% frontier.", phase.frontiers, series, methods)


def draw_loss_map(gallery: Gallery, trials: pd.DataFrame, spec: FigureSpec) -> None:
    """The mean quality over two keys, coloured by the loss to the best `y` at each `x`."""
    x, y, goal = str(spec.x), str(spec.y), gallery.goal
    for contender, own in trials[trials.status != "n/a"].dropna(subset=[x, y]).groupby("contender", sort=False):
        by_case = {str(case): loss_map.means(part, x, y, goal.metric) for case, part in own.groupby("case", sort=False)}
        series = by_case
        if len(by_case) > 1:
            first, *others = by_case.values()
            series = {f"the mean of {len(by_case)} cases": sum(others, first) / len(by_case), **by_case}
        main = next(iter(series))
        answers = {name: loss_map.answer(quality, goal) for name, quality in list(series.items())[:MOST_CASES]}
        gallery.answers |= {f"{contender} on {name}": answer for name, answer in answers.items()}
        gallery.headline = gallery.headline or f"{in_words(f'{contender} on {main}')}: {answers[main]}"
        cells = {name: quality.stack(future_stack=True) for name, quality in series.items()}
        gallery.add_table(
            f"loss_map_{contender}", pd.concat(cells, names=["case"]).reset_index(name=f"mean_{goal.metric}")
        )
        caption = f"{in_words(str(contender))}: what each {noun(y)} loses to the best at the same {noun(x)}."
        title = main if len(by_case) == 1 else main.capitalize()
        gallery.add(f"loss_map_{contender}", f"{caption} This is {main}.", loss_map.maps, {title: series[main]}, goal)
        if 1 < len(by_case) <= MOST_CASES:
            gallery.add(f"loss_maps_{contender}", f"{caption} These are the cases.", loss_map.maps, by_case, goal)
