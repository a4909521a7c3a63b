"""Every choice of data that has a split: the real gathers and lines, their levelled forms, and the shipped earths.

Commands read this table to list and to resolve names, so it imports neither NumPy nor SciPy.
"""

from typing import NamedTuple

from scenarios.data.gathers import GATHERS, Split
from scenarios.data.line_table import LINES
from scenarios.data.public_file import PublicFile

# By kind of shipped earth, the ways in which each was surveyed.
LAYOUTS = {
    "streamer": ("over_under", "long_offset", "moving"),
    "nodes": ("on_station", "off_station"),
    "grid": ("vsp",),
}
_SUMMARIES = {
    "streamer": "Two towed sources: over/under, at long offsets, or with a moving streamer.",
    "nodes": "Shots over ocean-bottom nodes, on their stations or off them.",
    "grid": "A grid of shots over a receiver in a well.",
}
_TEST_EARTHS, _TRAINING_EARTHS = 6, 2


class Named(NamedTuple):
    """One choice, which is `target(name=survey)`. The forms of one survey count as the same data in training."""

    target: str
    survey: str
    split: Split
    summary: str


def _earth(kind: str, number: int) -> Named:
    split: Split = "test" if number <= _TEST_EARTHS else "train"
    summary = f"Modelled and shipped, {split}. {_SUMMARIES[kind]}"
    return Named("scenarios.data.shipped.ShippedEarth", f"{kind}_{number}", split, summary)


REAL = {
    name: Named(target, name, entry.split, f"Real, {entry.split}. {entry.summary}")
    for target, table in (("scenarios.data.catalogue.RealGather", GATHERS), ("scenarios.data.lines.RealLine", LINES))
    for name, entry in table.items()
}
EARTHS = {
    f"{kind}_{number}": _earth(kind, number)
    for kind in LAYOUTS
    for number in range(1, _TEST_EARTHS + _TRAINING_EARTHS + 1)
}
LEVELLED = {f"{name}_levelled": raw._replace(target="scenarios.data.levelled.Levelled") for name, raw in REAL.items()}
NAMED = REAL | EARTHS | LEVELLED


def public_files(survey: str) -> list[PublicFile]:
    """Those that a gather or a line is cut from. Any other name has none."""
    if survey in GATHERS:
        return [GATHERS[survey].file]
    return LINES[survey].source.files() if survey in LINES else []
