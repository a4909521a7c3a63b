"""Line and scatter plots. Most take a panel for each case, and in it a series for each contender."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from scipy.ndimage import uniform_filter1d

from reports.figures.colours import Methods, looks
from reports.figures.style import legend, log_scale, panel_grid, set_titles, styled, width, wrapped
from reports.plain import Array
from reports.statistics.comparison import mean_interval, pareto_front, realisations
from reports.wording import in_words, quantity

# Arrays by case, then by contender.
Series: TypeAlias = Mapping[str, Mapping[str, Any]]

# Frequencies that hold less than this share of the peak's energy have no quality worth showing.
_BAND_FLOOR = 1e-4


@styled()
def convergence(history: Array, title: str) -> Figure:
    """`history` has rows of (iteration, q_db, misfit, seconds)."""
    figure, (quality, misfit) = panel_grid(2)
    quality.plot(history[:, 0], history[:, 1], ".-", color="#0072B2")
    misfit.plot(history[:, 0], np.maximum(history[:, 2], 1e-8), ".-", color="#0072B2")
    log_scale(misfit, "y")
    quality.set(xlabel="Iteration", ylabel="Quality (dB)")
    misfit.set(xlabel="Iteration", ylabel="Relative misfit to the record")
    set_titles([quality, misfit], ["", ""])
    figure.suptitle(wrapped(in_words(title), width() - 0.4))
    return figure


def by_iteration(histories: Series, methods: Methods) -> Figure:
    """Quality against iteration, from histories as `convergence` takes them."""

    def draw(axes: Axes, history: Array, **look: Any) -> None:
        if len(history) > 1:
            axes.plot(history[:, 0], history[:, 1], markevery=[-1], **look)
        else:
            axes.axhline(history[0, 1], **look).set_marker("")
        axes.xaxis.set_major_locator(MaxNLocator("auto", integer=True))

    return _compare(histories, methods, draw, "Iteration", "Quality (dB)")


def by_clock(histories: Series, methods: Methods) -> Figure:
    """Quality against the method's own time, from histories as `convergence` takes them."""

    def draw(axes: Axes, history: Array, **look: Any) -> None:
        # Each time includes that of putting the estimate together, which varies by more than an iteration may take.
        # No estimate needs longer than a later one, and the last time, which is the trial's score, stays as it is.
        seconds = np.minimum.accumulate(history[::-1, 3])[::-1]
        axes.plot(np.maximum(seconds, 1e-4), history[:, 1], markevery=[-1], **look)
        log_scale(axes, "x")

    return _compare(histories, methods, draw, "Time (s)", "Quality (dB)")


