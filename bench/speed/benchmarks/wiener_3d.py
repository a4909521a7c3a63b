"""What a sample costs `wiener` in each iteration: in 3-D windows on a shot grid, and in 2-D on the gather."""

from collections.abc import Iterator

from bench.speed.timing import Comparison, TimedGather, fastest, preset
from scenarios import record
from scenarios.data.vsp import Vsp
from scenarios.schedules.continuous import Continuous

_ITERATIONS = 40


def compare(gather: TimedGather) -> Iterator[Comparison]:
    survey = Vsp().load()
    grid = TimedGather(*record(survey, Continuous().schedule(survey, 0)))
    cubes, flat = (preset("wiener", iterations=_ITERATIONS, **keys) for keys in ({}, {"window_3d": None}))
    seconds, _ = fastest([grid.task(cubes), gather.task(flat)])
    each = [1e9 * own / (_ITERATIONS * one.truth.data.size) for own, one in zip(seconds, (grid, gather), strict=True)]
    yield Comparison("wiener, a sample and iteration: 3-D on a 64 × 64 grid / 2-D on the gather", "ns", *each)
