"""A ranking as a critical-difference diagram, and where methods win and lose."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from reports.figures.colours import Methods, looks
from reports.figures.style import SMALL, footnote, heat_map, set_titles, styled, width, wrapped
from reports.plain import typeset
from reports.statistics.overview import Overview
from reports.statistics.ranking import Ranking
from reports.wording import in_words

# Losses beyond this share the darkest colour, or pseudo-deblending would take up the whole scale.
_DARKEST_DB = 15.0
# Inches: a row; a cell that holds a score to a tenth, and one that holds it whole; the names and the colour bar.
_ROW, _CELL, _NARROW_CELL, _MARGINS = 0.21, 0.33, 0.16, 1.6


@styled()
def diagram(ranking: Ranking, methods: Methods) -> Figure:
    """Ranks and scores share their rows if there is room. Otherwise the scores go below, turned on their side."""
    contenders, units = ranking.scores.shape
    names = [wrapped(in_words(ranking.label(name)), 1.5) for name in ranking.scores.index]
    tall = max(_ROW, 0.125 * max(len(name.splitlines()) for name in names)) * contenders
    spare = width() - _MARGINS - _CELL * units
    if spare >= 2:
        figure = Figure((width(), tall + 1.3), layout="constrained")
        ranks, scores = figure.subplots(1, 2, sharey=True, width_ratios=(spare, _CELL * units))
        _draw_scores(scores, ranking, names, turned=False)
    else:
        heights = tall, 0.16 * units
        figure = Figure((width(), sum(heights) + 1.7), layout="constrained")
        ranks, scores = figure.subplots(2, 1, height_ratios=heights)
        _draw_scores(scores, ranking, names, turned=True)
    _draw_ranks(ranks, ranking, names, methods)
    set_titles([ranks, scores], ["Mean rank", "Mean quality (dB)" if scores.texts else "Loss to the best"], inches=2)
    note = "Bars join methods that the tests do not separate." if ranking.groups() else "The tests separate every pair."
    note = note if ranking.is_tested else "There are too few data sets for a test, so this only describes."
    footnote(figure, note if np.isnan(ranking.friedman) else f"Friedman's test: p = {ranking.friedman:.2g}. {note}")
    return figure


def _draw_ranks(axes: Axes, ranking: Ranking, names: Sequence[str], methods: Methods) -> None:
    options, count = looks(methods), len(ranking.ranks)
    for row, (name, rank) in enumerate(ranking.ranks.items()):
        axes.plot([0.5, rank], [row, row], color="0.85", linewidth=0.8)
        axes.plot(rank, row, **options[str(name)], zorder=3)[0].set(markersize=6, linestyle="")
        axes.annotate(f"{rank:.2f}", (rank, row), (5, 0), textcoords="offset points", va="center", fontsize=SMALL)
    for row in range(count, len(ranking.scores)):
        axes.text(1, row, "not ranked", va="center", color="0.4", fontsize=SMALL)
    groups = ranking.groups() if ranking.is_tested else []
    for number, group in enumerate(groups):
        first, last = ranking.ranks.index.get_indexer([group[0], group[-1]])
        place = count * (1.3 + 0.05 * number)
        axes.plot([place, place], [first - 0.2, last + 0.2], color="black", linewidth=2, solid_capstyle="butt")
    axes.set_yticks(range(len(ranking.scores)), names)
    axes.set_ylim(len(names) - 0.5, -0.5)
    axes.set_xticks([tick for tick in MaxNLocator(6, integer=True).tick_values(1, count) if 1 <= tick <= count])
    axes.set(xlim=(0.5, count * (1.32 + 0.05 * len(groups))), xlabel=f"Mean rank over {ranking.units}")
    axes.spines.bottom.set_bounds(1, count)


def _draw_scores(axes: Axes, ranking: Ranking, names: Sequence[str], turned: bool) -> None:
    """With a column for each data set, or, if `turned`, for each contender."""
    losses = (ranking.scores.max() - ranking.scores).to_numpy()
    darkest = float(np.clip(np.nanmax(losses), 1, _DARKEST_DB))
    cell = (width() - _MARGINS) / len(losses) if turned else _CELL
    texts = ranking.texts if cell >= _CELL else ranking.scores.map(typeset, spec="z.0f")
    values, texts = (losses.T, texts.T) if turned else (losses, texts)
    image = heat_map(axes, values, texts if cell >= _NARROW_CELL else None, "viridis_r", 0, darkest)
    units = [wrapped(in_words(name), 1.5) for name in ranking.scores.columns]
    if turned:
        axes.set_yticks(range(len(units)), units)
    below = names if turned else units
    axes.set_xticks(range(len(below)), below, rotation=50, ha="right", va="center", rotation_mode="anchor")
    axes.tick_params(left=False)
    axes.spines[:].set_visible(False)
    beyond = "max" if np.nanmax(losses) > darkest else "neither"
    axes.figure.colorbar(image, ax=axes, label="Loss to the best (dB)", extend=beyond, aspect=30)


@styled()
def gap_map(gaps: pd.DataFrame, method: str, rival: str) -> Figure:
    """`gaps` are in dB, with a row for each gather and a column for each way of shooting."""
    figure = Figure((width(), 0.17 * len(gaps) + 1.0), layout="constrained")
    axes = figure.subplots()
    reach = float(np.clip(np.nanmax(np.abs(gaps.to_numpy())), 1, 15))
    image = heat_map(axes, gaps, gaps.map(typeset, spec="+z.1f"), "RdBu", -reach, reach)
    axes.set_xticks(range(gaps.shape[1]), [wrapped(name, width() / 7) for name in gaps.columns])
    axes.set_yticks(range(len(gaps)), gaps.index)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.set_title(wrapped(f"{method} against {rival}", width() * 0.7))
    figure.colorbar(image, ax=axes, label="Difference in mean quality (dB)", aspect=30)
    return figure


@styled()
def track_map(overview: Overview) -> Figure:
    """Mean quality by method and track, coloured by the loss to the best ranked method of the track."""
    quality = overview.by_track("q_db")
    losses = quality.where(overview.by_track("rank").notna()).max() - quality
    figure = Figure((width(), _ROW * len(quality) + 0.8), layout="constrained")
    axes = figure.subplots()
    texts = quality.map(typeset, spec="z.1f").where(quality.notna(), "")
    image = heat_map(axes, losses, texts, "viridis_r", 0, _DARKEST_DB)
    for row, column in np.argwhere(quality.notna()):
        if overview.is_home(quality.index[row], quality.columns[column]):
            axes.add_patch(Rectangle((column - 0.48, row - 0.44), 0.96, 0.88, fill=False, edgecolor="red"))
    axes.set_xticks(range(quality.shape[1]), quality.columns)
    axes.set_yticks(range(len(quality)), [wrapped(name, 1.5) for name in quality.index])
    for label, method in zip(axes.get_yticklabels(), quality.index, strict=True):
        label.set_fontweight("bold" if method == overview.subject else "normal")
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)
    figure.colorbar(image, ax=axes, label="Loss to the best on the track (dB)", extend="max", aspect=30)
    footnote(figure, "Mean quality in dB. A red frame marks the kind of survey that a method's paper was written for.")
    return figure
