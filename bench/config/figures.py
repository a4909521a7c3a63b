"""The figures that a study asks for, and how they look."""

import logging
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Any

from bench.identity.code import ROOT
from bench.keys import build, unknown
from scenarios.errors import require, require_within

_MAPS = ("phase_map", "loss_map")
# The kinds of figure that use any of these keys.
_USERS = {"x": ("line", *_MAPS), "y": _MAPS, "options": ("limits", "gathers")}
_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class GatherOptions:
    """How gathers are shown.

    Attributes:
        clip: the percentile of the clean gather's magnitudes at which the grey scale ends.
        time_gain: gathers are multiplied by time to this power.
        error_gain: the factor on error panels. By default, the round one that best shows the smallest error.
        fk: also draw the f-k spectrum of each error.
        similarity: also draw the local similarity of each estimate and the noise that it removed.
    """

    clip: float = 99.0
    time_gain: float = 0.0
    error_gain: float | None = None
    fk: bool = False
    similarity: bool = False

    def __post_init__(self) -> None:
        require(50 <= self.clip <= 100, f"clip is a percentile from 50 to 100, such as 98, not {self.clip:g}")
        require(
            0 <= self.time_gain <= 4, f"time_gain is a power of time from 0 to 4, such as 1, not {self.time_gain:g}"
        )
        require_within(self, "error_gain", 0.01, 1e4)


@dataclass(frozen=True)
class Appearance:
    """What `report` asks of all the figures.

    Attributes:
        columns: how many of a journal's columns each spans.
        gathers: the keys of GatherOptions that were given, which win over a study's.
    """

    columns: int = 2
    gathers: Mapping[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class FigureSpec:
    """`kind` names a function in bench/figures. `options` are those of `gathers`, or of `frontier`."""

    kind: str
    x: str | None = None
    y: str | None = None
    cases: tuple[str, ...] | None = None
    hertz: tuple[float, ...] = ()
    options: Mapping[str, Any] | None = None

    def __post_init__(self) -> None:
        if self.kind not in figure_modules():
            raise unknown("figure kind", self.kind, figure_modules())
        require(self.x or self.kind not in _USERS["x"], f"a {self.kind} figure needs x, a key of the grid")
        require(self.y or self.kind not in _MAPS, f"a {self.kind} figure needs y, a key of the grid")
        require(bool(self.hertz) == (self.kind == "decay"), "a decay figure, and no other, needs hertz, like [5, 40]")
        if self.kind == "gathers":
            build(GatherOptions, self.options or {})


def read_figure(keys: dict[str, Any]) -> FigureSpec:
    figure = build(FigureSpec, keys)
    for key in (key for key, kinds in _USERS.items() if key in keys and figure.kind not in kinds):
        _log.warning("a %s figure has no %s, so that is not used", figure.kind, key)
    return figure


@cache
def figure_modules() -> dict[str, str]:
    """By kind, the module that draws it. They are read and not imported, since Matplotlib is slow to load."""
    texts = {file.stem: file.read_text(encoding="utf-8") for file in (ROOT / "bench" / "figures").glob("*.py")}
    return {kind: f"bench.figures.{name}" for name in texts for kind in re.findall(r"(?m)^def draw_(\w+)", texts[name])}
