"""Pictures of gathers and firing times."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from PIL import Image

from reports.style import Array, panel_grid, styled, wrapped

_CLIP_PERCENTILE = 99
_PANEL, _DOTS_AN_INCH = (1.88, 3.05), 120


@dataclass(frozen=True)
class Gather:
    """Versions of one gather, each (traces, samples), by title. The first sets the clip.

    Attributes:
        dt: seconds a sample.
        axis: what a trace is, such as `Shot`.
    """

    panels: Mapping[str, Array]
    dt: float
    axis: str

    @property
    def clip(self) -> float:
        magnitudes = np.abs(next(iter(self.panels.values())))
        return float(np.percentile(magnitudes, _CLIP_PERCENTILE)) or float(magnitudes.max()) or 1.0


@styled()
def panels(gather: Gather, title: str, columns: int = 6) -> Figure:
    """All versions side by side, on one symmetric clip."""
    count, clip = len(gather.panels), gather.clip
    rows = -(-count // columns)
    columns = -(-count // rows)
    # Placed by hand, in inches: a layout engine takes seconds over a dozen panels.
    width, height = 0.7 + 2.0 * columns + 1.1, 0.35 + 3.5 * rows + 0.5
    figure = Figure((width, height))

    def place(left: float, bottom: float, across: float, up: float) -> Axes:
        return figure.add_axes((left / width, bottom / height, across / width, up / height))

    for number, name in enumerate(gather.panels):
        row, column = divmod(number, columns)
        axes = place(0.7 + 2.0 * column, 0.5 + 3.5 * (rows - 1 - row), *_PANEL)
        image = _show(axes, name, gather, clip)
        axes.set(xlabel=f"{gather.axis} index", ylabel="Time (s)")
        axes.xaxis.set_visible(number + columns >= count)
        axes.yaxis.set_visible(column == 0)
    figure.colorbar(image, cax=place(width - 1.1, height / 2 - 1.3, 0.12, 2.5), label="Amplitude")
    figure.suptitle(wrapped(title, round(11 * width)), y=1 - 0.06 / height)
    return figure


def with_difference(gather: Gather, title: str, of: str = "clean", name: str = "difference") -> Figure:
    """`panels`, and one more for the panel `of` less the deblended one."""
    difference = gather.panels[of] - gather.panels["deblended"]
    return panels(replace(gather, panels={**gather.panels, name: difference}), title)


@styled()
def firing_times(times: Array, vessel: Array, record_length: float) -> Figure:
    """Each shot's record as a bar on the survey's clock, and the interval before each shot."""
    figure, (clock, intervals) = panel_grid(2, size=(4.6, 3.4), margin=0.6)
    for number, colour in zip(
        np.unique(vessel), ["#0072B2", "#D55E00", "#009E73", "#CC79A7"] * len(vessel), strict=False
    ):
        shots = np.flatnonzero((vessel == number) & ~np.isnan(times))
        clock.vlines(shots, times[shots], times[shots] + record_length, colour, label=f"source {number + 1}")
        in_turn = shots[np.argsort(times[shots])]
        intervals.plot(in_turn[1:], np.diff(times[in_turn]), ".", color=colour)
    missing = np.flatnonzero(np.isnan(times))
    if len(missing):
        clock.plot(missing, np.zeros(len(missing)), "kx", markersize=3, label="not fired")
    intervals.axhline(record_length, color="grey", linestyle="--", label="record length")
    clock.set(xlabel="Shot index", ylabel="Survey clock (s)", title="Each shot's record")
    clock.invert_yaxis()
    intervals.set(xlabel="Shot index", ylabel="Interval (s)", title="Time since that source last fired", ylim=0)
    figure.legend(loc="outside right center")
    return figure


def _show(axes: Axes, name: str, gather: Gather, clip: float) -> AxesImage:
    traces, samples = gather.panels[name].shape
    axes.set_title(wrapped(name, 24))
    axes.spines[:].set_visible(True)
    extent = (-0.5, traces - 0.5, (samples - 0.5) * gather.dt, -0.5 * gather.dt)
    # Resampled once here, to the panel's pixels, and not by matplotlib for each format. Traces stay apart.
    across, up = (round(inches * _DOTS_AN_INCH) for inches in _PANEL)
    whole = Image.fromarray(np.ascontiguousarray(gather.panels[name].T, np.float32))
    image = np.asarray(whole.resize((min(traces, across), up), Image.Resampling.BICUBIC))
    return axes.imshow(image, "gray", vmin=-clip, vmax=clip, aspect="auto", extent=extent, interpolation="none")