def by_frequency(spectra: Series, methods: Methods) -> Figure:
    """From (3, frequencies) arrays: hertz, the clean data's energy and the error's."""

    def draw(axes: Axes, spectrum: Array, **look: Any) -> None:
        signal, error = uniform_filter1d(spectrum[1:], 1 + spectrum.shape[1] // 80)
        band = signal > _BAND_FLOOR * signal.max()
        quality = 10 * np.log10(signal[band] / np.maximum(error[band], 1e-20 * signal.max()))
        axes.plot(spectrum[0, band], quality, markevery=0.2, **look)

    return _compare(spectra, methods, draw, "Frequency (Hz)", "Quality (dB)")


def by_key(trials: pd.DataFrame, key: str, metric: str = "q_db") -> Figure:
    """The mean score, with its 95% interval, against one column of the trials."""

    def draw(axes: Axes, own: pd.DataFrame, **look: Any) -> None:
        points = {x: mean_interval(realisations(part, metric)) for x, part in own.groupby(key)}
        if not points:  # A method without that key is one level line.
            points = dict.fromkeys(sorted(trials[key].dropna().unique()), mean_interval(realisations(own, metric)))
        mean, half = np.array(list(points.values())).T
        axes.plot(list(points), mean, **look)
        axes.fill_between(list(points), mean - half, mean + half, color=look["color"], alpha=0.15, linewidth=0)

    return _compare(*_split(trials), draw, quantity(key), quantity(metric))


def quality_against_time(trials: pd.DataFrame) -> Figure:
    """Mean quality against mean time, and the Pareto front: the methods that nothing both faster and better beats."""

    def draw(axes: Axes, own: pd.DataFrame, **look: Any) -> None:
        mean, half = mean_interval(realisations(own, "q_db"))
        look.update(linestyle="", markersize=7)
        axes.plot(own.seconds.mean(), mean, **look)
        axes.vlines(own.seconds.mean(), mean - half, mean + half, look["color"])
        log_scale(axes, "x")

    series, methods = _split(trials)
    figure = _compare(series, methods, draw, "Time (s)", "Quality (dB)")
    for axes, contenders in zip(figure.axes, series.values(), strict=True):
        seconds, quality = np.array([(own.seconds.mean(), own.q_db.mean()) for own in contenders.values()]).T
        front = pareto_front(seconds, quality)
        axes.step(seconds[front], quality[front], where="post", color="grey", linewidth=0.8, zorder=0)
    return figure


def decay(magnitudes: Series) -> Figure:
    """Sorted magnitudes, each over its largest."""

    def draw(axes: Axes, values: Array, **look: Any) -> None:
        look.update(marker="")
        axes.plot(100 * np.arange(1, len(values) + 1) / len(values), values, **look)
        log_scale(axes, "y")
        axes.set_ylim(1e-4, 1.5)

    labels = {label: "" for curves in magnitudes.values() for label in curves}
    return _compare(magnitudes, labels, draw, "Share of the values (%)", "Relative magnitude", columns=2)


def time_by_size(sizes: Sequence[int], seconds: Mapping[str, Array]) -> Figure:
    """The time to reduce the rank of one square matrix."""

    def draw(axes: Axes, values: Array, **look: Any) -> None:
        axes.plot(sizes, 1e3 * values, **look)
        log_scale(axes, "x")
        log_scale(axes, "y")

    methods = dict.fromkeys(seconds, "")
    return _compare({"Rank reduction of one frequency slice": seconds}, methods, draw, "Rows and columns", "Time (ms)")


@styled()
def event_decay(events: pd.DataFrame) -> Figure:
    """The residual energy and the coefficients of a pursuit, for each window of the middle receiver."""
    figure, (energy, coefficients) = panel_grid(2)
    receivers = events.receiver.unique()
    for _, window in events[events.receiver == receivers[len(receivers) // 2]].groupby("window"):
        window = window.sort_values("iteration")
        for axes, values in ((energy, window.residual_energy), (coefficients, window.coefficient.abs())):
            axes.plot(window.iteration, values / values.max(), color="#882255", alpha=0.6, linewidth=1)
            log_scale(axes, "y")
    energy.set(xlabel="Iteration", ylabel="Relative residual energy")
    coefficients.set(xlabel="Iteration", ylabel="Relative coefficient")
    set_titles([energy, coefficients], ["", ""])
    figure.suptitle("A line for each window")
    return figure


def _split(trials: pd.DataFrame) -> tuple[Series, Methods]:
    scored = trials[trials.status == "ok"]
    series = {
        str(case): {str(contender): own for contender, own in part.groupby("contender", sort=False)}
        for case, part in scored.groupby("case", sort=False)
    }
    return series, dict(zip(scored.contender, scored.method, strict=True))


@styled()
def _compare(series: Series, methods: Methods, draw: Callable[..., None], x: str, y: str, columns: int = 3) -> Figure:
    figure, axes = panel_grid(len(series), columns)
    options = looks(methods)
    for panel, contenders in zip(axes, series.values(), strict=True):
        for contender, values in contenders.items():
            draw(panel, values, label=contender, gid="series", **options[contender])
        panel.set(xlabel=x, ylabel=y)
        panel.grid()
    set_titles(axes, list(series))
    legend(figure, axes)
    return figure
