"""Phase-transition maps and their frontiers, drawn."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle
from matplotlib.ticker import MaxNLocator

from reports.figures.colours import Methods, looks
from reports.figures.style import (
    footnote,
    heat_map,
    label_cells,
    legend,
    panel_grid,
    panel_width,
    set_titles,
    styled,
)
from reports.plain import typeset
from reports.statistics.phase import PhaseMap
from reports.wording import quantity

# A cell needs this many inches across for its number, and a map may have this many rows of them.
_NUMBER_INCHES, _MOST_NUMBERED_ROWS = 0.25, 14
# For what bounds a point of the frontier: its marker, where None is an arrowhead, and what the figure says of it.
_MARKS = {
    "iterations": (None, "Arrowheads: the method goes further with twice the iterations"),
    "method": ("s", "Squares: twice the iterations do not help"),
}


@styled()
def maps(series: Mapping[str, PhaseMap], column: str) -> Figure:
    """A panel for each series, of its cells' `probability` or `mean`, under its frontier."""
    figure, axes = panel_grid(len(series), 2 if len(series) == 4 else 3)
    values, goal = pd.concat([phase.cells[column] for phase in series.values()]), next(iter(series.values())).goal
    low, high = (0, 1) if column == "probability" or values.isna().all() else (values.min(), values.max())
    spec = "z.0f" if column == "mean" and goal.metric.endswith("_db") else ".2g"
    for panel, phase in zip(axes, series.values(), strict=True):
        shown, faults = (_laid_out(phase, name) for name in (column, "faults"))
        room = max(int((panel_width(panel) - 0.4) / _NUMBER_INCHES), 2)
        numbered = shown.shape[1] <= room and len(shown) <= _MOST_NUMBERED_ROWS
        texts = shown.map(typeset, spec=spec) if numbered else None
        image = heat_map(panel, shown, texts, "cividis", low, high, origin="lower")
        for text, value in zip(panel.texts, shown.to_numpy().flat, strict=False):
            # The cell's own colour dims the frontier where it runs behind the number.
            text.set_bbox({"facecolor": image.to_rgba(value), "alpha": 0.7 * np.isfinite(value), "lw": 0, "pad": 0.5})
        for row, step in np.argwhere(faults > 0):
            hatched = Rectangle((step - 0.5, row - 0.5), 1, 1, fill=False, hatch="xxx", edgecolor="0.6", linewidth=0)
            panel.add_patch(hatched)
        label_cells(panel.xaxis, phase.steps[phase.x], room)
        label_cells(panel.yaxis, phase.steps[phase.y], _MOST_NUMBERED_ROWS)
        _draw_frontier(panel, phase, in_cells=True, color="#EE3377", marker="o", markersize=3)
        panel.set(xlabel=quantity(phase.x), ylabel=quantity(phase.y))
    set_titles(axes, list(series))
    label = f"Share of trials that pass {goal.words}" if column == "probability" else f"{quantity(goal.metric)}, mean"
    figure.colorbar(image, ax=axes, label=label, aspect=8 * figure.get_figheight())
    note = f"Line: where half the trials pass {goal.words}, with its 95% band.{_marks(series)}"
    if any(phase.cells.faults.any() for phase in series.values()):
        note += " Hatched: trials crashed, ran out of time or were refused, and count as failures."
    if any(_laid_out(phase, "trials").isna().any(axis=None) for phase in series.values()):
        note += " Blank: the method does not apply, or was not run."
    footnote(figure, note)
    return figure


@styled()
def frontiers(series: Mapping[str, PhaseMap], methods: Methods) -> Figure:
    """Every series' frontier on one pair of axes."""
    figure, (axes,) = panel_grid(1)
    for (name, phase), look in zip(series.items(), looks(methods).values(), strict=True):
        _draw_frontier(axes, phase, in_cells=False, label=name, gid="series", **look)
    axes.set(xlabel=quantity(phase.x), ylabel=quantity(phase.y))
    set_titles([axes], [f"Where half the trials pass {phase.goal.words}, with 95% bands"])
    for axis, key in ((axes.xaxis, phase.x), (axes.yaxis, phase.y)):
        if phase.trials[key].dtype.kind in "iu":
            axis.set_major_locator(MaxNLocator(8, integer=True))
    axes.grid()
    legend(figure, [axes])
    footnote(figure, _marks(series).strip())
    return figure


def _laid_out(phase: PhaseMap, column: str) -> pd.DataFrame:
    cells = phase.cells.pivot(index=phase.y, columns=phase.x, values=column)
    return cells.reindex(index=phase.steps[phase.y], columns=phase.steps[phase.x]).astype(float)


def _marks(series: Mapping[str, PhaseMap]) -> str:
    found = {bound_by for phase in series.values() for bound_by in phase.frontier.bound_by}
    notes = "".join(f" {words}." for bound_by, (_, words) in _MARKS.items() if bound_by in found)
    if any((phase.frontier.edge == "beyond").any() for phase in series.values()):
        notes += " Hollow: it passes to the edge of the grid."
    if any((~phase.frontier.narrowed & (phase.frontier.edge == "")).any() for phase in series.values()):
        notes += " Where no trials lie between the cells, the line may be anywhere in its band."
    return notes


def _draw_frontier(axes: Axes, phase: PhaseMap, in_cells: bool, **look: Any) -> None:
    if not phase.along:
        return
    frontier, steps = phase.frontier, phase.steps[phase.along]
    across = np.arange(len(frontier)) if in_cells else frontier[phase.across].to_numpy()
    middle, low, high = frontier[["frontier", "low", "high"]].to_numpy(float).T
    if in_cells:
        middle, low, high = (np.interp(values, steps, range(len(steps))) for values in (middle, low, high))
    order = 1 if phase.along == phase.y else -1
    bound = (frontier.edge == "beyond").to_numpy()
    axes.plot(*(across, middle)[::order], **look)
    axes.plot(*(across[bound], middle[bound])[::order], look["marker"], color=look["color"], markerfacecolor="white")
    arrow = ("^v" if order == 1 else "><")[not phase.falls]
    for bound_by, (marker, _) in _MARKS.items():
        marked = (frontier.bound_by == bound_by).to_numpy()
        points = (across[marked], middle[marked])[::order]
        axes.plot(*points, marker or arrow, color=look["color"], markersize=7, markeredgecolor="white")
    fill = axes.fill_between if order == 1 else axes.fill_betweenx
    fill(across, low, high, color=look["color"], alpha=0.3, linewidth=0)
