"""A ranking as a critical-difference diagram, beside the scores that it rests on."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from reports.ranking import Ranking
from reports.style import Methods, looks, styled, wrapped

# Losses beyond this share the darkest colour, or pseudo-deblending would take up the whole scale.
_DARKEST_DB = 15.0


@styled()
def diagram(ranking: Ranking, methods: Methods) -> Figure:
    """The two panels share their rows, a contender to each, so that the names are written once."""
    rows, columns = ranking.scores.shape
    widths = 4.0, 0.55 * columns + 0.3
    figure = Figure((sum(widths) + 2.6, 0.32 * rows + 1.7), layout="constrained")
    ranks, scores = figure.subplots(1, 2, sharey=True, width_ratios=widths)
    _draw_scores(scores, ranking)
    _draw_ranks(ranks, ranking, methods)
    return figure


def _draw_ranks(axes: Axes, ranking: Ranking, methods: Methods) -> None:
    options, count = looks(methods), len(ranking.ranks)
    for row, (name, rank) in enumerate(ranking.ranks.items()):
        axes.plot([0.5, rank], [row, row], color="0.85", linewidth=0.8)
        axes.plot(rank, row, **options[str(name)], zorder=3)[0].set(markersize=8, linestyle="")
        axes.annotate(f"{rank:.2f}", (rank, row), (7, 0), textcoords="offset points", va="center", fontsize=8)
    for row in range(count, len(ranking.scores)):
        axes.text(1, row, "not ranked", va="center", color="0.4", fontsize=8)
    groups = ranking.groups()
    for number, group in enumerate(groups):
        first, last = ranking.ranks.index.get_indexer([group[0], group[-1]])
        place = count * (1.17 + 0.035 * number)
        axes.plot([place, place], [first - 0.2, last + 0.2], color="black", linewidth=2.5, solid_capstyle="butt")
    axes.set_yticks(range(len(ranking.scores)), [wrapped(ranking.label(name), 30) for name in ranking.scores.index])
    axes.set_xticks([tick for tick in MaxNLocator(12, integer=True).tick_values(1, count) if 1 <= tick <= count])
    axes.set(xlim=(0.5, count * (1.19 + 0.035 * len(groups))), xlabel=f"Mean rank over {ranking.units}")
    axes.spines.bottom.set_bounds(1, count)
    friedman = "" if np.isnan(ranking.friedman) else f"Friedman p = {ranking.friedman:.2g}. "
    axes.set_title(friedman + ("Bars join those not separated" if groups else "Every pair is separated"))


def _draw_scores(axes: Axes, ranking: Ranking) -> None:
    losses = (ranking.scores.max() - ranking.scores).to_numpy()
    darkest = float(np.clip(np.nanmax(losses), 1, _DARKEST_DB))
    image = axes.imshow(losses, "viridis_r", aspect="auto", vmin=0, vmax=darkest)
    for (row, column), loss in np.ndenumerate(losses):
        text = ranking.text(ranking.scores.index[row], ranking.scores.columns[column])
        colour = "white" if loss > 0.45 * darkest else "black"
        axes.text(column, row, text, ha="center", va="center", color=colour, fontsize=8)
    names = [wrapped(name, 24) for name in ranking.scores.columns]
    axes.set_xticks(range(len(names)), names, rotation=35, ha="right", rotation_mode="anchor")
    axes.set_title("Mean quality (dB)")
    axes.tick_params(left=False)
    axes.spines[:].set_visible(False)
    beyond = "max" if np.nanmax(losses) > darkest else "neither"
    axes.figure.colorbar(image, ax=axes, label="Loss to the best (dB)", extend=beyond, aspect=30)
