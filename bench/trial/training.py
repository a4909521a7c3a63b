"""Training a method: the examples that it learns from, and the job that a worker does."""

import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, TypeAlias

import cloudpickle
import numpy as np

from bench.identity.watching import Watch
from bench.loading.blueprint import Blueprint
from bench.trial.evaluation import Outcome
from bench.trial.job import failure
from methods.shared.threads import use_threads
from scenarios import Recording, Survey, record
from scenarios.errors import require
from scenarios.schedules.continuous import Continuous
from scenarios.survey import Array

Example: TypeAlias = tuple[Recording, Array]
# Far beyond the seed of any trial.
_FIRST_SEED = 2**62
# Drawn evenly in their logarithm, so no ratio is the round one of a trial.
_RATIOS = (1.5, 5.0)

MODEL = "model.pkl"


class Examples:
    """Each pass yields `len(self)` pairs of a Recording and its clean data, (shots, receivers, samples).

    A pass takes the surveys in turn, `blends` times over. Every pair is blended afresh, in later passes too, by
    continuous shooting at a survey-time ratio from 1.5 to 5. The sequence is the same each time it is begun anew.
    """

    def __init__(self, surveys: Sequence[Survey], blends: int) -> None:
        self._surveys, self._blends, self._made = surveys, blends, 0

    def __len__(self) -> int:
        return len(self._surveys) * self._blends

    def __iter__(self) -> Iterator[Example]:
        return (next(self) for _ in range(len(self)))

    def __next__(self) -> Example:
        survey, seed = self._surveys[self._made % len(self._surveys)], _FIRST_SEED + self._made
        self._made += 1
        ratio = float(np.exp(np.random.default_rng(seed).uniform(*np.log(_RATIOS))))
        truth, recording = record(survey, Continuous(ratio=ratio).schedule(survey, seed))
        return recording, truth.data.copy()


def fitted(method: Any, examples: Examples) -> bytes:
    """The pickle of the method that `fit` returns."""
    trained = method.fit(examples)
    require(hasattr(trained, "deblend"), f"fit gave {type(trained).__name__}; it must return the trained method")
    return bytes(cloudpickle.dumps(trained))


@dataclass(frozen=True)
class TrainingJob:
    """Its outcome has the model as the artifact MODEL. It brings its own data, and has no time limit."""

    method: Blueprint
    surveys: Sequence[Survey]
    blends: int
    threads: int

    data: ClassVar[None] = None
    timeout: ClassVar[None] = None

    def perform(self, *_: object) -> Outcome:
        """Never raises: a fault is an outcome."""
        watch = Watch(self.method.targets, __file__)
        try:
            with watch.recording():
                method = self.method.build_watched(watch)
                with self.method.in_place(), use_threads(self.threads, self.threads):
                    began = time.perf_counter()
                    model = fitted(method, Examples(self.surveys, self.blends))
                    seconds = time.perf_counter() - began
            return Outcome("ok", scores={"training_seconds": seconds}, artifacts={MODEL: model}, reads=watch.reads())
        except (Exception, SystemExit) as error:
            return failure(error)
