"""The project's own method against PyLops' tutorial."""

from collections.abc import Iterator
from importlib.util import find_spec

from bench.speed.timing import Comparison, Gather, preset
from bench.terminal import messages


def compare(gather: Gather) -> Iterator[Comparison]:
    if find_spec("pylops"):
        yield gather.race("pylops / wiener", preset("pylops"), preset("wiener"))
    else:
        messages.print("PyLops is not installed, so wiener is timed against irr. To add it: pip install '.[peers]'")
        yield gather.race("irr / wiener", preset("irr"), preset("wiener"))
