"""Pairs of a Recording and its clean data, for a method to learn from."""

from collections.abc import Iterator, Sequence
from typing import TypeAlias

import numpy as np

from scenarios import Recording, Survey, record
from scenarios.schedules.continuous import Continuous
from scenarios.survey import Array

Example: TypeAlias = tuple[Recording, Array]

# Far beyond the seed of any trial.
_FIRST_SEED = 2**62
# Drawn evenly in their logarithm, so no ratio is the round one of a trial.
_RATIOS = (1.5, 5.0)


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
