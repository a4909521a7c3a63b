"""Where one method wins and loses against another."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from reports.plain import typeset
from reports.style import SMALL, styled, width, wrapped


@styled()
def gap_map(gaps: pd.DataFrame, method: str, rival: str) -> Figure:
    """`gaps` are in dB, with a row for each gather and a column for each way of shooting."""
    figure = Figure((width(), 0.17 * len(gaps) + 1.0), layout="constrained")
    axes = figure.subplots()
    reach = float(np.clip(np.nanmax(np.abs(gaps.to_numpy())), 1, 15))
    image = axes.imshow(gaps, "RdBu", aspect="auto", vmin=-reach, vmax=reach)
    for (row, column), gap in np.ndenumerate(gaps.to_numpy()):
        colour = "white" if abs(gap) > 0.6 * reach else "black"
        axes.text(column, row, typeset(gap, "+z.1f"), ha="center", va="center", color=colour, fontsize=SMALL)
    axes.set_xticks(range(gaps.shape[1]), [wrapped(name, width() / 7) for name in gaps.columns])
    axes.set_yticks(range(len(gaps)), gaps.index)
    axes.tick_params(length=0)
    axes.spines[:].set_visible(False)
    axes.set_title(wrapped(f"{method} against {rival}", width() * 0.7))
    figure.colorbar(image, ax=axes, label="Difference in mean quality (dB)", aspect=30)
    return figure
