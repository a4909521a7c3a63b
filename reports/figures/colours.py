"""Each method's colour and marker, the same in every figure."""

import zlib
from collections.abc import Iterable, Mapping
from typing import Any, TypeAlias

import matplotlib as mpl

# The method behind each label of a figure.
Methods: TypeAlias = Mapping[str, str]

# Okabe and Ito's and Paul Tol's colour-blind-safe sets. So many colours are too many to tell apart, hence markers.
_LOOKS = {
    "pseudo": ("#999999", "."),
    "irr": ("#0072B2", "o"),
    "irr_paper": ("#56B4E9", "s"),
    "fk": ("#E69F00", "^"),
    "fx_decon": ("#999933", "v"),
    "rqrd": ("#332288", "D"),
    "rqrd_fast": ("#8877CC", "d"),
    "adaptive_ssa": ("#44AA99", "P"),
    "omp": ("#882255", "X"),
    "curvelet": ("#117733", "<"),
    "spglr": ("#CC79A7", ">"),
    "nmo_median": ("#DDCC77", "p"),
    "wiener": ("#D55E00", "*"),
    "envelope": ("#777777", "d"),
    "median": ("#997700", "8"),
    "drr": ("#6699CC", "P"),
    # An as-published preset is a square, in a paler shade of its method's colour.
    "fk_paper": ("#EECC66", "s"),
    "fx_decon_paper": ("#BBCC33", "s"),
    "rqrd_paper": ("#AA99DD", "s"),
    "adaptive_ssa_paper": ("#99DDCC", "s"),
    "omp_paper": ("#EE99AA", "s"),
    "curvelet_paper": ("#77BB88", "s"),
    "spglr_paper": ("#E5BCD3", "s"),
    "pylops": ("#000000", "h"),
    "pylops_pocs": ("#555555", "H"),
}
# For any other method, such as a user's own.
_SPARE_COLOURS = ("#EE3377", "#009988", "#661100", "#AA4499", "#33BBEE", "#66AA00", "#004488", "#EE8866")
_MARKERS = "osD^vPX<>ph*"
_DASHES = ("-", "--", ":", "-.")


def looks(methods: Methods) -> dict[str, dict[str, Any]]:
    """Plot options for each label. A method keeps its colour; the settings of a lone method get a colour scale."""
    known = _LOOKS | _spare_looks(methods.values())
    options: dict[str, dict[str, Any]] = {}
    for label, method in methods.items():
        siblings = [other for other in methods if methods[other] == method]
        index, (colour, marker) = siblings.index(label), known[method]
        if len(siblings) == len(methods) > 1:
            options[label] = {"color": mpl.colormaps["viridis"](0.9 * index / (len(siblings) - 1))}
        else:
            options[label] = {"color": colour, "linestyle": _DASHES[index % len(_DASHES)]}
        options[label]["marker"] = marker if len(siblings) == 1 else _MARKERS[index % len(_MARKERS)]
    return options


def _spare_looks(methods: Iterable[str]) -> dict[str, tuple[str, str]]:
    """A name picks its own colour, or the next free one if another has that. Past the last, markers tell them apart."""
    found, taken = {}, set[int]()
    for count, method in enumerate(sorted(set(methods) - _LOOKS.keys())):
        if len(taken) == len(_SPARE_COLOURS):
            taken.clear()
        place = zlib.crc32(method.encode()) % len(_SPARE_COLOURS)
        while place in taken:
            place = (place + 1) % len(_SPARE_COLOURS)
        taken.add(place)
        found[method] = _SPARE_COLOURS[place], _MARKERS[(place + count // len(_SPARE_COLOURS)) % len(_MARKERS)]
    return found
