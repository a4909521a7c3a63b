"""`irr` in windows across lines against `wiener`, on a shot grid."""

from collections.abc import Iterator

from bench.speed.timing import Comparison, TimedGather, preset
from scenarios import record
from scenarios.data.vsp import Vsp
from scenarios.schedules.continuous import Continuous


def compare(gather: TimedGather) -> Iterator[Comparison]:
    """The gather is timed too if it is a grid, as `cube` is."""
    survey = Vsp().load()
    grid = TimedGather(*record(survey, Continuous(ratio=12).schedule(survey, 0)))
    yield grid.race("irr / wiener on a 64 × 64 grid at ratio 12", preset("irr"), preset("wiener"))
    if gather.recording.geometry.grid:
        yield gather.race("irr / wiener on the gather's grid", preset("irr"), preset("wiener"))
