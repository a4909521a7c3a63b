"""The look that all figures share. Each is drawn at its printed size, so its type is as large as it says."""

import io
import re
import textwrap
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.image import AxesImage

from reports.plain import as_text
from reports.wording import in_words

# Inches, by the number of a journal's columns that a figure spans: 85 mm and 175 mm.
WIDTHS = {1: 85 / 25.4, 2: 175 / 25.4}
# Points: the smallest type, for ticks, legends and notes.
SMALL = 7
# The inches that a line of text takes, and how many characters of it go to an inch.
LINE, CHARACTERS_AN_INCH = 0.135, 16
_SETTINGS: Any = {
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.titlepad": 4,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "figure.titlesize": 8.5,
    "xtick.labelsize": SMALL,
    "ytick.labelsize": SMALL,
    # A minor tick is shorter, and its label must line up with the others.
    "xtick.minor.pad": 5,
    "ytick.minor.pad": 5,
    "grid.alpha": 0.25,
    "legend.fontsize": SMALL,
    "legend.frameon": False,
    "legend.columnspacing": 1.2,
    "lines.linewidth": 1.2,
    "lines.markersize": 4,
    "pdf.compression": 3,
    "pdf.fonttype": 42,
    # Names come from users, and a dollar sign in one is a dollar sign.
    "text.parse_math": False,
}
_SAVING: Any = {
    "png": {"dpi": 160, "pil_kwargs": {"compress_level": 3}},
    "pdf": {"dpi": 300, "metadata": {"CreationDate": None}},
}
_columns = ContextVar("columns", default=2)


@contextmanager
def styled() -> Iterator[None]:
    """For making and saving figures, without touching a notebook's own settings."""
    with mpl.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        yield


def spanning(columns: int, plot: Callable[..., Figure], *arguments: Any, **options: Any) -> Figure:
    """What `plot` draws, one or two of a journal's columns wide. Called directly, any plot takes two."""
    token = _columns.set(columns)
    try:
        return plot(*arguments, **options)
    finally:
        _columns.reset(token)


def width() -> float:
    """Inches, of the figure that is being drawn."""
    return WIDTHS[_columns.get()]


def is_narrow() -> bool:
    return _columns.get() == 1


def even_rows(count: int, most: int) -> tuple[int, int]:
    """The rows and columns that hold `count` panels with up to `most` abreast."""
    rows = -(-count // most)
    return rows, -(-count // rows)


def panel_grid(count: int, columns: int = 3, height: float | None = None, **shared: Any) -> tuple[Figure, list[Axes]]:
    """`count` panels, each `height` inches tall, in rows of up to `columns`. A narrow figure has fewer abreast."""
    if is_narrow():
        columns = 1 if count <= 3 else 2
    rows, columns = even_rows(count, columns)
    height = height or min(0.8 + 0.55 * width() / columns, 3.3)
    figure = Figure((width(), height * rows), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **shared).flat)
    for spare in range(count, len(axes)):
        axes[spare].remove()
        axes[spare - columns].tick_params(labelbottom=True)
    return figure, axes[:count]


def panel_width(axes: Axes) -> float:
    """Inches, roughly, before the layout is made."""
    grid = axes.get_gridspec()
    return width() / (grid.ncols if grid else 1) - 0.5


def lettered(titles: Sequence[str]) -> list[str]:
    """Titles in words, which begin (a), (b), … if there are several."""
    if len(titles) == 1:
        return [in_words(titles[0])]
    letters = (chr(ord("a") + number % 26) * (1 + number // 26) for number in range(len(titles)))
    return [f"({letter}) {in_words(title)}".strip() for letter, title in zip(letters, titles, strict=True)]


def set_titles(axes: Sequence[Axes], titles: Sequence[str], inches: float | None = None) -> None:
    """Letter the panels, and wrap each title to `inches`, by default its panel's width."""
    for panel, title in zip(axes, lettered(titles), strict=True):
        panel.set_title(wrapped(title, inches or panel_width(panel)))


def legend(figure: Figure, axes: Sequence[Axes]) -> None:
    """One legend above all the panels, for their lines whose `gid` is `series`. The figure grows to hold it."""
    lines = {str(line.get_label()): line for panel in axes for line in panel.lines if line.get_gid() == "series"}
    if not lines:
        return
    labels = [wrapped(in_words(label), width() - 0.6) for label in lines]
    longest = max(len(line) for label in labels for line in label.splitlines() or [""])
    rows, columns = even_rows(len(labels), max(int(width() / (0.45 + longest / CHARACTERS_AN_INCH)), 1))
    figure.legend(list(lines.values()), labels, loc="outside upper center", ncols=columns)
    figure.set_figheight(figure.get_figheight() + 1.15 * LINE * rows + 0.1)


def footnote(figure: Figure, text: str) -> None:
    """A note under the panels. The figure grows to hold it."""
    lines = [line for part in text.splitlines() for line in textwrap.wrap(part, int(width() * CHARACTERS_AN_INCH))]
    figure.supxlabel("\n".join(lines), fontsize=SMALL)
    figure.set_figheight(figure.get_figheight() + LINE * len(lines))


def wrapped(text: str, inches: float) -> str:
    """In up to three lines. A value stays with its name, and a unit with its value."""
    glued = re.sub(r"(?<=[a-z]) (?=\d)|(?<=\d) (?=dB|s\b)| (?=×\d)", "\N{NO-BREAK SPACE}", text)
    lines = textwrap.fill(glued, max(int(inches * CHARACTERS_AN_INCH), 8), max_lines=3, placeholder="…")
    return lines.replace("\N{NO-BREAK SPACE}", " ")


def heat_map(axes: Axes, values: Any, texts: Any, colours: str, low: float, high: float, **options: Any) -> AxesImage:
    """A cell for each of the (rows, columns) `values`, with its text, if there are `texts`, in black or white."""
    values = np.asarray(values, float)
    image = axes.imshow(values, colours, aspect="auto", vmin=low, vmax=high, **options)
    for (row, column), text in np.ndenumerate(() if texts is None else np.asarray(texts, object)):
        colour = image.to_rgba(values[row, column])
        is_dark = not np.isnan(values[row, column]) and np.dot(colour[:3], (0.3, 0.59, 0.11)) < 0.5
        ink = "white" if is_dark else "black"
        axes.text(column, row, text, ha="center", va="center", fontsize=SMALL, color=ink, in_layout=False)
    return image


def label_cells(axis: Axis, values: Sequence[Any], most: int) -> None:
    """Name up to `most` of a heat map's rows or columns."""
    every = -(-len(values) // most)
    axis.set_ticks(range(0, len(values), every), [as_text(value) for value in values[::every]])


def log_scale(axes: Axes, which: str) -> None:
    """With plain numbers for labels."""
    getattr(axes, f"set_{which}scale")("log")
    axis = getattr(axes, f"{which}axis")
    axis.set_major_formatter("{x:g}")

    def minor(value: float, _: int) -> str:
        low, high = axis.get_view_interval()
        # A range as short as 21 to 40 holds no 1, 2 or 5.
        labelled = high / low < 3 or (high / low < 30 and f"{value:e}"[0] in "25")
        return f"{value:g}" if labelled else ""

    axis.set_minor_formatter(minor)


def render(figure: Figure, *formats: str) -> list[bytes]:
    """The figure as `png` or `pdf` files."""
    files = []
    with styled():
        for kind in formats:
            buffer = io.BytesIO()
            figure.savefig(buffer, format=kind, **_SAVING[kind])
            figure.set_layout_engine(None)  # Laying out is most of the cost, and once is enough.
            files.append(buffer.getvalue())
    return files
