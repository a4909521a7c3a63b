"""The firing times of PyLops' benchmark of deblending solvers."""

from dataclasses import dataclass

import numpy as np

from scenarios.scenario import Scenario
from scenarios.survey import Array, Survey

_SEED = 42
_JITTER_SECONDS = 1.0


@dataclass(frozen=True, kw_only=True)
class PylopsBenchmark(Scenario):
    """PyLops' benchmark: a shot every half record, moved by up to 1 s, but for the first and the last.

    Attributes:
        published: fire at the benchmark's own times, whatever the seed; false draws others by its rule.
    """

    published: bool = True

    def fire(self, survey: Survey, rng: np.random.Generator) -> Array:
        if self.published:
            rng = np.random.default_rng(np.random.SeedSequence(_SEED).spawn(2)[0])
        jitter = rng.uniform(-_JITTER_SECONDS, _JITTER_SECONDS, survey.geometry.shots)
        jitter[[0, -1]] = 0
        return np.arange(len(jitter)) * survey.record_length / 2 + jitter
