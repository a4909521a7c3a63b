"""Which value of one key is best at each value of another, and what the other values cost."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from reports.columns import column_of
from reports.figures.style import footnote, heat_map, label_cells, panel_grid, panel_width, set_titles, styled
from reports.plain import typeset, with_interval
from reports.statistics.goal import Goal
from reports.wording import noun, quantity, setting

# Losses beyond this share the darkest colour, so that a collapse does not hide differences of a decibel.
_DARKEST_DB = 5.0
# The inches across that a cell needs for its number.
_NUMBER_INCHES = 0.26


def means(trials: pd.DataFrame, x: str, y: str, metric: str = "q_db") -> pd.DataFrame:
    """The mean score, with a row for each `y` and a column for each `x`. It is NaN where a trial has none."""
    cells = trials[metric].groupby([trials[y], trials[x]])
    return cells.mean().where(cells.count() == cells.size()).unstack()


def losses(quality: pd.DataFrame, goal: Goal) -> pd.DataFrame:
    """From `means`: how far each cell trails the best of its column."""
    return (goal.sign * quality).max() - goal.sign * quality


def answer(quality: pd.DataFrame, goal: Goal) -> str:
    """From `means`: the value that does best over all the columns, and how much the choice matters."""
    lost = losses(quality, goal).dropna(axis="columns", how="all").dropna()
    if lost.empty:
        return f"no {noun(str(quality.index.name))} has a score in every column."
    best, worst = lost.mean(axis=1).idxmin(), lost.mean(axis=1).idxmax()
    key = str(quality.index.name)
    unit = column_of(goal.metric).unit
    least, most = (f"{with_interval(lost.loc[row].max(), np.nan, goal.metric)} {unit}".strip() for row in (best, worst))
    return (
        f"{setting(key, best)} does best, within {least} of the {'lowest' if goal.lower_is_better else 'highest'} mean "
        f"at every {noun(str(quality.columns.name))}; {setting(key, worst)} loses up to {most}."
    )


@styled()
def maps(series: Mapping[str, pd.DataFrame], goal: Goal) -> Figure:
    """A panel for each table of `means`."""
    figure, axes = panel_grid(len(series))
    unit = column_of(goal.metric).unit
    darkest = _DARKEST_DB if unit == "dB" else max(losses(one, goal).max(axis=None) for one in series.values())
    for panel, quality in zip(axes, series.values(), strict=True):
        numbered = panel_width(panel) - 0.3 >= _NUMBER_INCHES * quality.shape[1]
        texts = quality.map(typeset, spec="z.1f" if unit == "dB" else ".2g") if numbered else None
        image = heat_map(panel, losses(quality, goal), texts, "viridis_r", 0, darkest, origin="lower")
        label_cells(panel.xaxis, quality.columns, 8)
        label_cells(panel.yaxis, quality.index, 8)
        panel.set_xlabel(quantity(str(quality.columns.name)))
    figure.supylabel(quantity(str(quality.index.name)), fontsize="medium")
    set_titles(axes, list(series))
    label = f"Loss to the best in its column ({unit})".removesuffix(" ()")
    figure.colorbar(image, ax=axes, label=label, extend="max", aspect=8 * figure.get_figheight())
    if panel.texts:
        footnote(figure, f"Numbers: mean {noun(goal.metric)} ({unit})".removesuffix(" ()") + ".")
    return figure
