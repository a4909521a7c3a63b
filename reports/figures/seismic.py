"""Pictures of gathers and firing times."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from PIL import Image

from reports.figures import style
from reports.figures.style import styled
from reports.plain import Array
from reports.wording import in_words

# A panel's image is no finer than this, in dots an inch, which is what journals ask for.
_FINEST = 300
# The gains that error panels may be given unasked. Gathers are stored to three figures, so more would show rounding.
_GAINS = np.array([1, 2, 5, 10, 20, 50, 100])
_SPECTRUM_RANGE_DB = 60
_SOURCE_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#332288", "#999933")


@dataclass(frozen=True)
class Gather:
    """Versions of one gather, each (traces, samples), by title. The first of `panels` sets the clip.

    Attributes:
        dt: seconds a sample.
        axis: what a trace is, such as `Shot`.
        errors: more panels, which are shown with a gain.
        sources: (traces,) the source of each, if the traces of several lie side by side.
    """

    panels: Mapping[str, Array]
    dt: float
    axis: str
    errors: Mapping[str, Array] = field(default_factory=dict)
    sources: Array | None = None

    @property
    def seams(self) -> Array:
        """The traces at which the next source begins."""
        return np.flatnonzero(np.diff([] if self.sources is None else self.sources)) + 1


@styled()
def panels(
    gather: Gather, title: str, clip: float = 99.0, time_gain: float = 0.0, error_gain: float | None = None
) -> Figure:
    """All versions side by side, on one symmetric clip.

    Args:
        clip: the percentile of the first panel's magnitudes at which the grey scale ends.
        time_gain: every panel is multiplied by time to this power.
        error_gain: the factor on the errors. By default, the round one that best shows the smallest of them.
    """
    samples = next(iter(gather.panels.values())).shape[1]
    ramp = (np.arange(1, samples + 1, dtype=np.float32) / samples) ** time_gain
    shown = {name: values * ramp for name, values in gather.panels.items()}
    errors = {name: values * ramp for name, values in gather.errors.items()}
    level = _level(next(iter(shown.values())), clip) or 1.0
    notes = [f"Clipped at percentile {clip:g} of (a)."]
    if time_gain:
        notes.append("Gained by t." if time_gain == 1 else f"Gained by t to the power {time_gain:g}.")
    if errors:
        smallest = min(_level(values, clip) for values in errors.values())
        gain = error_gain or max(_GAINS[_GAINS * smallest <= level], default=1)
        suffix = "" if gain == 1 else f" ×{gain:g}"
        shown |= {name + suffix: gain * values for name, values in errors.items()}
    scaled = replace(gather, panels={name: values / level for name, values in shown.items()})
    return _sections(scaled, title, notes, "Amplitude / clip", {"cmap": "gray", "vmin": -1, "vmax": 1})


def with_difference(gather: Gather, title: str, of: str = "clean", name: str = "error") -> Figure:
    """`panels`, and one more for the panel `of` less the deblended one."""
    return panels(replace(gather, errors={name: gather.panels[of] - gather.panels["deblended"]}), title)


@styled()
def spectra(gather: Gather, title: str) -> Figure:
    """The f-k spectrum of each panel and error, in decibels below the first panel's peak."""
    from reports.figures.leakage import fk_power  # SciPy's windows are slow to import.

    versions = {**gather.panels, **gather.errors}
    powers = [fk_power(np.split(values, gather.seams)) for values in versions.values()]
    floor = (powers[0].max() or 1.0) * 10 ** (-_SPECTRUM_RANGE_DB / 10)
    count = 1 + np.flatnonzero(powers[0].max(axis=0) >= floor).max(initial=1)
    step = 1 / (next(iter(versions.values())).shape[1] * gather.dt)
    images = [10 * np.log10(np.maximum(power[:, :count] / floor, 1)) - _SPECTRUM_RANGE_DB for power in powers]
    half = 0.5 / len(images[0])
    look = {"cmap": "magma", "vmin": -_SPECTRUM_RANGE_DB, "vmax": 0}
    look["extent"] = (-0.5 - half, 0.5 - half, (count - 0.5) * step, -0.5 * step)
    labels = "k (cycles/trace)", "Frequency (Hz)", "Power (dB)"
    note = "f-k spectra, relative to the peak of (a)."
    figure, axes = _image_grid(dict(zip(versions, images, strict=True)), title, note, labels, look)
    for panel in axes:
        panel.set_xticks([-0.3, 0, 0.3], ["−0.3", "0", "0.3"])
    return figure


@styled()
def similarity(gather: Gather, pseudo: Array, title: str) -> Figure:
    """The local similarity of each panel, an estimate, to the noise that it removes from `pseudo`."""
    from reports.figures.leakage import local_similarity

    # Nothing is removed from a shot that was not recorded.
    recorded = pseudo.any(axis=1, keepdims=True)

    def of(estimate: Array) -> Array:
        signal, noise = (np.split(values * recorded, gather.seams) for values in (estimate, pseudo - estimate))
        return np.concatenate(list(map(local_similarity, signal, noise)))

    maps = replace(gather, panels={name: of(values) for name, values in gather.panels.items()})
    notes = ["Local similarity of each result and the noise that it removed. What (a) shows is there by chance."]
    return _sections(maps, title, notes, "Local similarity", {"cmap": "viridis", "vmin": 0, "vmax": 1})


