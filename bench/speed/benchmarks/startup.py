"""How soon a command is done, on an existing store and with every core."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count
from tempfile import TemporaryDirectory

from bench.speed.commands import against_mlflow, command
from bench.speed.timing import Comparison, TimedGather

_TRIAL = ("run", "data=linear", "method=fk")


def compare(_: TimedGather) -> Iterator[Comparison]:
    with TemporaryDirectory() as folder:
        command(folder, *_TRIAL, "name=finished")
        seeds = count(1)
        tasks: dict[str, Callable[[], None]] = {
            "run, one new trial": lambda: command(folder, *_TRIAL, f"seed={next(seeds)}"),
            "run, with nothing to do": partial(command, folder, *_TRIAL, "name=finished"),
            "list": partial(command, folder, "list"),
        }
        yield from against_mlflow(folder, tasks)
