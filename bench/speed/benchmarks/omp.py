"""Matrioshka OMP against rank reduction, and against itself on a longer gather."""

from collections.abc import Iterator

from bench.speed.timing import Comparison, TimedGather, fastest, preset


def compare(gather: TimedGather) -> Iterator[Comparison]:
    yield gather.race("omp / irr", preset("omp"), preset("irr"))
    tasks = [longer.task(preset("omp")) for longer in (gather.lengthened(4), gather.lengthened(2))]
    yield Comparison("omp: 4× the shots / 2×", "s", *fastest(tasks)[0])