@styled()
def firing_times(times: Array, vessel: Array, record_length: float) -> Figure:
    """Each shot's record as a bar on the survey's clock, and the interval before each shot."""
    figure, (clock, intervals) = style.panel_grid(2)
    for number, colour in zip(np.unique(vessel), cycle(_SOURCE_COLOURS)):
        shots = np.flatnonzero((vessel == number) & ~np.isnan(times))
        clock.vlines(shots, times[shots], times[shots] + record_length, colour)
        in_turn = shots[np.argsort(times[shots])]
        label = f"source {number + 1}"
        intervals.plot(in_turn[1:], np.diff(times[in_turn]), ".", color=colour, label=label, gid="series")
    missing = np.flatnonzero(np.isnan(times))
    if len(missing):
        clock.plot(missing, np.zeros(len(missing)), "kx", markersize=3, label="not fired", gid="series")
    intervals.axhline(record_length, color="grey", linestyle="--", label="record length", gid="series")
    clock.set(xlabel="Shot index", ylabel="Survey clock (s)")
    clock.invert_yaxis()
    intervals.set(xlabel="Shot index", ylabel="Interval (s)", ylim=0)
    style.set_titles([clock, intervals], ["Each shot's record", "Time since that source last fired"])
    style.legend(figure, [intervals, clock])
    return figure


def _level(values: Array, percentile: float) -> float:
    magnitudes = np.abs(values)
    return float(np.percentile(magnitudes, percentile)) or float(magnitudes.max())


def _sections(gather: Gather, title: str, notes: Sequence[str], scale: str, look: Mapping[str, Any]) -> Figure:
    """The panels against trace and time, with a line between one source's traces and the next's."""
    traces, samples = next(iter(gather.panels.values())).shape
    extent = (-0.5, traces - 0.5, (samples - 0.5) * gather.dt, -0.5 * gather.dt)
    if len(gather.seams):
        notes = [*notes, f"The {len(gather.seams) + 1} sources lie side by side."]
    labels = f"{gather.axis} index", "Time (s)", scale
    figure, axes = _image_grid(gather.panels, title, " ".join(notes), labels, {**look, "extent": extent})
    for panel in axes:
        for seam in gather.seams:
            panel.axvline(seam - 0.5, color="#E69F00", linewidth=0.8)
    return figure


def _image_grid(
    images: Mapping[str, Array], title: str, note: str, labels: tuple[str, str, str], look: Mapping[str, Any]
) -> tuple[Figure, list[Axes]]:
    """Lettered panels on one colour scale. `labels` are those of x, y and that scale.

    They are placed by hand, in inches: a layout engine takes seconds over a dozen panels.
    """
    width, count = style.width(), len(images)
    rows, columns = style.even_rows(count, 2 if style.is_narrow() else 5)
    left, right, gap = 0.53, 0.66, 0.08
    across = (width - left - right + gap) / columns - gap
    up = min(across * 1.8, 2.6) if rows <= 2 else across * 1.4
    titles = [style.wrapped(name, across) for name in style.lettered(list(images))]
    title, note = style.wrapped(in_words(title), width - 0.4), style.wrapped(note, width)
    pitch = up + 0.1 + style.LINE * max(len(name.splitlines()) for name in titles)
    bottom = 0.45 + style.LINE * len(note.splitlines())
    height = bottom + pitch * rows + 0.05 + style.LINE * len(title.splitlines())
    figure, axes = Figure((width, height)), []

    def place(x: float, y: float, wide: float, tall: float) -> Axes:
        return figure.add_axes((x / width, y / height, wide / width, tall / height))

    for number, (name, values) in enumerate(zip(titles, images.values(), strict=True)):
        row, column = divmod(number, columns)
        panel = place(left + (across + gap) * column, bottom + pitch * (rows - 1 - row), across, up)
        image = panel.imshow(_resampled(values, across, up), aspect="auto", interpolation_stage="data", **look)
        panel.set(title=name, xlabel=labels[0], ylabel=labels[1])
        panel.spines[:].set_visible(True)
        panel.xaxis.set_visible(row == rows - 1)
        panel.yaxis.set_visible(column == 0)
        axes.append(panel)
    scale = place(width - right + gap, bottom + pitch * (rows - 1), 0.07, up)
    figure.colorbar(image, cax=scale, label=labels[2], ticks=np.linspace(look["vmin"], look["vmax"], 3))
    figure.suptitle(title, y=1 - 0.04 / height)
    figure.supxlabel(note, y=0.04 / height, fontsize=style.SMALL)
    return figure, axes


def _resampled(values: Array, across: float, up: float) -> Array:
    """Time down, and no finer than a panel of these inches can print."""
    traces, samples = values.shape
    size = min(traces, round(across * _FINEST)), min(samples, round(up * _FINEST))
    return np.asarray(
        Image.fromarray(np.ascontiguousarray(values.T, np.float32)).resize(size, Image.Resampling.BICUBIC)
    )
