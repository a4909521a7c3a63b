"""Figures of the rows of limits.csv, and of the trials behind them."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator, NullLocator

from reports.limit_tables import short
from reports.limits import Axis
from reports.style import legend, log_scale, looks, panel_grid, quantity, styled, wrapped

_ROUND_RATIOS = np.array([1, 1.5, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64])


@styled()
def bars(limits: pd.DataFrame, axis: Axis) -> Figure:
    """A panel for each case. A bar covers the values that pass."""
    contenders, look = list(limits.contender.unique()), looks(dict(zip(limits.contender, limits.method, strict=True)))
    cases = limits.groupby("case", sort=False)
    size = (2.7, 0.75 + 0.22 * len(contenders))
    margin = 2.2 if len(cases) < 3 else 1.0
    figure, axes = panel_grid(len(cases), 4, size, margin, sharex=True, sharey=True)
    for panel, (case, own) in zip(axes, cases, strict=True):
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
            label.set(ha="left" if side > 0 else "right", va="center", fontsize=8)
        panel.set_title(wrapped(f"{case}, {own.threshold_db.iloc[0]:g} dB", 34))
        panel.set_yticks(range(len(contenders)), [wrapped(name, 30) for name in contenders])
        panel.set_ylim(len(contenders) - 0.5, -0.5)
        _scale(panel, "x", axis, most=6)
        panel.set_xlim(axis.low, axis.high)
        panel.grid(axis="x")
        panel.set_axisbelow(True)
    notes = "Whiskers: 95% intervals."
    if any(limits.bound_by == "iterations"):
        notes += " Hatched*: more iterations go further."
    if not limits.monotonic.all():
        notes += " ~: not monotonic."
    figure.supxlabel(f"{quantity(limits.over.iloc[0])} at which the median still passes\n{notes}", fontsize=9)
    return figure


@styled()
def scores(trials: pd.DataFrame, over: str, axis: Axis, limits: pd.DataFrame | None) -> Figure:
    """A panel for each case. The line joins the medians of the trials with as many iterations as the limit had."""
    look = looks(dict(zip(trials.contender, trials.method, strict=True)))
    final = {} if limits is None else limits.set_index(["contender", "case"]).doublings.to_dict()
    cases = trials.groupby("case", sort=False)
    figure, axes = panel_grid(len(cases), margin=1.8, sharex=True)
    for panel, (case, of_case) in zip(axes, cases, strict=True):
        for contender, own in of_case.dropna(subset="q_db").groupby("contender", sort=False):
            counted = own.doublings == final.get((contender, case), 0)
            points = {"marker": look[contender]["marker"], "color": look[contender]["color"], "linestyle": ""}
            panel.plot(own[over][counted], own.q_db[counted], alpha=0.6, markersize=3, **points)
            panel.plot(own[over][~counted], own.q_db[~counted], markerfacecolor="none", markersize=5, **points)
            medians = own[counted].groupby(over).q_db.median()
            panel.plot(medians, label=contender, gid="series", linewidth=0.9, markersize=3, **look[contender])
        panel.axhline(of_case.threshold_db.iloc[0], color="black", linewidth=0.8, linestyle="--")
        panel.set(title=wrapped(str(case)), xlabel=quantity(over), ylabel=quantity("q_db"))
        _scale(panel, "x", axis)
        panel.grid()
    legend(figure, axes)
    hollow = " Hollow: with more or fewer iterations." if any(trials.doublings) else ""
    figure.supxlabel(f"Dashed: the threshold.{hollow}", fontsize="small")
    return figure


@styled()
def curve(limits: pd.DataFrame, key: str, axis: Axis) -> Figure:
    """The limit of each `series` against the swept `key`."""
    figure, (axes,) = panel_grid(1, margin=1.6)
    look = looks(dict(zip(limits.series, limits.method, strict=True)))
    for name, own in limits.sort_values(key).groupby("series", sort=False):
        colour = look[name]["color"]
        axes.plot(own[key], own.limit, label=name, gid="series", **look[name])
        axes.fill_between(
            own[key], own.low.fillna(own.limit), own.high.fillna(own.limit), color=colour, alpha=0.2, lw=0
        )
        bound, beyond = (own[own.bound_by == cause] for cause in ("iterations", "range"))
        arrow = "^" if own.passes.iloc[0] == "below" else "v"
        axes.plot(bound[key], bound.limit, arrow, color=colour, markersize=10, markeredgecolor="white")
        axes.plot(beyond[key], beyond.limit, look[name]["marker"], color=colour, markerfacecolor="white")
    axes.set(xlabel=quantity(key), ylabel=quantity(limits.over.iloc[0]), title="The limit, with its 95% interval")
    if (limits[key] % 1 == 0).all():
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    if limits.limit.max() > 4 * limits.limit.min():
        _scale(axes, "y", axis)
    axes.grid()
    legend(figure, [axes])
    figure.supxlabel("Arrowheads: more iterations go further. Hollow: at the end of the range.", fontsize="small")
    return figure


def _scale(axes: Axes, which: str, axis: Axis, most: int = 12) -> None:
    if not axis.log:
        return
    log_scale(axes, which)
    ticks = _ROUND_RATIOS[(axis.low <= _ROUND_RATIOS) & (axis.high >= _ROUND_RATIOS)]
    if len(ticks) > 2 and axis.low >= 1 and axis.high <= 100:
        along = getattr(axes, f"{which}axis")
        along.set_ticks(ticks if len(ticks) <= most else ticks[::2])
        along.set_minor_locator(NullLocator())
