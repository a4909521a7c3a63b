"""Training a method, as a worker does it."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

import cloudpickle

from bench.config.blueprint import Blueprint
from bench.freshness.watching import Watch
from bench.trial.evaluation import Outcome
from bench.trial.examples import Examples
from bench.trial.job import failure
from methods.shared.threads import use_threads
from scenarios import Survey
from scenarios.errors import require

MODEL = "model.pkl"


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
                method = self.method.build()
                watch.name(self.method.paths, getattr(method, "depends_on", ()))
                with use_threads(self.threads, self.threads):
                    began = time.perf_counter()
                    model = fitted(method, Examples(self.surveys, self.blends))
                    seconds = time.perf_counter() - began
            return Outcome("ok", scores={"training_seconds": seconds}, artifacts={MODEL: model}, reads=watch.reads())
        except (Exception, SystemExit) as error:
            return failure(error)
