"""Which shape of window is used at each iteration."""

from typing import NamedTuple

import numpy as np

# The turns in which the two widths are compared. They begin and end on the wide one, so a steady trend cancels.
_TRIAL = range(8, 17)
# Narrow windows go on alone if they need less than this share of the wide ones' coefficients.
_CLEAR_WIN = 0.93


class Turn(NamedTuple):
    """A narrow window has half the sides of a wide one, and a long window twice the samples of a short one."""

    narrow: bool
    long: bool


class Turns:
    """Two widths and two lengths of window take turns, and a width that describes the data less sparsely is dropped.

    Wide windows resolve straight, even events, and narrow ones those that curve or fade. Long ones follow steep dips.
    All volumes share the choice, so that an event is not easier to explain in one vessel's gather than in another's.

    Args:
        iterations: the most that the run takes. If it ends before a width could be dropped, none is put on trial.

    Attributes:
        number: of the current turn, from 0.
    """

    def __init__(self, iterations: float = np.inf) -> None:
        self._compares = iterations > _TRIAL.stop
        self.number = 0
        self._cycle = [Turn(False, True), Turn(True, False), Turn(False, False), Turn(True, True)]
        self._counts: list[float] = []

    @property
    def current(self) -> Turn:
        return self._cycle[self.number % len(self._cycle)]

    @property
    def on_trial(self) -> bool:
        return self._compares and self.number in _TRIAL

    def advance(self, coefficients: float) -> None:
        """End a turn. `coefficients` is how many stood above the level in it, and is read only `on_trial`."""
        if self.on_trial:
            self._counts.append(max(coefficients, 1e-9))
        if self.on_trial and self.number == _TRIAL[-1]:
            logs = np.log(self._counts)
            narrow_over_wide = np.exp(logs[1::2].mean() - logs[::2].mean())
            if narrow_over_wide > 1:
                self._cycle = [turn for turn in self._cycle if not turn.narrow]
            elif narrow_over_wide < _CLEAR_WIN:
                self._cycle = [turn for turn in self._cycle if turn.narrow]
        self.number += 1
