"""What the benchmarks time with."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from bench.config.components import Component
from bench.trial.metrics import Scorer
from bench.trial.warm_up import warm_up
from methods import Method
from methods.repair import Repair
from methods.repair.running import last_estimate
from scenarios import Geometry, Recording, Survey, record
from scenarios.errors import require
from scenarios.schedules.continuous import Continuous

_COMMAND = "import sys; from bench.cli import main; sys.exit(main())"

REPEATS, _PATIENCE_SECONDS = 5, 6.0


class Timing(NamedTuple):
    """`ratio` is the reference's measure over the subject's. Qualities are in dB."""

    what: str
    unit: str
    reference: float
    subject: float
    reference_q_db: float = np.nan
    subject_q_db: float = np.nan

    @property
    def ratio(self) -> float:
        return self.reference / self.subject


@dataclass(frozen=True)
class TimedGather:
    """What the methods are timed on."""

    truth: Survey
    recording: Recording

    def race(self, what: str, reference: Method, subject: Method) -> Timing:
        seconds, estimates = fastest([self.task(reference), self.task(subject)])
        quality = Scorer(self.truth, self.recording.blending.fired).quality
        return Timing(what, "s", seconds[0], seconds[1], quality(estimates[0]), quality(estimates[1]))

    def task(self, method: Method) -> Callable[[], Any]:
        warm_up(method)
        return lambda: last_estimate(method, Repair(), self.recording).array()

    def lengthened(self, times: int) -> "TimedGather":
        """The gather and its mirror image, end to end, shot at ratio 2: more shots, and no harder ones."""
        data = np.concatenate([self.truth.data[:: (-1) ** copy] for copy in range(times)])
        source, receiver = self.truth.geometry.along_line()
        spacing = np.median(np.abs(np.diff(source)))
        survey = Survey(data, self.truth.dt, Geometry.line(np.arange(len(data)) * spacing, receiver[0]))
        return TimedGather(*record(survey, Continuous().schedule(survey, 0)))


def preset(name: str, **values: Any) -> Any:
    preset = Component.choose("method", name)
    return replace(preset, changes={**preset.changes, **values}).build()


def fastest(tasks: Sequence[Callable[[], Any]]) -> tuple[list[float], list[Any]]:
    """Each task's least time, and its result. They take turns, so that a drift in the machine's speed hits all."""
    times: list[list[float]] = [[] for _ in tasks]
    results = [None] * len(tasks)
    for repeat in range(REPEATS):
        for index, task in enumerate(tasks):
            if repeat < 2 or sum(times[index]) < _PATIENCE_SECONDS:
                start = time.perf_counter()
                results[index] = task()
                times[index].append(time.perf_counter() - start)
    return [min(own) for own in times], results


def command(folder: str, *words: str) -> None:
    """Run deblend-bench in a scratch `folder`, on a store of its own there."""
    _python(folder, _COMMAND, *words)


def against_mlflow(folder: str, tasks: Mapping[str, Callable[[], None]]) -> Iterator[Timing]:
    unit, *seconds = fastest([partial(_python, folder, "import mlflow"), *tasks.values()])[0]
    for what, own in zip(tasks, seconds, strict=True):
        yield Timing(f"{what} / import mlflow", "s", own, unit)


def _python(folder: str, code: str, *words: str) -> None:
    environment = {key: value for key, value in os.environ.items() if key != "MLFLOW_TRACKING_URI"}
    done = subprocess.run(
        [sys.executable, "-P", "-c", code, *words], cwd=folder, env=environment, capture_output=True, check=False
    )
    cause = done.stderr.decode(errors="replace").strip()[-300:]
    require(not done.returncode, f"cannot time `{' '.join(words) or code}`, which failed: {cause}")
