"""Figures of the rows of limits.csv, and of the trials behind them."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator

from reports.figures.colours import looks
from reports.figures.style import (
    SMALL,
    footnote,
    legend,
    log_scale,
    panel_grid,
    panel_width,
    set_titles,
    styled,
    wrapped,
)
from reports.statistics.goal import threshold_in_words
from reports.statistics.limits import Axis
from reports.tables.limits import short
from reports.wording import in_words, noun, quantity

_ROUND_RATIOS = np.array([1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64])


@styled()
def bars(limits: pd.DataFrame, axis: Axis) -> Figure:
    """A panel for each case. A bar covers the values that pass."""
    contenders, look = list(limits.contender.unique()), looks(dict(zip(limits.contender, limits.method, strict=True)))
    cases = limits.groupby("case", sort=False)
    names = [wrapped(in_words(name), 1.1) for name in contenders]
    lines = max(len(name.splitlines()) for name in names)
    figure, axes = panel_grid(len(cases), 4, 0.7 + (0.05 + 0.11 * lines) * len(names), sharex=True, sharey=True)
    for panel, (_, own) in zip(axes, cases, strict=True):
        for row in own.itertuples():
            at, colour = contenders.index(row.contender), look[row.contender]["color"]
            side, start = (1, axis.low) if row.passes == "below" else (-1, axis.high)
            hatch = {"hatch": "////", "facecolor": "white"} if row.bound_by == "iterations" else {"facecolor": colour}
            if not np.isnan(row.limit):
                panel.barh(at, row.limit - start, 0.7, start, edgecolor=colour, **hatch)
                ends = np.nan_to_num([row.low, row.high], nan=row.limit)
                panel.plot(ends, [at, at], "|-", color="black", linewidth=1, markersize=4, clip_on=False)
            tip = start if np.isnan(row.limit) else ends[(side + 1) // 2]
            label = panel.annotate(
                short(row), (tip, at), (3 * side, 0), textcoords="offset points", annotation_clip=False
            )
            label.set(ha="left" if side > 0 else "right", va="center", fontsize=SMALL)
        panel.set_yticks(range(len(names)), names)
        panel.set_ylim(len(contenders) - 0.5, -0.5)
        _scale(panel, "x", axis)
        panel.set_xlim(axis.low, axis.high)
        panel.grid(axis="x")
        panel.set_axisbelow(True)
    set_titles(axes, [f"{case}, {threshold_in_words(*own[['metric', 'threshold_db']].iloc[0])}" for case, own in cases])
    columns = len({panel.get_position().x0 for panel in axes})
    for panel in axes[-columns:]:
        panel.set_xlabel(wrapped(quantity(limits.over.iloc[0]), panel_width(panel) + 0.2))
    notes = f"Bars: where the median {noun(limits.metric.iloc[0])} passes the threshold. Whiskers: 95% intervals."
    if any(limits.bound_by == "iterations"):
        notes += " Hatched*: more iterations go further."
    if not limits.monotonic.all():
        notes += " ~: not monotonic."
    footnote(figure, notes)
    return figure


@styled()
def scores(trials: pd.DataFrame, over: str, metric: str, axis: Axis, limits: pd.DataFrame | None) -> Figure:
    """A panel for each case. The line joins the medians of the trials with as many iterations as the limit had."""
    look = looks(dict(zip(trials.contender, trials.method, strict=True)))
    final = {} if limits is None else limits.set_index(["contender", "case"]).doublings.to_dict()
    cases = trials.groupby("case", sort=False)
    figure, axes = panel_grid(len(cases), sharex=True)
    for panel, (case, of_case) in zip(axes, cases, strict=True):
        for contender, own in of_case.dropna(subset=metric).groupby("contender", sort=False):
            counted = own.doublings == final.get((contender, case), 0)
            points = {"marker": look[contender]["marker"], "color": look[contender]["color"], "linestyle": ""}
            panel.plot(own[over][counted], own[metric][counted], alpha=0.6, markersize=3, **points)
            panel.plot(own[over][~counted], own[metric][~counted], markerfacecolor="none", markersize=5, **points)
            medians = own[counted].groupby(over)[metric].median()
            panel.plot(medians, label=contender, gid="series", linewidth=0.9, markersize=3, **look[contender])
        panel.axhline(of_case.threshold_db.iloc[0], color="black", linewidth=0.8, linestyle="--")
        panel.set(xlabel=quantity(over), ylabel=quantity(metric))
        _scale(panel, "x", axis)
        panel.grid()
    set_titles(axes, [str(case) for case, _ in cases])
    legend(figure, axes)
    hollow = " Hollow: with more or fewer iterations." if any(trials.doublings) else ""
    footnote(figure, f"Dashed: the threshold.{hollow}")
    return figure


@styled()
def curve(limits: pd.DataFrame, key: str, axis: Axis) -> Figure:
    """The limit of each `series` against the swept `key`."""
    figure, (axes,) = panel_grid(1)
    look = looks(dict(zip(limits.series, limits.method, strict=True)))
    for name, own in limits.sort_values(key).groupby("series", sort=False):
        colour = look[name]["color"]
        axes.plot(own[key], own.limit, label=name, gid="series", **look[name])
        axes.fill_between(
            own[key], own.low.fillna(own.limit), own.high.fillna(own.limit), color=colour, alpha=0.2, lw=0
        )
        bound, beyond = (own[own.bound_by == cause] for cause in ("iterations", "range"))
        arrow = "^" if own.passes.iloc[0] == "below" else "v"
        axes.plot(bound[key], bound.limit, arrow, color=colour, markersize=8, markeredgecolor="white")
        axes.plot(beyond[key], beyond.limit, look[name]["marker"], color=colour, markerfacecolor="white")
    axes.set(xlabel=quantity(key), ylabel=quantity(limits.over.iloc[0]), title="The limit, with its 95% interval")
    if (limits[key] % 1 == 0).all():
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if limits.limit.max() > 4 * limits.limit.min():
        _scale(axes, "y", axis)
    axes.grid()
    legend(figure, [axes])
    footnote(figure, "Arrowheads: more iterations go further. Hollow: at the end of the range.")
    return figure


def _scale(axes: Axes, which: str, axis: Axis) -> None:
    if not axis.log:
        return
    log_scale(axes, which)
    ticks = _ROUND_RATIOS[(axis.low <= _ROUND_RATIOS) & (axis.high >= _ROUND_RATIOS)]
    if len(ticks) > 2 and axis.low >= 1 and axis.high <= 100:
        along = getattr(axes, f"{which}axis")
        crowded = which == "x" and panel_width(axes) < 0.2 * len(ticks)
        along.set_ticks(np.intersect1d(ticks, 2 ** np.arange(7)) if crowded else ticks)
        along.set_minor_locator(NullLocator())
