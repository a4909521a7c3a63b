"""Which value of one key is best at each value of another, and what the other values cost."""

from collections.abc import Mapping

import pandas as pd
from matplotlib.figure import Figure

from reports.figures.style import footnote, heat_map, label_cells, panel_grid, panel_width, set_titles, styled
from reports.plain import typeset
from reports.wording import noun, quantity, setting

# Losses beyond this share the darkest colour, so that a collapse does not hide differences of a decibel.
_DARKEST_DB = 5.0
# The inches across that a cell needs for its number.
_NUMBER_INCHES = 0.26


def means(trials: pd.DataFrame, x: str, y: str) -> pd.DataFrame:
    """Mean quality, with a row for each `y` and a column for each `x`. A cell in which a trial has no score is NaN."""
    cells = trials.q_db.groupby([trials[y], trials[x]])
    return cells.mean().where(cells.count() == cells.size()).unstack()


def losses(quality: pd.DataFrame) -> pd.DataFrame:
    """From `means`: the decibels by which each cell trails the best of its column."""
    return quality.max() - quality


def answer(quality: pd.DataFrame) -> str:
    """From `means`: the value that does best over all the columns, and how much the choice matters."""
    lost = losses(quality).dropna(axis="columns", how="all").dropna()
    if lost.empty:
        return f"no {noun(str(quality.index.name))} has a score in every column."
    best, worst = lost.mean(axis=1).idxmin(), lost.mean(axis=1).idxmax()
    key = str(quality.index.name)
    return (
        f"{setting(key, best)} does best, within {lost.loc[best].max():.1f} dB of the highest mean "
        f"at every {noun(str(quality.columns.name))}; {setting(key, worst)} loses up to {lost.loc[worst].max():.1f} dB."
    )


@styled()
def maps(series: Mapping[str, pd.DataFrame]) -> Figure:
    """A panel for each table of `means`."""
    figure, axes = panel_grid(len(series))
    for panel, quality in zip(axes, series.values(), strict=True):
        numbered = panel_width(panel) - 0.3 >= _NUMBER_INCHES * quality.shape[1]
        texts = quality.map(typeset, spec="z.1f") if numbered else None
        image = heat_map(panel, losses(quality), texts, "viridis_r", 0, _DARKEST_DB, origin="lower")
        label_cells(panel.xaxis, quality.columns, 8)
        label_cells(panel.yaxis, quality.index, 8)
        panel.set_xlabel(quantity(str(quality.columns.name)))
    figure.supylabel(quantity(str(quality.index.name)), fontsize="medium")
    set_titles(axes, list(series))
    label = "Loss to the best in its column (dB)"
    figure.colorbar(image, ax=axes, label=label, extend="max", aspect=8 * figure.get_figheight())
    if panel.texts:
        footnote(figure, "Numbers: mean quality (dB).")
    return figure
