"""The look that all figures share."""

import io
import textwrap
import warnings
import zlib
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, TypeAlias

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from reports.plain import Array as Array
from reports.plain import as_text as as_text

# The method behind each label of a figure.
Methods: TypeAlias = Mapping[str, str]

_SETTINGS: Any = {
    "font.size": 9,
    "axes.titlesize": 9.5,
    "axes.titley": 1.0,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.alpha": 0.25,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "lines.markersize": 4.5,
    "pdf.compression": 3,
    "pdf.fonttype": 42,
    # Names come from users, and a dollar sign in one is a dollar sign.
    "text.parse_math": False,
}
_SAVING: Any = {"png": {"pil_kwargs": {"compress_level": 3}}, "pdf": {"metadata": {"CreationDate": None}}}
# Okabe and Ito's and Paul Tol's colour-blind-safe sets. Fourteen colours are too many to tell apart, hence markers.
_LOOKS = {
    "pseudo": ("#999999", "."),
    "irr": ("#0072B2", "o"),
    "irr_paper": ("#56B4E9", "s"),
    "fk": ("#E69F00", "^"),
    "fx_decon": ("#999933", "v"),
    "rqrd": ("#332288", "D"),
    "adaptive_ssa": ("#44AA99", "P"),
    "omp": ("#882255", "X"),
    "curvelet": ("#117733", "<"),
    "spglr": ("#CC79A7", ">"),
    "nmo_median": ("#DDCC77", "p"),
    "wiener": ("#D55E00", "*"),
    "pylops": ("#000000", "h"),
    "pylops_pocs": ("#555555", "H"),
}
_SPARE_COLOURS = ("#AA4499", "#CC6677", "#6699CC", "#661100", "#225555")
_MARKERS = "osD^vPX<>ph*"
_DASHES = ("-", "--", ":", "-.")
_QUANTITIES = {
    "q_db": "Quality (dB)",
    "seconds": "Time (s)",
    "scenario.ratio": "Survey-time ratio",
    "ratio_asked": "Survey-time ratio",
    "scenario.missing": "Fraction of shots missing",
    "scenario.max_delay": "Longest delay (s)",
    "scenario.noise_db": "Signal-to-noise ratio (dB)",
    "method.rank": "Rank",
}


@contextmanager
def styled() -> Iterator[None]:
    """For making and saving figures, without touching a notebook's own settings."""
    with mpl.rc_context(_SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|constrained_layout not applied")
        yield


def panel_grid(
    count: int, columns: int = 3, size: tuple[float, float] = (3.7, 3.1), margin: float = 0.0, **shared: Any
) -> tuple[Figure, list[Axes]]:
    """`count` panels of `size` inches in even rows of up to `columns`, and `margin` inches for a legend or scale."""
    rows = -(-count // columns)
    columns = -(-count // rows)
    stretch = 1.4 if count == 1 else 1.0
    figure = Figure((size[0] * stretch * columns + margin, size[1] * stretch**0.6 * rows + 0.3), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **shared).flat)
    for spare in range(count, len(axes)):
        axes[spare].remove()
        axes[spare - columns].tick_params(labelbottom=True)
    return figure, axes[:count]


def looks(methods: Methods) -> dict[str, dict[str, Any]]:
    """Plot options for each label. A method keeps its colour; the settings of a lone method get a colour scale."""
    options: dict[str, dict[str, Any]] = {}
    for label, method in methods.items():
        siblings = [other for other in methods if methods[other] == method]
        index, number = siblings.index(label), zlib.crc32(method.encode())
        colour, marker = _LOOKS.get(method, (_SPARE_COLOURS[number % 5], _MARKERS[number % 12]))
        if len(siblings) == len(methods) > 1:
            options[label] = {"color": mpl.colormaps["viridis"](0.9 * index / (len(siblings) - 1))}
        else:
            options[label] = {"color": colour, "linestyle": _DASHES[index % 4]}
        options[label]["marker"] = marker if len(siblings) == 1 else _MARKERS[index % 12]
    return options


def legend(figure: Figure, axes: Sequence[Axes]) -> None:
    """One legend for all the panels, beside them."""
    lines = {str(line.get_label()): line for panel in axes for line in panel.lines if line.get_gid() == "series"}
    figure.legend(list(lines.values()), [wrapped(label, 26) for label in lines], loc="outside right center")


def quantity(key: str) -> str:
    return _QUANTITIES.get(key, key)


def wrapped(text: str, width: int = 44) -> str:
    return textwrap.fill(text, width, max_lines=3, placeholder="…")


def log_scale(axes: Axes, which: str) -> None:
    """With plain numbers for labels."""
    getattr(axes, f"set_{which}scale")("log")
    axis = getattr(axes, f"{which}axis")
    axis.set_major_formatter("{x:g}")

    def minor(value: float, _: int) -> str:
        low, high = axis.get_view_interval()
        return f"{value:g}" if high / low < 12 and f"{value:e}"[0] in "25" else ""

    axis.set_minor_formatter(minor)


def render(figure: Figure, *formats: str) -> list[bytes]:
    """The figure as `png` or `pdf` files."""
    files = []
    with styled():
        for kind in formats:
            buffer = io.BytesIO()
            figure.savefig(buffer, format=kind, dpi=120, **_SAVING[kind])
            figure.set_layout_engine(None)  # Laying out is most of the cost, and once is enough.
            files.append(buffer.getvalue())
    return files
