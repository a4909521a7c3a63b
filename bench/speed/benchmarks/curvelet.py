"""The two solvers of `curvelet`, on the gather and on the frequency slices of a line."""

from collections.abc import Iterator

from bench.speed.timing import Comparison, TimedGather, preset
from scenarios import record
from scenarios.data.layered import Layered
from scenarios.schedules.dithered import Dithered


def compare(gather: TimedGather) -> Iterator[Comparison]:
    # SPGL1 solves afresh for each weighting, so it has counts of its own.
    solvers = preset("curvelet", solver="spgl1", iterations=40, reweightings=1), preset("curvelet")
    yield gather.race("curvelet: spgl1 / shrinkage", *solvers)
    survey = Layered().load()
    line = TimedGather(*record(survey, Dithered().schedule(survey, 0)))
    yield line.race("curvelet on slices of a dithered 64 × 64 line: spgl1 / shrinkage", *solvers)
