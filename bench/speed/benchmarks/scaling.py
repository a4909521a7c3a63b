"""How time and memory grow with the shots."""

import tracemalloc
from collections.abc import Callable, Iterator
from typing import Any

from bench.speed.timing import Comparison, TimedGather, fastest, preset


def compare(gather: TimedGather) -> Iterator[Comparison]:
    tasks = [longer.task(preset("irr")) for longer in (gather.lengthened(10), gather.lengthened(1))]
    yield Comparison("irr: 10× the shots / 1×", "s", *fastest(tasks)[0])
    yield Comparison("irr, memory: 10× the shots / 1×", "MB", *map(_allocated_megabytes, tasks))


def _allocated_megabytes(task: Callable[[], Any]) -> float:
    tracemalloc.start()
    try:
        task()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()
