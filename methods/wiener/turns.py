"""Which shape of window is used at each iteration."""

from typing import NamedTuple

import numpy as np

# The turns in which the widths are compared. They begin and end on the widest, so a steady trend cancels.
_TRIAL = range(12, 19)
# The widths that go on, by the least ratio of the narrowest windows' coefficients to the widest ones' that they need.
# Narrow windows must win clearly, since they lose much where they are wrong, and wide ones lose little.
_CHOICES = ((0.97, (0,)), (0.89, (0, 1)), (0.86, (1,)), (0.8, (1, 2)), (0.0, (2,)))


class Turn(NamedTuple):
    """The widest window's sides are halved `halvings` times. A long window has twice the samples of a short one."""

    halvings: int
    long: bool


class Turns:
    """Three widths and two lengths of window take turns, and the widths that describe the data less sparsely drop out.

    Wide windows resolve straight, even events, and narrow ones those that curve or fade. Long ones follow steep dips.
    All volumes share the choice, so that an event is not easier to explain in one vessel's gather than in another's.

    Args:
        iterations: the most that the run takes. If it ends before a width could be dropped, the two widest take turns.
        halvings: the widths to use, if they are chosen already.
        gaps: whether shots are missing. The narrowest windows cannot bridge them, and then never go on alone.

    Attributes:
        halvings: the widths that are in use.
        number: of the current turn, from 0.
    """

    def __init__(self, iterations: float = np.inf, halvings: tuple[int, ...] = (), gaps: bool = False) -> None:
        self._compares = iterations > _TRIAL.stop and not halvings
        self._choices = _CHOICES[:-1] if gaps else _CHOICES
        self.number = 0
        self.halvings = halvings or ((0, 1, 2) if self._compares else (0, 1))
        self._counts: list[float] = []

    @property
    def current(self) -> Turn:
        rounds, place = divmod(self.number, len(self.halvings))
        # Each width is long in one round and short in the next.
        return Turn(self.halvings[place], (rounds + place) % 2 == 0)

    @property
    def on_trial(self) -> bool:
        return self._compares and self.number in _TRIAL

    @property
    def dropped_widest(self) -> bool:
        """Whether the trial has just ended, and the widest windows lost it."""
        return self._compares and self.number == _TRIAL.stop and 0 not in self.halvings

    def advance(self, coefficients: float) -> None:
        """End a turn. `coefficients` is how many stood above the level in it, and is read only `on_trial`."""
        if self.on_trial:
            self._counts.append(max(coefficients, 1e-9))
        if self.on_trial and self.number == _TRIAL[-1]:
            logs = np.log(self._counts)
            logs -= np.linspace(logs[0], logs[-1], len(logs))
            narrow_over_wide = np.exp(logs[2::3].mean() - logs[:-1:3].mean())
            self.halvings = next(
                (kept for least, kept in self._choices if narrow_over_wide >= least), self._choices[-1][1]
            )
        self.number += 1
